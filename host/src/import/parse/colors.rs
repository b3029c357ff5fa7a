//! Vertex colours from files that do not say what full brightness is, or name them oddly.

use crate::error::{Error, Result, quoted};
use crate::import::context::Context;
use crate::memory;
use crate::model::unit_to_byte;

/// A colour none of whose channels the file has given. Such channels come out full.
pub(crate) const UNSTATED: [f32; 4] = [f32::NAN; 4];

/// For a table that has no whole colour: names the first of its columns that sounds like one.
pub(crate) fn warn_of_unread<'a>(names: impl IntoIterator<Item = &'a str>, context: &mut Context) {
    const WORDS: &str = "r g b red green blue alpha rgb rgba dc gray grey color colour";
    let is_color = |word: &str| WORDS.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    let sounds_so = |name: &&str| name.split(|c: char| !c.is_alphabetic()).any(is_color);
    if let Some(name) = names.into_iter().find(sounds_so).map(quoted) {
        let cause = format!("{name} is not drawn, since a colour needs `red`, `green` and `blue`");
        context.warn(Error::unsupported(cause));
    }
}

/// Channels run to 1, or to 255 or 65,535 in a file where some are clearly greater. Alpha has a
/// scale of its own, and is ignored if it is 0 throughout, as some scanners leave it.
pub(crate) fn to_bytes(colors: &[[f32; 4]]) -> Result<Vec<[u8; 4]>> {
    let (brightest, most_opaque) = colors.iter().fold((0.0_f32, 0.0_f32), |(color, alpha), own| {
        (color.max(own[0]).max(own[1]).max(own[2]), alpha.max(own[3]))
    });
    let to_byte = |value: f32, greatest: f32| {
        let full = match greatest {
            ..2.0 => 1.0,
            2.0..1024.0 => 255.0,
            _ => 65_535.0,
        };
        if value.is_nan() { u8::MAX } else { unit_to_byte(f64::from(value) / full) }
    };
    memory::collect(colors.iter().map(|&[red, green, blue, alpha]| {
        let [red, green, blue] = [red, green, blue].map(|value| to_byte(value, brightest));
        [red, green, blue, if most_opaque > 0.0 { to_byte(alpha, most_opaque) } else { u8::MAX }]
    }))
}
