use trilume::*;

use crate::outside::*;

// Bvh
kept! { fn f<'long: 'a, 'a>(a: Bvh<'long>) -> Bvh<'a> { a } }
kept! { fn f<'a, R: Real>(a: &Object<'_, R>) -> usize { Bvh::<'a>::words::<R>(a) } }
kept! { fn f<'a, R: Real>(a: &Object<'_, R>, b: &'a mut [u32]) -> Result<Bvh<'a>, Error> { Bvh::<'a>::build::<R>(a, b) } }
kept! { const fn f<'a>(a: &'a [u8]) -> Bvh<'a> { Bvh::<'a>::from_bytes(a) } }
kept! { const fn f<'a>(a: &Bvh<'a>) -> &'a [u8] { Bvh::<'a>::bytes(a) } }
implements! { Bvh<'a>: Clone, Copy, Send, Sync, fmt::Debug }

// Filter
kept! { fn f(a: Filter) -> Filter { a } }
kept! { fn f() -> Filter { Filter::Box } }
kept! { fn f() -> Filter { Filter::Gaussian } }
kept! { fn f() -> Filter { Filter::Mitchell } }
implements! { Filter: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug }

// Hit
kept! { fn f<'long: 'a, 'a, R: Real>(a: Hit<'long, R>) -> Hit<'a, R> { a } }
kept! { fn f<'own, R: Real>(a: &Hit<'own, R>) -> R { Hit::<'own, R>::distance(a) } }
kept! { fn f<'own, R: Real>(a: &Hit<'own, R>) -> usize { Hit::<'own, R>::object(a) } }
kept! { fn f<'own, R: Real>(a: &Hit<'own, R>) -> usize { Hit::<'own, R>::part(a) } }
kept! { fn f<'own, R: Real>(a: &Hit<'own, R>) -> usize { Hit::<'own, R>::triangle(a) } }
kept! { fn f<'own, R: Real>(a: &Hit<'own, R>) -> [R; 3] { Hit::<'own, R>::weights(a) } }
kept! { fn f<'own, R: Real>(a: &Hit<'own, R>) -> bool { Hit::<'own, R>::is_back(a) } }
kept! { fn f<'own, R: Real>(a: &Hit<'own, R>) -> Vec3<R> { Hit::<'own, R>::position(a) } }
kept! { fn f<'own, R: Real>(a: &Hit<'own, R>) -> Vec3<R> { Hit::<'own, R>::normal(a) } }
kept! { fn f<'own, R: Real>(a: &Hit<'own, R>) -> Option<[R; 2]> { Hit::<'own, R>::uv(a) } }
implements! { Hit<'a, R>: Clone, Copy, Send, Sync, fmt::Debug }

// Ray
kept! { fn f<R>(a: Ray<R>) -> Ray<R> { a } }
kept! { const fn f<R: Real>(a: Vec3<R>, b: Vec3<R>) -> Ray<R> { Ray::<R>::new(a, b) } }
kept! { const fn f<R: Real>(a: Ray<R>, b: R) -> Ray<R> { Ray::<R>::with_reach(a, b) } }
implements! { Ray<R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Sky
kept! { fn f(a: Sky) -> Sky { a } }
kept! { fn f(a: Sky) -> Color { let Sky { zenith: b, .. } = a; b } }
kept! { fn f(a: Sky) -> Color { let Sky { horizon: b, .. } = a; b } }
kept! { fn f(a: Sky) -> Color { let Sky { ground: b, .. } = a; b } }
kept! { fn f(a: Sky) -> Fixed { let Sky { intensity: b, .. } = a; b } }
kept! { fn f(a: Sky) -> bool { let Sky { is_backdrop: b, .. } = a; b } }
kept! { const fn f(a: Color, b: Color, c: Color) -> Sky { Sky::new(a, b, c) } }
implements! { Sky: Clone, Copy, Eq, PartialEq, Send, Sync, fmt::Debug }

// TraceOptions
kept! { fn f<R>(a: TraceOptions<R>) -> TraceOptions<R> { a } }
kept! { fn f<R>(a: TraceOptions<R>) -> u32 { let TraceOptions { samples: b, .. } = a; b } }
kept! { fn f<R>(a: TraceOptions<R>) -> u32 { let TraceOptions { seed: b, .. } = a; b } }
kept! { fn f<R>(a: TraceOptions<R>) -> Filter { let TraceOptions { filter: b, .. } = a; b } }
kept! { fn f<R>(a: TraceOptions<R>) -> u32 { let TraceOptions { bounces: b, .. } = a; b } }
kept! { fn f<R>(a: TraceOptions<R>) -> R { let TraceOptions { aperture: b, .. } = a; b } }
kept! { fn f<R>(a: TraceOptions<R>) -> R { let TraceOptions { focus: b, .. } = a; b } }
kept! { fn f<R>(a: TraceOptions<R>) -> R { let TraceOptions { occlusion: b, .. } = a; b } }
kept! { fn f<R>(a: TraceOptions<R>) -> Option<Sky> { let TraceOptions { sky: b, .. } = a; b } }
kept! { const fn f<R: Real>() -> u32 { TraceOptions::<R>::MAX_SAMPLES } }
kept! { const fn f<R: Real>() -> u32 { TraceOptions::<R>::MAX_BOUNCES } }
kept! { const fn f<R: Real>() -> TraceOptions<R> { TraceOptions::<R>::new() } }
implements! { TraceOptions<R>: Clone, Copy, Default, PartialEq, Send, Sync, fmt::Debug }

// Tracer
kept! { fn f<'long: 'a, 'a, R: Real>(a: Tracer<'long, R>) -> Tracer<'a, R> { a } }
kept! { fn f<'own>(a: &Tracer<'own, f32>, b: Area, c: &mut [[f32; 4]], d: ops::Range<u32>) -> Result<(), Error> { Tracer::<'own, f32>::add_paths(a, b, c, d) } }
kept! { fn f<'a, R: Real>(a: &'a World<'a, R>, b: &Camera<R>, c: Size, d: &TraceOptions<R>) -> Result<Tracer<'a, R>, Error> { Tracer::<'a, R>::new(a, b, c, d) } }
kept! { fn f<'a, R: Real>(a: &Tracer<'a, R>) -> Size { Tracer::<'a, R>::size(a) } }
kept! { fn f<'a, R: Real>(a: &Tracer<'a, R>, b: u32, c: u32) -> Option<Hit<'a, R>> { Tracer::<'a, R>::pick(a, b, c) } }
kept! { fn f<'own, R: Real, F: Format, D: Depth>(a: &Tracer<'own, R>, b: &mut Band<'_, F, D>) { Tracer::<'own, R>::draw::<F, D>(a, b) } }
implements! { Tracer<'a, R>: Send, Sync, fmt::Debug }

// World
kept! { fn f<'long: 'a, 'a, R: Real>(a: World<'long, R>) -> World<'a, R> { a } }
kept! { fn f<'a>(a: &World<'a, f32>) -> usize { World::<'a, f32>::pack_words(a) } }
kept! { fn f<'a>(a: &mut World<'a, f32>, b: &'a mut [u32]) -> Result<(), Error> { World::<'a, f32>::pack(a, b) } }
kept! { fn f<'this, 'a, R: Real>(a: &'this World<'a, R>, b: &Ray<R>) -> Option<Hit<'this, R>> { World::<'a, R>::nearest_hit(a, b) } }
kept! { fn f<'a, R: Real>(a: &World<'a, R>, b: &Ray<R>) -> bool { World::<'a, R>::any_hit(a, b) } }
kept! { fn f<'a, R: Real>(a: &Scene<'a, R>, b: &'a mut [u32]) -> Result<World<'a, R>, Error> { World::<'a, R>::new(a, b) } }
implements! { World<'a, R>: Send, Sync, fmt::Debug }

// bvh_words
kept! { const fn f(a: usize, b: usize) -> usize { bvh_words(a, b) } }

// world_words
kept! { const fn f(a: usize, b: usize) -> usize { world_words(a, b) } }
