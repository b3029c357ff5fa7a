//! What every model promises. The fuzz targets share this file.

use trilume::Primitive;
use trilume_host::{Model, Moment, Part};

pub(crate) fn check(model: &Model) {
    for part in model.parts() {
        check_part(part);
        assert!(part.material().is_none_or(|index| index < model.materials().len()));
    }
    for material in model.materials() {
        let colors = [material.color, material.specular, material.emissive];
        let mut fractions = colors.as_flattened().iter().chain([&material.opacity]);
        assert!(fractions.all(|value| (0.0..=1.0).contains(value)), "{material:?}");
        assert!((1.0..=1000.0).contains(&material.shininess), "{material:?}");
        assert!((0.0..=32_767.0).contains(&material.glow), "{material:?}");
        assert!(material.texture.is_none_or(|texture| texture.image < model.images().len()));
    }
    assert!(model.area().is_finite());
    assert!(model.bounds().is_some_and(|bounds| bounds.radius().is_finite()));
    model.warnings().iter().for_each(|warning| check_message(warning));
    if !model.animations().is_empty() {
        match model.posed(&Moment::of("0").time(1.5)) {
            Ok(posed) => check(&posed),
            Err(error) => check_message(&error.to_string()),
        }
    }
}

pub(crate) fn check_message(message: &str) {
    assert!(!message.contains(char::is_control), "{message:?}");
    assert!(message.chars().count() < 1500, "{message:?}");
}

fn check_part(part: &Part) {
    let count = part.positions().len();
    assert!(count > 0 && !part.instances().is_empty());
    assert_eq!(part.primitive() == Primitive::Triangles, !part.triangles().is_empty());
    assert_eq!(part.primitive() == Primitive::Lines, !part.lines().is_empty());
    assert!(
        part.normals().len() == count || part.normals().is_empty() && part.triangles().is_empty()
    );
    assert!(part.uvs().is_none_or(|uvs| uvs.len() == count));
    assert!(part.colors().is_none_or(|colors| colors.len() == count));

    let mut indices = (part.triangles().as_flattened().iter())
        .chain(part.lines().as_flattened())
        .chain(part.polygons().flatten());
    assert!(indices.all(|&index| (index as usize) < count));

    let uvs = part.uvs().unwrap_or_default().as_flattened();
    assert!(part.positions().as_flattened().iter().chain(uvs).all(|x| x.is_finite()));
    for normal in part.normals() {
        let squared_length: f32 = normal.iter().map(|x| x * x).sum();
        assert!((squared_length - 1.0).abs() < 1e-3, "{normal:?}");
    }
}
