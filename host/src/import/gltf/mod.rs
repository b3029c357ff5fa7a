//! Reading glTF 2.0, as JSON or GLB. docs/gltf.md describes what is read.

mod animations;
mod data;
mod extensions;
mod materials;
mod meshes;
mod nodes;
mod omissions;
mod primitive;
mod rig;
mod schema;
mod textures;

use super::context::Context;
use crate::error::{ErrorKind, Result};
use crate::model::SceneGraph;
use data::Document;
use materials::Materials;
use nodes::NodeTree;
use rig::RigBuilder;

pub(super) fn read_json(bytes: &[u8], context: &mut Context) -> Result<()> {
    read(&Document::open(bytes, None, context)?, context)
}

pub(super) fn read_glb(bytes: &[u8], context: &mut Context) -> Result<()> {
    let chunks = data::split_glb(bytes)?;
    read(&Document::open(chunks.json, chunks.binary, context)?, context)
}

fn read(document: &Document, context: &mut Context) -> Result<()> {
    let (root, mut materials) = (&document.root, Materials::default());
    let tree = NodeTree::new(root)?;
    let mut graph = tree.graph(root)?;
    let moving =
        root.can_move().then(|| read_moving(document, &tree, &mut graph, &mut materials, context));
    match moving {
        Some(Ok(())) => {}
        Some(Err(error)) if error.kind() == ErrorKind::OutOfMemory => return Err(error),
        // A model whose rig is broken or past a limit still draws.
        Some(Err(_)) | None => {
            context.model.parts.clear();
            graph.clips.clear();
            graph.attachments = meshes::read(document, &tree, None, &mut materials, context)?;
            if let Some(Err(fault)) = moving {
                context.warn(fault.within("the model stands still"));
            }
        }
    }
    if !graph.nodes.is_empty() {
        context.model.graph = graph;
    }
    omissions::warn(root, &tree, context);
    Ok(())
}

fn read_moving(
    document: &Document,
    tree: &NodeTree,
    graph: &mut SceneGraph,
    materials: &mut Materials,
    context: &mut Context,
) -> Result<()> {
    graph.clips = animations::read(document, tree)?;
    let mut rig = RigBuilder::new(document, tree, graph)?;
    let attachments = meshes::read(document, tree, Some(&mut rig), materials, context)?;
    context.model.rig = rig.finish()?;
    graph.attachments = attachments;
    Ok(())
}
