//! Tracks, skeletons, blend shapes and skins, on whole arrays.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use trilume::anim::{self, Bone, Interpolation, Keyframe, Pose, Skeleton, Skin, Skinning, Track};
use trilume::{Mat4, Quat, Vec3};
use trilume_host::memory;

use crate::convert::{Flat, Given, copied, flat, rows};
use crate::names::Named;
use crate::work::unlocked;

/// `width` tells numbers (1) from vectors (3) and quaternions (4).
#[pyfunction]
pub(crate) fn track_at<'py>(
    py: Python<'py>,
    times: Given<'_, f32>,
    values: Given<'_, f32>,
    width: usize,
    interpolation: Named<Interpolation>,
    at: Given<'_, f32>,
) -> PyResult<Flat<'py, f32>> {
    let (times, values, at) = (times.as_slice()?, values.as_slice()?, at.as_slice()?);
    let keys = Keys { times, values, interpolation: interpolation.0 };
    let found = unlocked(py, || match width {
        1 => keys.at(at, |[number]| number, |number: f32| [number]),
        3 => keys.at(at, Vec3::from, Vec3::to_array),
        _ => keys.at(at, Quat::from, Quat::to_array),
    })?;
    Ok(found.into_pyarray(py))
}

struct Keys<'a> {
    times: &'a [f32],
    values: &'a [f32],
    interpolation: Interpolation,
}

impl Keys<'_> {
    fn at<V: Keyframe<f32>, const N: usize>(
        &self,
        times: &[f32],
        join: fn([f32; N]) -> V,
        split: fn(V) -> [f32; N],
    ) -> trilume_host::Result<Vec<f32>> {
        let values = memory::collect(self.values.as_chunks().0.iter().copied().map(join))?;
        let track = Track::new(self.times, &values, self.interpolation)?;
        Ok(memory::collect(times.iter().map(|&time| split(track.at(time))))?.into_flattened())
    }
}

#[pyfunction]
pub(crate) fn slerp<'py>(
    py: Python<'py>,
    starts: Given<'_, f32>,
    ends: Given<'_, f32>,
    t: Given<'_, f32>,
) -> PyResult<Flat<'py, f32>> {
    let all = rows::<_, 4>(&starts)?.iter().zip(rows::<_, 4>(&ends)?).zip(t.as_slice()?);
    let turns = all.map(|((&start, &end), &t)| Quat::from(start).slerp(end.into(), t).to_array());
    Ok(flat(py, unlocked(py, || memory::collect(turns))?))
}

/// `poses` holds ten numbers for each node, any number of times over.
#[pyfunction]
pub(crate) fn place_nodes<'py>(
    py: Python<'py>,
    parents: Vec<Option<u16>>,
    poses: Given<'_, f32>,
) -> PyResult<Flat<'py, f32>> {
    let numbers = rows(&poses)?;
    let places = unlocked(py, || {
        let (skeleton, count) = (Skeleton::new(&parents)?, parents.len().max(1));
        let poses = memory::collect(numbers.iter().copied().map(Pose::from_numbers))?;
        let mut places = memory::filled(Mat4::IDENTITY, poses.len())?;
        for (poses, places) in poses.chunks(count).zip(places.chunks_mut(count)) {
            skeleton.place(poses, places)?;
        }
        Ok(memory::collect(places.into_iter().map(|place| place.rows))?.into_flattened())
    })?;
    Ok(flat(py, places))
}

/// `offsets` holds a shape for each of `weights`.
#[pyfunction]
pub(crate) fn add_blend_shape<'py>(
    py: Python<'py>,
    vectors: Given<'_, f32>,
    offsets: Given<'_, f32>,
    weights: Given<'_, f32>,
) -> PyResult<Flat<'py, f32>> {
    let mut vectors = copied(rows(&vectors)?)?;
    let mut shapes = rows(&offsets)?.chunks(vectors.len().max(1)).zip(weights.as_slice()?);
    let add = |(offsets, &weight)| anim::add_blend_shape(&mut vectors, offsets, weight);
    unlocked(py, || Ok(shapes.try_for_each(add)?))?;
    Ok(flat(py, vectors))
}

/// The positions and the normals, of which there may be none.
#[pyfunction]
pub(crate) fn skin<'py>(
    py: Python<'py>,
    influences: (Given<'_, u16>, Given<'_, f32>),
    transforms: Given<'_, f32>,
    skinning: Named<Skinning>,
    positions: Given<'_, f32>,
    normals: Given<'_, f32>,
) -> PyResult<(Flat<'py, f32>, Flat<'py, f32>)> {
    let (indices, weights) = (rows(&influences.0)?, rows(&influences.1)?);
    let transforms = rows(&transforms)?.as_chunks().0;
    let (mut positions, mut normals) = (copied(rows(&positions)?)?, copied(rows(&normals)?)?);
    unlocked(py, || {
        let mut bones = memory::with_capacity(transforms.len())?;
        for &transform in transforms {
            bones.push(Bone::new(&Mat4::from_rows(transform), skinning.0)?);
        }
        Ok(Skin::new(indices, weights)?.apply(&bones, &mut positions, &mut normals)?)
    })?;
    Ok((flat(py, positions), flat(py, normals)))
}
