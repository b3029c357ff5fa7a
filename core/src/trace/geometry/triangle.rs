//! A mesh's triangles in its unit cube, and the watertight ray-triangle test.

use crate::math::line::Line;
use crate::math::{Arithmetic, Fine, Real, Wide, triple, wide};
use crate::scene::cluster::Corners;
use crate::scene::{Mesh, Object, Topology, Vertices};

/// The low bits of a key, which index a triangle within its cluster.
const FACE_BITS: u32 = 6;

/// The cube in model space that bounds an object's shape, and is mapped to the unit cube.
pub(crate) struct Cube<R: Real> {
    pub(crate) center: [R::Wide; 3],
    pub(crate) size: R::Wide,
}

impl<R: Real> Cube<R> {
    pub(crate) fn around_mesh(object: &Object<'_, R>) -> Self {
        let grid = object.grid();
        if object.is_packed() {
            return Self { center: grid.center, size: grid.size };
        }
        // The centre must be exact in `R`, since it is subtracted from positions. Pad for that
        // rounding.
        let center = triple::map(grid.center, |value| R::narrow(value).widen());
        let rounding =
            wide::largest(&triple::sub(center, grid.center)) + wide::largest(&center).shifted(-23);
        Self { center, size: grid.size + rounding.shifted(1) }
    }

    pub(crate) fn mapping(&self) -> CubeMapping<R> {
        CubeMapping {
            center: wide::narrowed(&self.center),
            inv_size: R::Fine::factor(R::Wide::ONE / self.size),
        }
    }
}

/// Maps unquantized positions into the unit cube: `(position - center) * inv_size`.
pub(crate) struct CubeMapping<R: Real> {
    pub(crate) center: [R; 3],
    pub(crate) inv_size: <R::Fine as Fine>::Factor,
}

/// The triangles of one part. Each is identified by a key: its index in an unclustered mesh, or
/// else its cluster's index above its index within the cluster.
pub(crate) struct Triangles<'a, R: Real> {
    topology: Topology<'a>,
    pub(crate) vertices: Vertices<'a, R>,
    pub(crate) mapping: CubeMapping<R>,
}

impl<'a, R: Real> Triangles<'a, R> {
    #[inline(always)]
    pub(crate) fn new(
        object: &Object<'a, R>,
        part: usize,
        mapping: CubeMapping<R>,
    ) -> Option<Self> {
        object.geometry(part).map(|(topology, vertices)| Self { topology, vertices, mapping })
    }

    /// [`new`](Self::new) for a mesh that is already at hand.
    #[inline(always)]
    pub(crate) fn of_mesh(mesh: &Mesh<'a, R>, mapping: CubeMapping<R>) -> Self {
        Self { topology: mesh.topology, vertices: mesh.vertices, mapping }
    }

    pub(crate) fn count(&self) -> usize {
        match &self.topology {
            Topology::Indexed { indices, .. } => indices.len() / 3,
            Topology::Clustered(clusters) => clusters.triangles.len(),
        }
    }

    #[inline]
    pub(crate) fn keys(&self) -> impl Iterator<Item = u32> {
        let run = |index: usize| match &self.topology {
            Topology::Indexed { .. } => (index == 0).then(|| 0..self.count() as u32),
            Topology::Clustered(clusters) => {
                let first = (index as u32) << FACE_BITS;
                Some(first..first + clusters.members(index)?.1.len() as u32)
            }
        };
        (0..).map_while(run).flatten()
    }

    /// The triangle's index within its part.
    pub(crate) fn index(&self, key: u32) -> usize {
        match &self.topology {
            Topology::Indexed { .. } => key as usize,
            Topology::Clustered(clusters) => {
                clusters.starts((key >> FACE_BITS) as usize).1 + key as usize % (1 << FACE_BITS)
            }
        }
    }

    /// The indices of a triangle's vertices.
    #[inline(always)]
    pub(crate) fn vertex_indices(&self, key: u32) -> Option<[usize; 3]> {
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

    /// A triangle's vertices in the unit cube.
    #[inline(always)]
    pub(crate) fn corners(&self, key: u32) -> Option<[[R::Fine; 3]; 3]> {
        self.permuted_corners(key, Axis::ending_at(2))
    }

    /// [`corners`](Self::corners), with the coordinates permuted.
    #[inline(always)]
    fn permuted_corners(&self, key: u32, axes: [Axis; 3]) -> Option<[[R::Fine; 3]; 3]> {
        let [a, b, c] = self.vertex_indices(key)?;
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
                let center = Axis::pick(axes, &{ self.mapping.center }, |&center| center);
                triple::map(
                    [positions.get(a)?, positions.get(b)?, positions.get(c)?],
                    #[inline(always)]
                    |plain| {
                        triple::zip(
                            Axis::pick(axes, plain, |&value| value),
                            center,
                            |value, center| {
                                R::Fine::from_real(value - center, self.mapping.inv_size)
                            },
                        )
                    },
                )
            }
        })
    }

    /// Intersects a ray's whole line with a triangle, so `t` may be negative.
    #[inline(always)]
    pub(crate) fn intersect(
        &self,
        key: u32,
        shear: &ShearedRay<R::Fine>,
    ) -> Option<TriangleHit<R::Fine>> {
        shear.intersect(self.permuted_corners(key, shear.axes)?)
    }
}

/// A coordinate index with no bounds check. Unlike a branch, indexing is never mispredicted.
#[derive(Clone, Copy)]
pub(crate) enum Axis {
    X,
    Y,
    Z,
}

impl Axis {
    /// The cyclic order of the axes that ends with `last`.
    #[inline(always)]
    fn ending_at(last: usize) -> [Self; 3] {
        const ORDERS: [[Axis; 3]; 3] =
            [[Axis::Y, Axis::Z, Axis::X], [Axis::Z, Axis::X, Axis::Y], [Axis::X, Axis::Y, Axis::Z]];
        ORDERS[last.min(2)]
    }

    #[inline(always)]
    pub(crate) fn pick<T, U>(axes: [Self; 3], values: &[T; 3], read: impl Fn(&T) -> U) -> [U; 3] {
        triple::map(
            axes,
            #[inline(always)]
            |axis| read(&values[axis as usize]),
        )
    }
}

/// The shift from Q27 to steps of the unit cube's 16-bit grid.
pub(crate) const STEP_BITS: u32 = 27 - 16;

#[inline(always)]
pub(crate) fn from_steps<F: Fine>(steps: i16) -> F {
    F::from_q27(i32::from(steps) << STEP_BITS)
}

/// A ray, with the permutation and shear that make it the +Z axis (Woop, Benthin and Wald,
/// "Watertight Ray/Triangle Intersection", 2013). Triangles that share an edge compute exactly
/// opposite edge functions for it, so no ray slips between them.
pub(crate) struct ShearedRay<F: Fine> {
    pub(crate) origin: [F; 3],
    /// The permutation. The last axis is the direction's largest component.
    pub(crate) axes: [Axis; 3],
    /// The shear: `dx / dz` and `dy / dz`.
    pub(crate) slopes: [F; 2],
    pub(crate) inverse_dz: F::Factor,
    pub(crate) is_backward: bool,
}

/// A ray-triangle intersection.
pub(crate) struct TriangleHit<F> {
    pub(crate) t: F,
    /// The barycentric coordinates of the second and third vertex.
    pub(crate) barycentrics: [F; 2],
    pub(crate) is_back: bool,
}

#[cfg(feature = "simd")]
impl TriangleHit<f32> {
    /// For generic code that has found `F` to be `f32`.
    #[inline(always)]
    pub(crate) fn into_fine<F: Fine>(self) -> TriangleHit<F> {
        let [t, second, third] =
            triple::map([self.t, self.barycentrics[0], self.barycentrics[1]], bytemuck::cast);
        TriangleHit { t, barycentrics: [second, third], is_back: self.is_back }
    }
}

impl<F: Fine> ShearedRay<F> {
    #[inline(always)]
    pub(crate) fn new(line: &Line<F>) -> Self {
        let axes = Axis::ending_at(triple::longest_axis(line.direction));
        let [x, y, z] = Axis::pick(axes, &line.direction, |&value| value);
        let (origin, inverse_dz) = (Axis::pick(axes, &line.origin, |&value| value), z.inverse());
        Self {
            origin,
            axes,
            slopes: [x.times(inverse_dz), y.times(inverse_dz)],
            inverse_dz,
            is_backward: z < F::ZERO,
        }
    }

    /// The watertight test. The vertices' coordinates must already be permuted by `axes`.
    #[inline(always)]
    pub(crate) fn intersect(&self, corners: [[F; 3]; 3]) -> Option<TriangleHit<F>> {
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
        Some(self.finish_hit(areas, [a_depth, b_depth, c_depth], is_positive))
    }

    /// Completes a hit from the edge function opposite each vertex, and the vertices' sheared
    /// depths.
    #[inline(always)]
    pub(crate) fn finish_hit(
        &self,
        [first, second, third]: [F::Area; 3],
        [a, b, c]: [F; 3],
        is_positive: bool,
    ) -> TriangleHit<F> {
        let barycentrics = F::barycentrics([second, third], first + second + third);
        let depth = a + (b - a) * barycentrics[0] + (c - a) * barycentrics[1];
        TriangleHit {
            t: depth.times(self.inverse_dz),
            barycentrics,
            is_back: is_positive != self.is_backward,
        }
    }
}

/// Barycentric interpolation, given the coordinates of the second and third vertex.
#[inline(always)]
pub(crate) fn interpolate<F: Fine>([a, b, c]: [[F; 3]; 3], [second, third]: [F; 2]) -> [F; 3] {
    triple::add_scaled(triple::add_scaled(a, triple::sub(b, a), second), triple::sub(c, a), third)
}
