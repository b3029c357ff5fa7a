//! Times Trilume's path tracer beside Mitsuba's, and its rays beside Embree's.

mod clock;
mod counts;
mod embree;
mod exposure;
mod hits;
mod mitsuba;
mod paths;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::{Parser, ValueEnum};
use serde::Serialize;
use trilume_bench::Subject;

use clock::Clock;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    Mitsuba,
    Embree,
    Mcu,
}

/// The Cornell box beside Mitsuba 3, single rays beside Embree 3, and instructions a ray under QEMU.
#[derive(Parser)]
#[command(name = "bench/run rays")]
struct Arguments {
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    /// Run this part alone
    #[arg(long, value_name = "PART")]
    only: Option<Section>,
    /// Threads for each path tracer [default: all cores]
    #[arg(long)]
    threads: Option<usize>,
    /// Samples a pixel in each of Mitsuba's pictures
    #[arg(long, default_value_t = 64, value_parser = clap::value_parser!(u32).range(4..=4096))]
    samples: u32,
    /// How long to spend on each kind of ray
    #[arg(long, default_value_t = 3)]
    seconds: u64,
    /// What times are measured by
    #[arg(long, default_value = "wall")]
    clock: Clock,
    /// The model to cast rays at [default: a torus of a million triangles]
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
}

#[derive(Default, Serialize)]
struct Results {
    paths: Option<paths::Report>,
    rays: Option<hits::Report>,
    mcu: Option<Vec<counts::Row>>,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let mut results = Results::default();
    let runs = |section| arguments.only.is_none_or(|only| only == section);
    if runs(Section::Mcu) {
        results.mcu = Some(counts::run()?);
    }
    if runs(Section::Embree) {
        let subject =
            arguments.model.as_deref().map_or_else(|| Ok(Subject::dense()), Subject::file)?;
        results.rays =
            Some(hits::run(&subject, Duration::from_secs(arguments.seconds), arguments.clock)?);
    }
    if runs(Section::Mitsuba) {
        let threads = arguments.threads.unwrap_or(std::thread::available_parallelism()?.get());
        results.paths = Some(paths::run(threads.max(1), arguments.samples, arguments.clock)?);
    }

    if arguments.json {
        println!("{}", serde_json::to_string_pretty(&results)?);
    } else {
        results.mcu.iter().for_each(|rows| counts::print(rows));
        results.rays.iter().for_each(hits::Report::print);
        results.paths.iter().for_each(paths::Report::print);
    }
    results.rays.iter().try_for_each(hits::Report::check)?;
    results.paths.iter().try_for_each(paths::Report::check)
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
