//! Decoding a buffer view that uses `KHR_meshopt_compression` or its subset, the `EXT_` one.

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use optimesh::indexcodec::{decode_index_buffer, decode_index_sequence};
use optimesh::vertexcodec::decode_vertex_buffer;
use optimesh::vertexfilter as filters;

use crate::error::{Error, Result, quoted};
use crate::import::gltf::schema::Meshopt;
use crate::memory;

/// The densest stream has one control byte for a block of 256 equal four-byte elements.
const MAX_RATIO: usize = 1024;

pub(super) fn decoded_length(stream: &Meshopt) -> usize {
    stream.count.0.saturating_mul(stream.byte_stride.0)
}

/// The decoders assume the strides and counts that the specification allows, so no other gets in.
pub(super) fn decode(stream: &Meshopt, bytes: &[u8]) -> Result<Vec<u8>> {
    let (count, stride, length) = (stream.count.0, stream.byte_stride.0, decoded_length(stream));
    if length > bytes.len().saturating_mul(MAX_RATIO) {
        let held = bytes.len();
        return Err(Error::malformed(format!(
            "truncated: {held} bytes of meshopt data cannot hold {length}"
        )));
    }
    let (mode, filter) = (stream.mode.as_str(), stream.filter.as_deref().unwrap_or("NONE"));
    let unsuited = || {
        let (mode, filter) = (quoted(mode), quoted(filter));
        Error::malformed(format!(
            "meshopt has no mode {mode} with filter {filter} for {count} elements of {stride} bytes"
        ))
    };
    let damaged = || Error::malformed("the meshopt data is damaged");
    match (mode, filter, stride) {
        ("ATTRIBUTES", _, 4..=256) if stride.is_multiple_of(4) => {
            let mut data = memory::filled(0, length)?;
            decode_vertex_buffer(&mut data, count, stride, bytes).map_err(|_| damaged())?;
            match (filter, stride) {
                ("NONE", _) => {}
                ("OCTAHEDRAL", 4) => apply(&mut data, filters::decode_filter_oct8),
                ("OCTAHEDRAL", 8) => apply(&mut data, filters::decode_filter_oct16),
                ("QUATERNION", 8) => apply(&mut data, filters::decode_filter_quat),
                ("EXPONENTIAL", _) => apply(&mut data, filters::decode_filter_exp),
                ("COLOR", 4) => apply(&mut data, filters::decode_filter_color8),
                ("COLOR", 8) => apply(&mut data, filters::decode_filter_color16),
                _ => return Err(unsuited()),
            }
            Ok(data)
        }
        ("TRIANGLES" | "INDICES", "NONE", 2 | 4) => {
            let decode = match mode {
                "INDICES" => decode_index_sequence::<u32>,
                _ if count.is_multiple_of(3) => decode_index_buffer::<u32>,
                _ => return Err(unsuited()),
            };
            // Every triangle takes a byte at least.
            if count / 3 > bytes.len() {
                return Err(damaged());
            }
            let mut indices = memory::filled(0, count)?;
            decode(&mut indices, bytes).map_err(|_| damaged())?;
            let mut data = memory::with_capacity(length)?;
            indices.iter().for_each(|index| data.extend(&index.to_le_bytes()[..stride]));
            Ok(data)
        }
        _ => Err(unsuited()),
    }
}

/// Runs a filter over little-endian numbers, through a block that is aligned for them.
fn apply<T: Pod>(data: &mut [u8], filter: fn(&mut [T])) {
    let swap_if_big_endian = |bytes: &mut [u8]| {
        if cfg!(target_endian = "big") {
            bytes.chunks_mut(size_of::<T>()).for_each(<[u8]>::reverse);
        }
    };
    let mut block = [T::zeroed(); 256];
    for bytes in data.chunks_mut(size_of_val(&block)) {
        let numbers = &mut block[..bytes.len() / size_of::<T>()];
        swap_if_big_endian(bytes);
        cast_slice_mut(numbers).copy_from_slice(bytes);
        filter(numbers);
        bytes.copy_from_slice(cast_slice(numbers));
        swap_if_big_endian(bytes);
    }
}
