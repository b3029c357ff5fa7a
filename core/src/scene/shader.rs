//! Fragment shaders of one's own.

use core::fmt;

use crate::color::Color;
use crate::math::{Real, Unit, Vec2, Vec3, triple};

/// One pixel's worth of a surface, as a [`Shader`] sees it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Fragment<R> {
    /// The point in world space.
    pub position: Vec3<R>,
    /// The unit normal in world space, on the side that is seen, after any bump or normal map.
    pub normal: Vec3<R>,
    /// The mesh's texture coordinates, or zero if it has none.
    pub uv: Vec2<R>,
    /// The red, green, blue and alpha of the material's texture, or white if it has none.
    pub texel: [u8; 4],
    /// The colour to draw, before fog and blending. It comes in lit and textured, as the frame's
    /// shading mode has it, and is linear if the scene's light is.
    pub color: Color,
    /// How much of the pixel it covers. A cut-out is drawn from 128 up, and an opaque material
    /// ignores it.
    pub alpha: u8,
}

impl<R: Real> Fragment<R> {
    /// `color` as red, green and blue from 0 to 1, for arithmetic in the scene's number type.
    pub fn rgb(&self) -> Vec3<R> {
        triple::map(self.color.to_units(), R::from_unit).into()
    }

    /// Sets `color` from red, green and blue, which are clamped to 0 and 1.
    pub fn set_rgb(&mut self, rgb: Vec3<R>) {
        let to_q15 = |channel: R| channel.at_least(R::ZERO).at_most(R::ONE).to_unit().round_q15();
        self.color = Color::from_q15(triple::map(rgb.to_array(), |own| to_q15(own) as u16));
    }
}

/// A fragment shader: it sets the `color` and `alpha` of fragments, some of which may prove hidden.
///
/// Any closure of the right type is one. How fragments are grouped into calls depends on the bands
/// and threads, so a fragment's result should depend on that fragment alone.
///
/// ```
/// use trilume::{Color, Fragment, Mesh, Object};
///
/// let by_height = |fragments: &mut [Fragment<f32>]| {
///     for fragment in fragments {
///         fragment.color = Color::from_f32(fragment.position.y, 0.2, 1.0 - fragment.position.y);
///     }
/// };
/// let mesh = Mesh::new(&[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], &[[0u16, 1, 2]])?;
/// let object = Object::new(&mesh).with_shader(&by_height);
/// # Ok::<(), trilume::Error>(())
/// ```
pub trait Shader<R: Real>: Sync {
    /// Colours some fragments of one object.
    fn shade(&self, fragments: &mut [Fragment<R>]);
}

impl<R: Real, F: Fn(&mut [Fragment<R>]) + Sync> Shader<R> for F {
    fn shade(&self, fragments: &mut [Fragment<R>]) {
        self(fragments);
    }
}

impl<R: Real> fmt::Debug for dyn Shader<R> + '_ {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Shader")
    }
}
