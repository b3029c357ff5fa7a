//! Reading a point list: a row of numbers for each point, as scanners and spreadsheets save it.
//!
//! No standard exists. The first row of numbers settles the separator. The columns are known by
//! the names in a header line, or else by their values.

use std::borrow::Cow;

use glam::Vec3;

use super::context::Context;
use super::parse::strays::{self, Strays};
use super::parse::text::{self, Lines};
use super::parse::{colors, words};
use crate::error::{Error, Place, Result};
use crate::memory::{self, TryGrow};
use crate::model::RawMesh;

/// Columns past this many are not looked at.
const MAX_COLUMNS: usize = 64;
/// Without a header, normals and colours are looked for in this many columns after the position.
const MAX_UNNAMED: usize = 9;

/// The names of x, y and z, of a normal's components, and of red, green, blue and alpha.
const NAMES: [&[&str]; 10] = [
    &["x", "easting", "east", "points0", "posx", "positionx", "xcoord"],
    &["y", "northing", "north", "points1", "posy", "positiony", "ycoord"],
    &["z", "elevation", "height", "altitude", "points2", "posz", "positionz", "zcoord"],
    &["nx", "normalx", "normals0"],
    &["ny", "normaly", "normals1"],
    &["nz", "normalz", "normals2"],
    &["r", "red", "rf"],
    &["g", "green", "gf"],
    &["b", "blue", "bf"],
    &["a", "alpha"],
];

pub(super) fn read(bytes: Cow<[u8]>, context: &mut Context) -> Result<()> {
    let text = text::decode_plain(&bytes)?;
    let layout = Layout::detect(&text)?;
    let (mut mesh, mut strays, mut missing_points) = (RawMesh::default(), Strays::default(), 0);
    // The values of the layout's other columns, row by row.
    let mut extras = Vec::new();

    let (mut lines, mut cells) = (Lines::new(&text), Vec::new());
    while let Some(line) = lines.next() {
        split(line, layout.separator, &mut cells);
        let is_title = lines.number < layout.first_line
            && cells.first().is_none_or(|cell| number(cell).is_none());
        // A PTS file gives a count before each scan, and joined files repeat their header.
        let is_count = matches!(cells[..], [cell] if cell.parse::<u64>().is_ok());
        if is_title || is_count || cells.is_empty() || Some(line) == layout.header {
            continue;
        }
        let added = layout.position(&cells).and_then(|position| {
            if !position.iter().all(|value| value.is_finite()) {
                missing_points += 1;
                return Ok(());
            }
            mesh.add_position(position)?;
            let value = |column: &Option<usize>| number(cells.get((*column)?)?);
            extras.try_extend(
                layout.extras.iter().map(|column| value(column).unwrap_or(f64::NAN) as f32),
            )
        });
        added.or_else(|error| strays.skip(error.at(Place::Line(lines.number))))?;
    }
    strays.report(mesh.position_count(), context)?;
    strays::warn_of_missing_points(missing_points, context);

    if !extras.is_empty() {
        Extras { values: &extras, columns: layout.extras.len() }
            .add_to(&mut mesh, &layout, context)?;
    }
    mesh.default_to_points(None)?;
    context.add_mesh(mesh)
}

/// Whether the start of a file is mostly rows of numbers, with no word before them.
pub(super) fn is_point_list(head: &str) -> bool {
    let is_row = |line: &&str| find_separator(line).is_some_and(|(_, first)| first == 0);
    let lines = || Lines::new(head).filter(|line| !line.trim().is_empty());
    2 * lines().filter(is_row).count() > lines().count()
}

/// Which column holds what.
struct Layout<'a> {
    /// A space stands for any run of blanks.
    separator: char,
    /// The number of the first line that holds a point, and how many cells it has.
    first_line: usize,
    cell_count: usize,
    header: Option<&'a str>,
    position: [usize; 3],
    /// If `is_named`, the columns of the normal and then of the colour. Otherwise, those that
    /// follow the position.
    extras: Vec<Option<usize>>,
    is_named: bool,
}

impl<'a> Layout<'a> {
    fn detect(text: &'a str) -> Result<Self> {
        let (mut lines, mut header, mut named) = (Lines::new(text), None, None);
        let (line, (separator, first)) = loop {
            let line = lines
                .next()
                .ok_or_else(|| Error::malformed("no line holds the three numbers of a point"))?;
            if let Some(found) = find_separator(line) {
                break (line, found);
            }
            if let Some(columns) = named_columns(line) {
                (header, named) = (Some(line), Some(columns));
            }
        };
        let mut cells = Vec::new();
        split(line, separator, &mut cells);
        let unnamed = || (first + 3..cells.len()).take(MAX_UNNAMED).map(Some).collect();
        let (position, extras) =
            named.clone().unwrap_or(([first, first + 1, first + 2], Vec::new()));
        // A header of only `x y z` leaves any further columns to be known by their values.
        let is_named = named.is_some()
            && (extras.iter().any(Option::is_some)
                || header.is_some_and(|line| header_cells(line).len() >= cells.len()));
        Ok(Self {
            separator,
            first_line: lines.number,
            cell_count: cells.len(),
            header,
            position,
            extras: if is_named { extras } else { unnamed() },
            is_named,
        })
    }

    fn position(&self, cells: &[&str]) -> Result<[f64; 3]> {
        // Decimal commas among commas would otherwise shift the columns unnoticed.
        if self.separator == ',' && cells.len() > self.cell_count && !self.is_named {
            let (found, wanted) = (cells.len(), self.cell_count);
            return Err(Error::malformed(format!("expected {wanted} values, found {found}")));
        }
        let [x, y, z] = self.position.map(|column| match cells.get(column) {
            Some(cell) => words::number(cell),
            None => Err(words::expected("a number", None)),
        });
        Ok([x?, y?, z?])
    }
}

fn number(cell: &str) -> Option<f64> {
    words::number(cell).ok()
}

/// The separator under which a line has three numbers in a row, and the column of the first.
/// Blanks come before commas, so that `1,5 2,5 3,5` has decimal commas.
fn find_separator(line: &str) -> Option<(char, usize)> {
    let mut cells = Vec::new();
    [';', '|', ' ', ','].into_iter().find_map(|separator| {
        split(line, separator, &mut cells);
        let first =
            cells.windows(3).position(|three| three.iter().all(|cell| number(cell).is_some()))?;
        // A label may come first, but a sentence is a title.
        let is_row = first <= 1 && !cells.iter().any(|cell| cell.starts_with(','));
        (separator != ' ' || is_row).then_some((separator, first))
    })
}

/// Splits a line into cells, without their quotes and any comment or empty cells at the end.
fn split<'a>(line: &'a str, separator: char, cells: &mut Vec<&'a str>) {
    cells.clear();
    let line = line.trim_start();
    if line.starts_with(['#', '%']) || line.starts_with("//") {
        return;
    }
    let mut is_quoted = false;
    let pieces = line.split(|c: char| {
        is_quoted ^= c == '"';
        !is_quoted && (c == separator || separator == ' ' && c == '\t')
    });
    let pieces = pieces.filter(|piece| separator != ' ' || !piece.is_empty());
    for piece in pieces.take(MAX_COLUMNS).map(str::trim).take_while(|piece| !piece.starts_with('#'))
    {
        cells.push(without_comment(piece).trim_matches('"').trim());
    }
    while cells.last().is_some_and(|cell| cell.is_empty()) {
        cells.pop();
    }
}

fn without_comment(cell: &str) -> &str {
    cell.split_once(" #").map_or(cell, |(before, _)| before)
}

/// The names in a header line, which may be a comment and have a separator of its own.
fn header_cells(line: &str) -> Vec<&str> {
    let line = line.trim_start_matches(['#', '%', '/', ' ']);
    let separator = [';', '|', ',', '\t'].into_iter().find(|&c| line.contains(c)).unwrap_or(' ');
    let is_name =
        |cell: &&str| separator != ' ' || !(cell.is_empty() || cell.starts_with(['(', '[']));
    line.split(separator).filter(is_name).take(MAX_COLUMNS).collect()
}

/// The columns of the position and of the other [`NAMES`], if a line names a position.
fn named_columns(line: &str) -> Option<([usize; 3], Vec<Option<usize>>)> {
    let cells = header_cells(line);
    // Without a unit: `X (m)`, `x[mm]` and `x_m` are all `x`.
    let is_called = |cell: &str, name: &str| {
        [&['(', '['][..], &['(', '[', '_', '/']].into_iter().any(|ends| {
            let letters =
                cell.split(ends).next().unwrap_or("").chars().filter(char::is_ascii_alphanumeric);
            letters.map(|c| c.to_ascii_lowercase()).eq(name.chars())
        })
    };
    let column = |names: &[&str]| {
        names.iter().find_map(|name| cells.iter().position(|cell| is_called(cell, name)))
    };
    let [x, y, z, extras @ ..] = NAMES.map(column);
    Some(([x?, y?, z?], extras.into()))
}

/// The values beside the positions, row by row. NaN stands for an empty cell.
struct Extras<'a> {
    values: &'a [f32],
    columns: usize,
}

impl Extras<'_> {
    fn rows(&self) -> impl Iterator<Item = &[f32]> {
        self.values.chunks(self.columns)
    }

    /// The three values from a column on, in the rows that have them.
    fn triples(&self, first: usize) -> impl Iterator<Item = Vec3> {
        self.rows()
            .map(move |row| Vec3::from_slice(&row[first..]))
            .filter(|triple| !triple.is_nan())
    }

    /// Whether three columns have values, and all pass a test.
    fn all(&self, first: usize, test: impl Fn(Vec3) -> bool) -> bool {
        self.triples(first).next().is_some() && self.triples(first).all(test)
    }

    /// The first columns of the normal and of the colour, known by their values.
    fn classify(&self) -> [Option<usize>; 2] {
        let is_unit = |v: Vec3| v == Vec3::ZERO || (v.length() - 1.0).abs() < 0.01;
        let is_byte = |v: Vec3| v == v.round().clamp(Vec3::ZERO, Vec3::splat(255.0));
        let is_fraction = |v: Vec3| v == v.clamp(Vec3::ZERO, Vec3::ONE);
        // Later columns first, since the intensity of a PTS file comes before its colour; but a
        // last column that is full throughout is alpha.
        let has_alpha = self.columns % 3 == 1
            && [1.0, 255.0].iter().any(|full| self.rows().all(|row| row.last() == Some(full)));
        let starts = || (0..(self.columns - usize::from(has_alpha)).saturating_sub(2)).rev();

        // Zeros are black, unless there is room for a colour beside normals that were never made.
        let is_black = |first| self.columns < 6 && self.all(first, |v| v == Vec3::ZERO);
        let normal = starts().find(|&first| self.all(first, is_unit) && !is_black(first));
        let color = starts()
            .filter(|first| normal.is_none_or(|normal| first.abs_diff(normal) >= 3))
            .find(|&first| self.all(first, is_byte) || self.all(first, is_fraction));
        [normal, color]
    }

    fn add_to(&self, mesh: &mut RawMesh, layout: &Layout, context: &mut Context) -> Result<()> {
        let is_named = layout.is_named;
        let [normal, color] = match is_named {
            true => [0, 3].map(|first| Some(first).filter(|&first| self.all(first, |_| true))),
            false => self.classify(),
        };
        if is_named && color.is_none() {
            colors::warn_of_unread(layout.header.into_iter().flat_map(header_cells), context);
        } else if !is_named && self.columns / 3 > normal.iter().chain(&color).count() {
            context.warn(Error::unsupported(
                "some columns after the position are not read; a header line such as \
                 `x y z nx ny nz r g b` would name them",
            ));
        }
        if let Some(first) = normal {
            let normals = self.rows().map(|row| Vec3::from_slice(&row[first..]).into());
            mesh.normals.values = memory::collect(normals)?;
        }
        if let Some(first) = color {
            let alpha = |row: &[f32]| if is_named { row[first + 3] } else { f32::NAN };
            let values =
                self.rows().map(|row| [row[first], row[first + 1], row[first + 2], alpha(row)]);
            mesh.colors.values = colors::to_bytes(&memory::collect(values)?)?;
        }
        Ok(())
    }
}
