//! A part's triangles in its cube, and where rays meet them.

use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Real, Wide, triple, wide};
use crate::scene::cluster::Corners;

use crate::scene::{Mesh, Object, Topology, Vertices};

/// The bits of a clustered triangle's key that count within its cluster.
const FACE_BITS: u32 = 6;

/// The cube of model space that an object's shape lies in.
pub(super) struct Cube<R: Real> {
    pub(super) center: [R::Wide; 3],
    pub(super) size: R::Wide,
}

impl<R: Real> Cube<R> {
    pub(super) fn around_mesh(object: &Object<'_, R>) -> Self {
        let grid = object.grid();
        if object.is_packed() {
            return Self { center: grid.center, size: grid.size };
        }
        // Positions are measured from a centre that is rounded as they are.
        let center = triple::map(grid.center, |value| R::narrow(value).widen());
        let rounding =
            wide::largest(&triple::sub(center, grid.center)) + wide::largest(&center).shifted(-23);
        Self { center, size: grid.size + rounding.shifted(1) }
    }

    pub(super) fn gauge(&self) -> Gauge<R> {
        Gauge {
            center: wide::narrowed(&self.center),
            per_side: R::Fine::factor(R::Wide::ONE / self.size),
        }
    }
}

/// The way from plain positions into their cube.
pub(super) struct Gauge<R: Real> {
    pub(super) center: [R; 3],
    pub(super) per_side: <R::Fine as Fine>::Factor,
}

/// A triangle is known by a key: its index in a plain mesh, and else its cluster and place there.
pub(super) struct Triangles<'a, R: Real> {
    topology: Topology<'a>,
    pub(super) vertices: Vertices<'a, R>,
    pub(super) gauge: Gauge<R>,
}

impl<'a, R: Real> Triangles<'a, R> {
    #[inline(always)]
    pub(super) fn new(object: &Object<'a, R>, part: usize, gauge: Gauge<R>) -> Option<Self> {
        object.geometry(part).map(|(topology, vertices)| Self { topology, vertices, gauge })
    }

    /// The same for a part that has been read already.
    #[inline(always)]
    pub(super) fn of_mesh(mesh: &Mesh<'a, R>, gauge: Gauge<R>) -> Self {
        Self { topology: mesh.topology, vertices: mesh.vertices, gauge }
    }

    pub(super) fn count(&self) -> usize {
        match &self.topology {
            Topology::Indexed { indices, .. } => indices.len() / 3,
            Topology::Clustered(clusters) => clusters.triangles.len(),
        }
    }

    #[inline]
    pub(super) fn keys(&self) -> impl Iterator<Item = u32> {
        let run = |index: usize| match &self.topology {
            Topology::Indexed { .. } => (index == 0).then(|| 0..self.count() as u32),
            Topology::Clustered(clusters) => {
                let first = (index as u32) << FACE_BITS;
                Some(first..first + clusters.members(index)?.1.len() as u32)
            }
        };
        (0..).map_while(run).flatten()
    }

    /// The triangle's place among those of its part.
    pub(super) fn index(&self, key: u32) -> usize {
        match &self.topology {
            Topology::Indexed { .. } => key as usize,
            Topology::Clustered(clusters) => {
                clusters.starts((key >> FACE_BITS) as usize).1 + key as usize % (1 << FACE_BITS)
            }
        }
    }

    /// The indices of a triangle's vertices.
    #[inline(always)]
    pub(super) fn sources(&self, key: u32) -> Option<[usize; 3]> {
        match &self.topology {
            Topology::Indexed { indices, .. } => indices.triangle(key as usize),
            Topology::Clustered(clusters) => {
                let (first_vertex, first_face) = clusters.starts((key >> FACE_BITS) as usize);
                let face = clusters.triangles.get(first_face + key as usize % (1 << FACE_BITS))?;
                Some(triple::map(Corners(u16::from_le_bytes(*face)).indices(), |i| {
                    first_vertex + i
                }))
            }
        }
    }

    #[inline(always)]
    pub(super) fn corners(&self, key: u32) -> Option<[[R::Fine; 3]; 3]> {
        self.turned_corners(key, Axis::ending_at(2))
    }

    /// The same, with their coordinates in another order.
    #[inline(always)]
    fn turned_corners(&self, key: u32, axes: [Axis; 3]) -> Option<[[R::Fine; 3]; 3]> {
        let [a, b, c] = self.sources(key)?;
        Some(match self.vertices {
            Vertices::Packed { positions, .. } => triple::map(
                [positions.get(a)?, positions.get(b)?, positions.get(c)?],
                #[inline(always)]
                |packed| {
                    Axis::pick(axes, bytemuck::cast_ref(packed), |&pair| {
                        from_steps(i16::from_le_bytes(pair))
                    })
                },
            ),
            Vertices::Plain { positions, .. } => {
                // Indexing a copy lets the rest of `self` stay out of memory.
                let center = Axis::pick(axes, &{ self.gauge.center }, |&center| center);
                triple::map(
                    [positions.get(a)?, positions.get(b)?, positions.get(c)?],
                    #[inline(always)]
                    |plain| {
                        triple::zip(
                            Axis::pick(axes, plain, |&value| value),
                            center,
                            |value, center| R::Fine::from_real(value - center, self.gauge.per_side),
                        )
                    },
                )
            }
        })
    }

    /// Where a ray meets a triangle, even if that is behind its origin.
    #[inline(always)]
    pub(super) fn cross(&self, key: u32, shear: &Shear<R::Fine>) -> Option<Crossing<R::Fine>> {
        shear.cross(self.turned_corners(key, shear.axes)?)
    }
}

/// An index that needs no check. Indexing, unlike a branch, costs the same for rays in any order.
#[derive(Clone, Copy)]
pub(super) enum Axis {
    X,
    Y,
    Z,
}

impl Axis {
    /// All three in turn, with the given one last.
    #[inline(always)]
    fn ending_at(last: usize) -> [Self; 3] {
        const ORDERS: [[Axis; 3]; 3] =
            [[Axis::Y, Axis::Z, Axis::X], [Axis::Z, Axis::X, Axis::Y], [Axis::X, Axis::Y, Axis::Z]];
        ORDERS[last.min(2)]
    }

    #[inline(always)]
    pub(super) fn pick<T, U>(axes: [Self; 3], values: &[T; 3], read: impl Fn(&T) -> U) -> [U; 3] {
        triple::map(
            axes,
            #[inline(always)]
            |axis| read(&values[axis as usize]),
        )
    }
}

/// The bits of Q27 below a step of a cube's grid.
pub(super) const STEP_BITS: u32 = 27 - 16;

#[inline(always)]
pub(super) fn from_steps<F: Fine>(steps: i16) -> F {
    F::from_q27(i32::from(steps) << STEP_BITS)
}

/// Space sheared so that a ray runs along one axis (Woop, Benthin and Wald, "Watertight Ray/Triangle
/// Intersection", 2013). Two triangles find the very same side of the edge that they share, so no
/// ray slips between them.
pub(super) struct Shear<F: Fine> {
    pub(super) origin: [F; 3],
    /// The last is the one that the ray runs most along.
    pub(super) axes: [Axis; 3],
    /// How far the ray moves along the first two, for each unit along that one.
    pub(super) slopes: [F; 2],
    pub(super) pace: F::Factor,
    pub(super) is_backward: bool,
}

/// Where a ray meets a triangle.
pub(super) struct Crossing<F> {
    pub(super) t: F,
    /// The shares of the second and third corner.
    pub(super) weights: [F; 2],
    pub(super) is_back: bool,
}

#[cfg(feature = "simd")]
impl Crossing<f32> {
    /// For generic code that has found `F` to be `f32`.
    #[inline(always)]
    pub(super) fn into_fine<F: Fine>(self) -> Crossing<F> {
        let [t, second, third] =
            triple::map([self.t, self.weights[0], self.weights[1]], bytemuck::cast);
        Crossing { t, weights: [second, third], is_back: self.is_back }
    }
}

impl<F: Fine> Shear<F> {
    #[inline(always)]
    pub(super) fn new(line: &Line<F>) -> Self {
        let axes = Axis::ending_at(triple::longest_axis(line.direction));
        let [x, y, z] = Axis::pick(axes, &line.direction, |&value| value);
        let (origin, pace) = (Axis::pick(axes, &line.origin, |&value| value), z.inverse());
        Self {
            origin,
            axes,
            slopes: [x.times(pace), y.times(pace)],
            pace,
            is_backward: z < F::ZERO,
        }
    }

    /// The corners' coordinates must be in the order of `axes`.
    #[inline(always)]
    pub(super) fn cross(&self, corners: [[F; 3]; 3]) -> Option<Crossing<F>> {
        let [(a, a_depth), (b, b_depth), (c, c_depth)] = triple::map(
            corners,
            #[inline(always)]
            |corner| {
                let [x, y, z] = triple::sub(corner, self.origin);
                ([x - self.slopes[0] * z, y - self.slopes[1] * z], z)
            },
        );
        let (areas, none) = ([F::area(b, c), F::area(c, a), F::area(a, b)], F::Area::default());
        let any = |[a, b, c]: [bool; 3]| a | b | c;
        let is_positive = any(triple::map(areas, |area| area > none));
        if is_positive == any(triple::map(areas, |area| area < none)) {
            return None;
        }
        Some(self.crossing(areas, [a_depth, b_depth, c_depth], is_positive))
    }

    /// For a triangle that the ray passes through, from the area opposite each corner and its depth.
    #[inline(always)]
    pub(super) fn crossing(
        &self,
        [first, second, third]: [F::Area; 3],
        [a, b, c]: [F; 3],
        is_positive: bool,
    ) -> Crossing<F> {
        let weights = F::shares([second, third], first + second + third);
        let depth = a + (b - a) * weights[0] + (c - a) * weights[1];
        Crossing { t: depth.times(self.pace), weights, is_back: is_positive != self.is_backward }
    }
}

/// The value at the point of a triangle that has these shares of its second and third corner.
#[inline(always)]
pub(super) fn blend<F: Fine>([a, b, c]: [[F; 3]; 3], [second, third]: [F; 2]) -> [F; 3] {
    triple::add_scaled(triple::add_scaled(a, triple::sub(b, a), second), triple::sub(c, a), third)
}
