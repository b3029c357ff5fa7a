//! The textures of the effects' scenes. They are made with integers, so every processor has the same.

use trilume::format::Rgb565;
use trilume::{Color, Error, Format, PixelFormat, Sampling, Texture};

const TILES: u32 = 32;
const WAVES: u32 = 64;
const STUDS: u32 = 16;
const MATCAP: u32 = 64;
const PANORAMA: [u32; 2] = [64, 32];

/// A palette of 16 colours, and then the indices.
type Waves = [u8; 16 * 3 + (WAVES * WAVES / 2) as usize];

/// The texels, which stand for flash.
pub struct Props {
    /// With its mipmaps.
    tiles: [[u8; 2]; (TILES * TILES * 4 / 3) as usize],
    /// Around the middle, and around a corner.
    waves: [Waves; 2],
    studs: [[u8; 3]; (STUDS * STUDS) as usize],
    panorama: [[u8; 3]; (PANORAMA[0] * PANORAMA[1]) as usize],
    matcap: [[u8; 2]; (MATCAP * MATCAP) as usize],
}

impl Props {
    /// Works them all out.
    pub fn new() -> Self {
        let mut props = Self {
            tiles: [[0; 2]; _],
            waves: [waves(WAVES / 2), waves(0)],
            studs: [[0; 3]; _],
            panorama: [[0; 3]; _],
            matcap: [[0; 2]; _],
        };
        let sides = (0..=TILES.ilog2()).map(|halvings| TILES >> halvings);
        let texels =
            sides.flat_map(|side| (0..side * side).map(move |i| tile(i % side, i / side, side)));
        props
            .tiles
            .iter_mut()
            .zip(texels)
            .for_each(|(bytes, color)| *bytes = Rgb565::encode(color).to_ne_bytes());

        (0..).zip(&mut props.studs).for_each(|(i, normal)| *normal = stud(i % STUDS, i / STUDS));
        (0..)
            .zip(&mut props.panorama)
            .for_each(|(i, color)| *color = scenery(i % PANORAMA[0], i / PANORAMA[0]));
        for (i, bytes) in (0..).zip(&mut props.matcap) {
            *bytes = Rgb565::encode(jade(i % MATCAP, i / MATCAP)).to_ne_bytes();
        }
        props
    }

    pub(crate) fn matcap(&self) -> Result<Texture<'_>, Error> {
        Texture::new(self.matcap.as_flattened(), PixelFormat::Rgb565, MATCAP, MATCAP)
    }

    pub(crate) fn tiles(&self) -> Result<Texture<'_>, Error> {
        Texture::new(self.tiles.as_flattened(), PixelFormat::Rgb565, TILES, TILES)
    }

    /// Whole rings, or a quarter of them for a mirror to complete.
    pub(crate) fn waves(&self, is_quarter: bool) -> Result<Texture<'_>, Error> {
        Texture::indexed(&self.waves[usize::from(is_quarter)], PixelFormat::Rgb888, 4, WAVES, WAVES)
    }

    pub(crate) fn studs(&self) -> Result<Texture<'_>, Error> {
        Ok(Texture::new(self.studs.as_flattened(), PixelFormat::Rgb888, STUDS, STUDS)?
            .with_sampling(Sampling::Bilinear))
    }

    pub(crate) fn panorama(&self) -> Result<Texture<'_>, Error> {
        let [width, height] = PANORAMA;
        Ok(Texture::new(self.panorama.as_flattened(), PixelFormat::Rgb888, width, height)?
            .with_sampling(Sampling::Bilinear))
    }
}

impl Default for Props {
    fn default() -> Self {
        Self::new()
    }
}

/// Four squares a side, or their mean in linear light where a texel holds several.
fn tile(x: u32, y: u32, side: u32) -> Color {
    let [red, green, blue] = match (4 * x / side + 4 * y / side) % 2 {
        _ if side < 4 => [178, 181, 197],
        0 => [235, 235, 240],
        _ => [70, 90, 140],
    };
    Color::from_rgb8(red, green, blue)
}

/// Rings around a texel on the diagonal.
fn waves(center: u32) -> Waves {
    let mut bytes: Waves = [0; _];
    let (palette, indices) = bytes.split_at_mut(16 * 3);
    for (index, color) in (0u8..).zip(palette.as_chunks_mut().0) {
        *color = [30 + 15 * index, 70 + 11 * index, 150 + 3 * index];
    }
    let index = |texel: u32| {
        let [x, y] = [texel % WAVES, texel / WAVES].map(|at| (2 * at + 1).abs_diff(2 * center));
        ((x * x + y * y).isqrt() % 30).abs_diff(15) as u8
    };
    (0..).zip(indices).for_each(|(i, pair)| *pair = index(2 * i) | index(2 * i + 1) << 4);
    bytes
}

/// The normals of a dome on a flat ground.
fn stud(x: u32, y: u32) -> [u8; 3] {
    let [right, down] = [x, y].map(|at| (2 * at as i32 + 1 - STUDS as i32) * 8);
    match right * right + down * down {
        square @ ..11_000 => {
            [right, -down, (127 * 127 - square).isqrt()].map(|value| (128 + value) as u8)
        }
        _ => [128, 128, 255],
    }
}

/// A green sphere with a highlight at its upper left, and a pale rim.
fn jade(x: u32, y: u32) -> Color {
    let square_from =
        |[across, down]: [u32; 2]| x.abs_diff(across).pow(2) + y.abs_diff(down).pow(2);
    let (from_light, from_middle) = (square_from([21, 18]), square_from([MATCAP / 2; 2]));
    let diffuse = 170u32.saturating_sub(from_light / 12);
    let (highlight, rim) = (6000 / (30 + from_light), from_middle.min(1024).pow(3) >> 23);
    let channel = |value: u32| (value + highlight).min(255) as u8;
    Color::from_rgb8(
        channel(diffuse / 6 + rim),
        channel(30 + diffuse + rim),
        channel(25 + diffuse / 2 + rim),
    )
}

/// Sky, hills and ground.
fn scenery(x: u32, y: u32) -> [u8; 3] {
    let (ridge, y) = (12 + (x % 16).abs_diff(8) as u8 / 3 + (x % 8).abs_diff(4) as u8 / 3, y as u8);
    match y {
        _ if y < ridge => [70 + 11 * y, 130 + 7 * y, 240],
        ..17 => [60, 80, 105],
        _ => [215 - 4 * y, 195 - 4 * y, 165 - 4 * y],
    }
}
