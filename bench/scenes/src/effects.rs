//! One scene for each effect: the torus on a floor, with that effect alone added.

use trilume::format::Rgb565;
use trilume::{Alpha, Band, Camera, Color, Error, Finish, Fixed, Fog, Frame, Light, Mapping, Mat4};
use trilume::{Material, Mesh, Object, Pattern, Projection, Relief, Sampling, Scene};
use trilume::{ShadowMap, ShadowOptions, Texture, Vec3, Wrap, only, workspace_words};

use crate::MCU_SIZE;
use crate::props::Props;
use crate::shaders::{Matcap, Toon};

pub(crate) const WORKSPACE_WORDS: usize = workspace_words(64, 14);
const BAND_ROWS: u32 = 16;
const BAND_PIXELS: usize = (MCU_SIZE.width * BAND_ROWS) as usize;
const SHADOW_SIZE: u32 = 128;
const HAZE: Color = Color::from_rgb8(196, 208, 224);
const DUSK: Color = Color::from_rgb8(60, 70, 110);

macro_rules! effects {
    ($($name:ident: $text:literal),+ $(,)?) => {
        /// What is added to the plain scene.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Effect {
            $(#[doc = $text] $name),+
        }

        impl Effect {
            /// Each, from the plain scene on.
            pub const ALL: &[Self] = &[$(Self::$name),+];

            /// What its picture shows.
            pub fn caption(self) -> &'static str {
                match self { $(Self::$name => $text),+ }
            }
        }
    };
}

effects! {
    Plain: "None: Gouraud shading, and the nearest texel",
    Bilinear: "Bilinear floor",
    NearestLevel: "Floor from the nearest mipmap",
    Trilinear: "Trilinear floor",
    Anisotropic: "Anisotropic floor",
    Wrap: "Floor that is mirrored across and clamped along",
    Palette: "Floor from a 4-bit palette",
    Checker: "Procedural checker on the floor",
    Noise: "Solid noise",
    Wood: "Solid wood",
    Planar: "Planar mapping",
    Cylindrical: "Cylindrical mapping",
    Spherical: "Spherical mapping",
    Bumps: "Bump map",
    Normals: "Normal map",
    Environment: "Metal in an environment map",
    Cutout: "Alpha cut-out",
    Blend: "Alpha blending",
    Add: "Additive blending",
    Shadows: "Shadow map of 128 x 128, drawn each frame",
    Antialias: "Four samples a pixel",
    Linear: "Linear light",
    Fog: "Fog",
    Toon: "Toon shader",
    Matcap: "Matcap shader",
}

pub(crate) const fn fixed(value: f32) -> Fixed {
    Fixed::from_f32(value)
}

const FLOOR: [[Fixed; 3]; 4] = {
    let (side, y, back) = (fixed(12.0), fixed(-1.2), fixed(-24.0));
    let (left, front) = (fixed(-12.0), fixed(4.0));
    [[left, y, back], [left, y, front], [side, y, front], [side, y, back]]
};

impl Effect {
    fn floor(self, props: &Props) -> Result<Material<'_>, Error> {
        let (tiles, floor) =
            (props.tiles()?, Material::new(if self == Self::Add { DUSK } else { Color::WHITE }));
        Ok(floor.with_texture(match self {
            Self::Bilinear => tiles.with_sampling(Sampling::Bilinear),
            Self::NearestLevel => tiles.with_mipmaps()?.with_sampling(Sampling::NearestLevel),
            Self::Trilinear => tiles.with_mipmaps()?,
            Self::Anisotropic => tiles.with_mipmaps()?.with_sampling(Sampling::Anisotropic),
            Self::Wrap => props.waves(true)?.with_wrap([Wrap::Mirror, Wrap::Clamp]),
            Self::Palette => props.waves(false)?,
            Self::Checker => {
                Texture::pattern(Pattern::Checker, &[[235, 235, 240, 255], [70, 90, 140, 255]])?
                    .with_repeats(fixed(2.0))
            }
            _ => tiles,
        }))
    }

    fn subject(self, props: &Props) -> Result<Material<'_>, Error> {
        let plastic = Material::new(Color::from_rgb8(235, 125, 45))
            .with_specular(Color::from_rgb8(130, 130, 130), 24);
        let white = Material::new(Color::WHITE).with_specular(plastic.specular, 24);
        let pattern = |pattern, colors, repeats| {
            Ok(Texture::pattern(pattern, colors)?.with_repeats(fixed(repeats)))
        };
        let mapped = |mapping, repeats| {
            Ok(plastic
                .with_mapping(mapping)
                .with_texture(props.tiles()?.with_repeats(fixed(repeats))))
        };
        Ok(match self {
            Self::Noise => white.with_mapping(Mapping::Solid).with_texture(pattern(
                Pattern::Noise,
                &[[10, 60, 50, 255], [40, 160, 130, 255], [245, 250, 240, 255]],
                7.0,
            )?),
            Self::Wood => white.with_mapping(Mapping::Solid).with_texture(pattern(
                Pattern::Wood,
                &[[225, 170, 105, 255], [140, 80, 38, 255]],
                12.0,
            )?),
            Self::Planar => mapped(Mapping::Top, 3.0)?,
            Self::Cylindrical => mapped(Mapping::Cylindrical, 4.0)?,
            Self::Spherical => mapped(Mapping::Spherical, 6.0)?,
            Self::Bumps => plastic.with_mapping(Mapping::Solid).with_relief(Relief::bumps(
                pattern(Pattern::Noise, &[[0; 4], [255; 4]], 9.0)?,
                fixed(0.04),
            )),
            Self::Normals => plastic
                .with_relief(Relief::normals(props.studs()?.with_repeats(fixed(4.0)), Fixed::ONE)),
            Self::Environment => Material::new(Color::from_rgb8(255, 235, 190))
                .with_specular(Color::WHITE, 90)
                .with_finish(Finish::Metal { roughness: Fixed::ZERO }),
            Self::Cutout => plastic
                .with_texture(pattern(Pattern::Checker, &[[255, 255, 255, 0], [255; 4]], 2.0)?)
                .with_alpha(Alpha::Cutout { threshold: 128 }, u8::MAX)
                .with_double_sided(true),
            Self::Blend => plastic.with_alpha(Alpha::Blend, 150),
            Self::Add => plastic.with_alpha(Alpha::Add, 200),
            _ => plastic.with_srgb(true),
        })
    }

    /// Draws its scene around a torus that has texture coordinates, and gives each band to `send`.
    pub fn draw(
        self,
        torus: Object<'_, Fixed>,
        props: &Props,
        send: &mut dyn FnMut(&[u16]),
    ) -> Result<(), Error> {
        let uvs = FLOOR.map(|[x, _, z]| [x * fixed(0.4), z * fixed(0.4) + fixed(0.5)]);
        let floor = Mesh::new(&FLOOR, &[[0u16, 1, 2], [0, 2, 3]])?.with_uvs(&uvs)?;
        let tilt = Mat4::rotation_z(fixed(0.3)) * Mat4::rotation_x(fixed(0.9));
        let lens = Projection::perspective(fixed(0.75), Fixed::ONE, fixed(40.0));
        let (eye, target) = (Vec3::from_f32(0.0, 0.9, 4.4), Vec3::from_f32(0.0, -0.25, 0.0));
        let sun = Vec3::from_f32(-0.5, 0.75, 0.45);
        let camera = Camera::look_at(eye, target, Vec3::Y, lens)?;
        let (toon, matcap) =
            (Toon { sun, eye }, Matcap { view: *camera.view(), sphere: props.matcap()? });
        let torus = match self {
            Self::Toon => torus.with_shader(&toon),
            Self::Matcap => torus.with_shader(&matcap),
            _ => torus,
        };
        let objects = [
            torus.with_material(self.subject(props)?).with_transform(tilt),
            Object::new(&floor).with_material(self.floor(props)?),
        ];
        let lights = [
            Light::ambient().with_intensity(fixed(if self == Self::Linear { 0.08 } else { 0.3 })),
            Light::directional(sun).with_intensity(fixed(0.8)),
        ];
        let mut scene = Scene::new(&objects)
            .with_lights(&lights)
            .with_background(if self == Self::Add { DUSK } else { HAZE })
            .with_linear_light(self == Self::Linear);

        let (mut workspace, mut depths) =
            ([0; WORKSPACE_WORDS], [0; (SHADOW_SIZE * SHADOW_SIZE) as usize]);
        let (panorama, maps) = (props.panorama()?, &mut None);
        match self {
            Self::Environment => scene = scene.with_environment(&panorama),
            Self::Fog => scene = scene.with_fog(Fog::new(HAZE, fixed(3.5), fixed(14.0))),
            Self::Shadows => {
                let mut options = ShadowOptions::new(SHADOW_SIZE);
                options.region = Some((Vec3::ZERO, fixed(1.5)));
                scene = scene.with_shadows(maps.insert([ShadowMap::new(
                    &scene,
                    1,
                    &options,
                    &mut depths,
                    &mut workspace,
                )?]));
            }
            _ => {}
        }

        let samples = if self == Self::Antialias { 4 } else { 1 };
        let mode = only::WithEffects(only::Gouraud);
        let mut sums = [0; BAND_PIXELS];
        let mut frame = Frame::new(&scene, &camera, MCU_SIZE, mode, &mut workspace)?
            .with_antialiasing(samples, &mut sums)?;
        draw_bands(&mut |band| frame.draw(band), send)
    }
}

/// Has `draw` fill each band in turn, and gives it to `send`.
pub(crate) fn draw_bands(
    draw: &mut dyn FnMut(&mut Band<'_, Rgb565, u16>),
    send: &mut dyn FnMut(&[u16]),
) -> Result<(), Error> {
    let (mut pixels, mut depth) = ([0; BAND_PIXELS], [0; BAND_PIXELS]);
    for area in MCU_SIZE.bands(BAND_ROWS) {
        draw(&mut Band::new(Rgb565, &mut pixels, area)?.with_depth(&mut depth)?);
        send(&pixels);
    }
    Ok(())
}
