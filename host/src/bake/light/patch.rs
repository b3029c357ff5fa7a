//! Triangles as light meets them: matt, and of one colour all over.

use glam::{Vec2, Vec3};
use trilume::{Color, Finish};

use crate::model::{Alpha, Material, Model, Part, core_color};

/// Light would never settle in a room that loses none.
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
    pub(super) is_clear: bool,
}

impl Patch {
    /// Black, one-sided and solid.
    pub(super) fn new(corners @ [a, b, c]: [Vec3; 3]) -> Self {
        let cross = (b - a).cross(c - a);
        Self {
            corners,
            normal: cross.normalize_or_zero(),
            area: cross.length() / 2.0,
            reflectance: Vec3::ZERO,
            emission: Vec3::ZERO,
            double_sided: false,
            is_clear: false,
        }
    }

    /// One for each triangle of a part.
    pub(super) fn all(model: &Model, part: &Part) -> impl Iterator<Item = Self> {
        let material = model.effective_material(part);
        let (matt, emission) = (reflectance(&material), emission(&material));
        part.triangles.iter().map(move |face| {
            let face = face.map(|vertex| vertex as usize);
            let texel = texel(model, &material, part, face);
            let tint = face.map(|vertex| tint(part, vertex)).into_iter().sum::<Vec3>() / 3.0;
            let is_clear = match material.alpha {
                Alpha::Opaque => matches!(material.finish, Finish::Glass { .. }),
                Alpha::Add => true,
                _ => material.opacity * f32::from(texel[3]) < 127.5,
            };
            Self {
                reflectance: (matt * tint * linear(texel)).min(Vec3::splat(MAX_REFLECTANCE)),
                emission: emission * linear(texel),
                double_sided: material.double_sided,
                is_clear,
                ..Self::new(face.map(|vertex| part.positions[vertex].into()))
            }
        })
    }

    /// Points that are even over the unit square are even over the patch.
    pub(super) fn point(&self, Vec2 { x, y }: Vec2) -> Vec3 {
        let [a, b, c] = self.corners;
        a.lerp(b.lerp(c, y), x.sqrt())
    }

    /// How much light it sheds, by any fixed measure.
    pub(super) fn power(&self) -> f32 {
        if self.is_clear { 0.0 } else { self.area * self.emission.element_sum() }
    }
}

pub(super) fn reflectance(material: &Material) -> Vec3 {
    decoded(material, material.color)
}

pub(super) fn emission(material: &Material) -> Vec3 {
    if material.is_unlit() {
        Vec3::ZERO
    } else {
        decoded(material, material.emissive) * material.glow
    }
}

/// A vertex's own colour, as light.
pub(super) fn tint(part: &Part, vertex: usize) -> Vec3 {
    part.colors.get(vertex).copied().map_or(Vec3::ONE, linear)
}

fn decoded(material: &Material, color: [f32; 3]) -> Vec3 {
    if material.is_srgb { core_color(color).to_linear().to_f32() } else { color }.into()
}

fn linear([red, green, blue, _]: [u8; 4]) -> Vec3 {
    Color::from_rgb8(red, green, blue).to_linear().to_f32().into()
}

/// The texel in the middle of a face; or of the image, if that is not laid on by coordinates.
fn texel(model: &Model, material: &Material, part: &Part, face: [usize; 3]) -> [u8; 4] {
    let Some(texture) = material.texture.filter(|_| material.can_texture(part)) else {
        return [u8::MAX; 4];
    };
    let uv = |vertex: usize| part.uvs.get(vertex).map_or(Vec2::splat(0.5), |&uv| uv.into());
    model.images[texture.image].pixel_at((face.map(uv).into_iter().sum::<Vec2>() / 3.0).into())
}
