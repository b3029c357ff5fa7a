//! Inverse kinematics.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use trilume::anim::{self as core, Joint, chain_words};
use trilume::{Mat4, Quat};

use crate::convert::{Flat, filled};
use crate::work::{raise, unlocked};

type Point = [f32; 3];
/// An axis, a bone, and the limits if there are any.
type Hinge = (Point, Point, Option<[f32; 2]>);

/// The joint and the tip, the turns of the bones, and whether the target is in reach.
type Limb = ([Point; 2], [[f32; 4]; 2], bool);

#[pyfunction]
pub(crate) fn solve_limb(points: [Point; 3], target: Point, pole: Point) -> PyResult<Limb> {
    let limb =
        core::solve_limb(points.map(Into::into), target.into(), pole.into()).map_err(raise)?;
    let parts = |Quat { vector, scalar }: Quat<f32>| [vector.x, vector.y, vector.z, scalar];
    let turns = [limb.upper_turn, limb.lower_turn].map(parts);
    Ok(([limb.joint.into(), limb.tip.into()], turns, limb.reached))
}

#[pyclass(frozen, module = "trilume._native")]
pub(crate) struct Chain {
    joints: Vec<Joint<f32>>,
    root: Point,
}

impl Chain {
    fn to_core(&self) -> PyResult<core::Chain<'_, f32>> {
        Ok(core::Chain::new(&self.joints).map_err(raise)?.with_root(self.root.into()))
    }
}

#[pymethods]
impl Chain {
    #[new]
    fn new(joints: Vec<Hinge>, root: Point) -> PyResult<Self> {
        let joint = |(axis, bone, limits): Hinge| {
            let free = Joint::new(axis.into(), bone.into());
            limits.map_or(free, |[lower, upper]| free.with_limits(lower, upper))
        };
        let chain = Self { joints: joints.into_iter().map(joint).collect(), root };
        chain.to_core()?;
        Ok(chain)
    }

    /// The angles, whether the target was reached, the distance and the iterations.
    fn solve<'py>(
        &self,
        py: Python<'py>,
        target: Point,
        mut angles: Vec<f32>,
        tolerance: Option<f32>,
        iterations: usize,
        restarts: usize,
    ) -> PyResult<(Flat<'py, f32>, bool, f32, usize)> {
        let chain = self.to_core()?.with_iterations(iterations).with_restarts(restarts);
        let chain = tolerance.map_or(chain, |own| chain.with_tolerance(own));
        let mut workspace = filled(0, chain_words::<f32>(self.joints.len()))?;
        let reach =
            unlocked(py, || Ok(chain.solve(target.into(), &mut angles, &mut workspace)?))?;
        Ok((angles.into_pyarray(py), reach.reached, reach.distance, reach.iterations))
    }

    fn tip(&self, angles: Vec<f32>) -> PyResult<Point> {
        self.to_core()?.tip(&angles).map(Into::into).map_err(raise)
    }

    fn transforms(&self, angles: Vec<f32>) -> PyResult<Vec<[[f32; 4]; 4]>> {
        let mut transforms = vec![Mat4::IDENTITY; self.joints.len()];
        self.to_core()?.write_transforms(&angles, &mut transforms).map_err(raise)?;
        Ok(transforms.into_iter().map(|transform| transform.rows).collect())
    }
}
