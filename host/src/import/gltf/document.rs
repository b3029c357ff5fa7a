//! A glTF file's JSON together with its buffers.

use std::borrow::Cow;
use std::cell::Cell;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD_INDIFFERENT;
use percent_encoding::percent_decode_str;
use serde::de::DeserializeOwned;

use super::schema::{Buffer, Preamble, Root, Whole};
use crate::error::{Error, Place, Result, quoted, shortened};
use crate::import::{Context, files, text};
use crate::model::limits;

/// The extensions that a file may require. Lights are no part of a model, and are passed over.
const SUPPORTED_EXTENSIONS: [&str; 9] = [
    "EXT_mesh_gpu_instancing",
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
];

pub(super) struct Document<'a> {
    pub(super) root: Root,
    buffers: Vec<Cow<'a, [u8]>>,
    /// The size of all buffers.
    pub(super) data_bytes: usize,
    sparse_elements: Cell<usize>,
}

impl<'a> Document<'a> {
    pub(super) fn open(
        json: &[u8],
        chunk: Option<&'a [u8]>,
        context: &mut Context,
    ) -> Result<Self> {
        let json = text::decode(json)?;
        check_support(&parse(&json)?)?;
        let root: Root = parse(&json)?;

        let (mut buffers, mut data_bytes) = (Vec::new(), 0);
        for (index, buffer) in root.buffers.iter().enumerate() {
            let bytes = load_buffer(buffer, chunk.filter(|_| index == 0), context)
                .map_err(|error| error.within(format_args!("buffer {index}")))?;
            data_bytes += bytes.len();
            limits::FILE_BYTES.check(data_bytes)?;
            buffers.push(bytes);
        }
        Ok(Self { root, buffers, data_bytes, sparse_elements: Cell::new(0) })
    }

    /// Sparse indices are checked at each use, so their uses together are limited.
    pub(super) fn charge_sparse(&self, count: usize) -> Result<()> {
        self.sparse_elements.update(|sum| sum.saturating_add(count));
        limits::VERTICES.check(self.sparse_elements.get())
    }

    /// The bytes of a buffer view, and its stride or 0.
    pub(super) fn view(&self, index: Whole) -> Result<(&[u8], usize)> {
        let view = index.of(&self.root.buffer_views, "buffer view")?;
        let buffer = view.buffer.of(&self.buffers, "buffer")?;
        let rest = buffer.get(view.byte_offset.0..);
        let bytes = rest.and_then(|rest| rest.get(..view.byte_length.0)).ok_or_else(|| {
            Error::malformed(format!(
                "truncated: buffer view {} reaches past the {} bytes of buffer {}",
                index.0,
                buffer.len(),
                view.buffer.0
            ))
        })?;
        Ok((bytes, view.byte_stride.0))
    }
}

fn parse<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(|error| {
        let (line, column) = (error.line(), error.column());
        let message = error.to_string();
        let cause = message.trim_end_matches(&format!(" at line {line} column {column}"));
        let kind = if error.is_eof() { "truncated" } else { "bad" };
        Error::malformed(format!("{kind} JSON at column {column}: {}", shortened(cause)))
            .at(Place::Line(line))
    })
}

fn check_support(preamble: &Preamble) -> Result<()> {
    let version = preamble.asset.version.to_string();
    let version = version.trim_matches('"');
    if version.split('.').next() != Some("2") {
        let version = quoted(version);
        return Err(Error::unsupported(format!("glTF version {version} is not supported, only 2")));
    }
    let mut required = preamble.extensions_required.iter();
    match required.find(|name| !SUPPORTED_EXTENSIONS.contains(&name.as_str())) {
        Some(name) => Err(unsupported_extension(name)),
        None => Ok(()),
    }
}

pub(super) fn unsupported_extension(name: &str) -> Error {
    let name = quoted(name);
    Error::unsupported(format!("the extension {name} is not supported; export without it"))
}

fn load_buffer<'a>(
    buffer: &Buffer,
    chunk: Option<&'a [u8]>,
    context: &mut Context,
) -> Result<Cow<'a, [u8]>> {
    let bytes: Cow<[u8]> = match buffer.uri.as_deref() {
        None => chunk.ok_or_else(|| Error::malformed("there is no URI and no GLB chunk"))?.into(),
        Some(uri) => match Uri::parse(uri, context)? {
            Uri::Data(bytes) => bytes.into(),
            Uri::File(name) => {
                let path = context.finder.find(&name, context.path);
                let bytes = path.and_then(|path| files::read_unnamed(&path));
                bytes.map_err(|error| error.within(quoted(&name)))?.into()
            }
        },
    };
    let (claimed, held) = (buffer.byte_length.0, bytes.len());
    if held < claimed {
        return Err(Error::truncated_claim(claimed, held));
    }
    Ok(bytes)
}

pub(super) enum Uri {
    Data(Vec<u8>),
    File(String),
}

impl Uri {
    pub(super) fn parse(uri: &str, context: &mut Context) -> Result<Self> {
        let is_data = uri.get(..5).is_some_and(|s| s.eq_ignore_ascii_case("data:"));
        if !is_data {
            // Not every exporter escapes names, so a `%` may be just that.
            let is_literal = uri.contains('%') && context.finder.find(uri, context.path).is_ok();
            let unescaped = percent_decode_str(uri).decode_utf8_lossy();
            return Ok(Self::File(if is_literal { uri } else { &unescaped }.to_owned()));
        }
        let (kind, payload) = uri.split_once(',').unwrap_or((uri, ""));
        let mut bytes: Vec<u8> = percent_decode_str(payload).collect();
        if kind.to_ascii_lowercase().ends_with(";base64") {
            bytes.retain(|byte| !byte.is_ascii_whitespace());
            bytes = STANDARD_NO_PAD_INDIFFERENT
                .decode(bytes)
                .map_err(|error| Error::malformed(format!("bad base64 data: {error}")))?;
        }
        Ok(Self::Data(bytes))
    }
}
