//! Mitsuba 3, in a Python process that runs `mitsuba_peer.py`.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use trilume_host::{Model, Part};

use crate::clock::Clock;
use crate::exposure::{BOUNCES, EYE, Exposure, FOV_DEGREES, SIDE};

/// Its default, and then the others.
pub(crate) const SAMPLERS: [&str; 5] =
    ["independent", "stratified", "multijitter", "orthogonal", "ldsampler"];

pub(crate) struct Mitsuba {
    process: Child,
    answers: BufReader<ChildStdout>,
    pub(crate) version: String,
}

impl Mitsuba {
    /// Loads a matt model whose colours are linear, and which has no instances.
    pub(crate) fn start(model: &Model, threads: usize, clock: Clock) -> Result<Self> {
        let bench = Path::new(env!("CARGO_MANIFEST_DIR"));
        let mut process = Command::new(bench.join("../tools/python"))
            .arg(bench.join("src/bin/rays/mitsuba_peer.py"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let answers = BufReader::new(process.stdout.take().context("no pipe from Mitsuba")?);
        let mut mitsuba = Self { process, answers, version: String::new() };

        let describe = |part: &Part| {
            let material = model.material_of(part).cloned().unwrap_or_default();
            json!({
                "positions": part.positions(),
                "triangles": part.triangles(),
                "color": material.color,
                "light": material.emissive.map(|channel| channel * material.glow),
            })
        };
        mitsuba.version = mitsuba.ask(&json!({
            "parts": model.parts().iter().map(describe).collect::<Vec<_>>(),
            "eye": EYE,
            "fov": FOV_DEGREES,
            "side": SIDE,
            "bounces": BOUNCES,
            "threads": threads,
            "clock": clock,
        }))?;
        Ok(mitsuba)
    }

    pub(crate) fn expose(&mut self, sampler: &str, samples: u32, seed: u32) -> Result<Exposure> {
        self.ask(&json!({"sampler": sampler, "samples": samples, "seed": seed}))
    }

    fn ask<T: DeserializeOwned>(&mut self, question: &Value) -> Result<T> {
        writeln!(self.process.stdin.as_ref().context("no pipe to Mitsuba")?, "{question}")?;
        let mut answer = String::new();
        ensure!(self.answers.read_line(&mut answer)? > 0, "Mitsuba stopped");
        Ok(serde_json::from_str(&answer)?)
    }
}

impl Drop for Mitsuba {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        _ = self.process.wait();
    }
}
