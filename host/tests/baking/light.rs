//! Light in vertex colours, against closed forms and the path tracer.

use std::ops::ControlFlow;

use glam::{DVec3, Vec3};
use trilume::{Color, Radiance, Size};
use trilume_host::{Alpha, BakeOptions, Lighting, Material, Math, Model, PreparedModel};
use trilume_host::{Renderer, Shot, Tracing, bake, bake_light, cornell_box};

use crate::support::{Sheet, read};

fn linear([red, green, blue]: [u8; 3]) -> Vec3 {
    Radiance::from_color(Color::from_rgb8(red, green, blue)).0.into()
}

/// Each vertex's place, normal and colour as light.
fn vertices(model: &Model) -> impl Iterator<Item = (DVec3, Vec3, Vec3)> {
    model.parts().iter().flat_map(|part| {
        let own = part.positions().iter().zip(part.normals()).zip(part.colors().unwrap());
        own.map(|((&position, &normal), &[red, green, blue, _])| {
            (part.instances()[0].point(position).into(), normal.into(), linear([red, green, blue]))
        })
    })
}

fn mean_light(model: &PreparedModel, shot: Shot) -> Vec3 {
    let picture = shot.take(model, &mut Renderer::new()).unwrap();
    let pixels = picture.to_rgb8();
    pixels.iter().copied().map(linear).sum::<Vec3>() / pixels.len() as f32
}

#[test]
fn the_baked_cornell_box_is_within_10_percent_of_the_path_tracers_on_each_wall() {
    let baked = bake(&cornell_box(), &BakeOptions::new().lighting(Some(Lighting::Radiosity)));
    let baked = PreparedModel::from_baked(baked.unwrap(), Math::Fixed);
    let source = PreparedModel::new(&cornell_box(), Math::Float).unwrap();
    assert!(baked.is_unlit());

    // Each view is filled by one wall, and by any block before it. None has the lamp in it.
    for (wall, eye, target, fov) in [
        ("red", [0.5, 0.0, 0.0], [-1.0, 0.0, 0.0], 65.0),
        ("green", [0.1, 0.0, 0.0], [1.0, 0.0, 0.0], 90.0),
        ("back", [0.0, 0.0, 0.9], [0.0, 0.0, -1.0], 54.0),
        ("floor", [0.0, 0.9, 0.01], [0.0, -1.0, 0.0], 54.0),
        ("ceiling", [0.65, 0.0, 0.01], [0.65, 1.0, 0.0], 34.0),
    ] {
        let shot = Shot::new().size(Size::new(32, 32)).eye(eye).target(target).fov_degrees(fov);
        let traced = mean_light(&source, shot.tracing(Tracing::path().samples(24)));
        let drawn = mean_light(&baked, shot);
        let error = (drawn / traced - 1.0).abs().max_element();
        println!("{wall}: {drawn} against {traced}, off by {:.1}%", 100.0 * error);
        assert!(error < 0.1);
    }
}

/// Where every surface gives off `e` and reflects `r`, all light settles at `e / (1 - r)`.
#[test]
fn light_in_a_closed_room_settles_at_the_sum_of_all_bounces() {
    let mut wall = Material::default();
    (wall.color, wall.emissive, wall.is_srgb) = ([0.2, 0.5, 0.8], [0.1; 3], false);
    let mut inside_out = Sheet::torus(8, 4);
    inside_out.triangles.iter_mut().for_each(|face| face.reverse());
    let room = inside_out.arrays().material(wall).build().unwrap();
    let lit = bake_light(&room, Lighting::Radiosity, |_| ControlFlow::Continue(())).unwrap();
    let mean =
        vertices(&lit).map(|(.., light)| light).sum::<Vec3>() / vertices(&lit).count() as f32;
    assert!((mean / Vec3::new(0.125, 0.2, 0.5)).abs_diff_eq(Vec3::ONE, 0.02), "{mean}");
}

#[test]
fn a_wall_hides_up_to_half_the_ambient_light_from_the_floor_at_its_foot() {
    let corner = read(
        "a.obj",
        "v -1 0 0\nv 1 0 0\nv 1 0 2\nv -1 0 2\nv 1 1 0\nv -1 1 0\nf 4 3 2 1\nf 1 2 5 6",
    );
    let lit = bake_light(&corner, Lighting::Occlusion, |_| ControlFlow::Continue(())).unwrap();
    assert!((lit.area() - corner.area()).abs() < 1e-5 && lit.warnings().is_empty());
    let floor = vertices(&lit).filter(|(place, normal, _)| normal.y > 0.9 && place.x.abs() < 0.3);
    let (mut at_foot, mut beyond_reach) = (0, 0);
    for (place, _, light) in floor {
        if place.z == 0.0 {
            assert!((0.48..0.58).contains(&light.x), "{light}");
            at_foot += 1;
        } else if place.z > 0.9 {
            assert_eq!(light, Vec3::ONE);
            beyond_reach += 1;
        }
    }
    assert!(at_foot > 2 && beyond_reach > 20);
}

#[test]
fn what_is_all_clear_hides_no_light() {
    let mut veil = Material::default();
    (veil.alpha, veil.opacity) = (Alpha::Blend, 0.2);
    let sliver = Sheet::new([2, 1], |u, v| [(u - 0.5).abs(), 0.02 * v, 0.1 * u]);
    let lit =
        bake_light(&sliver.arrays().material(veil).build().unwrap(), Lighting::Occlusion, |_| {
            ControlFlow::Continue(())
        });
    let darkest = vertices(&lit.unwrap()).map(|(.., light)| light.x).reduce(f32::min);
    assert_eq!(darkest, Some(1.0));
}
