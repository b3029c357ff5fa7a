//! Builds glTF files for the tests.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};
use trilume_host::Model;

use crate::support;

pub(crate) const I8: u32 = 5120;
pub(crate) const U8: u32 = 5121;
pub(crate) const I16: u32 = 5122;
pub(crate) const U16: u32 = 5123;
pub(crate) const F32: u32 = 5126;

#[derive(Clone)]
pub(crate) struct GltfFile {
    pub(crate) json: Value,
    pub(crate) buffer: Vec<u8>,
}

impl GltfFile {
    /// One node, whose mesh has the corners of a unit square in strip order, and one triangle.
    pub(crate) fn new() -> Self {
        let json = json!({
            "asset": {"version": "2.0"},
            "scenes": [{"nodes": [0]}],
            "nodes": [{"mesh": 0}],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
            "accessors": [],
            "bufferViews": [],
        });
        let mut file = Self { json, buffer: Vec::new() };
        file.floats("VEC3", &[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]]);
        file.accessor("SCALAR", U8, 3, &[0, 1, 2]);
        file
    }

    /// A GLB file that has a JSON chunk and then a binary one.
    pub(crate) fn parse(glb: &[u8]) -> Self {
        let length = u32::from_le_bytes(glb[12..16].try_into().unwrap()) as usize;
        let json = serde_json::from_slice(&glb[20..][..length]).unwrap();
        Self { json, buffer: glb[28 + length..].to_vec() }
    }

    pub(crate) fn primitive(&mut self) -> &mut Value {
        &mut self.json["meshes"][0]["primitives"][0]
    }

    pub(crate) fn view(&mut self, bytes: &[u8]) -> usize {
        let view = json!({"buffer": 0, "byteOffset": self.buffer.len(), "byteLength": bytes.len()});
        self.buffer.extend(bytes);
        self.buffer.resize(self.buffer.len().next_multiple_of(4), 0);
        self.push("bufferViews", view)
    }

    pub(crate) fn accessor(&mut self, shape: &str, code: u32, count: usize, bytes: &[u8]) -> usize {
        let view = self.view(bytes);
        let accessor =
            json!({"bufferView": view, "type": shape, "componentType": code, "count": count});
        self.push("accessors", accessor)
    }

    pub(crate) fn floats<const N: usize>(&mut self, shape: &str, values: &[[f32; N]]) -> usize {
        let bytes: Vec<_> = values.as_flattened().iter().flat_map(|x| x.to_le_bytes()).collect();
        self.accessor(shape, F32, values.len(), &bytes)
    }

    fn push(&mut self, list: &str, item: Value) -> usize {
        let list = self.json[list].as_array_mut().unwrap();
        list.push(item);
        list.len() - 1
    }

    pub(crate) fn with_buffer_uri(&self, uri: Option<&str>) -> String {
        let mut json = self.json.clone();
        let first = json!({"byteLength": self.buffer.len(), "uri": uri});
        let others = self.json["buffers"].as_array().into_iter().flatten().skip(1);
        json["buffers"] = [&first].into_iter().chain(others).cloned().collect();
        json.to_string()
    }

    pub(crate) fn text(&self) -> String {
        self.with_buffer_uri(Some(&data_uri(&self.buffer)))
    }

    pub(crate) fn glb(&self) -> Vec<u8> {
        let mut json = self.with_buffer_uri(None).into_bytes();
        json.resize(json.len().next_multiple_of(4), b' ');
        let word = |value: usize| (value as u32).to_le_bytes();
        let (json_length, data_length) = (json.len(), self.buffer.len());
        let header = [*b"glTF", word(2), word(28 + json_length + data_length)];
        let (json_header, data_header) =
            ([word(json_length), *b"JSON"], [word(data_length), *b"BIN\0"]);
        [
            header.as_flattened(),
            json_header.as_flattened(),
            &json,
            data_header.as_flattened(),
            &self.buffer,
        ]
        .concat()
    }

    #[track_caller]
    pub(crate) fn read(&self) -> Model {
        support::read("a.glb", self.glb())
    }
}

pub(crate) fn data_uri(bytes: &[u8]) -> String {
    format!("data:application/octet-stream;base64,{}", STANDARD.encode(bytes))
}
