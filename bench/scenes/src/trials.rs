//! Small frames that take the rarer ways through the assembly routines. Only tests use them.

use trilume::format::Rgb565;
use trilume::{
    Area, BakedModel, Band, Camera, Error, Fixed, Frame, Mat4, Mode, Object, PixelFormat,
    Projection, Scene, Size, Texture, Vec3,
};

use crate::{Motion, lights, material};

/// The size of each.
pub const TRIAL_SIZE: Size = Size::new(160, 120);

const TEXTURE_BYTES: usize = 4096;

/// For each frame: the scale along each axis, and a texture's width, height and offset in bytes.
const TRIALS: [([f32; 3], [u32; 3]); 8] = [
    ([1.0; 3], [16, 4, 1]),
    ([0.1; 3], [4, 4, 0]),
    ([1.5; 3], [8, 128, 0]),
    ([1.0, 0.02, 1.0], [256, 4, 1]),
    ([-1.0, 1.0, 1.0], [32, 32, 0]),
    ([2.0; 3], [64, 16, 1]),
    ([2.0, 1.0, 0.05], [2, 2, 0]),
    ([3.0; 3], [2, 8, 0]),
];

/// Noise, at an even address.
#[repr(align(2))]
struct Texels([u8; TEXTURE_BYTES]);

static TEXELS: Texels = {
    let (mut bytes, mut index) = ([0; TEXTURE_BYTES], 0);
    while index < TEXTURE_BYTES {
        bytes[index] = ((index * index) as u32).wrapping_mul(0x9e37_79b9).to_be_bytes()[0];
        index += 1;
    }
    Texels(bytes)
};

/// Draws a model twice into `pixels`, with a texture and below that without, in tiles of a size.
pub fn draw_trial<M: Mode + Default>(
    model: &BakedModel<'_>,
    number: i32,
    tile: Size,
    [pixels, depth]: [&mut [u16]; 2],
    workspace: &mut [u32],
) -> Result<(), Error> {
    let ([x, y, z], [width, height, offset]) = TRIALS[number as usize];
    let bytes = &TEXELS.0[offset as usize..][..(2 * width * height) as usize];
    let texture = Texture::new(bytes, PixelFormat::Rgb565, width, height)?;
    let transform = Motion::Tumble.transform(number) * Mat4::scale(Vec3::from_f32(x, y, z));
    let [side, near, far] = [3, 1, 30].map(Fixed::from_int);
    let camera = match number {
        5 | 6 => Camera::look_at(
            Vec3::from_f32(0.0, 1.0, 12.0),
            Vec3::ZERO,
            Vec3::Y,
            Projection::orthographic(side, near, far),
        ),
        _ => Motion::Tumble.camera(number),
    }?;
    let (lights, stride) = (lights(), TRIAL_SIZE.width);
    let pictures = pixels.chunks_mut(TRIAL_SIZE.area().pixel_count());
    for (texture, pixels) in [Some(texture), None].into_iter().zip(pictures) {
        let objects =
            [Object::baked(model).with_material(material(texture)).with_transform(transform)];
        let scene = Scene::new(&objects).with_lights(&lights);
        let mut frame = Frame::new(&scene, &camera, TRIAL_SIZE, M::default(), workspace)?;
        for band in TRIAL_SIZE.bands(tile.height) {
            for left in (0..stride).step_by(tile.width as usize) {
                let area = Area::new(left, band.y, tile.width, band.height).intersection(band);
                let pixels = &mut pixels[(band.y * stride + left) as usize..];
                frame.draw(
                    &mut Band::with_stride(Rgb565, pixels, area, stride as usize)?
                        .with_depth(depth)?,
                );
            }
        }
    }
    Ok(())
}
