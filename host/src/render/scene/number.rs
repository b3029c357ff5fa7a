//! What differs between drawing in `f32` and in fixed point.

use trilume::{Fixed, Object, Real};

use crate::error::Result;
use crate::render::prepared::{PreparedModel, PreparedSdf};

/// A number type that prepared models are drawn in.
pub(crate) trait Number: Real {
    fn objects(model: &PreparedModel, is_traced: bool) -> Result<Vec<Object<'_, Self>>>;
}

impl Number for f32 {
    fn objects(model: &PreparedModel, is_traced: bool) -> Result<Vec<Object<'_, Self>>> {
        if is_traced { model.traced_objects() } else { Ok(model.objects()) }
    }
}

impl Number for Fixed {
    fn objects(model: &PreparedModel, is_traced: bool) -> Result<Vec<Object<'_, Self>>> {
        let objects = model.baked().map(|baked| {
            if is_traced { baked.traced_object() } else { Ok(Object::baked(baked.model())) }
        });
        objects.into_iter().chain(model.sdf().and_then(PreparedSdf::fixed_object).map(Ok)).collect()
    }
}

pub(super) fn real<R: Real>(value: f64) -> R {
    R::from_f32(value as f32)
}
