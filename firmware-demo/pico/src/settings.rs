//! The types in which `config.rs` describes the panel and its wiring.

use mipidsi::options::{ColorInversion, ColorOrder, Orientation};
use rp2040_hal::gpio::{FunctionNull, FunctionSioOutput, Pin, PinId, PullDown, ValidFunction};
use trilume::Size;

use crate::bus::Output;

/// How a panel's glass is attached to its controller.
pub struct Settings<C> {
    pub(crate) controller: C,
    /// The glass's columns and rows, before it is rotated.
    pub(crate) upright_size: (u16, u16),
    /// Where the glass starts in the controller's memory, before it is rotated.
    pub(crate) upright_offset: (u16, u16),
    pub(crate) orientation: Orientation,
    pub(crate) inversion: ColorInversion,
    pub(crate) color_order: ColorOrder,
    /// The most. The bus runs at an even fraction of 125 MHz.
    pub(crate) spi_hertz: u32,
}

impl<C> Settings<C> {
    /// The picture's width and height.
    pub(crate) fn size(&self) -> Size {
        let (columns, rows) = (self.upright_size.0.into(), self.upright_size.1.into());
        match self.orientation.rotation.is_vertical() {
            true => Size::new(rows, columns),
            false => Size::new(columns, rows),
        }
    }
}

pub(crate) struct Wiring<D, P> {
    pub(crate) spi: D,
    pub(crate) spi_pins: P,
    pub(crate) data_or_command: Output,
    pub(crate) chip_select: Output,
    pub(crate) reset: Output,
    pub(crate) backlight: Output,
}

/// An output that starts low.
pub(crate) fn output<I>(pin: Pin<I, FunctionNull, PullDown>) -> Output
where
    I: PinId + ValidFunction<FunctionSioOutput>,
{
    pin.into_push_pull_output().into_dyn_pin()
}
