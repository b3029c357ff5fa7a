use trilume::*;

use crate::outside::*;

// Changes
kept! { fn f(a: Changes) -> Changes { a } }
kept! { const fn f(a: Size) -> Changes { Changes::new(a) } }
kept! { const fn f(a: &Changes) -> Size { Changes::size(a) } }
kept! { fn f(a: &mut Changes, b: impl Into<Area>) { Changes::invalidate(a, b) } }
kept! { fn f<R: Real, M: Mode>(a: &mut Changes, b: &mut Frame<'_, R, M>) -> Area { Changes::advance::<R, M>(a, b) } }
implements! { Changes: Clone, Send, Sync, fmt::Debug }

// DisplayColor
kept! { fn f<T: DisplayColor>(a: T) -> impl pixelcolor::PixelColor { a } }
implements! { pixelcolor::Rgb565: DisplayColor }
implements! { pixelcolor::Rgb666: DisplayColor }
implements! { pixelcolor::Rgb888: DisplayColor }
implements! { pixelcolor::Bgr565: DisplayColor }
implements! { pixelcolor::Bgr666: DisplayColor }
implements! { pixelcolor::Bgr888: DisplayColor }
implements! { pixelcolor::Gray8: DisplayColor }
implements! { pixelcolor::Gray4: DisplayColor }
implements! { pixelcolor::Gray2: DisplayColor }
implements! { pixelcolor::BinaryColor: DisplayColor }

// Screen
kept! { fn f<'long: 'a, 'a, F: Format, D: Depth>(a: Screen<'long, F, D>) -> Screen<'a, F, D> { a } }
kept! { fn f<'a, F: Format, D: Depth>(a: F, b: &'a mut [F::Pixel], c: &'a mut [D], d: Size) -> Result<Screen<'a, F, D>, Error> { Screen::<'a, F, D>::new(a, b, c, d) } }
kept! { fn f<'a, F: Format, D: Depth>(a: Screen<'a, F, D>, b: geometry::Point) -> Screen<'a, F, D> { Screen::<'a, F, D>::at(a, b) } }
kept! { fn f<'a, F: Format, D: Depth>(a: &Screen<'a, F, D>) -> Size { Screen::<'a, F, D>::size(a) } }
kept! { fn f<'a, F: Format, D: Depth>(a: &mut Screen<'a, F, D>, b: impl Into<Area>) { Screen::<'a, F, D>::invalidate(a, b) } }
kept! { fn f<'a, F: Format, D: Depth, T: draw_target::DrawTarget<Color: DisplayColor>>(a: &mut Screen<'a, F, D>, b: &mut Frame<'_, impl Real, impl Mode>, c: &mut T) -> Result<Area, T::Error> { Screen::<'a, F, D>::draw::<T>(a, b, c) } }
kept! { fn f<'a, F: Format, D: Depth, T: draw_target::DrawTarget<Color: DisplayColor>, Output>(a: &mut Screen<'a, F, D>, b: &mut Frame<'_, impl Real, impl Mode>, c: &mut T, d: impl FnMut(&mut Band<'_, F, D>) -> Result<Output, convert::Infallible>) -> Result<Area, T::Error> { Screen::<'a, F, D>::draw_with::<T, Output>(a, b, c, d) } }
implements! { Screen<'a, format::Rgb565, u16>: Send, Sync, fmt::Debug }
