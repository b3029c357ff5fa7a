//! glTF 2.0, as JSON or GLB.

mod accessor;
mod document;
mod glb;
mod materials;
mod nodes;
mod primitive;
mod rig;
mod schema;

use super::Context;
use crate::error::{Error, Result};
use crate::model::{RawMesh, Transform, limits};
use document::Document;
use materials::Materials;
use nodes::{Copies, Placed};
use primitive::Geometry;
use rig::Rigger;

pub(super) fn read_json(bytes: &[u8], context: &mut Context) -> Result<()> {
    read(&Document::open(bytes, None, context)?, context)
}

pub(super) fn read_glb(bytes: &[u8], context: &mut Context) -> Result<()> {
    let chunks = glb::split(bytes)?;
    read(&Document::open(chunks.json, chunks.binary, context)?, context)
}

/// A model whose rig is broken or past a limit still draws.
fn read(document: &Document, context: &mut Context) -> Result<()> {
    let (placed, mut materials) = (nodes::place_nodes(&document.root)?, Materials::default());
    if !document.root.can_move() {
        return read_meshes(document, &placed, None, &mut materials, context);
    }
    let rigged = Rigger::new(document, &placed)
        .and_then(|rigger| read_meshes(document, &placed, Some(rigger), &mut materials, context));
    if let Err(fault) = rigged {
        context.model.parts.clear();
        read_meshes(document, &placed, None, &mut materials, context)?;
        context.warn(fault.within("the model stands still"));
    }
    Ok(())
}

fn read_meshes(
    document: &Document,
    placed: &[Placed],
    mut rigger: Option<Rigger>,
    materials: &mut Materials,
    context: &mut Context,
) -> Result<()> {
    let copies = nodes::mesh_copies(document, placed, rigger.as_mut())?;
    for (id, geometry) in open_primitives(document, &copies)? {
        let mut add = || {
            let material = geometry.primitive.material;
            let material = material.map(|index| materials.get(index, document, context));
            let (material, Copies { still, moving }) = (material.transpose()?, &copies[id.mesh]);
            if !still.is_empty() {
                add_parts(geometry.read(material, |_| Ok(Vec::new()))?, still, context)?;
            }
            let Some(rigger) = &mut rigger else { return Ok(()) };
            moving.iter().try_for_each(|&(place, ref binding)| {
                let anchors =
                    |vertices: &[u32]| rigger.anchors(&geometry, vertices, binding, place);
                add_parts(geometry.read(material, anchors)?, &[place], context)
            })
        };
        add().map_err(|error| id.blame(error))?;
    }
    context.model.rig = rigger.map(Rigger::finish).transpose()?.flatten();
    Ok(())
}

/// The primitives that are shown. Their sizes are checked together before any is read, since
/// a small file can use the same data many times.
fn open_primitives<'a>(
    document: &'a Document,
    copies: &[Copies],
) -> Result<Vec<(PrimitiveId, Geometry<'a>)>> {
    let mut opened = Vec::new();
    let (mut instances, mut size) = (0_u64, 0_u64);
    for (mesh, count) in copies.iter().map(Copies::count).enumerate().filter(|own| own.1 > 0) {
        for (index, primitive) in document.root.meshes[mesh].primitives.iter().enumerate() {
            let id = PrimitiveId { mesh, index };
            let geometry = Geometry::open(document, primitive).map_err(|error| id.blame(error))?;
            let Some(geometry) = geometry else { continue };
            instances += count as u64;
            size += count as u64 * geometry.size() as u64;
            limits::INSTANCES.check(instances)?;
            limits::PRIMITIVES.check(size)?;
            opened.push((id, geometry));
        }
    }
    Ok(opened)
}

fn add_parts(mesh: RawMesh, places: &[Transform], context: &mut Context) -> Result<()> {
    for mut part in mesh.into_parts(context.crease)? {
        let to_mesh = part.instances[0];
        part.instances = places.iter().map(|&place| to_mesh.then(place)).collect();
        for instance in &part.instances {
            limits::check_coordinates(instance.columns().as_flattened())
                .map_err(|error| error.within("node transform"))?;
        }
        context.model.parts.push(part);
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct PrimitiveId {
    mesh: usize,
    index: usize,
}

impl PrimitiveId {
    fn blame(self, error: Error) -> Error {
        error.within(format_args!("mesh {}, primitive {}", self.mesh, self.index))
    }
}
