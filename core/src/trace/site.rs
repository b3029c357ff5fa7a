//! A surface as the path tracer needs it, and a cache of them.

use super::bsdf::Layers;
use super::cast::Contact;
use super::instance::Instance;
use super::optics::index_ratio;
use super::surface::Surface;
use super::triangle::blend;
use super::world::World;
use crate::math::triple;
use crate::scene::Finish;

/// How many triangles are remembered.
const PLACES: usize = if cfg!(feature = "simd") { 128 } else { 0 };

/// A point of a surface, with what follows from its look.
pub(super) struct Site {
    pub(super) surface: Surface<f32>,
    /// Of glass, the base is the tint.
    pub(super) layers: Layers,
    /// The [`index_ratio`] of glass; else zero.
    pub(super) ratio: f32,
    /// What it gives if it is chosen as a lamp, and the chance of that for a unit of area.
    pub(super) lamplight: [f32; 3],
    pub(super) density: f32,
}

impl Site {
    #[inline(always)]
    fn new(world: &World<'_, f32>, contact: &Contact<'_, f32>) -> Option<Self> {
        let surface = world.surface(contact, true)?;
        let (look, mut ratio) = (&surface.look, 0.0);
        let (mut layers, mut lamplight, mut density) = (Layers::new(look), [0.0; 3], 0.0);
        if let Finish::Glass { index } = look.finish {
            ratio = index_ratio(index, contact.is_back);
            layers.base = look.glass_tint(contact.is_back).to_f32();
        }
        if contact.instance.is(Instance::EMITTER) {
            lamplight = triple::scale(look.lamp_color().to_f32(), look.glow::<f32>());
            density = world.emitters.density(look);
        }
        Some(Self { surface, layers, ratio, lamplight, density })
    }
}

/// One side of a triangle that is the same all over.
struct Face<'a> {
    instance: &'a Instance,
    key: u32,
    is_back: bool,
    /// In its cube.
    corners: [[f32; 3]; 3],
    site: Site,
}

/// Describes the points that rays meet. Walls and lamps are met again and again, so the latest flat
/// triangles are remembered. That changes no bit of the result.
pub(super) struct Sites<'a> {
    world: &'a World<'a, f32>,
    faces: [Option<Face<'a>>; PLACES],
    /// One that is not worth remembering.
    latest: Option<Site>,
}

impl<'a> Sites<'a> {
    pub(super) fn new(world: &'a World<'a, f32>) -> Self {
        Self { world, faces: [const { None }; PLACES], latest: None }
    }

    #[inline(always)]
    pub(super) fn at(&mut self, contact: &Contact<'a, f32>) -> Option<&Site> {
        let Contact { instance, key, place: [second, third, _], is_back, .. } = *contact;
        let index = place(instance, key);
        let is_known = self.faces.get(index).and_then(Option::as_ref).is_some_and(|face| {
            core::ptr::eq(face.instance, instance) & (face.key == key) & (face.is_back == is_back)
        });
        if !is_known {
            return self.learn(contact, index);
        }
        let Face { corners, site, .. } = self.faces.get_mut(index)?.as_mut()?;
        site.surface.ground.point = instance.placement.point(blend(*corners, [second, third]));
        Some(site)
    }

    #[inline(never)]
    fn learn(&mut self, contact: &Contact<'a, f32>, index: usize) -> Option<&Site> {
        let (site, Contact { instance, key, is_back, .. }) =
            (Site::new(self.world, contact)?, *contact);
        let Some(face) = self.faces.get_mut(index).filter(|_| site.surface.look.is_even) else {
            return Some(self.latest.insert(site));
        };
        let corners = self.world.triangles(instance)?.corners(key)?;
        Some(&face.insert(Face { instance, key, is_back, corners, site }).site)
    }
}

/// Neighbours get neighbouring places. Each cluster, whose keys are 64 apart, starts the golden ratio
/// of the way round from the last, and each instance a little before the last.
#[inline(always)]
fn place(instance: &Instance, key: u32) -> usize {
    let start = instance.object.wrapping_add(instance.part).wrapping_mul(11);
    let hash = key.wrapping_add((key >> 6) * 15).wrapping_sub(start);
    (hash as usize).checked_rem(PLACES).unwrap_or(0)
}
