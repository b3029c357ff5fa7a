//! Saving pictures and movies: their timing, and the files that they may not replace.

use std::fs::{self, File};
use std::io::BufReader;
use std::ops::ControlFlow;
use std::path::Path;

use trilume::{PixelFormat, Size, ToneCurve};
use trilume_host::{
    BakeOptions, Effects, Film, Math, MeshArrays, Panorama, Picture, PreparedModel,
};
use trilume_host::{
    Renderer, Result, Scene, Shot, Tracing, Transform, bake, load_image, save_movie,
};

/// A movie whose frames are each one pixel, as bright as its index.
fn save_ramp(path: &Path, count: u8, frame_seconds: f64) -> Result<()> {
    let frame = |index| Picture::new(Size::new(1, 1), PixelFormat::Rgb888, vec![index; 3]);
    save_movie(path, (0..count).map(frame), frame_seconds)
}

/// The index of each frame, and its delay in seconds.
fn read_ramp(path: &Path) -> Vec<(u8, f64)> {
    let file = BufReader::new(File::open(path).unwrap());
    if path.extension().unwrap() == "gif" {
        let mut options = gif::DecodeOptions::new();
        options.set_color_output(gif::ColorOutput::RGBA);
        let frames = options.read_info(file).unwrap().into_iter().map(|frame| frame.unwrap());
        return frames.map(|frame| (frame.buffer[0], f64::from(frame.delay) / 100.0)).collect();
    }
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let count = reader.info().animation_control.unwrap().num_frames;
    let next = |_| {
        let mut pixel = [0; 3];
        reader.next_frame(&mut pixel).unwrap();
        let control = reader.info().frame_control.unwrap();
        (pixel[0], f64::from(control.delay_num) / f64::from(control.delay_den))
    };
    (0..count).map(next).collect()
}

#[test]
fn each_frame_shows_at_its_own_time_and_none_too_briefly() {
    let folder = tempfile::tempdir().unwrap();
    for (name, tick, least) in [("a.gif", 0.01, 0.02), ("a.apng", 0.001, 0.011)] {
        for frame_seconds in [0.0004, 1.0 / 120.0, 0.0118, 0.02, 1.0 / 30.0, 1.0 / 24.0, 3.0, 90.0]
        {
            let path = folder.path().join(name);
            save_ramp(&path, 240, frame_seconds).unwrap();
            let (frames, mut time) = (read_ramp(&path), 0.0);
            for &(index, delay) in &frames {
                let slack = if frame_seconds < least { frame_seconds } else { 0.0 } + 1.5 * tick;
                assert!((time - f64::from(index) * frame_seconds).abs() <= slack && delay >= least);
                time += delay;
            }
            assert!((time - 240.0 * frame_seconds).abs() <= tick / 2.0, "{name} {frame_seconds}");
            assert_eq!(frames.len() == 240, frame_seconds >= least, "{name} {frame_seconds}");
        }
    }
}

#[test]
fn a_speed_that_the_format_cannot_keep_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for (name, seconds) in [("a.gif", 0.003), ("a.gif", 700.0), ("a.png", 1e6), ("a.png", f64::NAN)]
    {
        assert!(save_ramp(&folder.path().join(name), 10, seconds).is_err(), "{name} {seconds}");
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn an_unwritable_movie_draws_no_frame() {
    let folder = tempfile::tempdir().unwrap();
    let frames = (0..2).map(|_| panic!("a frame was drawn"));
    assert!(save_movie(folder.path().join("nowhere/a.gif"), frames, 0.04).is_err());
}

#[test]
fn nothing_is_saved_over_a_file_that_it_was_drawn_from() {
    let folder = tempfile::tempdir().unwrap();
    // Images are known by their content, so these names serve for every kind of output.
    let [texture, sky] = ["texture.tlm", "sky.h"].map(|name| folder.path().join(name));
    let grey = Picture::new(Size::new(1, 1), PixelFormat::Gray8, vec![99]).unwrap();
    [&texture, &sky].iter().for_each(|path| grey.save_png(path).unwrap());
    let before = fs::read(&texture).unwrap();

    let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    let arrays = MeshArrays::new(&corners).triangles(&[[0, 1, 2]]).uvs(&[[0.0; 2]; 3]);
    let mut model = arrays.texture(load_image(&texture).unwrap()).build().unwrap();
    let panorama = Panorama::new(&load_image(&sky).unwrap()).unwrap();
    let mut effects = Effects::default();
    effects.environment = Some(&panorama);
    let (shot, mut renderer) =
        (Shot::new().size(Size::new(4, 4)).effects(effects), Renderer::new());
    let [float, fixed] =
        [Math::Float, Math::Fixed].map(|math| PreparedModel::new(&model, math).unwrap());
    let pair = Scene::new(&[(&float, Transform::IDENTITY); 2]).unwrap();
    let mut film = Film::new(Size::new(4, 4)).unwrap();
    let paths = shot.tracing(Tracing::path().samples(1));
    paths.expose(&float, &mut renderer, &mut film, |_| ControlFlow::Continue(())).unwrap();
    let pictures = [
        shot.take(&fixed, &mut renderer).unwrap(),
        shot.take(&pair, &mut renderer).unwrap(),
        film.develop(0.0, ToneCurve::Soft, PixelFormat::Rgb888).unwrap(),
    ];

    let is_refused = |saved: Result<()>| saved.unwrap_err().to_string().contains("is an input");
    for path in [&texture, &sky] {
        assert!(is_refused(film.save_exr(path)));
        for picture in &pictures {
            assert!(is_refused(picture.save_png(path)));
            assert!(is_refused(save_movie(path, [Ok(picture.clone())].into_iter(), 0.04)));
        }
    }
    model.add_source(&sky);
    assert!(is_refused(bake(&model, &BakeOptions::new()).unwrap().save(&sky)));
    assert_eq!([&texture, &sky].map(|path| fs::read(path).unwrap()), [before.clone(), before]);
}
