//! Rays through surfaces that let some light pass.

use super::cast::{Aim, Contact};
use super::instance::Instance;
use super::optics::Split;
use super::surface::{Surface, to_color};
use super::world::World;
use crate::color::Color;
use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Real};
use crate::scene::Finish;

/// The most such surfaces that a ray passes straight through.
pub(super) const MOST_LAYERS: u8 = 32;

impl<'a, R: Real> World<'a, R> {
    /// How much light comes along a ray. Glass either stops it, or dims and tints it unbent.
    #[inline(always)]
    pub(super) fn visibility(
        &self,
        ray: &Line<R::Fine>,
        reach: R::Fine,
        passes_glass: bool,
        is_linear: bool,
    ) -> Color {
        self.visibility_past(self.cast(ray, reach, Aim::Any), ray, reach, passes_glass, is_linear)
    }

    /// The same, given any one thing that the ray meets.
    #[inline(always)]
    pub(super) fn visibility_past(
        &self,
        found: Option<Contact<'a, R::Fine>>,
        ray: &Line<R::Fine>,
        reach: R::Fine,
        passes_glass: bool,
        is_linear: bool,
    ) -> Color {
        let flags = if passes_glass { Instance::SHEER | Instance::GLASS } else { Instance::SHEER };
        match found {
            None => Color::WHITE,
            Some(contact) if contact.instance.is(flags) => {
                self.through_layers(*ray, reach, passes_glass, is_linear).unwrap_or_default()
            }
            Some(_) => Color::BLACK,
        }
    }

    #[inline(never)]
    fn through_layers(
        &self,
        mut ray: Line<R::Fine>,
        mut reach: R::Fine,
        passes_glass: bool,
        is_linear: bool,
    ) -> Option<Color> {
        let mut share = Color::WHITE;
        for _ in 0..=MOST_LAYERS {
            let Some(contact) = self.cast(&ray, reach, Aim::Nearest) else { return Some(share) };
            let layer = self.surface(&contact, is_linear)?;
            let passed = match layer.look.finish {
                // Unbent, it leaves at the angle that it entered at.
                Finish::Glass { index } if passes_glass => {
                    let split = Split::new(
                        ray.direction,
                        layer.ground.normal_against(ray.direction),
                        index,
                        false,
                    );
                    transmittance(&layer, &contact, &split)
                }
                _ => Color::BLACK,
            };
            share = Some(share.modulate(passed.lerp(Color::WHITE, layer.look.clearness())))
                .filter(|&share| share != Color::BLACK)?;
            (ray, reach) = (layer.ground.through(ray.direction), reach - contact.t);
        }
        None
    }

    /// What a camera's ray meets first that is at least half solid. Its `t` is along the whole ray.
    pub(super) fn first_solid(
        &self,
        ray: &Line<R::Fine>,
        reach: R::Fine,
    ) -> Option<Contact<'a, R::Fine>> {
        let (mut onward, mut travelled) = (*ray, R::Fine::ZERO);
        for _ in 0..=MOST_LAYERS {
            let contact = self.cast(&onward, reach - travelled, Aim::Visible)?;
            travelled = travelled + contact.t;
            let layer = contact
                .instance
                .is(Instance::SHEER)
                .then(|| self.surface(&contact, false))
                .flatten();
            match layer.filter(|layer| !layer.look.alpha.counts_as_surface(layer.look.cover)) {
                Some(layer) => onward = layer.ground.through(ray.direction),
                None => return Some(Contact { t: travelled, ..contact }),
            }
        }
        None
    }
}

/// The share of light that glass lets through a surface.
pub(super) fn transmittance<F: Fine>(
    surface: &Surface<F>,
    contact: &Contact<'_, F>,
    split: &Split<F>,
) -> Color {
    to_color([split.reflectance; 3]).complement().modulate(surface.look.glass_tint(contact.is_back))
}
