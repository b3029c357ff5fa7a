//! Conversions between embedded-graphics' signed `Rectangle` and a frame's unsigned [`Area`].

use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::primitives::Rectangle;

use crate::canvas::Area;

/// The part of `rectangle` that is right of and below `origin`, counted from there.
pub(super) fn to_area(rectangle: Rectangle, origin: Point) -> Area {
    let clip = |start: i32, length: u32, origin: i32| match start.abs_diff(origin) {
        distance if start >= origin => (distance, length),
        distance => (0, length.saturating_sub(distance)),
    };
    let (x, width) = clip(rectangle.top_left.x, rectangle.size.width, origin.x);
    let (y, height) = clip(rectangle.top_left.y, rectangle.size.height, origin.y);
    Area::new(x, y, width, height)
}

/// Where `area` is when its frame starts at `origin`.
pub(super) fn to_rectangle(area: Area, origin: Point) -> Rectangle {
    let x = origin.x.saturating_add_unsigned(area.x);
    let y = origin.y.saturating_add_unsigned(area.y);
    Rectangle::new(Point::new(x, y), Size::new(area.width, area.height))
}

/// Leaves out what has negative coordinates, as no frame has such pixels.
impl From<Rectangle> for Area {
    fn from(rectangle: Rectangle) -> Self {
        to_area(rectangle, Point::zero())
    }
}

impl From<Area> for Rectangle {
    fn from(area: Area) -> Self {
        to_rectangle(area, Point::zero())
    }
}
