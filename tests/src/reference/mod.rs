//! A slow and simple renderer: one ray through each pixel, in `f64`.
//!
//! It has no projection matrix, clipper, edge function, perspective correction or shadow map, so it
//! cannot share a fault with the rasterizer in any of them.

mod hit;
mod optics;
mod sampling;
mod shading;

use glam::{DVec2, DVec3, dvec2};
pub use hit::{Hit, corners};
pub use optics::Optics;
use shading::Shader;
use trilume::{Alpha, Area};

use crate::World;

/// What is seen at one point of the screen.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// The colour, not rounded.
    pub color: DVec3,
    /// The surface that is not blended. `None` where the background shows.
    pub seen: Option<Hit>,
}

/// Which of several surfaces on a ray shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Winner {
    /// As with a depth buffer.
    Nearest,
    /// As without one.
    Last,
}

/// The world's triangles at the centre of each wanted pixel, row by row.
pub fn render(world: &World) -> Vec<Sample> {
    render_at(world, world.area(), &[DVec2::ZERO], Winner::Nearest)
}

/// For each pixel of `area`, a sample at each of the `offsets`, of under a pixel, from its centre.
pub fn render_at(world: &World, area: Area, offsets: &[DVec2], winner: Winner) -> Vec<Sample> {
    let (optics, [near, far]) = (Optics::new(world), world.viewpoint.range);
    let mut hits = vec![(None::<Hit>, Vec::new()); area.pixel_count() * offsets.len()];
    for (index, body) in world.bodies.iter().enumerate() {
        let is_translucent = matches!(body.surface.alpha, Alpha::Blend | Alpha::Add);
        for triangle in 0..body.shape.triangles().len() {
            let corners = corners(body, triangle);
            for [x, y] in pixels(optics.pixels_around(corners).intersection(area)) {
                let first = ((y - area.y) * area.width + x - area.x) as usize * offsets.len();
                for ((best, translucent), offset) in hits[first..].iter_mut().zip(offsets) {
                    let screen = dvec2(x.into(), y.into()) + 0.5 + offset;
                    let Some(hit) =
                        Hit::new(world, [index, triangle], corners, &optics.ray(screen))
                            .filter(|hit| (near..=far).contains(&hit.distance))
                            .filter(|hit| !hit.is_back || body.surface.double_sided)
                    else {
                        continue;
                    };
                    let hit = Hit { screen: Some(screen), ..hit };
                    if is_translucent {
                        translucent.push(hit);
                    } else if best
                        .is_none_or(|best| winner == Winner::Last || hit.distance < best.distance)
                        && hit.coverage(world, &optics) > 0.0
                    {
                        *best = Some(hit);
                    }
                }
            }
        }
    }
    let shader = Shader::new(world, &optics);
    let shade = |(seen, mut translucent): (Option<Hit>, Vec<Hit>)| {
        translucent.retain(|hit| seen.is_none_or(|seen| hit.distance < seen.distance));
        translucent.sort_by(|a, b| b.distance.total_cmp(&a.distance));
        // A ray along an edge meets both of its triangles.
        translucent.dedup_by(|a, b| a.body == b.body && (a.distance - b.distance).abs() < 1e-7);
        Sample { color: shader.composite(seen, &translucent), seen }
    };
    hits.into_iter().map(shade).collect()
}

/// The column and row of each pixel of an area, row by row.
pub fn pixels(Area { x, y, width, height }: Area) -> impl Iterator<Item = [u32; 2]> {
    (y..y + height).flat_map(move |y| (x..x + width).map(move |x| [x, y]))
}
