//! Shaders: a function of your own that colours an object's fragments.

use core::ffi::c_void;

use bytemuck::Zeroable;
use trilume::{Fragment, Shader};

use super::super::math::vector::{tl_vec2, tl_vec3};
use super::super::number::tl_real;
use crate::boundary::{Callback, Handle, Out, guarded};
use crate::status::tl_status;

/// One pixel's worth of a surface. A shader sets `color` and `alpha`.
#[derive(Clone, Copy, Zeroable)]
#[repr(C)]
pub struct tl_fragment {
    /// The point in world space.
    pub position: tl_vec3,
    /// The unit normal in world space, on the side that is seen, after any bump or normal map.
    pub normal: tl_vec3,
    /// The mesh's texture coordinates, or zero if it has none.
    pub uv: tl_vec2,
    /// The red, green, blue and alpha of the material's texture, or white if it has none.
    pub texel: [u8; 4],
    /// The red, green and blue to draw, before fog and blending, which are clamped to 0 and 1. It
    /// comes in lit and textured, and is linear if the scene's light is.
    pub color: tl_vec3,
    /// How much of the pixel it covers, up to 255. A cut-out is drawn from 128 up, and an opaque
    /// material ignores it.
    pub alpha: u32,
}

/// Colours `count` fragments of one object that passed the depth test. How they are grouped into
/// calls depends on the bands, so each one's result should depend on it alone. It must return, and
/// is called on every thread that draws: by `tl_renderer_draw`, on several at once.
pub type tl_shader_fn =
    Option<extern "C" fn(fragments: Out<tl_fragment>, count: usize, context: Out<c_void>)>;

/// A fragment shader, for an object's `shader`.
#[repr(C)]
pub struct tl_shader {
    opaque: [u64; 8],
}

impl Handle for tl_shader {
    type Content = Callback<tl_fragment>;
    const NAME: &str = symbol!("shader");
}

/// How many fragments are converted at a time, on the stack.
const GROUP: usize = 8;

impl Shader<tl_real> for Callback<tl_fragment> {
    fn shade(&self, fragments: &mut [Fragment<tl_real>]) {
        let mut converted = [tl_fragment::zeroed(); GROUP];
        for group in fragments.chunks_mut(GROUP) {
            let converted = converted.get_mut(..group.len()).unwrap_or_default();
            for (own, fragment) in converted.iter_mut().zip(&*group) {
                *own = tl_fragment {
                    position: fragment.position.into(),
                    normal: fragment.normal.into(),
                    uv: tl_vec2 { x: fragment.uv.x, y: fragment.uv.y },
                    texel: fragment.texel,
                    color: fragment.rgb().into(),
                    alpha: fragment.alpha.into(),
                };
            }
            self.call(converted);
            for (own, fragment) in converted.iter().zip(group) {
                fragment.set_rgb(own.color.get());
                fragment.alpha = u8::try_from(own.alpha).unwrap_or(u8::MAX);
            }
        }
    }
}

/// Makes a shader of a function, which is given `context` at each call. That may be null.
#[unsafe(export_name = symbol!("shader_init"))]
pub extern "C" fn tl_shader_init(
    shader: Out<tl_shader>,
    function: tl_shader_fn,
    context: Out<c_void>,
) -> tl_status {
    guarded(|| shader.init(|| Callback::new(function, context)))
}
