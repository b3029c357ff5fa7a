//! No output costs the user a file, and one that cannot be written costs no work.

use std::io::Cursor;

use crate::support::{Folder, assert_refused};

const SQUARE: &str = "mtllib t.mtl\nusemtl oak\nv 0 0 0\nv 1 0 0\nv 1 1 0\nvt 0 0\nf 1/1 2/1 3/1";
/// It would take hours.
const ENDLESS: &str = "--renderer path --size 2000x2000 --samples 65536";

fn textured() -> Folder {
    let folder = Folder::new().with("t.obj", SQUARE).with("t.mtl", "newmtl oak\nmap_Kd t.png");
    folder.with_image("t.png", 2, |_, _| [255, 0, 0]).with_image("u.png", 2, |_, _| [0, 0, 255])
}

#[test]
fn an_image_that_the_job_reads_is_not_replaced() {
    let folder = textured();
    let before = ["t.png", "u.png"].map(|name| folder.bytes(name));
    for arguments in [
        "-o t.png",
        "-o ./t.png --frames 2",
        "-o t.png --texture u.png",
        "-o u.png --texture u.png",
        "-o u.png --bump u.png",
        "-o u.png --normal-map u.png",
        "-o u.png --environment u.png",
        "-o u.png --displace u.png --displace-scale 1",
    ] {
        assert_refused(&folder, &format!("render t.obj {ENDLESS} {arguments}"), 1, "is an input");
    }
    assert_eq!(["t.png", "u.png"].map(|name| folder.bytes(name)), before);
}

#[cfg(unix)]
#[test]
fn nor_is_any_input_through_a_link() {
    for source in ["t.mtl", "t.png"] {
        for (command, name) in [
            ("render", "a.png"),
            ("render", "a.gif"),
            ("render --renderer path", "a.exr"),
            ("bake", "a.tlm"),
            ("bake", "a.h"),
            ("convert", "a.stl"),
            ("convert", "a.glb"),
        ] {
            for link in [std::os::unix::fs::symlink, std::fs::hard_link] {
                let folder = textured();
                link(folder.path(source), folder.path(name)).unwrap();
                assert_refused(&folder, &format!("{command} t.obj -o {name}"), 1, "is an input");
            }
        }
    }
}

#[test]
fn a_model_may_replace_its_own_file() {
    let folder = Folder::new();
    folder.run("convert box.obj -o box.obj --subdivide 1");
    assert_eq!(folder.info("box.obj")["triangles"], 48);
    folder.run("bake box.obj -o box.tlm");
    folder.run("bake box.tlm -o box.tlm --max-triangles 12");
    assert_eq!(folder.info("box.tlm")["triangles"], 12);
}

#[test]
fn an_unwritable_output_is_reported_before_the_model_is_read() {
    for (command, extension) in [("render", "png"), ("bake", "h"), ("convert", "ply")] {
        let folder = Folder::new().with(&format!("locked.{extension}"), "");
        let locked = folder.path(&format!("locked.{extension}"));
        let mut permissions = locked.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(locked, permissions).unwrap();
        std::fs::create_dir(folder.path(&format!("folder.{extension}"))).unwrap();
        for name in ["locked", "folder", "nowhere/a", "box.obj/a"] {
            let arguments = format!("{command} missing.obj -o {name}.{extension}");
            assert_refused(&folder, &arguments, 1, &format!("error: {name}.{extension}: "));
        }
    }
}

#[test]
fn every_command_reads_outside_the_models_folder_only_under_an_asset_root() {
    let folder = textured();
    std::fs::create_dir(folder.path("in")).unwrap();
    let folder = folder.with("in/t.obj", SQUARE).with("in/t.mtl", "newmtl oak\nmap_Kd ../t.png");
    for command in ["info", "render -o a.png", "convert -o a.glb", "bake -o a.tlm"] {
        let said = folder.output(&format!("{command} in/t.obj")).stderr;
        assert!(String::from_utf8(said).unwrap().contains("--asset-root"), "{command}");
        folder.run(&format!("{command} in/t.obj --asset-root ."));
    }
    assert_eq!(folder.info("a.glb")["textures"][0]["width"], 2);
}

#[test]
fn what_a_format_cannot_hold_is_a_warning() {
    let folder = Folder::new().with("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nl 1 2");
    let output = folder.output("convert a.obj -o a.stl");
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success() && message.starts_with("warning: "), "{message}");
    assert!(message.contains("line"), "{message}");
}

#[test]
fn an_animation_keeps_its_speed_at_any_count_of_frames() {
    let folder = Folder::new().with("a.tlm", include_bytes!("../baking/moving.tlm"));
    let seconds = folder.info("a.tlm")["animations"][0]["duration"].as_f64().unwrap();
    for frames in [3, 37, 400] {
        let arguments = format!("render a.tlm --animation 0 --size 4x4 --frames {frames} -o a.gif");
        let output = folder.output(&arguments);
        let decoder = gif::Decoder::new(Cursor::new(folder.bytes("a.gif"))).unwrap();
        let delays: Vec<_> = decoder.into_iter().map(|frame| frame.unwrap().delay).collect();
        assert_eq!(delays.iter().sum::<u16>(), (100.0 * seconds).round() as u16);
        assert_eq!(delays.len(), frames.min((50.0 * seconds) as usize));
        assert!(delays.iter().all(|&delay| delay >= 2));
        assert_eq!(output.stderr.is_empty(), delays.len() == frames);
    }
}

#[cfg(target_os = "linux")]
mod processes {
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::process::Child;
    use std::time::Duration;
    use std::{fs, thread};

    use super::{ENDLESS, Folder};

    /// A movie that has opened its file, and was started with `action` for `signal`.
    fn start_movie(folder: &Folder, signal: i32, action: libc::sighandler_t) -> Child {
        let mut command = folder.command(&format!("render -o a.gif --frames 2 {ENDLESS}"));
        // SAFETY: `signal` may be called between `fork` and `exec`.
        unsafe { command.pre_exec(move || Ok(_ = libc::signal(signal, action))) };
        let mut child = command.spawn().unwrap();
        let is_writing = |id: u32| {
            let files = fs::read_dir(format!("/proc/{id}/fd")).unwrap().flatten();
            let mut targets = files.filter_map(|file| fs::read_link(file.path()).ok());
            targets.any(|target| target.starts_with(folder.path("")))
        };
        while !is_writing(child.id()) {
            assert_eq!(child.try_wait().unwrap(), None);
            thread::sleep(Duration::from_millis(10));
        }
        child
    }

    fn send(child: &Child, signal: i32) {
        // SAFETY: It takes only numbers.
        assert_eq!(unsafe { libc::kill(child.id() as i32, signal) }, 0);
    }

    #[test]
    fn a_signal_ends_the_command_and_leaves_the_folder_as_it_was() {
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGKILL] {
            let folder = Folder::new().with("a.gif", "before");
            let mut child = start_movie(&folder, signal, libc::SIG_DFL);
            send(&child, signal);
            assert_eq!(child.wait().unwrap().signal(), Some(signal));
            assert_eq!((folder.file_count(), folder.bytes("a.gif")), (2, b"before".to_vec()));
        }
    }

    #[test]
    fn under_nohup_a_hangup_is_still_ignored() {
        let mut child = start_movie(&Folder::new(), libc::SIGHUP, libc::SIG_IGN);
        // Of two pending signals, the lower number is taken first.
        send(&child, libc::SIGHUP);
        send(&child, libc::SIGTERM);
        assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGTERM));
    }

    #[test]
    fn a_picture_too_large_for_memory_is_an_error() {
        let folder = Folder::new();
        for arguments in [
            "-o a.png --size 16384x16384",
            "-o a.gif --size 16384x16384 --pixel-format rgb565 --frames 2",
            "-o a.png --size 16384x2000 --band-rows 2000 --antialias 2",
            "-o a.png --size 16384x16384 --renderer whitted",
            "-o a.exr --size 8000x8000 --renderer path",
        ] {
            let mut command = folder.command(&format!("render box.obj --threads 1 {arguments}"));
            let limit = libc::rlimit { rlim_cur: 400 << 20, rlim_max: 400 << 20 };
            // SAFETY: `setrlimit` may be called between `fork` and `exec`, and only reads `limit`.
            unsafe { command.pre_exec(move || Ok(_ = libc::setrlimit(libc::RLIMIT_AS, &limit))) };
            let output = command.output().unwrap();
            let message = String::from_utf8(output.stderr).unwrap();
            assert_eq!(output.status.code(), Some(1), "{arguments}: {message}");
            assert!(message.contains("memory") && folder.file_count() == 1, "{message}");
        }
    }
}
