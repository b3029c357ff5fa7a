//! One mesh of an object, and the choices that hold for all its faces.

use super::batch::Face;
use super::effects::Pass;
use super::shading::{Job, Mode, Shading};
use crate::math::Real;
use crate::scene::{Alpha, Light, Mapping, Material, Mesh, Object, Pow2Texture, Primitive, Scene};

pub(super) struct Part<'a, R: Real, M> {
    pub(super) mesh: Mesh<'a, R>,
    /// Without a texture that is not drawn.
    pub(super) material: Material<'a>,
    pub(super) mode: M,
    /// The texture again, if it is a tile and all that lights it is grey.
    pub(super) gray_tile: Option<Pow2Texture<'a>>,
    has_normals: bool,
    has_effects: bool,
    is_antialiased: bool,
}

impl<'a, R: Real, M: Mode> Part<'a, R, M> {
    #[inline(always)]
    pub(super) fn new(
        object: &Object<'a, R>,
        number: usize,
        mode: M,
        scene: &Scene<'_, R>,
        pass: &Pass,
    ) -> Option<Self> {
        let (mesh, mut material) = match M::EFFECTS {
            true => object
                .part_with_effects(number)
                .and_then(|(mesh, material)| Some((mesh?, material)))?,
            false => object.part(number)?,
        };
        let has_coordinates = mesh.has_uvs() || M::EFFECTS && material.mapping != Mapping::Own;
        material.texture = material.texture.filter(|_| M::TEXTURES && has_coordinates);
        let is_gray = || {
            material.is_gray() && mesh.colors.is_empty() && scene.lights.iter().all(Light::is_gray)
        };
        let gray_tile =
            material.texture.filter(|_| is_gray()).and_then(|texture| texture.as_pow2());
        let (has_normals, is_antialiased) =
            (mesh.has_normals(), M::EFFECTS && pass.shift.is_some());
        let mut part = Self {
            mesh,
            material,
            mode,
            gray_tile,
            has_normals,
            has_effects: false,
            is_antialiased,
        };
        if M::EFFECTS && !part.is_thin() {
            part.prepare_effects(scene, has_coordinates);
        }
        Some(part)
    }

    fn prepare_effects(&mut self, scene: &Scene<'_, R>, has_coordinates: bool) {
        let (is_lit, material) = (self.is_lit(), &mut self.material);
        material.relief = material.relief.filter(|_| has_coordinates && is_lit);
        material.double_sided |= M::JOB == Job::Shadow;
        if scene.is_linear {
            [material.color, material.specular, material.emissive] = material.linear_colors();
        }
        self.has_effects = M::JOB != Job::Color
            || material.alpha != Alpha::Opaque
            || material.texture.is_some_and(|texture| {
                !texture.is_nearest_repeat() || material.mapping != Mapping::Own
            })
            || scene.is_linear
            || scene.fog.is_some()
            || is_lit && scene.needs_per_pixel_lighting(material);
    }

    /// Whether its faces need more than the fast shaders do.
    #[inline(always)]
    pub(super) fn has_effects(&self) -> bool {
        M::EFFECTS && self.has_effects
    }

    /// Whether its faces are drawn several times, each a little shifted.
    #[inline(always)]
    pub(super) fn is_antialiased(&self) -> bool {
        M::EFFECTS && self.is_antialiased
    }

    /// Whether it is drawn after what is opaque.
    #[inline(always)]
    pub(super) fn is_layer(&self) -> bool {
        self.has_effects() && M::JOB == Job::Color && self.material.alpha.is_translucent()
    }

    #[inline(always)]
    pub(super) fn has_faces(&self) -> bool {
        !M::LINES || self.mesh.primitive == Primitive::Triangles
    }

    /// Whether it is drawn as lines or points.
    #[inline(always)]
    pub(super) fn is_thin(&self) -> bool {
        self.mode.shading().is_wire() || !self.has_faces()
    }

    #[inline(always)]
    pub(super) fn is_lit(&self) -> bool {
        self.mode.shading().is_lit() && self.has_faces()
    }

    /// Whether each face, but for its texture, is of one colour.
    #[inline(always)]
    pub(super) fn is_solid(&self) -> bool {
        let shading = self.mode.shading();
        shading == Shading::Flat || shading == Shading::Unlit && self.mesh.colors.is_empty()
    }

    /// Whether a face takes its colours from the batch's vertices.
    #[inline(always)]
    pub(super) fn uses_vertex_colors(&self, face: Face) -> bool {
        let is_shared =
            self.mode.shading() == Shading::Gouraud && self.has_normals && !face.is_back();
        !self.has_effects() && (!self.is_lit() || is_shared)
    }
}
