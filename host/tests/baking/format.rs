//! `version-1.tlm` must open in every release. Never bake it again.
//!
//! It holds, around x = 1,000,000: a 2 x 2 square in the plane z = 0 under a texture of red, green,
//! blue and white; a yellow triangle of area 1 above it; two lines; and three coloured points.

use trilume::{Finish, Fixed, Mapping, Pattern, Sampling, Shading, Size, Wrap};
use trilume_host::{Alpha, Motif, Style};
use trilume_host::{Baked, ErrorKind, Math, PreparedModel, Renderer, Shot};

use crate::support::{Sheet, VERSION_1, baked, read};

fn word(at: usize) -> u32 {
    u32::from_le_bytes(VERSION_1[at..at + 4].try_into().unwrap())
}

#[test]
fn version_1_is_laid_out_as_specified() {
    assert_eq!(VERSION_1[..8], *b"\x89TLM\x01\x00\x04\x00");
    assert_eq!(word(8) as usize, VERSION_1.len());
    let tags = [12, 24, 36, 48].map(|at| &VERSION_1[at..at + 4]);
    assert_eq!(tags, [b"GRID", b"PART", b"DATA", b"ORIG"]);
    assert_eq!([word(20), word(32), word(56)], [20, 4 * 96, 32]);

    let square = word(28) as usize;
    assert_eq!(VERSION_1[square..square + 3], [3, 0, 0]);
    assert_eq!(VERSION_1[square + 12..square + 16], [2, 0, 2, 0]);
    let lengths = [0, 1, 2, 3, 4, 5, 6].map(|array| word(square + 44 + 8 * array));
    assert_eq!(lengths, [4 * 6, 4 * 2, 4 * 4, 0, 20, 2 * 2, 4 * 2]);
}

#[test]
fn a_look_is_laid_out_as_specified() {
    let (mut model, mut style) = (Sheet::square(1).model(), Style::default());
    style.texture = Some(Motif::Pattern(Pattern::Wood));
    style.bump = Some(Motif::Pattern(Pattern::Noise));
    (style.finish, style.mapping) =
        (Some(Finish::Glass { index: Fixed::from_int(2) }), Some(Mapping::Top));
    (style.alpha, style.opacity) = (Some(Alpha::Cutout { threshold: 0.2 }), Some(0.8));
    (style.sampling, style.wrap) = (Some(Sampling::Anisotropic), Some(Wrap::Mirror));
    model.restyle(&style).unwrap();
    let file = baked(&model);
    assert_eq!(file.bytes()[48..52], *b"LOOK");

    let (words, _) = file.bytes().as_chunks::<4>();
    let fixed = |value: f32| ((value * 65536.0) as i32).to_le_bytes();
    let look = &words[u32::from_le_bytes(words[13]) as usize / 4..];
    assert_eq!(look[..3], [[3, 1, 51, 204], fixed(2.0), fixed(1.0)]);
    assert_eq!(look[3..6], [[4, 2, 2, 3], [0; 4], fixed(12.0)]);
    assert_eq!(look[6..9], [[3, 1, 3, 0], [2, 0, 1, 0], fixed(1.0 / 64.0)]);
    assert_eq!(look[9..12], [[4, 2, 2, 2], [0; 4], fixed(16.0)]);
    assert_eq!(look[13..], [[8, 0, 0, 0]]);
}

#[test]
fn version_1_reads_back() {
    let model = read("a.tlm", VERSION_1);
    assert_eq!((model.triangle_count(), model.line_count(), model.point_count()), (3, 2, 3));
    assert!((model.area() - 5.0).abs() < 1e-3);
    assert!((model.bounds().unwrap().min[0] - 999_999.0).abs() < 1e-4);
}

#[test]
fn version_1_draws() {
    let shot = Shot::new().size(Size::new(2, 2)).shading(Shading::Unlit).fov_degrees(90.0);
    let shot = shot.eye([1e6, 0.0, 1.0]).target([1e6, 0.0, 0.0]);
    for math in [Math::Float, Math::Fixed] {
        let model = PreparedModel::from_baked(Baked::from_bytes(VERSION_1.to_vec()).unwrap(), math);
        let picture = shot.take(&model, &mut Renderer::new()).unwrap();
        assert_eq!(*picture.to_rgb8(), [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255; 3]]);
    }
}

#[test]
fn unknown_sections_and_trailing_bytes_are_ignored() {
    // A fifth section goes first in the table, which moves all bodies by the length of its entry.
    let length = VERSION_1.len() as u32 + 12;
    let mut file = b"\x89TLM\x01\x00\x05\x00".to_vec();
    file.extend((length + 4).to_le_bytes());
    file.extend([*b"NEXT", length.to_le_bytes(), 4u32.to_le_bytes()].as_flattened());
    for entry in [12, 24, 36, 48] {
        file.extend(
            [word(entry), word(entry + 4) + 12, word(entry + 8)]
                .map(u32::to_le_bytes)
                .as_flattened(),
        );
    }
    file.extend(&VERSION_1[60..]);
    file.extend(b"body, then erased flash \xff\xff");
    assert_eq!(read("a.tlm", file), read("a.tlm", VERSION_1));
}

#[test]
fn a_later_version_is_refused_by_number() {
    let mut file = VERSION_1.to_vec();
    file[4] = 2;
    let error = Baked::from_bytes(file).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert!(error.to_string().contains("version 2"));
}

#[test]
fn any_name_is_inert_in_a_c_header() {
    let baked = Baked::from_bytes(VERSION_1.to_vec()).unwrap();
    for (name, identifier) in [
        ("*/ int x; /*\n#include \"a\"", "int_x_include_a"),
        ("3d__print", "model_3d_print"),
        ("\u{9d28}", "model"),
    ] {
        let renamed = baked.to_c_header("zz").replace("zz", identifier);
        assert_eq!(baked.to_c_header(name), renamed.replace("ZZ", &identifier.to_uppercase()));
    }
}
