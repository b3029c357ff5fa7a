//! All that depends on the wiring and the panel. docs/firmware.md says how to read the test card.

use mipidsi::models::{ST7735s, ST7789};
use mipidsi::options::{ColorInversion, ColorOrder, Orientation, Rotation};
use rp2040_hal::gpio::{FunctionSpi, Pins};
use rp2040_hal::pac::{SPI0, SPI1};
use rp2040_hal::spi::ValidSpiPinout;

use crate::settings::{Settings, Wiring, output};

/// The pins of Waveshare's Pico-LCD boards. Clock and data must be those of the SPI block.
pub(crate) fn wiring(pins: Pins, _: SPI0, spi: SPI1) -> Wiring<SPI1, impl ValidSpiPinout<SPI1>> {
    let clock = pins.gpio10.into_function::<FunctionSpi>();
    let data = pins.gpio11.into_function::<FunctionSpi>();
    Wiring {
        spi,
        spi_pins: (data, clock),
        data_or_command: output(pins.gpio8),
        chip_select: output(pins.gpio9),
        reset: output(pins.gpio12),
        backlight: output(pins.gpio13),
    }
}

/// A 2-inch IPS panel of 320 x 240.
pub const ST7789_PANEL: Settings<ST7789> = Settings {
    controller: ST7789,
    upright_size: (240, 320),
    upright_offset: (0, 0),
    orientation: Orientation::new().rotate(Rotation::Deg90),
    inversion: ColorInversion::Inverted,
    color_order: ColorOrder::Rgb,
    spi_hertz: 62_500_000,
};

/// A 0.96-inch IPS panel of 160 x 80.
pub const ST7735S_PANEL: Settings<ST7735s> = Settings {
    controller: ST7735s,
    upright_size: (80, 160),
    upright_offset: (26, 1),
    orientation: Orientation::new().rotate(Rotation::Deg270),
    inversion: ColorInversion::Inverted,
    color_order: ColorOrder::Bgr,
    spi_hertz: 15_000_000,
};
