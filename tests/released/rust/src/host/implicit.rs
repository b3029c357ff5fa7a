use trilume_host::*;

use crate::outside::*;

// Inside
kept! { fn f(a: Inside) -> Inside { a } }
kept! { fn f() -> Inside { Inside::Above } }
kept! { fn f() -> Inside { Inside::Below } }
kept! { fn f(a: Inside) { let (Inside::Above { .. } | Inside::Below { .. }) = a; } }
implements! { Inside: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug }

// Isosurface
kept! { fn f(a: Isosurface) -> Isosurface { a } }
kept! { fn f(a: Isosurface) -> Vec<[f64; 3]> { let Isosurface { positions: b, .. } = a; b } }
kept! { fn f(a: Isosurface) -> Vec<[f32; 3]> { let Isosurface { normals: b, .. } = a; b } }
kept! { fn f(a: Isosurface) -> Vec<[u32; 3]> { let Isosurface { triangles: b, .. } = a; b } }
kept! { fn f(a: &Volume, b: f32, c: Inside, d: impl FnMut(f64) -> ops::ControlFlow<()>) -> Result<Isosurface> { Isosurface::of_volume(a, b, c, d) } }
kept! { fn f(a: &trilume::Sdf<'_, f32>, b: usize, c: impl FnMut(f64) -> ops::ControlFlow<()>) -> Result<Isosurface> { Isosurface::of_sdf(a, b, c) } }
kept! { fn f(a: &Isosurface) -> Result<Model> { Isosurface::to_model(a) } }
implements! { Isosurface: Clone, PartialEq, Send, Sync, fmt::Debug }

// Transfer
kept! { fn f(a: Transfer) -> Transfer { a } }
kept! { const fn f() -> usize { Transfer::MAX_STOPS } }
kept! { fn f(a: &[(f64, [f32; 3], f64)]) -> Result<Transfer> { Transfer::new(a) } }
kept! { fn f(a: &Volume) -> Transfer { Transfer::suiting(a) } }
kept! { fn f(a: Transfer, b: bool) -> Transfer { Transfer::with_lighting(a, b) } }
kept! { fn f(a: &Transfer) -> Vec<(f64, [f32; 3], f64)> { Transfer::stops(a) } }
implements! { Transfer: Clone, PartialEq, Send, Sync, fmt::Debug }

// Volume
kept! { fn f(a: Volume) -> Volume { a } }
kept! { fn f(a: [usize; 3], b: Vec<f32>) -> Result<Volume> { Volume::new(a, b) } }
kept! { fn f(a: Volume, b: [f64; 3]) -> Result<Volume> { Volume::with_spacing(a, b) } }
kept! { fn f(a: Volume, b: [f64; 3]) -> Result<Volume> { Volume::with_origin(a, b) } }
kept! { fn f<'this>(a: &'this Volume) -> &'this [f32] { Volume::values(a) } }
kept! { fn f(a: &Volume) -> [f32; 2] { Volume::range(a) } }
kept! { fn f(a: &Volume) -> Bounds { Volume::bounds(a) } }
implements! { Volume: Clone, Send, Sync, fmt::Debug }
