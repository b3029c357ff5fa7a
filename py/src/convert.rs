//! Arrays, bytes and matrices between Python and Rust. Running out of memory raises `MemoryError`.

use numpy::{Element, IntoPyArray, PyArray1, PyReadonlyArrayDyn};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use trilume_host::{Transform, memory};

use crate::work::raise;

/// An array from Python, of any shape.
pub(crate) type Given<'py, T> = PyReadonlyArrayDyn<'py, T>;
/// An array for Python.
pub(crate) type Flat<'py, T> = Bound<'py, PyArray1<T>>;

pub(crate) fn rows<'a, T: Element, const N: usize>(
    array: &'a Given<'_, T>,
) -> PyResult<&'a [[T; N]]> {
    Ok(array.as_slice()?.as_chunks().0)
}

pub(crate) fn flat<T: Element, const N: usize>(py: Python<'_>, rows: Vec<[T; N]>) -> Flat<'_, T> {
    rows.into_flattened().into_pyarray(py)
}

pub(crate) fn copied<T: Copy>(values: &[T]) -> PyResult<Vec<T>> {
    memory::to_vec(values).map_err(raise)
}

pub(crate) fn filled<T: Clone>(value: T, length: usize) -> PyResult<Vec<T>> {
    memory::filled(value, length).map_err(raise)
}

pub(crate) fn collected<T>(items: impl IntoIterator<Item = T>) -> PyResult<Vec<T>> {
    memory::collect(items).map_err(raise)
}

pub(crate) fn bytes<'py>(py: Python<'py>, data: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, data.len(), |own| {
        own.copy_from_slice(data);
        Ok(())
    })
}

/// Raises `MemoryError` before a call that would abort for want of so many bytes.
pub(crate) fn probe(bytes: usize) -> PyResult<()> {
    memory::probe(bytes).map_err(raise)
}

/// Four rows of four numbers.
pub(crate) struct Matrix(pub(crate) Transform);

impl FromPyObject<'_, '_> for Matrix {
    type Error = PyErr;

    fn extract(rows: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self(Transform::from_columns(transposed(rows.extract()?))))
    }
}

pub(crate) fn transposed(matrix: [[f64; 4]; 4]) -> [[f64; 4]; 4] {
    [0, 1, 2, 3].map(|index| matrix.map(|line| line[index]))
}

/// Calls a builder's method if there is a value for it.
pub(crate) fn set<B, T>(builder: B, value: Option<T>, method: fn(B, T) -> B) -> B {
    value.into_iter().fold(builder, method)
}
