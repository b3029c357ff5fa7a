//! Shadow rays and picking rays, which pass straight through glass and surfaces with alpha.

use super::World;
use crate::color::Color;
use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Real};
use crate::scene::Finish;
use crate::trace::convert::to_color;
use crate::trace::geometry::instance::Instance;
use crate::trace::geometry::intersection::{HitMode, Intersection};
use crate::trace::material::sample::Interaction;
use crate::trace::material::specular::FresnelSplit;

/// The most transparent surfaces that one ray passes through.
pub(crate) const MAX_LAYERS: u8 = 32;

impl<'a, R: Real> World<'a, R> {
    /// The transmittance along a shadow ray. Glass blocks it, or with `passes_glass` attenuates it
    /// without refraction.
    #[inline(always)]
    pub(crate) fn visibility(
        &self,
        ray: &Line<R::Fine>,
        t_max: R::Fine,
        passes_glass: bool,
        is_linear: bool,
    ) -> Color {
        self.visibility_after(
            self.intersect(ray, t_max, HitMode::Any),
            ray,
            t_max,
            passes_glass,
            is_linear,
        )
    }

    /// [`visibility`](Self::visibility), given the result of the ray's any-hit query.
    #[inline(always)]
    pub(crate) fn visibility_after(
        &self,
        found: Option<Intersection<'a, R::Fine>>,
        ray: &Line<R::Fine>,
        t_max: R::Fine,
        passes_glass: bool,
        is_linear: bool,
    ) -> Color {
        let flags =
            if passes_glass { Instance::HAS_ALPHA | Instance::GLASS } else { Instance::HAS_ALPHA };
        match found {
            None => Color::WHITE,
            Some(hit) if hit.instance.is(flags) => {
                self.through_transparent(*ray, t_max, passes_glass, is_linear).unwrap_or_default()
            }
            Some(_) => Color::BLACK,
        }
    }

    #[inline(never)]
    fn through_transparent(
        &self,
        mut ray: Line<R::Fine>,
        mut t_max: R::Fine,
        passes_glass: bool,
        is_linear: bool,
    ) -> Option<Color> {
        let mut total = Color::WHITE;
        for _ in 0..=MAX_LAYERS {
            let Some(hit) = self.intersect(&ray, t_max, HitMode::Closest) else {
                return Some(total);
            };
            let surface = self.surface(&hit, is_linear)?;
            let transmitted = match surface.material.finish {
                // The ray is not refracted, so both faces use the Fresnel term for entering.
                Finish::Glass { index } if passes_glass => {
                    let split = FresnelSplit::new(
                        ray.direction,
                        surface.geometry.normal_against(ray.direction),
                        index,
                        false,
                    );
                    transmittance(&surface, &hit, &split)
                }
                _ => Color::BLACK,
            };
            total = Some(
                total.modulate(transmitted.lerp(Color::WHITE, surface.material.transparency())),
            )
            .filter(|&total| total != Color::BLACK)?;
            (ray, t_max) = (surface.geometry.transmitted_ray(ray.direction), t_max - hit.t);
        }
        None
    }

    /// The first hit of a camera ray whose alpha is at least a half. Its `t` is along the whole
    /// ray.
    pub(crate) fn first_visible(
        &self,
        ray: &Line<R::Fine>,
        t_max: R::Fine,
    ) -> Option<Intersection<'a, R::Fine>> {
        let (mut next, mut travelled) = (*ray, R::Fine::ZERO);
        for _ in 0..=MAX_LAYERS {
            let hit = self.intersect(&next, t_max - travelled, HitMode::ClosestVisible)?;
            travelled = travelled + hit.t;
            let surface =
                hit.instance.is(Instance::HAS_ALPHA).then(|| self.surface(&hit, false)).flatten();
            match surface.filter(|surface| {
                !surface.material.alpha.counts_as_surface(surface.material.coverage)
            }) {
                Some(surface) => next = surface.geometry.transmitted_ray(ray.direction),
                None => return Some(Intersection { t: travelled, ..hit }),
            }
        }
        None
    }
}

/// The fraction of light that one surface of glass transmits.
pub(crate) fn transmittance<F: Fine>(
    surface: &Interaction<F>,
    hit: &Intersection<'_, F>,
    split: &FresnelSplit<F>,
) -> Color {
    to_color([split.reflectance; 3]).complement().modulate(surface.material.glass_tint(hit.is_back))
}
