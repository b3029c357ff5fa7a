//! Unpacks the released manual and the released Rust examples where this crate includes them from.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs, io};

/// Its one line of Rust belongs in the demo's source, and names nothing of ours.
const NOT_A_PROGRAM: &str = "firmware.md";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=release.tar.gz");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it"));
    assert!(
        Command::new("tar").args(["-xf", "release.tar.gz", "-C"]).arg(&out).status()?.success()
    );

    let mut manual = fs::read_to_string(out.join("README.md"))?;
    for page in fs::read_dir(out.join("docs"))? {
        let page = page?.path();
        if !page.ends_with(NOT_A_PROGRAM) {
            manual += &format!("\n{}", fs::read_to_string(page)?);
        }
    }
    fs::write(out.join("manual.md"), manual)?;
    for example in fs::read_dir(out.join("host/examples"))? {
        let example = example?;
        // `include!` takes no comment that documents the file.
        let source = fs::read_to_string(example.path())?.replace("//!", "//");
        fs::write(out.join(example.file_name()), source)?;
    }
    Ok(())
}
