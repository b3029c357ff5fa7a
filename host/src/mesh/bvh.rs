//! Building the core's BVH on the heap, at once or on first use.

use std::sync::OnceLock;

use trilume::{Bvh, Error, Object, Real};

use crate::memory;

/// The bytes of an object's BVH.
pub(crate) fn build_bvh(object: &Object<'_, f32>) -> Result<Vec<u8>, Error> {
    let mut words = vec![0; Bvh::words(object)];
    Ok(Bvh::build(object, &mut words)?.bytes().to_vec())
}

/// One object's BVH, built when it is first needed.
#[derive(Clone, Default)]
pub(crate) struct LazyBvh(OnceLock<Result<Vec<u8>, Error>>);

impl LazyBvh {
    /// Gives `object` the BVH of `source`, which is the same geometry at every call.
    pub(crate) fn attach<'a, R: Real>(
        &'a self,
        object: Object<'a, R>,
        source: &Object<'_, f32>,
    ) -> crate::error::Result<Object<'a, R>> {
        if self.0.get().is_none() {
            // The workspace, and the finished tree that is copied out of it.
            memory::probe(2 * size_of::<u32>() * Bvh::words(source))?;
        }
        let bytes = self.0.get_or_init(|| build_bvh(source)).as_ref().map_err(|&error| error)?;
        Ok(object.with_bvh(Bvh::from_bytes(bytes)))
    }
}
