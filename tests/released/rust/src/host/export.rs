use trilume_host::*;

use crate::outside::*;

// save
kept! { fn f(a: &Model, b: impl AsRef<path::Path>) -> Result<()> { save(a, b) } }
