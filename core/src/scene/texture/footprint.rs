//! A pixel's footprint in texture space, from which filters choose a mip level.

/// Texture coordinates and their screen-space derivatives, in Q16. Only solid textures use w.
#[derive(Clone, Copy, Default)]
pub(crate) struct Footprint {
    pub(crate) uvw: [i32; 3],
    /// The change in `uvw` per pixel, in x and in y.
    pub(crate) derivatives: [[i32; 3]; 2],
}

impl Footprint {
    /// A footprint of zero size, which is not filtered.
    #[inline]
    pub(crate) fn point(uvw: [i32; 3]) -> Self {
        Self { uvw, derivatives: [[0; 3]; 2] }
    }

    /// The filter width along a texture axis.
    pub(crate) fn width(&self, axis: usize) -> i32 {
        self.derivatives[0][axis].saturating_abs().max(self.derivatives[1][axis].saturating_abs())
    }
}
