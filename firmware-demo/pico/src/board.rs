//! Starting the chip and the panel.

use embedded_graphics_core::pixelcolor::Rgb565;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::MODE_3;
use mipidsi::models::Model;
use mipidsi::{Builder, Display};
use rp2040_hal::clocks::init_clocks_and_plls;
use rp2040_hal::dma::DMAExt;
use rp2040_hal::fugit::HertzU32;
use rp2040_hal::gpio::Pins;
use rp2040_hal::{Clock, Sio, Spi, Timer, Watchdog, pac};
use trilume::Area;
use trilume_demo::Panel;

use crate::bus::{Bus, Output, Port};
use crate::config;
use crate::settings::Settings;

const CRYSTAL_HERTZ: u32 = 12_000_000;

#[unsafe(link_section = ".boot2")]
#[unsafe(no_mangle)]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

/// Any of `mipidsi`'s controllers that takes RGB565.
pub trait Controller: Model<ColorFormat = Rgb565> {}
impl<M: Model<ColorFormat = Rgb565>> Controller for M {}

/// Runs the core at 125 MHz, and wakes the panel. Apart, so that it gives its stack back.
#[inline(never)]
pub(crate) fn start<const PIXELS: usize>(
    settings: Settings<impl Controller>,
    [first, second]: &'static mut [[u16; PIXELS]; 2],
) -> (impl Panel, Timer) {
    let mut chip = pac::Peripherals::take().expect("one start");
    let resets = &mut chip.RESETS;
    let clocks = init_clocks_and_plls(
        CRYSTAL_HERTZ,
        chip.XOSC,
        chip.CLOCKS,
        chip.PLL_SYS,
        chip.PLL_USB,
        resets,
        &mut Watchdog::new(chip.WATCHDOG),
    );
    let clocks = clocks.expect("a working crystal");
    let mut timer = Timer::new(chip.TIMER, resets, &clocks);
    let pins = Pins::new(chip.IO_BANK0, chip.PADS_BANK0, Sio::new(chip.SIO).gpio_bank0, resets);
    let mut wiring = config::wiring(pins, chip.SPI0, chip.SPI1);

    // The panel samples on the rising edge, as in modes 0 and 3. Mode 0 pauses after each byte.
    let (source, rate) = (clocks.peripheral_clock.freq(), HertzU32::Hz(settings.spi_hertz));
    let spi =
        Spi::<_, _, _, 8>::new(wiring.spi, wiring.spi_pins).init(resets, source, rate, MODE_3);
    let channel = chip.DMA.split(resets).ch0;
    let bus = Bus::new(spi, channel, wiring.data_or_command, wiring.chip_select, [first, second]);

    let display = Builder::new(settings.controller, bus)
        .reset_pin(wiring.reset)
        .display_size(settings.upright_size.0, settings.upright_size.1)
        .display_offset(settings.upright_offset.0, settings.upright_offset.1)
        .orientation(settings.orientation)
        .invert_colors(settings.inversion)
        .color_order(settings.color_order)
        .init(&mut timer)
        .expect("a size and offset within the controller's memory");
    let Ok(()) = wiring.backlight.set_high();
    (SpiPanel(display), timer)
}

/// `mipidsi` addresses each rectangle, and DMA sends its pixels.
struct SpiPanel<S: Port, C: Controller>(Display<Bus<S>, C, Output>);

impl<S: Port, C: Controller> SpiPanel<S, C> {
    fn bus(&mut self) -> &mut Bus<S> {
        // SAFETY: only pixels are sent through this, so the state that `Display` keeps stays true.
        unsafe { self.0.dcs() }
    }
}

impl<S: Port, C: Controller> Panel for SpiPanel<S, C> {
    fn open(&mut self, area: Area) {
        let (left, top) = (area.x as u16, area.y as u16);
        let (right, bottom) = (left + area.width as u16 - 1, top + area.height as u16 - 1);
        let Ok(()) = self.0.set_pixels(left, top, right, bottom, []);
    }

    fn buffer(&mut self) -> &mut [u16] {
        self.bus().free_buffer()
    }

    fn send(&mut self, band: Area) {
        self.bus().start_sending(band.pixel_count());
    }
}
