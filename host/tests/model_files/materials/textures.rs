//! Finding and decoding textures.

use std::fs;

use image::{ImageBuffer, ImageFormat, Luma, Rgb, RgbImage};
use trilume_host::{ErrorKind, LoadOptions, load, load_image};

use crate::support::{
    CORNERS, Folder, PIXELS, assert_near, assert_warns, encode, obj_with_material, picture, read,
    read_with,
};

#[test]
fn formats_are_known_by_content() {
    for format in [ImageFormat::Png, ImageFormat::Bmp, ImageFormat::Tga] {
        let model = obj_with_material("map_Kd t.jpg").with("t.jpg", picture(format)).load("a.obj");
        assert_eq!(model.images()[0].pixels(), PIXELS, "{format:?}");
    }
    let jpeg = encode(&RgbImage::from_pixel(8, 8, Rgb([200, 100, 50])), ImageFormat::Jpeg);
    let model = obj_with_material("map_Kd t.png").with("t.png", jpeg).load("a.obj");
    assert_near(model.images()[0].pixels()[0], [200.0, 100.0, 50.0, 255.0], 3.0);
}

#[test]
fn a_16_bit_image_keeps_its_levels() {
    let (folder, levels) = (Folder::new(), [200_u16, 201, 1400, 65_535]);
    let image = ImageBuffer::<Luma<u16>, _>::from_raw(4, 1, levels.to_vec()).unwrap();
    image.save(folder.path("h.png")).unwrap();
    assert_eq!(load_image(folder.path("h.png")).unwrap().gray16(), Some(&levels[..]));
}

#[test]
fn a_tga_stored_bottom_up_comes_out_top_first() {
    let header = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 2, 0, 24, 0];
    let tga = [&header[..], &[255, 0, 0], &[0, 0, 255]].concat();
    let model = obj_with_material("map_Kd t.tga").with("t.tga", tga).load("a.obj");
    assert_eq!(model.images()[0].pixels(), [[255, 0, 0, 255], [0, 0, 255, 255]]);
}

#[test]
fn a_texture_that_moved_with_its_model_is_found() {
    for (named, stored) in [
        (r"C:\Users\ann\maps\t.png", "t.png"),
        ("/home/nobody/project/maps/t.png", "maps/t.png"),
        ("\"./maps//t.png\"", "MAPS/T.png"),
        ("maps/../t.png", "t.png"),
        ("ch\u{ea}ne.png", "che\u{302}ne.png"),
        ("che\u{302}ne.png", "ch\u{ea}ne.png"),
    ] {
        let folder = obj_with_material(&format!("map_Kd {named}"));
        let model = folder.with(stored, picture(ImageFormat::Png)).load("a.obj");
        assert_eq!(model.images().len(), 1, "{named}");
    }
}

#[test]
fn a_shared_image_is_decoded_once() {
    let model = Folder::new()
        .with("a.obj", format!("mtllib m/a.mtl\n{CORNERS}usemtl a\nf 1 2 3\nusemtl b\nf 1 2 3"))
        .with("m/a.mtl", "newmtl a\nmap_Kd t.png\nnewmtl b\nmap_Kd ../m/T.PNG")
        .with("m/t.png", picture(ImageFormat::Png))
        .load("a.obj");
    assert_eq!(model.images().len(), 1);
    assert!(model.materials().iter().all(|material| material.texture.is_some()));
}

#[test]
fn an_unusable_texture_is_a_warning() {
    let png = picture(ImageFormat::Png);
    for (name, words) in [
        ("gone.png", "file not found"),
        ("cut.png", "`cut.png`"),
        ("t.gif", "GIF images are not supported"),
        ("folder", "not an ordinary file"),
        ("https://example.invalid/t.png", "never a URL"),
    ] {
        let model = obj_with_material(&format!("map_Kd {name}"))
            .with("cut.png", &png[..png.len() / 2])
            .with("t.gif", "GIF89a")
            .with("folder/t.png", &png)
            .load("a.obj");
        assert_warns(&model, words);
        assert_eq!((model.area(), model.materials()[0].texture), (1.0, None));
    }
}

#[cfg(unix)]
#[test]
fn a_pipe_is_never_opened() {
    let folder = obj_with_material("map_Kd t.png");
    let made = std::process::Command::new("mkfifo").arg(folder.path("t.png")).status();
    assert!(made.unwrap().success());
    assert_warns(&folder.load("a.obj"), "not an ordinary file");
}

#[test]
fn a_model_from_memory_opens_no_files() {
    let folder = obj_with_material("Kd 1");
    let obj = format!("mtllib {}\nusemtl m\n{CORNERS}f 1 2 3", folder.path("a.mtl").display());
    assert_warns(&read("a.obj", obj), "read from memory");
}

#[test]
fn an_image_that_claims_too_much_is_not_decoded() {
    let claiming = |side: u16| {
        let mut tga = picture(ImageFormat::Tga);
        tga[12..16].copy_from_slice([side.to_le_bytes(); 2].as_flattened());
        obj_with_material("map_Kd t.tga").with("t.tga", tga)
    };
    assert_warns(&claiming(16_384).load("a.obj"), "cannot hold a 16384 x 16384 image");
    let folder = claiming(16_385);
    let error = load(folder.path("a.obj"), &LoadOptions::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
}

#[test]
fn the_texture_option_covers_the_parts_that_have_coordinates() {
    let folder = obj_with_material("Kd 0.5\nNs 9").with("t.png", picture(ImageFormat::Png));
    let options = LoadOptions::new().texture(folder.path("t.png"));
    let model = load(folder.path("a.obj"), &options).unwrap();
    let material = model.material_of(&model.parts()[0]).unwrap();
    assert_eq!((material.color, material.shininess), ([1.0; 3], 9.0));
    assert_eq!(model.images()[material.texture.unwrap().image].pixels(), PIXELS);

    let bare = read_with("a.obj", format!("{CORNERS}f 1 2 3"), &options);
    assert_warns(&bare, "no texture coordinates");
    assert_eq!(bare.parts()[0].material(), None);

    fs::remove_file(folder.path("t.png")).unwrap();
    let error = load(folder.path("a.obj"), &options).unwrap_err();
    assert_eq!(error.file(), Some(&*folder.path("t.png")));
}
