use trilume_host::*;

use crate::outside::*;

// LoadOptions
kept! { fn f(a: LoadOptions) -> LoadOptions { a } }
kept! { fn f() -> LoadOptions { LoadOptions::new() } }
kept! { fn f(a: LoadOptions, b: UpAxis) -> LoadOptions { LoadOptions::up(a, b) } }
kept! { fn f(a: LoadOptions, b: f32) -> LoadOptions { LoadOptions::crease_degrees(a, b) } }
kept! { fn f(a: LoadOptions, b: impl Into<path::PathBuf>) -> LoadOptions { LoadOptions::texture(a, b) } }
implements! { LoadOptions: Clone, Default, Send, Sync, fmt::Debug }

// UpAxis
kept! { fn f(a: UpAxis) -> UpAxis { a } }
kept! { fn f() -> UpAxis { UpAxis::Y } }
kept! { fn f() -> UpAxis { UpAxis::Z } }
implements! { UpAxis: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug }

// load
kept! { fn f(a: impl AsRef<path::Path>, b: &LoadOptions) -> Result<Model> { load(a, b) } }

// load_baked
kept! { fn f(a: impl AsRef<path::Path>) -> Result<Option<Baked>> { load_baked(a) } }

// load_bytes
kept! { fn f(a: impl AsRef<path::Path>, b: &[u8], c: &LoadOptions) -> Result<Model> { load_bytes(a, b, c) } }

// load_image
kept! { fn f(a: impl AsRef<path::Path>) -> Result<Image> { load_image(a) } }
