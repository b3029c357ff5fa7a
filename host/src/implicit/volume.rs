//! Volumes: a regular grid of voxels, with trilinear sampling and gradients.

use std::fmt;
use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};

use crate::error::{Error, Result};
use crate::model::{Bounds, limits};

/// A number for each voxel of a box, such as a CT scan. Cloning it copies none of them.
///
/// The value `[x][y][z]` is at `origin + [x, y, z] * spacing`, in the middle of its voxel. So `n`
/// voxels are `n * spacing` thick.
///
/// ```
/// use trilume_host::Volume;
///
/// let scan = Volume::new([4, 4, 2], vec![0.0; 32])?.with_spacing([1.0, 1.0, 3.0])?;
/// assert_eq!(scan.bounds().size(), [4.0, 4.0, 6.0]);
/// # Ok::<(), trilume_host::Error>(())
/// ```
#[derive(Clone)]
pub struct Volume {
    pub(crate) shape: [usize; 3],
    values: Arc<Vec<f32>>,
    range: [f32; 2],
    pub(crate) spacing: DVec3,
    origin: DVec3,
}

impl Volume {
    /// `shape` counts the voxels along X, Y and Z. In `values`, Z runs fastest.
    ///
    /// # Errors
    ///
    /// If the shape is empty, past a limit or not that of the values, or a value is not finite.
    pub fn new(shape: [usize; 3], values: Vec<f32>) -> Result<Self> {
        shape.iter().try_for_each(|&side| limits::VOLUME_SIDE.check(side))?;
        let count: u64 = shape.iter().map(|&side| side as u64).product();
        limits::VOXELS.check(count)?;
        if count == 0 || values.len() as u64 != count {
            let held = values.len();
            let cause = format!("{held} values do not make a volume of shape {shape:?}");
            return Err(Error::invalid_argument(cause));
        }
        if let Some(index) = values.iter().position(|value| !value.is_finite()) {
            let voxel =
                [index / shape[2] / shape[1], index / shape[2] % shape[1], index % shape[2]];
            let cause = format!("voxel {voxel:?} is {}, but must be finite", values[index]);
            return Err(Error::invalid_argument(cause));
        }
        let range = range_of(values.iter());
        Ok(Self {
            shape,
            values: Arc::new(values),
            range,
            spacing: DVec3::ONE,
            origin: DVec3::ZERO,
        })
    }

    /// The same with voxels of this size, rather than 1.
    ///
    /// # Errors
    ///
    /// If a side is not from 1e-30 to 1e30.
    pub fn with_spacing(self, spacing: [f64; 3]) -> Result<Self> {
        if !spacing.iter().all(|side| (1e-30..=1e30).contains(side)) {
            let cause = format!("the spacing must be from 1e-30 to 1e30, not {spacing:?}");
            return Err(Error::invalid_argument(cause));
        }
        Ok(Self { spacing: spacing.into(), ..self })
    }

    /// The same with the middle of its first voxel here, rather than at zero.
    ///
    /// # Errors
    ///
    /// If that is past the limit for coordinates.
    pub fn with_origin(self, origin: [f64; 3]) -> Result<Self> {
        limits::check_coordinates(&origin).map_err(|error| error.within("the origin"))?;
        Ok(Self { origin: origin.into(), ..self })
    }

    /// The values, as they were given.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The least and the greatest value.
    pub fn range(&self) -> [f32; 2] {
        self.range
    }

    /// The box that its voxels fill.
    pub fn bounds(&self) -> Bounds {
        let [min, max] = self.ends().map(|end| self.to_model().transform_point3(end).into());
        Bounds { min, max }
    }

    /// The corners of that box in the grid, where the values are at whole coordinates.
    pub(crate) fn ends(&self) -> [DVec3; 2] {
        [DVec3::splat(-0.5), DVec3::from(self.shape.map(|side| side as f64)) - 0.5]
    }

    /// From the grid to the volume's coordinates.
    pub(crate) fn to_model(&self) -> DAffine3 {
        DAffine3::from_mat3_translation(DMat3::from_diagonal(self.spacing), self.origin)
    }

    /// The least and the greatest value of the voxels between two, which both count.
    pub(crate) fn range_within(&self, first: [usize; 3], last: [usize; 3]) -> [f32; 2] {
        let [_, height, depth] = self.shape;
        let rows =
            (first[0]..=last[0]).flat_map(|x| (first[1]..=last[1]).map(move |y| x * height + y));
        range_of(rows.flat_map(|row| &self.values[row * depth..][first[2]..=last[2]]))
    }

    /// The trilinear blend at a point of the grid. The outermost values go on beyond it.
    #[inline]
    pub(crate) fn sample(&self, point: DVec3) -> f64 {
        let along = |at: f64, count: usize, stride: usize| {
            let below = (at as usize).min(count - 1);
            let weight = (at - below as f64).max(0.0);
            (below * stride, (below + 1).min(count - 1) * stride, weight)
        };
        let [width, height, depth] = self.shape;
        let (left, right, x) = along(point.x, width, height * depth);
        let (bottom, top, y) = along(point.y, height, depth);
        let (back, front, z) = along(point.z, depth, 1);
        let mix = |from: f64, to: f64, weight: f64| from + (to - from) * weight;
        let values = self.values();
        let row = |start: usize| mix(values[start + back].into(), values[start + front].into(), z);
        let layer = |start: usize| mix(row(start + bottom), row(start + top), y);
        mix(layer(left), layer(right), x)
    }

    /// The change for each voxel at a point of the grid, by differences a voxel to each side.
    pub(crate) fn gradient(&self, point: DVec3) -> DVec3 {
        let last = self.ends()[1] - 0.5;
        let gaps = (point + 1.0).min(last) - (point - 1.0).max(DVec3::ZERO);
        let change = |axis: DVec3| self.sample(point + axis) - self.sample(point - axis);
        DVec3::new(change(DVec3::X), change(DVec3::Y), change(DVec3::Z)) / gaps.max(DVec3::ONE)
    }
}

fn range_of<'a>(values: impl Iterator<Item = &'a f32>) -> [f32; 2] {
    values.fold([f32::MAX, f32::MIN], |[low, high], &value| [low.min(value), high.max(value)])
}

impl fmt::Debug for Volume {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Volume({:?})", self.shape)
    }
}
