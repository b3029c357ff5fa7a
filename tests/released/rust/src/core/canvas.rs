use trilume::*;

use crate::outside::*;

// Area
kept! { fn f(a: Area) -> Area { a } }
kept! { fn f(a: u32, b: u32, c: u32, d: u32) -> Area { Area { x: a, y: b, width: c, height: d } } }
kept! { const fn f(a: u32, b: u32, c: u32, d: u32) -> Area { Area::new(a, b, c, d) } }
kept! { const fn f(a: Area) -> bool { Area::is_empty(a) } }
kept! { const fn f(a: Area) -> usize { Area::pixel_count(a) } }
kept! { fn f(a: Area, b: Area) -> Area { Area::intersection(a, b) } }
kept! { fn f(a: Area, b: Area) -> Area { Area::union(a, b) } }
kept! { fn f(a: Area, b: u32) -> impl Iterator<Item = Area> + Clone { Area::bands(a, b) } }
kept! { fn f(a: Area, b: usize) -> impl Iterator<Item = Area> + Clone { Area::bands_within(a, b) } }
implements! { Area: Clone, Copy, Default, Eq, From<primitives::Rectangle>, PartialEq, Send, Sync, fmt::Debug, hash::Hash }
implements! { primitives::Rectangle: From<Area> }

// Band
kept! { fn f<'long: 'a, 'a, F: Format, D: Depth>(a: Band<'long, F, D>) -> Band<'a, F, D> { a } }
kept! { fn f<'a, F: Format>(a: F, b: &'a mut [F::Pixel], c: Area) -> Result<Band<'a, F>, Error> { Band::<'a, F>::new(a, b, c) } }
kept! { fn f<'a, F: Format>(a: F, b: &'a mut [F::Pixel], c: Area, d: usize) -> Result<Band<'a, F>, Error> { Band::<'a, F>::with_stride(a, b, c, d) } }
kept! { fn f<'a, F: Format, D: Depth>(a: Band<'a, F>, b: &'a mut [D]) -> Result<Band<'a, F, D>, Error> { Band::<'a, F>::with_depth::<D>(a, b) } }
kept! { fn f<'own, F: Format, D: Depth>(a: &Band<'own, F, D>) -> Area { Band::<'own, F, D>::area(a) } }
kept! { fn f<'this, 'own, F: Format, D: Depth>(a: &'this Band<'own, F, D>) -> impl Iterator<Item = &'this [F::Pixel]> { Band::<'own, F, D>::rows(a) } }
kept! { fn f<'own, F: Format, D: Depth>(a: &mut Band<'own, F, D>, b: Color) { Band::<'own, F, D>::clear(a, b) } }
kept! { fn f<'own, F: Format, D: Depth, T: draw_target::DrawTarget<Color: DisplayColor>>(a: &Band<'own, F, D>, b: &mut T, c: geometry::Point) -> Result<(), T::Error> { Band::<'own, F, D>::send::<T>(a, b, c) } }
kept! { fn f<'own, F: Format, D: Depth, R: Real>(a: &mut Band<'own, F, D>, b: &curve::Curve<'_, R, 2>, c: Color) -> Result<(), Error> { Band::<'own, F, D>::curve::<R>(a, b, c) } }
kept! { fn f<'own, F: Format, D: Depth>(a: &mut Band<'own, F, D>, b: [i32; 2], c: Color) { Band::<'own, F, D>::point(a, b, c) } }
kept! { fn f<'own, F: Format, D: Depth>(a: &mut Band<'own, F, D>, b: [i32; 2], c: [i32; 2], d: Color) { Band::<'own, F, D>::line(a, b, c, d) } }
kept! { fn f<'own, F: Format, D: Depth>(a: &mut Band<'own, F, D>, b: [i32; 2], c: [i32; 2], d: Color) { Band::<'own, F, D>::smooth_line(a, b, c, d) } }
implements! { Band<'a, format::Rgb565, u16>: Send, Sync, draw_target::DrawTarget<Color = pixelcolor::Rgb565, Error = convert::Infallible>, fmt::Debug, geometry::Dimensions }
implements! { Band<'a, format::Rgb565Be, u16>: draw_target::DrawTarget<Color = pixelcolor::Rgb565, Error = convert::Infallible> }
implements! { Band<'a, format::Rgb888, u16>: draw_target::DrawTarget<Color = pixelcolor::Rgb888, Error = convert::Infallible> }
implements! { Band<'a, format::Rgba8888, u16>: draw_target::DrawTarget<Color = pixelcolor::Rgb888, Error = convert::Infallible> }
implements! { Band<'a, format::Gray8, u16>: draw_target::DrawTarget<Color = pixelcolor::Gray8, Error = convert::Infallible> }

// Depth
kept! { fn f<T: Depth>(a: T) -> impl bytemuck::Pod + Send + Sync { a } }
implements! { (): Depth }
implements! { u16: Depth }
implements! { u32: Depth }

// Size
kept! { fn f(a: Size) -> Size { a } }
kept! { fn f(a: u32, b: u32) -> Size { Size { width: a, height: b } } }
kept! { const fn f() -> u32 { Size::MAX } }
kept! { const fn f(a: u32, b: u32) -> Size { Size::new(a, b) } }
kept! { const fn f(a: Size) -> Area { Size::area(a) } }
kept! { fn f(a: Size, b: u32) -> impl Iterator<Item = Area> + Clone { Size::bands(a, b) } }
implements! { Size: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug, hash::Hash }
