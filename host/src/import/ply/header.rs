//! The header of a PLY file.

use crate::error::{Error, Place, Result, quoted};
use crate::import::parse::binary::{ByteOrder, Scalar};
use crate::import::parse::text;
use crate::import::parse::words::{self, Keyword, Words};
use crate::memory::TryGrow;
use crate::model::limits;

#[derive(Default)]
pub(super) struct Header {
    /// `None` for text.
    pub(super) byte_order: Option<ByteOrder>,
    pub(super) elements: Vec<Element>,
    pub(super) texture_files: Vec<String>,
    /// The size of the header, in lines and in bytes.
    pub(super) lines: usize,
    pub(super) bytes: usize,
    has_format: bool,
}

/// A table: `count` records, each with a value for every property. Names are in lower case.
pub(super) struct Element {
    pub(super) name: String,
    pub(super) count: u64,
    pub(super) properties: Vec<Property>,
}

pub(super) struct Property {
    pub(super) name: String,
    pub(super) scalar: Scalar,
    /// For a list, the type of its length.
    pub(super) length: Option<Scalar>,
}

impl Header {
    pub(super) fn parse(file: &[u8]) -> Result<Self> {
        let mut header = Self::default();
        let mut has_signature = false;
        let mut last_ending = usize::MAX;
        loop {
            let rest = &file[header.bytes..];
            let (end, next) = text::split_line(rest);
            header.lines += 1;
            let here = Place::Line(header.lines);
            let line = text::decode_plain(&rest[..end])?;
            let mut words = Words::new(&line);
            match words.next() {
                Some(word) if has_signature && word.eq_ignore_ascii_case("end_header") => {
                    // After lone CRs, a following LF is the first byte of the data.
                    let is_lone_cr = last_ending == 1 && file[..header.bytes].ends_with(b"\r");
                    header.bytes += if is_lone_cr { next.min(end + 1) } else { next };
                    break;
                }
                _ if end == rest.len() => {
                    return Err(Error::malformed("truncated: `end_header` is missing").at(here));
                }
                None => {}
                Some(word) if has_signature => header.line(word, words).map_err(|e| e.at(here))?,
                Some(word) if word.eq_ignore_ascii_case("ply") => has_signature = true,
                word => return Err(words::expected("`ply`", word).at(here)),
            }
            header.bytes += next;
            last_ending = next - end;
        }
        if !header.has_format {
            return Err(Error::malformed("the header has no `format` line"));
        }
        header.check_claims(file.len() - header.bytes)?;
        Ok(header)
    }

    fn line(&mut self, keyword: &str, mut words: Words) -> Result<()> {
        match Keyword::new(keyword).as_bytes() {
            b"format" => {
                let format = words.next();
                self.byte_order = match Keyword::new(format.unwrap_or("")).as_bytes() {
                    b"ascii" => None,
                    b"binary_little_endian" => Some(ByteOrder::Little),
                    b"binary_big_endian" => Some(ByteOrder::Big),
                    _ => return Err(words::expected("`ascii` or a binary byte order", format)),
                };
                self.has_format = true;
            }
            b"element" => self.elements.try_push(Element::parse(words)?)?,
            b"property" => match self.elements.last_mut() {
                Some(element) => element.properties.try_push(Property::parse(words)?)?,
                None => return Err(Error::malformed("a property comes before any element")),
            },
            b"comment" => {
                let subject = words.next().unwrap_or("");
                if subject.eq_ignore_ascii_case("TextureFile") {
                    self.texture_files.try_push(limits::check_name(words.rest())?.to_owned())?;
                }
            }
            _ if words::number(keyword).is_ok() => {
                return Err(words::expected("`end_header`", Some(keyword)));
            }
            // `obj_info`, and the bare remarks of some exporters.
            _ => {}
        }
        Ok(())
    }

    /// Refuses counts that the data could not hold even if every list were empty.
    fn check_claims(&self, data_bytes: usize) -> Result<()> {
        let least_bytes = |property: &Property| match self.byte_order {
            Some(_) => property.length.unwrap_or(property.scalar).size() as u64,
            None => 1,
        };
        let mut left = data_bytes as u64;
        for element in &self.elements {
            let record: u64 = element.properties.iter().map(least_bytes).sum();
            let Some(rest) = left.checked_sub(record.saturating_mul(element.count)) else {
                let cause = format!(
                    "truncated: the header claims {} of {}, more than the file holds",
                    element.count,
                    quoted(&element.name)
                );
                return Err(Error::malformed(cause).at(Place::Offset(self.bytes + data_bytes)));
            };
            left = rest;
        }
        Ok(())
    }

    /// The number of records in the elements of this name.
    pub(super) fn count(&self, name: &str) -> u64 {
        let named = self.elements.iter().filter(|element| element.name == name);
        named.fold(0, |sum, element| sum.saturating_add(element.count))
    }
}

impl Element {
    fn parse(mut words: Words) -> Result<Self> {
        let name = name(&mut words)?;
        let word = words.next();
        let count = word.and_then(|word| u64::try_from(words::integer(word).ok()?).ok());
        Ok(Self {
            name,
            count: count.ok_or_else(|| words::expected("a count", word))?,
            properties: Vec::new(),
        })
    }
}

impl Property {
    fn parse(mut words: Words) -> Result<Self> {
        let mut word = words.next();
        let mut length = None;
        if word.is_some_and(|word| word.eq_ignore_ascii_case("list")) {
            length = Some(scalar(words.next())?);
            word = words.next();
        }
        Ok(Self { scalar: scalar(word)?, name: name(&mut words)?, length })
    }
}

fn name(words: &mut Words) -> Result<String> {
    let name = words.next().ok_or_else(|| words::expected("a name", None))?;
    Ok(limits::check_name(name)?.to_ascii_lowercase())
}

fn scalar(word: Option<&str>) -> Result<Scalar> {
    Ok(match Keyword::new(word.unwrap_or("")).as_bytes() {
        b"char" | b"int8" => Scalar::I8,
        b"uchar" | b"uint8" => Scalar::U8,
        b"short" | b"int16" => Scalar::I16,
        b"ushort" | b"uint16" => Scalar::U16,
        b"int" | b"int32" => Scalar::I32,
        b"uint" | b"uint32" => Scalar::U32,
        b"float" | b"float32" => Scalar::F32,
        b"double" | b"float64" => Scalar::F64,
        _ => return Err(words::expected("a PLY number type", word)),
    })
}
