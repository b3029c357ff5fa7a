//! Opens a baked model and spins it, Gouraud-shaded, in `Fixed` and in bands.
//!
//! It is only linked, to be measured. The model and the display are hidden from the compiler, so it
//! holds all the code that any opaque model needs, and no model.

#![no_std]
#![no_main]

use core::hint::black_box;

use trilume::format::Rgb565Be;
use trilume::{
    BakedModel, Band, Camera, Error, Fixed, Frame, Light, Mat4, Object, Projection, Scene, Size,
    Vec3, only, workspace_words,
};

const SIZE: Size = Size::new(320, 240);
const BAND_ROWS: u32 = 16;
const BAND_PIXELS: usize = (SIZE.width * BAND_ROWS) as usize;

fn spin(file: &[u8]) -> Result<(), Error> {
    let model = BakedModel::open(file)?;
    let lights = [
        Light::ambient().with_intensity(Fixed::from_f32(0.2)),
        Light::directional(Vec3::from_f32(0.4, 0.6, 0.7)),
    ];
    let lens = Projection::perspective(Fixed::from_f32(0.8), Fixed::ONE, Fixed::from_int(10));
    let camera = Camera::look_at(Vec3::from_f32(0.0, 1.0, 4.0), Vec3::ZERO, Vec3::Y, lens)?;
    let (mut pixels, mut depth) = ([0; BAND_PIXELS], [0u16; BAND_PIXELS]);
    let mut workspace = [0; workspace_words(64, 8)];
    let mut angle = Fixed::ZERO;
    loop {
        let objects = [Object::baked(&model).with_transform(Mat4::rotation_y(angle))];
        let scene = Scene::new(&objects).with_lights(&lights);
        let mut frame = Frame::new(&scene, &camera, SIZE, only::Gouraud, &mut workspace)?;
        for area in SIZE.bands(BAND_ROWS) {
            frame.draw(&mut Band::new(Rgb565Be, &mut pixels, area)?.with_depth(&mut depth)?);
            black_box(&pixels);
        }
        angle += Fixed::from_f32(0.05);
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        black_box(spin(black_box(&[])).is_ok());
    }
}

/// Nothing can panic, so the linker drops this. The tests check that it does.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
