//! The texture stage of a span: fetch and filter.

use crate::color::PixelFormat;

use super::output::Values;
use crate::raster::fragment::row;
use crate::raster::mode::Mode;
use crate::scene::texture::{
    AnyTexels, Level, LevelOfDetail, Rgb565Texels, Rgba8Texels, Texels, filter,
};
use crate::scene::{Sampling, Texture, Wrap};

/// Writes a span's texels, for its varyings.
type Fetch = fn(&Sampler<'_>, &Values, &mut [u32]);

/// An image, and the loop that samples it.
pub(super) struct Sampler<'a> {
    pub(super) fetch: Fetch,
    /// Whether the texels come as spread RGB565, and not as RGBA bytes.
    pub(super) is_565: bool,
    pub(super) level_of_detail: LevelOfDetail,
    size: [u32; 2],
    wrap: [Wrap; 2],
    any: AnyTexels<'a>,
    /// The same bytes, if a Cortex-M0+ can load them in pairs.
    pairs: &'a [u16],
    /// A 4-bit palette, converted beforehand.
    palette: [u32; 16],
}

/// The filters, as constants.
const NEAREST: u8 = 0;
const BILINEAR: u8 = 1;
const MIPMAPPED: u8 = 2;

impl<'a> Sampler<'a> {
    #[inline(never)]
    pub(super) fn new<M: Mode>(texture: &Texture<'a>) -> Self {
        let any = texture.texels();
        let (size, wrap, mut is_565) =
            (texture.size(), texture.wrap(), any.format == PixelFormat::Rgb565);
        let pairs = match bytemuck::pod_align_to(any.colors) {
            ([], pairs, _) if cfg!(thumb1) && !cfg!(for_size) => pairs,
            _ => &[],
        };
        let mut palette = [0; 16];
        let fetch = if M::FILTERS && texture.sampling() != Sampling::Nearest {
            is_565 &= any.indices.is_none();
            if texture.needs_derivatives() {
                choose::<MIPMAPPED>(&any, pairs)
            } else {
                choose::<BILINEAR>(&any, pairs)
            }
        } else if let Some(indices) = any.indices {
            for (entry, color) in (0..).zip(&mut palette) {
                *color = palette_color(&any, entry);
            }
            if indices.is_four_bit() { four_bit } else { eight_bit }
        } else {
            choose::<NEAREST>(&any, pairs)
        };
        Self {
            fetch,
            is_565,
            level_of_detail: LevelOfDetail::default(),
            size,
            wrap,
            any,
            pairs,
            palette,
        }
    }
}

/// The fastest loop with a filter for some texels.
#[inline(always)]
fn choose<const FILTER: u8>(any: &AnyTexels<'_>, pairs: &[u16]) -> Fetch {
    match (any.format, any.indices) {
        (PixelFormat::Rgb565, None) if cfg!(thumb1) && !cfg!(for_size) && !pairs.is_empty() => {
            |own, values, out| sample::<_, FILTER>(own, Rgb565Texels(own.pairs), out, values)
        }
        (PixelFormat::Rgb565, None) => |own, values, out| {
            sample::<_, FILTER>(own, Rgb565Texels(own.any.colors.as_chunks::<2>().0), out, values)
        },
        (PixelFormat::Rgba8888, None) if FILTER == NEAREST || !cfg!(for_size) => {
            |own, values, out| {
                sample::<_, FILTER>(own, Rgba8Texels(own.any.colors.as_chunks().0), out, values)
            }
        }
        _ => |own, values, out| sample::<_, FILTER>(own, &own.any, out, values),
    }
}

/// Writes what `texel` gives for each pixel's u and v.
#[inline(always)]
fn each_texel(out: &mut [u32], values: &Values, texel: impl Fn(u32, u32) -> u32) {
    let [mut u, mut v] = row::UV.map(|row| values[row]);
    for place in out {
        *place = texel(u.value, v.value);
        _ = (u.next(), v.next());
    }
}

#[inline(always)]
fn sample<T: Texels, const FILTER: u8>(
    &Sampler { size, wrap, level_of_detail: lod, .. }: &Sampler<'_>,
    texels: T,
    out: &mut [u32],
    values: &Values,
) {
    let bilinear = |level: Level, u: u32, v: u32| {
        filter::bilinear(texels, wrap, |_| level, &[[u >> 16], [v >> 16]])[0]
    };
    match FILTER {
        NEAREST => each_texel(out, values, |u, v| {
            texels.fetch(&[filter::nearest(size, [u >> 16, v >> 16])])[0]
        }),
        BILINEAR => each_texel(out, values, |u, v| bilinear(Level::largest(size), u, v)),
        _ => {
            let [u_shift, v_shift] = wrap.map(|wrap| 16 - u32::from(wrap == Wrap::Mirror));
            each_texel(out, values, |u, v| {
                filter::mipmapped(texels, size, wrap, |_| lod, &[[u >> u_shift], [v >> v_shift]])[0]
            });
        }
    }
}

/// An entry of a palette: spread if it is RGB565, and else as RGBA bytes.
#[inline(always)]
fn palette_color(any: &AnyTexels<'_>, entry: u32) -> u32 {
    match any.format {
        PixelFormat::Rgb565 => Rgb565Texels(any.colors.as_chunks::<2>().0).fetch(&[entry])[0],
        _ => (&AnyTexels { indices: None, ..*any }).fetch(&[entry])[0],
    }
}

fn four_bit(own: &Sampler<'_>, values: &Values, out: &mut [u32]) {
    let (Some(indices), size, palette) = (own.any.indices, own.size, &own.palette) else { return };
    each_texel(out, values, |u, v| {
        palette
            [indices.entries(true, &[filter::nearest(size, [u >> 16, v >> 16])])[0] as usize % 16]
    });
}

fn eight_bit(own: &Sampler<'_>, values: &Values, out: &mut [u32]) {
    let (Some(indices), size) = (own.any.indices, own.size) else { return };
    each_texel(out, values, |u, v| {
        indices.entries(false, &[filter::nearest(size, [u >> 16, v >> 16])])[0]
    });
    out.iter_mut().for_each(|entry| *entry = palette_color(&own.any, *entry));
}
