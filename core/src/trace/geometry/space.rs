//! Scene space, in which rays are traced. For `f32` it is world space. For `Fixed` the world is
//! translated and scaled to fit the short range of Q27.

use crate::math::{Wide, triple, wide};

/// In fixed point, rays stay within this distance of the origin of scene space.
pub(crate) const HORIZON: i32 = 4;

/// The translation and uniform scale between world space and scene space.
pub(crate) struct SceneSpace<T> {
    pub(crate) origin: [T; 3],
    /// The length of one scene unit in world space.
    pub(crate) unit: T,
    pub(crate) inv_unit: T,
}

impl<T: Wide> SceneSpace<T> {
    #[inline(always)]
    pub(crate) fn to_scene(&self, point: [T; 3]) -> [T; 3] {
        triple::scale(triple::sub(point, self.origin), self.inv_unit)
    }

    #[inline]
    pub(crate) fn to_world(&self, point: [T; 3]) -> [T; 3] {
        triple::add_scaled(self.origin, point, self.unit)
    }
}

/// How far to advance a distant ray origin, along its unit direction, to bring it within
/// [`HORIZON`].
pub(crate) fn distance_to_horizon<T: Wide>(point: [T; 3], direction: [T; 3]) -> T {
    (-wide::dot(&point, &direction) - T::whole(HORIZON - 1)).at_least(T::ZERO)
}
