//! The values after a PLY header, as text or binary.

use crate::error::{Error, Place, Result};
use crate::import::parse::binary::{ByteOrder, Scalar};
use crate::import::parse::words::{self, WordStream, Words};

pub(super) trait Values {
    fn value(&mut self, scalar: Scalar) -> Result<f64>;

    /// Reads one record through `read`. The inner error is that of a stray record, now skipped.
    fn record(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<Result<()>>;

    /// Passes over any values after the record on its line, and says whether there were some.
    fn skip_spare(&mut self) -> bool;

    /// Skips blanks, and says whether anything else is left.
    fn has_more(&mut self) -> bool;

    fn place(&self) -> Place;
}

impl Values for WordStream<'_> {
    #[inline]
    fn value(&mut self, _: Scalar) -> Result<f64> {
        words::number(self.word()?)
    }

    #[inline]
    fn record(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<Result<()>> {
        WordStream::record(self, read)
    }

    #[inline]
    fn skip_spare(&mut self) -> bool {
        !std::mem::replace(&mut self.line, Words::new("")).is_empty()
    }

    fn has_more(&mut self) -> bool {
        self.next().is_some()
    }

    fn place(&self) -> Place {
        WordStream::place(self)
    }
}

pub(super) struct BinaryValues<'a> {
    pub(super) file: &'a [u8],
    pub(super) offset: usize,
    pub(super) order: ByteOrder,
}

impl Values for BinaryValues<'_> {
    #[inline]
    fn value(&mut self, scalar: Scalar) -> Result<f64> {
        let value = scalar.read(&self.file[self.offset..], self.order);
        let value = value.ok_or_else(Error::truncated)?;
        self.offset += scalar.size();
        Ok(value)
    }

    /// Nothing marks where the next record starts, so no error here can be passed over.
    #[inline]
    fn record(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<Result<()>> {
        read(self).map(Ok)
    }

    fn skip_spare(&mut self) -> bool {
        false
    }

    fn has_more(&mut self) -> bool {
        self.file[self.offset..].iter().any(|&byte| byte > b' ')
    }

    fn place(&self) -> Place {
        Place::Offset(self.offset)
    }
}
