//! Rasterized and traced pictures to compare.

use glam::DAffine3;
use trilume::format::Rgba8888;
use trilume::{Band, Camera, Frame, Material, Object, Real, Scene, Shading, Size, TraceOptions};
use trilume::{Depth, Format, Mode, PixelFormat, Texture, Tracer, workspace_words};

use crate::support::*;

pub(crate) type Pixels = Vec<[u8; 4]>;

/// How a frame is drawn.
#[derive(Clone, Copy)]
pub(crate) struct Way {
    pub(crate) size: Size,
    pub(crate) shading: Shading,
    pub(crate) samples: u32,
    pub(crate) band_rows: u32,
    pub(crate) workspace_words: usize,
    /// How many rows of samples are added up at a time.
    pub(crate) sum_rows: usize,
    pub(crate) vector_bits: u32,
}

impl Way {
    pub(crate) fn new(width: u32, height: u32, shading: Shading) -> Self {
        Self {
            size: Size::new(width, height),
            shading,
            samples: 1,
            band_rows: height,
            workspace_words: workspace_words(400, 12),
            sum_rows: 5,
            vector_bits: u32::MAX,
        }
    }

    pub(crate) fn draw<R: Real>(self, scene: &Scene<'_, R>, camera: &Camera<R>) -> Pixels {
        self.draw_as::<R, _, u16>(self.shading, Rgba8888, scene, camera)
    }

    /// In any mode, in place of its shading, and with any format and depth buffer.
    pub(crate) fn draw_as<R: Real, F: Format, D: Depth>(
        self,
        mode: impl Mode,
        format: F,
        scene: &Scene<'_, R>,
        camera: &Camera<R>,
    ) -> Vec<F::Pixel> {
        let (width, count) = (self.size.width as usize, self.size.area().pixel_count());
        let (mut pixels, mut depth) =
            (vec![F::store(0x0909_0909); count], vec![D::zeroed(); count]);
        let (mut workspace, mut sums) =
            (vec![u32::MAX; self.workspace_words], vec![u32::MAX; 2 * width * self.sum_rows]);
        let frame = Frame::new(scene, camera, self.size, mode, &mut workspace);
        let mut frame = frame.unwrap().with_antialiasing(self.samples, &mut sums).unwrap();
        frame.limit_vector_bits(self.vector_bits);
        for (area, pixels) in
            self.size.bands(self.band_rows).zip(pixels.chunks_mut(width * self.band_rows as usize))
        {
            frame.draw(
                &mut Band::new(format, pixels, area).unwrap().with_depth(&mut depth).unwrap(),
            );
        }
        pixels
    }
}

pub(crate) fn traced<R: Real>(scene: &Scene<'_, R>, camera: &Camera<R>, size: Size) -> Pixels {
    let (world, mut pixels) = (world(scene), vec![[9; 4]; size.area().pixel_count()]);
    let tracer = Tracer::new(&world, camera, size, &TraceOptions::new()).unwrap();
    tracer.draw(&mut Band::new(Rgba8888, &mut pixels, size.area()).unwrap());
    pixels
}

/// The fraction of pixels in which some channel differs by more than `tolerance`.
pub(crate) fn differing(ours: &Pixels, theirs: &Pixels, tolerance: u8) -> f64 {
    let pairs = ours.iter().zip(theirs);
    pairs.filter(|(a, b)| (0..4).any(|i| a[i].abs_diff(b[i]) > tolerance)).count() as f64
        / ours.len() as f64
}

/// A square from -1 to 1 at a depth, facing +Z, with texture coordinates from `low` at its top left
/// to `high`.
pub(crate) fn card<R: Real>(
    z: f64,
    [low, high]: [f64; 2],
    material: Material<'static>,
) -> Object<'static, R> {
    let uvs = [[low, low], [low, high], [high, high], [high, low]].map(|uv| uv.map(real));
    let place = DAffine3::from_translation([0.0, 0.0, z].into())
        * DAffine3::from_rotation_x(std::f64::consts::FRAC_PI_2);
    let mesh = Shape::<R>::square().mesh().with_uvs(keep(uvs.to_vec())).unwrap();
    sorted(mesh).with_material(material).with_transform(matrix(place))
}

/// It just holds a [`card`] in a square frame.
pub(crate) fn head_on<R: Real>() -> Camera<R> {
    looking([0.0, 0.0, 5.0], [0.0; 3], window(2.0))
}

/// Both renderers' pictures of a scene through [`head_on`].
pub(crate) fn both<R: Real>(scene: &Scene<'_, R>, side: u32) -> [Pixels; 2] {
    [
        Way::new(side, side, Shading::Gouraud).draw(scene, &head_on()),
        traced(scene, &head_on(), Size::new(side, side)),
    ]
}

pub(crate) fn mipmapped(side: u32, texel: impl Fn(u32, u32) -> [u8; 4]) -> Texture<'static> {
    let level = |halvings: u32| {
        let (own, texel) = (side >> halvings, &texel);
        (0..own * own).flat_map(move |i| texel((i % own) << halvings, (i / own) << halvings))
    };
    let bytes = keep((0..=side.ilog2()).flat_map(level).collect());
    Texture::new(bytes, PixelFormat::Rgba8888, side, side).unwrap().with_mipmaps().unwrap()
}

pub(crate) fn smooth_ball<R: Real>() -> Object<'static, R> {
    let ball = Shape::<R>::ball(20, |_| 1.0);
    sorted(ball.mesh().with_normals(ball.positions).unwrap())
}

#[track_caller]
pub(crate) fn assert_color(found: [u8; 4], expected: [f64; 4], tolerance: f64) {
    let is_near = (0..4).all(|i| (f64::from(found[i]) - expected[i]).abs() <= tolerance);
    assert!(is_near, "{found:?} is not within {tolerance} of {expected:?}");
}
