//! The awkward files in tests/inputs give the results in their README.

use std::fs;

use trilume_host::{LoadOptions, load};

use crate::invariants;
use crate::support::{assert_near, inputs_folder};

#[test]
fn every_file_gives_the_result_in_the_table() {
    let readme = fs::read_to_string(inputs_folder().join("README.md")).unwrap();
    let rows: Vec<_> = readme.lines().filter(|line| line.starts_with("| ")).skip(1).collect();
    // Every file but the README and .gitattributes.
    assert_eq!(rows.len(), fs::read_dir(inputs_folder()).unwrap().count() - 2);

    for row in rows {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        let (name, wanted) = (cells[1], cells[2]);
        let result = load(inputs_folder().join(name), &LoadOptions::new());
        if let Some((triangles, area)) = wanted.split_once(" triangle(s), area ") {
            let model = result.unwrap();
            invariants::check(&model);
            assert_eq!(model.triangle_count().to_string(), triangles, "{name}");
            assert_near([model.area()], [area.parse().unwrap()], 1e-9);
        } else {
            let message = result.unwrap_err().to_string();
            let (_, cause) = message.split_once(name).unwrap();
            assert!(cause.to_lowercase().contains(wanted.split('"').nth(1).unwrap()), "{message}");
        }
    }
}
