//! Texture coordinate generation: planar, cylindrical, spherical and solid projections.

use super::footprint::Footprint;
use crate::math::integer::leading_zeros;
use crate::math::{angle, triple};

const HALF: i32 = 1 << 15;

/// Where a material's textures take their coordinates from.
///
/// All but `Own` project a point of the cube that bounds the mesh or model, so they move with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mapping {
    /// The mesh's own texture coordinates.
    #[default]
    Own,
    /// Projected from +Z, upright, once across the cube.
    Front,
    /// Projected from +X, upright.
    Side,
    /// Projected from +Y, with the top at -Z.
    Top,
    /// Once around Y, with the middle at +Z, and from the top down.
    Cylindrical,
    /// Longitude as for a cylinder, and latitude.
    Spherical,
    /// Solid texturing: the point itself, so that a [`Pattern`](crate::Pattern) runs through the
    /// model.
    Solid,
}

impl Mapping {
    /// Whether coordinates at the vertices can be interpolated across a triangle.
    pub(crate) fn is_linear(self) -> bool {
        !matches!(self, Self::Cylindrical | Self::Spherical)
    }

    /// The Q16 texture coordinates of a point from `-2^15` to `2^15`. `Own` passes its input
    /// through.
    pub(crate) fn coordinates(self, point @ [x, y, z]: [i32; 3]) -> [i32; 3] {
        let [right, down] = match self {
            Self::Own => return point,
            // A little more than half, so that a box's faces do not lie on the edges of a checker.
            Self::Solid => return triple::map(point, |value| value.wrapping_add(HALF + 509)),
            Self::Front => [x, y.wrapping_neg()],
            Self::Side => [z.wrapping_neg(), y.wrapping_neg()],
            Self::Top => [x, z],
            Self::Cylindrical => [angle::turns(z, x), y.wrapping_neg()],
            Self::Spherical => [angle::turns(z, x), angle::from_pole(point) - HALF],
        };
        [right.wrapping_add(HALF), down.wrapping_add(HALF), 0]
    }

    /// [`coordinates`](Self::coordinates) for a footprint, with derivatives by finite differences.
    pub(crate) fn apply(self, footprint: Footprint) -> Footprint {
        let uvw = self.coordinates(footprint.uvw);
        let derivatives = footprint.derivatives.map(|step| {
            if step == [0; 3] {
                return step;
            }
            let mut change = triple::zip(
                self.coordinates(triple::zip(footprint.uvw, step, i32::wrapping_add)),
                uvw,
                i32::wrapping_sub,
            );
            if matches!(self, Self::Cylindrical | Self::Spherical) {
                // The short way round.
                change[0] = (change[0] as i16).into();
            }
            change
        });
        Footprint { uvw, derivatives }
    }

    /// Approximate tangents at a point, of any length: the directions in which u, v and w grow.
    pub(crate) fn axes(self, point @ [x, _, z]: [i32; 3]) -> [[i32; 3]; 3] {
        let (down, none) = ([0, -1, 0], [0; 3]);
        match self {
            Self::Own | Self::Solid => [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
            Self::Front => [[1, 0, 0], down, none],
            Self::Side => [[0, 0, -1], down, none],
            Self::Top => [[1, 0, 0], [0, 0, 1], none],
            Self::Cylindrical => [[z, 0, x.saturating_neg()], down, none],
            Self::Spherical => [[z, 0, x.saturating_neg()], southward(point), none],
        }
    }
}

/// The direction down the meridian through a point, at any length.
fn southward(point: [i32; 3]) -> [i32; 3] {
    let size = point.iter().fold(1, |bits, value| bits | value.unsigned_abs());
    let excess_bits = 18u32.saturating_sub(leading_zeros(size));
    let [x, y, z] = triple::map(point, |value| value >> excess_bits);
    [x * y, -(x * x + z * z), z * y]
}
