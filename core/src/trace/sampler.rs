//! Evenly spread numbers for each pixel, and the shapes that they are laid onto.
//!
//! A pair of numbers comes from two dimensions of Sobol's sequence, as a rule the first two, shuffled
//! and scrambled by its own seed (Burley, "Practical Hash-based Owen Scrambling", 2020). They depend on
//! nothing but the seed, the pixel and the sample.

use super::lanes::spread;
use super::sobol::Pair;
use crate::math::random::mix;
use crate::math::{Arithmetic, Fine, Real, triple};

/// A point of the unit square, in `2^32`nds.
pub(super) type Draw = [u32; 2];

spread! {
    pub(super) struct Sampler {
        /// The sample's number, with its bits reversed.
        sample: u32,
        state: u32,
    }
}

impl Sampler {
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline)]
    pub(super) fn new(seed: u32, [x, y]: [u32; 2], sample: u32) -> Self {
        Self { sample: sample.reverse_bits(), state: mix((y << 16 | x) ^ mix(seed)) }
    }

    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline)]
    pub(super) fn draw(&mut self) -> Draw {
        let seed = self.next_seed();
        // With bits reversed, the first dimension is the index, and the second is that times
        // Pascal's triangle.
        let first = self.shuffled(seed);
        let masks = [0xffff, 0x00ff_00ff, 0x0f0f_0f0f, 0x3333_3333, 0x5555_5555];
        let second = [16, 8, 4, 2, 1]
            .into_iter()
            .zip(masks)
            .fold(first, |bits, (shift, mask)| bits ^ (bits >> shift & mask));
        scrambled([first, second], seed)
    }

    /// An index into the sequence, for several [`draw_jointly`](Self::draw_jointly) to share.
    #[inline(always)]
    pub(super) fn draw_index(&mut self) -> u32 {
        let seed = self.next_seed();
        self.shuffled(seed)
    }

    /// Unlike other draws, those of different pairs at one index are spread evenly together.
    #[inline(always)]
    pub(super) fn draw_jointly(&mut self, pair: &Pair, index: u32) -> Draw {
        // The points repeat after 2^16 samples, so each such run has its own scrambling.
        scrambled(pair.point(index), self.next_seed() ^ mix(self.sample & 0xffff))
    }

    #[inline(always)]
    fn next_seed(&mut self) -> u32 {
        self.state = self.state.wrapping_add(0x9e37_79b9);
        mix(self.state)
    }

    #[inline(always)]
    fn shuffled(&self, seed: u32) -> u32 {
        scramble(self.sample, seed).reverse_bits()
    }
}

/// For a point whose bits are reversed.
#[inline(always)]
fn scrambled([first, second]: [u32; 2], seed: u32) -> Draw {
    [
        scramble(first, seed.wrapping_mul(0x85eb_ca6b)).reverse_bits(),
        scramble(second, seed.wrapping_mul(0xc2b2_ae35)).reverse_bits(),
    ]
}

/// Flips each bit by a hash of those below it (Laine and Karras, with Vegdahl's constants).
#[inline(always)]
fn scramble(mut bits: u32, seed: u32) -> u32 {
    bits ^= bits.wrapping_mul(0x3d20_adea);
    bits = bits.wrapping_add(seed).wrapping_mul(seed >> 16 | 1);
    bits ^= bits.wrapping_mul(0x0552_6c56);
    bits ^ bits.wrapping_mul(0x53a2_2864)
}

/// From 0 to just under 1.
#[inline(always)]
pub(super) fn to_fraction<F: Fine>(bits: u32) -> F {
    F::from_q27((bits >> 8 << 3) as i32)
}

/// In radians, and Q27.
const EIGHTH_TURN: i32 = (core::f64::consts::FRAC_PI_4 * (1 << 27) as f64) as i32;

/// A point of a circle about the origin.
#[cfg_attr(feature = "simd", inline(always))]
#[cfg_attr(not(feature = "simd"), inline)]
fn on_circle<R: Real>(radius: R::Fine, turn: u32) -> [R::Fine; 2] {
    // A quarter of the angle needs only a short series. Unlike `sin_cos`, this has no branch that
    // random angles would mispredict.
    let ratio = |below: i32| R::Fine::from_q27((1 << 27) / below);
    let quarter = R::Fine::from_q27(turn as i32 >> 4) * R::Fine::from_q27(EIGHTH_TURN);
    let series = |divisors: [i32; 4]| {
        let term = |sum, divisor| R::Fine::ONE - quarter * quarter * ratio(divisor) * sum;
        divisors.into_iter().fold(R::Fine::ONE, term)
    };
    let doubled = |[cos, sin]: [R::Fine; 2]| [(cos - sin) * (cos + sin), cos * (sin + sin)];
    let [x, y] = doubled(doubled([series([56, 30, 12, 2]), quarter * series([72, 42, 20, 6])]));
    [x * radius, y * radius]
}

/// An even point of the unit disc.
#[cfg_attr(feature = "simd", inline(always))]
#[cfg_attr(not(feature = "simd"), inline)]
pub(super) fn in_disc<R: Real>([area, turn]: Draw) -> [R::Fine; 2] {
    on_circle::<R>(to_fraction::<R::Fine>(area).root(), turn)
}

/// An even point of the unit sphere, with a share of its area above it in Z.
#[cfg_attr(feature = "simd", inline(always))]
#[cfg_attr(not(feature = "simd"), inline)]
pub(super) fn on_sphere<R: Real>(above: R::Fine, turn: u32) -> [R::Fine; 3] {
    let z = R::Fine::ONE - above - above;
    let [x, y] = on_circle::<R>((R::Fine::ONE - z * z).root(), turn);
    [x, y, z]
}

/// A direction above the XY plane, as likely as its cosine to +Z.
#[cfg_attr(feature = "simd", inline(always))]
#[cfg_attr(not(feature = "simd"), inline)]
pub(super) fn cosine_weighted<R: Real>(draw: Draw) -> [R::Fine; 3] {
    let [x, y] = in_disc::<R>(draw);
    [x, y, (R::Fine::ONE - to_fraction(draw[0])).root()]
}

/// Three axes at right angles, of which the last is given (Duff et al., "Building an Orthonormal
/// Basis, Revisited", 2017).
pub(super) struct Basis<F>([[F; 3]; 3]);

impl<F: Fine> Basis<F> {
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline)]
    pub(super) fn new(normal @ [x, y, z]: [F; 3]) -> Self {
        let sign = if z < F::ZERO { -F::ONE } else { F::ONE };
        let bend = -F::ONE.over(sign + z);
        let skew = x * y * bend;
        Self([
            [F::ONE + sign * x * x * bend, sign * skew, -sign * x],
            [skew, sign + y * y * bend, -y],
            normal,
        ])
    }

    #[inline(always)]
    pub(super) fn to_scene(&self, own: [F; 3]) -> [F; 3] {
        triple::map(triple::transpose(self.0), |row| triple::dot(row, own))
    }

    #[inline(always)]
    pub(super) fn to_own(&self, direction: [F; 3]) -> [F; 3] {
        triple::map(self.0, |axis| triple::dot(axis, direction))
    }
}

/// A unit direction, moved to an even point of a disc around its tip.
pub(super) fn blurred<R: Real>(
    direction: [R::Fine; 3],
    radius: R::Fine,
    sampler: &mut Sampler,
) -> [R::Fine; 3] {
    let [x, y] = in_disc::<R>(sampler.draw());
    R::Fine::normalize(Basis::new(direction).to_scene([x * radius, y * radius, R::Fine::ONE]))
}
