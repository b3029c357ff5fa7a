//! Curves drawn as 2D lines.

use super::band::Band;
use super::depth::Depth;
use crate::color::{Color, Format};
use crate::curve::Curve;
use crate::error::Error;
use crate::math::{Real, Wide};

impl<F: Format, D: Depth> Band<'_, F, D> {
    /// Draws the band's part of a curve, one pixel wide. Its coordinates count pixels of the frame,
    /// as those of [`line`](Self::line) do. Depth is left alone.
    ///
    /// ```
    /// use trilume::curve::{Basis, Curve};
    /// use trilume::{Band, Color, Size, format::Gray8};
    ///
    /// let dip = Curve::new(Basis::Bezier, &[[0.0, 0.0], [8.0, 14.0], [16.0, 0.0]])?;
    /// let mut pixels = [0; 17 * 8];
    /// for area in Size::new(17, 8).bands(8) {
    ///     Band::new(Gray8, &mut pixels, area)?.curve(&dip, Color::WHITE)?;
    /// }
    /// assert_eq!(pixels[7 * 17 + 8], 255);
    /// # Ok::<(), trilume::Error>(())
    /// ```
    pub fn curve<R: Real>(&mut self, curve: &Curve<'_, R, 2>, color: Color) -> Result<(), Error> {
        let mut previous = None;
        for corner in curve.flatten(R::from_ratio(1, 4))? {
            let pixel = corner.map(|value| value.widen().rounded());
            if let Some(from) = previous.replace(pixel) {
                self.line(from, pixel, color);
            }
        }
        Ok(())
    }
}
