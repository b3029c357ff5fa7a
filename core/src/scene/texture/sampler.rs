//! A texture's sampler state: its filter and its wrap modes.

/// The texture filter. Each is smoother, and slower, than the one before.
#[doc(alias = "filter")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sampling {
    /// The texel under the pixel's centre.
    #[default]
    Nearest,
    /// A blend of the four nearest texels.
    Bilinear,
    /// Bilinear, in the mip level whose texels are nearest to a pixel's size.
    NearestLevel,
    /// A blend of bilinear samples from two mip levels.
    Trilinear,
    /// Up to eight trilinear samples along the pixel's footprint, so that slanted surfaces stay
    /// sharp.
    Anisotropic,
}

/// The wrap mode: how a texture continues past an edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// It starts again.
    #[default]
    Repeat,
    /// The texels of the edge go on for ever.
    Clamp,
    /// Every other copy is flipped.
    Mirror,
}

impl Wrap {
    /// Wraps a Q16 coordinate into the range from 0 to 1.
    #[inline(always)]
    pub(super) fn apply(self, coordinate: i32) -> u32 {
        (match self {
            Self::Repeat => coordinate & 0xffff,
            Self::Clamp => coordinate.clamp(0, 0xffff),
            Self::Mirror => (coordinate ^ (coordinate << 15 >> 31)) & 0xffff,
        }) as u32
    }

    /// The two texels around a coordinate, and the second's weight in 256ths.
    #[inline(always)]
    pub(super) fn neighbors(self, coordinate: i32, side: u32) -> ([u32; 2], u32) {
        let place = self.apply(coordinate) * side + (1 << 15) + (1 << 7);
        let (second, last) = (place >> 16, side - 1);
        let pair = match self {
            _ if second > 0 && second <= last => [second - 1, second],
            Self::Repeat => [last, 0],
            _ => [second.min(last); 2],
        };
        (pair, place >> 8 & 255)
    }
}
