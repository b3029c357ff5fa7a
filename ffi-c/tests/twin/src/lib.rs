//! examples/firmware/spin.c, written in Rust.

#![no_std]

use trilume::format::Rgb565Be;
use trilume::{Area, BakedModel, Band, Camera, Color, Error, Fixed, Frame, Light, Mat4, Material};
use trilume::{Object, Projection, Scene, Size, Vec3, only};
#[cfg(feature = "trilume-c")]
use trilume_c as _;

/// The display's width and height.
pub const SIZE: Size = Size::new(320, 240);
const BAND_ROWS: u32 = 16;
const BAND_PIXELS: usize = (SIZE.width * BAND_ROWS) as usize;

/// Draws `frames` frames of a baked model, and sends each band.
pub fn spin(
    file: &[u8],
    frames: i32,
    workspace: &mut [u32],
    mut send: impl FnMut(Area, &[u16]),
) -> Result<(), Error> {
    const BRASS: Material = Material::new(Color::from_rgb8(230, 128, 51))
        .with_specular(Color::from_rgb8(146, 146, 146), 16);
    let (mut pixels, mut depth) = ([0; BAND_PIXELS], [0u16; BAND_PIXELS]);
    let model = BakedModel::open(file)?;
    let lights = [
        Light::ambient().with_intensity(Fixed::from_f32(0.15)),
        Light::directional(Vec3::from_f32(0.4, 0.6, 0.7)).with_intensity(Fixed::from_f32(0.7)),
    ];
    let [fov, near, far] = [core::f32::consts::FRAC_PI_4, 0.5, 10.0].map(Fixed::from_f32);
    let lens = Projection::perspective(fov, near, far);
    let camera = Camera::look_at(Vec3::from_f32(0.0, 0.0, 3.6), Vec3::ZERO, Vec3::Y, lens)?;
    for number in 0..frames {
        let angle = Fixed::from_bits((number + 1) * Fixed::from_f32(0.375).to_bits());
        let turn = Mat4::rotation_x(angle) * Mat4::rotation_y(angle);
        let objects = [Object::baked(&model).with_material(BRASS).with_transform(turn)];
        let scene = Scene::new(&objects).with_lights(&lights);
        let mut frame = Frame::new(&scene, &camera, SIZE, only::Gouraud, workspace)?;
        for area in SIZE.bands(BAND_ROWS) {
            frame.draw(&mut Band::new(Rgb565Be, &mut pixels, area)?.with_depth(&mut depth)?);
            send(area, &pixels);
        }
    }
    Ok(())
}

#[cfg(target_os = "none")]
mod firmware {
    use core::slice;

    /// [`spin`](super::spin) for C. Returns whether it worked.
    #[unsafe(no_mangle)]
    unsafe extern "C" fn spin_in_rust(
        file: *const u8,
        bytes: usize,
        frames: i32,
        workspace: *mut u32,
        words: usize,
        send: unsafe extern "C" fn(pixels: *const u16, count: usize),
    ) -> bool {
        // SAFETY: firmware/rust_spin.c gives two static arrays, and a band holds its area's pixels.
        unsafe {
            let workspace = slice::from_raw_parts_mut(workspace, words);
            super::spin(slice::from_raw_parts(file, bytes), frames, workspace, |area, pixels| {
                send(pixels.as_ptr(), area.pixel_count());
            })
            .is_ok()
        }
    }

    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
        loop {
            core::hint::spin_loop();
        }
    }
}
