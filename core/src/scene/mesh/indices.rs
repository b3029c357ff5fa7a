//! Index buffers of 16 or 32 bits.

use crate::math::triple;

/// The type of a mesh's indices: `u16` or `u32`.
pub trait Index: Copy + sealed::Sealed {}

mod sealed {
    pub trait Sealed: Sized {
        fn wrap(indices: &[Self]) -> super::Indices<'_>;
    }
}

impl Index for u16 {}
impl sealed::Sealed for u16 {
    fn wrap(indices: &[Self]) -> Indices<'_> {
        Indices::Short(indices)
    }
}

impl Index for u32 {}
impl sealed::Sealed for u32 {
    fn wrap(indices: &[Self]) -> Indices<'_> {
        Indices::Long(indices)
    }
}

/// The vertex index at each corner, primitive after primitive.
#[derive(Clone, Copy, Debug)]
pub enum Indices<'a> {
    Short(&'a [u16]),
    Long(&'a [u32]),
    /// No index buffer: this many vertices in order.
    InOrder(usize),
}

impl Indices<'_> {
    pub(crate) fn len(&self) -> usize {
        match *self {
            Self::Short(indices) => indices.len(),
            Self::Long(indices) => indices.len(),
            Self::InOrder(count) => count,
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn get(&self, corner: usize) -> Option<usize> {
        match *self {
            Self::Short(indices) => indices.get(corner).map(|&index| index.into()),
            Self::Long(indices) => indices.get(corner).map(|&index| index as usize),
            Self::InOrder(count) => (corner < count).then_some(corner),
        }
    }

    #[inline(always)]
    pub(crate) fn triangle(&self, index: usize) -> Option<[usize; 3]> {
        match *self {
            Self::Short(indices) => {
                Some(triple::map(*indices.as_chunks().0.get(index)?, usize::from))
            }
            Self::Long(indices) => {
                Some(triple::map(*indices.as_chunks().0.get(index)?, |i| i as usize))
            }
            Self::InOrder(_) => None,
        }
    }
}
