//! Decoding the mesh of a primitive that uses `KHR_draco_mesh_compression`.

use std::collections::HashMap;

use draco_core::{DataType, DecodeLimits, DecoderBuffer, ErrorKind, MeshDecoder};
use draco_core::{PointAttribute, PointIndex};

use crate::error::{Error, Result, shortened};
use crate::import::parse::binary::Scalar;
use crate::memory;
use crate::model::limits;

/// Room for a position, a normal, a tangent, and many sets of coordinates, colours and bones.
const MAX_VERTEX_BYTES: u64 = 512;
/// About what the decoder's corner table and traversals take, some of which cannot fail softly.
const WORKING_BYTES_PER_TRIANGLE: usize = 256;

/// A triangle list.
pub(crate) struct Mesh {
    pub(crate) indices: Array,
    /// By their ids in the stream.
    pub(crate) attributes: HashMap<usize, Array>,
}

/// Packed, little-endian elements of at least one component.
pub(crate) struct Array {
    pub(super) bytes: Vec<u8>,
    pub(super) scalar: Scalar,
    pub(super) components: usize,
}

impl Mesh {
    pub(super) fn bytes(&self) -> usize {
        self.attributes.values().chain([&self.indices]).map(|array| array.bytes.len()).sum()
    }
}

/// A few bytes of Draco can stand for any amount of geometry, so the stream is held to the number
/// of triangles that the file's accessors state.
pub(super) fn decode(stream: &[u8], most_triangles: usize) -> Result<Mesh> {
    let most_vertices = 3 * most_triangles as u64;
    let allowed = DecodeLimits::default()
        .with_max_faces(most_triangles as u64)
        .with_max_points(most_vertices)
        .with_max_decoded_bytes((most_vertices * MAX_VERTEX_BYTES).min(limits::FILE_BYTES.max));
    memory::probe(most_triangles.saturating_mul(WORKING_BYTES_PER_TRIANGLE))?;
    let mut mesh = draco_core::Mesh::new();
    let decoded =
        MeshDecoder::new().decode(&mut DecoderBuffer::new(stream).with_limits(allowed), &mut mesh);
    decoded.map_err(|error| match error.kind() {
        ErrorKind::LimitExceeded => damaged("it holds more than its accessors state"),
        _ => damaged(&shortened(error.message())),
    })?;
    if mesh.num_points() as u64 > most_vertices {
        return Err(damaged("it has more vertices than its triangles can use"));
    }

    let mut bytes = memory::with_capacity(size_of_val(mesh.faces()))?;
    bytes.extend(mesh.faces().iter().flatten().flat_map(|vertex| vertex.0.to_le_bytes()));
    let (mut attributes, mut total) = (HashMap::new(), 0_usize);
    for attribute in (0..mesh.num_attributes()).map(|index| mesh.attribute(index)) {
        let array = expand(attribute, mesh.num_points())?;
        total = total.saturating_add(array.bytes.len());
        if total as u64 > allowed.max_decoded_bytes {
            return Err(damaged("its vertices have too many attributes"));
        }
        attributes.insert(attribute.unique_id() as usize, array);
    }
    Ok(Mesh { indices: Array { bytes, scalar: Scalar::U32, components: 1 }, attributes })
}

/// Draco stores each distinct value once. This gives every vertex its own.
fn expand(attribute: &PointAttribute, vertices: usize) -> Result<Array> {
    let scalar = match attribute.data_type() {
        DataType::Int8 => Scalar::I8,
        DataType::Uint8 | DataType::Bool => Scalar::U8,
        DataType::Int16 => Scalar::I16,
        DataType::Uint16 => Scalar::U16,
        DataType::Int32 => Scalar::I32,
        DataType::Uint32 => Scalar::U32,
        DataType::Float32 => Scalar::F32,
        DataType::Float64 => Scalar::F64,
        other => return Err(damaged(&format!("glTF has no numbers of the type {other:?}"))),
    };
    let components = usize::from(attribute.num_components());
    let (size, stride) = (components * scalar.size(), attribute.byte_stride() as usize);
    let mut bytes = memory::with_capacity(vertices.saturating_mul(size))?;
    for vertex in 0..vertices as u32 {
        let start = (attribute.mapped_index(PointIndex(vertex)).0 as usize).saturating_mul(stride);
        let value = attribute.buffer().data().get(start..).and_then(|rest| rest.get(..size));
        bytes.extend_from_slice(value.ok_or_else(|| damaged("a vertex has no value"))?);
    }
    Ok(Array { bytes, scalar, components })
}

fn damaged(cause: &str) -> Error {
    Error::malformed(format!("the Draco stream cannot be decoded: {cause}"))
}
