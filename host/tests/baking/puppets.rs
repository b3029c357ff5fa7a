//! `moving.tlm` must play in every release. Never bake it again.
//!
//! It is the arm of `model_files/gltf/animation.rs`: a shoulder of twice the size at the origin, and an
//! elbow one unit above it. `Bend` turns that a quarter about +Z, from 1 to 3 seconds.

use trilume::anim::{Pose, Puppet, Rig, Skinning};
use trilume::format::Rgb565;
use trilume::{
    Area, BakedModel, Band, Camera, Error, Fixed, Frame, Light, Object, Projection, Real,
};
use trilume::{Ray, Scene, Shading, Size, Subject, Vec3, World, workspace_words, world_words};
use trilume_host::{Baked, Math, Moment, Reel, Renderer, Shot};

use crate::support::{MOVING, VERSION_1};

#[test]
fn a_puppet_plays_and_is_posed_by_hand() {
    fn check<R: Real>() {
        let rig = Rig::open(MOVING).unwrap();
        let (bend, elbow) = (rig.animation("Bend").unwrap(), rig.node("elbow").unwrap());
        assert_eq!(bend.duration::<R>(), R::from_int(3));
        assert_eq!([7, -1].map(|time| bend.looped(R::from_int(time))), [1, 2].map(R::from_int));

        let mut memory = vec![u32::MAX; Puppet::<R>::words(&rig)];
        let mut puppet = Puppet::<R>::new(&rig, &mut memory).unwrap();
        let assert_hand_at = |puppet: &mut Puppet<R>, x, y| {
            let hand = puppet.place(elbow).unwrap().transform_point(Vec3::Y);
            assert!((hand - Vec3::from_f32(x, y, 0.0)).length().to_f32() < 1e-3, "{hand:?}");
        };
        assert_hand_at(&mut puppet, 0.0, 4.0);
        assert_eq!(puppet.weights(), [R::from_f32(0.5)]);
        puppet.play(&bend, R::from_int(3));
        assert_hand_at(&mut puppet, -2.0, 2.0);
        let raised = Pose { translation: Vec3::Y * R::from_int(2), ..puppet.pose(elbow).unwrap() };
        puppet.set_pose(elbow, raised).unwrap();
        assert_hand_at(&mut puppet, -2.0, 4.0);

        // The forearm now lies where nothing was at rest.
        let meets = |model: &BakedModel| {
            let (objects, mut memory) = ([Object::<R>::baked(model)], [0; world_words(8, 0)]);
            let world = World::new(&Scene::new(&objects), &mut memory).unwrap();
            world.any_hit(&Ray::new(Vec3::from_f32(-1.8, 3.9, 3.0), -Vec3::Z))
        };
        assert!(meets(&puppet.model(Skinning::Linear).unwrap()) && !meets(rig.model()));
    }
    check::<f32>();
    check::<Fixed>();
}

#[test]
fn bands_and_bounds_of_a_puppet_lose_nothing() {
    let (rig, size) = (Rig::open(MOVING).unwrap(), Size::new(48, 40));
    let mut memory = vec![0; Puppet::<Fixed>::words(&rig)];
    let mut puppet = Puppet::new(&rig, &mut memory).unwrap();
    puppet.play(&rig.animation("Bend").unwrap(), Fixed::from_f32(2.5));
    let model = puppet.model(Skinning::DualQuaternion).unwrap();
    let (objects, lights) = ([Object::baked(&model)], [Light::directional(Vec3::Z)]);
    let lens = Projection::perspective(Fixed::ONE, Fixed::ONE, Fixed::from_int(20));
    let camera = Camera::look_at(Vec3::from_f32(0.0, 2.0, 9.0), Vec3::Y, Vec3::Y, lens).unwrap();
    let (scene, mut workspace) =
        (Scene::new(&objects).with_lights(&lights), [0; workspace_words(8, 2)]);
    let mut frame = Frame::new(&scene, &camera, size, Shading::Gouraud, &mut workspace).unwrap();
    let [whole, banded] = [40, 1].map(|rows| {
        let mut pixels = vec![0; 48 * 40];
        for (area, own) in size.bands(rows).zip(pixels.chunks_mut(48 * rows as usize)) {
            frame.draw(&mut Band::new(Rgb565, own, area).unwrap());
        }
        pixels
    });
    assert_eq!(whole, banded);
    let bounds = frame.bounds();
    let lit: Vec<_> = (0..).zip(whole).filter(|&(_, pixel)| pixel != 0).collect();
    assert!(lit.len() > 100, "{}", lit.len());
    let drawn =
        lit.iter().map(|&(at, _)| Area::new(at % 48, at / 48, 1, 1)).reduce(Area::union).unwrap();
    assert_eq!(bounds.union(drawn), bounds);
    assert!(bounds.width <= drawn.width + 3 && bounds.height <= drawn.height + 3, "{bounds:?}");
}

#[test]
fn a_reel_keeps_its_camera_still() {
    let baked = Baked::from_bytes(MOVING.to_vec()).unwrap();
    let reel = Reel::from_baked(&baked, Math::Fixed, &Moment::of("Bend"), Some(6)).unwrap();
    assert_eq!(reel.frame_seconds(), 0.5);
    let shot = Shot::new().size(Size::new(60, 40)).frontal();
    let take = |model: trilume_host::Result<_>| shot.take(&model.unwrap(), &mut Renderer::new());
    let pictures: Vec<_> =
        reel.frames().map(|model| take(model).unwrap().to_rgb8().to_vec()).collect();
    // Only the still flag is at the right, and the bend starts after a second.
    let right = |picture: &[[u8; 3]]| {
        picture.chunks(60).flat_map(|row| row[44..].to_vec()).collect::<Vec<_>>()
    };
    assert!(right(&pictures[0]).iter().any(|&pixel| pixel != pictures[0][0]));
    assert_eq!(right(&pictures[0]), right(&pictures[5]));
    assert!(pictures[0] == pictures[2] && pictures[2] != pictures[3]);
}

#[test]
fn what_cannot_be_played_is_refused() {
    assert_eq!(Rig::open(VERSION_1).unwrap_err(), Error::NotAnimated);
    let rig = Rig::open(MOVING).unwrap();
    let needed = Puppet::<f32>::words(&rig);
    let mut memory = vec![0; needed];
    let refusal = Puppet::<f32>::new(&rig, &mut memory[1..]).unwrap_err();
    assert_eq!(refusal, Error::TooShort { buffer: Subject::Puppet, needed });
    let mut puppet = Puppet::new(&rig, &mut memory).unwrap();
    let lost = Pose { translation: Vec3::new(f32::NAN, 0.0, 0.0), ..Pose::IDENTITY };
    assert_eq!(puppet.set_pose(0, lost), Err(Error::Invalid(Subject::Poses)));
    assert_eq!(puppet.set_pose(99, Pose::IDENTITY), Err(Error::Invalid(Subject::Poses)));
}
