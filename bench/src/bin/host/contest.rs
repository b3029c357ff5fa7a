//! Timing the two renderers in turns, and comparing their pictures.

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use serde::Serialize;
use trilume::PixelFormat;
use trilume_host::Picture;
use trilume_scenes::{FRAMES, HOST_SIZE, Motion};

use crate::llvmpipe::{Llvmpipe, PeerScene};

#[derive(Serialize)]
pub(crate) struct Row {
    pub(crate) scene: String,
    pub(crate) mode: &'static str,
    threads: usize,
    pub(crate) trilume_ms: f64,
    pub(crate) llvmpipe_ms: f64,
    /// The median over the turns of llvmpipe's time over ours.
    pub(crate) ratio: f64,
    /// The fraction of the last frame's pixels in which the two visibly differ.
    pub(crate) differing: f64,
}

pub(crate) struct Contest {
    pub(crate) peer: Llvmpipe,
    pub(crate) threads: usize,
    pub(crate) duration: Duration,
    /// The folder that gets the last frames.
    pub(crate) pictures: Option<PathBuf>,
}

impl Contest {
    /// Milliseconds a frame in each turn: ours by `draw`, and the peer's.
    pub(crate) fn time(
        &mut self,
        scene: &PeerScene<'_>,
        motion: Motion,
        mut draw: impl FnMut(i32) -> Result<()>,
    ) -> Result<Vec<[f64; 2]>> {
        self.peer.load(scene);
        let draw_peer =
            |frame| self.peer.draw(scene, &motion.camera(frame)?, motion.transform(frame));
        let mut turn = || anyhow::Ok([frame_ms(&mut draw)?, frame_ms(draw_peer)?]);
        turn()?; // Compiles llvmpipe's shaders and starts our threads.
        let (start, mut turns) = (Instant::now(), Vec::new());
        while turns.len() < 5 || start.elapsed() < self.duration {
            turns.push(turn()?);
        }
        Ok(turns)
    }

    /// The result of the turns that were timed last, of which `ours` is our last frame.
    pub(crate) fn row(
        &self,
        scene: &str,
        mode: &'static str,
        turns: &[[f64; 2]],
        ours: &Picture,
    ) -> Result<Row> {
        let peers =
            Picture::new(HOST_SIZE, PixelFormat::Rgba8888, self.peer.pixels().into_flattened())?;
        let [ours, peers] = [ours, &peers].map(Picture::to_rgb8);
        if let Some(folder) = &self.pictures {
            fs::create_dir_all(folder)?;
            for (name, pixels) in [("trilume", &ours), ("llvmpipe", &peers)] {
                Picture::new(HOST_SIZE, PixelFormat::Rgb888, pixels.concat())?
                    .save_png(folder.join(format!("{scene}-{mode}-{name}.png")))?;
            }
        }
        let differs = |(a, b): &(&[u8; 3], &[u8; 3])| (0..3).any(|i| a[i].abs_diff(b[i]) > 8);
        let median = |pick: fn(&[f64; 2]) -> f64| {
            let mut values: Vec<_> = turns.iter().map(pick).collect();
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        };
        Ok(Row {
            scene: scene.into(),
            mode,
            threads: self.threads,
            trilume_ms: median(|[ours, _]| *ours),
            llvmpipe_ms: median(|[_, peer]| *peer),
            ratio: median(|[ours, peer]| peer / ours),
            differing: ours.iter().zip(&*peers).filter(differs).count() as f64 / ours.len() as f64,
        })
    }
}

/// The mean time of the scene's frames.
fn frame_ms(draw: impl FnMut(i32) -> Result<()>) -> Result<f64> {
    // The last is compared. In this one the torus is face on, so the order of its triangles, which
    // baking changes, does not show when it is blended.
    const LAST: i32 = 3;
    let start = Instant::now();
    (LAST + 1..FRAMES).chain(0..=LAST).try_for_each(draw)?;
    Ok(start.elapsed().as_secs_f64() * 1e3 / f64::from(FRAMES))
}
