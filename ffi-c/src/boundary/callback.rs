//! Calls back into C: a function that works on an array in place, with the caller's context.

use core::ffi::c_void;

use super::failure::{Failure, Result};
use super::pointer::Out;
use crate::status::TL_ERROR_NULL;

type Function<T> = extern "C" fn(Out<T>, usize, Out<c_void>);

pub(crate) struct Callback<T> {
    function: Function<T>,
    context: Out<c_void>,
}

// SAFETY: the context is only handed back, and the header has C promise that the function can be
// called from any thread that draws.
unsafe impl<T> Sync for Callback<T> {}

impl<T> Callback<T> {
    pub(crate) fn new(function: Option<Function<T>>, context: Out<c_void>) -> Result<Self> {
        Ok(Self { function: function.ok_or(Failure::new(TL_ERROR_NULL))?, context })
    }

    pub(crate) fn call(&self, elements: &mut [T]) {
        (self.function)(Out(elements.as_mut_ptr()), elements.len(), self.context);
    }
}
