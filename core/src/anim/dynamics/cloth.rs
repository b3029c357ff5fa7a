//! [`Weave`]: builds the particles, springs and faces of a rope or a cloth (Provot, "Deformation
//! Constraints in a Mass-Spring Model to Describe Rigid Cloth Behavior", 1995).

use super::spring::Spring;
use crate::anim::validate::{amount, first, vector};
use crate::curve::MAX_SEGMENTS;
use crate::curve::location::ratio;
use crate::curve::validate::index;
use crate::error::{Error, Subject, require};
use crate::math::wide::unit;
use crate::math::{Real, Vec3, triple, wide};

/// The ends of a kind of spring, in columns and rows from a particle.
type Link = [[usize; 2]; 2];

const STRETCH: [Link; 2] = [[[0, 0], [1, 0]], [[0, 0], [0, 1]]];
const SHEAR: [Link; 2] = [[[0, 0], [1, 1]], [[1, 0], [0, 1]]];
const BEND: [Link; 2] = [[[0, 0], [2, 0]], [[0, 0], [0, 2]]];

/// A mass-spring cloth or rope at rest, which writes its arrays into your buffers. Particles are
/// numbered row by row from the corner, with `columns + 1` in each.
///
/// ```
/// use trilume::anim::{Spring, Weave};
/// use trilume::{Mesh, Vec3};
///
/// const ROPE: Weave<f32> = Weave::rope(Vec3::ZERO, Vec3::X, 20);
/// let mut positions = [[0.0; 3]; ROPE.particle_count()];
/// let mut springs = [Spring::default(); ROPE.spring_count()];
/// let mut lines = [[0u16; 2]; ROPE.line_count()];
/// ROPE.write_positions(&mut positions)?;
/// ROPE.with_stiffness(5000.0).write_springs(&mut springs)?;
/// ROPE.write_lines(&mut lines)?;
/// let mesh = Mesh::lines(&positions, &lines)?;
/// # Ok::<(), trilume::Error>(())
/// ```
#[doc(alias = "cloth", alias = "rope")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Weave<R> {
    corner: Vec3<R>,
    across: Vec3<R>,
    /// A rope has none.
    down: Option<Vec3<R>>,
    segments: [usize; 2],
    stiffness: Option<R>,
    shear: Option<R>,
    bend: Option<R>,
    damping: R,
}

impl<R: Real> Weave<R> {
    /// A rope from `start` to `start + along`: a cloth of one line of particles.
    pub const fn rope(start: Vec3<R>, along: Vec3<R>, segments: usize) -> Self {
        Self { down: None, ..Self::cloth(start, along, Vec3::ZERO, [segments, 0]) }
    }

    /// A parallelogram cut into `[columns, rows]` cells. Seen from the front, `corner` is at the
    /// top left, and the sides `across` and `down` lead from it.
    pub const fn cloth(
        corner: Vec3<R>,
        across: Vec3<R>,
        down: Vec3<R>,
        segments: [usize; 2],
    ) -> Self {
        let (stiffness, shear, bend, damping) = (None, None, None, R::ZERO);
        Self { corner, across, down: Some(down), segments, stiffness, shear, bend, damping }
    }

    /// The stiffness of the springs between neighbours. By default, 1000.
    pub const fn with_stiffness(self, stiffness: R) -> Self {
        Self { stiffness: Some(stiffness), ..self }
    }

    /// The stiffness of the diagonals of each cell. By default, an eighth of the neighbours'.
    pub const fn with_shear(self, shear: R) -> Self {
        Self { shear: Some(shear), ..self }
    }

    /// The stiffness of the springs that skip a particle. By default, 1/64 of the neighbours'.
    pub const fn with_bend(self, bend: R) -> Self {
        Self { bend: Some(bend), ..self }
    }

    /// The damping of every spring. By default, none.
    pub const fn with_damping(self, damping: R) -> Self {
        Self { damping, ..self }
    }

    /// How many positions and normals it has.
    pub const fn particle_count(&self) -> usize {
        self.placements(0, 0)
    }

    /// How many springs it has.
    pub const fn spring_count(&self) -> usize {
        let bend = self.placements(2, 0).saturating_add(self.placements(0, 2));
        self.line_count().saturating_add(self.triangle_count()).saturating_add(bend)
    }

    /// How many lines join neighbours.
    pub const fn line_count(&self) -> usize {
        self.placements(1, 0).saturating_add(self.placements(0, 1))
    }

    /// How many triangles it has: none for a rope.
    pub const fn triangle_count(&self) -> usize {
        self.placements(1, 1).saturating_mul(2)
    }

    /// Writes where the particles rest.
    pub fn write_positions(&self, positions: &mut [[R; 3]]) -> Result<(), Error> {
        let positions =
            self.checked_buffer(positions, self.particle_count(), Subject::Positions)?;
        positions.iter_mut().enumerate().for_each(|(at, own)| *own = self.position(at).into());
        Ok(())
    }

    /// Writes the springs between neighbours, then the diagonals, then those that resist bending.
    pub fn write_springs(&self, springs: &mut [Spring<R>]) -> Result<(), Error> {
        let mut slots =
            self.checked_buffer(springs, self.spring_count(), Subject::Springs)?.iter_mut();
        let stretch = self.stiffness.unwrap_or(R::from_int(1000));
        let part = |divisor| stretch / R::from_int(divisor);
        let kinds = [stretch, self.shear.unwrap_or(part(8)), self.bend.unwrap_or(part(64))];
        for value in kinds.into_iter().chain([self.damping]) {
            amount(value, Subject::Springs)?;
        }
        for (links, stiffness) in [STRETCH, SHEAR, BEND].into_iter().zip(kinds) {
            for ([from, to], slot) in self.instances(links).zip(&mut slots) {
                let rest_length = (self.position(to) - self.position(from)).length();
                *slot = Spring::new([from as u32, to as u32], rest_length, stiffness)
                    .with_damping(self.damping);
            }
        }
        Ok(())
    }

    /// Writes the lines between neighbours, for [`Mesh::lines`](crate::Mesh::lines).
    pub fn write_lines<I: TryFrom<usize>>(&self, lines: &mut [[I; 2]]) -> Result<(), Error> {
        self.write_indices(STRETCH, lines, self.line_count())
    }

    /// Writes the triangles, for [`Mesh::new`](crate::Mesh::new).
    pub fn write_triangles<I: TryFrom<usize>>(
        &self,
        triangles: &mut [[I; 3]],
    ) -> Result<(), Error> {
        let halves = [[[0, 0], [0, 1], [1, 1]], [[0, 0], [1, 1], [1, 0]]];
        self.write_indices(halves, triangles, self.triangle_count())
    }

    /// Writes the normals of the front, at length 1, for particles that are now at `positions`.
    /// Where there is no surface, as on a rope, they are +Z.
    pub fn write_normals(&self, positions: &[[R; 3]], normals: &mut [[R; 3]]) -> Result<(), Error> {
        let (needed, [columns, rows]) = (self.particle_count(), self.segments);
        let normals = self.checked_buffer(normals, needed, Subject::Normals)?;
        require(positions.len() >= needed, Error::TooShort { buffer: Subject::Positions, needed })?;
        positions[..needed]
            .iter()
            .try_for_each(|&own| vector(own, Subject::Particles).map(drop))?;
        let at = |column, row| wide::widened(&positions[self.particle([column, row])]);
        for (particle, normal) in normals.iter_mut().enumerate() {
            let [x, y] = self.cell(particle);
            let across = triple::sub(at((x + 1).min(columns), y), at(x.saturating_sub(1), y));
            let down = triple::sub(at(x, (y + 1).min(rows)), at(x, y.saturating_sub(1)));
            let direction = unit(wide::cross(&down, &across));
            *normal = direction.map_or(Vec3::Z, |own| Vec3::narrow(&own)).into();
        }
        Ok(())
    }

    /// In how many positions a pattern that spans so many columns and rows fits on the grid.
    const fn placements(&self, width: usize, height: usize) -> usize {
        let [columns, rows] = self.segments;
        if columns > MAX_SEGMENTS || rows > MAX_SEGMENTS {
            return usize::MAX;
        }
        (columns + 1).saturating_sub(width) * (rows + 1).saturating_sub(height)
    }

    /// The particles of each pattern, wherever it fits.
    fn instances<const N: usize>(
        &self,
        patterns: [[[usize; 2]; N]; 2],
    ) -> impl Iterator<Item = [usize; N]> {
        let cells = (0..self.particle_count()).map(|particle| self.cell(particle));
        cells
            .flat_map(move |[x, y]| patterns.map(|own| own.map(|[dx, dy]| [x + dx, y + dy])))
            .filter(|own| own.iter().all(|&[x, y]| x <= self.segments[0] && y <= self.segments[1]))
            .map(|own| own.map(|cell| self.particle(cell)))
    }

    fn write_indices<I: TryFrom<usize>, const N: usize>(
        &self,
        patterns: [[[usize; 2]; N]; 2],
        buffer: &mut [[I; N]],
        count: usize,
    ) -> Result<(), Error> {
        let slots = self.checked_buffer(buffer, count, Subject::Indices)?.as_flattened_mut();
        for (particle, slot) in self.instances(patterns).flatten().zip(slots) {
            *slot = index(particle)?;
        }
        Ok(())
    }

    fn particle(&self, [column, row]: [usize; 2]) -> usize {
        row * (self.segments[0] + 1) + column
    }

    fn cell(&self, particle: usize) -> [usize; 2] {
        [particle % (self.segments[0] + 1), particle / (self.segments[0] + 1)]
    }

    fn position(&self, particle: usize) -> Vec3<R> {
        let ([column, row], [columns, rows]) = (self.cell(particle), self.segments);
        let top =
            triple::add_scaled(self.corner.widen(), self.across.widen(), ratio(column, columns));
        let below = |down: Vec3<R>| triple::add_scaled(top, down.widen(), ratio(row, rows));
        Vec3::narrow(&self.down.map_or(top, below))
    }

    /// The part of a buffer to write, if it is long enough and the cloth is valid.
    fn checked_buffer<'a, T>(
        &self,
        all: &'a mut [T],
        needed: usize,
        name: Subject,
    ) -> Result<&'a mut [T], Error> {
        let ([columns, rows], subject) = (self.segments, Subject::Segments);
        require(columns > 0 && (rows > 0 || self.down.is_none()), Error::Invalid(subject))?;
        require(
            columns.max(rows) <= MAX_SEGMENTS,
            Error::TooLarge { subject, limit: MAX_SEGMENTS },
        )?;
        for side in [self.corner, self.across].into_iter().chain(self.down) {
            vector(side, Subject::Weave)?;
        }
        first(all, needed, name)
    }
}
