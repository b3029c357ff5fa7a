//! Several prepared models, each in its place.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ptr;

use glam::{DAffine3, DMat4, DVec3};
use trilume::{Color, Fixed, Mat4, Object, Real, Sky};

use super::framing::Outline;
use super::haze::Haze;
use super::light::Light;
use super::prepared::{Math, PreparedModel, Surfaces};
use super::solid::Solid;
use crate::bake::Space;
use crate::error::{Error, Result};
use crate::memory::{self, TryGrow};
use crate::model::{Bounds, Sources, Transform, limits};

/// Prepared models with their transforms, and what surrounds them. A [`Shot`](super::Shot) chooses
/// whatever is left unsaid. It only borrows, so one model can stand in many places.
///
/// ```
/// use trilume_host::{Light, Math, PreparedModel, Renderer, Scene, Shot, Transform, sample_model};
///
/// let model = PreparedModel::new(&sample_model(), Math::Float)?;
/// let row = [-6.0, 0.0, 6.0].map(|x| (&model, Transform::translation([x, 0.0, 0.0])));
/// let sun = [Light::directional([0.0, 1.0, 1.0])];
/// Shot::new().take(Scene::new(&row)?.with_lights(&sun), &mut Renderer::new())?;
/// # Ok::<(), trilume_host::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Scene<'a> {
    /// Each model, with the way from its space to this one.
    members: Vec<(&'a PreparedModel, DAffine3)>,
    pub(super) space: Space,
    /// The middle of the box around everything.
    pub(super) center: DVec3,
    pub(super) lights: Option<&'a [Light]>,
    pub(super) background: Option<Color>,
    pub(super) sky: Option<Sky>,
}

impl<'a> Scene<'a> {
    /// Each transform goes from its model's coordinates to the scene's.
    ///
    /// # Errors
    ///
    /// If the models are prepared for different number types, or a transform takes one past the
    /// limit for coordinates.
    pub fn new(placed: &[(&'a PreparedModel, Transform)]) -> Result<Self> {
        if let [(model, place)] = *placed
            && place == Transform::IDENTITY
        {
            return Ok(Self::from(model));
        }
        if placed.windows(2).any(|pair| pair[0].0.math() != pair[1].0.math()) {
            return Err(Error::invalid_argument("the models differ in their number type"));
        }
        let in_world =
            placed.iter().map(|&(model, place)| (model, model.to_source().then(place).0));
        let corners = in_world.clone().flat_map(|(model, place)| {
            model.outline.corners().map(|corner| place.transform_point3(corner).to_array())
        });
        corners.clone().try_for_each(|corner| limits::check_coordinates(&corner))?;
        let bounds = Bounds::around(corners).unwrap_or(Bounds { min: [0.0; 3], max: [0.0; 3] });
        let space = Space::around(bounds);
        let from_world = space.to_model().0.inverse();
        let members = memory::collect(in_world.map(|(model, place)| (model, from_world * place)))?;
        Ok(Self::bare(members, space, space.locate(bounds.center())))
    }

    fn bare(members: Vec<(&'a PreparedModel, DAffine3)>, space: Space, center: DVec3) -> Self {
        Self { members, space, center, lights: None, background: None, sky: None }
    }

    /// Lights it with these, rather than with lights that move with the camera and a pale sky.
    pub fn with_lights(self, lights: &'a [Light]) -> Self {
        Self { lights: Some(lights), ..self }
    }

    /// Sets the colour where nothing is.
    pub fn with_background(self, color: Color) -> Self {
        Self { background: Some(color), ..self }
    }

    /// Sets what the tracers' rays find beyond it.
    pub fn with_sky(self, sky: Sky) -> Self {
        Self { sky: Some(sky), ..self }
    }

    pub(super) fn math(&self) -> Math {
        self.members.first().map_or(Math::Float, |(model, _)| model.math())
    }

    /// The files that its models came from.
    pub(super) fn sources(&self) -> Sources {
        let mut seen = HashSet::new();
        let models = self
            .members
            .iter()
            .filter(|(model, _)| !model.sources.0.is_empty() && seen.insert(ptr::from_ref(*model)));
        Sources(models.flat_map(|(model, _)| model.sources.0.iter().cloned()).collect())
    }

    /// `None` if the scene is empty.
    pub(super) fn surfaces(&self) -> Option<Surfaces> {
        self.members.iter().map(|(model, _)| model.surfaces).max()
    }

    pub(super) fn has_lamps(&self) -> bool {
        self.surfaces() == Some(Surfaces::ShedLight)
    }

    pub(super) fn has_solids(&self) -> bool {
        self.members.iter().any(|(model, _)| model.solid().is_some())
    }

    /// Its volume, if it has one, with the way from that one's coordinates to this space.
    pub(super) fn volume(&self) -> Result<Option<(&'a Haze, DAffine3)>> {
        let found = self.members.iter().find_map(|&(model, place)| {
            Some((model.haze()?, place * model.to_source().0.inverse()))
        });
        if found.is_some() && self.members.len() > 1 {
            let cause = "a volume must be alone in its scene; its isosurface need not be";
            return Err(Error::invalid_argument(cause));
        }
        Ok(found)
    }

    pub(super) fn outline(&self) -> Cow<'a, Outline> {
        match self.members[..] {
            [(model, place)] if place == DAffine3::IDENTITY => Cow::Borrowed(&model.outline),
            _ => {
                let outlines = self.members.iter().map(|(model, place)| (&model.outline, place));
                Cow::Owned(Outline::joined(self.center, outlines))
            }
        }
    }

    /// The core's objects, model by model.
    pub(super) fn objects<R: Number>(&self, is_traced: bool) -> Result<Objects<'a, R>> {
        let mut all = Objects { list: Vec::new(), owners: Vec::new() };
        for (member, &(model, place)) in self.members.iter().enumerate() {
            let rows = DMat4::from(place).transpose().to_cols_array_2d();
            let transform = Mat4::from_rows(rows.map(|row| row.map(real)));
            for (part, object) in R::objects(model, is_traced)?.into_iter().enumerate() {
                all.list.try_push(object.with_transform(transform))?;
                all.owners.try_push(Owner { member, model, part })?;
            }
        }
        Ok(all)
    }
}

impl<'a> From<&'a PreparedModel> for Scene<'a> {
    fn from(model: &'a PreparedModel) -> Self {
        Self::bare(vec![(model, DAffine3::IDENTITY)], model.space, model.outline.center)
    }
}

impl From<&Self> for Scene<'_> {
    fn from(scene: &Self) -> Self {
        scene.clone()
    }
}

pub(super) struct Objects<'a, R: Real> {
    pub(super) list: Vec<Object<'a, R>>,
    pub(super) owners: Vec<Owner<'a>>,
}

/// Whose an object of the core is.
#[derive(Clone, Copy)]
pub(super) struct Owner<'a> {
    /// The model's index in the scene.
    pub(super) member: usize,
    pub(super) model: &'a PreparedModel,
    /// The object's index among the model's.
    pub(super) part: usize,
}

/// A number type that prepared models are drawn in.
pub(super) trait Number: Real {
    fn objects(model: &PreparedModel, is_traced: bool) -> Result<Vec<Object<'_, Self>>>;
}

impl Number for f32 {
    fn objects(model: &PreparedModel, is_traced: bool) -> Result<Vec<Object<'_, Self>>> {
        if is_traced { model.traced_objects() } else { Ok(model.objects()) }
    }
}

impl Number for Fixed {
    fn objects(model: &PreparedModel, is_traced: bool) -> Result<Vec<Object<'_, Self>>> {
        let objects = model.baked().map(|baked| {
            if is_traced { baked.traced_object() } else { Ok(Object::baked(baked.model())) }
        });
        objects.into_iter().chain(model.solid().and_then(Solid::fixed_object).map(Ok)).collect()
    }
}

pub(super) fn real<R: Real>(value: f64) -> R {
    R::from_f32(value as f32)
}
