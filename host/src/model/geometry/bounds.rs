//! Axis-aligned bounding boxes in `f64`.

use glam::DVec3;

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
