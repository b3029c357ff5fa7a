//! Files are written whole or not at all, and never over an input.

use std::fs;
use std::io::Write;

use trilume_host::{Error, ErrorKind, check_output, write_whole};

use crate::support::Folder;

const NO_SOURCES: [&str; 0] = [];

#[test]
fn a_failure_leaves_nothing_new_and_keeps_the_old_file() {
    let folder = Folder::new().with("old", "before");
    for name in ["old", "new"] {
        let result = write_whole(folder.path(name), |file| {
            file.write_all(&[0; 100_000])?;
            Err(Error::new(ErrorKind::InvalidArgument, "stopped"))
        });
        assert!(result.unwrap_err().to_string().ends_with(&format!("{name}: stopped")));
    }
    let path = folder.path("old");
    assert!(std::panic::catch_unwind(|| write_whole(&path, |_| panic!("stopped"))).is_err());
    assert_eq!(folder.names(), ["old"]);
    assert_eq!(fs::read(path).unwrap(), b"before");
}

#[test]
fn a_missing_folder_and_a_folder_in_the_way_are_errors() {
    let folder = Folder::new().with("taken/inner", "");
    for name in ["gone/file", "taken", "new/", "taken/inner/file", &"long".repeat(99)] {
        assert!(check_output(folder.path(name), NO_SOURCES).is_err(), "{name}");
        let error = write_whole(folder.path(name), |_| Ok(())).unwrap_err();
        assert_eq!(error.file(), Some(&*folder.path(name)));
        assert!(!error.to_string().contains(".trilume-"), "{error}");
    }
    assert_eq!(folder.names(), ["taken"]);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new().with("real", "before").with("plain", "");
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode();
    fs::set_permissions(folder.path("real"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real", folder.path("link")).unwrap();
    for name in ["link", "new"] {
        write_whole(folder.path(name), |file| Ok(file.write_all(b"after")?)).unwrap();
    }
    assert_eq!(fs::read(folder.path("real")).unwrap(), b"after");
    assert_eq!((mode("real") & 0o777, mode("new")), (0o640, mode("plain")));
}

#[test]
fn a_read_only_file_is_kept() {
    let folder = Folder::new().with("kept", "before");
    let path = folder.path("kept");
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    for outcome in [check_output(&path, NO_SOURCES), write_whole(&path, |_| Ok(()))] {
        assert!(outcome.unwrap_err().to_string().ends_with("kept: it is read-only"));
    }
    assert_eq!(fs::read(path).unwrap(), b"before");
}

#[cfg(unix)]
#[test]
fn an_input_is_known_under_any_name() {
    let folder = Folder::new().with("maps/oak", "texels").with("twin", "texels");
    let source = folder.path("maps/oak");
    std::os::unix::fs::symlink("maps/oak", folder.path("link")).unwrap();
    std::os::unix::fs::symlink("maps", folder.path("shortcut")).unwrap();
    fs::hard_link(&source, folder.path("hard")).unwrap();
    for name in ["maps/oak", "maps/../maps/./oak", "link", "shortcut/oak", "hard"] {
        let error = check_output(folder.path(name), [&source]).unwrap_err();
        assert!(error.to_string().contains("is an input"), "{error}");
    }
    for name in ["twin", "new"] {
        check_output(folder.path(name), [&source]).unwrap();
    }
    assert_eq!(folder.names(), ["hard", "link", "maps", "shortcut", "twin"]);
}

#[cfg(unix)]
#[test]
fn a_link_to_a_file_that_is_not_there_yet_is_followed() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("real", folder.path("link")).unwrap();
    write_whole(folder.path("link"), |file| Ok(file.write_all(b"after")?)).unwrap();
    assert_eq!(fs::read(folder.path("real")).unwrap(), b"after");
}

#[cfg(unix)]
#[test]
fn an_unfinished_file_has_no_name() {
    let folder = Folder::new();
    let write = |file: &mut std::io::BufWriter<_>| {
        file.write_all(&[0; 100_000])?;
        assert!(folder.names().is_empty());
        Ok(())
    };
    write_whole(folder.path("new"), write).unwrap();
    assert_eq!(fs::read(folder.path("new")).unwrap(), [0; 100_000]);
}
