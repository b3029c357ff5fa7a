//! The quadric error metric: a sum of squared distances to planes.

use std::ops::AddAssign;

use glam::DVec3;

/// `p' A p + 2 b' p + c`, with a symmetric `A`.
#[derive(Clone, Copy, Default)]
pub(super) struct Quadric {
    /// xx, yy and zz of `A`.
    diagonal: DVec3,
    /// xy, yz and zx of `A`.
    mixed: DVec3,
    linear: DVec3,
    constant: f64,
}

impl Quadric {
    /// `weight` times the squared distance to the plane through `point` with a unit `normal`.
    pub(super) fn plane(point: DVec3, normal: DVec3, weight: f64) -> Self {
        let offset = -normal.dot(point);
        Self {
            diagonal: normal * normal * weight,
            mixed: normal * rotated(normal) * weight,
            linear: normal * offset * weight,
            constant: offset * offset * weight,
        }
    }

    pub(super) fn at(&self, point: DVec3) -> f64 {
        let row = self.diagonal * point + 2.0 * (self.mixed * rotated(point) + self.linear);
        (row.dot(point) + self.constant).max(0.0)
    }
}

fn rotated(vector: DVec3) -> DVec3 {
    DVec3::new(vector.y, vector.z, vector.x)
}

impl AddAssign for Quadric {
    fn add_assign(&mut self, other: Self) {
        self.diagonal += other.diagonal;
        self.mixed += other.mixed;
        self.linear += other.linear;
        self.constant += other.constant;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_of_planes_gives_the_sum_of_squared_distances() {
        let mut quadric = Quadric::plane(DVec3::X, DVec3::new(2.0, 3.0, 6.0) / 7.0, 1.0);
        quadric += Quadric::plane(DVec3::ZERO, DVec3::Y, 10.0);
        // 2 * 3 + 3 * 3 + 6 * 1 = 21, which is 3 from the first plane.
        assert!((quadric.at(DVec3::new(4.0, 3.0, 1.0)) - (9.0 + 10.0 * 9.0)).abs() < 1e-12);
    }
}
