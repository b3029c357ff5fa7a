//! A material evaluated at one surface point, and the surface interaction that carries it.

use crate::color::Color;
use crate::color::blend::ONE_Q15;
use crate::math::{Fixed, Real, Wide};
use crate::scene::{Alpha, Finish, Highlight, Material, Mesh};
use crate::trace::geometry::surface::SurfaceGeometry;

/// A material's parameters at one point. Colours are decoded from sRGB if lighting is linear.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MaterialSample {
    /// The base colour, times any vertex colour.
    pub(crate) color: Color,
    pub(crate) specular: Color,
    pub(crate) emissive: Color,
    pub(crate) texel: Color,
    pub(crate) glow: Fixed,
    pub(crate) finish: Finish,
    pub(crate) shininess: u16,
    highlight: Highlight,
    pub(crate) double_sided: bool,
    pub(crate) alpha: Alpha,
    /// The alpha after the alpha mode is applied, in Q15.
    pub(crate) coverage: u32,
    /// Whether the material and the normal are the same over the whole triangle, so that the path
    /// tracer may cache them. Set only with the `simd` feature.
    pub(crate) is_uniform: bool,
}

impl MaterialSample {
    #[inline(always)]
    pub(crate) fn new(material: &Material<'_>, is_linear: bool) -> Self {
        let Material {
            color,
            specular,
            emissive,
            glow,
            finish,
            shininess,
            highlight,
            double_sided,
            alpha,
            ..
        } = *material;
        let [color, specular, emissive] =
            if is_linear { material.linear_colors() } else { [color, specular, emissive] };
        Self {
            color,
            specular,
            emissive,
            texel: Color::WHITE,
            glow,
            finish,
            shininess,
            highlight,
            double_sided,
            alpha,
            coverage: ONE_Q15,
            is_uniform: false,
        }
    }

    /// Whether textures, vertex colours or alpha must be applied after [`new`](Self::new).
    #[inline(always)]
    pub(crate) fn varies<R: Real>(material: &Material<'_>, mesh: Option<&Mesh<'_, R>>) -> bool {
        material.texture.is_some()
            || material.relief.is_some()
            || material.alpha != Alpha::Opaque
            || mesh.is_some_and(|mesh| !mesh.colors.is_empty())
    }

    /// The fields that the Phong lighting equation reads.
    pub(crate) fn phong_material(&self) -> Material<'static> {
        Material::new(self.color)
            .with_specular(self.specular, self.shininess)
            .with_highlight(self.highlight)
            .with_emissive(self.emissive)
    }

    /// Its emission as an area light, before [`glow`](Self::glow) multiplies it.
    #[inline(always)]
    pub(crate) fn emitted_color(&self) -> Color {
        self.emissive.modulate(self.texel).modulate(Color::gray(self.coverage))
    }

    /// Glass tints light once, as it enters.
    #[inline(always)]
    pub(crate) fn glass_tint(&self, is_leaving: bool) -> Color {
        if is_leaving { Color::WHITE } else { self.color.modulate(self.texel) }
    }

    /// The fraction of what is behind that shows through, in Q15.
    #[inline(always)]
    pub(crate) fn transparency(&self) -> u32 {
        if self.alpha == Alpha::Add { ONE_Q15 } else { ONE_Q15 - self.coverage }
    }

    #[inline(always)]
    pub(crate) fn glow<R: Real>(&self) -> R::Wide {
        R::Wide::whole(self.glow.to_bits().max(0)).shifted(-16)
    }
}

/// Everything that shading needs to know of a hit.
pub(crate) struct Interaction<F> {
    pub(crate) geometry: SurfaceGeometry<F>,
    pub(crate) material: MaterialSample,
}
