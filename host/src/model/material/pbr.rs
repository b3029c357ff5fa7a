//! Converting between glTF's metallic-roughness materials, which are linear, and Trilume's
//! Blinn-Phong ones, which are in display values.

use serde::{Deserialize, Serialize};
use trilume::{Finish, Fixed, Real};

use crate::model::{Alpha, Material, Pbr, core_color};

/// How much light a non-metal reflects head-on.
const DIELECTRIC_REFLECTANCE: f64 = 0.04;

impl Pbr {
    pub(crate) const DEFAULT_IOR: f64 = 1.5;

    /// The nearest factors to a material that was not made from any.
    pub(crate) fn fit(material: &Material) -> Self {
        // The inverse of `Material::shininess_of`.
        let of_highlight = f64::from(2.0 / (material.shininess + 2.0)).sqrt().sqrt();
        let roughness = match material.finish {
            Finish::Metal { roughness } | Finish::Mirror { roughness } => roughness.to_f32().into(),
            Finish::Glass { .. } => 0.0,
            _ if material.specular == [0.0; 3] => 1.0,
            _ => of_highlight,
        };
        let ior = if let Finish::Glass { index } = material.finish { Some(index) } else { None };
        let linear = |display| to_linear(display).map(f64::from);
        Self {
            base_color: linear(material.color),
            metallic: matches!(material.finish, Finish::Metal { .. }).into(),
            roughness: f64::clamp(roughness, 0.0, 1.0),
            emission: linear(material.emissive).map(|light| light * f64::from(material.glow)),
            transmission: ior.is_some().into(),
            ior: ior.map_or(Self::DEFAULT_IOR, |index| index.to_f32().clamp(1.0, 3.0).into()),
            is_unlit: material.is_unlit(),
        }
    }

    /// `material` with the colours, highlight and finish that these factors give it.
    pub(crate) fn apply(self, material: Material) -> Material {
        let Self { base_color, metallic, roughness, .. } = self;
        let reflectance =
            base_color.map(|color| color * metallic + DIELECTRIC_REFLECTANCE * (1.0 - metallic));
        let (emissive, glow) = Material::split_light(self.emission.map(|light| light as f32));
        Material {
            color: to_display(base_color.map(|channel| channel as f32)),
            specular: self.specular(reflectance),
            shininess: Material::shininess_of(roughness as f32),
            emissive: to_display(emissive),
            glow,
            finish: self.finish(),
            is_srgb: true,
            pbr: Some(self),
            ..material
        }
    }

    /// A Blinn-Phong highlight does not dim as it widens, so roughness must dim it.
    pub(crate) fn specular(self, reflectance: [f64; 3]) -> [f32; 3] {
        let display = to_display(reflectance.map(|channel| channel as f32));
        display.map(|channel| channel * (1.0 - self.roughness as f32))
    }

    /// glTF blends metal, glass and paint. The one with the greatest weight stands for the blend.
    fn finish(self) -> Finish {
        if self.is_unlit {
            Finish::Unlit
        } else if self.metallic >= 0.5 {
            Finish::Metal { roughness: Fixed::from_f32(self.roughness as f32) }
        } else if self.transmission >= 0.5 {
            Material::glass(Some(self.ior as f32))
        } else {
            Finish::Plain
        }
    }

    fn is_near(self, other: Self) -> bool {
        let numbers = |pbr: Self| {
            let rest = [pbr.metallic, pbr.roughness, pbr.transmission, pbr.ior];
            pbr.base_color.into_iter().chain(pbr.emission).chain(rest)
        };
        let is_near = |(a, b): (f64, f64)| (a - b).abs() <= 1e-4 * a.max(1.0);
        self.is_unlit == other.is_unlit && numbers(self).zip(numbers(other)).all(is_near)
    }
}

/// The values of a material that [`Pbr::fit`] can only approximate. They are saved in the glTF
/// material's `extras`, so that Trilume reads its own files back exactly.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct BlinnPhong {
    color: [f32; 3],
    specular: [f32; 3],
    shininess: f32,
    emissive: [f32; 3],
    glow: f32,
    is_srgb: bool,
    is_mirror: bool,
    is_additive: bool,
}

impl BlinnPhong {
    pub(crate) fn of(material: &Material) -> Self {
        let Material { color, specular, shininess, emissive, glow, is_srgb, .. } = *material;
        let is_mirror = matches!(material.finish, Finish::Mirror { .. });
        let is_additive = material.alpha == Alpha::Add;
        Self { color, specular, shininess, emissive, glow, is_srgb, is_mirror, is_additive }
    }

    /// `material` with these values. `None` if another program has since changed its factors.
    pub(crate) fn restore(self, material: &Material) -> Option<Material> {
        let Self { color, specular, shininess, emissive, glow, is_srgb, .. } = self;
        let stated = material.pbr?;
        let [color, specular, emissive] =
            [color, specular, emissive].map(|rgb| rgb.map(|channel| channel.clamp(0.0, 1.0)));
        let mirror = Finish::Mirror { roughness: Fixed::from_f32(stated.roughness as f32) };
        let is_additive = self.is_additive && material.alpha == Alpha::Blend;
        let restored = Material {
            color,
            specular,
            shininess: Material::clamp_shininess(shininess),
            emissive,
            glow: glow.clamp(0.0, Material::MAX_GLOW),
            is_srgb,
            finish: if self.is_mirror { mirror } else { material.finish },
            alpha: if is_additive { Alpha::Add } else { material.alpha },
            pbr: None,
            ..material.clone()
        };
        Pbr::fit(&restored).is_near(stated).then_some(restored)
    }
}

/// The sRGB values of a linear colour, clamped to 0 to 1.
pub(crate) fn to_display(linear: [f32; 3]) -> [f32; 3] {
    core_color(linear).to_srgb().to_f32()
}

/// The inverse of [`to_display`].
pub(crate) fn to_linear(display: [f32; 3]) -> [f32; 3] {
    core_color(display).to_linear().to_f32()
}
