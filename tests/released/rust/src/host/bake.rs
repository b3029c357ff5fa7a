use trilume_host::*;

use crate::outside::*;

// BakeOptions
kept! { fn f(a: BakeOptions) -> BakeOptions { a } }
kept! { const fn f() -> u32 { BakeOptions::DEFAULT_TEXTURE_SIZE } }
kept! { fn f() -> BakeOptions { BakeOptions::new() } }
kept! { fn f(a: BakeOptions, b: usize) -> BakeOptions { BakeOptions::max_triangles(a, b) } }
kept! { fn f(a: BakeOptions, b: usize) -> BakeOptions { BakeOptions::max_bytes(a, b) } }
kept! { fn f(a: BakeOptions, b: u32) -> BakeOptions { BakeOptions::max_texture_size(a, b) } }
kept! { fn f(a: BakeOptions, b: trilume::PixelFormat) -> BakeOptions { BakeOptions::texture_format(a, b) } }
kept! { fn f(a: BakeOptions, b: u8) -> BakeOptions { BakeOptions::palette_bits(a, b) } }
kept! { fn f(a: BakeOptions, b: impl Into<Option<Lighting>>) -> BakeOptions { BakeOptions::lighting(a, b) } }
kept! { fn f(a: BakeOptions, b: bool) -> BakeOptions { BakeOptions::keep_uvs(a, b) } }
kept! { fn f(a: BakeOptions, b: bool) -> BakeOptions { BakeOptions::cull_back_faces(a, b) } }
kept! { fn f(a: BakeOptions, b: bool) -> BakeOptions { BakeOptions::bvh(a, b) } }
implements! { BakeOptions: Clone, Default, Send, Sync, fmt::Debug }

// Baked
kept! { fn f(a: Baked) -> Baked { a } }
kept! { fn f(a: Vec<u8>) -> Result<Baked> { Baked::from_bytes(a) } }
kept! { fn f<'this>(a: &'this Baked) -> &'this [u8] { Baked::bytes(a) } }
kept! { fn f<'this>(a: &'this Baked) -> &'this trilume::BakedModel<'this> { Baked::model(a) } }
kept! { fn f<'this, R: trilume::Real>(a: &'this Baked) -> Result<trilume::Object<'this, R>> { Baked::traced_object::<R>(a) } }
kept! { fn f(a: &Baked) -> Transform { Baked::to_source(a) } }
kept! { fn f(a: &Baked) -> usize { Baked::triangle_count(a) } }
kept! { fn f(a: &Baked) -> usize { Baked::workspace_words(a) } }
kept! { fn f(a: &Baked) -> Option<f64> { Baked::geometric_error(a) } }
kept! { fn f<'this>(a: &'this Baked) -> &'this [String] { Baked::warnings(a) } }
kept! { fn f(a: &Baked, b: &str) -> String { Baked::to_c_header(a, b) } }
kept! { fn f<'this>(a: &'this Baked) -> Option<trilume::anim::Rig<'this>> { Baked::rig(a) } }
kept! { fn f<'this>(a: &'this Baked) -> Vec<(&'this str, f64)> { Baked::animations(a) } }
kept! { fn f(a: &Baked) -> usize { Baked::puppet_words(a) } }
kept! { fn f<R: trilume::Real>(a: &Baked, b: &Moment<'_>) -> Result<Baked> { Baked::posed::<R>(a, b) } }
implements! { Baked: Clone, Send, Sync, fmt::Debug }

// bake
kept! { fn f(a: &Model, b: &BakeOptions) -> Result<Baked> { bake(a, b) } }

// bake_with_progress
kept! { fn f(a: &Model, b: &BakeOptions, c: impl FnMut(f64) -> ops::ControlFlow<()>) -> Result<Baked> { bake_with_progress(a, b, c) } }

// simplify
kept! { fn f(a: &Model, b: usize) -> Result<Model> { simplify(a, b) } }

// simplify_with_progress
kept! { fn f(a: &Model, b: usize, c: impl FnMut(f64) -> ops::ControlFlow<()>) -> Result<Model> { simplify_with_progress(a, b, c) } }

// Lighting
kept! { fn f(a: Lighting) -> Lighting { a } }
kept! { fn f() -> Lighting { Lighting::Occlusion } }
kept! { fn f() -> Lighting { Lighting::Radiosity } }
implements! { Lighting: Clone, Copy, Eq, PartialEq, Send, Sync, fmt::Debug }

// bake_light
kept! { fn f(a: &Model, b: Lighting, c: impl FnMut(f64) -> ops::ControlFlow<()>) -> Result<Model> { bake_light(a, b, c) } }
