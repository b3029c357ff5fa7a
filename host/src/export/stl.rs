//! Writing STL: binary, or text if the model needs more than binary's `f32`.

use std::io::{self, Write};

use super::placed::{Placed, Precision, Spaced};
use super::side_files::SideFiles;
use crate::error::{Error, Result};
use crate::model::Model;

pub(super) fn write(model: &Model, _: &mut SideFiles, out: &mut dyn Write) -> Result<()> {
    let count = match u32::try_from(model.triangle_count()) {
        Ok(count @ 1..) => count,
        _ => {
            let cause = "STL holds only triangles, and the model has none; use .glb, .obj or .ply";
            return Err(Error::invalid_argument(cause));
        }
    };
    match Precision::of(model) {
        Precision::Single => write_binary(model, count, out)?,
        Precision::Double => write_text(model, out)?,
    }
    Ok(())
}

struct Facet {
    normal: [f32; 3],
    corners: [[f64; 3]; 3],
}

fn facets(model: &Model) -> impl Iterator<Item = Facet> {
    Placed::all(model).flat_map(|placed| {
        placed.part.triangles.iter().map(move |triangle| {
            let mut wound = placed.wound(triangle);
            let vertices = [(); 3].map(|()| wound.next().unwrap_or_default());
            let normal = placed.part.area_vector(vertices.map(|v| v as u32), placed.place);
            Facet {
                normal: normal.normalize_or_zero().as_vec3().into(),
                corners: vertices.map(|vertex| placed.position(vertex)),
            }
        })
    })
}

fn write_binary(model: &Model, count: u32, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{:80}", "Binary STL from Trilume")?;
    out.write_all(&count.to_le_bytes())?;
    for Facet { normal, corners } in facets(model) {
        let [a, b, c] = corners.map(|corner| corner.map(|x| x as f32));
        let vectors = [normal, a, b, c].map(|vector| vector.map(f32::to_le_bytes));
        out.write_all(vectors.as_flattened().as_flattened())?;
        out.write_all(&[0; 2])?;
    }
    Ok(())
}

fn write_text(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "solid model")?;
    for Facet { normal, corners } in facets(model) {
        writeln!(out, "facet normal {}\n outer loop", Spaced(&normal))?;
        for corner in corners {
            writeln!(out, "  vertex {}", Spaced(&corner))?;
        }
        writeln!(out, " endloop\nendfacet")?;
    }
    writeln!(out, "endsolid model")
}
