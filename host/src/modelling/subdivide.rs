//! Loop and Catmull-Clark subdivision of a whole model, with its options and size limit.

use super::cage::{Cage, Channel, reshape};
use super::creases::{ListedCreases, bent_edges, pinned_vertices};
use super::refine::{Blend, Borders, Scheme, refine};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{CreaseAngle, Model, limits};

/// How often to [`subdivide`], and which edges stay sharp. By default none does.
///
/// ```
/// use trilume_host::{SubdivideOptions, cornell_box, subdivide};
///
/// let room = cornell_box();
/// let finer = subdivide(&room, &SubdivideOptions::new(2).crease_degrees(30.0))?;
/// assert_eq!(finer.triangle_count(), 16 * room.triangle_count());
/// # Ok::<(), trilume_host::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct SubdivideOptions {
    steps: u32,
    crease_degrees: Option<f32>,
    creases: Vec<[[f64; 3]; 2]>,
}

impl SubdivideOptions {
    /// Each step makes four times as many faces.
    pub fn new(steps: u32) -> Self {
        Self { steps, crease_degrees: None, creases: Vec::new() }
    }

    /// Keeps sharp the edges that bend by more than this, from 0 to 180, and the corners at which
    /// a crease or a border turns by more.
    pub fn crease_degrees(mut self, degrees: impl Into<Option<f32>>) -> Self {
        self.crease_degrees = degrees.into();
        self
    }

    /// Keeps these edges sharp too. Each is given by its two ends, in the model's space.
    pub fn creases(mut self, edges: &[[[f64; 3]; 2]]) -> Self {
        self.creases = edges.to_vec();
        self
    }
}

/// A finer and rounder copy of a model: by Loop's scheme if all its faces are triangles, and
/// otherwise by Catmull and Clark's, which gives quads.
///
/// Faces that share positions stay joined, whatever their seams and materials. Texture coordinates,
/// colours, instances, lines and points are kept. Normals are made afresh, sharp along creases.
///
/// # Errors
///
/// If the model has no faces, the result would pass 2²⁵ triangles, the angle is out of range, or a
/// crease is not an edge.
pub fn subdivide(model: &Model, options: &SubdivideOptions) -> Result<Model> {
    let &SubdivideOptions { steps, crease_degrees, ref creases } = options;
    crease_degrees.map(CreaseAngle::from_degrees).transpose()?;
    if steps == 0 {
        return Ok(model.clone());
    }
    let mut polygons = model.parts.iter().flat_map(|part| part.polygons());
    let scheme =
        if polygons.all(|face| face.len() == 3) { Scheme::Loop } else { Scheme::CatmullClark };
    check_size(model, scheme, steps)?;

    reshape(model, 4_usize.saturating_pow(steps), |cages| {
        let mut listed = ListedCreases::new(creases);
        let crease = |cage: &mut Cage| {
            let edges = cage.points.edges();
            let mut is_creased = match crease_degrees {
                Some(degrees) => bent_edges(cage, &edges, degrees),
                None => vec![false; edges.list.len()],
            };
            listed.mark(cage, &edges, &mut is_creased);
            cage.creased = edges.per_corner(&is_creased);
            pinned_vertices(cage, &edges, crease_degrees)
        };
        let pinned: Vec<_> = cages.iter_mut().map(crease).collect();
        if let Some(index) = listed.first_missing() {
            let [from, to] = creases[index];
            return Err(Error::invalid_argument(format!(
                "creases: number {index}, from {from:?} to {to:?}, is not an edge of a face"
            )));
        }
        for (cage, pinned) in cages.iter_mut().zip(pinned) {
            (0..steps).for_each(|_| step(cage, scheme, &pinned));
        }
        Ok(())
    })
}

fn check_size(model: &Model, scheme: Scheme, steps: u32) -> Result<()> {
    let after_one_step = |face: &[u32]| if scheme == Scheme::Loop { 4 } else { 2 * face.len() };
    let counts = model.parts.iter().map(|part| {
        part.polygons().map(after_one_step).sum::<usize>() as u64 * part.instances.len() as u64
    });
    let limit = limits::SUBDIVIDED_TRIANGLES.max;
    // A model with no faces is refused later, for that reason.
    let Some(room) = limit.checked_div(counts.sum()) else { return Ok(()) };
    let most = room.checked_ilog(4).map_or(0, |further| further + 1);
    if steps <= most {
        return Ok(());
    }
    let cause = format!(
        "subdividing would pass the limit of {limit} triangles: this model allows {most} steps, \
         not {steps}"
    );
    Err(Error::new(ErrorKind::TooLarge, cause))
}

fn step(cage: &mut Cage, scheme: Scheme, pinned: &[bool]) {
    cage.uvs = cage.uvs.as_ref().map(|uvs| refine_attribute(uvs, cage, scheme, pinned));
    cage.colors = cage.colors.as_ref().map(|colors| refine_attribute(colors, cage, scheme, pinned));
    let faces = &cage.points.faces;
    for submesh in &mut cage.submeshes {
        let first_child = |face| scheme.first_child(faces, face);
        submesh.faces = first_child(submesh.faces.start)..first_child(submesh.faces.end);
    }
    let creased = scheme.split_creases(faces, &cage.creased);
    cage.points = refine(&cage.points, scheme, Borders::Curved, &cage.creased, pinned);
    cage.creased = creased;
}

/// Away from seams it takes the masks that the points take, so that a texture does not slide.
fn refine_attribute<T: Blend>(
    channel: &Channel<T>,
    cage: &Cage,
    scheme: Scheme,
    pinned_points: &[bool],
) -> Channel<T> {
    let mut pinned = vec![false; channel.values.len()];
    for (&own, &point) in channel.faces.items.iter().zip(&cage.points.faces.items) {
        pinned[own as usize] = pinned_points.get(point as usize) == Some(&true);
    }
    refine(channel, scheme, Borders::Straight, &cage.creased, &pinned)
}
