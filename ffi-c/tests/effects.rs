//! What c/effects.c should write, drawn in Rust.

use anyhow::{Result, ensure};
use trilume::PixelFormat::{Rgb565, Rgb565Be, Rgb888, Rgba8888};
use trilume::*;
use trilume_host::{Baked, RasterOptions, Renderer};

use crate::pictures::{Pictures, SIZE, go_on};

const MATT: Material = Material::new(Color::WHITE);
const BACKGROUND: Color = Color::from_rgb8(20, 30, 40);

/// A ring on the ground, and the pictures taken of it so far.
struct Studio<'a, R: Real> {
    shapes: [Object<'a, R>; 2],
    lights: &'a [Light<R>],
    camera: Camera<R>,
    texels: &'a [u8],
    picture: Texture<'a>,
    pictures: Pictures,
}

impl<'a, R: Real> Studio<'a, R> {
    fn objects(&self, ground: Material<'a>, ring: Material<'a>) -> [Object<'a, R>; 2] {
        [self.shapes[0].with_material(ground), self.shapes[1].with_material(ring)]
    }

    fn scene<'s>(&self, objects: &'s [Object<'s, R>]) -> Scene<'s, R>
    where
        'a: 's,
    {
        Scene::new(objects).with_lights(self.lights).with_background(BACKGROUND)
    }

    /// C draws each in two ways. One that is like another would not show that its fields count.
    fn keep(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let twin = self.pictures.iter().find(|(_, other)| other == bytes).map(|(name, _)| name);
        ensure!(twin.is_none(), "{name} is the same as {twin:?}");
        self.pictures.extend(vec![(name.to_owned(), bytes.to_vec()); 2]);
        Ok(())
    }

    fn draw(
        &mut self,
        name: &str,
        scene: &Scene<'_, R>,
        samples: u32,
        format: PixelFormat,
    ) -> Result<()> {
        let mut options = RasterOptions::from(Shading::Gouraud);
        options.antialias = samples;
        self.keep(name, Renderer::new().render(scene, &self.camera, SIZE, options, format)?.bytes())
    }

    fn show(&mut self, name: &str, scene: Scene<'_, R>) -> Result<()> {
        self.draw(name, &scene, 1, Rgba8888)
    }

    fn show_in(&mut self, name: &str, ground: Material<'a>, ring: Material<'a>) -> Result<()> {
        self.show(name, self.scene(&self.objects(ground, ring)))
    }

    fn textures(&mut self) -> Result<()> {
        use Sampling::*;
        let many = self.picture.with_mipmaps()?.with_repeats(Fixed::from_f32(2.5));
        let pattern = |pattern| Texture::pattern(pattern, self.texels[..12].as_chunks().0);
        let mut textures = [Nearest, Bilinear, NearestLevel, Trilinear, Anisotropic]
            .map(|sampling| many.with_sampling(sampling))
            .to_vec();
        textures.extend([
            self.picture.with_wrap([Wrap::Clamp, Wrap::Mirror]),
            pattern(Pattern::Checker)?,
            pattern(Pattern::Noise)?,
            pattern(Pattern::Wood)?,
            pattern(Pattern::Checker)?.with_sampling(Nearest),
        ]);
        for (number, texture) in textures.into_iter().enumerate() {
            self.show_in(&format!("texture {number}"), MATT.with_texture(texture), MATT)?;
        }
        Ok(())
    }

    fn lean_frames(&mut self) -> Result<()> {
        let (texels, lights) = (self.texels, &self.lights[..2]);
        let palette = |bits| Texture::indexed(texels, Rgb565, bits, 8, 4);
        let wrapped = self.picture.with_wrap([Wrap::Clamp, Wrap::Mirror]);
        let wrapped = MATT.with_texture(wrapped.with_repeats(Fixed::from_f32(1.5)));
        let cut_out = wrapped.with_alpha(Alpha::Cutout { threshold: 60 }, 255);
        let added = MATT.with_alpha(Alpha::Add, 155);
        for (name, ground, ring) in [
            ("palette of 16", MATT.with_texture(palette(4)?), MATT),
            ("palette of 256", MATT.with_texture(palette(8)?), MATT),
            ("lean wrap", wrapped, MATT),
            ("lean cut-out", cut_out, MATT),
            ("lean blend", cut_out, MATT.with_alpha(Alpha::Blend, 155)),
            ("lean add", cut_out, added),
        ] {
            let objects = self.objects(ground, ring);
            self.draw(name, &self.scene(&objects).with_lights(lights), 1, Rgb565)?;
        }
        let objects = self.objects(cut_out, added);
        let fog = Fog::new(BACKGROUND, R::from_int(4), R::from_int(8));
        self.draw("lean fog", &self.scene(&objects).with_lights(lights).with_fog(fog), 1, Rgb565)
    }

    fn shaders(&mut self) -> Result<()> {
        let by_normal = |fragments: &mut [Fragment<R>]| {
            for at in fragments {
                at.set_rgb(Vec3::new(at.normal.y, at.rgb().y, at.position.x));
                at.alpha = if at.normal.x > R::ZERO { 90 } else { 255 };
            }
        };
        for alpha in [Alpha::Opaque, Alpha::Blend] {
            let [ground, ring] = self.objects(MATT, MATT.with_alpha(alpha, 255));
            self.show("shader", self.scene(&[ground, ring.with_shader(&by_normal)]))?;
        }
        Ok(())
    }

    fn materials(&mut self) -> Result<()> {
        use Mapping::*;
        let (picture, painted) = (self.picture, MATT.with_texture(self.picture));
        let finely = MATT.with_texture(picture.with_repeats(Fixed::from_int(5)));
        for mapping in [Front, Side, Top, Cylindrical, Spherical, Solid] {
            self.show_in(&format!("{mapping:?}"), MATT, finely.with_mapping(mapping))?;
        }
        self.show_in("normals", MATT.with_relief(Relief::normals(picture, Fixed::ONE)), MATT)?;
        self.show_in(
            "bumps",
            MATT.with_relief(Relief::bumps(picture, Fixed::from_f32(0.125))),
            MATT,
        )?;
        for threshold in [128, 60] {
            self.show_in("cut-out", painted.with_alpha(Alpha::Cutout { threshold }, 255), MATT)?;
        }
        self.show_in("blend", MATT, MATT.with_alpha(Alpha::Blend, 155))?;
        self.show_in("add", MATT, MATT.with_alpha(Alpha::Add, 155))
    }

    fn surroundings(&mut self) -> Result<()> {
        let (objects, panorama) = (self.shapes, self.picture);
        let fog = |color, start, end| Fog::new(color, R::from_int(start), R::from_int(end));
        let scene = self.scene(&objects);
        self.show("linear light", scene.with_linear_light(true))?;
        self.show("transparent", scene.with_transparent_background(true))?;
        self.show("fog", scene.with_fog(fog(BACKGROUND, 0, 8)))?;
        self.show("mist", scene.with_fog(fog(Color::from_rgb8(200, 210, 220), 4, 8)))?;

        let metal = MATT.with_finish(Finish::Metal { roughness: Fixed::ZERO });
        let objects = self.objects(MATT, metal);
        self.show("environment", self.scene(&objects).with_environment(&panorama))?;
        let objects = self.objects(metal, MATT);
        let scene = self.scene(&objects[..1]).with_environment(&panorama);
        let (scene, options) = (scene.with_fog(fog(BACKGROUND, 0, 16)), TraceOptions::new());
        let traced = Renderer::new().trace(&scene, &self.camera, SIZE, &options, Rgb888, go_on)?;
        self.keep("traced", traced.bytes())
    }

    fn shadows_and_antialiasing(&mut self) -> Result<()> {
        let (objects, mut workspace) = (self.shapes, [0; workspace_words(0, 0)]);
        let (scene, [a, b, c]) = (self.scene(&objects), &mut [[0; 64 * 64]; 3]);
        let mut options = ShadowOptions::new(64);
        let whole = ShadowMap::new(&scene, 1, &options, a, &mut workspace)?;
        options.softness = 0;
        options.region = Some((Vec3::from_f32(0.0, -0.5, 0.0), R::from_int(2)));
        let hard = ShadowMap::new(&scene, 1, &options, b, &mut workspace)?;
        options.softness = 3;
        let both = [hard, ShadowMap::new(&scene, 2, &options, c, &mut workspace)?];
        self.show("shadow", scene.with_shadows(&[whole]))?;
        self.show("hard shadow", scene.with_shadows(&[hard]))?;
        self.show("two shadows", scene.with_shadows(&both))?;
        self.draw("2 samples", &scene.with_shadows(&both), 2, Rgba8888)?;
        self.draw("4 samples", &scene.with_shadows(&both), 4, Rgb565Be)
    }
}

pub(crate) fn draw_all<R: Real>(torus: &Baked) -> Result<Pictures> {
    let (real, vector) = (R::from_f32, Vec3::from_f32);
    let corners = [[-3, -3], [-3, 3], [3, 3], [3, -3]].map(|[x, z]| [x, -1, z].map(R::from_int));
    let uvs = [[-1, -1], [-1, 2], [2, 2], [2, -1]].map(|uv| uv.map(R::from_int));
    let square = Mesh::new(&corners, &[[0u16, 1, 2], [0, 2, 3]])?.with_uvs(&uvs)?;
    let texels: Vec<_> = (0..1024).map(|index| (index * index * 37 / 7) as u8).collect();
    let lens = Projection::perspective(real(0.875), real(1.0), real(16.0));
    let mut studio = Studio {
        shapes: [Object::new(&square), Object::baked(torus.model())]
            .map(|object| object.with_material(MATT)),
        lights: &[
            Light::ambient().with_intensity(real(0.25)),
            Light::directional(vector(1.0, 2.0, 1.0)).with_intensity(real(0.5)),
            Light::spot(vector(-2.0, 4.0, 0.0), vector(1.0, -2.0, 0.0), R::ZERO, real(0.75)),
        ],
        camera: Camera::look_at(vector(1.0, 2.0, 5.0), Vec3::ZERO, Vec3::Y, lens)?,
        texels: &texels,
        picture: Texture::new(&texels, Rgba8888, 8, 4)?,
        pictures: Vec::new(),
    };
    studio.textures()?;
    studio.lean_frames()?;
    studio.shaders()?;
    studio.materials()?;
    studio.surroundings()?;
    studio.shadows_and_antialiasing()?;
    Ok(studio.pictures)
}
