//! Keyframe tracks with step, linear and cubic interpolation, as glTF defines them.

use crate::curve::Cubic;
use crate::error::{Error, Subject, require};
use crate::math::{Quat, Real, Vec3, Wide, rotation, wide};

/// How a [`Track`] goes from one key to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// Each value holds until the next key.
    Step,
    /// Linear. Rotations use slerp, the short way round.
    #[default]
    Linear,
    /// A cubic Hermite spline. Each key has three values: its in-tangent, itself, and its
    /// out-tangent.
    Cubic,
}

impl Interpolation {
    pub(super) fn values_per_key(self) -> usize {
        if self == Self::Cubic { 3 } else { 1 }
    }
}

/// What a [`Track`] can hold: a number, a [`Vec3`] or a [`Quat`].
pub trait Keyframe<R>: sealed::Components<R> {}

mod sealed {
    pub trait Components<R>: Copy {
        const IS_ROTATION: bool = false;
        fn split(self) -> [R; 4];
        fn join(components: [R; 4]) -> Self;
    }
}

impl<R: Real> Keyframe<R> for R {}
impl<R: Real> sealed::Components<R> for R {
    fn split(self) -> [R; 4] {
        [self, R::ZERO, R::ZERO, R::ZERO]
    }

    fn join([value, ..]: [R; 4]) -> Self {
        value
    }
}

impl<R: Real> Keyframe<R> for Vec3<R> {}
impl<R: Real> sealed::Components<R> for Vec3<R> {
    fn split(self) -> [R; 4] {
        [self.x, self.y, self.z, R::ZERO]
    }

    fn join([x, y, z, _]: [R; 4]) -> Self {
        Self::new(x, y, z)
    }
}

impl<R: Real> Keyframe<R> for Quat<R> {}
impl<R: Real> sealed::Components<R> for Quat<R> {
    const IS_ROTATION: bool = true;

    fn split(self) -> [R; 4] {
        self.to_array()
    }

    fn join(components: [R; 4]) -> Self {
        components.into()
    }
}

/// A keyframe track: values at given times. It holds its first value before them, and its last
/// after.
///
/// ```
/// use trilume::Vec3;
/// use trilume::anim::{Interpolation, Track};
///
/// let hop = Track::new(&[0.0, 1.0, 2.0], &[Vec3::ZERO, Vec3::Y, Vec3::ZERO], Interpolation::Linear)?;
/// assert_eq!(hop.at(1.75), Vec3::new(0.0, 0.25, 0.0));
/// # Ok::<(), trilume::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Track<'a, R, V> {
    times: &'a [R],
    values: &'a [V],
    interpolation: Interpolation,
}

impl<'a, R: Real, V: Keyframe<R>> Track<'a, R, V> {
    /// Times must never decrease. Two that are equal make a jump.
    pub fn new(
        times: &'a [R],
        values: &'a [V],
        interpolation: Interpolation,
    ) -> Result<Self, Error> {
        let numbers = values.iter().flat_map(|value| value.split());
        let is_valid = !times.is_empty()
            && times.is_sorted()
            && values.len() == times.len() * interpolation.values_per_key()
            && numbers.chain(times.iter().copied()).all(R::is_finite);
        require(is_valid, Error::Invalid(Subject::Keys))?;
        Ok(Self { times, values, interpolation })
    }

    /// The value at a time. A rotation has length 1.
    pub fn at(&self, time: R) -> V {
        // Slerp needs keys of length 1, and only a baked model's are sure to be.
        let is_slerped = V::IS_ROTATION && self.interpolation == Interpolation::Linear;
        let value = |index: usize| {
            let component = self.values.get(index).map(|value| value.split());
            let component = wide::widened(&component.unwrap_or_default());
            if is_slerped { rotation::normalized(component) } else { component }
        };
        let keys = Keys {
            count: self.times.len(),
            time: &|key| self.times.get(key).copied().unwrap_or_default().widen(),
            value: &value,
            interpolation: self.interpolation,
            is_rotation: V::IS_ROTATION,
        };
        V::join(wide::narrowed(&keys.at(time.widen())))
    }
}

/// The sampler behind [`Track`] and baked animations, which reads keys through closures. Keys that
/// are out of order give wrong values, but no panic.
pub(super) struct Keys<'k, W> {
    pub(super) count: usize,
    pub(super) time: &'k dyn Fn(usize) -> W,
    pub(super) value: &'k dyn Fn(usize) -> [W; 4],
    pub(super) interpolation: Interpolation,
    pub(super) is_rotation: bool,
}

impl<W: Wide> Keys<'_, W> {
    pub(super) fn at(&self, time: W) -> [W; 4] {
        let (next, stride) = (self.first_after(time), self.interpolation.values_per_key());
        let key = next.saturating_sub(1);
        let value = |key: usize| (self.value)(key * stride + stride / 2);
        let mut result = value(key);
        if next > 0 && next < self.count && self.interpolation != Interpolation::Step {
            let (start, end) = ((self.time)(key), value(next));
            let span = (self.time)(next) - start;
            let t = (time - start) / span;
            if self.interpolation == Interpolation::Cubic {
                let (out_tangent, in_tangent) = ((self.value)(3 * key + 2), (self.value)(3 * next));
                for (axis, component) in result.iter_mut().enumerate() {
                    let controls =
                        [*component, out_tangent[axis] * span, end[axis], in_tangent[axis] * span];
                    *component = Cubic::Hermite.value(controls, t);
                }
            } else if self.is_rotation {
                return rotation::slerp(result, end, t);
            } else {
                result
                    .iter_mut()
                    .zip(end)
                    .for_each(|(component, end)| *component = wide::lerp(*component, end, t));
            }
        }
        if self.is_rotation { rotation::normalized(result) } else { result }
    }

    fn first_after(&self, time: W) -> usize {
        let (mut low, mut high) = (0, self.count);
        while low < high {
            let middle = low + (high - low) / 2;
            if (self.time)(middle) <= time { low = middle + 1 } else { high = middle }
        }
        low
    }
}
