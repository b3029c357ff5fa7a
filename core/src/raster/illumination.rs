//! The scene's lights as one object meets them.

use crate::color::{Color, ShadedColor};
use crate::math::affine::{Rows, linear};
use crate::math::{Arithmetic, Kernel, Real, Unit, triple, wide};
use crate::scene::{
    Camera, IncidentLight, Light, LightKind, LightProducts, Material, Mesh, PhongLighting, Scene,
};

/// How many directional lights are worked out ahead.
const READY_BEAMS: usize = 3;

type Vector<R> = [<R as Kernel>::Unit; 3];

/// Lights in the space where they are cheapest: the model's own if every vertex meets them alike,
/// so that normals need no transform; else the world's.
pub(super) struct Illumination<'a, R: Real> {
    ambient: Vector<R>,
    to_eye: Vector<R>,
    beams: [IncidentLight<R::Unit>; READY_BEAMS],
    beam_count: usize,
    /// From the first light that is not in `beams` on.
    other_lights: &'a [Light<R>],
    is_in_world: bool,
    normals_to_world: [Vector<R>; 3],
    positions_to_world: Rows<R>,
    /// Where the eye is, unless it counts as infinitely far.
    eye: Option<[R; 3]>,
}

/// A point on a surface, in the mesh's own coordinates.
pub(super) struct Spot<R: Real> {
    pub(super) normal: Vector<R>,
    /// Only read if the illumination [`needs_positions`](Illumination::needs_positions).
    pub(super) position: [R; 3],
    pub(super) color: Color,
}

/// The point of a triangle that has the given shares, in Q30, of its second and third corner.
pub(super) fn point_within<R: Real>([a, b, c]: &[[R; 3]; 3], shares: [i32; 2]) -> [R; 3] {
    triple::map([0, 1, 2], |i| {
        a[i] + (b[i] - a[i]).portion(shares[0]) + (c[i] - a[i]).portion(shares[1])
    })
}

impl<'a, R: Real> Illumination<'a, R> {
    #[inline(always)]
    pub(super) fn dark() -> Self {
        let zero = [R::Unit::ZERO; 3];
        Self {
            ambient: zero,
            to_eye: zero,
            beams: [IncidentLight { towards: zero, halfway: zero, color: zero }; READY_BEAMS],
            beam_count: 0,
            other_lights: &[],
            is_in_world: false,
            normals_to_world: [zero; 3],
            positions_to_world: [[R::ZERO; 4]; 3],
            eye: None,
        }
    }

    /// Turns to an object with the given map from its positions to the world.
    #[inline(never)]
    pub(super) fn aim(
        &mut self,
        scene: &Scene<'a, R>,
        camera: &Camera<R>,
        to_world: &Rows<R::Wide>,
    ) {
        wide::narrow(to_world.as_flattened(), self.positions_to_world.as_flattened_mut());
        self.set_normal_matrix(to_world);
        self.eye = scene.eye(camera);
        let most_ready = if self.eye.is_some() { 0 } else { READY_BEAMS };
        (self.ambient, self.beam_count) = ([R::Unit::ZERO; 3], 0);
        self.other_lights = &[];
        for (index, light) in scene.lights.iter().enumerate() {
            match (&light.kind, self.beams[..most_ready].get_mut(self.beam_count)) {
                (LightKind::Ambient, _) => {
                    self.ambient = triple::add(self.ambient, light.scaled_color())
                }
                _ if !self.other_lights.is_empty() => {}
                (LightKind::Directional { towards }, Some(beam)) => {
                    (beam.towards, beam.color) =
                        (R::direction(towards.to_array()), light.scaled_color());
                    self.beam_count += 1;
                }
                _ => self.other_lights = scene.lights.get(index..).unwrap_or_default(),
            }
        }

        self.is_in_world = self.needs_positions() || !keeps_angles(&self.normals_to_world);
        let to_model = triple::transpose(self.normals_to_world);
        let localize =
            |direction| if self.is_in_world { direction } else { turn(&to_model, &direction) };
        self.to_eye = localize(R::direction(camera.backward()));
        for beam in self.beams.iter_mut().take(self.beam_count) {
            *beam = IncidentLight::new(localize(beam.towards), self.to_eye, beam.color);
        }
    }

    /// The inverse transpose, scaled so that its largest entry is a half.
    fn set_normal_matrix(&mut self, to_world: &Rows<R::Wide>) {
        let mut matrix = linear(to_world);
        wide::moderate(matrix.as_flattened_mut());
        let (mut cofactors, determinant) = wide::cofactors(&matrix);
        wide::moderate(cofactors.as_flattened_mut());
        let half = R::Unit::from_q15(if determinant < R::Wide::ZERO { -1 << 14 } else { 1 << 14 });
        for (unit, &entry) in
            self.normals_to_world.as_flattened_mut().iter_mut().zip(cofactors.as_flattened())
        {
            *unit = R::narrow(entry).to_unit() * half;
        }
    }

    #[inline(always)]
    pub(super) fn needs_positions(&self) -> bool {
        !self.other_lights.is_empty()
    }

    /// The colour that the eye sees at a vertex, were its normal the given one.
    #[cfg_attr(for_size, inline(never))]
    #[cfg_attr(not(for_size), inline(always))]
    pub(super) fn shade_vertex(
        &self,
        mesh: &Mesh<'_, R>,
        material: &Material<'_>,
        index: usize,
        normal: Vector<R>,
    ) -> ShadedColor {
        let position = if self.needs_positions() { mesh.position(index) } else { [R::ZERO; 3] };
        self.shade(
            material,
            &mut Spot { normal, position, color: mesh.vertex_color(index, material.color) },
        )
    }

    /// The colour that the eye sees at a spot, which may be moved to world space.
    #[inline(never)]
    pub(super) fn shade(&self, material: &Material<'_>, spot: &mut Spot<R>) -> ShadedColor {
        let (mut to_eye, mut local_eye) = (&self.to_eye, None);
        if self.is_in_world {
            to_eye = local_eye.insert(self.move_to_world(spot));
        }
        let mut reflection = PhongLighting::new(material, spot.color, to_eye, self.ambient);
        let (mut ready, mut others) = (self.beams.iter().take(self.beam_count), self.other_lights);
        let mut made = None;
        loop {
            let beam = match ready.next() {
                Some(beam) => beam,
                None if others.is_empty() => return reflection.color().to_shaded(),
                None => made.insert(next_beam(&mut others, &spot.position, to_eye)),
            };
            reflection.add(spot.normal, beam);
        }
    }

    /// [`shade`](Self::shade) for spots of the material's own colour, if only their normals matter.
    /// The rest of the work is then done once.
    #[inline(always)]
    pub(super) fn by_normal<'s>(
        &'s self,
        material: &'s Material<'_>,
    ) -> Option<impl Fn(Vector<R>) -> ShadedColor + 's> {
        if self.is_in_world {
            return None;
        }
        let beams = self.beams.get(..self.beam_count)?;
        let mut responses = [LightProducts::default(); READY_BEAMS];
        for (response, beam) in responses.iter_mut().zip(beams) {
            *response = LightProducts::new(material, material.color, beam.color);
        }
        let unlit = PhongLighting::new(material, material.color, &self.to_eye, self.ambient);
        Some(
            #[inline(always)]
            move |normal| {
                let mut reflection = unlit;
                match beams {
                    // The usual case, without a loop's registers.
                    [beam] => reflection.add_with(normal, beam, || responses[0]),
                    _ => (beams.iter().zip(&responses)).for_each(|(beam, response)| {
                        reflection.add_with(normal, beam, || *response)
                    }),
                }
                reflection.color().to_shaded()
            },
        )
    }

    /// As [`shade`](Self::shade), where only a share of the light at each index may arrive. `lights`
    /// are the scene's.
    #[inline(never)]
    pub(super) fn shade_in_shadow(
        &self,
        lights: &[Light<R>],
        material: &Material<'_>,
        spot: &mut Spot<R>,
        visibility: &dyn Fn(usize) -> Option<R::Unit>,
    ) -> Color {
        let to_eye = if self.is_in_world { self.move_to_world(spot) } else { self.to_eye };
        let mut reflection = PhongLighting::new(material, spot.color, &to_eye, self.ambient);
        let mut ready = self.beams.iter().take(self.beam_count);
        for (index, light) in
            lights.iter().enumerate().filter(|(_, light)| !matches!(light.kind, LightKind::Ambient))
        {
            let mut beam = ready.next().copied().unwrap_or_else(|| {
                next_beam(&mut core::slice::from_ref(light), &spot.position, &to_eye)
            });
            if R::Unit::dot(spot.normal, beam.towards) > R::Unit::ZERO {
                beam.color =
                    visibility(index).map_or(beam.color, |share| triple::scale(beam.color, share));
                reflection.add(spot.normal, &beam);
            }
        }
        reflection.color()
    }

    #[inline(always)]
    pub(super) fn normal_in_world(&self, normal: Vector<R>) -> Vector<R> {
        turn(&self.normals_to_world, &normal)
    }

    #[inline]
    pub(super) fn position_in_world(&self, own: [R; 3]) -> [R; 3] {
        let mut position = own;
        for (sum, row) in position.iter_mut().zip(&self.positions_to_world) {
            *sum = row.iter().zip(&own).fold(row[3], |sum, (&entry, &value)| sum + entry * value);
        }
        position
    }

    /// Returns the direction to the eye.
    #[inline(never)]
    fn move_to_world(&self, spot: &mut Spot<R>) -> Vector<R> {
        spot.normal = self.normal_in_world(spot.normal);
        if self.needs_positions() {
            spot.position = self.position_in_world(spot.position);
        }
        self.eye.map_or(self.to_eye, |eye| R::direction(triple::sub(eye, spot.position)))
    }
}

/// Takes the first of the lights, and returns what reaches a point from it.
#[inline(never)]
fn next_beam<R: Real>(
    lights: &mut &[Light<R>],
    point: &[R; 3],
    to_eye: &Vector<R>,
) -> IncidentLight<R::Unit> {
    let (towards, color) = lights
        .split_off_first()
        .map_or([[R::Unit::ZERO; 3]; 2].into(), |light| light.sample(point));
    IncidentLight::new(towards, *to_eye, color)
}

#[inline(never)]
fn turn<U: Unit>(matrix: &[[U; 3]; 3], direction: &[U; 3]) -> [U; 3] {
    U::normalize(triple::map(*matrix, |row| U::dot(row, *direction)))
}

/// Whether a matrix only turns, mirrors and scales evenly, as far as the eye can tell.
fn keeps_angles<U: Unit>(rows: &[[U; 3]; 3]) -> bool {
    let (mut previous, tolerance) = (rows[2], U::from_q15(16));
    rows.iter().all(|&row| {
        let before = core::mem::replace(&mut previous, row);
        let stretch = U::dot(triple::add(row, before), triple::sub(row, before));
        U::dot(row, before).abs() < tolerance && stretch.abs() < tolerance
    })
}
