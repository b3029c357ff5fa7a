//! The scalar fields that marching cubes samples: a volume less its iso level, or a signed distance
//! shape on a grid.

use glam::{DVec3, Vec3};
use trilume::{Mat4, Sdf, SdfNode};

use super::volume::Volume;
use crate::error::Result;

/// Which values of a [`Volume`] are within its [`Isosurface`](super::Isosurface). Those at the
/// level itself never are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Inside {
    /// Those above the level, as with densities.
    #[default]
    Above,
    /// Those below it, as with signed distances.
    Below,
}

/// A scalar field at the points of a grid. It is above zero exactly inside the solid.
pub(super) trait Field {
    fn shape(&self) -> [usize; 3];
    /// Writes a row along Z. Where no neighbour is on the other side, only the sign matters.
    fn values(&self, x: usize, y: usize, row: &mut [f64]);
    fn position(&self, point: DVec3) -> DVec3;
    /// The outward normal, of any length, where an edge of the grid crosses the surface.
    /// `difference` lies along that edge, and is as long as the field falls on it.
    fn outward(&self, point: DVec3, difference: DVec3) -> DVec3;
}

/// A volume's values less the iso level, with the sign that makes the inside positive.
pub(super) struct Level<'a> {
    pub(super) volume: &'a Volume,
    level: f64,
    sign: f64,
}

impl<'a> Level<'a> {
    pub(super) fn new(volume: &'a Volume, level: f32, inside: Inside) -> Self {
        Self { volume, level: level.into(), sign: if inside == Inside::Above { 1.0 } else { -1.0 } }
    }

    fn signed(&self, value: f32) -> f64 {
        (f64::from(value) - self.level) * self.sign
    }

    /// About how many edges it crosses, which is far quicker to tell than where.
    pub(super) fn crossings(&self) -> usize {
        let ([_, height, depth], values) = (self.volume.shape, self.volume.values());
        let is_crossed =
            |&(&a, &b): &(&f32, &f32)| (self.signed(a) > 0.0) != (self.signed(b) > 0.0);
        let along = |count: usize, stride: usize| {
            let lines = values.chunks(count * stride);
            lines.flat_map(|line| line.iter().zip(&line[stride..])).filter(is_crossed).count()
        };
        along(self.volume.shape[0], height * depth) + along(height, depth) + along(depth, 1)
    }
}

impl Field for Level<'_> {
    fn shape(&self) -> [usize; 3] {
        self.volume.shape
    }

    fn values(&self, x: usize, y: usize, row: &mut [f64]) {
        let values = &self.volume.values()[(x * self.volume.shape[1] + y) * row.len()..];
        row.iter_mut().zip(values).for_each(|(target, &value)| *target = self.signed(value));
    }

    fn position(&self, point: DVec3) -> DVec3 {
        self.volume.to_model().transform_point3(point)
    }

    fn outward(&self, point: DVec3, difference: DVec3) -> DVec3 {
        let smooth = self.volume.gradient(point) * -self.sign;
        // Beside detail one voxel fine, wider differences can point into the solid.
        let is_misled = smooth.dot(difference) <= 0.0;
        let own = DVec3::select(difference.cmpne(DVec3::ZERO), difference, smooth);
        (if is_misled { own } else { smooth }) / self.volume.spacing
    }
}

/// The least and the greatest corner of a shape's box.
pub(crate) fn corners(sdf: &Sdf<'_, f32>) -> [DVec3; 2] {
    sdf.bounds().map(|corner| Vec3::from(corner.to_array()).as_dvec3())
}

/// A shape's nodes, measured in `unit` from its middle, where numbers are finest; and that middle.
pub(crate) fn centered(sdf: &Sdf<'_, f32>, unit: f64) -> Result<(Vec<SdfNode<f32>>, DVec3)> {
    let [low, high] = corners(sdf);
    let middle = low.midpoint(high).as_vec3();
    let transform =
        Mat4::scale([1.0 / unit as f32; 3].into()) * Mat4::translation((-middle).to_array().into());
    let nodes = sdf.nodes().iter().map(|node| node.transformed(&transform));
    Ok((nodes.collect::<Result<_, _>>()?, middle.as_dvec3()))
}

/// A signed distance shape, in a grid whose outermost points are outside it.
pub(super) struct Sampled<'a> {
    sdf: &'a Sdf<'a, f32>,
    /// Where the shape's own origin is.
    offset: DVec3,
    shape: [usize; 3],
    origin: DVec3,
    cell: f64,
}

impl<'a> Sampled<'a> {
    pub(super) fn new(sdf: &'a Sdf<'a, f32>, offset: DVec3, resolution: usize) -> Self {
        let [low, high] = corners(sdf);
        let cell = ((high - low).max_element() / resolution as f64).max(f64::MIN_POSITIVE);
        // Even counts keep the points off the middle planes, where parts often just touch.
        let counts = ((high - low) / cell / 2.0 - 1e-3).ceil().max(DVec3::ONE) * 2.0 + 2.0;
        let origin = low.midpoint(high) - (counts - 1.0) * cell / 2.0;
        Self { sdf, offset, shape: counts.to_array().map(|count| count as usize), origin, cell }
    }

    fn point(&self, point: DVec3) -> trilume::Vec3<f32> {
        (self.origin + point * self.cell).as_vec3().to_array().into()
    }
}

impl Field for Sampled<'_> {
    fn shape(&self) -> [usize; 3] {
        self.shape
    }

    fn values(&self, x: usize, y: usize, row: &mut [f64]) {
        let mut z = 0;
        while z < row.len() {
            let point = self.point(DVec3::new(x as f64, y as f64, z as f64));
            let distance = f64::from(self.sdf.distance(point));
            // The next points are on the same side, and so are all their neighbours.
            let alike = ((distance.abs() / self.cell - 0.5) as usize).clamp(1, row.len() - z);
            row[z..][..alike].fill(-distance);
            z += alike;
        }
    }

    fn position(&self, point: DVec3) -> DVec3 {
        self.offset + self.origin + point * self.cell
    }

    fn outward(&self, point: DVec3, _: DVec3) -> DVec3 {
        Vec3::from(self.sdf.normal(self.point(point)).to_array()).as_dvec3()
    }
}
