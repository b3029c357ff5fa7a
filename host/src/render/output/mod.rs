//! What rendering produces: pictures, the path tracer's film, and their file formats.

mod exr;
mod film;
mod movie;
mod panel;
mod picture;

pub use film::Film;
pub use movie::{movie_frame_count, save_movie};
pub use picture::Picture;

pub(super) use film::check_exposure;
pub(super) use picture::{Paint, check_size};
