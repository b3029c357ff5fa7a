//! Writes docs/gallery.md.

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use trilume_host::write_whole;

use crate::palette::to_png;
use crate::{ROOM_TRIANGLES, Row};

const PICTURES: &str = "images/gallery";
const COLUMNS: usize = 2;

const OPENING: &str = "\
# Gallery

```sh
bench/run effects --gallery    # writes this page and its pictures
```

Each picture is the frame that an emulated Cortex-M0+ and M4F both drew: 320 x 240 in RGB565 and \
`Fixed`, in bands of 16 rows. The files are cut down to 256 colours.

A cost is millions of instructions for the whole frame, [counted under \
QEMU](performance.md#instructions-and-ram). **They are not cycles, and no physical board has been \
tried.**

## Effects

The first scene is a torus of 2,304 triangles on a textured floor, and each of the others adds one \
[effect](effects.md) to it. An effect's cost grows with the pixels that it covers.
";

pub(crate) fn write((effects, rooms): (&[Row], &[Row])) -> Result<()> {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
    fs::create_dir_all(docs.join(PICTURES))?;
    for row in effects.iter().chain(rooms) {
        let png = to_png(&row.frame)?;
        write_whole(docs.join(picture(row)), |file| Ok(file.write_all(&png)?))?;
    }
    let page = format!(
        "{OPENING}\n{}\n## Baked light\n\nThe Cornell box in {ROOM_TRIANGLES} triangles, with \
         [light in its vertex colours](command.md#baked-light).\n\n{}",
        table(effects),
        table(rooms)
    );
    Ok(write_whole(docs.join("gallery.md"), |file| Ok(file.write_all(page.as_bytes())?))?)
}

fn picture(row: &Row) -> String {
    format!("{PICTURES}/{}.png", row.effect.to_lowercase())
}

fn table(rows: &[Row]) -> String {
    let cell = |row: &Row| {
        let ([m0plus, m4f], name, caption) = (row.millions(), &row.effect, row.caption);
        format!("| ![{name}]({})<br>{caption}<br>M0+ {m0plus:.1}, M4F {m4f:.1} ", picture(row))
    };
    let line = |rows: &[Row]| rows.iter().map(cell).collect::<String>() + "|\n";
    let lines: String = rows.chunks(COLUMNS).map(line).collect();
    format!("{}|\n{}|\n{lines}", "| ".repeat(COLUMNS), "|---".repeat(COLUMNS))
}
