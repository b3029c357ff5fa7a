//! Skinning and blend shapes, against closed forms.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DMat4, DQuat, DVec3};
use trilume::anim::{Bone, Skin, Skinning, add_blend_shape};
use trilume::{Error, Fixed, Mat4, Real, Subject};

const METHODS: [Skinning; 2] = [Skinning::Linear, Skinning::DualQuaternion];

/// Vertices and their normals, each with its weight for the second bone, after skinning.
fn skinned<R: Real>(
    vertices: &[(DVec3, DVec3, f64)],
    transforms: [DAffine3; 2],
    skinning: Skinning,
) -> Vec<(DVec3, DVec3)> {
    let real = |value: f64| R::from_f32(value as f32);
    let bones = transforms.map(|transform| {
        let rows = DMat4::from(transform).transpose().to_cols_array_2d();
        Bone::new(&Mat4::from_rows(rows.map(|row| row.map(real))), skinning).unwrap()
    });
    let mut positions: Vec<_> = vertices.iter().map(|own| own.0.to_array().map(real)).collect();
    let mut normals: Vec<_> = vertices.iter().map(|own| own.1.to_array().map(real)).collect();
    let weights: Vec<_> =
        vertices.iter().map(|own| [1.0 - own.2, 0.0, 0.0, own.2].map(real)).collect();
    let indices = vec![[0, 77, 0, 1]; vertices.len()];
    Skin::new(&indices, &weights).unwrap().apply(&bones, &mut positions, &mut normals).unwrap();
    let vector = |own: [R; 3]| DVec3::from(own.map(|value| f64::from(value.to_f32())));
    positions
        .into_iter()
        .zip(normals)
        .map(|(point, normal)| (vector(point), vector(normal)))
        .collect()
}

/// The fraction of a tube's volume that is left when one end has made half a turn, and of its waist.
fn twisted<R: Real>(radius: f64, skinning: Skinning) -> [f64; 2] {
    const RINGS: usize = 65;
    const AROUND: usize = 16;
    let axis = DVec3::new(3.0, 0.0, -2.0) * radius;
    let vertex = |index: usize| {
        let weight = (index / AROUND) as f64 / (RINGS - 1) as f64;
        let outward = DQuat::from_rotation_y(TAU * index as f64 / AROUND as f64) * DVec3::X;
        (axis + (outward + DVec3::Y * 4.0 * weight) * radius, outward, weight)
    };
    let tube: Vec<_> = (0..RINGS * AROUND).map(vertex).collect();
    let there = DAffine3::from_translation(axis);
    let twist = there * DAffine3::from_rotation_y(PI) * there.inverse();
    let areas = |bone| {
        let points = skinned::<R>(&tube, [DAffine3::IDENTITY, bone], skinning);
        let area = |ring: &[(DVec3, DVec3)]| {
            (0..AROUND).map(|i| (ring[i].0 - axis).cross(ring[(i + 1) % AROUND].0 - axis).y).sum()
        };
        points.chunks(AROUND).map(area).collect::<Vec<f64>>()
    };
    let volume = |areas: &[f64]| areas.windows(2).map(|pair| pair[0] + pair[1]).sum::<f64>();
    let (before, after) = (areas(DAffine3::IDENTITY), areas(twist));
    [volume(&after) / volume(&before), after[RINGS / 2] / before[RINGS / 2]]
}

#[test]
fn half_a_twist_keeps_its_volume_with_dual_quaternions_and_collapses_without() {
    for radius in [0.1, 1.0, 100.0] {
        for twisted in [twisted::<f32>, twisted::<Fixed>] {
            let [volume, waist] = twisted(radius, Skinning::DualQuaternion);
            assert!((volume - 1.0).abs() < 1e-3 && (waist - 1.0).abs() < 1e-3, "{volume}, {waist}");
            // The radius is |1 - 2 weight|, whose square has a mean of a third.
            let [volume, waist] = twisted(radius, Skinning::Linear);
            assert!((volume - 1.0 / 3.0).abs() < 1e-3 && waist.abs() < 1e-3, "{volume}, {waist}");
        }
    }
}

#[test]
fn one_bone_is_an_affine_map_whether_it_stretches_shears_or_mirrors() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..200 {
        let numbers = [(); 12].map(|()| 2.0 * random.f64() - 1.0);
        let map = DAffine3::from_cols_array(&numbers);
        if map.matrix3.determinant().abs() < 0.2 {
            continue;
        }
        let (point, normal) = (DVec3::new(1.0, -2.0, 0.5), DVec3::new(0.6, 0.0, 0.8));
        let facing = (map.matrix3.inverse().transpose() * normal).normalize();
        for skinning in METHODS {
            let (vertices, bones) = ([(point, normal, 1.0)], [DAffine3::IDENTITY, map]);
            let float = (skinned::<f32>(&vertices, bones, skinning)[0], 3e-6);
            for (found, tolerance) in
                [float, (skinned::<Fixed>(&vertices, bones, skinning)[0], 1e-3)]
            {
                assert!(found.0.abs_diff_eq(map.transform_point3(point), tolerance), "{found:?}");
                assert!(found.1.abs_diff_eq(facing, tolerance), "{found:?} for {facing}");
            }
        }
    }
}

#[test]
fn between_two_turns_dual_quaternions_take_the_short_arc_and_linear_blending_the_chord() {
    let pivot = DAffine3::from_translation(DVec3::new(5.0, 1.0, 0.0));
    let rotation =
        |degrees: f64| pivot * DAffine3::from_rotation_z(degrees.to_radians()) * pivot.inverse();
    let point = DVec3::new(7.0, 1.0, 3.0);
    for start in (0..360).step_by(30).map(f64::from) {
        let bones = [rotation(start), rotation(start + 100.0)];
        let [from, to] = bones.map(|bone| bone.transform_point3(point));
        let expected = [from.midpoint(to), rotation(start + 50.0).transform_point3(point)];
        for (skinning, exact) in METHODS.into_iter().zip(expected) {
            let (found, normal) = skinned::<Fixed>(&[(point, DVec3::X, 0.5)], bones, skinning)[0];
            assert!(found.abs_diff_eq(exact, 1e-3), "{found} for {exact}");
            assert!(normal.abs_diff_eq(rotation(start + 50.0).transform_vector3(DVec3::X), 1e-3));
        }
    }
}

#[test]
fn bad_skins_and_shapes_are_refused() {
    for weights in [[0.5, 0.0, 0.0, 0.0], [2.0, -1.0, 0.0, 0.0], [f32::NAN; 4]] {
        assert_eq!(Skin::new(&[[0; 4]], &[weights]).unwrap_err(), Error::Invalid(Subject::Skin));
    }
    let skin = Skin::new(&[[0, 2, 9, 9]], &[[0.5, 0.5, 0.0, 0.0]]).unwrap();
    let bones = [Bone::new(&Mat4::IDENTITY, Skinning::Linear).unwrap(); 3];
    let too_short = |buffer, needed| Err(Error::TooShort { buffer, needed });
    assert_eq!(skin.apply(&bones[..2], &mut [[0.0; 3]], &mut []), too_short(Subject::Bones, 3));
    assert_eq!(skin.apply(&bones, &mut [], &mut []), too_short(Subject::Positions, 1));
    assert_eq!(add_blend_shape(&mut [[0.0; 3]], &[], 1.0), too_short(Subject::BlendShape, 1));
}
