//! Making vertex normals that are smooth except across creases and between smoothing groups.
//!
//! Faces count by the angle they span at the vertex (Thürmer and Wüthrich, "Computing Vertex
//! Normals from Polygonal Facets", 1998), so the way a surface is cut up does not show.

use glam::{DVec3, Vec3};

use crate::error::{Error, Result};
use crate::memory::{self, TryGrow};
use crate::model::geometry::weld::PositionIds;
use crate::model::{DisjointSets, RawMesh, Smoothing, area_vector, widen};

/// The normal of a vertex whose faces have no area.
const ANY_DIRECTION: DVec3 = DVec3::Y;

/// How many other faces along one edge a face is compared with. Manifold meshes have one; the
/// bound keeps the work linear for the rest.
const MAX_EDGE_NEIGHBORS: usize = 7;

/// Faces whose normals differ by more than this meet in a sharp edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CreaseAngle {
    radians: f32,
}

impl CreaseAngle {
    /// Below the 45 degrees of a chamfer, and above the roughness of most scans.
    pub(crate) const DEFAULT_DEGREES: f32 = 40.0;

    pub(crate) fn from_degrees(degrees: f32) -> Result<Self> {
        if !(0.0..=180.0).contains(&degrees) {
            return Err(Error::invalid_argument(format!(
                "the crease angle must be from 0 to 180 degrees, not {degrees}"
            )));
        }
        let radians = degrees.to_radians();
        Ok(Self { radians })
    }
}

impl Default for CreaseAngle {
    fn default() -> Self {
        Self { radians: Self::DEFAULT_DEGREES.to_radians() }
    }
}

impl RawMesh {
    /// A smooth normal for each position, from the faces that name it. Equal positions stay apart.
    pub(crate) fn position_normals(&self) -> Result<Vec<[f32; 3]>> {
        let positions = self.rounded()?.map(|(_, positions)| positions).unwrap_or_default();
        let distinct = positions.len();
        let apart = PositionIds { ids: memory::collect(0..distinct as u32)?, distinct };
        let normals = Surface::new(self, &positions, &apart)?.smooth_normals()?;
        memory::collect(normals.into_iter().map(Into::into))
    }
}

/// A normal for every corner of a mesh's faces.
#[derive(Default)]
pub(super) struct GeneratedNormals {
    /// One for each position id, and then those of corners at creases.
    normals: Vec<Vec3>,
    /// For each corner, an index into `normals`, or 0 to use its position's. Empty if no corner
    /// lies at a crease.
    at_creases: Vec<u32>,
}

impl GeneratedNormals {
    pub(super) fn new(
        mesh: &RawMesh,
        positions: &[[f32; 3]],
        welded: &PositionIds,
        crease: CreaseAngle,
    ) -> Result<Self> {
        let surface = Surface::new(mesh, positions, welded)?;
        let mut made = Self { normals: surface.smooth_normals()?, at_creases: Vec::new() };
        let creased = surface.find_creases(&made.normals, crease)?;
        let corners = surface.corners_by_position(&creased)?;
        if !corners.is_empty() {
            made.at_creases = memory::filled(0, mesh.corner_count())?;
        }
        let mut fans = Fans::default();
        for ring in corners.chunk_by(|&a, &b| surface.id(a.index()) == surface.id(b.index())) {
            fans.join(&surface, ring, crease)?;
            made.normals.try_reserve(ring.len())?;
            made.add_fans(&surface, ring, &mut fans);
        }
        Ok(made)
    }

    #[inline]
    pub(super) fn get(&self, corner: usize, position_id: u32) -> [f32; 3] {
        let own = self.at_creases.get(corner).filter(|&&index| index != 0);
        self.normals[*own.unwrap_or(&position_id) as usize].into()
    }

    /// Gives each fan of the corners around one position a normal of its own.
    fn add_fans(&mut self, surface: &Surface, ring: &[Corner], fans: &mut Fans) {
        let first_new = self.normals.len();
        for (member, &corner) in ring.iter().enumerate() {
            // A fan's root is its first member, so the root has its normal by now.
            let root = fans.members.root(member);
            let index = if root == member {
                self.normals.push(Vec3::ZERO);
                self.normals.len() as u32 - 1
            } else {
                self.at_creases[ring[root].index()]
            };
            self.at_creases[corner.index()] = index;
            self.normals[index as usize] += surface.weighted_normal(corner);
        }
        normalize_all(&mut self.normals[first_new..]);
    }
}

fn normalize_all(normals: &mut [Vec3]) {
    for normal in normals {
        // In f64, so that a normal along an axis comes out exact.
        *normal = normal.as_dvec3().normalize_or(ANY_DIRECTION).as_vec3();
    }
}

#[derive(Clone, Copy, Default)]
struct Corner {
    index: u32,
    face: u32,
}

impl Corner {
    fn index(self) -> usize {
        self.index as usize
    }
}

/// A mesh's faces, joined wherever they share a position.
struct Surface<'a> {
    mesh: &'a RawMesh,
    positions: &'a [[f32; 3]],
    welded: &'a PositionIds,
    /// For each element; zero if it has no area.
    face_normals: Vec<Vec3>,
}

impl<'a> Surface<'a> {
    fn new(mesh: &'a RawMesh, positions: &'a [[f32; 3]], welded: &'a PositionIds) -> Result<Self> {
        let mut face_normals = memory::filled(Vec3::ZERO, mesh.elements.len())?;
        mesh.faces().for_each(|face| {
            let corners = mesh.elements.get(face).iter();
            let normal = area_vector(corners.map(|&i| widen(positions[i as usize])));
            face_normals[face] = normal.normalize_or_zero().as_vec3();
        });
        Ok(Self { mesh, positions, welded, face_normals })
    }

    /// Visits the corners of the faces that have an area.
    fn for_each_corner(&self, mut visit: impl FnMut(Corner)) {
        for (face, &normal) in self.face_normals.iter().enumerate() {
            if normal != Vec3::ZERO {
                for index in self.mesh.elements.range(face) {
                    let (index, face) = (index as u32, face as u32);
                    visit(Corner { index, face });
                }
            }
        }
    }

    fn id(&self, corner: usize) -> usize {
        self.welded.ids[self.mesh.elements.items[corner] as usize] as usize
    }

    fn position(&self, corner: usize) -> Vec3 {
        self.positions[self.mesh.elements.items[corner] as usize].into()
    }

    fn face_normal(&self, corner: Corner) -> Vec3 {
        self.face_normals[corner.face as usize]
    }

    fn smoothing(&self, corner: Corner) -> Smoothing {
        self.mesh.smoothing.get(corner.face as usize).copied().unwrap_or_default()
    }

    /// Whether the faces of two corners share normals along the edge between them.
    #[inline]
    fn is_smooth(&self, [a, b]: [Corner; 2], min_cosine: f32) -> bool {
        match [self.smoothing(a), self.smoothing(b)] {
            [Smoothing::ByAngle, Smoothing::ByAngle] => {
                self.face_normal(a).dot(self.face_normal(b)) >= min_cosine
            }
            [Smoothing::Group(first), Smoothing::Group(second)] => first == second,
            _ => false,
        }
    }

    /// The corners before and after this one in its face.
    #[inline]
    fn neighbors(&self, corner: Corner) -> [usize; 2] {
        let face = self.mesh.elements.range(corner.face as usize);
        let index = corner.index();
        let before = if index == face.start { face.end } else { index } - 1;
        let after = if index + 1 == face.end { face.start } else { index + 1 };
        [before, after]
    }

    #[inline]
    fn weighted_normal(&self, corner: Corner) -> Vec3 {
        let here = self.position(corner.index());
        let [before, after] = self.neighbors(corner);
        let (back, ahead) = (self.position(before) - here, self.position(after) - here);
        let normal = self.face_normal(corner);
        normal * interior_angle(ahead, back, normal)
    }

    fn smooth_normals(&self) -> Result<Vec<Vec3>> {
        let mut sums = memory::filled(Vec3::ZERO, self.welded.distinct)?;
        self.for_each_corner(|corner| {
            sums[self.id(corner.index())] += self.weighted_normal(corner)
        });
        normalize_all(&mut sums);
        Ok(sums)
    }

    /// Marks the positions that may lie on a crease. Where every face is within half the angle
    /// of the smooth normal no two can differ by all of it, which settles most of a mesh.
    fn find_creases(&self, smooth: &[Vec3], crease: CreaseAngle) -> Result<Vec<bool>> {
        let min_cosine = (crease.radians / 2.0).cos();
        let is_bent = |corner, id: usize| self.face_normal(corner).dot(smooth[id]) < min_cosine;
        let mut creased = memory::filled(false, smooth.len())?;
        if self.mesh.smoothing.is_empty() {
            self.for_each_corner(|corner| {
                let id = self.id(corner.index());
                creased[id] |= is_bent(corner, id);
            });
            return Ok(creased);
        }
        let mut first_seen = memory::filled(None, smooth.len())?;
        self.for_each_corner(|corner| {
            let (id, own) = (self.id(corner.index()), self.smoothing(corner));
            creased[id] |= *first_seen[id].get_or_insert(own) != own
                || own == Smoothing::Flat
                || own == Smoothing::ByAngle && is_bent(corner, id);
        });
        Ok(creased)
    }

    /// The corners at the chosen positions, grouped by a counting sort.
    fn corners_by_position(&self, chosen: &[bool]) -> Result<Vec<Corner>> {
        if !chosen.contains(&true) {
            return Ok(Vec::new());
        }
        let mut slots = memory::filled(0_u32, chosen.len())?;
        self.for_each_corner(|corner| {
            let id = self.id(corner.index());
            slots[id] += u32::from(chosen[id]);
        });
        let mut total = 0;
        for slot in &mut slots {
            total += std::mem::replace(slot, total);
        }
        let mut corners = memory::filled(Corner::default(), total as usize)?;
        self.for_each_corner(|corner| {
            let id = self.id(corner.index());
            if chosen[id] {
                corners[slots[id] as usize] = corner;
                slots[id] += 1;
            }
        });
        Ok(corners)
    }
}

/// The angle inside a face between the edges that leave a corner.
#[inline]
fn interior_angle(ahead: Vec3, back: Vec3, normal: Vec3) -> f32 {
    // Keeps a sliver's corner from having no say in a normal that is all its own.
    const SMALLEST: f32 = 1e-6;
    let lengths = (ahead.length_squared() * back.length_squared()).sqrt();
    if lengths == 0.0 {
        return SMALLEST;
    }
    let angle = ahead.angle_between(back).max(SMALLEST);
    let is_reflex = ahead.cross(back).dot(normal) < -1e-3 * lengths;
    if is_reflex { std::f32::consts::TAU - angle } else { angle }
}

/// Splits the corners around a position into fans: sets joined by edges that are not creases.
#[derive(Default)]
struct Fans {
    members: DisjointSets,
    /// The position id at the far end of each member's two edges, and the member.
    edges: Vec<(u32, u32)>,
}

impl Fans {
    fn join(&mut self, surface: &Surface, ring: &[Corner], crease: CreaseAngle) -> Result<()> {
        self.members.reset(ring.len())?;
        self.edges.clear();
        for (&corner, member) in ring.iter().zip(0..) {
            let far_ends = surface.neighbors(corner);
            self.edges.try_extend(far_ends.map(|end| (surface.id(end) as u32, member)))?;
        }
        self.edges.sort_unstable();

        // The slack keeps coplanar faces together at an angle of 0.
        let min_cosine = crease.radians.cos() - 1e-6;
        for i in 0..self.edges.len() {
            let (far_end, member) = self.edges[i];
            for j in (i + 1..self.edges.len()).take(MAX_EDGE_NEIGHBORS) {
                let (other_end, other) = self.edges[j];
                if other_end != far_end {
                    break;
                }
                if surface.is_smooth([member, other].map(|i| ring[i as usize]), min_cosine) {
                    self.members.join(member as usize, other as usize);
                }
            }
        }
        Ok(())
    }
}
