//! Lights: ambient, directional, point and spot.

use bytemuck::AnyBitPattern;
use trilume::{Light, Vec3};

use super::super::math::vector::tl_vec3;
use super::super::number::{ONE, number, or, tl_real};
use crate::boundary::{Descriptor, Failure, Result};
use crate::common::color::{WHITE, color_or, tl_color};
use crate::common::constants::*;
use crate::common::feature_set::FeatureSet;
use crate::status::TL_ERROR_LEFT_OUT;

/// A source of light. Ambient light and up to three directional lights are cheapest.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_light_desc {
    pub size: u32,
    /// A `TL_LIGHT_` constant.
    pub kind: u32,
    /// Default: white. Black switches the light off.
    pub color: tl_color,
    /// What the colour is multiplied by. Default: 1.
    pub intensity: tl_real,
    /// From the scene to a directional light, at any length.
    pub towards: tl_vec3,
    /// Where a point or spot light is.
    pub position: tl_vec3,
    /// Where a spot light shines, at any length.
    pub direction: tl_vec3,
    /// A spot light is full up to this many radians from its direction.
    pub inner: tl_real,
    /// It fades to nothing at this many. Default: 45 degrees.
    pub outer: tl_real,
    /// A point or spot light is divided by `x + y * d + z * d * d` at distance `d`. Default: 1, 0, 0.
    pub attenuation: tl_vec3,
    /// The light's size, which softens traced shadows; if it is directional, its angle's tangent.
    pub radius: tl_real,
}

impl Descriptor for tl_light_desc {}

impl tl_light_desc {
    pub(crate) fn convert<S: FeatureSet>(&self) -> Result<Light<tl_real>> {
        let light = match self.kind {
            TL_LIGHT_AMBIENT => Light::ambient(),
            TL_LIGHT_DIRECTIONAL => Light::directional(self.towards.get()),
            TL_LIGHT_POINT | TL_LIGHT_SPOT if S::IS_LEAN => {
                return Err(Failure::new(TL_ERROR_LEFT_OUT));
            }
            TL_LIGHT_POINT => self.attenuated(Light::point(self.position.get())),
            TL_LIGHT_SPOT => {
                let (position, direction) = (self.position.get(), self.direction.get());
                let outer = or(self.outer, const { number(core::f32::consts::FRAC_PI_4) });
                self.attenuated(Light::spot(position, direction, self.inner, outer))
            }
            _ => return unknown(),
        };
        Ok(light
            .with_color(color_or(self.color, WHITE))
            .with_intensity(or(self.intensity, ONE))
            .with_radius(self.radius))
    }

    fn attenuated(&self, light: Light<tl_real>) -> Light<tl_real> {
        let tl_vec3 { x, y, z } = or(self.attenuation, Vec3::X.into());
        light.with_attenuation(x, y, z)
    }
}
