//! `trilume._native`: the host crate as Python can call it.
//!
//! The package checks arguments first, and passes arrays in C order and of the exact type. Arrays
//! come back flat. `trilume/_native.pyi` lists all that is here.

mod anim;
mod baked;
mod curve;
mod dynamics;
mod ik;
mod implicit;
mod material;
mod model;
mod modelling;
mod names;
mod picture;
mod reel;
mod renderer;
mod scene;
mod shape;
mod shot;
mod work;

use numpy::{Element, IntoPyArray, PyArray1, PyReadonlyArrayDyn};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use trilume_host::memory;

use work::raise;

/// An array from Python, of any shape.
type Given<'py, T> = PyReadonlyArrayDyn<'py, T>;
/// An array for Python.
type Flat<'py, T> = Bound<'py, PyArray1<T>>;

fn rows<'a, T: Element, const N: usize>(array: &'a Given<'_, T>) -> PyResult<&'a [[T; N]]> {
    Ok(array.as_slice()?.as_chunks().0)
}

fn flat<T: Element, const N: usize>(py: Python<'_>, rows: Vec<[T; N]>) -> Flat<'_, T> {
    rows.into_flattened().into_pyarray(py)
}

/// As `to_vec`, but running out of memory raises `MemoryError`. So do the next three.
fn copied<T: Copy>(values: &[T]) -> PyResult<Vec<T>> {
    memory::to_vec(values).map_err(raise)
}

fn filled<T: Clone>(value: T, length: usize) -> PyResult<Vec<T>> {
    memory::filled(value, length).map_err(raise)
}

fn collected<T>(items: impl IntoIterator<Item = T>) -> PyResult<Vec<T>> {
    memory::collect(items).map_err(raise)
}

fn bytes<'py>(py: Python<'py>, data: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, data.len(), |own| {
        own.copy_from_slice(data);
        Ok(())
    })
}

/// Raises `MemoryError` before a call that would abort for want of so many bytes.
fn probe(bytes: usize) -> PyResult<()> {
    memory::probe(bytes).map_err(raise)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::anim::{add_blend_shape, place_nodes, skin, slerp, track_at};
    #[pymodule_export]
    use crate::baked::{
        bake, baked_motion, c_header, load_baked, pose_baked, save_baked, workspace_words,
    };
    #[pymodule_export]
    use crate::curve::{Curve, Patch, bernstein, convert_cubic, split_bezier};
    #[pymodule_export]
    use crate::dynamics::{Weave, launch_particles, step_particles};
    #[pymodule_export]
    use crate::ik::{Chain, solve_limb};
    #[pymodule_export]
    use crate::implicit::{Sdf, Volume};
    #[pymodule_export]
    use crate::material::{load_image, to_srgb};
    #[pymodule_export]
    use crate::model::Model;
    #[pymodule_export]
    use crate::modelling::{Surface, displace, smooth, subdivide};
    #[pymodule_export]
    use crate::picture::{Film, check_output, dither, save_movie, save_png, to_rgb};
    #[pymodule_export]
    use crate::reel::Reel;
    #[pymodule_export]
    use crate::renderer::Renderer;
    #[pymodule_export]
    use crate::scene::{PreparedModel, Scene};
    #[pymodule_export]
    use crate::shape::shape;
    #[pymodule_export]
    use crate::shot::{Panorama, look_at};

    #[pymodule_export]
    const SAVE_EXTENSIONS: &[&str] = trilume_host::SAVE_EXTENSIONS;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
