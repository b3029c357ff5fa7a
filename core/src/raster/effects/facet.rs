//! One face with all its effects: what is worked out for its corners, and then for each pixel.

use crate::color::Color;
use crate::color::blend::{ONE_Q15, SourceFragment, to_q15};
use crate::math::integer::mul_wide;
use crate::math::{Arithmetic, Real, Unit, triple, wide};
use crate::raster::clip::blend;
use crate::raster::fill::Fragment;
use crate::raster::illumination::{Spot, point_within};
use crate::raster::shading::{Job, Shading};
use crate::raster::stage::{Staged, View};
use crate::scene::{
    Alpha, Footprint, Mapping, Material, Mesh, Scene, ShadowCoord, Tangents, Texel,
};
use crate::scene::{face_tangents, mapped_tangents};

/// What a face is part of, and what is wanted of it.
pub(super) struct Look<'f, 'a, R: Real> {
    pub(super) mesh: &'f Mesh<'a, R>,
    pub(super) material: &'f Material<'a>,
    pub(super) shading: Shading,
    pub(super) job: Job,
}

/// Values that are not needed stay zero.
pub(super) struct Facet<'f, 'a, R: Real> {
    view: &'f View<'a, R>,
    staged: &'f Staged<'a, R>,
    material: &'f Material<'a>,
    is_back: bool,
    is_lit_at_pixels: bool,
    has_slopes: bool,
    /// Red, green, blue and alpha in Q15: the light that leaves each corner, or else its own colour.
    colors: [[i32; 4]; 3],
    /// What the material's mapping starts from.
    coordinates: [[i32; 3]; 3],
    /// In the mesh's own space, as are the normals, which are the front's, in Q15.
    positions: [[R; 3]; 3],
    normals: [[i32; 3]; 3],
    tangents: Tangents<R::Unit>,
    fog: [[i32; 1]; 3],
    fog_dropped_bits: u8,
    shadows: heapless::Vec<[ShadowCoord; 3], { Scene::<f32>::MAX_SHADOWS }>,
}

impl<'f, 'a, R: Real> Facet<'f, 'a, R> {
    #[inline(never)]
    pub(super) fn new(
        view: &'f View<'a, R>,
        staged: &'f Staged<'a, R>,
        look: Look<'f, 'a, R>,
        sources: [usize; 3],
        is_back: bool,
    ) -> Self {
        let (Look { mesh, material, shading, job }, scene) = (look, &view.scene);
        let is_lit = job == Job::Color && shading.is_lit();
        let textures = [material.texture, material.relief.map(|relief| relief.texture)];
        let mut facet = Self {
            view,
            staged,
            material,
            is_back,
            is_lit_at_pixels: is_lit
                && (shading == Shading::Phong || scene.needs_per_pixel_lighting(material)),
            has_slopes: textures.iter().flatten().any(|texture| texture.needs_derivatives()),
            colors: triple::map(sources, |index| {
                let tint = mesh.vertex_color(index, Color::WHITE);
                let color =
                    material.color.modulate(if scene.is_linear { tint.to_linear() } else { tint });
                let [red, green, blue] = triple::map(color.to_q15(), i32::from);
                [red, green, blue, to_q15(mesh.alpha(index)) as i32]
            }),
            coordinates: [[0; 3]; 3],
            positions: triple::map(sources, |index| mesh.position(index)),
            normals: [[0; 3]; 3],
            tangents: [[R::Unit::ZERO; 3]; 3],
            fog: [[0]; 3],
            fog_dropped_bits: 0,
            shadows: heapless::Vec::new(),
        };
        if textures.iter().any(Option::is_some) {
            facet.set_coordinates(mesh, sources);
        }
        if is_lit || job == Job::Survey {
            facet.set_normals(mesh, sources, shading == Shading::Flat);
        }
        if is_lit && !facet.is_lit_at_pixels {
            facet.light_corners(shading == Shading::Flat);
        }
        if job == Job::Color && (scene.fog.is_some() || is_lit && !scene.shadows.is_empty()) {
            facet.place_in_world(is_lit);
        }
        facet
    }

    fn set_coordinates(&mut self, mesh: &Mesh<'_, R>, sources: [usize; 3]) {
        if self.material.mapping != Mapping::Own {
            self.coordinates = triple::map(sources, |index| mesh.grid_position(index));
            return;
        }
        let uvs = triple::map(sources, |index| mesh.uv(index));
        self.coordinates = triple::map(uvs, |[u, v]| [u, v, 0]);
        if self.material.relief.is_some() {
            let [a, b, c] = triple::map(self.positions, |position| wide::widened(&position));
            self.tangents = face_tangents::<R>([triple::sub(b, a), triple::sub(c, a)], uvs);
        }
    }

    fn set_normals(&mut self, mesh: &Mesh<'_, R>, sources: [usize; 3], is_flat: bool) {
        let normals = if mesh.has_normals() && !is_flat {
            triple::map(sources, |index| mesh.normal(index))
        } else {
            let seen = self.staged.seen_normal(self.positions);
            [if self.is_back { triple::neg(seen) } else { seen }; 3]
        };
        self.normals = triple::map(normals, |normal| triple::map(normal, Unit::to_q15));
    }

    fn light_corners(&mut self, is_flat: bool) {
        let corners =
            if is_flat { &[[(1 << 30) / 3; 2]][..] } else { &[[0, 0], [1 << 30, 0], [0, 1 << 30]] };
        let mut lit = [Color::BLACK; 3];
        for (index, &shares) in corners.iter().enumerate() {
            let [red, green, blue, _] = blend_short(&self.colors, shares);
            let mut spot = self.spot(shares, None, to_color([red, green, blue]));
            lit[index..].fill(self.staged.illumination.shade_in_shadow(
                self.view.scene.lights,
                self.material,
                &mut spot,
                &|_| None,
            ));
        }
        for (corner, lit) in self.colors.iter_mut().zip(lit) {
            corner[..3].copy_from_slice(&triple::map(lit.to_q15(), i32::from));
        }
    }

    fn place_in_world(&mut self, is_lit: bool) {
        let View { scene, camera, .. } = self.view;
        let corners = triple::map(self.positions, |position| {
            let [x, y, z] = wide::widened(&self.staged.illumination.position_in_world(position));
            [x, y, z, R::Wide::ONE]
        });
        if let Some(fog) = &scene.fog {
            let back = wide::widened(&camera.view().rows[2]);
            (self.fog, self.fog_dropped_bits) =
                fog.vertex_factors(triple::map(corners, |corner| -wide::dot(&back, &corner)));
        }
        for map in scene.shadows.iter().filter(|_| is_lit) {
            _ = self.shadows.push(map.project(&corners));
        }
    }

    /// `None` where the face is cut away.
    #[inline(never)]
    pub(super) fn coat(&self, fragment: &Fragment<'_>) -> Option<SourceFragment> {
        let (scene, material) = (&self.view.scene, self.material);
        let (shares, footprint, texel) = self.locate(fragment);
        let [red, green, blue, own_alpha] = blend_short(&self.colors, shares);
        let alpha = Some(material.coverage(own_alpha as u32, texel)).filter(|&alpha| alpha > 0)?;
        let decode = |color: Color| if scene.is_linear { color.to_linear() } else { color };
        let (mut color, texel) = (to_color([red, green, blue]), decode(texel.color()));
        color = if self.is_lit_at_pixels {
            self.light(shares, &footprint, color, texel)
        } else {
            color.modulate(texel)
        };
        let is_additive = material.alpha == Alpha::Add;
        if let Some(fog) = &scene.fog {
            let [share] = blend(&self.fog, shares);
            color = color.lerp(
                if is_additive { Color::BLACK } else { decode(fog.color) },
                (share.max(0) as u32).min(ONE_Q15 >> self.fog_dropped_bits)
                    << self.fog_dropped_bits,
            );
        }
        Some(SourceFragment { color, alpha, is_additive, is_linear: scene.is_linear })
    }

    /// Whether the face is solid enough there to cast a shadow, and to count as what is seen.
    #[inline(never)]
    pub(super) fn counts_as_surface(&self, fragment: &Fragment<'_>) -> bool {
        self.material.alpha == Alpha::Opaque || {
            let (shares, _, texel) = self.locate(fragment);
            self.material.alpha.counts_as_surface(
                self.material.coverage(blend_short(&self.colors, shares)[3] as u32, texel),
            )
        }
    }

    /// The unit normal on the side that is seen, in Q15.
    #[inline(never)]
    pub(super) fn world_normal(&self, fragment: &Fragment<'_>) -> [i32; 3] {
        let (shares, footprint, _) = self.locate(fragment);
        let normal = self.spot(shares, Some(&footprint), Color::BLACK).normal;
        triple::map(self.staged.illumination.normal_in_world(normal), Unit::to_q15)
    }

    /// A pixel's shares of the second and third corner, its place on the textures, and its texel.
    #[inline(always)]
    fn locate(&self, fragment: &Fragment<'_>) -> ([i32; 2], Footprint, Texel) {
        let [shares, slopes @ ..] = fragment.shares(self.has_slopes);
        if self.material.texture.is_none() && self.material.relief.is_none() {
            return (shares, Footprint::default(), Texel::WHITE);
        }
        let mut footprint = Footprint::point(blend(&self.coordinates, shares));
        if self.has_slopes {
            let [a, b, c] = self.coordinates;
            footprint.derivatives = slopes.map(|[second, third]| {
                let step = |i: usize| {
                    (mul_wide(b[i] - a[i], second) + mul_wide(c[i] - a[i], third)) >> (30 - 4)
                };
                triple::map([0, 1, 2], |i| step(i).clamp(-1 << 30, 1 << 30) as i32)
            });
        }
        if self.material.mapping != Mapping::Own {
            footprint = self.material.mapping.apply(footprint);
        }
        (
            shares,
            footprint,
            self.material.texture.map_or(Texel::WHITE, |texture| texture.sample(&footprint)),
        )
    }

    /// With a footprint, the relief counts.
    fn spot(&self, shares: [i32; 2], footprint: Option<&Footprint>, color: Color) -> Spot<R> {
        let mut normal =
            R::Unit::normalize(triple::map(blend_short(&self.normals, shares), R::Unit::from_q15));
        if let Some((relief, footprint)) = self.material.relief.as_ref().zip(footprint) {
            let tangents = match self.material.mapping {
                Mapping::Own => self.tangents,
                mapping => mapped_tangents(mapping.axes(blend(&self.coordinates, shares))),
            };
            normal = relief.perturb(normal, &tangents, footprint);
        }
        let needs_position =
            self.staged.illumination.needs_positions() || self.view.scene.environment.is_some();
        let position =
            if needs_position { point_within(&self.positions, shares) } else { self.positions[0] };
        Spot { normal: if self.is_back { triple::neg(normal) } else { normal }, position, color }
    }

    fn light(&self, shares: [i32; 2], footprint: &Footprint, color: Color, texel: Color) -> Color {
        let (scene, illumination) = (&self.view.scene, &self.staged.illumination);
        let mut spot = self.spot(shares, Some(footprint), color);
        let mut mirrored = Color::BLACK;
        if let Some(mirror) = self
            .material
            .finish
            .mirror(self.material.specular, color.modulate(texel))
            .filter(|_| scene.environment.is_some())
        {
            let to_eye = self.view.to_eye(illumination.position_in_world(spot.position));
            let normal = illumination.normal_in_world(spot.normal);
            let towards = triple::scale(normal, R::Unit::dot(normal, to_eye));
            let direction =
                triple::map(triple::sub(triple::add(towards, towards), to_eye), Unit::to_q15);
            let seen = scene.environment_color(direction, mirror.roughness).unwrap_or_default();
            mirrored =
                mirror.reflectance.modulate(if scene.is_linear { seen.to_linear() } else { seen });
            spot.color = color.modulate(mirror.diffuse);
        }
        let visibility = |light: usize| {
            let maps =
                scene.shadows.iter().zip(&self.shadows).filter(|(map, _)| map.light == light);
            maps.map(|(map, corners)| map.visibility(blend(corners, shares)))
                .min()
                .map(R::Unit::from_q15)
        };
        illumination
            .shade_in_shadow(scene.lights, self.material, &mut spot, &visibility)
            .modulate(texel)
            .saturating_add(mirrored)
    }
}

/// [`blend`] in 32-bit products, for values of up to 16 bits.
#[inline]
fn blend_short<const N: usize>([a, b, c]: &[[i32; N]; 3], shares: [i32; 2]) -> [i32; N] {
    let [second, third] = shares.map(|share| share >> 16);
    core::array::from_fn(|i| {
        a[i] + (((b[i] - a[i]) * second + (c[i] - a[i]) * third + (1 << 13)) >> 14)
    })
}

#[inline(always)]
fn to_color(channels: [i32; 3]) -> Color {
    Color::saturating(triple::map(channels, |channel| channel.max(0) as u32))
}
