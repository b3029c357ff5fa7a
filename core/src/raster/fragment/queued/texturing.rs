//! The texture stages: wrap, fetch and filter.

use super::queue::{Queue, lane_of, stage};
use crate::color::PixelFormat;
use crate::math::lanes;
use crate::raster::fragment::row::{self, Row};
use crate::scene::texture::{Level, LevelOfDetail, Rgba8Texels, Texels, filter};
use crate::scene::{Sampling, Texture, Wrap};

/// Calls a generic stage with the fastest way to fetch some texels as RGBA.
macro_rules! with_texels {
    ($any:expr, |$texels:ident| $stage:expr) => {
        match &$any {
            any if !cfg!(for_size)
                && any.format == PixelFormat::Rgba8888
                && any.indices.is_none() =>
            {
                let $texels = Rgba8Texels(any.colors.as_chunks().0);
                $stage
            }
            $texels => $stage,
        }
    };
}

/// Samples a texture with its own filter.
#[inline(never)]
pub(super) fn sample(queue: &mut Queue<'_>, texture: &Texture<'_>) {
    let (size, wrap) = (texture.size(), texture.wrap());
    if texture.sampling() == Sampling::Nearest {
        nearest(queue, texture);
    } else if texture.needs_derivatives() {
        with_texels!(texture.texels(), |texels| mipmapped(queue, texels, size, wrap));
    } else {
        mirror(queue, wrap);
        with_texels!(texture.texels(), |texels| bilinear(queue, texels, size, wrap));
    }
}

/// The same by the nearest texel.
#[inline(always)]
pub(super) fn nearest(queue: &mut Queue<'_>, texture: &Texture<'_>) {
    mirror(queue, texture.wrap());
    with_texels!(texture.texels(), |texels| fetch_nearest(queue, texels, texture.size()));
}

/// Folds mirrored coordinates into one repeat. The others are there already.
#[inline(always)]
fn mirror(queue: &mut Queue<'_>, wrap: [Wrap; 2]) {
    #[inline(never)]
    fn fold<const ROW: Row>(queue: &mut Queue<'_>) {
        stage!(queue, [ROW] => [ROW], |[at]| [Wrap::Mirror.apply(&[at >> 15])[0] << 16]);
    }
    if wrap[0] == Wrap::Mirror {
        fold::<{ row::UV[0] }>(queue);
    }
    if wrap[1] == Wrap::Mirror {
        fold::<{ row::UV[1] }>(queue);
    }
}

#[inline(never)]
fn fetch_nearest<T: Texels>(queue: &mut Queue<'_>, texels: T, size: [u32; 2]) {
    queue.each_block(
        #[inline(always)]
        move |block| {
            let [u, v] = block.get(row::UV);
            let indices = lanes::map(|lane| filter::nearest(size, [u[lane] >> 16, v[lane] >> 16]));
            block.set([row::TEXEL], [texels.fetch(&indices)]);
        },
    );
}

#[inline(never)]
fn bilinear<T: Texels>(queue: &mut Queue<'_>, texels: T, size: [u32; 2], wrap: [Wrap; 2]) {
    queue.each_block(
        #[inline(always)]
        move |block| {
            let [u, v] = block.get(row::UV);
            let wrapped = lanes::fill(|lane| [u[lane] >> 16, v[lane] >> 16]);
            let texel = filter::bilinear(texels, wrap, |_| Level::largest(size), &wrapped);
            block.set([row::TEXEL], [texel]);
        },
    );
}

#[inline(never)]
fn mipmapped<T: Texels>(queue: &mut Queue<'_>, texels: T, size: [u32; 2], wrap: [Wrap; 2]) {
    let [u_shift, v_shift] = wrap.map(|wrap| 16 - u32::from(wrap == Wrap::Mirror));
    queue.each_block(
        #[inline(always)]
        move |block| {
            let ([u, v], lod) = (block.get(row::UV), block.get(row::LEVEL_OF_DETAIL));
            let coordinates = lanes::fill(|lane| [u[lane] >> u_shift, v[lane] >> v_shift]);
            let lod = |lane| LevelOfDetail(lane_of(&lod, lane));
            block.set([row::TEXEL], [filter::mipmapped(texels, size, wrap, lod, &coordinates)]);
        },
    );
}
