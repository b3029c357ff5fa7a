//! Keyframe tracks: interpolates numbers, vectors or rotations over time.

use bytemuck::AnyBitPattern;
use trilume::anim::{Interpolation, Track};
use trilume::{Quat, Vec3};

use super::super::math::quaternion::tl_quat;
use super::super::math::vector::tl_vec3;
use super::super::number::{finite, tl_real};
use crate::boundary::{Descriptor, Failure, Handle, In, Out, Result, guarded};
use crate::common::constants::*;
use crate::status::{TL_ERROR_INVALID, tl_status};

/// Values at given times, as glTF defines them.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_track_desc {
    pub size: u32,
    /// A `TL_INTERPOLATION_` constant.
    pub interpolation: u32,
    /// They never decrease. Two that are equal make a jump.
    pub times: In<tl_real>,
    pub time_count: usize,
    /// The values are these, or `vectors`, or `rotations`.
    pub numbers: In<tl_real>,
    pub vectors: In<tl_vec3>,
    pub rotations: In<tl_quat>,
    /// One for each time, or three if it is cubic.
    pub value_count: usize,
}

impl Descriptor for tl_track_desc {}

/// Keys that have been checked. It holds its first value before them, and its last after.
#[repr(C)]
pub struct tl_track {
    opaque: [u64; 12],
}

impl Handle for tl_track {
    type Content = AnyTrack;
    const NAME: &str = symbol!("track");
}

pub(crate) enum AnyTrack {
    Numbers(Track<'static, tl_real, tl_real>),
    Vectors(Track<'static, tl_real, Vec3<tl_real>>),
    Rotations(Track<'static, tl_real, Quat<tl_real>>),
}

impl tl_track_desc {
    fn convert(&self) -> Result<AnyTrack> {
        use AnyTrack::{Numbers, Rotations, Vectors};
        let way = match self.interpolation {
            TL_INTERPOLATION_LINEAR => Interpolation::Linear,
            TL_INTERPOLATION_STEP => Interpolation::Step,
            TL_INTERPOLATION_CUBIC => Interpolation::Cubic,
            _ => return unknown(),
        };
        let (times, count) = (self.times.slice(self.time_count)?, self.value_count);
        Ok(match (self.numbers.given(), self.vectors.given(), self.rotations.given()) {
            (_, None, None) => Numbers(Track::new(times, self.numbers.slice(count)?, way)?),
            (None, Some(own), None) => Vectors(Track::new(times, own.slice_as(count)?, way)?),
            (None, None, Some(own)) => Rotations(Track::new(times, own.slice_as(count)?, way)?),
            _ => return Err(Failure::new(TL_ERROR_INVALID)),
        })
    }
}

/// Checks every key, and borrows the arrays.
#[unsafe(export_name = symbol!("track_init"))]
pub extern "C" fn tl_track_init(track: Out<tl_track>, desc: In<tl_track_desc>) -> tl_status {
    guarded(|| track.init(|| desc.read()?.convert()))
}

/// The value of a track of `numbers`.
#[unsafe(export_name = symbol!("track_number_at"))]
pub extern "C" fn tl_track_number_at(
    track: In<tl_track>,
    time: tl_real,
    number: Out<tl_real>,
) -> tl_status {
    guarded(|| match track.content()? {
        AnyTrack::Numbers(track) => number.write(track.at(finite(time)?)),
        _ => Err(Failure::new(TL_ERROR_INVALID)),
    })
}

/// The value of a track of `vectors`.
#[unsafe(export_name = symbol!("track_vector_at"))]
pub extern "C" fn tl_track_vector_at(
    track: In<tl_track>,
    time: tl_real,
    vector: Out<tl_vec3>,
) -> tl_status {
    guarded(|| match track.content()? {
        AnyTrack::Vectors(track) => vector.write(track.at(finite(time)?).into()),
        _ => Err(Failure::new(TL_ERROR_INVALID)),
    })
}

/// The value of a track of `rotations`, at length 1.
#[unsafe(export_name = symbol!("track_rotation_at"))]
pub extern "C" fn tl_track_rotation_at(
    track: In<tl_track>,
    time: tl_real,
    rotation: Out<tl_quat>,
) -> tl_status {
    guarded(|| match track.content()? {
        AnyTrack::Rotations(track) => rotation.write(track.at(finite(time)?).into()),
        _ => Err(Failure::new(TL_ERROR_INVALID)),
    })
}
