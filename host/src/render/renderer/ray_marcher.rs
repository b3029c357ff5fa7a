//! Marches a ray through a volume, compositing front to back with gradient shading (Levoy, "Display
//! of Surfaces from Volume Data", 1988). It also finds the point and normal at which half the light
//! is absorbed.

use glam::{DAffine3, DMat3, DVec3, DVec4};

use crate::render::prepared::PreparedVolume;
use crate::render::scene::{CameraBasis, DefaultLights};

const STEPS_PER_VOXEL: f64 = 2.0;
/// More than the longest line through a volume takes.
const MAX_STEPS: f64 = 16_384.0;
/// A ray ends once its transmittance falls below this.
const MIN_TRANSMITTANCE: f64 = 1.0 / 1024.0;
/// Shading is half as strong where a voxel's step changes the value by this fraction of its range.
/// Where nothing changes, the gradient's direction is only noise.
const FAINT_GRADIENT: f64 = 0.005;

/// A volume as one camera sees it. Rays are given by their two ends, in the camera's space.
pub(super) struct RayMarcher<'a> {
    medium: &'a PreparedVolume,
    /// From the camera's space.
    to_grid: DAffine3,
    /// From a gradient in the grid to one in the camera's space.
    to_camera: DMat3,
    faint_gradient: f64,
}

/// One segment of a ray, in grid coordinates.
struct Step {
    middle: DVec3,
    /// Its parameter along the whole ray, from 0 to 1.
    t: f64,
    color: DVec3,
    /// Its opacity, times the transmittance in front of it.
    weight: f64,
    /// From the camera to its far end.
    transmittance: f64,
}

impl<'a> RayMarcher<'a> {
    /// `to_scene` takes the volume's coordinates to the space of the eye and its axes.
    pub(super) fn new(
        medium: &'a PreparedVolume,
        to_scene: DAffine3,
        eye: DVec3,
        basis: CameraBasis,
    ) -> Self {
        let camera = DAffine3::from_cols(basis.right, basis.up, basis.back, eye);
        let to_grid = (to_scene * medium.volume.to_model()).inverse() * camera;
        let [least, most] = medium.volume.range().map(f64::from);
        let faint_gradient = (most - least) * FAINT_GRADIENT;
        Self { medium, to_grid, to_camera: to_grid.matrix3.transpose(), faint_gradient }
    }

    /// The premultiplied colour along a ray, and its opacity.
    pub(super) fn radiance(&self, ends: [DVec3; 2]) -> DVec4 {
        let mut sum = DVec4::ZERO;
        self.march(ends, |Step { middle, color, weight, transmittance, .. }| {
            // Most steps through a thin medium count for too little to be worth a gradient.
            let is_shaded = self.medium.transfer.is_lit && weight > 1e-5;
            let shade = if is_shaded { self.shade(middle, ends) } else { 1.0 };
            sum += (color * shade).extend(1.0) * weight;
            transmittance > MIN_TRANSMITTANCE
        });
        // What was left out is most likely more of the same.
        if sum.w >= 1.0 - MIN_TRANSMITTANCE { sum / sum.w } else { sum }
    }

    /// The point at which a ray's transmittance falls to a half, and the normal there.
    pub(super) fn surface(&self, ends: [DVec3; 2]) -> Option<(DVec3, DVec3)> {
        let mut found = None;
        self.march(ends, |Step { middle, t, transmittance, .. }| {
            if transmittance <= 0.5 {
                let normal = self.normal(self.medium.volume.gradient(middle), ends);
                found = Some((ends[0].lerp(ends[1], t), normal));
            }
            found.is_none()
        });
        found
    }

    /// Visits the steps that are not transparent, from front to back, for as long as `visit` is true.
    fn march(&self, ends: [DVec3; 2], mut visit: impl FnMut(Step) -> bool) {
        let PreparedVolume { volume, transfer } = self.medium;
        let [origin, end] = ends.map(|end| self.to_grid.transform_point3(end));
        let Some([entry, exit]) = slab_test(origin, end - origin, volume.ends()) else { return };
        let chord = (end - origin) * (exit - entry);
        let count = (chord.length() * STEPS_PER_VOXEL).ceil().clamp(1.0, MAX_STEPS);
        let (step, mut point) = (chord / count, origin.lerp(end, entry));
        let length = (step * volume.spacing).length();
        let (mut value, mut transmittance) = (volume.sample(point), 1.0);
        for index in 0..count as u32 {
            point += step;
            let last = std::mem::replace(&mut value, volume.sample(point));
            let mean = transfer.mean(last, value);
            if mean.w > 0.0 {
                let weight = -transmittance * libm::expm1(-mean.w * length);
                transmittance -= weight;
                let t = entry + (exit - entry) * (f64::from(index) + 0.5) / count;
                let (middle, color) = (point - step / 2.0, mean.truncate() / mean.w);
                if !visit(Step { middle, t, color, weight, transmittance }) {
                    return;
                }
            }
        }
    }

    /// On the side that the ray sees; zero where there is no gradient.
    fn normal(&self, gradient: DVec3, [near, far]: [DVec3; 2]) -> DVec3 {
        let normal = (self.to_camera * gradient).normalize_or_zero();
        if normal.dot(far - near) > 0.0 { -normal } else { normal }
    }

    fn shade(&self, point: DVec3, ends: [DVec3; 2]) -> f64 {
        let gradient = self.medium.volume.gradient(point);
        let steepness = gradient.length();
        let strength = steepness / (steepness + self.faint_gradient).max(f64::MIN_POSITIVE);
        1.0 + (DefaultLights::DISPLAY.diffuse(self.normal(gradient, ends)) - 1.0) * strength
    }
}

/// The slab test: the parameters at which a segment enters and leaves a box.
fn slab_test(origin: DVec3, span: DVec3, corners: [DVec3; 2]) -> Option<[f64; 2]> {
    let [low, high] = corners.map(|corner| (corner - origin) / span);
    let (entry, exit) =
        (low.min(high).max_element().max(0.0), low.max(high).min_element().min(1.0));
    (entry < exit && origin.is_finite() && span.is_finite()).then_some([entry, exit])
}
