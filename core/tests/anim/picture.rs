//! Draws a hanging cloth, an arm and a fountain, and leaves the manual's picture in
//! `target/tmp/dynamics.ppm`.

use glam::DVec3;
use trilume::anim::{Chain, Floor, Fountain, Integrator, Joint, Particles, Weave, chain_words};
use trilume::shape::{MeshBuilder, MeshSize, Shape};
use trilume::{Band, Camera, Color, Fixed, Frame, Light, Mat4, Material, Mesh, Object};
use trilume::{Projection, Scene, Size, Vec3, format::Rgb888, only, workspace_words};

use crate::particle_system::ParticleSystem;

const SIZE: Size = Size::new(600, 240);
const ZERO: [Fixed; 3] = [Fixed::ZERO; 3];

fn number(value: f32) -> Fixed {
    Fixed::from_f32(value)
}

fn object<'a>(mesh: &'a Mesh<'a, Fixed>, [red, green, blue]: [u8; 3]) -> Object<'a, Fixed> {
    let material = Material::new(Color::from_rgb8(red, green, blue)).with_double_sided(true);
    Object::new(mesh).with_material(material)
}

fn draw(objects: &[Object<Fixed>]) -> Vec<[u8; 3]> {
    let sun = Light::directional(Vec3::from_f32(-0.6, 0.5, 0.7)).with_intensity(number(0.8));
    let lights = [sun, Light::ambient().with_intensity(number(0.25))];
    let scene =
        Scene::new(objects).with_lights(&lights).with_background(Color::from_rgb8(24, 28, 36));
    let lens = Projection::perspective(number(0.3), number(2.0), number(9.0));
    let (eye, target) = (Vec3::from_f32(0.0, 1.4, 5.0), Vec3::from_f32(0.0, 0.6, 0.0));
    let camera = Camera::look_at(eye, target, Vec3::Y, lens).unwrap();
    let (mut pixels, mut depth) = (vec![[0; 3]; 600 * 240], vec![0u16; 600 * 240]);
    let (mode, mut workspace) = (only::WithLines(only::Gouraud), [0; workspace_words(0, 0)]);
    let band = Band::new(Rgb888, &mut pixels, SIZE.bands(240).next().unwrap()).unwrap();
    Frame::new(&scene, &camera, SIZE, mode, &mut workspace)
        .unwrap()
        .draw(&mut band.with_depth(&mut depth).unwrap());
    pixels
}

fn fountain() -> ParticleSystem<Fixed> {
    let mut drops = ParticleSystem::new(&[[DVec3::ZERO; 2]; 1200]);
    let source = Fountain::new(Vec3::from_f32(1.2, 0.0, 0.0), Vec3::from_f32(0.0, 4.4, 0.0));
    let floor = Floor::new(Fixed::ZERO).with_bounce(number(0.3)).with_friction(number(0.05));
    for frame in 0..40 {
        let mut particles = Particles::new(&mut drops.positions, &mut drops.velocities);
        source
            .with_spread(number(0.5))
            .launch(&mut particles, 30 * frame..30 * frame + 30)
            .unwrap();
        drops.step(Integrator::Midpoint, 0.03, |own| own.with_floor(floor)).unwrap();
    }
    drops
}

#[test]
fn a_cloth_an_arm_and_a_fountain_show() {
    let down = Vec3::from_f32(0.0, -0.95, 0.3);
    let cloth = Weave::cloth(Vec3::from_f32(-1.7, 1.2, 0.0), Vec3::X, down, [12, 12]);
    let mut system =
        ParticleSystem::woven(cloth.with_shear(number(5.0)).with_bend(number(1.0)), 0.01, &[0, 12]);
    for _ in 0..30 {
        system.positions[12][0] -= number(0.008);
        system.step(Integrator::ImplicitEuler, 0.04, |own| own.with_drag(number(3.0))).unwrap();
    }
    let (mut normals, mut triangles) = ([ZERO; 169], [[0u16; 3]; 288]);
    cloth.write_normals(&system.positions, &mut normals).unwrap();
    cloth.write_triangles(&mut triangles).unwrap();
    let sheet = Mesh::new(&system.positions, &triangles).unwrap().with_normals(&normals).unwrap();

    let bone = Vec3::from_f32(0.0, 0.3, 0.0);
    let mut joints = [Joint::new(Vec3::Z, bone).with_limits(number(-0.9), number(0.9)); 6];
    joints[0] = Joint::new(Vec3::Y, Vec3::ZERO);
    let arm = Chain::new(&joints).unwrap().with_root(Vec3::from_f32(-0.4, 0.0, 0.0));
    let (target, mut angles, mut poses) =
        (Vec3::from_f32(0.45, 0.8, 0.2), [Fixed::ZERO; 6], [Mat4::IDENTITY; 6]);
    assert!(arm.solve(target, &mut angles, &mut [0; chain_words::<Fixed>(6)]).unwrap().reached);
    arm.write_transforms(&angles, &mut poses).unwrap();
    const BALL: MeshSize = MeshSize::grid([12, 8]);
    let (mut corners, mut faces) = ([ZERO; BALL.vertices], [[0u16; 3]; BALL.triangles]);
    let mut builder = MeshBuilder::new(&mut corners, &mut faces);
    builder.add(Shape::Sphere { radius: number(0.05) }, [12, 8]).unwrap();
    let ball = Mesh::new(builder.positions(), builder.triangles()).unwrap();
    let stretched =
        Mat4::translation(bone * number(0.5)) * Mat4::scale(Vec3::from_f32(1.0, 3.2, 1.0));

    let drops = fountain();
    let spray = Mesh::points(&drops.positions).unwrap();
    let goal = object(&ball, [0, 255, 0]).with_transform(Mat4::translation(target));
    let mut objects = vec![object(&sheet, [255, 110, 90]), object(&spray, [140, 200, 255]), goal];
    objects.extend(
        poses[1..]
            .iter()
            .map(|&pose| object(&ball, [255, 200, 90]).with_transform(pose * stretched)),
    );
    let pixels = draw(&objects);
    let file = [b"P6 600 240 255\n", pixels.as_flattened()].concat();
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/dynamics.ppm"), file).unwrap();
    for (third, least) in [(0, 10_000), (1, 2000), (2, 700)] {
        let own = pixels.chunks(200).skip(third).step_by(3).flatten();
        assert!(own.filter(|&&pixel| pixel != pixels[0]).count() > least, "in third {third}");
    }
}
