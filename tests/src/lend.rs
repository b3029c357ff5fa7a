//! A [`World`] in the core's own types.

use glam::{DMat4, DVec3};
use trilume::{
    Camera, Color, Error, Fog, Light, Mat4, Material, Mesh, Object, Projection, Real, Relief,
    Scene, ShadowMap, ShadowOptions, Texture, Vec3, workspace_words,
};

use crate::bake::bake;
use crate::{
    Elements, Image, Lamp, Lens, Shadows, Shape, Source, Storage, Surface, Viewpoint, World,
};

/// Lends `user` the world's scene and camera, unless the core refuses some part of them.
pub fn lend<R: Real, T>(
    world: &World,
    storage: Storage,
    user: impl FnOnce(&Scene<R>, &Camera<R>) -> Result<T, Error>,
) -> Result<T, Error> {
    let arrays: Vec<_> = world.bodies.iter().map(|body| Arrays::new(&body.shape)).collect();
    let meshes = arrays.iter().map(Arrays::mesh).collect::<Result<Vec<_>, _>>()?;
    let baked = |shape| (storage == Storage::Baked).then(|| bake(shape));
    let models: Vec<_> = world.bodies.iter().map(|body| baked(&body.shape)).collect();

    let texels: Vec<_> = world.bodies.iter().map(|body| texels(&body.surface)).collect();

    let mut objects = Vec::new();
    for (((body, mesh), model), texels) in
        world.bodies.iter().zip(&meshes).zip(&models).zip(&texels)
    {
        let (object, transform) = match model {
            None => (Object::new(mesh), body.transform),
            Some(baked) => {
                let to_source = DMat4::from_cols_array_2d(&baked.to_source().columns());
                (Object::baked(baked.model()), body.transform * to_source)
            }
        };
        let rows = transform.transpose().to_cols_array_2d().map(|row| row.map(number));
        objects.push(
            object
                .with_material(material(&body.surface, texels)?)
                .with_transform(Mat4::from_rows(rows)),
        );
    }
    let lights: Vec<_> = world.lamps.iter().map(light).collect();
    let mut scene = Scene::new(&objects)
        .with_lights(&lights)
        .with_background(color(world.background))
        .with_local_viewer(world.local_viewer)
        .with_linear_light(world.is_linear);
    if let Some((fog, [start, end])) = world.fog {
        scene = scene.with_fog(Fog::new(color(fog), number(start), number(end)));
    }

    let (mut depths, mut maps) = (vec![Vec::new(); lights.len()], Vec::new());
    if let Some(Shadows { size, radius }) = world.shadows {
        let mut options = ShadowOptions::new(size);
        (options.softness, options.region) = (0, Some((Vec3::ZERO, number(radius))));
        for (light, depths) in scene.lights_for_shadows().zip(&mut depths) {
            depths.resize((size * size) as usize, 0);
            let workspace = &mut [0; workspace_words(0, 0)];
            maps.push(ShadowMap::new(&scene, light, &options, depths, workspace)?);
        }
    }
    user(&scene.with_shadows(&maps), &camera(&world.viewpoint)?)
}

struct Arrays<'a, R> {
    shape: &'a Shape,
    positions: Vec<[R; 3]>,
    normals: Vec<[R; 3]>,
    uvs: Vec<[R; 2]>,
}

impl<'a, R: Real> Arrays<'a, R> {
    fn new(shape: &'a Shape) -> Self {
        let triples = |all: &[DVec3]| all.iter().map(|&one| vector(one).to_array()).collect();
        let uvs = shape.uvs.iter().map(|uv| uv.to_array().map(number)).collect();
        Self { shape, positions: triples(&shape.positions), normals: triples(&shape.normals), uvs }
    }

    fn mesh(&self) -> Result<Mesh<'_, R>, Error> {
        let mut mesh = match &self.shape.elements {
            Elements::Triangles(triangles) => Mesh::new(&self.positions, triangles),
            Elements::Lines(lines) => Mesh::lines(&self.positions, lines),
            Elements::Points => Mesh::points(&self.positions),
        }?;
        if !self.normals.is_empty() {
            mesh = mesh.with_normals(&self.normals)?;
        }
        if !self.uvs.is_empty() {
            mesh = mesh.with_uvs(&self.uvs)?;
        }
        if !self.shape.colors.is_empty() {
            mesh = mesh.with_colors(&self.shape.colors)?;
        }
        Ok(mesh)
    }
}

/// The bytes of a surface's texture and of its relief.
fn texels(surface: &Surface) -> [Vec<u8>; 2] {
    [surface.texture.as_ref(), surface.relief.as_ref().map(|relief| &relief.texture)]
        .map(|texture| texture.map(crate::Texture::bytes).unwrap_or_default())
}

fn material<'a>(surface: &Surface, texels: &'a [Vec<u8>; 2]) -> Result<Material<'a>, Error> {
    let mut material = Material::new(color(surface.color))
        .with_specular(color(surface.specular), surface.shininess)
        .with_highlight(surface.highlight)
        .with_emissive(color(surface.emissive))
        .with_alpha(surface.alpha, surface.opacity)
        .with_double_sided(surface.double_sided);
    if let Some(own) = &surface.texture {
        material = material.with_texture(texture(own, &texels[0])?);
    }
    if let Some(own) = &surface.relief {
        let relief = if own.is_bump_map { Relief::bumps } else { Relief::normals };
        material =
            material.with_relief(relief(texture(&own.texture, &texels[1])?, number(own.strength)));
    }
    Ok(material)
}

fn texture<'a>(own: &crate::Texture, bytes: &'a [u8]) -> Result<Texture<'a>, Error> {
    let Image { format, width, height, .. } = own.levels[0];
    let texture = match own.index_bits {
        Some(bits) => Texture::indexed(bytes, format, bits, width, height),
        None => Texture::new(bytes, format, width, height),
    }?;
    let texture = if own.levels.len() > 1 { texture.with_mipmaps()? } else { texture };
    Ok(texture.with_sampling(own.sampling).with_wrap(own.wrap).with_repeats(number(own.repeats)))
}

fn light<R: Real>(lamp: &Lamp) -> Light<R> {
    let light = match lamp.source {
        Source::Ambient => Light::ambient(),
        Source::Directional(towards) => Light::directional(vector(towards)),
        Source::Point(position) => Light::point(vector(position)),
        Source::Spot(position, axis, [inner, outer]) => {
            Light::spot(vector(position), vector(axis), number(inner), number(outer))
        }
    };
    let Vec3 { x: constant, y: linear, z: quadratic } = vector(lamp.attenuation);
    light
        .with_color(color(lamp.color))
        .with_intensity(number(lamp.intensity))
        .with_attenuation(constant, linear, quadratic)
}

fn camera<R: Real>(viewpoint: &Viewpoint) -> Result<Camera<R>, Error> {
    let [near, far] = viewpoint.range.map(number);
    let through = |make: fn(R, R, R, R, R, R) -> Projection<R>, edges: [f64; 4]| {
        let [left, right, bottom, top] = edges.map(number);
        make(left, right, bottom, top, near, far)
    };
    let projection = match viewpoint.lens {
        Lens::Perspective(fov) => Projection::perspective(number(fov), near, far),
        Lens::OffCenter(edges) => through(Projection::off_center, edges),
        Lens::Orthographic(height) => Projection::orthographic(number(height), near, far),
        Lens::OrthographicBox(edges) => through(Projection::orthographic_box, edges),
    };
    let [eye, target, up] = [viewpoint.eye, viewpoint.target, viewpoint.up].map(vector);
    Camera::look_at(eye, target, up, projection)
}

fn number<R: Real>(value: f64) -> R {
    R::from_f32(value as f32)
}

fn vector<R: Real>(value: DVec3) -> Vec3<R> {
    value.to_array().map(number).into()
}

fn color(value: DVec3) -> Color {
    Color::from_f32(value.x as f32, value.y as f32, value.z as f32)
}
