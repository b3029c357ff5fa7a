//! Runs the released Rust examples, which `src/bin` builds against today's crates.

use std::path::Path;
use std::process::Command;

/// What an example prints for a right triangle whose legs are 3 and 4.
fn output(program: &str, name: &str, arguments: &[&str]) -> String {
    let model = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("released-{name}.obj"));
    std::fs::write(&model, "v 0 0 0\nv 3 0 0\nv 0 4 0\nf 1 2 3\n").unwrap();
    let output = Command::new(program).arg(model).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn load_measures_a_model() {
    let printed = output(env!("CARGO_BIN_EXE_released-load"), "load", &[]);
    let report: serde_json::Value = serde_json::from_str(&printed).unwrap();
    assert_eq!((report["triangles"].as_u64(), report["area"].as_f64()), (Some(1), Some(6.0)));
}

#[test]
fn shots_times_each_picture() {
    let printed = output(env!("CARGO_BIN_EXE_released-shots"), "shots", &["fixed", "8", "6", "3"]);
    assert_eq!(printed.lines().filter(|line| line.parse::<f64>().is_ok()).count(), 3);
}
