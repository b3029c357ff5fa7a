//! G-buffer: rasterizes the object, the normal and the distance at each pixel.

use core::ffi::c_void;

use bytemuck::{Pod, Zeroable, cast, cast_slice_mut};
use trilume::{Area, Seen, Survey};

use super::super::math::vector::tl_vec3;
use super::super::number::tl_real;
use super::frame::{tl_frame_desc, workspace};
use crate::boundary::{In, Memory, Out, guarded};
use crate::common::area::tl_area;
use crate::common::constants::TL_NO_OBJECT;
use crate::common::feature_set::Full;
use crate::status::tl_status;

/// A G-buffer's element: what is at a pixel's centre.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct tl_seen {
    /// The object's index in the scene, or `TL_NO_OBJECT`.
    pub object: u32,
    /// At length 1 in the world, on the side that is seen. Zero for a line, a point or nothing.
    pub normal: tl_vec3,
}

// The core draws into the caller's arrays, and each element is converted where it lies.
const _: () = assert!(size_of::<Seen>() == size_of::<tl_seen>());

/// Draws a G-buffer: the object, the normal and the distance ahead of the camera, at the very
/// pixels that a frame covers, for any rectangle of it. Both arrays go row by row, and have `count`
/// elements. Nothing is blended: a surface that is less than half opaque is left out. The
/// background's distance is zero.
///
/// `memory` is as a frame's, and is needed only during the call.
#[unsafe(export_name = symbol!("survey"))]
pub extern "C" fn tl_survey(
    desc: In<tl_frame_desc>,
    area: tl_area,
    seen: Out<tl_seen>,
    distances: Out<tl_real>,
    count: usize,
    memory: Out<c_void>,
    bytes: usize,
) -> tl_status {
    guarded(|| {
        let (desc, mut memory) = (desc.read()?, Memory::new(memory, bytes)?);
        let (seen, distances, area) =
            (seen.slice(count)?, distances.slice(count)?, Area::from(area));
        let camera = desc.camera.read()?.convert()?;
        let scene = desc.scene.read()?.convert::<Full>(&mut memory)?;
        let mut survey = Survey::new(&scene, &camera, desc.size(), workspace(&scene, memory))?;
        survey.draw(area, cast_slice_mut(seen), cast_slice_mut(distances))?;
        for (seen, distance) in seen.iter_mut().zip(distances).take(area.pixel_count()) {
            let found: Seen = cast(*seen);
            seen.object = found.object().map_or(TL_NO_OBJECT, |index| index as u32);
            seen.normal = found.normal().into();
            *distance = survey.distance(cast(*distance)).unwrap_or_default();
        }
        Ok(())
    })
}
