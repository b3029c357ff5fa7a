use trilume_host::*;

use crate::outside::*;

// Curvature
kept! { fn f(a: Curvature) -> Curvature { a } }
kept! { fn f(a: Curvature) -> f64 { let Curvature { mean: b, .. } = a; b } }
kept! { fn f(a: Curvature) -> f64 { let Curvature { gaussian: b, .. } = a; b } }
kept! { fn f(a: Curvature) -> [f64; 2] { let Curvature { principal: b, .. } = a; b } }
kept! { fn f(a: Curvature) -> [[f64; 3]; 2] { let Curvature { directions: b, .. } = a; b } }
kept! { fn f(a: Curvature) -> [f64; 3] { let Curvature { normal: b, .. } = a; b } }
kept! { fn f(a: Curvature) -> f64 { let Curvature { area: b, .. } = a; b } }
kept! { fn f(a: Curvature) -> f64 { let Curvature { angle_defect: b, .. } = a; b } }
implements! { Curvature: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// EdgeWeights
kept! { fn f(a: EdgeWeights) -> EdgeWeights { a } }
kept! { fn f() -> EdgeWeights { EdgeWeights::Uniform } }
kept! { fn f() -> EdgeWeights { EdgeWeights::Cotangent } }
implements! { EdgeWeights: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug, hash::Hash }

// Laplacian
kept! { fn f(a: Laplacian) -> Laplacian { a } }
kept! { fn f(a: Laplacian) -> Vec<f64> { let Laplacian { data: b, .. } = a; b } }
kept! { fn f(a: Laplacian) -> Vec<u32> { let Laplacian { indices: b, .. } = a; b } }
kept! { fn f(a: Laplacian) -> Vec<u32> { let Laplacian { indptr: b, .. } = a; b } }
implements! { Laplacian: Clone, PartialEq, Send, Sync, fmt::Debug }

// Surface
kept! { fn f(a: Surface) -> Surface { a } }
kept! { fn f(a: &Surface) -> Vec<Curvature> { Surface::curvature(a) } }
kept! { fn f(a: &Surface, b: EdgeWeights) -> Laplacian { Surface::laplacian(a, b) } }
kept! { fn f(a: &Model) -> Result<Surface> { Surface::new(a) } }
kept! { fn f(a: &MeshArrays<'_>) -> Result<Surface> { Surface::from_arrays(a) } }
kept! { fn f<'this>(a: &'this Surface) -> &'this [[f64; 3]] { Surface::positions(a) } }
kept! { fn f<'this>(a: &'this Surface) -> &'this [[u32; 3]] { Surface::triangles(a) } }
kept! { fn f<'this>(a: &'this Surface) -> &'this [u32] { Surface::position_ids(a) } }
implements! { Surface: Clone, PartialEq, Send, Sync, fmt::Debug }

// HeightMap
kept! { fn f(a: HeightMap) -> HeightMap { a } }
kept! { fn f(a: u32, b: u32, c: Vec<f32>) -> Result<HeightMap> { HeightMap::new(a, b, c) } }
kept! { fn f(a: &Image) -> HeightMap { HeightMap::from_image(a) } }
kept! { fn f(a: HeightMap, b: f64) -> HeightMap { HeightMap::with_scale(a, b) } }
kept! { fn f(a: HeightMap, b: f64) -> HeightMap { HeightMap::with_midlevel(a, b) } }
implements! { HeightMap: Clone, PartialEq, Send, Sync, fmt::Debug }

// SmoothOptions
kept! { fn f(a: SmoothOptions) -> SmoothOptions { a } }
kept! { const fn f() -> u32 { SmoothOptions::MAX_STEPS } }
kept! { fn f(a: u32) -> SmoothOptions { SmoothOptions::new(a) } }
kept! { fn f(a: SmoothOptions, b: EdgeWeights) -> SmoothOptions { SmoothOptions::weights(a, b) } }
implements! { SmoothOptions: Clone, PartialEq, Send, Sync, fmt::Debug }

// SubdivideOptions
kept! { fn f(a: SubdivideOptions) -> SubdivideOptions { a } }
kept! { fn f(a: u32) -> SubdivideOptions { SubdivideOptions::new(a) } }
kept! { fn f(a: SubdivideOptions, b: impl Into<Option<f32>>) -> SubdivideOptions { SubdivideOptions::crease_degrees(a, b) } }
kept! { fn f(a: SubdivideOptions, b: &[[[f64; 3]; 2]]) -> SubdivideOptions { SubdivideOptions::creases(a, b) } }
implements! { SubdivideOptions: Clone, PartialEq, Send, Sync, fmt::Debug }

// displace
kept! { fn f(a: &Model, b: &HeightMap) -> Result<Model> { displace(a, b) } }

// smooth
kept! { fn f(a: &Model, b: &SmoothOptions) -> Result<Model> { smooth(a, b) } }

// subdivide
kept! { fn f(a: &Model, b: &SubdivideOptions) -> Result<Model> { subdivide(a, b) } }
