//! Views arrays of C's structs as arrays of the core's types that have the same layout, with no
//! copy.

use bytemuck::{Pod, TransparentWrapper, Zeroable};
use trilume::anim::{Pose, Spring};
use trilume::{Mat4, Quat, Real, Vec3};

use super::failure::Result;
use super::pointer::{In, Out};

/// # Safety
///
/// It is `repr(C)`, and at every depth holds only plain numbers of 32 bits.
pub(crate) unsafe trait Numbers: Copy + 'static {}

// SAFETY: the core declares it so.
unsafe impl<R: Real> Numbers for Vec3<R> {}
// SAFETY: as above.
unsafe impl<R: Real> Numbers for Quat<R> {}
// SAFETY: as above.
unsafe impl<R: Real> Numbers for Mat4<R> {}
// SAFETY: as above.
unsafe impl<R: Real> Numbers for Pose<R> {}
// SAFETY: as above.
unsafe impl<R: Real> Numbers for Spring<R> {}

#[derive(Clone, Copy, TransparentWrapper)]
#[repr(transparent)]
struct Plain<T>(T);

// SAFETY: numbers of one size leave no padding, and may hold any bits.
unsafe impl<T: Numbers> Zeroable for Plain<T> {}
// SAFETY: as above.
unsafe impl<T: Numbers> Pod for Plain<T> {}

impl<T> In<T> {
    /// As [`slice`](Self::slice), of a type of the core that has the layout of `T`.
    pub(crate) fn slice_as<U: Numbers>(self, count: usize) -> Result<&'static [U]> {
        const { assert!(size_of::<T>() == size_of::<U>()) };
        self.cast::<Plain<U>>().slice(count).map(Plain::peel_slice)
    }
}

impl<T> Out<T> {
    /// As [`slice`](Self::slice), of a type of the core that has the layout of `T`.
    pub(crate) fn slice_as<U: Numbers>(self, count: usize) -> Result<&'static mut [U]> {
        const { assert!(size_of::<T>() == size_of::<U>()) };
        self.cast::<Plain<U>>().slice(count).map(Plain::peel_slice_mut)
    }
}
