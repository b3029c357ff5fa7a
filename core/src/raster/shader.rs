//! From the values that are blended across a triangle to the colour of a pixel.

use core::marker::PhantomData;

use super::illumination::{Illumination, Spot, point_within};
use crate::color::{Color, Layout, PixelBits, ShadedColor, shaded};
use crate::math::{Real, Unit, opaque, triple};
use crate::scene::{Material, Pow2Texture, Texture};

/// Colours pixels from `N` values, which it steps along a run in `K` words.
///
/// Values are integers at a triangle's corners. Between them they have 16 fraction bits more, and
/// wrap at 32 bits.
pub(super) trait Shader<const N: usize, const K: usize> {
    /// How many steps the words stay accurate for, if more than the texture coordinates change.
    const ACCURATE_STEPS: i32 = i32::MAX;
    /// How many of the values, from the first, may leave their range: they are texture coordinates.
    const WRAPPING_VALUES: usize = 0;
    /// Whether [`color`](Self::color) gains from vectors.
    #[cfg(feature = "simd")]
    const HAS_VECTOR_FORM: bool = true;

    /// The words for values, or for steps in them. It is linear.
    #[inline(always)]
    fn words(&self, values: [i32; N]) -> [u32; K] {
        core::array::from_fn(|i| values.get(i).map_or(0, |&value| value as u32))
    }

    /// The words at a pixel with these values.
    #[inline(always)]
    fn start(&self, values: [i32; N]) -> [u32; K] {
        self.words(values)
    }

    /// The pixel, in the layout of the target.
    fn color<W: PixelBits>(&self, words: [W; K]) -> W;

    /// The assembly routine that does the same as [`color`](Self::color), if there is one.
    #[cfg(any(thumb1, thumb2))]
    #[inline(always)]
    fn routine(&self) -> Option<Routine<'_>> {
        None
    }
}

#[cfg(any(thumb1, thumb2))]
pub(super) enum Routine<'a> {
    Smooth,
    Dimmed(&'a Pow2Texture<'a>),
}

#[inline(always)]
fn nearest_whole(value: i32) -> i32 {
    opaque(value.wrapping_add(1 << 15) >> 16)
}

/// One pixel all over, carried in a word that never changes.
pub(super) struct Solid<L>(pub(super) u32, pub(super) PhantomData<L>);

impl<L: Layout> Shader<0, 1> for Solid<L> {
    /// RGB565 is spread as [`Smooth565`] has it, so that one routine draws both.
    #[inline(always)]
    fn start(&self, []: [i32; 0]) -> [u32; 1] {
        [if L::IS_565 { spread_565(self.0) << 5 } else { self.0 }]
    }

    #[inline(always)]
    fn color<W: PixelBits>(&self, [word]: [W; 1]) -> W {
        if L::IS_565 { fold_565(word) } else { word }
    }

    #[cfg(any(thumb1, thumb2))]
    #[inline(always)]
    fn routine(&self) -> Option<Routine<'_>> {
        Some(Routine::Smooth)
    }
}

/// Blended colours, a word to each channel.
pub(super) struct Smooth<L>(pub(super) PhantomData<L>);

impl<L: Layout> Smooth<L> {
    #[inline(always)]
    pub(super) fn values(levels: ShadedColor) -> [i32; 3] {
        // Two fraction bits, and half a step so that dropping them rounds.
        triple::map([0, 1, 2], |i| shaded::rescale(&levels, i, ((1 << L::BITS[i]) - 1) << 2) + 2)
    }
}

impl<L: Layout> Shader<3, 3> for Smooth<L> {
    #[inline(always)]
    fn color<W: PixelBits>(&self, channels: [W; 3]) -> W {
        L::pack(triple::map(channels, |channel| channel >> 18))
    }
}

/// Blended RGB565: the levels, packed in one word.
pub(super) struct Smooth565;

impl Shader<3, 1> for Smooth565 {
    /// A step is off by up to half of the last bit, and a channel has 16 to spare at each end.
    const ACCURATE_STEPS: i32 = 30;

    #[inline(always)]
    fn words(&self, values: [i32; 3]) -> [u32; 1] {
        [shaded::pack(triple::map(values, nearest_whole))]
    }

    #[cfg(any(thumb1, thumb2))]
    #[inline(always)]
    fn routine(&self) -> Option<Routine<'_>> {
        Some(Routine::Smooth)
    }

    #[inline(always)]
    fn color<W: PixelBits>(&self, [word]: [W; 1]) -> W {
        fold_565(word)
    }
}

/// RGB565 with green moved to the top half, which leaves five spare bits beside each channel.
pub(super) const SPREAD_565: u32 = 0x07e0_f81f;
/// Half a step of each spread channel, once it has five fraction bits.
pub(super) const HALVES_565: u32 = (SPREAD_565 & !(SPREAD_565 << 1)) << 4;

#[inline(always)]
pub(super) fn spread_565<W: PixelBits>(pixel: W) -> W {
    (pixel | pixel << 16) & SPREAD_565
}

/// The pixel for spread channels with five fraction bits each.
#[inline(always)]
pub(super) fn fold_565<W: PixelBits>(word: W) -> W {
    let spread = (word >> 5) & SPREAD_565;
    spread | spread >> 16
}

/// Levels as the values that light a texel: 1024 for full light, and half a step of [`light`].
#[inline(always)]
pub(super) fn light_values<L: Layout>(levels: ShadedColor) -> [i32; 3] {
    triple::map([0, 1, 2], |i| shaded::rescale(&levels, i, 1024) + (1 << (9 - L::LIGHT_BITS)))
}

#[inline(always)]
fn light<L: Layout, W: PixelBits>(word: W) -> W {
    word >> (26 - L::LIGHT_BITS)
}

#[inline(always)]
fn tint<L: Layout, W: PixelBits>(texel: W, lights: [W; 3]) -> W {
    let [red, green, blue] =
        triple::map([0, 1, 2], |i| L::scale_channels(texel, L::mask(i), light::<L, W>(lights[i])));
    red | green | blue
}

/// A texture under coloured light: u, v, red, green and blue.
pub(super) struct Tinted<'a, L>(pub(super) Texture<'a>, pub(super) PhantomData<L>);

impl<L: Layout> Shader<5, 5> for Tinted<'_, L> {
    const WRAPPING_VALUES: usize = 2;

    #[inline(always)]
    fn color<W: PixelBits>(&self, [u, v, red, green, blue]: [W; 5]) -> W {
        tint::<L, W>(self.0.nearest::<L, W>(u, v), [red, green, blue])
    }
}

/// A [`Pow2Texture`] under grey light: u above 11 bits of brightness, and v.
pub(super) struct Dimmed<'a>(pub(super) &'a Pow2Texture<'a>);

impl Dimmed<'_> {
    /// The brightness is a grey in 32nds, above five fraction bits.
    #[inline(always)]
    pub(super) fn values([u, v]: [i32; 2], levels: ShadedColor) -> [i32; 3] {
        [u, v, shaded::rescale(&levels, 1, 1024) + 16]
    }
}

impl Shader<3, 2> for Dimmed<'_> {
    /// As for [`Smooth565`], brightness has 16 of its last bit to spare at each end.
    const ACCURATE_STEPS: i32 = 30;
    const WRAPPING_VALUES: usize = 2;

    #[inline(always)]
    fn words(&self, [u, v, brightness]: [i32; 3]) -> [u32; 2] {
        let rounded = u.wrapping_add(1 << 10) >> 11 << 11;
        [rounded.wrapping_add(nearest_whole(brightness)) as u32, self.0.scaled(v)]
    }

    /// One multiplication dims all three channels.
    #[inline(always)]
    fn color<W: PixelBits>(&self, [u, v]: [W; 2]) -> W {
        let texel = self.0.nearest(u, v);
        fold_565(spread_565(texel) * (u << 21 >> 26) + HALVES_565)
    }

    #[cfg(any(thumb1, thumb2))]
    #[inline(always)]
    fn routine(&self) -> Option<Routine<'_>> {
        Some(Routine::Dimmed(self.0))
    }
}

/// Light worked out at each pixel: u, v, and the shares of the second and third corner.
pub(super) struct PerPixel<'p, 'a, R: Real, L> {
    pub(super) illumination: &'p Illumination<'a, R>,
    pub(super) material: &'p Material<'a>,
    pub(super) texture: Option<Texture<'a>>,
    pub(super) normals: [[R::Unit; 3]; 3],
    pub(super) positions: [[R; 3]; 3],
    /// `None` if all three are the material's.
    pub(super) colors: Option<[Color; 3]>,
    pub(super) layout: PhantomData<L>,
}

/// Keeps a corner's share clear of wrapping, however it is rounded.
const SHARE_BIAS: i32 = 1 << 14;

impl<R: Real, L: Layout> PerPixel<'_, '_, R, L> {
    pub(super) fn values([a, b, c]: [[i32; 2]; 3]) -> [[i32; 4]; 3] {
        let (none, all) = (SHARE_BIAS, SHARE_BIAS + (1 << 15));
        [[a[0], a[1], none, none], [b[0], b[1], all, none], [c[0], c[1], none, all]]
    }

    #[inline(never)]
    fn pixel(&self, [u, v, second, third]: [u32; 4]) -> u32 {
        let share = |word: u32, most: i32| ((word >> 16) as i32 - SHARE_BIAS).clamp(0, most.max(0));
        let second = share(second, 1 << 15);
        let third = share(third, (1 << 15) - second);
        let shares = triple::map([(1 << 15) - second - third, second, third], R::Unit::from_q15);
        let blend =
            |corners| triple::map(triple::transpose(corners), |axis| R::Unit::dot(axis, shares));
        let color = self.colors.map_or(self.material.color, |colors| {
            let channels = blend(triple::map(colors, Color::to_units));
            Color::from_q15(triple::map(channels, |channel| channel.to_q15() as u16))
        });
        let position = match self.illumination.needs_positions() {
            true => point_within(&self.positions, [second << 15, third << 15]),
            false => self.positions[0],
        };
        let normal = R::Unit::normalize(blend(self.normals));
        let levels = self.illumination.shade(self.material, &mut Spot { normal, position, color });
        match &self.texture {
            None => L::from_shaded(levels),
            Some(texture) => {
                let lights = triple::map(light_values::<L>(levels), |value| (value as u32) << 16);
                tint::<L, u32>(texture.nearest::<L, u32>(u, v), lights)
            }
        }
    }
}

impl<R: Real, L: Layout> Shader<4, 4> for PerPixel<'_, '_, R, L> {
    const WRAPPING_VALUES: usize = 2;
    #[cfg(feature = "simd")]
    const HAS_VECTOR_FORM: bool = false;

    #[inline(always)]
    fn color<W: PixelBits>(&self, words: [W; 4]) -> W {
        W::map_lanes(words, |words| self.pixel(words))
    }
}
