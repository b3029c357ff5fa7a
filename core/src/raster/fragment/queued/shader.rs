//! The stage that calls a shader of the user's.

use super::color::{from_rows, to_rows};
use super::lighting::PixelLighting;
use super::queue::Queue;
use crate::color::{Color, blend};
use crate::math::{Real, Vec2, Vec3, Wide, triple};
use crate::raster::fragment::row;
use crate::raster::fragment::stages::Stages;
use crate::scene::{Fragment, Shader, Texel};

/// How many fragments a shader is given at a time. They are on the stack.
const GROUP: usize = 16;

#[inline(never)]
pub(super) fn shade<R: Real>(
    queue: &mut Queue<'_>,
    shader: &dyn Shader<R>,
    lighting: &PixelLighting<'_, R>,
    stages: &Stages<'_, R>,
) {
    let (position, normal, uv, color) = (Vec3::ZERO, Vec3::ZERO, Vec2::ZERO, Color::BLACK);
    let mut group = [Fragment { position, normal, uv, texel: [0; 4], color, alpha: 0 }; GROUP];
    for first in (0..queue.len()).step_by(GROUP) {
        let slots = first..queue.len().min(first + GROUP);
        for (fragment, slot) in group.iter_mut().zip(slots.clone()) {
            let normal = lighting.normal(queue, slot, stages.is_lit_per_pixel);
            let mut at = |row| queue.at(row, slot);
            let from_q16 = |bits: u32| R::narrow(R::Wide::whole(bits as i32).shifted(-16));
            *fragment = Fragment {
                position: lighting.position(row::POSITION.map(&mut at)).into(),
                normal: triple::map(normal, R::from_unit).into(),
                uv: row::MESH_UV.map(&mut at).map(from_q16).into(),
                texel: Texel(at(row::TEXEL)).bytes(),
                color: from_rows(row::COLOR.map(&mut at)),
                alpha: blend::from_q15(at(row::ALPHA)),
            };
        }
        let fragments = group.get_mut(..slots.len()).unwrap_or_default();
        shader.shade(fragments);
        for (fragment, slot) in fragments.iter().zip(slots) {
            let channels = row::COLOR.into_iter().zip(to_rows(fragment.color));
            channels.for_each(|(row, value)| queue.set(row, slot, value));
            queue.set(row::ALPHA, slot, blend::to_q15(fragment.alpha));
        }
    }
}
