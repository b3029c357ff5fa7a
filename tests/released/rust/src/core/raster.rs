use trilume::*;

use crate::outside::*;

// Frame
kept! { fn f<'long: 'a, 'a, R: Real, M: Mode>(a: Frame<'long, R, M>) -> Frame<'a, R, M> { a } }
kept! { fn f<'a, R: Real, M: Mode>(a: Frame<'a, R, M>, b: u32, c: &'a mut [u32]) -> Result<Frame<'a, R, M>, Error> { Frame::<'a, R, M>::with_antialiasing(a, b, c) } }
kept! { fn f<'a, R: Real, M: Mode>(a: &mut Frame<'a, R, M>) -> Area { Frame::<'a, R, M>::bounds(a) } }
kept! { fn f<'a, R: Real, M: Mode>(a: &Scene<'a, R>, b: &'a Camera<R>, c: Size, d: M, e: &'a mut [u32]) -> Result<Frame<'a, R, M>, Error> { Frame::<'a, R, M>::new(a, b, c, d, e) } }
kept! { fn f<'a, R: Real, M: Mode>(a: &Frame<'a, R, M>) -> Size { Frame::<'a, R, M>::size(a) } }
kept! { fn f<'a, R: Real, M: Mode, D: Depth>(a: &Frame<'a, R, M>, b: D) -> Option<R> { Frame::<'a, R, M>::distance::<D>(a, b) } }
kept! { fn f<'a, R: Real, M: Mode, F: Format, D: Depth>(a: &mut Frame<'a, R, M>, b: &mut Band<'_, F, D>) { Frame::<'a, R, M>::draw::<F, D>(a, b) } }
kept! { fn f<'a, R: Real, M: Mode, F: Format, D: Depth>(a: &mut Frame<'a, R, M>, b: &mut Band<'_, F, D>) { Frame::<'a, R, M>::draw_over::<F, D>(a, b) } }
implements! { Frame<'a, R, only::Flat>: Send, Sync, fmt::Debug }

// Mode
kept! { fn f<T: Mode>(a: T) -> impl Copy + Send + Sync { a } }
implements! { Shading: Mode }
implements! { only::Unlit: Mode }
implements! { only::Wire: Mode }
implements! { only::HiddenLine: Mode }
implements! { only::Flat: Mode }
implements! { only::Gouraud: Mode }
implements! { only::Phong: Mode }
implements! { only::Textured<only::Flat>: Mode }
implements! { only::WithEffects<only::Flat>: Mode }
implements! { only::WithLines<only::Flat>: Mode }

// Seen
kept! { fn f(a: Seen) -> Seen { a } }
kept! { fn f(a: &Seen) -> Option<usize> { Seen::object(a) } }
kept! { fn f<R: Real>(a: &Seen) -> Vec3<R> { Seen::normal::<R>(a) } }
implements! { Seen: Clone, Copy, Default, Eq, PartialEq, Send, Sync, bytemuck::Pod, bytemuck::Zeroable, fmt::Debug }

// Shading
kept! { fn f(a: Shading) -> Shading { a } }
kept! { fn f() -> Shading { Shading::Unlit } }
kept! { fn f() -> Shading { Shading::Wire } }
kept! { fn f() -> Shading { Shading::HiddenLine } }
kept! { fn f() -> Shading { Shading::Flat } }
kept! { fn f() -> Shading { Shading::Gouraud } }
kept! { fn f() -> Shading { Shading::Phong } }
implements! { Shading: Clone, Copy, Default, Eq, Mode, PartialEq, Send, Sync, fmt::Debug, hash::Hash }

// ShadowOptions
kept! { fn f<R>(a: ShadowOptions<R>) -> ShadowOptions<R> { a } }
kept! { fn f<R>(a: ShadowOptions<R>) -> u32 { let ShadowOptions { size: b, .. } = a; b } }
kept! { fn f<R>(a: ShadowOptions<R>) -> u32 { let ShadowOptions { softness: b, .. } = a; b } }
kept! { fn f<R>(a: ShadowOptions<R>) -> Option<(Vec3<R>, R)> { let ShadowOptions { region: b, .. } = a; b } }
kept! { const fn f<R>(a: u32) -> ShadowOptions<R> { ShadowOptions::<R>::new(a) } }
implements! { ShadowOptions<R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Survey
kept! { fn f<'long: 'a, 'a, R: Real>(a: Survey<'long, R>) -> Survey<'a, R> { a } }
kept! { fn f<'a, R: Real>(a: &Scene<'a, R>, b: &'a Camera<R>, c: Size, d: &'a mut [u32]) -> Result<Survey<'a, R>, Error> { Survey::<'a, R>::new(a, b, c, d) } }
kept! { fn f<'a, R: Real>(a: &mut Survey<'a, R>, b: Area, c: &mut [Seen], d: &mut [u32]) -> Result<(), Error> { Survey::<'a, R>::draw(a, b, c, d) } }
kept! { fn f<'a, R: Real>(a: &Survey<'a, R>, b: u32) -> Option<R> { Survey::<'a, R>::distance(a, b) } }
implements! { Survey<'a, R>: Send, Sync, fmt::Debug }

// only::Unlit
kept! { fn f(a: only::Unlit) -> only::Unlit { a } }
kept! { fn f() -> only::Unlit { only::Unlit } }
implements! { only::Unlit: Clone, Copy, Default, Mode, Send, Sync, fmt::Debug }

// only::Wire
kept! { fn f(a: only::Wire) -> only::Wire { a } }
kept! { fn f() -> only::Wire { only::Wire } }
implements! { only::Wire: Clone, Copy, Default, Mode, Send, Sync, fmt::Debug }

// only::HiddenLine
kept! { fn f(a: only::HiddenLine) -> only::HiddenLine { a } }
kept! { fn f() -> only::HiddenLine { only::HiddenLine } }
implements! { only::HiddenLine: Clone, Copy, Default, Mode, Send, Sync, fmt::Debug }

// only::Flat
kept! { fn f(a: only::Flat) -> only::Flat { a } }
kept! { fn f() -> only::Flat { only::Flat } }
implements! { only::Flat: Clone, Copy, Default, Mode, Send, Sync, fmt::Debug }

// only::Gouraud
kept! { fn f(a: only::Gouraud) -> only::Gouraud { a } }
kept! { fn f() -> only::Gouraud { only::Gouraud } }
implements! { only::Gouraud: Clone, Copy, Default, Mode, Send, Sync, fmt::Debug }

// only::Phong
kept! { fn f(a: only::Phong) -> only::Phong { a } }
kept! { fn f() -> only::Phong { only::Phong } }
implements! { only::Phong: Clone, Copy, Default, Mode, Send, Sync, fmt::Debug }

// only::Textured
kept! { fn f<M>(a: only::Textured<M>) -> only::Textured<M> { a } }
kept! { fn f<M>(a: M) -> only::Textured<M> { only::Textured(a) } }
implements! { only::Textured<only::Flat>: Clone, Copy, Default, Mode, Send, Sync, fmt::Debug }

// only::WithEffects
kept! { fn f<M>(a: only::WithEffects<M>) -> only::WithEffects<M> { a } }
kept! { fn f<M>(a: M) -> only::WithEffects<M> { only::WithEffects(a) } }
implements! { only::WithEffects<only::Flat>: Clone, Copy, Default, Mode, Send, Sync, fmt::Debug }

// only::WithLines
kept! { fn f<M>(a: only::WithLines<M>) -> only::WithLines<M> { a } }
kept! { fn f<M>(a: M) -> only::WithLines<M> { only::WithLines(a) } }
implements! { only::WithLines<only::Flat>: Clone, Copy, Default, Mode, Send, Sync, fmt::Debug }

// workspace_words
kept! { const fn f(a: usize, b: usize) -> usize { workspace_words(a, b) } }
