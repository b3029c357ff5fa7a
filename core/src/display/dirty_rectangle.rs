//! [`Changes`]: tracks the dirty rectangle, the part of a display that a new frame must redraw.

use crate::canvas::{Area, Size};
use crate::color::Color;
use crate::math::Real;
use crate::raster::{Frame, Mode};

/// Dirty rectangle tracking, so that only what can have changed is drawn and sent.
///
/// That is one rectangle around the objects of this frame and of the last. It is everything for the
/// first frame, and after a change of background.
///
/// ```
/// use trilume::{Area, Camera, Changes, Frame, Mat4, Projection, Scene, Shading, Size};
///
/// let camera = Camera::new(Mat4::IDENTITY, Projection::perspective(1.0, 1.0, 10.0))?;
/// let (size, mut workspace) = (Size::new(320, 240), [0; trilume::workspace_words(0, 0)]);
/// let mut nothing = Frame::new(&Scene::new(&[]), &camera, size, Shading::Flat, &mut workspace)?;
///
/// let mut changes = Changes::new(size);
/// assert_eq!(changes.advance(&mut nothing), size.area());
/// assert!(changes.advance(&mut nothing).is_empty());
///
/// let clock = Area::new(4, 4, 30, 10);
/// changes.invalidate(clock);
/// assert_eq!(changes.advance(&mut nothing), clock);
/// # Ok::<(), trilume::Error>(())
/// ```
#[doc(alias = "dirty rectangle", alias = "damage")]
#[derive(Clone, Debug)]
pub struct Changes {
    size: Size,
    /// Outside this, the display shows only `background` and overlays that are up to date.
    stale: Area,
    background: Color,
}

impl Changes {
    /// A tracker for a display of this size, whose contents are unknown.
    pub const fn new(size: Size) -> Self {
        Self { size, stale: size.area(), background: Color::BLACK }
    }

    /// The display's width and height.
    pub const fn size(&self) -> Size {
        self.size
    }

    /// Adds an area to the next frame's rectangle: where an overlay appears, changes or goes, or
    /// where something else drew on the display.
    pub fn invalidate(&mut self, area: impl Into<Area>) {
        self.stale = self.stale.union(area.into().intersection(self.size.area()));
    }

    /// Returns the rectangle to draw and send for `frame`, and assumes from then on that it was
    /// sent.
    #[must_use = "the display is out of date until this is sent"]
    pub fn advance<R: Real, M: Mode>(&mut self, frame: &mut Frame<'_, R, M>) -> Area {
        let drawn = frame.bounds().intersection(self.size.area());
        let changed = match frame.background() == self.background {
            true => self.stale.union(drawn),
            false => self.size.area(),
        };
        (self.stale, self.background) = (drawn, frame.background());
        changed
    }
}
