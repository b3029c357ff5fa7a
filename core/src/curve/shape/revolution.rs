//! Tessellates surfaces of revolution about the Y axis: spheres, tori, cylinders, cones and
//! profiles.

use super::builder::{MeshBuilder, Vertex};
use super::circle::around;
use crate::curve::Curve;
use crate::curve::location::Blend;
use crate::error::Error;
use crate::math::wide::unit;
use crate::math::{Arithmetic, Real, Wide};

/// A point of a profile and its normal, each as `[radius, y]`.
struct Ring<W> {
    point: [W; 2],
    normal: [W; 2],
}

impl<W: Wide> Ring<W> {
    /// A profile with no tangent sweeps no area, so there any normal will do.
    fn new(point: [W; 2], tangent: Option<[W; 3]>) -> Self {
        Self { point, normal: tangent.map_or([W::ONE, W::ZERO], |[out, up, _]| [up, -out]) }
    }
}

impl<R: Real, I: TryFrom<usize>> MeshBuilder<'_, R, I> {
    pub(super) fn revolution(
        &mut self,
        profile: &Curve<'_, R, 2>,
        segments: [usize; 2],
    ) -> Result<(), Error> {
        self.revolve(segments, |row| {
            let location = profile.spans.sample(row, segments[1]);
            let [radius, y, _] = profile.point_at(location);
            Ring::new([radius, y], profile.tangent_at(location))
        })
    }

    pub(super) fn sphere(&mut self, radius: R::Wide, segments: [usize; 2]) -> Result<(), Error> {
        self.revolve(segments, |row| {
            let [down, out] = around::<R>(row, 2 * segments[1]);
            Ring { point: [radius * out, radius * -down], normal: [out, -down] }
        })
    }

    pub(super) fn torus(
        &mut self,
        radius: R::Wide,
        tube_radius: R::Wide,
        segments: [usize; 2],
    ) -> Result<(), Error> {
        self.revolve(segments, |row| {
            // The seam is on the inside.
            let [out, up] = around::<R>(row, segments[1]).map(|value| -value);
            Ring { point: [radius + tube_radius * out, tube_radius * up], normal: [out, up] }
        })
    }

    /// A cylinder or cone. Each cap is a grid of its own, which keeps the rim sharp.
    pub(super) fn frustum(
        &mut self,
        [bottom, top]: [R::Wide; 2],
        half_height: R::Wide,
        segments @ [columns, rows]: [usize; 2],
    ) -> Result<(), Error> {
        let (zero, low, high) = (R::Wide::ZERO, [bottom, -half_height], [top, half_height]);
        let tangent = unit([top - bottom, half_height.shifted(1), zero]);
        self.revolve(segments, |row| Ring::new(Blend::step(row, rows).each(&low, &high), tangent))?;
        self.cap(low, columns)?;
        if top > zero { self.cap(high, columns) } else { Ok(()) }
    }

    /// A disc that faces away from the origin, with the texture laid flat on it.
    fn cap(&mut self, [radius, y]: [R::Wide; 2], columns: usize) -> Result<(), Error> {
        let (zero, one) = (R::Wide::ZERO, R::Wide::ONE);
        let (normal_y, radii) = if y > zero { (one, [one, zero]) } else { (-one, [zero, one]) };
        self.grid([columns, 1], |row| {
            move |column| {
                let angle = around::<R>(column, columns);
                let [x, _, z] = revolved([radii[row], zero], angle);
                Vertex {
                    position: revolved([radius * radii[row], y], angle),
                    normal: [zero, normal_y, zero],
                    uv: Some([x, z * normal_y].map(|offset| (one + offset).shifted(-1))),
                }
            }
        })
    }

    fn revolve(
        &mut self,
        segments: [usize; 2],
        ring_at: impl Fn(usize) -> Ring<R::Wide>,
    ) -> Result<(), Error> {
        self.grid(segments, |row| {
            let Ring { point, normal } = ring_at(row);
            move |column| {
                let angle = around::<R>(column, segments[0]);
                Vertex {
                    position: revolved(point, angle),
                    normal: revolved(normal, angle),
                    uv: None,
                }
            }
        })
    }
}

/// The sweep starts at the back, so that the middle of a texture faces +Z.
fn revolved<W: Wide>([radius, y]: [W; 2], [cosine, sine]: [W; 2]) -> [W; 3] {
    [radius * -sine, y, radius * -cosine]
}
