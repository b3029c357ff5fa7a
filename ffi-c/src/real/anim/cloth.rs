//! Ropes and cloth: writes the particles, springs, indices and normals of a mass-spring grid.

use bytemuck::AnyBitPattern;
use trilume::anim::Weave;

use super::super::math::vector::tl_vec3;
use super::super::number::{ZERO, tl_real};
use super::particles::tl_spring;
use crate::boundary::{Descriptor, In, Out, Result, guarded};
use crate::status::tl_status;

/// A rope or a cloth at rest. Particles are numbered row by row from the corner, with `columns + 1`
/// in each. The `TL_WEAVE_` macros give the lengths of its arrays.
#[derive(Clone, Copy, AnyBitPattern)]
#[repr(C)]
pub struct tl_weave_desc {
    pub size: u32,
    /// A rope's start, or a cloth's top left as seen from the front.
    pub corner: tl_vec3,
    /// The rope, or the side that leads right from the corner.
    pub across: tl_vec3,
    /// The side that leads down.
    pub down: tl_vec3,
    pub columns: u32,
    /// Zero for a rope.
    pub rows: u32,
    /// The stiffness of the structural springs, between neighbours. Default: 1000.
    pub stiffness: tl_real,
    /// The stiffness of the diagonals, or negative for none. Default: an eighth of `stiffness`.
    pub shear: tl_real,
    /// The stiffness of the springs that skip a particle, or negative for none. Default: 1/64 of
    /// `stiffness`.
    pub bend: tl_real,
    /// The damping of every spring.
    pub damping: tl_real,
}

impl Descriptor for tl_weave_desc {}

fn weave(desc: In<tl_weave_desc>) -> Result<Weave<tl_real>> {
    let desc = desc.read()?;
    let (corner, across, columns) = (desc.corner.get(), desc.across.get(), desc.columns as usize);
    let mut weave = match desc.rows {
        0 => Weave::rope(corner, across, columns),
        rows => Weave::cloth(corner, across, desc.down.get(), [columns, rows as usize]),
    };
    let or_none = |stiffness| if stiffness < ZERO { ZERO } else { stiffness };
    if desc.stiffness != ZERO {
        weave = weave.with_stiffness(desc.stiffness);
    }
    if desc.shear != ZERO {
        weave = weave.with_shear(or_none(desc.shear));
    }
    if desc.bend != ZERO {
        weave = weave.with_bend(or_none(desc.bend));
    }
    Ok(weave.with_damping(desc.damping))
}

/// Writes where the particles rest.
#[unsafe(export_name = symbol!("weave_write_positions"))]
pub extern "C" fn tl_weave_write_positions(
    desc: In<tl_weave_desc>,
    positions: Out<tl_vec3>,
    position_count: usize,
) -> tl_status {
    guarded(|| Ok(weave(desc)?.write_positions(positions.cast().slice(position_count)?)?))
}

/// Writes the springs between neighbours, then the diagonals, then those that resist bending.
#[unsafe(export_name = symbol!("weave_write_springs"))]
pub extern "C" fn tl_weave_write_springs(
    desc: In<tl_weave_desc>,
    springs: Out<tl_spring>,
    spring_count: usize,
) -> tl_status {
    guarded(|| {
        let springs = springs.slice_as(spring_count)?;
        Ok(weave(desc)?.write_springs(springs)?)
    })
}

/// Writes two indices for each line between neighbours.
#[unsafe(export_name = symbol!("weave_write_lines"))]
pub extern "C" fn tl_weave_write_lines(
    desc: In<tl_weave_desc>,
    indices: Out<u32>,
    index_count: usize,
) -> tl_status {
    guarded(|| Ok(weave(desc)?.write_lines(indices.slice(index_count)?.as_chunks_mut().0)?))
}

/// Writes three indices for each triangle.
#[unsafe(export_name = symbol!("weave_write_triangles"))]
pub extern "C" fn tl_weave_write_triangles(
    desc: In<tl_weave_desc>,
    indices: Out<u32>,
    index_count: usize,
) -> tl_status {
    guarded(|| Ok(weave(desc)?.write_triangles(indices.slice(index_count)?.as_chunks_mut().0)?))
}

/// Writes the normals of the front, for particles that are now at `positions`.
#[unsafe(export_name = symbol!("weave_write_normals"))]
pub extern "C" fn tl_weave_write_normals(
    desc: In<tl_weave_desc>,
    positions: In<tl_vec3>,
    position_count: usize,
    normals: Out<tl_vec3>,
    normal_count: usize,
) -> tl_status {
    guarded(|| {
        let (weave, positions) = (weave(desc)?, positions.cast().slice(position_count)?);
        Ok(weave.write_normals(positions, normals.cast().slice(normal_count)?)?)
    })
}
