//! Working without the interpreter's lock, and raising what goes wrong.

use std::io;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use trilume_host::{Error, ErrorKind, Result};

/// A callable that is told the fraction of the work that is done.
pub(crate) type Progress = Py<PyAny>;
pub(crate) type Report<'a> = &'a mut dyn FnMut(f64) -> ControlFlow<()>;

pub(crate) fn raise(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    match error.kind() {
        ErrorKind::Io(kind) => io::Error::new(kind, error.to_string()).into(),
        ErrorKind::OutOfMemory => PyMemoryError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// Lets other threads run Python meanwhile. A panic would be a bug, but `except Exception` should
/// still catch it.
pub(crate) fn unlocked<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T> + Send,
) -> PyResult<T> {
    match py.detach(|| catch_unwind(AssertUnwindSafe(work))) {
        Ok(outcome) => outcome.map_err(raise),
        Err(_) => Err(PyRuntimeError::new_err("Trilume met a bug of its own; please report it")),
    }
}

/// As [`unlocked`], for work that reports. Ctrl-C, or any exception from `progress`, stops it.
pub(crate) fn watched<T: Send>(
    py: Python<'_>,
    progress: &Progress,
    work: impl FnOnce(Report<'_>) -> Result<T> + Send,
) -> PyResult<T> {
    let mut raised = None;
    let mut report = |fraction: f64| {
        // Short work reports only its start, and so never waits for the lock.
        if fraction > 0.0 && raised.is_none() {
            let tell =
                |py: Python<'_>| py.check_signals().and_then(|()| progress.call1(py, (fraction,)));
            raised = Python::attach(|py| tell(py).err());
        }
        if raised.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let outcome = unlocked(py, || work(&mut report));
    raised.map_or(outcome, Err)
}
