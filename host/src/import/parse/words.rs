//! Tokenizing lines into words and numbers, however they are spaced and spelled.

use super::text::Lines;
use crate::error::{Error, Place, Result, quoted};

/// The words of a line, up to a `#` comment.
#[derive(Clone)]
pub(crate) struct Words<'a> {
    rest: &'a str,
}

impl<'a> Words<'a> {
    pub(crate) fn new(line: &'a str) -> Self {
        Self { rest: line }
    }

    /// The rest of the line, with any comment: a name may hold spaces and `#`.
    pub(crate) fn rest(&self) -> &'a str {
        self.rest.trim()
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.rest.bytes().find(|&byte| byte > b' ').is_none_or(|byte| byte == b'#')
    }

    #[inline]
    pub(crate) fn number(&mut self) -> Result<f64> {
        self.optional_number()?.ok_or_else(|| expected("a number", None))
    }

    #[inline]
    pub(crate) fn optional_number(&mut self) -> Result<Option<f64>> {
        self.next().map(number).transpose()
    }

    #[inline]
    pub(crate) fn vector(&mut self) -> Result<[f64; 3]> {
        Ok([self.number()?, self.number()?, self.number()?])
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let bytes = self.rest.as_bytes();
        let start = bytes.iter().position(|&byte| byte > b' ')?;
        let mut end = start;
        loop {
            // One comparison passes every letter and digit.
            end += bytes[end..].iter().take_while(|&&byte| byte > b'#').count();
            match bytes.get(end) {
                Some(b'!' | b'"') => end += 1,
                // Microsoft's C library prints NaN as `1.#QNAN`, which is no comment.
                Some(b'#') if bytes[start..end].ends_with(b"1.") => end += 1,
                _ => break,
            }
        }
        if end == start {
            return None;
        }
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest;
        Some(&word[start..])
    }
}

/// The words of a whole text, for formats in which a statement may span lines.
#[derive(Clone)]
pub(crate) struct WordStream<'a> {
    lines: Lines<'a>,
    /// What is left of the current line.
    pub(crate) line: Words<'a>,
    /// Whether a word was wanted after the last.
    is_exhausted: bool,
}

impl<'a> WordStream<'a> {
    pub(crate) fn new(lines: Lines<'a>) -> Self {
        let line = Words::new("");
        Self { lines, line, is_exhausted: false }
    }

    pub(crate) fn place(&self) -> Place {
        Place::Line(self.lines.number)
    }

    /// The next word, which the format requires.
    #[inline]
    pub(crate) fn word(&mut self) -> Result<&'a str> {
        self.next().ok_or_else(|| {
            self.is_exhausted = true;
            Error::truncated()
        })
    }

    /// Reads a record that starts a line and may run over several. Any words that are left on a
    /// record's only line stay in [`line`](Self::line), for the caller to take or pass over.
    ///
    /// The inner error is that of a stray record, which is skipped. After the outer, which is for
    /// a truncated file or a lost place in it, nothing more can be read.
    #[inline]
    pub(crate) fn record(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Result<()>> {
        loop {
            self.line = Words::new(self.lines.next().ok_or_else(Error::truncated)?);
            if !self.line.is_empty() {
                break;
            }
        }
        let after_first = self.lines.clone();
        let mut result = read(self);
        let further_lines = self.lines.number - after_first.number;
        if result.is_ok() && further_lines > 0 && !self.line.is_empty() {
            result = Err(Error::malformed("the line has too few values"));
        }
        match result {
            // Going back further could take quadratic time.
            Err(error) if self.is_exhausted || further_lines > 1 => Err(error),
            Err(error) => {
                (self.lines, self.line) = (after_first, Words::new(""));
                Ok(Err(error))
            }
            Ok(()) => Ok(Ok(())),
        }
    }
}

impl<'a> Iterator for WordStream<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        loop {
            if let Some(word) = self.line.next() {
                return Some(word);
            }
            self.line = Words::new(self.lines.next()?);
        }
    }
}

/// A word in lower case, for matching against keywords without allocating.
pub(crate) struct Keyword {
    letters: [u8; Self::MAX_LENGTH],
    length: usize,
}

impl Keyword {
    /// Longer than any keyword, so that a word cut to this length matches none.
    const MAX_LENGTH: usize = 24;

    #[inline]
    pub(crate) fn new(word: &str) -> Self {
        let mut letters = [0; Self::MAX_LENGTH];
        for (letter, byte) in letters.iter_mut().zip(word.bytes()) {
            *letter = byte.to_ascii_lowercase();
        }
        let length = word.len().min(Self::MAX_LENGTH);
        Self { letters, length }
    }

    #[inline]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.letters[..self.length]
    }
}

#[cold]
pub(crate) fn expected(what: &str, found: Option<&str>) -> Error {
    let found = found.map_or_else(|| "the end of the line".to_owned(), quoted);
    Error::malformed(format!("expected {what}, found {found}"))
}

#[inline]
pub(crate) fn number(word: &str) -> Result<f64> {
    fast_float2::parse(word)
        .ok()
        .or_else(|| unusual_number(word))
        .ok_or_else(|| expected("a number", Some(word)))
}

/// Reads `0,5`, Fortran's `5D-1`, C's `0.5f`, a list's `0.5,` and the C libraries' NaNs.
#[cold]
fn unusual_number(word: &str) -> Option<f64> {
    let word = word.trim_end_matches([',', ';']).to_ascii_lowercase();
    let unsigned = word.trim_start_matches(['+', '-']);
    if unsigned.starts_with("1.#") || unsigned.starts_with("nan(") {
        return Some(f64::NAN);
    }
    let digits = word.strip_suffix('f').unwrap_or(&word);
    fast_float2::parse(digits.replace(',', ".").replace('d', "e")).ok()
}

/// Reads a whole number, which may be spelled like `3.0`.
#[inline]
pub(crate) fn integer(word: &str) -> Result<i64> {
    word.parse().or_else(|_| unusual_integer(word))
}

#[cold]
fn unusual_integer(word: &str) -> Result<i64> {
    match number(word) {
        Ok(value) if value.fract() == 0.0 => Ok(value as i64),
        _ => Err(expected("a whole number", Some(word))),
    }
}
