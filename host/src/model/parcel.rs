//! A model's geometry as bytes, to send to another process. Unlike a file format, it loses nothing.

use bytemuck::Pod;
use glam::DAffine3;
use trilume::Primitive;
use trilume::encoding::Motion;

use super::part::IndexLists;
use super::{Image, Material, Model, Part, Rig, Shape, Transform, limits};
use crate::error::{Error, Result};
use crate::memory;

const PRIMITIVES: [Primitive; 3] = [Primitive::Triangles, Primitive::Lines, Primitive::Points];

impl Model {
    /// All of the parts and animations, for a process that runs the same release in the same byte order.
    ///
    /// ```
    /// use trilume_host::{Model, sample_model};
    ///
    /// let model = sample_model();
    /// let (materials, images) = (model.materials().to_vec(), model.images().to_vec());
    /// assert_eq!(Model::from_geometry(&model.geometry(), materials, images)?, model);
    /// # Ok::<(), trilume_host::Error>(())
    /// ```
    pub fn geometry(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        put(&mut bytes, &[u8::from(self.rig.is_some())]);
        self.rig.iter().for_each(|rig| rig.write(&mut bytes));
        self.parts.iter().for_each(|part| part.write(&mut bytes));
        bytes
    }

    /// The model that gave this [`geometry`](Self::geometry), in these materials and images.
    ///
    /// # Errors
    ///
    /// If the bytes are damaged, a part's material or a texture's image is missing, or a value of
    /// a material is out of range.
    pub fn from_geometry(
        mut geometry: &[u8],
        materials: Vec<Material>,
        images: Vec<Image>,
    ) -> Result<Self> {
        materials.iter().try_for_each(|material| material.check(&images))?;
        memory::probe(geometry.len())?;
        let damaged = || Error::malformed("the bytes are not those of a model");
        let has_rig = take::<u8>(&mut geometry).ok_or_else(damaged)? == [1];
        let read_rig = || Rig::read(&mut geometry).filter(Rig::is_sound).ok_or_else(damaged);
        let rig = has_rig.then(read_rig).transpose()?;
        let (mut parts, anchors) = (Vec::new(), rig.as_ref().map_or(0, |rig| rig.bones.len()));
        while !geometry.is_empty() {
            let is_sound = |part: &Part| part.is_sound(materials.len(), anchors);
            parts.push(Part::read(&mut geometry).filter(is_sound).ok_or_else(damaged)?);
        }
        Ok(Self { parts, materials, images, rig, ..Self::default() })
    }
}

impl Part {
    fn write(&self, out: &mut Vec<u8>) {
        let primitive = PRIMITIVES.iter().position(|&primitive| primitive == self.primitive);
        put(out, primitive.map(|index| index as u8).as_slice());
        put(out, self.material.map(|index| index as u32).as_slice());
        put(out, &self.positions);
        put(out, &self.normals);
        put(out, &self.uvs);
        put(out, &self.colors);
        put(out, &self.anchors);
        put(out, &self.triangles);
        put(out, &self.lines);
        let polygons = self.polygons.as_ref();
        put(out, polygons.map_or(&[][..], |lists| &lists.items));
        put(out, polygons.map_or(&[][..], |lists| &lists.ends));
        put(out, &self.instances.iter().map(|place| place.0.to_cols_array()).collect::<Vec<_>>());
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let place = |columns| Transform(DAffine3::from_cols_array(columns));
        Some(Self {
            primitive: *PRIMITIVES.get(usize::from(*take::<u8>(bytes)?.first()?))?,
            material: take::<u32>(bytes)?.first().map(|&index| index as usize),
            positions: take(bytes)?,
            normals: take(bytes)?,
            uvs: take(bytes)?,
            colors: take(bytes)?,
            anchors: take(bytes)?,
            triangles: take(bytes)?,
            lines: take(bytes)?,
            polygons: Some(IndexLists { items: take(bytes)?, ends: take(bytes)? })
                .filter(|lists| lists.len() > 0),
            instances: take(bytes)?.iter().map(place).collect(),
        })
    }

    /// Whether it keeps the promises that a model makes.
    fn is_sound(&self, material_count: usize, anchor_count: usize) -> bool {
        let (count, is_surface) = (self.positions.len(), self.primitive == Primitive::Triangles);
        let none = IndexLists::default();
        let IndexLists { items, ends } = self.polygons.as_ref().unwrap_or(&none);
        let indices = [self.triangles.as_flattened(), self.lines.as_flattened(), items];
        let numbers = [&self.positions, &self.normals].map(|vectors| vectors.as_flattened());
        let lengths = [self.normals.len(), self.uvs.len(), self.colors.len(), self.anchors.len()];
        let is_usable =
            |place: &Transform| limits::check_coordinates(&place.0.to_cols_array()).is_ok();

        (count > 0 && lengths.iter().all(|&length| length == 0 || length == count))
            && is_surface != self.triangles.is_empty()
            && !(is_surface && self.normals.is_empty())
            && (self.primitive == Primitive::Lines) != self.lines.is_empty()
            && indices.into_iter().flatten().all(|&index| (index as usize) < count)
            && (ends.is_sorted() && ends.last().is_none_or(|&end| end as usize == items.len()))
            && numbers.into_iter().flatten().chain(self.uvs.as_flattened()).all(|n| n.is_finite())
            && self.anchors.iter().all(|&anchor| (anchor as usize) < anchor_count)
            && self.material.is_none_or(|index| index < material_count)
            && (!self.instances.is_empty() && self.instances.iter().all(is_usable))
    }
}

impl Rig {
    fn write(&self, out: &mut Vec<u8>) {
        put(out, &self.motion);
        put(out, &[self.place.0.to_cols_array()]);
        put(out, &self.bones);
        put(out, &self.weights);
        let heads = self.shapes.iter().map(|shape| [shape.weight.into(), shape.first_anchor]);
        put(out, &heads.collect::<Vec<_>>());
        self.shapes.iter().for_each(|shape| put(out, &shape.offsets));
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let shape = |[weight, first_anchor]: [u32; 2], bytes: &mut &[u8]| {
            Some(Shape { weight: weight.try_into().ok()?, first_anchor, offsets: take(bytes)? })
        };
        Some(Self {
            motion: take(bytes)?,
            place: Transform(DAffine3::from_cols_array(take(bytes)?.first()?)),
            bones: take(bytes)?,
            weights: take(bytes)?,
            shapes: take(bytes)?
                .into_iter()
                .map(|head| shape(head, bytes))
                .collect::<Option<_>>()?,
        })
    }

    /// Whether every index is in range. Posing refuses numbers that are not finite.
    fn is_sound(&self) -> bool {
        Motion::open(&self.motion).is_some_and(|Motion { bones, weights, .. }| {
            self.bones.as_flattened().iter().all(|&bone| usize::from(bone) < bones.len())
                && self.shapes.iter().all(|shape| usize::from(shape.weight) < weights.len())
                && (!self.bones.is_empty() && self.bones.len() == self.weights.len())
                && self.place.inverse().is_some()
        })
    }
}

fn put<T: Pod>(out: &mut Vec<u8>, values: &[T]) {
    out.extend((values.len() as u64).to_ne_bytes());
    out.extend(bytemuck::cast_slice(values));
}

fn take<T: Pod>(bytes: &mut &[u8]) -> Option<Vec<T>> {
    let count = u64::from_ne_bytes(bytes.split_off(..size_of::<u64>())?.try_into().ok()?);
    let values = bytes.split_off(..usize::try_from(count).ok()?.checked_mul(size_of::<T>())?)?;
    Some(values.chunks(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect())
}
