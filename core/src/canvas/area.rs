//! Sizes and rectangles in pixels.

use core::ops::Range;

/// The width and height of a frame.
///
/// ```
/// use trilume::{Area, Size};
///
/// let bands: Vec<_> = Size::new(8, 5).bands(3).collect();
/// assert_eq!(bands, [Area::new(0, 0, 8, 3), Area::new(0, 3, 8, 2)]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Size {
    /// Columns.
    pub width: u32,
    /// Rows.
    pub height: u32,
}

impl Size {
    /// The greatest width and height of a frame.
    pub const MAX: u32 = 1 << 14;

    /// A size from its sides.
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    /// The whole frame.
    pub const fn area(self) -> Area {
        Area::new(0, 0, self.width, self.height)
    }

    /// The frame cut into bands. See [`Area::bands`].
    pub fn bands(self, rows: u32) -> impl Iterator<Item = Area> + Clone {
        self.area().bands(rows)
    }
}

/// A rectangle of a frame's pixels.
///
/// ```
/// use trilume::Area;
///
/// assert_eq!(Area::new(0, 0, 4, 4).intersection(Area::new(3, 2, 4, 4)), Area::new(3, 2, 1, 2));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Area {
    /// The first column.
    pub x: u32,
    /// The first row.
    pub y: u32,
    /// How many columns.
    pub width: u32,
    /// How many rows.
    pub height: u32,
}

impl Area {
    /// A rectangle from its top left pixel and its sides.
    pub const fn new(x: u32, y: u32, width: u32, height: u32) -> Self {
        Self { x, y, width, height }
    }

    /// Whether it holds no pixel.
    pub const fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0
    }

    /// How many pixels it holds.
    pub const fn pixel_count(self) -> usize {
        (self.width as usize).saturating_mul(self.height as usize)
    }

    /// The pixels that are in both.
    pub fn intersection(self, other: Self) -> Self {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let (right, bottom) = (self.right().min(other.right()), self.bottom().min(other.bottom()));
        Self::new(x, y, right.saturating_sub(x), bottom.saturating_sub(y))
    }

    /// The smallest rectangle that holds both.
    pub fn union(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other } else { self };
        }
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        Self::new(x, y, self.right().max(other.right()) - x, self.bottom().max(other.bottom()) - y)
    }

    /// The rectangle cut into bands of `rows` rows (at least one), from the top. The last may be
    /// shorter.
    pub fn bands(self, rows: u32) -> impl Iterator<Item = Self> + Clone {
        let mut rest = self;
        core::iter::from_fn(move || {
            let band = Self { height: rest.height.min(rows.max(1)), ..rest };
            rest.y = band.bottom();
            rest.height -= band.height;
            (!band.is_empty()).then_some(band)
        })
    }

    /// The rectangle cut into the tallest bands that fit a buffer of `pixels`, but of at least one
    /// row.
    pub fn bands_within(self, pixels: usize) -> impl Iterator<Item = Self> + Clone {
        self.bands(u32::try_from(pixels).unwrap_or(u32::MAX) / self.width.max(1))
    }

    pub(crate) fn right(self) -> u32 {
        self.x.saturating_add(self.width)
    }

    pub(crate) fn bottom(self) -> u32 {
        self.y.saturating_add(self.height)
    }
}

/// A screen-space bounding box: its columns, then its rows.
pub(crate) type PixelBounds = [Interval; 2];

/// A half-open range of rows or columns. Unlike a `Range`, it is `Copy`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) start: i32,
    pub(crate) end: i32,
}

impl Interval {
    /// The empty interval that is the identity of [`union`](Self::union).
    pub(crate) const NONE: Self = Self::new(i32::MAX, i32::MIN);
    pub(crate) const ALL: Self = Self::new(i32::MIN, i32::MAX);

    #[inline(always)]
    pub(crate) const fn new(start: i32, end: i32) -> Self {
        Self { start, end }
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.start >= self.end
    }

    /// The interval must not be empty.
    #[inline(always)]
    pub(crate) fn len(self) -> i32 {
        self.end - self.start
    }

    /// Each interval must be non-empty, or inverted as widely as [`NONE`](Self::NONE).
    #[inline(always)]
    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }

    #[inline(always)]
    pub(crate) fn intersection(self, other: Self) -> Self {
        Self::new(self.start.max(other.start), self.end.min(other.end))
    }

    #[inline(always)]
    pub(crate) fn union(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    #[inline(always)]
    pub(crate) fn contains(self, value: i32) -> bool {
        self.start <= value && value < self.end
    }

    /// Grows a non-empty interval by one at each end.
    #[inline(always)]
    pub(crate) fn padded(self) -> Self {
        Self::new(self.start - 1, self.end + 1)
    }

    #[inline(always)]
    pub(crate) fn range(self) -> Range<i32> {
        self.start..self.end
    }
}
