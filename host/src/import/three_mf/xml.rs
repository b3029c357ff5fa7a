//! A pass over an XML document's elements, which are known by their names without any prefix.

use std::borrow::Cow;

use quick_xml::events::{self, BytesStart};

use crate::error::{Error, Result, quoted, shortened};
use crate::import::parse::text;
use crate::import::parse::words::{self, Keyword};

/// 3MF nests six deep. The parser keeps the name of every open element.
const MAX_DEPTH: usize = 64;

pub(super) enum Event<'a> {
    Open(Element<'a>),
    Text(&'a str),
    Close(Keyword),
}

pub(super) struct Element<'a>(&'a BytesStart<'a>);

/// Calls `visit` for each event, and puts the line number on its error. No entity is expanded.
pub(super) fn parse(bytes: &[u8], mut visit: impl FnMut(Event) -> Result<()>) -> Result<()> {
    let text = text::decode(bytes)?;
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(&text), 0);
    let mut read_all = || loop {
        match reader.read_event().map_err(bad_xml)? {
            events::Event::Start(_) if depth == MAX_DEPTH => {
                return Err(bad_xml("it nests too deeply"));
            }
            events::Event::Start(start) => {
                depth += 1;
                visit(Event::Open(Element(&start)))?;
            }
            events::Event::Empty(start) => {
                visit(Event::Open(Element(&start)))?;
                visit(Event::Close(Element(&start).name()))?;
            }
            events::Event::End(end) => {
                depth -= 1;
                visit(Event::Close(Keyword::new(end.local_name().into_inner())))?;
            }
            events::Event::Text(text) => visit(Event::Text(&text))?,
            events::Event::Eof if depth > 0 => return Err(Error::truncated()),
            events::Event::Eof => return Ok(()),
            _ => {}
        }
    };
    read_all().map_err(|error| {
        let before = text.as_bytes().iter().take(reader.buffer_position() as usize);
        error.within(format_args!("line {}", 1 + before.filter(|&&byte| byte == b'\n').count()))
    })
}

impl<'a> Element<'a> {
    pub(super) fn name(&self) -> Keyword {
        Keyword::new(self.0.local_name().into_inner())
    }

    /// The values of the attributes with these names.
    pub(super) fn attributes<const N: usize>(
        &self,
        names: [&str; N],
    ) -> Result<[Option<Cow<'a, str>>; N]> {
        let mut values = [const { None }; N];
        // The check for repeated names would allocate for every vertex.
        for attribute in self.0.attributes().with_checks(false) {
            let attribute = attribute.map_err(bad_xml)?;
            let name = attribute.key.local_name().into_inner();
            if let Some(index) = names.iter().position(|wanted| wanted.eq_ignore_ascii_case(name)) {
                values[index] = Some(match attribute.value {
                    value if value.contains('&') => {
                        quick_xml::escape::unescape(&value).map_err(bad_xml)?.into_owned().into()
                    }
                    value => value,
                });
            }
        }
        Ok(values)
    }
}

/// The value of an attribute that must be there.
pub(super) fn required<'a>(value: &'a Option<Cow<str>>, name: &str) -> Result<&'a str> {
    let missing = || Error::malformed(format!("the attribute {} is missing", quoted(name)));
    value.as_deref().map(str::trim).ok_or_else(missing)
}

/// An id, or an index counted from 0.
pub(super) fn index(value: &str) -> Result<u32> {
    let value = value.trim();
    u32::try_from(words::integer(value)?).map_err(|_| words::expected("an index", Some(value)))
}

fn bad_xml(error: impl ToString) -> Error {
    Error::malformed(format!("bad XML: {}", shortened(&error.to_string())))
}
