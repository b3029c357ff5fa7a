//! Finished pixels: converting and saving them.

use std::io::Write;
use std::path::PathBuf;

use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyType;
use trilume::{PixelFormat, Size, ToneCurve};
use trilume_host::{self as host, Panel};

use crate::names::Named;
use crate::work::{raise, unlocked};
use crate::{Flat, Given, flat};

/// A tuple of bytes, size and format.
pub(crate) struct Picture(host::Picture);

impl FromPyObject<'_, '_> for Picture {
    type Error = PyErr;

    fn extract(parts: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (bytes, (width, height), Named(format)): (Given<'_, u8>, _, _) = parts.extract()?;
        host::Picture::new(Size::new(width, height), format, bytes.as_slice()?.to_vec())
            .map(Self)
            .map_err(raise)
    }
}

#[pyfunction]
pub(crate) fn to_rgb(py: Python<'_>, picture: Picture) -> Flat<'_, u8> {
    flat(py, picture.0.to_rgb8().into_owned())
}

/// The bytes that the panel is sent, and the red, green and blue that it shows.
#[pyfunction]
pub(crate) fn dither(
    py: Python<'_>,
    picture: Picture,
    panel: Named<Panel>,
) -> PyResult<(Vec<u8>, Flat<'_, u8>)> {
    let (sent, shown) = unlocked(py, || picture.0.dither(panel.0))?;
    Ok((sent, shown.into_bytes().into_pyarray(py)))
}

#[pyfunction]
pub(crate) fn save_png(py: Python<'_>, picture: Picture, path: PathBuf) -> PyResult<()> {
    unlocked(py, || picture.0.save_png(path))
}

#[pyfunction]
pub(crate) fn save_movie(
    py: Python<'_>,
    pictures: Vec<Picture>,
    path: PathBuf,
    frame_seconds: f64,
) -> PyResult<()> {
    let pictures = pictures.into_iter().map(|picture| Ok(picture.0));
    unlocked(py, || host::save_movie(path, pictures, frame_seconds))
}

/// Writes a file whole or not at all.
#[pyfunction]
pub(crate) fn save_bytes(py: Python<'_>, data: &[u8], path: PathBuf) -> PyResult<()> {
    unlocked(py, || host::write_whole(path, |file| Ok(file.write_all(data)?)))
}

#[pyclass(frozen, module = "trilume._native")]
pub(crate) struct Film(pub(crate) host::Film);

#[pymethods]
impl Film {
    #[new]
    fn new(data: &[u8]) -> PyResult<Self> {
        host::Film::from_bytes(data).map(Self).map_err(raise)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Vec<u8>,)) {
        (py.get_type::<Self>(), (self.0.to_bytes(),))
    }

    #[staticmethod]
    fn join(size: (u32, u32), tiles: Vec<Py<Self>>) -> PyResult<Self> {
        let mut film = host::Film::new(Size::new(size.0, size.1)).map_err(raise)?;
        tiles.iter().try_for_each(|tile| film.paste(&tile.get().0)).map_err(raise)?;
        Ok(Self(film))
    }

    fn develop<'py>(
        &self,
        py: Python<'py>,
        exposure: f32,
        tone: Named<ToneCurve>,
        pixel_format: Named<PixelFormat>,
    ) -> PyResult<Flat<'py, u8>> {
        let picture = unlocked(py, || self.0.develop(exposure, tone.0, pixel_format.0))?;
        Ok(picture.into_bytes().into_pyarray(py))
    }

    fn radiance<'py>(&self, py: Python<'py>) -> Flat<'py, f32> {
        flat(py, self.0.radiance().map(|light| light.0).collect())
    }

    fn save_exr(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        unlocked(py, || self.0.save_exr(path))
    }
}
