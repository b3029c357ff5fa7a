//! A signed distance shape, kept ready for rays in each number type.

use glam::DVec3;
use self_cell::self_cell;
use trilume::{Fixed, Material, Object, Primitive, Sdf, SdfNode};

use super::framing::Outline;
use super::prepared::Math;
use crate::bake::{Look, Space, Storage, Texels, whole_tiles};
use crate::error::Result;
use crate::implicit::{centered, corners};
use crate::model::{self, Image, Model, Part, Transform, power_of_two_below};

/// The cells along the longest side, of the grid in which a shape's outline is found.
const OUTLINE_CELLS: f64 = 48.0;

struct Lists {
    float: Vec<SdfNode<f32>>,
    fixed: Option<Vec<SdfNode<Fixed>>>,
    look: Look,
    /// Of its colours and of its relief.
    texels: [Option<Texels>; 2],
}

struct Shapes<'a> {
    float: Sdf<'a, f32>,
    fixed: Option<Sdf<'a, Fixed>>,
    material: Material<'a>,
}

self_cell! {
    pub(super) struct Solid {
        owner: Lists,
        #[covariant]
        dependent: Shapes,
    }
}

impl Solid {
    /// With the space that it is then in. It is about 1 wide there, which suits `Fixed`.
    pub(super) fn prepare(
        sdf: &Sdf<'_, f32>,
        material: Option<(model::Material, Vec<Image>)>,
        math: Math,
    ) -> Result<(Self, Space)> {
        let [low, high] = corners(sdf);
        let unit = power_of_two_below((high - low).max_element().max(f32::MIN_POSITIVE.into()));
        let (float, origin) = centered(sdf, unit)?;
        let fixed = (math == Math::Fixed).then(|| float.iter().map(SdfNode::convert).collect());

        let (look, texels) = dress(material)?;
        let solid = Self::try_new(Lists { float, fixed, look, texels }, |lists| -> Result<_> {
            Ok(Shapes {
                float: Sdf::new(&lists.float)?,
                fixed: lists.fixed.as_deref().map(Sdf::new).transpose()?,
                material: lists.look.with_texels(lists.texels.each_ref().map(Option::as_ref))?,
            })
        })?;
        Ok((solid, Space { origin, unit }))
    }

    pub(super) fn material(&self) -> Material<'_> {
        self.borrow_dependent().material
    }

    pub(super) fn object(&self) -> Object<'_, f32> {
        Object::sdf(&self.borrow_dependent().float).with_material(self.material())
    }

    pub(super) fn fixed_object(&self) -> Option<Object<'_, Fixed>> {
        Some(Object::sdf(self.borrow_dependent().fixed.as_ref()?).with_material(self.material()))
    }

    /// Balls around the cells that its surface may pass through. Its box alone would be loose.
    pub(super) fn outline(&self) -> Outline {
        let sdf = &self.borrow_dependent().float;
        let [low, high] = corners(sdf);
        let cell = (high - low).max_element() / OUTLINE_CELLS;
        let [width, height, depth] =
            ((high - low) / cell).to_array().map(|side| side.ceil() as u32);
        let radius = cell * 0.75f64.sqrt();
        let rows = (0..width).flat_map(|x| (0..height).map(move |y| (x, y)));
        let cells = rows.flat_map(|(x, y)| (0..depth).map(move |z| [x, y, z].map(f64::from)));
        let is_near = |point: &DVec3| {
            f64::from(sdf.distance(point.as_vec3().to_array().into()).abs()) <= radius
        };
        let middles = cells.map(|index| low + (DVec3::from(index) + 0.5) * cell);
        Outline::around(middles.filter(is_near).collect(), radius, [low, high])
    }
}

/// The look that a mesh in this material would have, and its texels.
fn dress(material: Option<(model::Material, Vec<Image>)>) -> Result<(Look, [Option<Texels>; 2])> {
    let part = Part::new(Primitive::Triangles, None, Transform::IDENTITY);
    let mut model = Model { parts: vec![part], ..Model::default() };
    if let Some((material, images)) = material {
        model.set_material(material, images)?;
    }
    let tiles = model.materials.first().map(|own| whole_tiles(&model, own, false));
    let [colors, relief] = tiles.unwrap_or_default().map(|tile| {
        tile.map(|tile| Texels::new(&model.images[tile.texture.image], &tile, Storage::WHOLE))
    });
    Ok((Look::new(&model, &model.parts[0]), [colors.transpose()?, relief.transpose()?]))
}
