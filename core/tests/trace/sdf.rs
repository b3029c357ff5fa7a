//! Signed distance shapes, against closed forms and the analytic shapes.

use glam::{DAffine3, DQuat, DVec2, DVec3};
use trilume::{Color, Error, Finish, Fixed, Light, Mat4, Material, Object, Ray, Real, Scene};
use trilume::{Sdf, SdfNode, Size, Sky, Subject, TraceOptions, Tracer, Vec3};

use crate::support::*;

in_both!(
    round_shapes_are_as_far_as_their_outlines,
    operations_and_blends_have_their_closed_forms,
    bounds_hold_the_shape_and_long_blends_do_not_swell_them,
    rays_hit_them_where_they_hit_the_analytic_shapes,
    lit_sides_have_no_acne_and_shadows_fall_both_ways,
    glass_bends_rays_as_an_exact_ball_does,
    a_flush_cut_leaves_no_skin,
    a_camera_inside_sees_the_next_front,
    bad_lists_are_refused_by_cause,
);

fn sdf<R: Real>(nodes: &[SdfNode<f32>]) -> &'static Sdf<'static, R> {
    let nodes = keep(nodes.iter().map(SdfNode::convert).collect());
    &keep(vec![Sdf::new(nodes).unwrap()])[0]
}

fn distance<R: Real>(shape: &Sdf<'_, R>, point: impl Into<DVec3>) -> f64 {
    shape.distance(vector(point)).to_f32().into()
}

/// From a point to a convex polygon that runs counter-clockwise, or to a point or a segment.
fn to_polygon(corners: &[[f64; 2]], point: DVec2) -> f64 {
    let corner = |index: usize| DVec2::from(corners[index % corners.len()]);
    let sides = (0..corners.len()).map(|i| (corner(i + 1) - corner(i), point - corner(i)));
    let to_side = |(side, offset): (DVec2, DVec2)| {
        let t = offset.dot(side) / side.length_squared().max(1e-30);
        offset.distance(side * t.clamp(0.0, 1.0))
    };
    let nearest = sides.clone().map(to_side).fold(f64::MAX, f64::min);
    if sides.clone().all(|(side, offset)| side.perp_dot(offset) > 0.0) { -nearest } else { nearest }
}

fn round_shapes_are_as_far_as_their_outlines<R: Real>() {
    let outlines: [(_, &[_], _); 5] = [
        (SdfNode::sphere(0.75), &[[0.0, 0.0]], 0.75),
        (SdfNode::capsule(0.25, 1.0), &[[0.0, -0.5], [0.0, 0.5]], 0.25),
        (SdfNode::torus(0.75, 0.25), &[[0.75, 0.0]], 0.25),
        (SdfNode::cone(0.5, 2.0), &[[-0.5, -1.0], [0.5, -1.0], [0.0, 1.0]], 0.0),
        (
            SdfNode::cylinder(0.7, 1.0, 0.2),
            &[[-0.5, -0.3], [0.5, -0.3], [0.5, 0.3], [-0.5, 0.3]],
            0.2,
        ),
    ];
    let random = &mut fastrand::Rng::with_seed(1);
    for (node, outline, swell) in outlines {
        for scale in [0.1, 1.0, 250.0] {
            let rotation = DQuat::from_scaled_axis(in_cube(random) * 2.0);
            let at = in_cube(random) * scale;
            let place =
                DAffine3::from_scale_rotation_translation(DVec3::splat(scale), rotation, at);
            let shape = sdf::<R>(&[node.transformed(&matrix(place)).unwrap()]);
            for range in [1.0, 1.0, 1.0, 50.0].repeat(50) {
                let own = in_cube(random) * range;
                let expected = to_polygon(outline, DVec2::new(own.x.hypot(own.z), own.y)) - swell;
                let found = distance(shape, place.transform_point3(own));
                assert_near(found, expected * scale, 5e-5 + 3e-6 * scale * range);
            }
        }
    }
}

fn operations_and_blends_have_their_closed_forms<R: Real>() {
    let (left, right) = (SdfNode::sphere(2.0).at(-Vec3::X), SdfNode::sphere(2.0).at(Vec3::X));
    let along_x = |operation, x| distance(sdf::<R>(&[left, right, operation]), [x, 0.0, 0.0]);
    assert_near(along_x(SdfNode::union(0.0), 4.0), 1.0, 1e-4);
    assert_near(along_x(SdfNode::intersection(0.0), 4.0), 3.0, 1e-4);
    assert_near(along_x(SdfNode::difference(0.0), -2.5), -0.5, 1e-4);
    assert_near(along_x(SdfNode::difference(0.0), 0.5), 1.5, 1e-4);
    // Where both are equally far, a blend moves the surface by a quarter of its width.
    assert_near(along_x(SdfNode::union(0.8), 0.0), -1.2, 1e-4);
    assert_near(along_x(SdfNode::intersection(0.8), 0.0), -0.8, 1e-4);
    assert_near(along_x(SdfNode::difference(0.8), -2.0), -0.8, 1e-4);
    assert_near(along_x(SdfNode::union(0.8), 4.0), 1.0, 1e-4);

    let die = sdf::<R>(&[SdfNode::cuboid([2.0, 4.0, 6.0], 0.5)]);
    assert_near(distance(die, [1.5, 3.5, 4.5]), 2.5, 1e-4);
    let normal = exact(die.normal(vector([1.5, 3.5, 4.5])));
    assert!(normal.abs_diff_eq(DVec3::new(1.0, 2.0, 2.0) / 3.0, 2e-3), "{normal}");
}

fn bounds_hold_the_shape_and_long_blends_do_not_swell_them<R: Real>() {
    let random = &mut fastrand::Rng::with_seed(2);
    let parts = [SdfNode::cone(0.8, 1.0), SdfNode::torus(0.6, 0.3), SdfNode::cuboid([1.0; 3], 0.1)];
    for operation in [SdfNode::union, SdfNode::intersection, SdfNode::difference].repeat(8) {
        let [a, b, c] = parts.map(|part| {
            let rotation = DQuat::from_scaled_axis(in_cube(random) * 2.0);
            let place = DAffine3::from_rotation_translation(rotation, in_cube(random) * 0.3);
            part.transformed(&matrix(place)).unwrap()
        });
        let shape = sdf::<R>(&[a, b, SdfNode::union(1.0), c, operation(0.5)]);
        let [low, high] = shape.bounds().map(exact);
        for point in (0..300).map(|_| in_cube(random) * 1.6) {
            let beyond = (low - point).max(point - high).max_element();
            assert!(distance(shape, point) > beyond - 1e-4 || beyond < 0.0, "{point}");
        }
    }
    let ball = SdfNode::sphere(1.0);
    let heap = sdf::<R>(&[vec![ball], [ball, SdfNode::union(0.5)].repeat(200)].concat());
    let side = exact(heap.bounds()[1]).x;
    assert!(side < 1.5 && distance(heap, [side, 0.0, 0.0]).abs() < 1e-3, "{side}");
}

fn rays_hit_them_where_they_hit_the_analytic_shapes<R: Real>() {
    let random = &mut fastrand::Rng::with_seed(3);
    let ball = Object::sdf(sdf::<R>(&[SdfNode::sphere(1.0)]));
    // A cutter that is far larger than what it leaves must not spoil the numbers.
    let cutter = SdfNode::sphere(20.0).at(Vec3::X * 30.0);
    let block =
        Object::sdf(sdf(&[SdfNode::cuboid([2.0; 3], 0.0), cutter, SdfNode::difference(0.0)]));
    for (traced, analytic) in [(ball, Object::sphere()), (block, Object::cuboid())] {
        for scale in [0.1, 1.0, 200.0] {
            let (sides, rotation) =
                (DVec3::new(1.0, -0.5, 2.0), DQuat::from_scaled_axis(in_cube(random)));
            let place = matrix(DAffine3::from_scale_rotation_translation(
                sides * scale,
                rotation,
                DVec3::ZERO,
            ));
            let [traced, analytic] = [traced, analytic]
                .map(|object| world(&Scene::new(keep(vec![object.with_transform(place)]))));
            let (mut hits, mut creases) = (0, 0);
            for range in [0.5, 3.0, 40.0].repeat(100) {
                let origin = in_cube(random) * range * scale;
                let ray = Ray::new(vector(origin), vector(in_cube(random) * scale - origin));
                let (found, expected) = (traced.nearest_hit(&ray), analytic.nearest_hit(&ray));
                assert_eq!([found.is_some(), traced.any_hit(&ray)], [expected.is_some(); 2]);
                let Some((found, expected)) = found.zip(expected) else { continue };
                let [near, far] = [found, expected].map(|hit| f64::from(hit.distance().to_f32()));
                assert_near(near, far, 1e-3 * scale);
                assert_eq!(found.is_back(), expected.is_back());
                assert!(!traced.any_hit(&ray.with_reach(real(0.99 * far))));
                creases +=
                    i32::from(exact(found.normal()).distance(exact(expected.normal())) > 0.02);
                hits += 1;
            }
            assert!(hits > 200 && creases <= 3, "{hits} hits, {creases} with another normal");
        }
    }
}

/// The count of pixels that are visibly unlike.
fn differences<R: Real>(objects: [Object<'_, R>; 2], scale: f64) -> usize {
    let lights = [Light::directional(vector([1.0, 0.6, 0.2]))];
    let camera = looking([0.0, 4.0 * scale, 6.0 * scale], [0.0; 3], window(5.0 * scale));
    let square = Shape::<R>::square().object();
    let floor = placed(square, [0.0, -scale, 0.0], [4.0 * scale; 3]);
    let shade = placed(square, [2.0 * scale, 1.5 * scale, 0.0], [0.4 * scale; 3]);
    let [found, expected] = objects.map(|object| {
        let objects = [placed(object, [0.0; 3], [scale; 3]), floor, shade];
        picture(&Scene::new(&objects).with_lights(&lights), &camera, Size::new(64, 48), &sampled(1))
    });
    assert!(expected.iter().filter(|pixel| pixel[0] > 60).count() > 1000);
    found.iter().zip(&expected).filter(|(a, b)| a[0].abs_diff(b[0]) > 3).count()
}

fn lit_sides_have_no_acne_and_shadows_fall_both_ways<R: Real>() {
    let ball = Object::sdf(sdf::<R>(&[SdfNode::sphere(1.0)]));
    let block = Object::sdf(sdf::<R>(&[SdfNode::cuboid([2.0; 3], 0.0)]));
    for scale in [0.05, 1.0, 8.0] {
        for pair in [[ball, Object::sphere()], [block, Object::cuboid()]] {
            let count = differences(pair, scale);
            assert!(count <= 2, "{count} pixels differ at scale {scale}");
        }
    }
}

fn glass_bends_rays_as_an_exact_ball_does<R: Real>() {
    let glass =
        Material::new(Color::WHITE).with_finish(Finish::Glass { index: Fixed::from_f32(1.5) });
    let pair = [Object::sdf(sdf::<R>(&[SdfNode::sphere(1.0)])), Object::sphere()];
    let count = differences(pair.map(|ball| ball.with_material(glass)), 1.0);
    assert!(count <= 4, "{count} pixels differ");
}

#[test]
fn a_white_shape_vanishes_under_a_white_sky() {
    let nodes = [SdfNode::torus(1.0, 0.4), SdfNode::capsule(0.5, 1.0), SdfNode::union(0.4)];
    let mut options = TraceOptions::new();
    (options.sky, options.bounces) = (Some(Sky::new(Color::WHITE, Color::WHITE, Color::WHITE)), 64);
    let camera = looking([0.0, 4.0, 3.0], [0.0; 3], window(1.0));
    let radiance = |shape: &[_], gray_level| {
        let objects = [Object::sdf(sdf(shape)).with_material(Material::new(gray(gray_level)))];
        crate::paths::mean(&Scene::new(&objects), &camera, &options, 64)
    };
    assert_near(radiance(&nodes, 1.0), 1.0, 0.01);
    // A convex one sees only sky, unless rays meet their own start.
    assert_near(radiance(&[SdfNode::capsule(1.0, 1.0)], 0.5), 0.5, 0.002);
}

fn a_flush_cut_leaves_no_skin<R: Real>() {
    let drill = SdfNode::cylinder(0.5, 0.4, 0.0).at(Vec3::Y * 0.15);
    let nodes = [SdfNode::cuboid([2.0, 0.7, 2.0], 0.0), drill, SdfNode::difference(0.0)];
    let objects = [Object::sdf(sdf::<R>(&nodes))];
    let (world, random) = (world(&Scene::new(&objects)), &mut fastrand::Rng::with_seed(4));
    for slant in [0.0, 0.3].repeat(200) {
        let bottom = (in_cube(random) * 0.2).with_y(-0.05);
        let up = (in_cube(random) * slant).with_y(1.0);
        let hit = world.nearest_hit(&Ray::new(vector(bottom + up), vector(-up))).unwrap();
        assert!(exact(hit.position()).abs_diff_eq(bottom, 1e-4), "{:?}", hit.position());
    }
}

fn a_camera_inside_sees_the_next_front<R: Real>() {
    let objects = [Object::sdf(sdf::<R>(&[SdfNode::torus(2.0, 0.5)]))];
    let (world, camera) =
        (world(&Scene::new(&objects)), looking([2.0, 0.0, 0.0], [0.0; 3], window(0.1)));
    let tracer = Tracer::new(&world, &camera, Size::new(1, 1), &TraceOptions::new()).unwrap();
    assert_near(tracer.pick(0, 0).unwrap().distance().to_f32().into(), 3.5, 1e-3);
}

fn bad_lists_are_refused_by_cause<R: Real>() {
    let (ball, union) = (SdfNode::sphere(R::ONE), SdfNode::union(R::ZERO));
    let (far, both) = (ball.at(vector([5000.0, 0.0, 0.0])), SdfNode::intersection(R::ZERO));
    let invalid: [(&[_], _); 8] = [
        (&[], Subject::Nodes),
        (&[ball, union], Subject::Nodes),
        (&[ball, ball], Subject::Nodes),
        (&[SdfNode::torus(R::ONE, R::ZERO)], Subject::Dimensions),
        (&[SdfNode::sphere(real(f64::NAN))], Subject::Dimensions),
        (&[ball, ball, SdfNode::union(-R::ONE)], Subject::Blend),
        (&[ball, ball.at(vector([3.0, 0.0, 0.0])), both], Subject::Extent),
        (&[ball, far, SdfNode::difference(R::ZERO)], Subject::Extent),
    ];
    for (nodes, subject) in invalid {
        assert_eq!(Sdf::new(nodes).unwrap_err(), Error::Invalid(subject), "{nodes:?}");
    }
    let nested =
        |depth: usize| Sdf::new(&[vec![ball; depth], vec![union; depth - 1]].concat()).err();
    assert_eq!(nested(16), None);
    assert_eq!(nested(17), Some(Error::TooLarge { subject: Subject::Nesting, limit: 16 }));
    assert_eq!(nested(513), Some(Error::TooLarge { subject: Subject::Nodes, limit: 1024 }));
    for factors in [[1.0, 1.1, 1.0], [0.0; 3], [f64::NAN; 3]] {
        let stretched = ball.transformed(&Mat4::scale(vector(factors)));
        assert_eq!(stretched, Err(Error::Invalid(Subject::Placement)));
    }
}
