//! Texture sampling, as "Texture Minification" in the OpenGL specification has it.

use glam::{DVec2, DVec4, dvec2};
use trilume::{Sampling, Wrap};

use crate::{Image, Texture};

/// Trilume's filters read half a level finer than OpenGL's do by default.
const LOD_BIAS: f64 = -0.5;
const MAX_ANISOTROPY: f64 = 8.0;

/// Texture coordinates, and their derivatives along the screen's x and y.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    pub(super) uv: DVec2,
    pub(super) derivatives: [DVec2; 2],
}

/// Red, green, blue and alpha.
pub(super) fn sample(texture: &Texture, footprint: Footprint) -> DVec4 {
    let (image, uv) = (&texture.levels[0], footprint.uv * texture.repeats);
    let mut steps = footprint.derivatives.map(|step| step * texture.repeats);
    let texels = |step: DVec2| (step * size(image)).length();
    steps.sort_by(|&a, &b| texels(a).total_cmp(&texels(b)));
    let [short, long] = steps.map(texels);
    let lod = |length: f64| length.log2() + LOD_BIAS;
    match texture.sampling {
        Sampling::Nearest => texel(image, texture.wrap, (uv * size(image)).floor()),
        Sampling::Bilinear => bilinear(image, texture.wrap, uv),
        Sampling::NearestLevel => trilinear(texture, uv, lod(long).round()),
        Sampling::Trilinear => trilinear(texture, uv, lod(long)),
        // As EXT_texture_filter_anisotropic suggests.
        _ => {
            let count = (long / short.max(1.0)).ceil().clamp(1.0, MAX_ANISOTROPY);
            let tap = |index: u32| {
                let along = (f64::from(index) + 0.5) / count - 0.5;
                trilinear(texture, uv + steps[1] * along, lod((long / count).max(short)))
            };
            (0..count as u32).map(tap).sum::<DVec4>() / count
        }
    }
}

/// The slope of the green channel along u and v, by central differences over a texel each way, or
/// over the footprint if that is wider.
pub(super) fn gradient(texture: &Texture, footprint: Footprint) -> DVec2 {
    let [right, down] = footprint.derivatives.map(DVec2::abs);
    let steps = (1.0 / (size(&texture.levels[0]) * texture.repeats)).max(right.max(down) / 2.0);
    let height = |offset| sample(texture, Footprint { uv: footprint.uv + offset, ..footprint }).y;
    let rises = DVec2::AXES.map(|axis| height(axis * steps) - height(-axis * steps));
    DVec2::from(rises) / (2.0 * steps)
}

fn trilinear(texture: &Texture, uv: DVec2, lod: f64) -> DVec4 {
    let lod = lod.clamp(0.0, texture.levels.len() as f64 - 1.0);
    let at = |level: f64| bilinear(&texture.levels[level as usize], texture.wrap, uv);
    at(lod.floor()).lerp(at(lod.ceil()), lod.fract())
}

fn bilinear(image: &Image, wrap: [Wrap; 2], uv: DVec2) -> DVec4 {
    let place = uv * size(image) - 0.5;
    let (first, weights) = (place.floor(), place - place.floor());
    let at = |right, down| texel(image, wrap, first + dvec2(right, down));
    let row = |down| at(0.0, down).lerp(at(1.0, down), weights.x);
    row(0.0).lerp(row(1.0), weights.y)
}

/// The texel in a column and row, which may lie outside the image.
fn texel(image: &Image, wrap: [Wrap; 2], place: DVec2) -> DVec4 {
    let [column, row] = [0, 1].map(|axis| {
        let (at, side) = (place[axis], size(image)[axis]);
        let within_pair = at.rem_euclid(2.0 * side);
        (match wrap[axis] {
            Wrap::Clamp => at.clamp(0.0, side - 1.0),
            Wrap::Mirror => within_pair.min(2.0 * side - 1.0 - within_pair),
            _ => at.rem_euclid(side),
        }) as usize
    });
    let index = row * image.width as usize + column;
    image.color(index).extend(image.alpha(index))
}

fn size(image: &Image) -> DVec2 {
    dvec2(image.width.into(), image.height.into())
}
