use trilume::*;

use crate::outside::*;

// format::Gray8
kept! { fn f(a: format::Gray8) -> format::Gray8 { a } }
kept! { fn f() -> format::Gray8 { format::Gray8 } }
implements! { format::Gray8: Clone, Copy, Default, Eq, Format<Pixel = u8>, PartialEq, Send, Sync, fmt::Debug }

// format::Rgb565
kept! { fn f(a: format::Rgb565) -> format::Rgb565 { a } }
kept! { fn f() -> format::Rgb565 { format::Rgb565 } }
implements! { format::Rgb565: Clone, Copy, Default, Eq, Format<Pixel = u16>, PartialEq, Send, Sync, fmt::Debug }

// format::Rgb565Be
kept! { fn f(a: format::Rgb565Be) -> format::Rgb565Be { a } }
kept! { fn f() -> format::Rgb565Be { format::Rgb565Be } }
implements! { format::Rgb565Be: Clone, Copy, Default, Eq, Format<Pixel = u16>, PartialEq, Send, Sync, fmt::Debug }

// format::Rgb888
kept! { fn f(a: format::Rgb888) -> format::Rgb888 { a } }
kept! { fn f() -> format::Rgb888 { format::Rgb888 } }
implements! { format::Rgb888: Clone, Copy, Default, Eq, Format<Pixel = [u8; 3]>, PartialEq, Send, Sync, fmt::Debug }

// format::Rgba8888
kept! { fn f(a: format::Rgba8888) -> format::Rgba8888 { a } }
kept! { fn f() -> format::Rgba8888 { format::Rgba8888 } }
implements! { format::Rgba8888: Clone, Copy, Default, Eq, Format<Pixel = [u8; 4]>, PartialEq, Send, Sync, fmt::Debug }

// Color
kept! { fn f(a: Color) -> Color { a } }
kept! { const fn f() -> Color { Color::BLACK } }
kept! { const fn f() -> Color { Color::WHITE } }
kept! { const fn f(a: u8, b: u8, c: u8) -> Color { Color::from_rgb8(a, b, c) } }
kept! { const fn f(a: f32, b: f32, c: f32) -> Color { Color::from_f32(a, b, c) } }
kept! { fn f(a: Color) -> [u8; 3] { Color::to_rgb8(a) } }
kept! { fn f(a: Color) -> [f32; 3] { Color::to_f32(a) } }
kept! { fn f(a: Color) -> Color { Color::to_linear(a) } }
kept! { fn f(a: Color) -> Color { Color::to_srgb(a) } }
implements! { Color: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug, hash::Hash }

// Format
kept! { fn f<T: Format>(a: T) -> impl Copy + Send + Sync + 'static { a } }
kept! { fn f<T: Format>(a: <T as Format>::Pixel) -> impl bytemuck::Pod + Send + Sync { a } }
kept! { const fn f<T: Format>() -> PixelFormat { <T as Format>::PIXEL_FORMAT } }
kept! { fn f<T: Format>(a: Color) -> T::Pixel { <T as Format>::encode(a) } }
implements! { format::Rgb565: Format<Pixel = u16> }
implements! { format::Rgb565Be: Format<Pixel = u16> }
implements! { format::Rgb888: Format<Pixel = [u8; 3]> }
implements! { format::Rgba8888: Format<Pixel = [u8; 4]> }
implements! { format::Gray8: Format<Pixel = u8> }

// PixelFormat
kept! { fn f(a: PixelFormat) -> PixelFormat { a } }
kept! { fn f() -> PixelFormat { PixelFormat::Rgb565 } }
kept! { fn f() -> PixelFormat { PixelFormat::Rgb565Be } }
kept! { fn f() -> PixelFormat { PixelFormat::Rgb888 } }
kept! { fn f() -> PixelFormat { PixelFormat::Rgba8888 } }
kept! { fn f() -> PixelFormat { PixelFormat::Gray8 } }
kept! { const fn f(a: PixelFormat) -> usize { PixelFormat::bytes_per_pixel(a) } }
kept! { fn f(a: PixelFormat, b: &[u8], c: usize) -> Option<Color> { PixelFormat::read(a, b, c) } }
implements! { PixelFormat: Clone, Copy, Eq, PartialEq, Send, Sync, fmt::Debug, hash::Hash }

// Radiance
kept! { fn f(a: Radiance) -> Radiance { a } }
kept! { fn f(a: [f32; 3]) -> Radiance { Radiance(a) } }
kept! { fn f(a: Color) -> Radiance { Radiance::from_color(a) } }
kept! { fn f(a: [f32; 4]) -> Radiance { Radiance::from_sum(a) } }
kept! { fn f(a: [f32; 3]) -> Radiance { Radiance::from_xyz(a) } }
kept! { fn f(a: Radiance) -> [f32; 3] { Radiance::to_xyz(a) } }
kept! { fn f(a: Radiance, b: f32) -> Radiance { Radiance::exposed(a, b) } }
kept! { fn f(a: Radiance, b: ToneCurve) -> Color { Radiance::to_color(a, b) } }
implements! { Radiance: Clone, Copy, Default, PartialEq, Send, Sync, fmt::Debug }

// ToneCurve
kept! { fn f(a: ToneCurve) -> ToneCurve { a } }
kept! { fn f() -> ToneCurve { ToneCurve::Clip } }
kept! { fn f() -> ToneCurve { ToneCurve::Soft } }
kept! { fn f() -> ToneCurve { ToneCurve::Reinhard } }
kept! { fn f() -> ToneCurve { ToneCurve::Filmic } }
implements! { ToneCurve: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug }
