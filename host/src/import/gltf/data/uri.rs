//! The URI of a buffer or an image: either the data itself, or the name of a file.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD_INDIFFERENT;
use percent_encoding::percent_decode_str;

use crate::error::{Error, Result};
use crate::import::context::Context;
use crate::memory;

pub(crate) enum Uri {
    Data(Vec<u8>),
    File(String),
}

impl Uri {
    /// `None` if the URI holds the data itself.
    pub(super) fn file_name(uri: &str, context: &mut Context) -> Option<String> {
        if uri.get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("data:")) {
            return None;
        }
        // Not every exporter escapes names, so a `%` may be just that.
        let is_literal = uri.contains('%') && context.finder.find(uri, context.path).is_ok();
        let unescaped = percent_decode_str(uri).decode_utf8_lossy();
        Some(if is_literal { uri } else { &unescaped }.to_owned())
    }

    pub(crate) fn parse(uri: &str, context: &mut Context) -> Result<Self> {
        if let Some(name) = Self::file_name(uri, context) {
            return Ok(Self::File(name));
        }
        let (kind, payload) = uri.split_once(',').unwrap_or((uri, ""));
        let mut bytes = memory::with_capacity(payload.len())?;
        bytes.extend(percent_decode_str(payload));
        if kind.to_ascii_lowercase().ends_with(";base64") {
            bytes.retain(|byte| !byte.is_ascii_whitespace());
            memory::probe(bytes.len())?;
            bytes = STANDARD_NO_PAD_INDIFFERENT
                .decode(bytes)
                .map_err(|error| Error::malformed(format!("bad base64 data: {error}")))?;
        }
        Ok(Self::Data(bytes))
    }
}
