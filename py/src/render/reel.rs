//! An animation sampled into frames, which keeps its model alive.

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use self_cell::self_cell;
use trilume_host::{self as host, Baked, Math, Reel as HostReel};

use super::scene::PreparedModel;
use crate::models::model::{Model, Moment};
use crate::names::Named;
use crate::work::unlocked;

#[derive(FromPyObject)]
enum Source {
    Model(Py<Model>),
    Baked(PyBackedBytes),
}

self_cell! {
    struct Owned {
        owner: (Source, Moment),
        #[covariant]
        dependent: HostReel,
    }
}

#[pyclass(frozen, module = "trilume._native")]
pub(crate) struct Reel(Owned);

#[pymethods]
impl Reel {
    #[new]
    fn new(
        py: Python<'_>,
        source: Source,
        math: Named<Math>,
        first: Moment,
        frames: Option<usize>,
    ) -> PyResult<Self> {
        let owned = unlocked(py, || {
            Owned::try_new((source, first), |(source, first)| match source {
                Source::Model(model) => {
                    HostReel::new(&model.get().0, math.0, &first.to_host(), frames)
                }
                Source::Baked(data) => {
                    let baked = Baked::from_bytes(host::memory::to_vec(data)?)?;
                    HostReel::from_baked(&baked, math.0, &first.to_host(), frames)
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
