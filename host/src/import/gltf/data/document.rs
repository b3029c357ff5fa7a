//! A glTF file's JSON together with its buffers. Compressed data is decoded when it is first used.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::collections::HashMap;

use serde::de::DeserializeOwned;

use super::uri::Uri;
use super::{draco, meshopt};
use crate::error::{Error, Place, Result, quoted, shortened};
use crate::import::assets::files;
use crate::import::context::Context;
use crate::import::gltf::extensions;
use crate::import::gltf::schema::{Buffer, Draco, Meshopt, Primitive, Root, Whole};
use crate::import::parse::text;
use crate::memory;
use crate::model::limits;

pub(crate) struct Document<'a> {
    pub(crate) root: Root,
    buffers: Vec<Cow<'a, [u8]>>,
    /// One for each buffer view.
    meshopt_views: Vec<OnceCell<Vec<u8>>>,
    /// By buffer view, with the most triangles that its primitives claim.
    draco_meshes: HashMap<usize, (usize, OnceCell<draco::Mesh>)>,
    // A small file can use the same data many times, so all uses are counted together.
    data_bytes: Cell<usize>,
    sparse_elements: Cell<usize>,
    rig_numbers: Cell<usize>,
}

impl<'a> Document<'a> {
    /// `chunk` is the binary chunk of a GLB file.
    pub(crate) fn open(
        json: &[u8],
        chunk: Option<&'a [u8]>,
        context: &mut Context,
    ) -> Result<Self> {
        let json = text::decode(json)?;
        probe_for_parsing(json.as_bytes())?;
        extensions::check_support(&parse(&json)?)?;
        let root: Root = parse(&json)?;
        extensions::check_required_draco(&root)?;

        let images = root.images.iter().map(|image| &image.uri);
        for uri in root.buffers.iter().map(|buffer| &buffer.uri).chain(images).flatten() {
            if let Some(name) = Uri::file_name(uri, context) {
                context.finder.note(&name, context.path);
            }
        }
        let (mut buffers, mut data_bytes) = (memory::with_capacity(root.buffers.len())?, 0);
        for (index, is_fallback) in fallback_buffers(&root)?.into_iter().enumerate() {
            let bytes = if is_fallback {
                Cow::default()
            } else {
                load_buffer(&root.buffers[index], chunk.filter(|_| index == 0), context)
                    .map_err(|error| error.within(format_args!("buffer {index}")))?
            };
            data_bytes += bytes.len();
            limits::FILE_BYTES.check(data_bytes)?;
            buffers.push(bytes);
        }
        let streams = root.buffer_views.iter().filter_map(|view| view.extensions.meshopt.as_ref());
        let decoded_bytes = streams.map(|stream| meshopt::decoded_length(stream));
        limits::FILE_BYTES.check(decoded_bytes.fold(data_bytes, usize::saturating_add))?;
        Ok(Self {
            buffers,
            meshopt_views: memory::filled(OnceCell::new(), root.buffer_views.len())?,
            draco_meshes: draco_claims(&root)?,
            data_bytes: Cell::new(data_bytes),
            sparse_elements: Cell::new(0),
            rig_numbers: Cell::new(0),
            root,
        })
    }

    /// The size of all buffers, and of all that has been decompressed so far.
    pub(super) fn data_bytes(&self) -> usize {
        self.data_bytes.get()
    }

    fn charge_bytes(&self, count: usize) -> Result<()> {
        self.data_bytes.update(|sum| sum.saturating_add(count));
        limits::FILE_BYTES.check(self.data_bytes.get())
    }

    /// Counts sparse indices, which are checked at each use.
    pub(super) fn charge_sparse(&self, count: usize) -> Result<()> {
        self.sparse_elements.update(|sum| sum.saturating_add(count));
        limits::VERTICES.check(self.sparse_elements.get())
    }

    /// Counts `count` values of skins, morph targets or keyframes, of `width` numbers each.
    pub(crate) fn charge_rig(&self, count: usize, width: usize) -> Result<()> {
        self.rig_numbers.update(|sum| sum.saturating_add(count.saturating_mul(width)));
        limits::RIG_NUMBERS.check(self.rig_numbers.get())
    }

    /// The bytes of a buffer view, and its stride or 0.
    pub(crate) fn view(&self, index: Whole) -> Result<(&[u8], usize)> {
        let view = index.of(&self.root.buffer_views, "buffer view")?;
        let Some(stream) = &view.extensions.meshopt else {
            let bytes = self.slice(index, view.buffer, view.byte_offset, view.byte_length)?;
            return Ok((bytes, view.byte_stride.0));
        };
        let bytes = cached(&self.meshopt_views[index.0], || {
            let Meshopt { buffer, byte_offset, byte_length, .. } = **stream;
            let decoded =
                meshopt::decode(stream, self.slice(index, buffer, byte_offset, byte_length)?)
                    .map_err(|error| error.within(format_args!("buffer view {}", index.0)))?;
            self.charge_bytes(decoded.len())?;
            Ok(decoded)
        })?;
        Ok((bytes, view.byte_stride.0))
    }

    fn slice(&self, view: Whole, buffer: Whole, offset: Whole, length: Whole) -> Result<&[u8]> {
        let bytes = buffer.of(&self.buffers, "buffer")?;
        bytes.get(offset.0..).and_then(|rest| rest.get(..length.0)).ok_or_else(|| {
            let (view, held, buffer) = (view.0, bytes.len(), buffer.0);
            Error::malformed(format!(
                "truncated: buffer view {view} reaches past the {held} bytes of buffer {buffer}"
            ))
        })
    }

    /// What one of the file's primitives holds in Draco form, unless it has plain data.
    pub(crate) fn draco_mesh(&self, primitive: &Primitive) -> Result<Option<&draco::Mesh>> {
        let Some(stream) = draco_stream(&self.root, primitive) else { return Ok(None) };
        let (triangles, cell) = &self.draco_meshes[&stream.buffer_view.0];
        let decode = || {
            let mesh = draco::decode(self.view(stream.buffer_view)?.0, *triangles)?;
            self.charge_bytes(mesh.bytes())?;
            Ok(mesh)
        };
        cached(cell, decode).map(Some)
    }
}

fn cached<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(known) => Ok(known),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}

/// The parser aborts if memory runs out, so this asks first for about as much as it can take.
fn probe_for_parsing(json: &[u8]) -> Result<()> {
    const BYTES_PER_OBJECT: usize = 2048;
    const BYTES_PER_VALUE: usize = 64;
    let count = |byte| memchr::memchr_iter(byte, json).count();
    let objects = count(b'{').saturating_mul(BYTES_PER_OBJECT);
    let values = (count(b',') + count(b'[')).saturating_mul(BYTES_PER_VALUE);
    memory::probe(objects.saturating_add(values).saturating_add(json.len()))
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

/// Whether each buffer holds only plain copies of compressed views. Such a buffer need not exist.
fn fallback_buffers(root: &Root) -> Result<Vec<bool>> {
    let mut is_fallback = memory::filled(false, root.buffers.len())?;
    let mut mark = |buffer: Whole, value| is_fallback.get_mut(buffer.0).map(|own| *own = value);
    for view in root.buffer_views.iter().filter(|view| view.extensions.meshopt.is_some()) {
        mark(view.buffer, true);
    }
    for view in &root.buffer_views {
        mark(view.extensions.meshopt.as_ref().map_or(view.buffer, |stream| stream.buffer), false);
    }
    Ok(is_fallback)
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

/// Plain data may stand beside the stream, and is then preferred.
fn draco_stream<'a>(root: &Root, primitive: &'a Primitive) -> Option<&'a Draco> {
    let positions = root.accessors.get(primitive.attributes.get("POSITION")?.0)?;
    primitive.extensions.draco.as_ref().filter(|_| positions.buffer_view.is_none())
}

/// Holds all the Draco streams to the limit, by their accessors, before any is decoded.
fn draco_claims(root: &Root) -> Result<HashMap<usize, (usize, OnceCell<draco::Mesh>)>> {
    let mut claims = HashMap::<_, (usize, _)>::new();
    for primitive in root.meshes.iter().flat_map(|mesh| &mesh.primitives) {
        let Some(stream) = draco_stream(root, primitive) else { continue };
        let count = |index: &Whole| Some(root.accessors.get(index.0)?.count.0);
        let triangles = match primitive.indices.as_ref().and_then(count) {
            Some(corners) if primitive.mode.is_none_or(|mode| mode == Whole(4)) => corners / 3,
            Some(strip) => strip,
            // A closed surface has twice as many triangles as vertices, and more if it has handles.
            None => count(&primitive.attributes["POSITION"]).unwrap_or(0).saturating_mul(4),
        };
        claims.try_reserve(1)?;
        let (most, _) = claims.entry(stream.buffer_view.0).or_default();
        *most = triangles.max(*most);
    }
    let total = claims.values().map(|&(triangles, _)| triangles).fold(0, usize::saturating_add);
    limits::PRIMITIVES.check(total)?;
    Ok(claims)
}
