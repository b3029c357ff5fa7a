//! The stages that work on a colour's channels one by one: modulate, coverage, fog, blend and pack.

use super::queue::{Queue, lane_of, stage};
use crate::color::blend::{self, ONE_Q15, SourceFragment, unpremultiply};
use crate::color::{Color, Layout};
use crate::math::lanes::{self, LANES};
use crate::math::triple;
use crate::raster::fragment::row;
use crate::scene::{Material, Texel};

const RED: usize = row::COLOR[0];
const GREEN: usize = row::COLOR[1];
const BLUE: usize = row::COLOR[2];

/// The colour in three rows of Q30.
#[inline(always)]
pub(super) fn from_rows(channels: [u32; 3]) -> Color {
    Color::saturating(triple::map(channels, |channel| (channel as i32 >> 15).max(0) as u32))
}

#[inline(always)]
pub(super) fn to_rows(color: Color) -> [u32; 3] {
    triple::map(color.to_q15(), |channel| u32::from(channel) << 15)
}

/// Works out each fragment's coverage from the material, and from the vertices and texel if it
/// has them.
#[inline(never)]
pub(super) fn coverage(queue: &mut Queue<'_>, material: &Material<'_>, vertex: bool, texel: bool) {
    let (alpha, opacity) = (material.alpha, material.opacity);
    stage!(queue, [row::ALPHA, row::TEXEL] => [row::ALPHA], |[own, bytes]| {
        let own = if vertex { (own as i32 >> 15).max(0) as u32 } else { ONE_Q15 };
        [alpha.coverage(opacity, own, if texel { Texel(bytes) } else { Texel::WHITE })]
    });
}

/// Multiplies the colour by the texel.
#[inline(always)]
pub(super) fn modulate(queue: &mut Queue<'_>, is_linear: bool) {
    #[inline(never)]
    fn modulate<const IS_LINEAR: bool>(queue: &mut Queue<'_>) {
        stage!(queue, [RED, GREEN, BLUE, row::TEXEL] => row::COLOR, |[red, green, blue, texel]| {
            let texel = Texel(texel).color();
            let texel = if IS_LINEAR { texel.to_linear() } else { texel };
            to_rows(from_rows([red, green, blue]).modulate(texel))
        });
    }
    if is_linear { modulate::<true>(queue) } else { modulate::<false>(queue) }
}

#[inline(never)]
pub(super) fn fog(queue: &mut Queue<'_>, fog: Color) {
    stage!(queue, [RED, GREEN, BLUE, row::FOG] => row::COLOR, |[red, green, blue, weight]| {
        to_rows(from_rows([red, green, blue]).lerp(fog, (weight.min(1 << 30) + (1 << 14)) >> 15))
    });
}

/// Turns colours into pixels. `blend` says whether to add to [`row::DESTINATION`] or cover it.
#[inline(always)]
pub(super) fn output<L: Layout>(queue: &mut Queue<'_>, blend: Option<bool>, is_linear: bool) {
    match (blend, is_linear) {
        (Some(is_additive), true) => composite::<L, true>(queue, is_additive),
        (Some(is_additive), false) => composite::<L, false>(queue, is_additive),
        (None, _) => {
            if is_linear {
                encode_srgb(queue);
            }
            pack::<L>(queue);
        }
    }
}

#[inline(never)]
fn encode_srgb(queue: &mut Queue<'_>) {
    stage!(queue, row::COLOR => row::COLOR, |channels| to_rows(from_rows(channels).to_srgb()));
}

/// Rounds the colour to an opaque pixel in a layout.
#[inline(never)]
pub(super) fn pack<L: Layout>(queue: &mut Queue<'_>) {
    stage!(queue, row::COLOR => [row::PIXEL], |channels| [to_pixel::<L>(from_rows(channels), ONE_Q15)]);
}

#[inline(always)]
fn to_pixel<L: Layout>(color: Color, alpha: u32) -> u32 {
    L::from_color(color) | if L::IS_565 { 0 } else { u32::from(blend::from_q15(alpha)) << 24 }
}

#[inline(never)]
fn composite<L: Layout, const IS_LINEAR: bool>(queue: &mut Queue<'_>, is_additive: bool) {
    queue.each_block(
        #[inline(always)]
        move |block| {
            let (colors, [alphas, pixels]) =
                (block.get(row::COLOR), block.get([row::ALPHA, row::DESTINATION]));

            // Only a transparent background needs a division.
            let is_opaque =
                L::IS_565 || lanes::union(&lanes::map::<_, LANES>(|lane| !pixels[lane])) >> 24 == 0;
            let blended = match LANES > 1 && is_opaque {
                true => lanes::map(
                    #[inline(always)]
                    |lane| {
                        blend_pixel::<L, IS_LINEAR>(
                            lane_of(&colors, lane),
                            alphas[lane],
                            is_additive,
                            pixels[lane],
                            None,
                        )
                    },
                ),
                false => lanes::map(|lane| {
                    let below_alpha = (!L::IS_565).then_some(Texel(pixels[lane]).alpha());
                    blend_pixel::<L, IS_LINEAR>(
                        lane_of(&colors, lane),
                        alphas[lane],
                        is_additive,
                        pixels[lane],
                        below_alpha,
                    )
                }),
            };
            block.set([row::PIXEL], [blended]);
        },
    );
}

/// Blends a colour in Q30 with an alpha in Q15 into a pixel, which is opaque unless it has `below_alpha`.
#[inline(always)]
fn blend_pixel<L: Layout, const IS_LINEAR: bool>(
    color: [u32; 3],
    alpha: u32,
    is_additive: bool,
    pixel: u32,
    below_alpha: Option<u8>,
) -> u32 {
    let [red, green, blue] = L::to_rgb8(pixel);
    let below = Color::from_rgb8(red, green, blue);
    let source = SourceFragment { color: from_rows(color), alpha: alpha.min(ONE_Q15), is_additive };
    let (sums, total) = source.over(
        if IS_LINEAR { below.to_linear() } else { below },
        below_alpha.map_or(ONE_Q15, blend::to_q15),
    );
    let total = below_alpha.map_or(ONE_Q15, |_| total);
    let color = unpremultiply(sums, total);
    let blended = to_pixel::<L>(if IS_LINEAR { color.to_srgb() } else { color }, total);
    if alpha == 0 { pixel } else { blended }
}
