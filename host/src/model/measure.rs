//! Counts, area and bounds of a model.

use glam::DVec3;
use trilume::Primitive;

use super::weld::Welder;
use super::{Model, Moment, Part, Transform};

/// An axis-aligned box.
///
/// ```
/// let bounds = trilume_host::Bounds { min: [0.0; 3], max: [2.0, 4.0, 4.0] };
/// assert_eq!(bounds.center(), [1.0, 2.0, 2.0]);
/// assert_eq!(bounds.radius(), 3.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least x, y and z.
    pub min: [f64; 3],
    /// The greatest x, y and z.
    pub max: [f64; 3],
}

impl Bounds {
    pub(crate) fn around(points: impl IntoIterator<Item = [f64; 3]>) -> Option<Self> {
        let (min, max) = points
            .into_iter()
            .map(|point| (DVec3::from(point), DVec3::from(point)))
            .reduce(|(min, max), (point, _)| (min.min(point), max.max(point)))?;
        let (min, max) = (min.into(), max.into());
        Some(Self { min, max })
    }

    /// The middle of the box.
    pub fn center(&self) -> [f64; 3] {
        DVec3::from(self.min).midpoint(self.max.into()).into()
    }

    /// The length along each axis.
    pub fn size(&self) -> [f64; 3] {
        (DVec3::from(self.max) - DVec3::from(self.min)).into()
    }

    /// The distance from the middle to a corner.
    pub fn radius(&self) -> f64 {
        DVec3::from(self.size()).length() / 2.0
    }
}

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
        self.rest_shape().as_ref().unwrap_or(self).instances().fold(0.0, |sum, (part, place)| {
            let vectors = part.triangles.iter();
            let areas = vectors.map(|&triangle| part.area_vector(triangle, place).length());
            areas.fold(sum, |sum, area| sum + area)
        })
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
        Bounds::around(
            self.instances().flat_map(|(part, place)| {
                part.positions.iter().map(|&position| place.point(position))
            }),
        )
    }
}

impl Part {
    /// The normal of a placed triangle, as long as its area.
    pub(crate) fn area_vector(&self, triangle: [u32; 3], place: &Transform) -> DVec3 {
        // Without the translation, which could only cost precision.
        let corners = triangle.map(|vertex| {
            place.0.matrix3 * super::transform::widen(self.positions[vertex as usize])
        });
        super::triangulate::area_vector(corners)
    }
}
