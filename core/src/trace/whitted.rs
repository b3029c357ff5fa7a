//! Direct light with shadows, mirrors and glass (Whitted, "An Improved Illumination Model for Shaded
//! Display", 1980), softened by distributing the rays (Cook, Porter and Carpenter, 1984).

use super::cast::{Aim, Contact};
use super::emitters::{Lamp, Sight};
use super::optics::{Split, lobe_width, reflect};
use super::sampler::{Basis, Sampler, blurred, cosine_weighted};
use super::sheer::{MOST_LAYERS, transmittance};
use super::surface::{Surface, to_color, to_units};
use super::tracer::{Sample, Tracer};
use crate::canvas::{Band, Depth, to_depth};
use crate::color::blend::{ONE_Q15, with_alpha};
use crate::color::{Color, Format, PixelFormat};
use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Real, triple};
use crate::scene::{Alpha, Finish, IncidentLight, PhongLighting, scaled_color};

/// A ray whose channels add up to less than this, of `2^15` each, is not followed.
const FAINTEST: i32 = 192;

/// A ray that is still to be followed, and how much of what it sees reaches the pixel.
struct Branch<F> {
    ray: Line<F>,
    weight: Color,
    bounces: u8,
    /// How many surfaces it has passed straight through, and how far it has come on the way.
    layers: u8,
    travelled: F,
}

/// A branch that splits leaves its reflected half waiting. Beyond these, such halves are dropped.
type Branches<F> = heapless::Vec<Branch<F>, 12>;

impl<R: Real> Tracer<'_, R> {
    /// Traces a band's part of the frame. A band of one row with no depth buffer is as fast as any.
    ///
    /// A depth buffer costs one more ray a pixel. It gets what the rasterizer would leave, so a
    /// [`Frame`](crate::Frame) can [draw over](crate::Frame::draw_over) the band.
    pub fn draw<F: Format, D: Depth>(&self, band: &mut Band<'_, F, D>) {
        band.clear(self.world.scene.background);
        let is_transparent =
            self.world.scene.is_transparent && F::PIXEL_FORMAT == PixelFormat::Rgba8888;
        let mut canvas = band.canvas(self.size.area());
        for y in canvas.rows.range() {
            for x in canvas.columns.range() {
                let (color, alpha) = self.pixel([x as u32, y as u32], is_transparent);
                canvas.plot(x, y, None, with_alpha::<F>(color, alpha));
                let index = canvas.index(x, y) as usize;
                if let Some(stored) = canvas.depth.get_mut(index).filter(|_| size_of::<D>() > 0)
                    && let Some(hit) = self.pick(x as u32, y as u32)
                {
                    stored.test_and_write(to_depth(
                        self.camera.projection().reversed_z(hit.distance.widen()),
                    ));
                }
            }
        }
    }

    /// The colour, and its alpha in Q15.
    #[inline(never)]
    fn pixel(&self, pixel: [u32; 2], is_transparent: bool) -> (Color, u32) {
        let (count, mut sums, mut total) = (self.options.samples, [0; 4], 0);
        for number in 0..count {
            let mut sample = self.sample(pixel, number, count > 1);
            let (color, clearness) = self.follow(&mut sample, is_transparent);
            let [red, green, blue] = triple::map(color.to_q15(), i32::from);
            sums.iter_mut()
                .zip([red, green, blue, clearness as i32])
                .for_each(|(sum, value)| *sum += sample.weight * value);
            total += sample.weight;
        }
        let [red, green, blue, clearness] = sums
            .map(|sum| if total > 1 { sum / total } else { sum }.clamp(0, ONE_Q15 as i32) as u32);
        let alpha = (ONE_Q15 - clearness).max(red).max(green).max(blue);
        let color = match alpha {
            0 => return (self.world.scene.background, 0),
            ONE_Q15 => Color::saturating([red, green, blue]),
            _ => Color::saturating(triple::map([red, green, blue], |channel| {
                (channel << 15) / alpha
            })),
        };
        (if self.world.scene.is_linear { color.to_srgb() } else { color }, alpha)
    }

    /// The light along a camera's ray, and the share of a transparent background that it sees.
    fn follow(
        &self,
        Sample { ray, reach, sampler, .. }: &mut Sample<R::Fine>,
        is_transparent: bool,
    ) -> (Color, u32) {
        let (scene, mut waiting, mut sum, mut clearness) =
            (&self.world.scene, Branches::new(), Color::BLACK, 0);
        let mut branch = Branch {
            ray: *ray,
            weight: Color::WHITE,
            bounces: 0,
            layers: 0,
            travelled: R::Fine::ZERO,
        };
        loop {
            let is_from_camera = branch.bounces == 0;
            let (reach, aim) = if is_from_camera {
                (*reach - branch.travelled, Aim::Visible)
            } else {
                (R::Fine::MAX, Aim::Nearest)
            };
            let contact = self.world.cast(&branch.ray, reach, aim);
            match contact.and_then(|contact| self.meet(&contact, &branch, &mut waiting, sampler)) {
                Some(color) => sum = sum.saturating_add(color),
                None if is_from_camera && is_transparent => {
                    clearness += branch.weight.max_channel()
                }
                None => {
                    let color = self
                        .sky(branch.ray.direction, is_from_camera)
                        .map_or(scene.background, |(color, _)| color);
                    sum = sum.saturating_add(self.decoded(color).modulate(branch.weight));
                }
            }
            match waiting.pop() {
                Some(next) => branch = next,
                None => return (sum, clearness),
            }
        }
    }

    #[inline]
    fn decoded(&self, color: Color) -> Color {
        if self.world.scene.is_linear { color.to_linear() } else { color }
    }

    /// What a surface adds to the pixel. The rays that go on from it are added to `waiting`.
    #[inline(never)]
    fn meet(
        &self,
        contact: &Contact<'_, R::Fine>,
        branch: &Branch<R::Fine>,
        waiting: &mut Branches<R::Fine>,
        sampler: &mut Sampler,
    ) -> Option<Color> {
        let mut surface = self.world.surface(contact, self.world.scene.is_linear)?;
        let (look, travelled) = (surface.look, branch.travelled + contact.t);
        if look.clearness() > 0 && branch.layers < MOST_LAYERS {
            let (ray, weight) = (
                surface.ground.through(branch.ray.direction),
                branch.weight.modulate(Color::gray(look.clearness())),
            );
            _ = waiting.push(Branch {
                ray,
                weight,
                layers: branch.layers + 1,
                travelled,
                ..*branch
            });
        }
        let (mut weight, mut mist) =
            (branch.weight.modulate(Color::gray(look.cover)), Color::BLACK);
        if let Some((color, share)) =
            self.fog(&branch.ray, travelled).filter(|_| branch.bounces == 0)
        {
            if look.alpha != Alpha::Add {
                mist = self.decoded(color).modulate(weight).modulate(Color::gray(share));
            }
            weight = weight.modulate(Color::gray(ONE_Q15 - share));
        }
        if weight == Color::BLACK {
            return Some(mist);
        }
        let own =
            self.shade(&mut surface, contact, &Branch { weight, ..*branch }, waiting, sampler);
        Some(own.modulate(look.texel).modulate(weight).saturating_add(mist))
    }

    /// The surface's own colour, before its texture.
    #[inline(always)]
    fn shade(
        &self,
        surface: &mut Surface<R::Fine>,
        contact: &Contact<'_, R::Fine>,
        branch: &Branch<R::Fine>,
        waiting: &mut Branches<R::Fine>,
        sampler: &mut Sampler,
    ) -> Color {
        let (direction, look) = (branch.ray.direction, surface.look);
        let (normal, can_split) =
            (surface.ground.normal_against(direction), waiting.len() + 2 <= waiting.capacity());
        let mut go_on = |ray, share: Color| {
            let weight = branch.weight.modulate(share);
            if weight.channel_sum() >= FAINTEST && u32::from(branch.bounces) < self.options.bounces
            {
                _ = waiting.push(Branch { ray, weight, bounces: branch.bounces + 1, ..*branch });
            }
        };
        let matt =
            match (look.finish, look.finish.mirror(look.specular, look.color.modulate(look.texel)))
            {
                (_, Some(mirror)) => {
                    let (mut onward, width) =
                        (reflect(direction, normal), lobe_width::<R::Fine>(mirror.roughness));
                    if width > R::Fine::ZERO {
                        onward = blurred::<R>(onward, width + width, sampler);
                        if triple::dot(onward, normal) < R::Fine::ZERO {
                            onward = reflect(onward, normal);
                        }
                    }
                    go_on(surface.ground.reflected(onward), mirror.reflectance);
                    mirror.diffuse
                }
                (Finish::Glass { index }, _) => {
                    let split = Split::new(direction, normal, index, contact.is_back);
                    if can_split || split.refracted.is_none() {
                        go_on(
                            surface.ground.reflected(reflect(direction, normal)),
                            to_color([split.reflectance; 3]),
                        );
                    }
                    if let Some(refracted) = split.refracted {
                        go_on(
                            surface.ground.through(refracted),
                            transmittance(surface, contact, &split),
                        );
                    }
                    Color::BLACK
                }
                (Finish::Unlit, _) => return look.color,
                _ => Color::WHITE,
            };
        surface.look.color = look.color.modulate(matt);
        if contact.is_back && !look.double_sided {
            surface.look.emissive = Color::BLACK;
        }
        let is_far_viewer = branch.bounces == 0 && !self.world.scene.has_local_viewer();
        let to_eye = if is_far_viewer { self.backward } else { to_units(triple::neg(direction)) };
        self.light(surface, &to_eye, sampler)
    }

    fn light(
        &self,
        surface: &Surface<R::Fine>,
        to_eye: &[R::Unit; 3],
        sampler: &mut Sampler,
    ) -> Color {
        let material = surface.look.material();
        if material.color == Color::BLACK && material.specular == Color::BLACK {
            return material.emissive;
        }
        let (point, normal) = (surface.ground.above(), to_units(surface.ground.normal));
        let ambient =
            if self.is_occluded(surface, sampler) { [R::Unit::ZERO; 3] } else { self.ambient };
        let mut reflection = PhongLighting::new(&material, material.color, to_eye, ambient);
        let mut add = |towards, color: [R::Unit; 3], direction, distance| {
            let ray = surface.ground.shadow_ray(direction, distance);
            let let_through =
                self.world.visibility(&ray, distance, true, self.world.scene.is_linear);
            if let_through != Color::BLACK {
                let color =
                    triple::zip(color, let_through.to_units(), |light, share| light * share);
                reflection.add(normal, &IncidentLight::new(towards, *to_eye, color));
            }
        };
        for light in self.world.scene.lights.iter().enumerate() {
            if let Some(arrival) = self.arrival(light, point, surface.ground.normal, sampler) {
                add(arrival.reach.0, arrival.reach.1, arrival.direction, arrival.distance);
            }
        }
        if !self.world.emitters.is_empty()
            && let Some(contact) = self.world.choose_emitter(sampler.draw())
            && let Some(lamp) = self.world.lamp_surface(&contact)
            && let Some(Sight { towards, reach, density }) =
                Lamp::new(&lamp, self.world.emitters.density(&lamp.look)).seen_from(point)
            && triple::dot(towards, surface.ground.normal) > R::Fine::ZERO
        {
            let gain = lamp.look.glow::<R>() / (density * R::PI.widen());
            add(to_units(towards), scaled_color::<R>(lamp.look.lamp_color(), gain), towards, reach);
        }
        reflection.color()
    }

    fn is_occluded(&self, surface: &Surface<R::Fine>, sampler: &mut Sampler) -> bool {
        self.options.occlusion > R::ZERO && {
            let direction =
                Basis::new(surface.ground.facing).to_scene(cosine_weighted::<R>(sampler.draw()));
            let reach = R::Fine::narrow(self.options.occlusion.widen() * self.world.space.gain);
            self.world.visibility(&surface.ground.ray(direction), reach, false, false).max_channel()
                < ONE_Q15 / 2
        }
    }
}
