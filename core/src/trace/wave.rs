//! Many paths that take each bounce together (Laine, Karras and Aila, "Megakernels Considered
//! Harmful", 2013). Rays and look-ups go one by one, and the sums between them in vectors.

#![cfg_attr(not(feature = "simd"), allow(clippy::modulo_one, reason = "there is one lane"))]

use core::f32::consts::PI;

use super::bounce::{CERTAIN, Incoming, Onward, Path, Shadow, Vertex};
use super::bsdf::max_channel;
use super::cast::Aim;
use super::emitters::Lamp;
use super::lanes::{LANES, Lanes};
use super::path::{LIGHT_UNIT, Tally, aim_at};
use super::probe::Probe;
use super::sampler::Draw;
use super::site::Sites;
use super::sobol::PAIRS;
use super::tracer::{Sample, Tracer};
use crate::math::triple;
use crate::scene::LightKind;

/// Enough that lanes stay full as paths end, and few enough for the nearest cache.
const PATHS: usize = if LANES > 1 { 8 * LANES } else { 1 };

pub(super) struct Wave<'t, 'a> {
    tracer: &'t Tracer<'a, f32>,
    sites: Sites<'a>,
    /// One for each sample, in the order that they were added.
    tallies: heapless::Vec<Tally, PATHS>,
    /// Those that have not ended.
    paths: heapless::Vec<Path, PATHS>,
    /// The ray of each of them.
    probes: heapless::Vec<Probe<'a>, PATHS>,
    /// The rest is room for the steps of one bounce.
    vertices: Lanes<Vertex>,
    choices: Lanes<Draw>,
    lamps: Lanes<Lamp<f32>>,
    lamplight: Lanes<[f32; 3]>,
    incoming: Lanes<Incoming>,
    shadows: Lanes<Shadow>,
    onward: Lanes<Onward>,
}

impl<'t, 'a> Wave<'t, 'a> {
    pub(super) fn new(tracer: &'t Tracer<'a, f32>) -> Self {
        Self {
            tracer,
            sites: Sites::new(tracer.world),
            tallies: heapless::Vec::new(),
            paths: heapless::Vec::new(),
            probes: heapless::Vec::new(),
            vertices: Lanes::ZEROS,
            choices: Lanes::ZEROS,
            lamps: Lanes::ZEROS,
            lamplight: Lanes::ZEROS,
            incoming: Lanes::ZEROS,
            shadows: Lanes::ZEROS,
            onward: Lanes::ZEROS,
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.tallies.is_full()
    }

    /// Starts a path whose light goes to the sum at `place`.
    #[inline(always)]
    pub(super) fn start(
        &mut self,
        Sample { ray, reach, weight, sampler }: Sample<f32>,
        place: usize,
    ) {
        let (index, throughput) = (self.tallies.len() as u32, [1.0; 3]);
        _ = self.paths.push(Path {
            throughput,
            density: CERTAIN,
            is_scattered: false,
            sampler,
            course: 0,
            index,
        });
        _ = self.tallies.push(Tally { place, weight: weight as f32, radiance: [0.0; 3] });
        _ = self.probes.push(Probe::new(ray, reach));
    }

    /// Follows all paths to their ends, and adds them to their sums in the order that they started.
    pub(super) fn finish(&mut self, sums: &mut [[f32; 4]]) {
        for bounce in 0.. {
            if self.paths.is_empty() {
                break;
            }
            self.advance(bounce);
        }
        self.tallies.iter().for_each(|tally| tally.add_to(sums));
        self.tallies.clear();
    }

    /// Takes each path one bounce on. Those that last move to the front.
    fn advance(&mut self, bounce: u32) {
        self.tracer.world.cast_all(&mut self.probes, aim_at(bounce));
        let (mut taken, mut kept) = (0, 0);
        while taken < self.paths.len() {
            let count = self.find_vertices(&mut taken, bounce);
            if count == 0 {
                break;
            }
            self.add_lights(count);
            self.add_lamps(count);
            self.scatter(count, bounce);
            for lane in 0..count {
                let Onward { path, ray } = self.onward.get(lane);
                // Each is written, and the next overwrites one that has ended: no branch need guess.
                if let Some((place, probe)) =
                    self.paths.get_mut(kept).zip(self.probes.get_mut(kept))
                {
                    (*place, *probe) = (path, Probe::new(ray, f32::MAX));
                }
                kept += usize::from(max_channel(path.throughput) > 0.0);
            }
        }
        self.paths.truncate(kept);
        self.probes.truncate(kept);
    }

    /// Takes paths until the lanes are full of their next vertices. Returns how many lanes are used.
    #[inline(never)]
    fn find_vertices(&mut self, taken: &mut usize, bounce: u32) -> usize {
        let mut count = 0;
        while count < LANES
            && let Some(path) = self.paths.get_mut(*taken)
            && let Some(probe) = self.probes.get_mut(*taken)
        {
            *taken += 1;
            if let Some(tally) = self.tallies.get_mut(path.index as usize)
                && let Some(vertex) =
                    self.tracer.next_vertex(path, probe, bounce, tally, &mut self.sites)
            {
                self.vertices.set(count, vertex);
                count += 1;
            }
        }
        count
    }

    /// Adds the light of each of the scene's lights, which no path can run into.
    fn add_lights(&mut self, count: usize) {
        let Tracer { world, .. } = self.tracer;
        let lights = world.scene.lights.iter().enumerate();
        for light in lights.filter(|(_, light)| !matches!(light.kind, LightKind::Ambient)) {
            for lane in 0..count {
                let mut vertex = self.vertices.get(lane);
                let (point, normal) = (vertex.ground.above(), vertex.normal());
                let arrival = self.tracer.arrival(light, point, normal, &mut vertex.path.sampler);
                let incoming = arrival.map(|arrival| Incoming {
                    towards: arrival.direction,
                    reach: arrival.distance,
                    light: triple::scale(arrival.reach.1, LIGHT_UNIT * PI),
                    density: CERTAIN,
                });
                self.incoming.set(lane, incoming.unwrap_or_default());
                self.vertices.change(lane, |own| own.path.sampler = vertex.path.sampler);
            }
            self.add_incoming(count);
        }
    }

    /// Adds the light of one point of a lamp.
    #[inline(never)]
    fn add_lamps(&mut self, count: usize) {
        let Tracer { world, .. } = self.tracer;
        if world.emitters.is_empty() {
            return;
        }
        let Self { vertices, choices, lamps, lamplight, incoming, sites, .. } = self;
        choices.fill(
            world.vector_unit,
            #[inline(always)]
            |lane| vertices.get(lane).lamp_draw(),
        );
        for lane in 0..count {
            match world.choose_emitter(choices.get(lane)).and_then(
                #[inline(always)]
                |contact| sites.at(&contact),
            ) {
                Some(site) => {
                    lamps.set(lane, Lamp::new(&site.surface, site.density));
                    lamplight.set(lane, site.lamplight);
                }
                None => lamplight.set(lane, [0.0; 3]),
            }
        }
        incoming.fill(
            world.vector_unit,
            #[inline(always)]
            |lane| vertices.get(lane).incoming(&lamps.get(lane), lamplight.get(lane)),
        );
        self.add_incoming(count);
    }

    /// Adds what each vertex reflects of its incoming light.
    #[inline(never)]
    fn add_incoming(&mut self, count: usize) {
        let Self { tracer: Tracer { world, .. }, vertices, incoming, shadows, tallies, .. } = self;
        vertices.map_into(
            shadows,
            world.vector_unit,
            count,
            #[inline(always)]
            |vertex, lane| vertex.shadow(incoming.get(lane)),
        );
        let (mut lanes, mut lit) = ([0; LANES], 0);
        for lane in 0..count {
            lanes[lit % LANES] = lane;
            lit += usize::from(shadows.get(lane).matters);
        }
        let (lanes, mut probes) = (&lanes[..lit.min(LANES)], heapless::Vec::<_, LANES>::new());
        for &lane in lanes {
            let Shadow { ray, reach, .. } = shadows.get(lane);
            _ = probes.push(Probe::new(ray, reach));
        }
        world.cast_all(&mut probes, Aim::Any);
        for (&lane, Probe { ray, reach, found }) in lanes.iter().zip(&probes) {
            let let_through = world.visibility_past(*found, ray, *reach, false, true).to_f32();
            if let Some(tally) = tallies.get_mut(vertices.get(lane).path.index as usize) {
                tally.add(shadows.get(lane).light, let_through);
            }
        }
    }

    #[inline(never)]
    fn scatter(&mut self, count: usize, bounce: u32) {
        let pair = PAIRS[bounce as usize % PAIRS.len()];
        let Self { tracer, vertices, onward, .. } = self;
        vertices.map_into(
            onward,
            tracer.world.vector_unit,
            count,
            #[inline(always)]
            move |vertex, _| vertex.scatter(bounce, &pair),
        );
    }
}
