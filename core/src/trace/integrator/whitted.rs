//! Whitted's ray tracer ("An Improved Illumination Model for Shaded Display", 1980): direct light
//! with shadows, mirrors and glass, and the soft effects of distribution ray tracing (Cook, Porter
//! and Carpenter, 1984). A short stack takes the place of recursion.

use super::tracer::{CameraSample, Tracer};
use crate::canvas::{Band, Depth, to_depth};
use crate::color::blend::{ONE_Q15, with_alpha};
use crate::color::{Color, Format, PixelFormat};
use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Real, triple};
use crate::scene::{Alpha, Finish, IncidentLight, PhongLighting, scaled_color};
use crate::trace::convert::{to_color, to_units};
use crate::trace::geometry::intersection::{HitMode, Intersection};
use crate::trace::material::emitters::{EmitterPoint, EmitterSample};
use crate::trace::material::sample::Interaction;
use crate::trace::material::specular::{FresnelSplit, ggx_alpha, reflect};
use crate::trace::sampling::sampler::Sampler;
use crate::trace::sampling::warp::{Basis, jitter, sample_cosine};
use crate::trace::world::transparency::{MAX_LAYERS, transmittance};

/// A ray is dropped when its weight's channels, in Q15, sum to less than this.
const MIN_WEIGHT: i32 = 192;

/// A pending ray of the ray tree, and the weight of its colour in the pixel.
struct Branch<F> {
    ray: Line<F>,
    weight: Color,
    bounces: u8,
    /// How many transparent surfaces it has passed through.
    passed: u8,
    /// The distance covered in passing through them.
    travelled: F,
}

/// Glass leaves its reflected ray on the stack. When the stack is full, that ray is dropped.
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
        let window = band.window(self.size.area());
        let (pixels, depths) = band.buffers();
        for y in window.rows.range() {
            for x in window.columns.range() {
                let (color, alpha) = self.pixel([x as u32, y as u32], is_transparent);
                let index = window.index(x, y) as usize;
                if let Some(pixel) = pixels.get_mut(index) {
                    *pixel = with_alpha::<F>(color, alpha);
                }
                if let Some(stored) = depths.get_mut(index).filter(|_| size_of::<D>() > 0)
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
            let (color, transparency) = self.trace(&mut sample, is_transparent);
            let [red, green, blue] = triple::map(color.to_q15(), i32::from);
            sums.iter_mut()
                .zip([red, green, blue, transparency as i32])
                .for_each(|(sum, value)| *sum += sample.weight * value);
            total += sample.weight;
        }
        let [red, green, blue, transparency] = sums
            .map(|sum| if total > 1 { sum / total } else { sum }.clamp(0, ONE_Q15 as i32) as u32);
        let alpha = (ONE_Q15 - transparency).max(red).max(green).max(blue);
        let color = match alpha {
            0 => return (self.world.scene.background, 0),
            ONE_Q15 => Color::saturating([red, green, blue]),
            _ => Color::saturating(triple::map([red, green, blue], |channel| {
                (channel << 15) / alpha
            })),
        };
        (if self.world.scene.is_linear { color.to_srgb() } else { color }, alpha)
    }

    /// Evaluates a camera ray's tree. Returns its colour, and the weight of a transparent
    /// background.
    fn trace(
        &self,
        CameraSample { ray, t_max, sampler, .. }: &mut CameraSample<R::Fine>,
        is_transparent: bool,
    ) -> (Color, u32) {
        let (scene, mut stack, mut sum, mut transparency) =
            (&self.world.scene, Branches::new(), Color::BLACK, 0);
        let mut branch = Branch {
            ray: *ray,
            weight: Color::WHITE,
            bounces: 0,
            passed: 0,
            travelled: R::Fine::ZERO,
        };
        loop {
            let is_from_camera = branch.bounces == 0;
            let (t_max, mode) = if is_from_camera {
                (*t_max - branch.travelled, HitMode::ClosestVisible)
            } else {
                (R::Fine::MAX, HitMode::Closest)
            };
            let hit = self.world.intersect(&branch.ray, t_max, mode);
            match hit.and_then(|hit| self.shade_hit(&hit, &branch, &mut stack, sampler)) {
                Some(color) => sum = sum.saturating_add(color),
                None if is_from_camera && is_transparent => {
                    transparency += branch.weight.max_channel()
                }
                None => {
                    let color = self
                        .sky(branch.ray.direction, is_from_camera)
                        .map_or(scene.background, |(color, _)| color);
                    sum = sum.saturating_add(self.decoded(color).modulate(branch.weight));
                }
            }
            match stack.pop() {
                Some(next) => branch = next,
                None => return (sum, transparency),
            }
        }
    }

    #[inline]
    fn decoded(&self, color: Color) -> Color {
        if self.world.scene.is_linear { color.to_linear() } else { color }
    }

    /// A hit's weighted contribution to the pixel. Secondary rays are pushed on `stack`.
    #[inline(never)]
    fn shade_hit(
        &self,
        hit: &Intersection<'_, R::Fine>,
        branch: &Branch<R::Fine>,
        stack: &mut Branches<R::Fine>,
        sampler: &mut Sampler,
    ) -> Option<Color> {
        let mut surface = self.world.surface(hit, self.world.scene.is_linear)?;
        let (material, travelled) = (surface.material, branch.travelled + hit.t);
        if material.transparency() > 0 && branch.passed < MAX_LAYERS {
            let (ray, weight) = (
                surface.geometry.transmitted_ray(branch.ray.direction),
                branch.weight.modulate(Color::gray(material.transparency())),
            );
            _ = stack.push(Branch { ray, weight, passed: branch.passed + 1, travelled, ..*branch });
        }
        let (mut weight, mut fog) =
            (branch.weight.modulate(Color::gray(material.coverage)), Color::BLACK);
        if let Some((color, factor)) =
            self.fog(&branch.ray, travelled).filter(|_| branch.bounces == 0)
        {
            if material.alpha != Alpha::Add {
                fog = self.decoded(color).modulate(weight).modulate(Color::gray(factor));
            }
            weight = weight.modulate(Color::gray(ONE_Q15 - factor));
        }
        if weight == Color::BLACK {
            return Some(fog);
        }
        let shaded = self.shade(&mut surface, hit, &Branch { weight, ..*branch }, stack, sampler);
        Some(shaded.modulate(material.texel).modulate(weight).saturating_add(fog))
    }

    /// The local illumination, before the texture modulates it. Pushes reflected and refracted
    /// rays.
    #[inline(always)]
    fn shade(
        &self,
        surface: &mut Interaction<R::Fine>,
        hit: &Intersection<'_, R::Fine>,
        branch: &Branch<R::Fine>,
        stack: &mut Branches<R::Fine>,
        sampler: &mut Sampler,
    ) -> Color {
        let (direction, material) = (branch.ray.direction, surface.material);
        let (normal, can_split) =
            (surface.geometry.normal_against(direction), stack.len() + 2 <= stack.capacity());
        let mut spawn = |ray, factor: Color| {
            let weight = branch.weight.modulate(factor);
            if weight.channel_sum() >= MIN_WEIGHT
                && u32::from(branch.bounces) < self.options.bounces
            {
                _ = stack.push(Branch { ray, weight, bounces: branch.bounces + 1, ..*branch });
            }
        };
        let diffuse = match (
            material.finish,
            material.finish.mirror(material.specular, material.color.modulate(material.texel)),
        ) {
            (_, Some(mirror)) => {
                let (mut reflected, alpha) =
                    (reflect(direction, normal), ggx_alpha::<R::Fine>(mirror.roughness));
                if alpha > R::Fine::ZERO {
                    reflected = jitter::<R>(reflected, alpha + alpha, sampler);
                    if triple::dot(reflected, normal) < R::Fine::ZERO {
                        reflected = reflect(reflected, normal);
                    }
                }
                spawn(surface.geometry.reflected_ray(reflected), mirror.reflectance);
                mirror.diffuse
            }
            (Finish::Glass { index }, _) => {
                let split = FresnelSplit::new(direction, normal, index, hit.is_back);
                if can_split || split.refracted.is_none() {
                    spawn(
                        surface.geometry.reflected_ray(reflect(direction, normal)),
                        to_color([split.reflectance; 3]),
                    );
                }
                if let Some(refracted) = split.refracted {
                    spawn(
                        surface.geometry.transmitted_ray(refracted),
                        transmittance(surface, hit, &split),
                    );
                }
                Color::BLACK
            }
            (Finish::Unlit, _) => return material.color,
            _ => Color::WHITE,
        };
        surface.material.color = material.color.modulate(diffuse);
        if hit.is_back && !material.double_sided {
            surface.material.emissive = Color::BLACK;
        }
        let is_far_viewer = branch.bounces == 0 && !self.world.scene.has_local_viewer();
        let to_eye = if is_far_viewer { self.backward } else { to_units(triple::neg(direction)) };
        self.direct_lighting(surface, &to_eye, sampler)
    }

    fn direct_lighting(
        &self,
        surface: &Interaction<R::Fine>,
        to_eye: &[R::Unit; 3],
        sampler: &mut Sampler,
    ) -> Color {
        let material = surface.material.phong_material();
        if material.color == Color::BLACK && material.specular == Color::BLACK {
            return material.emissive;
        }
        let (point, normal) = (surface.geometry.offset_point(), to_units(surface.geometry.normal));
        let ambient =
            if self.is_occluded(surface, sampler) { [R::Unit::ZERO; 3] } else { self.ambient };
        let mut lighting = PhongLighting::new(&material, material.color, to_eye, ambient);
        let mut add = |towards, color: [R::Unit; 3], direction, distance| {
            let ray = surface.geometry.shadow_ray(direction, distance);
            let transmitted =
                self.world.visibility(&ray, distance, true, self.world.scene.is_linear);
            if transmitted != Color::BLACK {
                let color = triple::mul(color, transmitted.to_units());
                lighting.add(normal, &IncidentLight::new(towards, *to_eye, color));
            }
        };
        for light in self.world.scene.lights.iter().enumerate() {
            if let Some(direct) = self.sample_light(light, point, surface.geometry.normal, sampler)
            {
                add(direct.light.0, direct.light.1, direct.direction, direct.distance);
            }
        }
        if !self.world.emitters.is_empty()
            && let Some(hit) = self.world.sample_emitter(sampler.next_2d())
            && let Some(emitter) = self.world.emitter_surface(&hit)
            && let Some(EmitterSample { towards, t_max, pdf }) =
                EmitterPoint::new(&emitter, self.world.emitters.pdf(&emitter.material))
                    .sample_from(point)
            && triple::dot(towards, surface.geometry.normal) > R::Fine::ZERO
        {
            let scale = emitter.material.glow::<R>() / (pdf * R::PI.widen());
            add(
                to_units(towards),
                scaled_color::<R>(emitter.material.emitted_color(), scale),
                towards,
                t_max,
            );
        }
        lighting.color()
    }

    fn is_occluded(&self, surface: &Interaction<R::Fine>, sampler: &mut Sampler) -> bool {
        self.options.occlusion > R::ZERO && {
            let direction = Basis::new(surface.geometry.geometric_normal)
                .to_scene(sample_cosine::<R>(sampler.next_2d()));
            let t_max = R::Fine::narrow(self.options.occlusion.widen() * self.world.space.inv_unit);
            self.world
                .visibility(&surface.geometry.spawn_ray(direction), t_max, false, false)
                .max_channel()
                < ONE_Q15 / 2
        }
    }
}
