//! One step of subdivision, on one channel of a cage.
//!
//! The masks are those of Loop, "Smooth Subdivision Surfaces Based on Triangles", 1987, and of
//! Catmull and Clark, "Recursively Generated B-spline Surfaces on Arbitrary Topological Meshes",
//! 1978. Creases and borders become cubic B-splines, as in Hoppe et al., "Piecewise Smooth Surface
//! Reconstruction", 1994.

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Range};

use super::cage::Channel;
use super::edges::Edges;
use crate::model::IndexLists;

/// A value of which weighted means can be taken.
pub(super) trait Blend:
    Copy + Default + Add<Output = Self> + Mul<f64, Output = Self>
{
}

impl<T: Copy + Default + Add<Output = T> + Mul<f64, Output = T>> Blend for T {}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scheme {
    Loop,
    CatmullClark,
}

/// What becomes of a channel's borders.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Borders {
    Curved,
    /// So that an island of texture coordinates keeps its outline in the image.
    Straight,
}

impl Scheme {
    /// Where the children of a face start among the new faces.
    pub(super) fn first_child(self, faces: &IndexLists, face: usize) -> usize {
        match self {
            Self::Loop => 4 * face,
            Self::CatmullClark => faces.start(face),
        }
    }

    /// For each new corner, whether its edge is half of one that was creased.
    pub(super) fn split_creases(self, faces: &IndexLists, creased: &[bool]) -> Vec<bool> {
        let mut halves = Vec::with_capacity(4 * creased.len());
        for face in faces.ranges() {
            for (before, corner) in with_previous(face) {
                match self {
                    Self::Loop => halves.extend([creased[corner], false, creased[before]]),
                    Self::CatmullClark => {
                        halves.extend([creased[corner], false, false, creased[before]]);
                    }
                }
            }
            if self == Self::Loop {
                halves.extend([false; 3]);
            }
        }
        halves
    }

    /// The new vertices are the old ones, then one for each edge, then any for the faces.
    fn split_faces(self, faces: &IndexLists, edges: &Edges, vertex_count: usize) -> IndexLists {
        let middle = |corner: usize| (vertex_count + edges.leaving(corner)) as u32;
        let mut children = IndexLists::default();
        children.items.reserve_exact(4 * faces.items.len());
        for (face, center) in faces.ranges().zip((vertex_count + edges.list.len()) as u32..) {
            for (before, corner) in with_previous(face.clone()) {
                let (own, ahead, behind) = (faces.items[corner], middle(corner), middle(before));
                match self {
                    Self::Loop => children.push(&[own, ahead, behind]),
                    Self::CatmullClark => children.push(&[own, ahead, center, behind]),
                }
            }
            if self == Self::Loop {
                children.push(&[0, 1, 2].map(|side| middle(face.start + side)));
            }
        }
        children
    }

    /// The new value at a smooth edge, from the sum of its ends and that of its wings.
    fn edge_mask<T: Blend>(self, ends: T, wings: T) -> T {
        match self {
            Self::Loop => ends * 0.375 + wings * 0.125,
            Self::CatmullClark => (ends + wings) * 0.25,
        }
    }

    fn vertex_mask<T: Blend>(self, own: T, ring: &Ring<T>) -> T {
        let n = f64::from(ring.edges);
        match self {
            Self::Loop => {
                let weight = 0.625 - (0.375 + 0.25 * libm::cos(TAU / n)).powi(2);
                own * (1.0 - weight) + ring.neighbors * (weight / n)
            }
            // Each face's centre is a wing of two of the edges.
            Self::CatmullClark => {
                own * (1.0 - 2.0 / n) + (ring.neighbors + ring.wings * 0.5) * (1.0 / (n * n))
            }
        }
    }
}

fn with_previous(face: Range<usize>) -> impl Iterator<Item = (usize, usize)> {
    [face.end - 1].into_iter().chain(face.clone()).zip(face)
}

/// Sums over the edges at a vertex.
#[derive(Clone, Copy, Default)]
struct Ring<T> {
    neighbors: T,
    wings: T,
    sharp_neighbors: T,
    edges: u32,
    sharp_edges: u32,
    is_on_border: bool,
}

/// `creased` goes by corner. `pinned` goes by vertex, and may leave out the last ones.
pub(super) fn refine<T: Blend>(
    channel: &Channel<T>,
    scheme: Scheme,
    borders: Borders,
    creased: &[bool],
    pinned: &[bool],
) -> Channel<T> {
    let (edges, old) = (channel.edges(), &channel.values);
    let (wings, centers) = wings_and_centers(channel, &edges, scheme);
    let mut values = Vec::with_capacity(old.len() + wings.len() + centers.len());
    values.extend_from_slice(old);

    let mut rings = vec![Ring::<T>::default(); old.len()];
    for (edge, wings) in edges.list.iter().zip(wings) {
        let is_sharp = edge.is_border() || creased[edge.corners()[0]];
        let [a, b] = edge.ends().map(|end| old[end]);
        values.push(if is_sharp { (a + b) * 0.5 } else { scheme.edge_mask(a + b, wings) });
        for (here, there) in edge.both_ways() {
            let ring = &mut rings[here];
            (ring.neighbors, ring.wings) = (ring.neighbors + old[there], ring.wings + wings);
            ring.edges += 1;
            ring.is_on_border |= edge.is_border();
            if is_sharp {
                ring.sharp_neighbors = ring.sharp_neighbors + old[there];
                ring.sharp_edges += 1;
            }
        }
    }
    for (vertex, (value, ring)) in values.iter_mut().zip(rings).enumerate() {
        let is_held = pinned.get(vertex) == Some(&true)
            || ring.edges == 0
            || ring.is_on_border && borders == Borders::Straight;
        *value = match ring.sharp_edges {
            _ if is_held => *value,
            0 | 1 if !ring.is_on_border => scheme.vertex_mask(*value, &ring),
            2 => *value * 0.75 + ring.sharp_neighbors * 0.125,
            _ => *value,
        };
    }
    values.extend(centers);
    Channel { faces: scheme.split_faces(&channel.faces, &edges, old.len()), values }
}

/// For each edge, the sum of what lies beside it: the opposite corners for Loop, or else the
/// centres of its faces, which are returned too.
fn wings_and_centers<T: Blend>(
    channel: &Channel<T>,
    edges: &Edges,
    scheme: Scheme,
) -> (Vec<T>, Vec<T>) {
    let (mut wings, mut centers) = (vec![T::default(); edges.list.len()], Vec::new());
    for face in channel.faces.ranges() {
        let center = (scheme == Scheme::CatmullClark).then(|| {
            let sum = face.clone().fold(T::default(), |sum, corner| sum + channel.at(corner));
            sum * (1.0 / face.len() as f64)
        });
        centers.extend(center);
        for (before, corner) in with_previous(face) {
            let sum = &mut wings[edges.leaving(corner)];
            *sum = *sum + center.unwrap_or_else(|| channel.at(before));
        }
    }
    (wings, centers)
}
