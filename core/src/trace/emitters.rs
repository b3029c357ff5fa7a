//! Choosing points of glowing surfaces, each as often as it is bright.

use bytemuck::{Pod, Zeroable};

use super::cast::Contact;
use super::instance::Instance;
use super::lanes::spread;
use super::look::Look;
use super::optics::normalized;
use super::sampler::{Draw, on_sphere, to_fraction};
use super::surface::{Ground, Surface, beside};
use super::world::World;
use crate::math::{Arithmetic, Fine, Real, Wide, triple, wide};
use crate::scene::{Analytic, Scene};

/// A triangle, a sphere or a box's face.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Emitter {
    /// The sum of its weight and those before it.
    end: u32,
    instance: u32,
    key: u32,
}

pub(super) struct Emitters<'a, R: Real> {
    list: &'a [Emitter],
    /// The chance for a unit of area and of [`brightness`].
    density: R::Wide,
}

impl<'a, R: Real> Emitters<'a, R> {
    pub(super) fn new(
        scene: &Scene<'_, R>,
        instances: &[Instance],
        list: &'a mut [Emitter],
    ) -> Self {
        let mut total = R::Wide::ZERO;
        each_piece(scene, instances, &mut |_, power| total = total + power);
        if total.partial_cmp(&R::Wide::ZERO).is_none_or(|order| order.is_le()) {
            return Self { list: &[], density: R::Wide::ZERO };
        }
        // Whole weights add up exactly, however many there are.
        let (scale, mut sum, mut count) = (R::Wide::ONE.shifted(29) / total, 0u32, 0);
        each_piece(scene, instances, &mut |piece, power| {
            let weight = (power * scale).rounded().max(0) as u32;
            if let Some(place) =
                list.get_mut(count).filter(|_| weight > 0 && sum + weight < 1 << 31)
            {
                (sum, count) = (sum + weight, count + 1);
                *place = Emitter { end: sum, ..piece };
            }
        });
        Self {
            list: list.get(..count).unwrap_or_default(),
            density: scale / R::Wide::whole(sum as i32),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// The chance of a point of an emitter, for a unit of area.
    #[inline]
    pub(super) fn density(&self, look: &Look) -> R::Wide {
        self.density * brightness::<R>(look)
    }
}

/// A chance for a unit of area, as one for a unit of solid angle. `slant` is the cosine that the area
/// is seen at.
#[inline(always)]
pub(super) fn per_solid_angle<F: Fine>(density: F::Wide, distance: F, slant: F) -> F::Wide {
    density * distance.widen() * distance.widen() / slant.widen()
}

/// It leaves the texture out.
#[inline]
fn brightness<R: Real>(look: &Look) -> R::Wide {
    R::Wide::whole(look.emissive.channel_sum()) * look.glow::<R>()
}

/// Calls `visit` with each piece and its power.
fn each_piece<R: Real>(
    scene: &Scene<'_, R>,
    instances: &[Instance],
    visit: &mut dyn FnMut(Emitter, R::Wide),
) {
    for (index, instance) in
        instances.iter().enumerate().filter(|(_, instance)| instance.is(Instance::EMITTER))
    {
        let Some(object) = scene.objects.get(instance.object as usize) else { continue };
        let Some((_, material)) = object.part_with_effects(instance.part as usize) else {
            continue;
        };
        let brightness = brightness::<R>(&Look::new(&material, true));
        let mut add = |key, share: R::Wide, edges: [[R::Fine; 3]; 2]| {
            let [along, across] =
                edges.map(|edge| triple::map(instance.placement.vector(edge), Fine::widen));
            let area = wide::normalize(&mut wide::cross(&along, &across)).unwrap_or(R::Wide::ZERO);
            visit(Emitter { end: 0, instance: index as u32, key }, area * share * brightness);
        };
        let face =
            |key: u32| [1, 2].map(|step| on_face(key + step, R::Fine::ONE, [R::Fine::ZERO; 2]));
        match instance.triangles(object) {
            Some(triangles) => {
                for (key, [a, b, c]) in
                    triangles.keys().filter_map(|key| Some((key, triangles.corners(key)?)))
                {
                    add(key, R::Wide::ONE.shifted(-1), [triple::sub(b, a), triple::sub(c, a)]);
                }
            }
            None if object.analytic() == Some(Analytic::Sphere) => add(0, R::PI.widen(), face(0)),
            None => (0..6).for_each(|key| add(key, R::Wide::ONE, face(key))),
        }
    }
}

/// The point that is `height` along the axis of a box's face, and `offsets` along the other two.
fn on_face<F: Fine>(key: u32, height: F, [u, v]: [F; 2]) -> [F; 3] {
    [[height, u, v], [v, height, u], [u, v, height]][key as usize % 3]
}

/// A point of an emitter.
pub(super) struct Lamp<F: Fine> {
    point: [F; 3],
    facing: [F; 3],
    clearance: F,
    is_double_sided: bool,
    /// Its chance, for a unit of area.
    density: F::Wide,
}

spread!(impl Lamp<f32> {
    point: [f32; 3], facing: [f32; 3], clearance: f32, is_double_sided: bool, density: f32
});

/// A lamp, as another point sees it.
pub(super) struct Sight<F: Fine> {
    pub(super) towards: [F; 3],
    /// How far a shadow ray should look.
    pub(super) reach: F,
    /// The chance of this direction, for a unit of solid angle.
    pub(super) density: F::Wide,
}

impl<F: Fine> Lamp<F> {
    #[inline(always)]
    pub(super) fn new(Surface { ground, look }: &Surface<F>, density: F::Wide) -> Self {
        let Ground { point, facing, clearance, .. } = *ground;
        Self { point, facing, clearance, is_double_sided: look.double_sided, density }
    }

    /// `None` if it sheds no light that way.
    #[inline(always)]
    pub(super) fn seen_from(&self, point: [F; 3]) -> Option<Sight<F>> {
        let back = triple::sub(point, self.point);
        // Aiming just off the surface keeps the lamp from shading itself, however slanted it is.
        let offset = triple::sub(beside(self.point, self.facing, self.clearance, back), point);
        let towards = normalized(offset);
        let (distance, slant) = (triple::dot(offset, towards), -triple::dot(towards, self.facing));
        let slant = if self.is_double_sided { slant.abs() } else { slant };
        let (reach, density) = (distance - distance.shrunk(12), self.density);
        if slant > F::ZERO {
            Some(Sight { towards, reach, density: per_solid_angle(density, distance, slant) })
        } else {
            None
        }
    }
}

impl<'a, R: Real> World<'a, R> {
    /// A point of an emitter, as met from the front.
    #[inline]
    pub(super) fn choose_emitter(&self, [choice, across]: Draw) -> Option<Contact<'a, R::Fine>> {
        let list = self.emitters.list;
        let target = ((u64::from(choice) * u64::from(list.last()?.end)) >> 32) as u32;
        let index = list.partition_point(|piece| piece.end <= target);
        let (piece, start) =
            (list.get(index)?, list.get(index.wrapping_sub(1)).map_or(0, |piece| piece.end));
        // What is left of the choice is as even as the whole was.
        let whole = |count: u32| R::Fine::from_q27(count as i32);
        let (u, v) =
            (whole(target - start).over(whole(piece.end - start)), to_fraction::<R::Fine>(across));

        let (instance, half) = (self.instances.get(piece.instance as usize)?, R::Fine::HALF);
        let place = match self.object(instance)?.analytic() {
            None => {
                // The square is folded, which keeps neighbours together (Heitz, "A Low-Distortion Map
                // Between Triangle and Square", 2019).
                let slide = u.at_most(v).shrunk(1);
                [u - slide, v - slide, R::Fine::ZERO]
            }
            Some(Analytic::Sphere) => triple::scale(on_sphere::<R>(u, across), half),
            Some(_) => {
                on_face(piece.key, if piece.key < 3 { half } else { -half }, [u - half, v - half])
            }
        };
        Some(Contact { instance, t: R::Fine::ZERO, key: piece.key, place, is_back: false })
    }
}
