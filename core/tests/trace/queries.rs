//! What rays hit.

use glam::{DAffine3, DQuat, DVec3};
use trilume::{Object, Ray, Real, Scene, Vec3};

use crate::support::*;

in_both!(
    hits_are_those_of_trying_every_triangle,
    no_ray_escapes_a_closed_mesh,
    exact_shapes_are_where_their_equations_say,
    texture_coordinates_follow_each_shape,
    trees_hold_triangles_that_pile_up,
    flattened_objects_can_be_hit,
    rays_from_afar_find_a_small_object,
    a_thin_slab_keeps_its_thickness,
    a_plane_goes_on_beside_a_speck,
);

/// Möller and Trumbore's test: the distance, and how far within the triangle's edges it is.
fn crossing(origin: DVec3, direction: DVec3, [a, b, c]: [DVec3; 3]) -> (f64, f64) {
    let (p, q) = (direction.cross(c - a), (origin - a).cross(b - a));
    let [u, v, t] =
        [(origin - a).dot(p), direction.dot(q), (c - a).dot(q)].map(|x| x / (b - a).dot(p));
    (t, u.min(v).min(1.0 - u - v))
}

fn random_place(random: &mut fastrand::Rng) -> DAffine3 {
    let scale = in_cube(random).map(|value| (0.3 + value.abs()).copysign(value));
    let rotation = DQuat::from_scaled_axis(in_cube(random) * 3.0);
    DAffine3::from_scale_rotation_translation(scale, rotation, in_cube(random) * 2.0)
}

fn hits_are_those_of_trying_every_triangle<R: Real>() {
    let random = &mut fastrand::Rng::with_seed(5);
    let corners: Vec<_> =
        (0..120).flat_map(|_| [in_cube(random); 3].map(|at| at + in_cube(random) * 0.3)).collect();
    let soup = Shape::<R>::new(corners, (0..120).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]).collect());
    let places: Vec<_> = (0..12).map(|_| matrix::<R>(random_place(random))).collect();
    let (mesh, object) = (soup.mesh(), soup.object());
    let objects: Vec<_> = places.iter().map(|&place| object.with_transform(place)).collect();
    let unsorted: Vec<_> =
        places.iter().map(|&place| Object::new(&mesh).with_transform(place)).collect();
    let [widest, mut plain, mut narrow, brute] =
        [&objects, &objects, &objects, &unsorted].map(|all| world(&Scene::new(all)));
    assert_eq!(plain.limit_vector_bits(0), 0);
    assert!(narrow.limit_vector_bits(128) <= 128);
    let corners_of = |place: DAffine3, face: &[u32; 3]| {
        face.map(|i| place.transform_point3(exact(soup.positions[i as usize])))
    };
    let triangles: Vec<Vec<_>> = places
        .iter()
        .map(|place| {
            soup.triangles.iter().map(|face| corners_of(exact_matrix(place), face)).collect()
        })
        .collect();

    let mut hits = 0;
    for number in 0..2400 {
        let along_axis = DVec3::AXES[number % 3];
        let direction = vector::<R>(if number < 300 { along_axis } else { in_cube(random) });
        let (origin, reach) = (vector::<R>(in_cube(random) * 3.0), 8.0 * random.f64_inclusive());
        let ray = Ray::new(origin, direction).with_reach(real(reach));
        let found = widest.nearest_hit(&ray);
        let summary = |hit: Option<trilume::Hit<'_, R>>| {
            hit.map(|hit| (hit.object(), hit.triangle(), hit.distance()))
        };
        for other in [&plain, &narrow, &brute] {
            assert_eq!(summary(other.nearest_hit(&ray)), summary(found));
            assert_eq!(other.any_hit(&ray), found.is_some());
        }

        let (origin, direction) = (exact(origin), exact(direction).normalize());
        let crossings =
            triangles.iter().flatten().map(|&corners| crossing(origin, direction, corners));
        let clear = crossings
            .filter(|&(t, inside)| t > 1e-3 && inside > 1e-3)
            .fold(reach, |least, (t, _)| least.min(t));
        let distance = found.map_or(reach, |hit| hit.distance().to_f32().into());
        assert!(distance < clear + 1e-3, "a triangle at {clear} was missed");
        let Some(hit) = found else { continue };
        let corners @ [a, b, c] = triangles[hit.object()][hit.triangle()];
        let (t, inside) = crossing(origin, direction, corners);
        assert!(inside > -1e-3 && (t - distance).abs() < 1e-3, "{t} and {inside} at {distance}");
        let weights = exact(hit.weights());
        assert!(
            (a * weights.x + b * weights.y + c * weights.z).distance(origin + direction * t) < 1e-3
        );
        assert!(exact(hit.position()).distance(origin + direction * t) < 1e-3);
        let handedness = exact_matrix(&places[hit.object()]).matrix3.determinant().signum();
        let normal = (b - a).cross(c - a).normalize() * handedness;
        assert!(exact(hit.normal()).distance(normal) < 1e-3);
        assert_eq!(hit.is_back(), normal.dot(direction) > 0.0);
        hits += 1;
    }
    assert!(hits > 300, "only {hits} rays hit");
}

fn no_ray_escapes_a_closed_mesh<R: Real>() {
    let random = &mut fastrand::Rng::with_seed(6);
    for (radius, scale) in [(0.05, 1.0), (1.0, 1.0), (250.0, 1.0), (1.0, 0.02), (1.0, 5000.0)] {
        let ball = Shape::<R>::ball(14, |_| radius * (0.8 + 0.2 * random.f64_inclusive()));
        for rotation in [DAffine3::IDENTITY, random_place(random)] {
            let place = matrix::<R>(DAffine3::from_scale(DVec3::splat(scale)) * rotation);
            let objects = [ball.object().with_transform(place)];
            let world = world(&Scene::new(&objects));
            let to_world = |point| exact_matrix(&place).transform_point3(point);
            for &[a, b, _] in ball.triangles {
                // Straight at a vertex and at an edge, where a gap would be.
                let [a, b] = [a, b].map(|i| exact(ball.positions[i as usize]));
                for target in [a, a.midpoint(b), a.lerp(b, random.f64_inclusive())] {
                    for origin in [DVec3::ZERO, in_cube(random) * radius * 0.3] {
                        let origin = vector::<R>(to_world(origin));
                        let direction = (to_world(target) - exact(origin)).normalize() * 1000.0;
                        assert!(
                            world.any_hit(&Ray::new(origin, vector(direction))),
                            "at {radius} times {scale}"
                        );
                    }
                }
            }
        }
    }
}

fn exact_shapes_are_where_their_equations_say<R: Real>() {
    let random = &mut fastrand::Rng::with_seed(7);
    // Each is zero on the surface and grows outwards.
    type Field = fn(DVec3) -> f64;
    let shapes: [(Object<'_, R>, Field); 3] = [
        (Object::sphere(), |point| point.length() - 1.0),
        (Object::cuboid(), |point| point.abs().max_element() - 1.0),
        (Object::plane(), |point| point.y),
    ];
    for (object, field) in shapes.into_iter().cycle().take(60) {
        let place = matrix::<R>(random_place(random));
        let (objects, to_model) = ([object.with_transform(place)], exact_matrix(&place).inverse());
        let (world, field) =
            (world(&Scene::new(&objects)), |point| field(to_model.transform_point3(point)));
        for _ in 0..40 {
            let origin = vector::<R>(exact_matrix(&place).transform_point3(in_cube(random) * 1.6));
            let direction = vector::<R>(in_cube(random));
            let found = world.nearest_hit(&Ray::new(origin, direction).with_reach(real(5.0)));
            let distance = found.map_or(5.0, |hit| hit.distance().to_f32().into());
            let at = |t: f64| exact(origin) + exact(direction).normalize() * t;
            let side = field(at(0.0)).signum();
            assert!(
                (0..200).all(|step| side * field(at(distance * f64::from(step) / 200.0)) > -1e-3)
            );
            let Some(hit) = found else { continue };
            assert_near(field(at(distance)), 0.0, 1e-3);
            assert_eq!(hit.is_back(), side < 0.0);
            let slope =
                DVec3::AXES.map(|axis| field(at(distance) + axis * 1e-7) - field(at(distance)));
            assert!(exact(hit.normal()).distance(DVec3::from(slope).normalize()) < 2e-3);
        }
    }
}

fn texture_coordinates_follow_each_shape<R: Real>() {
    let square = Shape::<R>::square();
    let uvs =
        keep([[0.0, 0.0], [0.0, 2.0], [4.0, 2.0], [4.0, 0.0]].map(|uv| uv.map(real)).to_vec());
    let root_half = 0.5f64.sqrt();
    for (object, origin, direction, expected) in [
        (Object::sphere(), [0.0, 0.0, 5.0], -DVec3::Z, [0.5, 0.5]),
        (Object::sphere(), [5.0, root_half, 0.0], -DVec3::X, [0.75, 0.25]),
        (Object::sphere(), [-0.5, 0.0, -5.0], DVec3::Z, [1.0 / 12.0, 0.5]),
        (Object::cuboid(), [-0.5, 0.6, 5.0], -DVec3::Z, [0.25, 0.2]),
        (Object::cuboid(), [5.0, 0.0, 0.5], -DVec3::X, [0.25, 0.5]),
        (Object::plane(), [3.25, 1.0, -7.5], -DVec3::Y, [3.25, -7.5]),
        (sorted(square.mesh().with_uvs(uvs).unwrap()), [0.5, 1.0, -0.5], -DVec3::Y, [3.0, 0.5]),
    ] {
        let objects = [object];
        let world = world(&Scene::new(&objects));
        let uv =
            world.nearest_hit(&Ray::new(vector(origin), vector(direction))).unwrap().uv().unwrap();
        (0..2).for_each(|i| assert_near(uv[i].to_f32().into(), expected[i], 2e-4));
    }
}

fn trees_hold_triangles_that_pile_up<R: Real>() {
    let all_alike = |_: u32| 1.0;
    let ever_smaller = |i: u32| 0.97f64.powi(i as i32 / 8);
    for size in [&all_alike as &dyn Fn(u32) -> f64, &ever_smaller] {
        for count in [5, 9, 33, 41, 2000] {
            let corners = (0..count).flat_map(|i| DVec3::AXES.map(|axis| axis * 100.0 * size(i)));
            let pile = Shape::<R>::new(
                corners,
                (0..count).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]).collect(),
            );
            let objects = [pile.object()];
            let world = world(&Scene::new(&objects));
            let hit = world.nearest_hit(&Ray::new(Vec3::ZERO, vector([1.0; 3]))).unwrap();
            assert_near(
                hit.distance().to_f32().into(),
                100.0 * size(count - 1) / 3f64.sqrt(),
                1e-3,
            );
        }
    }
}

fn flattened_objects_can_be_hit<R: Real>() {
    let objects = [
        placed(Shape::<R>::square().object(), [0.0, 1.0, 0.0], [2.0, 0.0, 2.0]),
        placed(Object::sphere(), [0.0; 3], [0.0; 3]),
    ];
    let world = world(&Scene::new(&objects));
    let hit = world.nearest_hit(&Ray::new(vector([1.9, 3.0, 0.0]), -Vec3::Y)).unwrap();
    assert_near(hit.distance().to_f32().into(), 2.0, 1e-3);
    assert!(!world.any_hit(&Ray::new(vector([2.1, 3.0, 0.0]), -Vec3::Y)));
}

fn rays_from_afar_find_a_small_object<R: Real>() {
    let objects = [placed(Object::sphere(), [0.0; 3], [0.0625; 3])];
    let world = world(&Scene::new(&objects));
    let from = |x: f64| Ray::new(vector::<R>([x, 0.0, 1000.0]), -Vec3::Z);
    assert_near(world.nearest_hit(&from(0.0)).unwrap().distance().to_f32().into(), 999.9375, 1e-3);
    assert!(
        world.any_hit(&from(0.06)) && !world.any_hit(&from(0.065)) && !world.any_hit(&from(900.0))
    );
    assert!(!world.any_hit(&from(0.0).with_reach(real(999.9))));
}

fn a_thin_slab_keeps_its_thickness<R: Real>() {
    let objects = [placed(Object::<R>::cuboid(), [0.0; 3], [1000.0, 0.01, 1000.0])];
    let hit = world(&Scene::new(&objects))
        .nearest_hit(&Ray::new(Vec3::Y, -Vec3::Y))
        .map(|hit| hit.distance());
    assert_near(hit.unwrap().to_f32().into(), 0.99, 0.002);
}

fn a_plane_goes_on_beside_a_speck<R: Real>() {
    for radius in [0.0, 0.001] {
        let objects = [Object::<R>::plane(), placed(Object::sphere(), [0.0; 3], [radius; 3])];
        assert!(
            world(&Scene::new(&objects)).any_hit(&Ray::new(vector([120.0, 1.0, 0.0]), -Vec3::Y))
        );
    }
}

#[cfg(feature = "simd")]
#[test]
fn packing_changes_no_hit() {
    let random = &mut fastrand::Rng::with_seed(8);
    let ball = Shape::<f32>::ball(9, |_| 0.8 + 0.2 * random.f64_inclusive());
    let mut objects = vec![ball.object(); 7];
    objects.extend([Object::sphere(), Shape::square().object()]);
    objects[1..]
        .iter_mut()
        .for_each(|object| *object = object.with_transform(matrix(random_place(random))));
    for (count, bits) in [(1, 512), (7, 0), (9, 128), (9, 256)] {
        let [plain, mut packed] = [(); 2].map(|()| world(&Scene::new(&objects[..count])));
        packed.pack(keep(vec![u32::MAX; packed.pack_words()])).unwrap();
        packed.limit_vector_bits(bits);
        for _ in 0..2000 {
            let ray =
                Ray::new(vector(in_cube(random) * 2.0), vector(in_cube(random))).with_reach(3.0);
            let hits = [plain.nearest_hit(&ray), packed.nearest_hit(&ray)];
            let [ours, theirs] =
                hits.map(|hit| hit.map(|hit| (hit.object(), hit.triangle(), hit.is_back())));
            assert_eq!((ours, ours.is_some()), (theirs, packed.any_hit(&ray)));
            if let [Some(ours), Some(theirs)] = hits {
                assert!((ours.position() - theirs.position()).length() < 1e-4);
            }
        }
        assert!(
            ball.positions
                .iter()
                .all(|&vertex| packed.any_hit(&Ray::new(Vec3::ZERO, vertex.into())))
        );
    }
}

#[cfg(feature = "simd")]
#[test]
fn a_camera_sees_past_the_backs_of_packed_triangles() {
    use trilume::{Material, Size, TraceOptions, Tracer};
    let camera = looking([0.1, 0.2, 0.3], [0.3, 0.1, 9.0], window(0.1));
    // From within, only a ball that is double-sided shows, mirrored or not.
    for (rows, bits) in [(2, 0), (2, 512), (9, 0), (9, 512)] {
        let ball = Shape::<f32>::ball(rows, |_| 1.0).object();
        let shows = Material::new(gray(1.0)).with_double_sided(true);
        for mirror in [1.0, -1.0] {
            let [inner, outer] =
                [2.0, 4.0].map(|size| placed(ball, [0.0; 3], [size * mirror, size, size]));
            let beyond = placed(ball, [0.1, 0.2, 9.0], [mirror, 1.0, 1.0]);
            for (objects, expected) in
                [([inner, outer.with_material(shows)], true), ([inner, beyond], false)]
            {
                let mut world = world(&Scene::new(&objects));
                world.pack(keep(vec![0; world.pack_words()])).unwrap();
                world.limit_vector_bits(bits);
                let tracer =
                    Tracer::new(&world, &camera, Size::new(1, 1), &TraceOptions::new()).unwrap();
                assert_eq!(
                    tracer.pick(0, 0).map(|hit| (hit.object(), hit.is_back())),
                    Some((1, expected))
                );
            }
        }
    }
}

/// From there, rounding could hide a box, so all count as met: even those of a node's empty slots.
#[cfg(feature = "simd")]
#[test]
fn a_packed_world_is_hit_from_very_far_away() {
    let objects = [Shape::<f32>::ball(9, |_| 1.0).object()];
    let mut world = world(&Scene::new(&objects));
    world.pack(keep(vec![0; world.pack_words()])).unwrap();
    for axis in [Vec3::X, Vec3::Y, Vec3::Z, -Vec3::X, -Vec3::Y, -Vec3::Z] {
        let hit = world.nearest_hit(&Ray::new(axis * 4e6 + vector([0.1, 0.2, 0.3]), -axis));
        assert_near(hit.unwrap().distance().into(), 4e6, 2.0);
    }
}
