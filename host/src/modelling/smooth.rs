//! Smoothing that does not shrink.
//!
//! Each step moves the vertices towards their neighbours and then away again, which damps only fine
//! detail (Taubin, "A Signal Processing Approach to Fair Surface Design", 1995). Taubin steps further
//! back than forth, to make up for shrinking on average, and so makes broad bumps grow. Here the two
//! are equal, and the volume is then restored exactly.

use glam::DVec3;

use super::cage::{Cage, reshape};
use super::creases::bent_edges;
use super::volume::Volumes;
use super::{EdgeWeights, Laplacian, Surface};
use crate::error::{Error, Result};
use crate::model::{CreaseAngle, Model};

/// The fraction of the way to its neighbours that a vertex goes. It removes the finest noise at once.
const LAMBDA: f64 = 0.5;

/// How much to [`smooth`].
///
/// ```
/// use trilume_host::{SmoothOptions, sample_model, smooth};
///
/// let model = sample_model();
/// assert_eq!(smooth(&model, &SmoothOptions::new(3))?.vertex_count(), model.vertex_count());
/// # Ok::<(), trilume_host::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct SmoothOptions {
    steps: u32,
    weights: EdgeWeights,
}

impl SmoothOptions {
    /// The most steps that may be asked for.
    pub const MAX_STEPS: u32 = 1000;

    /// Ten steps remove noise between neighbouring vertices. More remove broader bumps.
    pub fn new(steps: u32) -> Self {
        Self { steps, weights: EdgeWeights::default() }
    }

    /// Sets how much each neighbour counts. Uniform weights, the default, also even out the spacing
    /// of vertices. Cotangent weights mostly leave it, and so keep textures in place.
    pub fn weights(mut self, weights: EdgeWeights) -> Self {
        self.weights = weights;
        self
    }
}

/// A copy of a model with less noise, in which each connected piece has the volume that it had.
///
/// Borders stay in place, as do edges with more than two faces. Seams and materials stay joined.
/// Normals are made afresh; a sharp edge stays so if it still bends by more than 40 degrees.
///
/// # Errors
///
/// If the model has no faces, or there are too many steps.
pub fn smooth(model: &Model, options: &SmoothOptions) -> Result<Model> {
    match options.steps {
        0 => Ok(model.clone()),
        1..=SmoothOptions::MAX_STEPS => reshape(model, 1, |cages| {
            cages.iter_mut().try_for_each(|cage| smooth_cage(cage, options))
        }),
        steps => Err(Error::invalid_argument(format!(
            "smoothing takes at most {} steps, not {steps}",
            SmoothOptions::MAX_STEPS
        ))),
    }
}

fn smooth_cage(cage: &mut Cage, options: &SmoothOptions) -> Result<()> {
    let mesh = cage.raw_mesh(cage.points.values.iter().copied(), &cage.points.faces.items)?;
    // Faces that only fold back on themselves leave nothing to smooth.
    let Some(surface) = Surface::from_raw(&mesh)? else { return Ok(()) };
    let mut points: Vec<_> = surface.positions().iter().map(|&point| DVec3::from(point)).collect();
    let (laplacian, volumes) =
        (surface.laplacian(options.weights), Volumes::new(&surface, &points));
    for _ in 0..options.steps {
        for factor in [LAMBDA, -LAMBDA] {
            let moved = |(vertex, &point): (usize, &DVec3)| match volumes.is_free(vertex) {
                true => point + umbrella_vector(vertex, &points, &laplacian) * factor,
                false => point,
            };
            points = points.iter().enumerate().map(moved).collect();
        }
        volumes.restore(&mut points);
    }
    cage.points.values = surface.position_ids().iter().map(|&id| points[id as usize]).collect();

    let edges = cage.points.edges();
    let is_bent = edges.per_corner(&bent_edges(cage, &edges, CreaseAngle::DEFAULT_DEGREES));
    cage.creased.iter_mut().zip(is_bent).for_each(|(creased, is_bent)| *creased &= is_bent);
    Ok(())
}

fn umbrella_vector(vertex: usize, points: &[DVec3], laplacian: &Laplacian) -> DVec3 {
    let (mut sum, mut total) = (DVec3::ZERO, 0.0);
    // Negative weights, which obtuse triangles give, would make noise grow.
    for (other, weight) in laplacian.neighbors(vertex).filter(|&(_, weight)| weight > 0.0) {
        sum += (points[other] - points[vertex]) * weight;
        total += weight;
    }
    if total > 0.0 { sum / total } else { DVec3::ZERO }
}
