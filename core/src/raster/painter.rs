//! Draws the faces of a batch that touch a band, each with the shader that suits it.

use core::marker::PhantomData;

use super::batch::{Batch, Face, needs_clipping};
use super::clip::Piece;
use super::effects::Pass;
use super::fill::Filler;
use super::illumination::{Illumination, Spot, point_within};
use super::part::Part;
use super::shader::{Dimmed, PerPixel, Shader, Smooth, Smooth565, Solid, Tinted, light_values};
use super::shading::{Job, Mode, Shading};
use super::stage::{Staged, View};
use super::viewport::{Point, Viewport, depth_slope, next_center, rows_of_lines};
use super::{line, smooth_line};
use crate::canvas::{Depth, FAR_DEPTH, Interval};
use crate::color::{Color, Format, Layout, ShadedColor};
use crate::math::{Arithmetic, Real, triple};
use crate::scene::Texture;

pub(super) struct Painter<'p, 'a, 'c, R: Real, M, F: Format, D> {
    pub(super) part: &'p Part<'a, R, M>,
    /// Present if the batch needs it.
    pub(super) staged: Option<&'p Staged<'a, R>>,
    pub(super) view: &'p View<'a, R>,
    /// The view's, shifted for this pass.
    pub(super) viewport: &'p Viewport,
    pub(super) pass: &'p Pass,
    pub(super) filler: &'p mut Filler<'c, F, D>,
}

impl<'p, 'a, R: Real, M: Mode, F: Format, D: Depth> Painter<'p, 'a, '_, R, M, F, D> {
    /// Also drops from the batch the faces that end in this band, if this is its last pass.
    #[inline(never)]
    pub(super) fn paint(&mut self, batch: &mut Batch) {
        #[cfg(stamps)]
        if self.stamp(batch) {
            return;
        }
        // Most faces of a kept batch start below the band, which their first corner shows.
        let is_top_first = batch.needs_object == 0 && !self.part.is_thin();
        let band_end = is_top_first.then_some(self.filler.canvas.rows.end);
        let pass = if M::EFFECTS { *self.pass } else { Pass::ONLY };
        batch.retain_faces(
            band_end,
            #[inline(always)]
            |batch, face| self.paint_due(batch, face, pass),
        );
    }

    /// Draws a face if it belongs to this band and pass. Returns whether a later one needs it.
    #[cfg_attr(stamps, inline(never))]
    #[cfg_attr(not(stamps), inline(always))]
    pub(super) fn paint_due(&mut self, batch: &Batch, face: Face, pass: Pass) -> bool {
        let (band_rows, points) = (self.filler.canvas.rows, batch.points(face.corners()));
        let rows = match points {
            _ if needs_clipping(points) => self.viewport.rows,
            _ if self.part.is_thin() => rows_of_lines(points),
            [top, right, left] => {
                Interval::new(next_center(top.y), next_center(right.y.max(left.y)))
            }
        };
        if rows.overlaps(band_rows) && pass.layer.is_none_or(|is_back| is_back == face.is_back()) {
            self.face(batch, face);
        }
        // Another sample's shift may take it one row further.
        rows.end + i32::from(pass.shift.is_some()) > band_rows.end || !pass.is_last
    }

    #[inline(always)]
    fn face(&mut self, batch: &Batch, face: Face) {
        if self.part.is_thin() {
            self.outline(batch, face);
        } else if const { !matches!(M::JOB, Job::Color) } || self.part.has_effects() {
            // A constant condition keeps what a mode never does from being compiled.
            if const { M::EFFECTS } {
                self.face_with_effects(batch, face);
            }
        } else {
            self.plain_face(batch, face);
        }
    }

    #[inline(always)]
    fn plain_face(&mut self, batch: &Batch, face: Face) {
        let (part, shading) = (self.part, self.part.mode.shading());
        let texture = part.material.texture.filter(|_| M::TEXTURES);
        if shading == Shading::Phong {
            return self.per_pixel(batch, face, texture);
        }
        let levels = match part.uses_vertex_colors(face) {
            true => batch.levels(face),
            false => self.light_face(batch, face),
        };
        if let Some(texture) = texture {
            self.textured(batch, face, texture, levels);
        } else if part.is_solid() {
            self.shade(
                batch,
                face,
                &Solid::<F::Layout>(F::Layout::from_shaded(levels[0]), PhantomData),
                &[[]; 3],
            );
        } else if const { F::Layout::IS_565 } {
            self.shade(batch, face, &Smooth565, &levels);
        } else {
            let values = triple::map(levels, Smooth::<F::Layout>::values);
            self.shade(batch, face, &Smooth::<F::Layout>(PhantomData), &values);
        }
    }

    #[inline(always)]
    fn textured(
        &mut self,
        batch: &Batch,
        face: Face,
        texture: Texture<'a>,
        levels: [ShadedColor; 3],
    ) {
        let part = self.part;
        let uvs = part.mesh.corner_uvs(self.sources(batch, face));
        if const { F::Layout::IS_565 }
            && let Some(tile) = &part.gray_tile
        {
            self.shade(batch, face, &Dimmed(tile), &triple::zip(uvs, levels, Dimmed::values));
        } else {
            let lights = triple::map(levels, light_values::<F::Layout>);
            let values =
                triple::zip(uvs, lights, |[u, v], [red, green, blue]| [u, v, red, green, blue]);
            self.shade(batch, face, &Tinted::<F::Layout>(texture, PhantomData), &values);
        }
    }

    #[inline(never)]
    fn per_pixel(&mut self, batch: &Batch, face: Face, texture: Option<Texture<'a>>) {
        let Some(illumination) = self.illumination() else { return };
        let (Part { mesh, material, .. }, sources) = (self.part, self.sources(batch, face));
        let tints = || triple::map(sources, |index| mesh.vertex_color(index, material.color));
        let shader = PerPixel::<R, F::Layout> {
            illumination,
            material,
            texture,
            normals: self.normals(sources, face),
            positions: triple::map(sources, |index| mesh.position(index)),
            colors: (!mesh.colors.is_empty()).then(tints),
            layout: PhantomData,
        };
        let values = PerPixel::<R, F::Layout>::values(triple::map(sources, |index| mesh.uv(index)));
        self.shade(batch, face, &shader, &values);
    }

    /// The colours at the corners of a face that shares none with its neighbours.
    #[inline(never)]
    fn light_face(&self, batch: &Batch, face: Face) -> [ShadedColor; 3] {
        let mut levels = [[0; 3]; 3];
        let Some(illumination) = self.illumination() else { return levels };
        let (Part { mesh, material, mode, .. }, sources) = (self.part, self.sources(batch, face));
        if mode.shading() == Shading::Flat {
            let mut spot = Spot {
                normal: self.face_normal(sources),
                position: [R::ZERO; 3],
                color: material.color,
            };
            if !mesh.colors.is_empty() {
                spot.color = Color::mean(triple::map(sources, |index| {
                    mesh.vertex_color(index, material.color)
                }));
            }
            if illumination.needs_positions() {
                let corners = triple::map(sources, |index| mesh.position(index));
                spot.position = point_within(&corners, [(1 << 30) / 3; 2]);
            }
            return [illumination.shade(material, &mut spot); 3];
        }
        let normals = self.normals(sources, face);
        for (corner, levels) in levels.iter_mut().enumerate() {
            *levels = illumination.shade_vertex(mesh, material, sources[corner], normals[corner]);
        }
        levels
    }

    /// The normals at a face's corners, on the side that is seen.
    fn normals(&self, sources: [usize; 3], face: Face) -> [[R::Unit; 3]; 3] {
        let mesh = &self.part.mesh;
        if !mesh.has_normals() {
            return [self.face_normal(sources); 3];
        }
        let mut normals = [[R::Unit::ZERO; 3]; 3];
        for (normal, &index) in normals.iter_mut().zip(&sources) {
            *normal = mesh.normal(index);
        }
        if face.is_back() {
            normals.as_flattened_mut().iter_mut().for_each(|value| *value = -*value);
        }
        normals
    }

    /// The normal of a face's plane, on the side that is seen.
    #[inline(never)]
    fn face_normal(&self, sources: [usize; 3]) -> [R::Unit; 3] {
        let corners = triple::map(sources, |index| self.part.mesh.position(index));
        self.staged.map_or([R::Unit::ZERO; 3], |staged| staged.seen_normal(corners))
    }

    /// A point, a line, or a triangle's edges.
    #[inline(never)]
    fn outline(&mut self, batch: &Batch, face: Face) {
        let (corners, mut levels) = (face.corners(), batch.levels(face));
        match M::JOB {
            Job::Color => {}
            Job::Shadow => return,
            Job::Survey => {
                let [red, green, blue, _] =
                    self.staged.map_or(0, |staged| staged.index as u32 + 1).to_le_bytes();
                levels = [Color::from_rgb8(red, green, blue).to_shaded(); 3];
            }
        }
        if self.part.mode.shading() == Shading::HiddenLine && self.part.has_faces() {
            let shader =
                Solid::<F::Layout>(F::Layout::from_color(self.view.scene.background), PhantomData);
            let hide = |filler: &mut Filler<'_, F, D>,
                        points: [&Point; 3],
                        values: &[[i32; 0]; 3]| {
                // Far enough behind its own edges for them to show.
                let setback = depth_slope(points) + FAR_DEPTH / 2;
                let [a, b, c] =
                    triple::map(points, |point| Point { depth: point.depth - setback, ..*point });
                filler.fill_any([&a, &b, &c], values, &shader);
            };
            match batch.points(corners) {
                points if needs_clipping(points) => {
                    self.each_clipped_piece(batch, face, &[[]; 3], hide)
                }
                points => hide(self.filler, points, &[[]; 3]),
            }
        }
        for (from, to) in
            [(0, 1), (1, 2), (2, 0)].into_iter().take(if self.part.has_faces() { 3 } else { 1 })
        {
            let ends = [corners[from], corners[to], corners[to]];
            let levels = [levels[from], levels[to], levels[to]];
            let points = batch.points(ends);
            if !needs_clipping(points) {
                self.line([(points[0], &levels[0]), (points[1], &levels[1])]);
            } else if let Some(staged) = self.staged {
                let [from, to, _] = batch.clip_points(&self.part.mesh, &staged.projector, ends);
                if let Some(pieces) = staged.projector.volume.clip_line([from, to]) {
                    let [from, to] = pieces.map(|piece| self.project(staged, &piece, &levels));
                    self.line([(&from.0, &from.1), (&to.0, &to.1)]);
                }
            }
        }
    }

    #[inline(always)]
    fn line(&mut self, ends: [(&Point, &ShadedColor); 2]) {
        match self.part.is_antialiased() {
            true => smooth_line::sampled(&mut self.filler.canvas, ends),
            false => line::blended(&mut self.filler.canvas, ends),
        }
    }

    #[inline(always)]
    fn shade<const N: usize, const K: usize>(
        &mut self,
        batch: &Batch,
        face: Face,
        shader: &impl Shader<N, K>,
        values: &[[i32; N]; 3],
    ) {
        let points = batch.points(face.corners());
        if needs_clipping(points) {
            self.each_clipped_piece(batch, face, values, |filler, points, values| {
                filler.fill_any(points, values, shader);
            });
        } else {
            self.filler.fill(points, values, shader);
        }
    }

    /// Calls `draw` for each triangle that clipping leaves of a face.
    #[inline(never)]
    pub(super) fn each_clipped_piece<const N: usize>(
        &mut self,
        batch: &Batch,
        face: Face,
        values: &[[i32; N]; 3],
        mut draw: impl FnMut(&mut Filler<'_, F, D>, [&Point; 3], &[[i32; N]; 3]),
    ) {
        let Some(staged) = self.staged else { return };
        let polygon = staged.projector.volume.clip_triangle(batch.clip_points(
            &self.part.mesh,
            &staged.projector,
            face.corners(),
        ));
        let mut fan = [(Point::default(), [0; N]); 3];
        for (index, piece) in polygon.vertices().iter().enumerate() {
            fan[1] = fan[2];
            fan[if index == 0 { 0 } else { 2 }] = self.project(staged, piece, values);
            if index >= 2 {
                let [a, b, c] = &fan;
                draw(self.filler, [&a.0, &b.0, &c.0], &[a.1, b.1, c.1]);
            }
        }
    }

    #[inline(always)]
    fn project<const N: usize>(
        &self,
        staged: &Staged<'a, R>,
        piece: &Piece<R>,
        values: &[[i32; N]; 3],
    ) -> (Point, [i32; N]) {
        (staged.projector.volume.project_nearby(piece.position, self.viewport), piece.blend(values))
    }

    #[inline(always)]
    pub(super) fn sources(&self, batch: &Batch, face: Face) -> [usize; 3] {
        triple::map(face.corners(), |corner| batch.source(&self.part.mesh, corner))
    }

    fn illumination(&self) -> Option<&'p Illumination<'a, R>> {
        Some(&self.staged?.illumination)
    }
}
