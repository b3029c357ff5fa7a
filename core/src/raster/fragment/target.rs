//! The render target: loading and storing queued fragments, which alone know the pixel format.

use core::ops::Range;

use super::queued::{DepthBuffer, Queue};
use super::ramp::Run;
use super::row;
use super::span::Output;
use super::stages::AlphaTest;
use crate::canvas::{Band, Depth, Interval, PixelBounds, Size, Window};
use crate::color::{Format, Layout, PixelFormat};
use crate::math::VectorUnit;
use crate::raster::span::{Linear, Span};

/// A band, and what the rasterizer knows of it. The buffers may be a `dyn` [`Framebuffer`].
pub(crate) struct RenderTarget<B: ?Sized> {
    pub(crate) state: RasterState,
    /// They hold all of the state's window.
    pub(crate) buffers: B,
}

pub(crate) struct RasterState {
    pub(crate) window: Window,
    /// The columns and rows of the whole frame.
    pub(crate) frame: PixelBounds,
    pub(crate) is_perspective: bool,
    pub(crate) vector_unit: VectorUnit,
}

/// A band's colour and depth buffers.
pub(crate) struct Buffers<'a, F: Format, D> {
    pub(super) pixels: &'a mut [F::Pixel],
    pub(super) depths: &'a mut [D],
    pub(super) vector_unit: VectorUnit,
}

impl<'a, F: Format, D: Depth> RenderTarget<Buffers<'a, F, D>> {
    /// `None` if the band has none of the frame.
    #[inline(always)]
    pub(crate) fn new(
        band: &'a mut Band<'_, F, D>,
        size: Size,
        is_perspective: bool,
        vector_unit: VectorUnit,
    ) -> Option<Self> {
        let window = band.window(size.area());
        let frame = [size.width, size.height].map(|side| Interval::new(0, side as i32));
        let (pixels, depths) = band.buffers();
        (!window.rows.is_empty() && !window.columns.is_empty()).then_some(Self {
            state: RasterState { window, frame, is_perspective, vector_unit },
            buffers: Buffers { pixels, depths, vector_unit },
        })
    }
}

/// [`Buffers`] of any format, so that one copy of the pipeline can serve them all.
pub(crate) trait Framebuffer {
    /// Whether pixels are in the 565 layout, and not the 888 one.
    fn is_565(&self) -> bool;

    fn has_alpha(&self) -> bool;

    /// The size of an element of the depth buffer: 0, 2 or 4 bytes.
    fn depth_size(&self) -> usize;

    fn depth_buffer(&mut self) -> DepthBuffer<'_>;

    /// Writes one pixel, if it passes the depth test.
    fn plot(&mut self, index: usize, depth: i32, bits: u32);

    /// The same if it also differs more from the background than the pixel that is there, so that
    /// drawing it twice changes nothing.
    fn plot_bolder(
        &mut self,
        index: usize,
        depth: i32,
        writes_depth: bool,
        bits: u32,
        background: u32,
    );

    /// Reads the queued pixels into [`row::DESTINATION`].
    fn load(&self, queue: &mut Queue<'_>);

    /// Writes [`row::PIXEL`] to the queued pixels.
    fn store(&mut self, queue: &Queue<'_>);

    /// The same for fragments that pass an alpha test, and then the depth test once more: an earlier
    /// one in the queue may now hide them.
    fn store_tested(&mut self, queue: &Queue<'_>, test: AlphaTest);

    /// How many pixels at the start of a run are hidden.
    fn hidden_pixels(&self, run: &Run) -> usize;

    /// Runs a span's last stage from an index on, if pixels are in the 565 layout.
    fn write_span(&mut self, span: &Span, index: usize, output: &Output);
}

/// Whether one pixel differs more from a background than another does.
#[inline(never)]
fn is_bolder<L: Layout>(bits: u32, other: u32, background: u32) -> bool {
    let contrast = |bits: u32| {
        let channel =
            |i: usize| (bits & L::mask(i)).abs_diff(background & L::mask(i)) >> L::SHIFTS[i];
        let alpha = if L::IS_565 { 0 } else { (bits >> 24).abs_diff(background >> 24) };
        channel(0) + channel(1) + channel(2) + alpha
    };
    contrast(bits) > contrast(other)
}

/// The pixels for the fragments in some slots. Only a G-buffer reads the colour rows, for its normal.
#[inline(always)]
fn new_pixels<F: Format>(queue: &Queue<'_>, slots: Range<usize>) -> impl Iterator<Item = F::Pixel> {
    let normal = move |slot| row::COLOR.map(|row| queue.values(row, slot..slot + 1).sum());
    let fragments = queue.values(row::PIXEL, slots.clone()).enumerate();
    fragments.map(move |(offset, bits)| F::from_fragment(bits, || normal(slots.start + offset)))
}

impl<F: Format, D: Depth> Framebuffer for Buffers<'_, F, D> {
    #[inline(always)]
    fn is_565(&self) -> bool {
        F::Layout::IS_565
    }

    #[inline(always)]
    fn has_alpha(&self) -> bool {
        F::PIXEL_FORMAT == PixelFormat::Rgba8888
    }

    #[inline(always)]
    fn depth_size(&self) -> usize {
        size_of::<D>()
    }

    #[inline(always)]
    fn depth_buffer(&mut self) -> DepthBuffer<'_> {
        DepthBuffer::new(self.depths)
    }

    #[inline(always)]
    fn plot(&mut self, index: usize, depth: i32, bits: u32) {
        if self.depths.get_mut(index).is_none_or(|stored| stored.test_and_write(depth))
            && let Some(pixel) = self.pixels.get_mut(index)
        {
            *pixel = F::store(bits);
        }
    }

    #[inline(always)]
    fn plot_bolder(
        &mut self,
        index: usize,
        depth: i32,
        writes_depth: bool,
        bits: u32,
        background: u32,
    ) {
        let passes = |stored: &mut D| {
            if writes_depth {
                stored.test_and_write(depth)
            } else {
                { *stored }.test_and_write(depth)
            }
        };
        if self.depths.get_mut(index).is_none_or(passes)
            && let Some(pixel) = self.pixels.get_mut(index)
        {
            let [new, background] =
                [bits, background].map(|bits| F::from_fragment(bits, || [0; 3]));
            let [old, own, background] = [*pixel, new, background].map(F::load);
            if old == background || is_bolder::<F::Layout>(own, old, background) {
                *pixel = new;
            }
        }
    }

    #[inline(never)]
    fn load(&self, queue: &mut Queue<'_>) {
        let mut slot = 0;
        for number in 0.. {
            let Some(run) = queue.run(number) else { return };
            let pixels = self.pixels.get(run.index..run.index + run.len).unwrap_or_default();
            let places = queue.values_mut(row::DESTINATION, slot..slot + run.len);
            places.zip(pixels).for_each(|(place, &pixel)| *place = F::load(pixel));
            slot += run.len;
        }
    }

    #[inline(never)]
    fn store(&mut self, queue: &Queue<'_>) {
        let all_pixels = &mut *self.pixels;
        queue.each_run(|run, slots| {
            let pixels = all_pixels.get_mut(run.index..run.index + run.len).unwrap_or_default();
            pixels.iter_mut().zip(new_pixels::<F>(queue, slots)).for_each(|(at, new)| *at = new);
        });
    }

    #[inline(never)]
    fn store_tested(&mut self, queue: &Queue<'_>, test: AlphaTest) {
        queue.each_run(|run, slots| {
            let (range, mut depth) = (run.index..run.index + run.len, run.depth);
            let pixels = self.pixels.get_mut(range.clone()).unwrap_or_default();
            let depths = self.depths.get_mut(range).unwrap_or_default();
            let fragments =
                new_pixels::<F>(queue, slots.clone()).zip(queue.values(test.row, slots));
            for (offset, (pixel, (new, alpha))) in pixels.iter_mut().zip(fragments).enumerate() {
                if alpha >= test.threshold
                    && depths.get_mut(offset).is_none_or(|stored| stored.test_and_write(depth))
                {
                    *pixel = new;
                }
                depth = depth.wrapping_add(run.depth_step);
            }
        });
    }

    #[inline(always)]
    fn hidden_pixels(&self, run: &Run) -> usize {
        #[inline(never)]
        fn count<D: Depth>(depths: &[D], run: &Run) -> usize {
            let mut depth = Linear { value: run.depth as u32, step: run.depth_step as u32 };
            let own =
                depths.get(run.index..).and_then(|rest| rest.get(..run.len)).unwrap_or_default();
            own.iter()
                .position(|&stored| { stored }.test_and_write(depth.next() as i32))
                .unwrap_or(run.len)
        }
        let is_hidden = |&stored: &D| !{ stored }.test_and_write(run.depth);
        if self.depths.get(run.index).is_some_and(is_hidden) { count(self.depths, run) } else { 0 }
    }

    #[inline(always)]
    fn write_span(&mut self, span: &Span, index: usize, output: &Output) {
        if const { F::Layout::IS_565 } {
            output.write::<F, D>(span, index, self.pixels, self.depths);
        }
    }
}
