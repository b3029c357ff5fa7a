//! Writing GLB: glTF 2.0 with its one buffer in the same file.

mod animations;
mod document;
mod materials;
mod nodes;
mod primitive;
mod scene;

use std::io::Write;

use crate::error::Result;
use crate::model::Model;
use document::Document;
use nodes::Nodes;

pub(super) fn write(model: &Model, out: &mut dyn Write) -> Result<()> {
    let mut document = Document::default();
    let mut nodes = Nodes::of(&model.graph, scene::needs_common_root(model))?;
    let morphed = scene::add_meshes(model, &mut nodes, &mut document)?;
    for clip in &model.graph.clips {
        animations::add(clip, &morphed, &mut nodes, &mut document)?;
    }
    nodes.finish(&model.graph, &mut document)?;
    document.write(out)
}
