//! Counts, area and bounds of a model.

use glam::DVec3;
use trilume::Primitive;

use super::{Bounds, Model, Moment, Part, Transform, Welder, area_vector, widen};

/// Measures count every instance of a part, and are in the model's space.
impl Model {
    /// The number of triangles.
    pub fn triangle_count(&self) -> usize {
        self.instances().map(|(part, _)| part.triangles.len()).sum()
    }

    /// The number of lines.
    pub fn line_count(&self) -> usize {
        self.instances().map(|(part, _)| part.lines.len()).sum()
    }

    /// The number of points in point clouds.
    pub fn point_count(&self) -> usize {
        self.instances()
            .filter(|(part, _)| part.primitive == Primitive::Points)
            .map(|(part, _)| part.positions.len())
            .sum()
    }

    /// The number of distinct positions in use: 8 for a cube, however seams, creases and
    /// materials split its corners.
    pub fn vertex_count(&self) -> usize {
        let count = |parts: &[Part]| {
            let mut welder =
                Welder::with_capacity(parts.iter().map(|part| part.positions.len()).sum());
            for &position in parts.iter().flat_map(|part| &part.positions) {
                welder.id(position);
            }
            welder.len() * parts[0].instances.len()
        };
        let meshes = self.parts.chunk_by(|a, b| a.instances == b.instances);
        meshes.map(count).sum()
    }

    /// The area of all triangles, in the rest pose that is drawn.
    pub fn area(&self) -> f64 {
        self.rest_shape().as_ref().unwrap_or(self).instances().fold(
            0.0,
            |sum, (part, transform)| {
                let vectors = part.triangles.iter();
                let areas = vectors.map(|&triangle| part.area_vector(triangle, transform).length());
                areas.fold(sum, |sum, area| sum + area)
            },
        )
    }

    /// The smallest box around everything, in the rest pose that is drawn. `None` for an empty
    /// model.
    pub fn bounds(&self) -> Option<Bounds> {
        self.rest_shape().as_ref().unwrap_or(self).bind_bounds()
    }

    /// The geometry in the rest pose, if the model has a rig and can be posed.
    fn rest_shape(&self) -> Option<Self> {
        self.rig.as_ref()?;
        Some(Self { parts: self.posed_parts(&Moment::default()).ok()?, ..Self::default() })
    }

    /// The box around the vertices as the parts hold them, before any skinning or morphing.
    pub(crate) fn bind_bounds(&self) -> Option<Bounds> {
        Bounds::around(self.instances().flat_map(|(part, transform)| {
            part.positions.iter().map(|&position| transform.point(position))
        }))
    }
}

impl Part {
    /// The normal of a placed triangle, as long as its area.
    pub(crate) fn area_vector(&self, triangle: [u32; 3], transform: &Transform) -> DVec3 {
        // Without the translation, which could only cost precision.
        let corners =
            triangle.map(|vertex| transform.0.matrix3 * widen(self.positions[vertex as usize]));
        area_vector(corners)
    }
}
