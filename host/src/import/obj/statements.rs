//! Splitting OBJ and MTL text into statements, whose syntax the two have in common.

use crate::error::{Error, Place, Result};
use crate::import::parse::text::Lines;
use crate::import::parse::words::Words;

/// Calls `visit` with the first word, the other words and the line number of each statement,
/// and puts that number on its error. A statement of numbers goes on after a line that ends
/// in `\`.
pub(super) fn for_each_statement(
    text: &str,
    mut visit: impl FnMut(&str, Words, usize) -> Result<()>,
) -> Result<()> {
    let mut lines = Lines::new(text);
    let mut joined = String::new();
    while let Some(mut line) = lines.next() {
        let number = lines.number;
        if continued(line).is_some_and(holds_numbers) {
            joined.clear();
            while let Some(start) = continued(line) {
                joined.try_reserve(start.len() + 1)?;
                joined.extend([start, " "]);
                line = lines.next().unwrap_or_default();
            }
            joined.try_reserve(line.len())?;
            joined.push_str(line);
            line = &joined;
        }
        let mut words = Words::new(line);
        if let Some(first) = words.next() {
            visit(first, words, number).map_err(|error| error.at(Place::Line(number)))?;
        }
    }
    Ok(())
}

/// A line without its closing backslash, if it has one. A comment may end in a Windows folder,
/// so it never goes on.
#[inline]
fn continued(line: &str) -> Option<&str> {
    let start = line.trim_ascii_end().strip_suffix('\\')?;
    (!start.contains('#')).then_some(start)
}

/// Whether a statement's arguments are numbers. Any other may end in a Windows folder.
fn holds_numbers(statement: &str) -> bool {
    const KEYWORDS: &str = "v vt vn vp f fo l p curv curv2 surf parm trim hole scrv sp con bmat \
        deg step ka kd ks ke tf ns ni d tr pr pm illum";
    let keyword = Words::new(statement).next().unwrap_or("");
    KEYWORDS.split(' ').any(|known| known.eq_ignore_ascii_case(keyword))
}

/// A name without what may be a comment. It may instead be part of the name, as in 3ds Max's
/// `Material #25`, so callers try the whole name first.
pub(super) fn without_comment(name: &str) -> &str {
    let mut marks = name.match_indices('#').map(|(at, _)| &name[..at]);
    let before = marks.find(|before| before.ends_with(char::is_whitespace));
    before.unwrap_or(name).trim_end()
}

pub(super) fn finite(value: f64) -> Result<f32> {
    match value as f32 {
        value if value.is_finite() => Ok(value),
        _ => Err(Error::malformed(format!("{value:e} is not a usable number"))),
    }
}
