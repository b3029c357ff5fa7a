//! Points, lines and the edges of triangles.

use super::assembler::{Assembler, Content};
use super::face::AssembledFace;
use crate::canvas::FAR_DEPTH;
use crate::color::shaded;
use crate::math::{Real, triple};
use crate::raster::fragment::fused::{Smooth565, Smooth888};
use crate::raster::fragment::{RenderTarget, Target};
use crate::raster::line::{self, Background, LineColor, to_pixel};
use crate::raster::mode::{Mode, Output, Shading};
use crate::raster::triangle::fill_fused;
use crate::raster::vertex::{ObjectSetup, interpolate, needs_clipping};
use crate::raster::viewport::{Point, depth_slope, double_area, from_top};
use crate::scene::cluster::CLUSTER_VERTICES;

/// The lines of one cluster.
pub(super) struct Wireframe {
    content: Content,
    background: Background,
    /// The colour of every line, unless the vertices have their own.
    color: Option<LineColor>,
    /// For each vertex, a bit for each vertex that it has been joined to.
    joined: [u32; CLUSTER_VERTICES],
}

impl Wireframe {
    #[inline(always)]
    pub(super) fn new<R: Real, M: Mode>(assembler: &Assembler<'_, '_, R, M>, is_565: bool) -> Self {
        let (part, scene) = (assembler.part, &assembler.view.scene);
        let pixel = match M::OUTPUT {
            Output::GBuffer => assembler.object.map(|object| object.index as u32 + 1),
            _ => part
                .mesh
                .colors
                .is_empty()
                .then(|| to_pixel(part.material.color.to_shaded(), is_565)),
        };
        let (color, is_transparent, is_linear) =
            (scene.background, scene.is_transparent, scene.is_linear);
        Self {
            content: if M::EFFECTS { assembler.pass.content } else { Content::Opaque },
            background: Background { color, is_transparent, is_linear },
            color: pixel.map(LineColor::Solid),
            joined: [0; CLUSTER_VERTICES],
        }
    }

    #[inline(always)]
    pub(super) fn draw<R: Real, M: Mode, B: Target + ?Sized>(
        &mut self,
        face: &AssembledFace<'_, '_, R, M>,
        target: &mut RenderTarget<B>,
    ) {
        let (part, [a, b, c]) = (face.part, face.face.corners());
        if part.mode.shading() == Shading::HiddenLine
            && part.has_faces()
            && self.content != Content::SmoothLines
        {
            self.occlude(face, target);
            // Without a depth buffer, that has erased the edges that it has in common with others.
            [a, b, c].into_iter().for_each(|corner| self.joined[corner % CLUSTER_VERTICES] = 0);
        }
        if self.content != Content::Occluders {
            self.join(face, target, a, b);
            if part.has_faces() {
                self.join(face, target, b, c);
                self.join(face, target, c, a);
            }
        }
    }

    /// Draws the line between two of the cluster's vertices, unless it is there already.
    #[cfg_attr(for_size, inline(never))]
    #[cfg_attr(not(for_size), inline(always))]
    fn join<R: Real, M: Mode, B: Target + ?Sized>(
        &mut self,
        face: &AssembledFace<'_, '_, R, M>,
        target: &mut RenderTarget<B>,
        from: usize,
        to: usize,
    ) {
        let (from, to) = (from % CLUSTER_VERTICES, to % CLUSTER_VERTICES);
        if self.joined[from] >> to & 1 == 1 {
            return;
        }
        // The neighbour runs along the edge the other way.
        self.joined[to] |= 1 << from;
        let [start, end] = [from, to].map(|corner| &face.cluster.vertices[corner]);
        if (start.point.depth | end.point.depth) < 0 {
            self.clipped_line(face, target, [from, to]);
        } else {
            self.line(face, target, [&start.point, &end.point], [start.color, end.color]);
        }
    }

    #[inline(never)]
    fn clipped_line<R: Real, M: Mode, B: Target + ?Sized>(
        &self,
        face: &AssembledFace<'_, '_, R, M>,
        target: &mut RenderTarget<B>,
        [from, to]: [usize; 2],
    ) {
        let Some(ObjectSetup { to_clip, .. }) = face.object else { return };
        let corners = face.cluster.clip_points(&face.part.mesh, to_clip, [from, to, to]);
        let Some([start, end]) = to_clip.volume.clip_line(&corners, face.viewport) else { return };
        let colors = triple::map([from, to, to], |at| {
            shaded::unpack(face.cluster.vertices[at % CLUSTER_VERTICES].color)
        });
        let weights = [start.weights, end.weights, end.weights];
        let colors = triple::transpose(triple::map(triple::transpose(colors), |own| {
            interpolate(&own, &weights)
        }));
        self.line(
            face,
            target,
            [&start.position, &end.position],
            [shaded::pack(colors[0]), shaded::pack(colors[1])],
        );
    }

    #[inline(always)]
    fn line<R: Real, M: Mode, B: Target + ?Sized>(
        &self,
        face: &AssembledFace<'_, '_, R, M>,
        target: &mut RenderTarget<B>,
        ends: [&Point; 2],
        colors: [u32; 2],
    ) {
        let smooth = LineColor::Smooth(colors);
        let color = self.color.as_ref().unwrap_or(&smooth);
        match M::OUTPUT == Output::Color && face.part.is_antialiased() {
            false => line::aliased(target, ends[0], ends[1], color),
            true if self.content == Content::SmoothLines => {
                line::by_coverage(target, ends, *color, &self.background)
            }
            true => line::sampled(target, ends, *color),
        }
    }

    /// Fills a triangle with the background, far enough behind its own edges for them to show.
    #[inline(never)]
    fn occlude<R: Real, M: Mode, B: Target + ?Sized>(
        &self,
        face: &AssembledFace<'_, '_, R, M>,
        target: &mut RenderTarget<B>,
    ) {
        let color = self.background.color.to_shaded();
        let fill = |target: &mut RenderTarget<B>, points: &[&Point; 3]| {
            let bias = depth_slope(*points) + FAR_DEPTH / 2;
            let [a, b, c] =
                &triple::map(*points, |point| Point { depth: point.depth - bias, ..*point });
            match target.buffers.is_565() {
                true => fill_fused(target, &[a, b, c], &[color; 3], true, &Smooth565),
                false => fill_fused(
                    target,
                    &[a, b, c],
                    &[Smooth888::varyings(color); 3],
                    true,
                    &Smooth888,
                ),
            }
        };
        if needs_clipping(face.points) {
            face.each_clipped_triangle(target, &mut |target, points, _| fill(target, points));
        } else if double_area(face.points) > 0 {
            fill(target, &from_top(face.points, face.points));
        }
    }
}
