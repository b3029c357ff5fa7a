//! Eight triangles in the scene's space, which a ray tries at once. Each lane does the very sums of
//! [`Shear::cross`].

use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8, u32x8};

use crate::math::triple;
use crate::trace::bvh::part::Plain;
use crate::trace::bvh::sieve::{FloatSieve, Sieve};
use crate::trace::bvh::vector::{VectorSieve, Vectors, sheared};
use crate::trace::bvh::walk::take;
use crate::trace::cast::Aim;
use crate::trace::triangle::{Axis, Crossing, Shear};

pub(super) const LANES: usize = 8;

/// A triangle's instance and key.
pub(super) type Source = [u32; 2];
/// A triangle that a ray meets. Which side is its back goes by the order of its corners.
pub(super) type Find<'a> = (&'a Source, Crossing<f32>);

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Pack {
    /// By corner, axis and lane. A lane that is not used is a point, which no ray meets.
    pub(super) corners: [[[f32; LANES]; 3]; 3],
    /// On the side that shows, the corners run counter-clockwise if 1 and clockwise if -1. If 0, both
    /// sides show.
    pub(super) fronts: [f32; LANES],
    pub(super) sources: [Source; LANES],
}

/// What a [`Way`](crate::trace::bvh::Way) is to a part. Of several triangles that are as near, both find that in
/// the first lane, and then in the first pack.
pub(super) trait PackWay: Copy {
    fn sieve(self, sieve: FloatSieve) -> impl Sieve;

    fn nearest<'a>(
        self,
        pack: &'a Pack,
        shear: &Shear<f32>,
        reach: f32,
        aim: Aim,
    ) -> Option<Find<'a>> {
        self.nearest_of_few(core::slice::from_ref(pack), shear, reach, aim)
    }

    fn nearest_of_few<'a>(
        self,
        packs: &'a [Pack],
        shear: &Shear<f32>,
        reach: f32,
        aim: Aim,
    ) -> Option<Find<'a>>;
}

impl PackWay for Plain {
    fn sieve(self, sieve: FloatSieve) -> impl Sieve {
        sieve
    }

    fn nearest_of_few<'a>(
        self,
        packs: &'a [Pack],
        shear: &Shear<f32>,
        mut reach: f32,
        aim: Aim,
    ) -> Option<Find<'a>> {
        let mut found = None;
        for lane in 0..LANES {
            for pack in packs {
                let corners = triple::map(pack.corners.each_ref(), |corner| {
                    Axis::pick(shear.axes, corner, |lanes| lanes[lane])
                });
                let Some(crossing) = shear.cross(corners) else { continue };
                let is_hidden = pack.fronts[lane] == if crossing.is_back { 1.0 } else { -1.0 };
                if crossing.t > 0.0 && crossing.t < reach && !(is_hidden && aim == Aim::Visible) {
                    (reach, found) = (crossing.t, Some((&pack.sources[lane], crossing)));
                }
            }
        }
        found
    }
}

impl<S: Simd> PackWay for Vectors<S> {
    #[inline(always)]
    fn sieve(self, sieve: FloatSieve) -> impl Sieve {
        VectorSieve::new(self.0, &sieve)
    }

    #[inline(always)]
    fn nearest<'a>(
        self,
        pack: &'a Pack,
        shear: &Shear<f32>,
        reach: f32,
        aim: Aim,
    ) -> Option<Find<'a>> {
        let outlines = Outlines::new(self.0, pack, shear);
        if !outlines.are_pierced().any_true() {
            return None;
        }
        let (crossings, is_met) = outlines.crossings(pack, shear, aim);
        let mut lanes = (is_met & crossings.t.simd_lt(reach)).to_bitmask() as u32;
        let mut nearest = (lanes != 0).then(|| take(&mut lanes))?;
        while lanes != 0 {
            let other = take(&mut lanes);
            if crossings.t[other] < crossings.t[nearest] {
                nearest = other;
            }
        }
        Some((&pack.sources[nearest], crossings.lane(nearest, shear)))
    }

    #[inline(always)]
    fn nearest_of_few<'a>(
        self,
        packs: &'a [Pack],
        shear: &Shear<f32>,
        reach: f32,
        aim: Aim,
    ) -> Option<Find<'a>> {
        let (Self(simd), zero) = (self, f32x8::splat(self.0, 0.0));
        let mut nearest =
            Crossings { t: f32x8::splat(simd, reach), weights: [zero; 2], area: zero };
        let mut indices = u32x8::splat(simd, 0);
        for (pack, index) in packs.iter().zip(0..) {
            let (own, is_met) = Outlines::new(simd, pack, shear).crossings(pack, shear, aim);
            let is_nearer = is_met & own.t.simd_lt(nearest.t);
            nearest = own.select(is_nearer, &nearest);
            indices = is_nearer.select(u32x8::splat(simd, index), indices);
        }
        if !nearest.t.simd_lt(reach).any_true() {
            return None;
        }
        let lane = take(&mut (nearest.t.simd_eq(nearest.t.reduce_min()).to_bitmask() as u32));
        Some((&packs.get(indices[lane] as usize)?.sources[lane], nearest.lane(lane, shear)))
    }
}

/// A pack's triangles as a ray sees them.
struct Outlines<S: Simd> {
    /// Opposite each corner.
    areas: [f32x8<S>; 3],
    /// Negated.
    depths: [f32x8<S>; 3],
}

impl<S: Simd> Outlines<S> {
    #[inline(always)]
    fn new(simd: S, pack: &Pack, shear: &Shear<f32>) -> Self {
        let [a, b, c] = triple::map(
            pack.corners.each_ref(),
            #[inline(always)]
            |corner| {
                let corner = Axis::pick(
                    shear.axes,
                    corner,
                    #[inline(always)]
                    |lanes| f32x8::load_array_ref(simd, lanes),
                );
                sheared(simd, corner, shear)
            },
        );
        let areas = triple::map(
            [(b, c), (c, a), (a, b)],
            #[inline(always)]
            |(a, b)| a[0] * b[1] - a[1] * b[0],
        );
        Self { areas, depths: [a[2], b[2], c[2]] }
    }

    /// Those that the ray's line passes through.
    #[inline(always)]
    fn are_pierced(&self) -> mask32x8<S> {
        let [first, second, third] = self.areas;
        first.max(second).max(third).simd_gt(0.0) ^ first.min(second).min(third).simd_lt(0.0)
    }

    /// With those that the ray meets, at any reach.
    #[inline(always)]
    fn crossings(&self, pack: &Pack, shear: &Shear<f32>, aim: Aim) -> (Crossings<S>, mask32x8<S>) {
        let Self { areas: [first, second, third], depths: [a, b, c] } = *self;
        let area = first + second + third;
        let weights = [second / area, third / area];
        let t = (a + (b - a) * weights[0] + (c - a) * weights[1]) * -shear.pace;
        let mut is_met = self.are_pierced() & t.simd_gt(0.0);
        if aim == Aim::Visible {
            let fronts = f32x8::load_array_ref(t.simd, &pack.fronts);
            is_met &= (area * fronts * 1f32.copysign(shear.pace)).simd_le(0.0);
        }
        (Crossings { t, weights, area }, is_met)
    }
}

/// Where a ray meets the planes of a pack's triangles.
struct Crossings<S: Simd> {
    t: f32x8<S>,
    weights: [f32x8<S>; 2],
    /// Its sign tells the side.
    area: f32x8<S>,
}

impl<S: Simd> Crossings<S> {
    #[inline(always)]
    fn select(&self, lanes: mask32x8<S>, others: &Self) -> Self {
        let ([second, third], [other_second, other_third]) = (self.weights, others.weights);
        Self {
            t: lanes.select(self.t, others.t),
            weights: [lanes.select(second, other_second), lanes.select(third, other_third)],
            area: lanes.select(self.area, others.area),
        }
    }

    #[inline(always)]
    fn lane(&self, lane: usize, shear: &Shear<f32>) -> Crossing<f32> {
        let Self { t, weights: [second, third], area } = self;
        let is_back = (area[lane] > 0.0) != shear.is_backward;
        Crossing { t: t[lane], weights: [second[lane], third[lane]], is_back }
    }
}
