//! `trilume info`.

use std::io;
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;
use trilume_host::{Baked, Bounds, Model, Result, load_baked};

use crate::console::{Console, rounded};
use crate::source::Source;

/// About as many as the `f32` positions hold.
const DIGITS: usize = 7;

#[derive(Args)]
pub(crate) struct Info {
    /// An OBJ, STL, PLY, glTF, GLB or .tlm file
    model: PathBuf,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    source: Source,
}

#[derive(Serialize)]
struct Facts<'a> {
    triangles: usize,
    vertices: usize,
    segments: usize,
    points: usize,
    area: f64,
    /// The least corner, then the greatest.
    bounds: [[f64; 3]; 2],
    materials: usize,
    /// The width and height of each.
    textures: Vec<[u32; 2]>,
    animations: Vec<Animation>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Animation {
    name: String,
    seconds: f64,
}

impl Info {
    pub(crate) fn run(&self, console: &Console) -> Result<()> {
        let model = self.source.load(&self.model, console)?;
        let baked = load_baked(&self.model)?;
        let facts = Facts::of(&model, baked.as_ref().map_or(model.animations(), Baked::animations));
        if self.json {
            console.print(&serde_json::to_string(&facts).map_err(io::Error::from)?)
        } else {
            console.print_table(&facts.rows())
        }
    }
}

impl<'a> Facts<'a> {
    fn of(model: &'a Model, animations: Vec<(&str, f64)>) -> Self {
        let animation = |(name, seconds): (&str, f64)| Animation { name: name.to_owned(), seconds };
        Self {
            triangles: model.triangle_count(),
            vertices: model.vertex_count(),
            segments: model.line_count(),
            points: model.point_count(),
            area: model.area(),
            bounds: model.bounds().map(|Bounds { min, max }| [min, max]).unwrap_or_default(),
            materials: model.materials().len(),
            textures: model.images().iter().map(|image| [image.width(), image.height()]).collect(),
            animations: animations.into_iter().map(animation).collect(),
            warnings: model.warnings(),
        }
    }

    fn rows(&self) -> Vec<(&'static str, String)> {
        let point = |point: [f64; 3]| point.map(|value| rounded(value, DIGITS)).join(",");
        let [min, max] = self.bounds;
        let mut rows = vec![
            ("triangles", self.triangles.to_string()),
            ("vertices", self.vertices.to_string()),
        ];
        let others =
            [("segments", self.segments), ("points", self.points), ("materials", self.materials)];
        let present = others.into_iter().filter(|&(_, count)| count > 0);
        rows.extend(present.map(|(name, count)| (name, count.to_string())));
        rows.extend(self.textures.iter().map(|[w, h]| ("texture", format!("{w} x {h}"))));
        rows.extend(self.animations.iter().map(|Animation { name, seconds }| {
            ("animation", format!("{name:?}, {} s", rounded(*seconds, 4)))
        }));
        rows.push(("area", rounded(self.area, DIGITS)));
        rows.push(("bounds", format!("{} to {}", point(min), point(max))));
        rows.push(("size", point(Bounds { min, max }.size())));
        rows
    }
}
