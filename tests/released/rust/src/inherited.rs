//! What rustdoc does not show, because it comes from a sealed trait or a default parameter.

use trilume::{Band, Format, Real};

use crate::outside::*;

implements! { R: Copy, PartialOrd, ops::Neg<Output = R> }
implements! { R: ops::Add<Output = R>, ops::Sub<Output = R>, ops::Mul<Output = R> }
implements! { R: trilume::anim::Keyframe<R> }
kept! { const fn f<R: Real>() -> [R; 2] { [R::ZERO, R::ONE] } }
kept! { fn f<R: Real>(a: R) -> R { a.abs() } }
kept! { fn f<F: Format>(a: Band<'_, F>) -> Band<'_, F, ()> { a } }
kept! { fn f<T>(a: trilume_host::Result<T>) -> Result<T, trilume_host::Error> { a } }
