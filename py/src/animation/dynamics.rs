//! Particles, springs, ropes and cloth.

use pyo3::prelude::*;
use trilume::Error;
use trilume::anim::{self as core, Floor, Fountain, Integrator, Particles, Spring, dynamics_words};

use crate::convert::{Flat, Given, collected, copied, filled, flat, rows};
use crate::names::Named;
use crate::work::{raise, unlocked};

type Point = [f32; 3];
/// New positions and velocities.
type Moved<'py> = [Flat<'py, f32>; 2];

#[derive(FromPyObject)]
pub(crate) struct Laws<'py> {
    integrator: Named<Integrator>,
    gravity: Point,
    wind: Point,
    drag: f32,
    floor: Option<Ground>,
    substeps: usize,
    iterations: usize,
    springs: Option<Springs<'py>>,
}

#[derive(FromPyObject)]
struct Ground {
    height: f32,
    bounce: f32,
    friction: f32,
}

#[derive(FromPyObject)]
struct Springs<'py> {
    ends: Given<'py, u32>,
    rest_lengths: Given<'py, f32>,
    stiffness: Given<'py, f32>,
    damping: Given<'py, f32>,
}

impl Springs<'_> {
    fn gather(&self) -> PyResult<Vec<Spring<f32>>> {
        let shapes = rows(&self.ends)?.iter().zip(self.rest_lengths.as_slice()?);
        let strengths = self.stiffness.as_slice()?.iter().zip(self.damping.as_slice()?);
        let springs = shapes.zip(strengths).map(|((&ends, &length), (&stiffness, &damping))| {
            Spring::new(ends, length, stiffness).with_damping(damping)
        });
        collected(springs)
    }
}

/// Works on copies, so that a failure leaves the caller's particles as they were.
fn moved<'py>(
    py: Python<'py>,
    [positions, velocities]: &[Given<'_, f32>; 2],
    work: impl FnOnce(Particles<'_, f32>) -> Result<(), Error> + Send,
) -> PyResult<Moved<'py>> {
    let (mut positions, mut velocities) = (copied(rows(positions)?)?, copied(rows(velocities)?)?);
    unlocked(py, || Ok(work(Particles::new(&mut positions, &mut velocities))?))?;
    Ok([flat(py, positions), flat(py, velocities)])
}

#[pyfunction]
pub(crate) fn step_particles<'py>(
    py: Python<'py>,
    laws: Laws<'py>,
    state: [Given<'py, f32>; 2],
    masses: Given<'py, f32>,
    pinned: Given<'py, u32>,
    seconds: f32,
) -> PyResult<Moved<'py>> {
    let springs = laws.springs.as_ref().map_or(Ok(Vec::new()), Springs::gather)?;
    let mut dynamics = core::Dynamics::new(laws.integrator.0)
        .with_gravity(laws.gravity.into())
        .with_wind(laws.wind.into())
        .with_drag(laws.drag)
        .with_springs(&springs)
        .with_substeps(laws.substeps)
        .with_iterations(laws.iterations);
    if let Some(Ground { height, bounce, friction }) = laws.floor {
        dynamics =
            dynamics.with_floor(Floor::new(height).with_bounce(bounce).with_friction(friction));
    }
    let (masses, pinned) = (masses.as_slice()?, pinned.as_slice()?);
    let mut workspace =
        filled(0, dynamics_words::<f32>(masses.len(), springs.len(), laws.integrator.0))?;
    moved(py, &state, |particles| {
        dynamics.step(
            &mut particles.with_masses(masses).with_pinned(pinned),
            seconds,
            &mut workspace,
        )
    })
}

#[derive(FromPyObject)]
pub(crate) struct Source {
    origin: Point,
    velocity: Point,
    spread: f32,
    seed: u32,
}

#[pyfunction]
pub(crate) fn launch_particles<'py>(
    py: Python<'py>,
    source: Source,
    state: [Given<'py, f32>; 2],
    start: u32,
    stop: u32,
) -> PyResult<Moved<'py>> {
    let fountain = Fountain::new(source.origin.into(), source.velocity.into());
    let fountain = fountain.with_spread(source.spread).with_seed(source.seed);
    moved(py, &state, |mut particles| fountain.launch(&mut particles, start..stop))
}

#[pyclass(frozen, module = "trilume._native")]
pub(crate) struct Weave(core::Weave<f32>);

fn written<T: Clone + Default>(
    count: usize,
    write: impl FnOnce(&mut [T]) -> Result<(), Error>,
) -> PyResult<Vec<T>> {
    let mut buffer = filled(T::default(), count)?;
    write(&mut buffer).map_err(raise)?;
    Ok(buffer)
}

#[pymethods]
impl Weave {
    /// `frame` is the corner and the two sides. With no rows, it is a rope.
    #[new]
    fn new(
        frame: [Point; 3],
        segments: [usize; 2],
        stiffness: f32,
        shear: Option<f32>,
        bend: Option<f32>,
        damping: f32,
    ) -> Self {
        let [corner, across, down] = frame.map(Into::into);
        let weave = match segments {
            [columns, 0] => core::Weave::rope(corner, across, columns),
            _ => core::Weave::cloth(corner, across, down, segments),
        };
        let weave = shear.map_or(weave, |own| weave.with_shear(own));
        let weave = bend.map_or(weave, |own| weave.with_bend(own));
        Self(weave.with_stiffness(stiffness).with_damping(damping))
    }

    fn positions<'py>(&self, py: Python<'py>) -> PyResult<Flat<'py, f32>> {
        Ok(flat(py, written(self.0.particle_count(), |all| self.0.write_positions(all))?))
    }

    /// The ends, and then the rest length, stiffness and damping of each.
    fn springs<'py>(&self, py: Python<'py>) -> PyResult<(Flat<'py, u32>, Flat<'py, f32>)> {
        let springs = written(self.0.spring_count(), |all| self.0.write_springs(all))?;
        let ends = collected(springs.iter().map(|own| own.ends))?;
        let numbers = springs.iter().map(|own| [own.rest_length, own.stiffness, own.damping]);
        Ok((flat(py, ends), flat(py, collected(numbers)?)))
    }

    fn lines<'py>(&self, py: Python<'py>) -> PyResult<Flat<'py, u32>> {
        Ok(flat(py, written(self.0.line_count(), |all| self.0.write_lines(all))?))
    }

    fn triangles<'py>(&self, py: Python<'py>) -> PyResult<Flat<'py, u32>> {
        Ok(flat(py, written(self.0.triangle_count(), |all| self.0.write_triangles(all))?))
    }

    fn normals<'py>(&self, py: Python<'py>, positions: Given<'_, f32>) -> PyResult<Flat<'py, f32>> {
        let positions = rows(&positions)?;
        Ok(flat(py, written(positions.len(), |all| self.0.write_normals(positions, all))?))
    }
}
