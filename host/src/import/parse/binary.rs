//! Reading numbers of any type and byte order from binary files.

use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    Little,
    Big,
}

/// A number type of PLY or glTF. An `f64` holds any of their values exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F32,
    F64,
}

impl Scalar {
    pub(crate) fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::F64 => 8,
        }
    }

    /// The value that stands for 1 when the type holds a fraction.
    pub(crate) fn full_scale(self) -> f64 {
        match self {
            Self::I8 => i8::MAX.into(),
            Self::U8 => u8::MAX.into(),
            Self::I16 => i16::MAX.into(),
            Self::U16 => u16::MAX.into(),
            Self::I32 => i32::MAX.into(),
            Self::U32 => u32::MAX.into(),
            Self::F32 | Self::F64 => 1.0,
        }
    }

    /// The number at the start of `bytes`, or `None` if they are too few.
    #[inline]
    pub(crate) fn read(self, bytes: &[u8], order: ByteOrder) -> Option<f64> {
        Some(match self {
            Self::I8 => i8::from_le_bytes(little_endian(bytes, order)?).into(),
            Self::U8 => u8::from_le_bytes(little_endian(bytes, order)?).into(),
            Self::I16 => i16::from_le_bytes(little_endian(bytes, order)?).into(),
            Self::U16 => u16::from_le_bytes(little_endian(bytes, order)?).into(),
            Self::I32 => i32::from_le_bytes(little_endian(bytes, order)?).into(),
            Self::U32 => u32::from_le_bytes(little_endian(bytes, order)?).into(),
            Self::F32 => f32::from_le_bytes(little_endian(bytes, order)?).into(),
            Self::F64 => f64::from_le_bytes(little_endian(bytes, order)?),
        })
    }
}

#[inline]
fn little_endian<const N: usize>(bytes: &[u8], order: ByteOrder) -> Option<[u8; N]> {
    let mut number = *bytes.first_chunk()?;
    if order == ByteOrder::Big {
        number.reverse();
    }
    Some(number)
}

/// The little-endian `u32` at `offset`.
pub(crate) fn u32_at(bytes: &[u8], offset: usize) -> Option<u32> {
    bytes.get(offset..)?.first_chunk().copied().map(u32::from_le_bytes)
}

/// An index counted from 0, which a file may have stored in any number type.
#[inline]
pub(crate) fn checked_vertex(index: f64, count: usize) -> Result<u32> {
    match index as u32 {
        vertex if (vertex as usize) < count && f64::from(vertex) == index => Ok(vertex),
        _ => Err(Error::malformed(format!(
            "vertex {index} does not exist; there are {count}, counted from 0"
        ))),
    }
}
