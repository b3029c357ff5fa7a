//! Moments of a model's animations, and reels that keep their model alive.

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use self_cell::self_cell;
use trilume::anim::Skinning;
use trilume_host::{self as host, Baked, Math, Reel as Lent};

use crate::model::Model;
use crate::names::Named;
use crate::scene::PreparedModel;
use crate::work::unlocked;

#[derive(FromPyObject)]
pub(crate) struct Moment {
    animation: Option<String>,
    time: f64,
    skinning: Named<Skinning>,
}

impl Moment {
    pub(crate) fn lend(&self) -> host::Moment<'_> {
        let start = self.animation.as_deref().map(host::Moment::of).unwrap_or_default();
        start.time(self.time).skinning(self.skinning.0)
    }
}

#[derive(FromPyObject)]
enum Actor {
    Model(Py<Model>),
    Baked(PyBackedBytes),
}

self_cell! {
    struct Owned {
        owner: (Actor, Moment),
        #[covariant]
        dependent: Lent,
    }
}

#[pyclass(frozen, module = "trilume._native")]
pub(crate) struct Reel(Owned);

#[pymethods]
impl Reel {
    #[new]
    fn new(
        py: Python<'_>,
        actor: Actor,
        math: Named<Math>,
        first: Moment,
        frames: Option<usize>,
    ) -> PyResult<Self> {
        let owned = unlocked(py, || {
            Owned::try_new((actor, first), |(actor, first)| match actor {
                Actor::Model(model) => Lent::new(&model.get().0, math.0, &first.lend(), frames),
                Actor::Baked(data) => {
                    let baked = Baked::from_bytes(host::memory::to_vec(data)?)?;
                    Lent::from_baked(&baked, math.0, &first.lend(), frames)
                }
            })
        });
        owned.map(Self)
    }

    /// How many frames there are, and how long each shows.
    fn timing(&self) -> (usize, f64) {
        let reel = self.0.borrow_dependent();
        (reel.frames().len(), reel.frame_seconds())
    }

    fn frame(&self, py: Python<'_>, index: usize) -> PyResult<PreparedModel> {
        let frame = unlocked(py, || self.0.borrow_dependent().frame(index).transpose())?;
        frame.map(PreparedModel).ok_or_else(|| PyIndexError::new_err("the reel has no such frame"))
    }
}
