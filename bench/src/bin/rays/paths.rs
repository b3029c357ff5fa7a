//! The Cornell box, path-traced in turns with Mitsuba.

use std::ops::ControlFlow;

use anyhow::{Result, ensure};
use serde::Serialize;
use trilume::{Filter, Size};
use trilume_host::{Film, Math, PreparedModel, Renderer, Shot, Tracing, cornell_box};

use crate::clock::Clock;
use crate::exposure::{BOUNCES, EYE, Exposure, FOV_DEGREES, SIDE};
use crate::median;
use crate::mitsuba::{Mitsuba, SAMPLERS};

/// The pictures made of each setting. Their spread is its error.
const SEEDS: u32 = 3;
/// The side of a region, in pixels.
const REGION: usize = 16;
/// Keeps the darkest pixels from ruling the relative error.
const ERROR_FLOOR: f64 = 0.01;
const MOST_MEAN_DIFFERENCE: f64 = 0.01;
const MOST_REGION_DIFFERENCE: f64 = 0.03;

#[derive(Serialize)]
pub(crate) struct Report {
    mitsuba_version: String,
    threads: usize,
    /// Between the two renderers' means of all their pictures, in the worst channel.
    mean_difference: f64,
    worst_region_difference: f64,
    trilume: Vec<Effort>,
    mitsuba: Vec<Row>,
}

/// What one setting takes, and the relative mean squared error that it leaves.
#[derive(Clone, Copy, Serialize)]
struct Effort {
    samples: u32,
    seconds: f64,
    error: f64,
}

#[derive(Serialize)]
struct Row {
    sampler: &'static str,
    effort: Effort,
    /// Our time to the same error.
    trilume_seconds: f64,
    ratio: f64,
}

pub(crate) fn run(threads: usize, samples: u32, clock: Clock) -> Result<Report> {
    let room = cornell_box();
    let mut mitsuba = Mitsuba::start(&room, threads, clock)?;
    let (model, mut renderer) =
        (PreparedModel::new(&room, Math::Float)?, Renderer::new().threads(threads));
    let mut expose = |samples, seed| {
        let tracing =
            Tracing::path().samples(samples).seed(seed).bounces(BOUNCES).filter(Filter::Box);
        let shot = Shot::new().eye(EYE).target([0.0; 3]).fov_degrees(FOV_DEGREES).tracing(tracing);
        let (start, mut film) = (clock.now(), Film::new(Size::new(SIDE, SIDE))?);
        shot.expose(&model, &mut renderer, &mut film, |_| ControlFlow::Continue(()))?;
        let channels = film.radiance().flat_map(|light| light.0.map(f64::from)).collect();
        anyhow::Ok(Exposure { seconds: clock.now() - start, samples, channels })
    };

    let counts = [samples / 4, samples / 2, samples, samples * 2, samples * 4];
    let (mut ours, mut theirs) = (counts.map(|_| Vec::new()), SAMPLERS.map(|_| Vec::new()));
    let mut seed = 0;
    for _ in 0..SEEDS {
        for setting in 0..SAMPLERS.len() {
            seed += 1;
            ours[setting].push(expose(counts[setting], seed)?);
            theirs[setting].push(mitsuba.expose(SAMPLERS[setting], samples, seed)?);
        }
    }

    let [our_mean, their_mean] = [&ours, &theirs].map(|all| mean(all.iter().flatten()));
    let ladder: Vec<_> = ours.iter().map(|pictures| effort(pictures, &their_mean)).collect();
    let rows = SAMPLERS.into_iter().zip(&theirs).map(|(sampler, pictures)| {
        let effort = effort(pictures, &their_mean);
        let trilume_seconds = seconds_to_reach(&ladder, effort.error);
        Row { sampler, effort, trilume_seconds, ratio: trilume_seconds / effort.seconds }
    });
    Ok(Report {
        mitsuba_version: mitsuba.version.clone(),
        threads,
        mean_difference: worst_difference(&our_mean, &their_mean, SIDE as usize),
        worst_region_difference: worst_difference(&our_mean, &their_mean, REGION),
        mitsuba: rows.collect(),
        trilume: ladder,
    })
}

/// Each picture counts by its samples.
fn mean<'a>(pictures: impl Iterator<Item = &'a Exposure> + Clone) -> Vec<f64> {
    let samples: f64 = pictures.clone().map(|picture| f64::from(picture.samples)).sum();
    let sum =
        |at: usize| pictures.clone().map(move |own| own.channels[at] * f64::from(own.samples));
    (0..3 * (SIDE * SIDE) as usize).map(|at| sum(at).sum::<f64>() / samples).collect()
}

/// Both renderers converge to one picture, so the variance between seeds is the squared error, and
/// owes nothing to the noise of a reference.
fn effort(pictures: &[Exposure], reference: &[f64]) -> Effort {
    let center = mean(pictures.iter());
    let squares = pictures.iter().flat_map(|picture| {
        let channels = picture.channels.iter().zip(&center).zip(reference);
        channels
            .map(|((own, center), level)| (own - center).powi(2) / (level * level + ERROR_FLOOR))
    });
    Effort {
        samples: pictures[0].samples,
        seconds: median(pictures.iter().map(|picture| picture.seconds)),
        error: squares.sum::<f64>() / ((pictures.len() - 1) * reference.len()) as f64,
    }
}

/// By the power law through the two steps of the ladder that are nearest to `error`.
fn seconds_to_reach(ladder: &[Effort], error: f64) -> f64 {
    let step = ladder.partition_point(|effort| effort.error > error).clamp(1, ladder.len() - 1);
    let (rough, fine) = (ladder[step - 1], ladder[step]);
    let along = (error / rough.error).ln() / (fine.error / rough.error).ln();
    rough.seconds * (fine.seconds / rough.seconds).powf(along)
}

/// The greatest relative difference in any channel's sum over any square region of this side.
fn worst_difference(ours: &[f64], theirs: &[f64], region: usize) -> f64 {
    let (side, across) = (SIDE as usize, SIDE as usize / region);
    let [ours, theirs] = [ours, theirs].map(|channels| {
        let mut sums = vec![0.0; 3 * across * across];
        for (at, value) in channels.iter().enumerate() {
            let (x, y) = (at / 3 % side, at / 3 / side);
            sums[3 * (y / region * across + x / region) + at % 3] += value;
        }
        sums
    });
    ours.iter().zip(theirs).map(|(ours, theirs)| (ours / theirs - 1.0).abs()).fold(0.0, f64::max)
}

impl Report {
    pub(crate) fn print(&self) {
        let Self { mitsuba_version: version, threads, .. } = self;
        println!(
            "The Cornell box at {SIDE} x {SIDE} on {threads} threads, beside Mitsuba {version}."
        );
        let [mean, region] =
            [self.mean_difference, self.worst_region_difference].map(|d| 100.0 * d);
        println!("The means differ by {mean:.2}%, and the worst region by {region:.2}%.\n");
        println!("| Trilume's samples | seconds | error |\n|---|---|---|");
        for Effort { samples, seconds, error } in &self.trilume {
            println!("| {samples} | {seconds:.3} | {error:.2e} |");
        }
        println!("\n| Mitsuba's sampler | samples | seconds | error | Trilume's seconds | share |");
        println!("|---|---|---|---|---|---|");
        let best = self.mitsuba.iter().map(|row| row.ratio).fold(0.0, f64::max);
        for Row { sampler, effort, trilume_seconds, ratio } in &self.mitsuba {
            let Effort { samples, seconds, error } = effort;
            let default = if *sampler == SAMPLERS[0] { " (default)" } else { "" };
            let best = if *ratio == best { " (best)" } else { "" };
            println!(
                "| {sampler}{default}{best} | {samples} | {seconds:.3} | {error:.2e} | \
                 {trilume_seconds:.3} | {ratio:.2} |"
            );
        }
    }

    /// Times mean nothing unless the pictures agree.
    pub(crate) fn check(&self) -> Result<()> {
        ensure!(
            self.mean_difference <= MOST_MEAN_DIFFERENCE
                && self.worst_region_difference <= MOST_REGION_DIFFERENCE,
            "the picture differs from Mitsuba's"
        );
        Ok(())
    }
}
