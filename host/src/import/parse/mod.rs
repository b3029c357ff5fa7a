//! What the readers parse with: lines, words, numbers and colours, and a tally of bad records.

pub(super) mod binary;
pub(super) mod colors;
pub(super) mod strays;
pub(super) mod text;
pub(super) mod words;
