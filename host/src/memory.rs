//! Allocation that fails as an error, for sizes that come from the input.
//!
//! `Vec`'s usual methods abort the process when memory runs out. These report
//! [`ErrorKind::OutOfMemory`](crate::ErrorKind::OutOfMemory) instead.

use std::io;

use crate::error::Result;

/// As [`Vec::with_capacity`].
pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut values = Vec::new();
    values.try_reserve_exact(capacity)?;
    Ok(values)
}

/// As `vec![value; length]`.
pub fn filled<T: Clone>(value: T, length: usize) -> Result<Vec<T>> {
    let mut values = with_capacity(length)?;
    values.resize(length, value);
    Ok(values)
}

/// As `vec![0; length]`: the system supplies the zeros, page by page as they are first used.
pub fn zeroed<T: bytemuck::Zeroable>(length: usize) -> Result<Vec<T>> {
    bytemuck::try_zeroed_vec(length)
        .map_err(|()| io::Error::from(io::ErrorKind::OutOfMemory).into())
}

/// As [`slice::to_vec`].
pub fn to_vec<T: Copy>(slice: &[T]) -> Result<Vec<T>> {
    let mut values = with_capacity(slice.len())?;
    values.extend_from_slice(slice);
    Ok(values)
}

/// As [`Iterator::collect`].
pub fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let mut values = Vec::new();
    values.try_extend(items)?;
    Ok(values)
}

/// Checks that this many bytes can be allocated, before a library call that would abort if they
/// could not. The memory is never touched, so the check is cheap.
pub fn probe(bytes: usize) -> Result<()> {
    // The optimiser removes an allocation that nothing observes.
    std::hint::black_box(with_capacity::<u8>(bytes)?);
    Ok(())
}

/// The methods that grow a `Vec`, in fallible form.
pub(crate) trait TryGrow<T> {
    fn try_push(&mut self, value: T) -> Result<()>;

    fn try_extend(&mut self, items: impl IntoIterator<Item = T>) -> Result<()>;

    fn try_resize(&mut self, length: usize, value: T) -> Result<()>
    where
        T: Clone;
}

impl<T> TryGrow<T> for Vec<T> {
    #[inline]
    fn try_push(&mut self, value: T) -> Result<()> {
        if self.len() == self.capacity() {
            self.try_reserve(1)?;
        }
        self.push(value);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, items: impl IntoIterator<Item = T>) -> Result<()> {
        let mut items = items.into_iter();
        let (least, most) = items.size_hint();
        self.try_reserve(least)?;
        if most == Some(least) {
            self.extend(items);
            return Ok(());
        }
        items.try_for_each(|item| self.try_push(item))
    }

    #[inline]
    fn try_resize(&mut self, length: usize, value: T) -> Result<()>
    where
        T: Clone,
    {
        self.try_reserve(length.saturating_sub(self.len()))?;
        self.resize(length, value);
        Ok(())
    }
}
