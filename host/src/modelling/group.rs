//! Finding the parts of a model that make one surface.

use std::borrow::Cow;

use glam::{DAffine3, DMat3};
use trilume::Primitive;

use crate::model::{Model, Part, Transform, widen};

/// The fraction of a number that composing transforms may have changed.
const NOISE: f64 = 1e-12;

/// Consecutive surface parts that stand in the same places.
pub(super) struct Group<'a> {
    pub(super) members: Vec<Member<'a>>,
    pub(super) instances: &'a [Transform],
}

pub(super) struct Member<'a> {
    pub(super) part: &'a Part,
    /// In the group's space.
    pub(super) positions: Cow<'a, [[f32; 3]]>,
}

impl<'a> Group<'a> {
    pub(super) fn all(model: &'a Model) -> Vec<Self> {
        let mut groups: Vec<Self> = Vec::new();
        for part in model.parts.iter().filter(|part| part.primitive == Primitive::Triangles) {
            if !groups.last_mut().is_some_and(|group| group.admit(part)) {
                groups.push(Self { members: vec![Member::own(part)], instances: &part.instances });
            }
        }
        groups
    }

    /// Takes the part in, if its space or the group's holds both.
    fn admit(&mut self, part: &'a Part) -> bool {
        if let Some(member) = Member::carried(part, self.instances) {
            self.members.push(member);
            return true;
        }
        let parts = self.members.iter().map(|member| member.part).chain([part]);
        let Some(members) = parts.map(|own| Member::carried(own, &part.instances)).collect() else {
            return false;
        };
        *self = Self { members, instances: &part.instances };
        true
    }
}

impl<'a> Member<'a> {
    fn own(part: &'a Part) -> Self {
        Self { part, positions: Cow::Borrowed(&part.positions) }
    }

    /// The part in the space that `instances` place, if that loses nothing. A small or far piece
    /// of a glTF mesh is read into a space of its own, yet must stay joined to the rest.
    fn carried(part: &'a Part, instances: &[Transform]) -> Option<Self> {
        if part.instances == instances {
            return Some(Self::own(part));
        }
        let shift = common_shift(&part.instances, instances)?;
        let exactly = |&position: &[f32; 3]| {
            let moved = shift.transform_point3(widen(position));
            let noise = NOISE * (moved.length() + shift.translation.length());
            let rounded = moved.to_array().map(|x| if x.abs() <= noise { 0.0 } else { x as f32 });
            widen(rounded).abs_diff_eq(moved, noise).then_some(rounded)
        };
        let positions = part.positions.iter().map(exactly).collect::<Option<_>>()?;
        Some(Self { part, positions: Cow::Owned(positions) })
    }
}

/// An even scale and a translation which, followed by each of `to`, gives each of `from`.
fn common_shift(from: &[Transform], to: &[Transform]) -> Option<DAffine3> {
    let shift = to[0].0.inverse() * from[0].0;
    let scale = shift.matrix3.x_axis.x;
    let is_even = scale > 0.0 && shift.matrix3.abs_diff_eq(DMat3::IDENTITY * scale, NOISE * scale);
    let agrees = |(Transform(from), Transform(to)): (&Transform, &Transform)| {
        let found = *to * shift;
        let size: f64 = from.matrix3.to_cols_array().map(f64::abs).iter().sum();
        let reach = from.translation.length() + to.translation.length();
        found.matrix3.abs_diff_eq(from.matrix3, NOISE * size)
            && found.translation.abs_diff_eq(from.translation, NOISE * reach)
    };
    (is_even && from.len() == to.len() && from.iter().zip(to).all(agrees)).then_some(shift)
}
