//! The released C programs with today's library. It is a module of the tests in ffi-c/tests.

use std::fs;

use anyhow::Result;
use tempfile::TempDir;

use crate::installed::{Project, SANITIZE, check_desktop_example, check_flush_example};
use crate::support::{command, library_folder, require_same, run, spin_in_rust};
use crate::{header, manual};

const HEADER: &str = "ffi-c/include/trilume.h";
/// A board for the firmware example, whose display is the standard output.
const BOARD: &str = r#"#include <stdio.h>
#include "spin.c"
void display_send(const uint16_t *rows, size_t count) { fwrite(rows, sizeof *rows, count, stdout); }
int main(void) { return !spin(1); }
"#;

/// The release's files, in a temporary folder.
fn unpack() -> Result<TempDir> {
    let (folder, archive) =
        (TempDir::new()?, library_folder().join("../tests/released/release.tar.gz"));
    run(command("tar -xf").arg(archive).current_dir(&folder))?;
    Ok(folder)
}

#[test]
fn the_samples_and_examples_build_and_run() -> Result<()> {
    let (project, unpacked) = (Project::new()?, unpack()?);
    let release = unpacked.path();
    manual::run_c_samples(&project, release)?;
    manual::configure_cmake_samples(release)?;
    let examples = release.join("ffi-c/examples");
    check_desktop_example(&project, &examples)?;
    check_flush_example(&project, &examples)?;

    fs::write(project.path("board.c"), BOARD)?;
    for name in ["spin.c", "board.h"] {
        fs::copy(examples.join("firmware").join(name), project.path(name))?;
    }
    project.compile(&project.path("board.c"), SANITIZE)?;
    require_same("spin.c", &project.output("./program")?, &spin_in_rust(&project.torus, 1)?)
}

/// Such a program has the release's layouts, constants and sizing macros compiled in.
#[test]
fn programs_built_on_the_released_header_run_with_todays_shared_library() -> Result<()> {
    let (project, unpacked) = (Project::new()?, unpack()?);
    let release = unpacked.path();
    fs::copy(release.join(HEADER), project.path("prefix/include/trilume.h"))?;
    manual::run_c_samples(&project, release)?;
    // The release's own checks against closed forms reach most of the other calls.
    for name in ["geometry.c", "dynamics.c", "queries.c", "animation.c"] {
        for math in ["", "-DFIXED"] {
            project.compile(
                &release.join("ffi-c/tests/c").join(name),
                &format!("{SANITIZE} {math}"),
            )?;
            project.output("./program")?;
        }
    }
    Ok(())
}

#[test]
fn no_function_has_gone_and_no_handle_has_grown() -> Result<()> {
    let (old, new) = (fs::read_to_string(unpack()?.path().join(HEADER))?, header::committed()?);
    let [before, now] = [&old, &new].map(|text| header::functions(text, |_| true));
    assert!(before.len() > 200 && before.is_subset(&now), "{:?}", before.difference(&now));
    let handles = old.split("typedef struct ").filter(|rest| rest.contains("opaque["));
    for handle in handles.filter_map(|rest| rest.split('}').next()) {
        assert!(new.contains(handle), "{handle}");
    }
    Ok(())
}
