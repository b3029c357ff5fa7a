//! Radiosity patches: triangles with one diffuse reflectance and one emission each.

use glam::{Vec2, Vec3};
use trilume::{Color, Finish};

use crate::model::{Alpha, Material, Model, Part, to_linear};

/// The solver would never converge in a room that absorbs no light.
const MAX_REFLECTANCE: f32 = 0.95;

#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub(super) corners: [Vec3; 3],
    /// Zero if it has no area.
    pub(super) normal: Vec3,
    pub(super) area: f32,
    pub(super) reflectance: Vec3,
    pub(super) emission: Vec3,
    pub(super) double_sided: bool,
    /// Whether rays pass through it.
    pub(super) is_transparent: bool,
}

impl Patch {
    /// Black, one-sided and opaque.
    pub(super) fn new(corners @ [a, b, c]: [Vec3; 3]) -> Self {
        let cross = (b - a).cross(c - a);
        Self {
            corners,
            normal: cross.normalize_or_zero(),
            area: cross.length() / 2.0,
            reflectance: Vec3::ZERO,
            emission: Vec3::ZERO,
            double_sided: false,
            is_transparent: false,
        }
    }

    /// One for each triangle of a part.
    pub(super) fn all(model: &Model, part: &Part) -> impl Iterator<Item = Self> {
        let material = model.effective_material(part);
        let (diffuse, emission) = (reflectance(&material), emission(&material));
        part.triangles.iter().map(move |face| {
            let face = face.map(|vertex| vertex as usize);
            let texel = texel(model, &material, part, face);
            let tint = face.map(|vertex| tint(part, vertex)).into_iter().sum::<Vec3>() / 3.0;
            let is_transparent = match material.alpha {
                Alpha::Opaque => matches!(material.finish, Finish::Glass { .. }),
                Alpha::Add => true,
                _ => material.opacity * f32::from(texel[3]) < 127.5,
            };
            Self {
                reflectance: (diffuse * tint * linear(texel)).min(Vec3::splat(MAX_REFLECTANCE)),
                emission: emission * linear(texel),
                double_sided: material.double_sided,
                is_transparent,
                ..Self::new(face.map(|vertex| part.positions[vertex].into()))
            }
        })
    }

    /// Maps the unit square uniformly onto the patch.
    pub(super) fn point(&self, Vec2 { x, y }: Vec2) -> Vec3 {
        let [a, b, c] = self.corners;
        a.lerp(b.lerp(c, y), x.sqrt())
    }

    /// Its emitted power, up to a constant factor.
    pub(super) fn power(&self) -> f32 {
        if self.is_transparent { 0.0 } else { self.area * self.emission.element_sum() }
    }
}

pub(super) fn reflectance(material: &Material) -> Vec3 {
    decoded(material, material.color)
}

pub(super) fn emission(material: &Material) -> Vec3 {
    let glow = if material.is_unlit() { 0.0 } else { material.glow };
    decoded(material, material.emissive) * glow
}

/// A vertex's own colour, in linear values.
pub(super) fn tint(part: &Part, vertex: usize) -> Vec3 {
    part.colors.get(vertex).copied().map_or(Vec3::ONE, linear)
}

fn decoded(material: &Material, color: [f32; 3]) -> Vec3 {
    if material.is_srgb { to_linear(color) } else { color }.into()
}

fn linear([red, green, blue, _]: [u8; 4]) -> Vec3 {
    Color::from_rgb8(red, green, blue).to_linear().to_f32().into()
}

/// The texel in the middle of a face; or of the image, if the mapping is a projection.
fn texel(model: &Model, material: &Material, part: &Part, face: [usize; 3]) -> [u8; 4] {
    let Some(texture) = material.texture.filter(|_| material.can_texture(part)) else {
        return [u8::MAX; 4];
    };
    let uv = |vertex: usize| part.uvs.get(vertex).map_or(Vec2::splat(0.5), |&uv| uv.into());
    model.images[texture.image].pixel_at((face.map(uv).into_iter().sum::<Vec2>() / 3.0).into())
}
