//! Scenes of several models. The Python package's tests hold them to closed forms.

use std::ops::ControlFlow;

use trilume::format::Rgb565Be;
use trilume::{Band, Color, Fixed, Frame, Mat4, Object, PixelFormat, Projection, Real, Shading};
use trilume::{Size, Vec3, workspace_words};
use trilume_host::{Camera, ErrorKind, Light, Math, Model, PreparedModel, Renderer, Scene};
use trilume_host::{Shot, Transform, cornell_box, sample_model};

#[test]
fn a_shot_in_fixed_point_has_the_bytes_that_firmware_draws_from_the_same_numbers() {
    let model = PreparedModel::new(&sample_model(), Math::Fixed).unwrap();
    let (size, places) = (Size::new(96, 64), [[-2.5, 0.0, 0.0], [3.0, 0.25, -4.0]]);

    let placed = places.map(|place| (&model, Transform::translation(place)));
    let lights = [Light::ambient().with_intensity(0.25), Light::directional([-1.0, 2.0, 3.0])];
    let scene = Scene::new(&placed).unwrap().with_lights(&lights).with_background(Color::BLACK);
    let (up, lens) = ([0.0, 1.0, 0.0], trilume_host::Projection::Perspective(0.7));
    let camera = Camera::look_at([5.3, 4.1, 9.7], [0.2, 0.8, -0.1], up, lens)
        .unwrap()
        .with_near(2.0)
        .with_far(30.0);
    let shot = Shot::new().size(size).camera(camera).pixel_format(PixelFormat::Rgb565Be);
    let picture = shot.take(scene, &mut Renderer::new()).unwrap();

    let object = Object::<Fixed>::baked(model.baked().unwrap().model());
    let objects = places.map(|place| {
        let [x, y, z] = place.map(|coordinate| coordinate as f32);
        object.with_transform(Mat4::translation(Vec3::from_f32(x, y, z)))
    });
    let lights = [
        trilume::Light::ambient().with_intensity(Fixed::from_ratio(1, 4)),
        trilume::Light::directional(Vec3::from_f32(-1.0, 2.0, 3.0)),
    ];
    let scene = trilume::Scene::new(&objects).with_lights(&lights);
    let [fov, near, far] = [0.7, 2.0, 30.0].map(Fixed::from_f32);
    let (eye, target) = (Vec3::from_f32(5.3, 4.1, 9.7), Vec3::from_f32(0.2, 0.8, -0.1));
    let lens = Projection::perspective(fov, near, far);
    let camera = trilume::Camera::look_at(eye, target, Vec3::Y, lens).unwrap();
    let mut workspace = [0; workspace_words(0, 0)];
    let mut frame = Frame::new(&scene, &camera, size, Shading::Gouraud, &mut workspace).unwrap();
    let (mut pixels, mut depth, mut sent) = ([0; 96 * 16], [0u16; 96 * 16], Vec::<u8>::new());
    for area in size.bands(16) {
        frame.draw(
            &mut Band::new(Rgb565Be, &mut pixels, area).unwrap().with_depth(&mut depth).unwrap(),
        );
        sent.extend(bytemuck::cast_slice(&pixels));
    }
    assert!(sent.iter().any(|&byte| byte != 0));
    assert!(picture.bytes() == sent);
}

#[test]
fn a_target_beyond_fixed_point_still_aims_the_camera() {
    let model = PreparedModel::new(&sample_model(), Math::Fixed).unwrap();
    let (eye, up, lens) =
        ([2.0, 1.0, 8.0], [0.0, 1.0, 0.0], trilume_host::Projection::Perspective(0.7));
    let take = |camera| {
        Shot::new()
            .size(Size::new(48, 32))
            .camera(camera)
            .take(&model, &mut Renderer::new())
            .unwrap()
    };
    let far = [-2e6, 0.0, -8e6];
    let exact = Camera::new(Transform::look_at(eye, far, up).unwrap(), lens).unwrap();
    assert!(take(Camera::look_at(eye, far, up, lens).unwrap()).bytes() == take(exact).bytes());
    assert!(Camera::look_at(eye, eye, up, lens).is_err());
}

#[test]
fn models_must_share_a_number_type_and_stay_finite() {
    let [float, fixed] =
        [Math::Float, Math::Fixed].map(|math| PreparedModel::new(&cornell_box(), math).unwrap());
    assert!(Scene::new(&[(&float, Transform::IDENTITY), (&fixed, Transform::IDENTITY)]).is_err());
    assert!(Scene::new(&[(&float, Transform::scale(f64::NAN))]).is_err());
}

#[test]
fn the_rasterizer_can_be_stopped() {
    let model = PreparedModel::new(&cornell_box(), Math::Float).unwrap();
    let stopped =
        Shot::new().take_with_progress(&model, &mut Renderer::new(), |_| ControlFlow::Break(()));
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn damaged_geometry_gives_an_error_or_a_model_that_can_be_measured() {
    let model = cornell_box();
    let read = |bytes: &[u8]| Model::from_geometry(bytes, model.materials().to_vec(), Vec::new());
    let mut bytes = model.geometry();
    assert!(read(&bytes[..bytes.len() - 1]).is_err());
    for index in 0..bytes.len() {
        bytes[index] ^= 0xff;
        assert!(read(&bytes).map_or(true, |damaged| !damaged.area().is_nan()));
        bytes[index] ^= 0xff;
    }
}
