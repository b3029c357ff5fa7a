//! What c/puppet.c should write, drawn in Rust.

use anyhow::{Context, Result};
use trilume::anim::{Puppet, Rig, Skinning};
use trilume::*;
use trilume_host::Renderer;

use crate::pictures::{Pictures, SIZE};

pub(crate) const MOVING: &[u8] = include_bytes!("../../host/tests/baking/moving.tlm");

pub(crate) fn draw_all<R: Real>() -> Result<Pictures> {
    let rig = Rig::open(MOVING)?;
    let (bend, elbow) = rig.animation("Bend").zip(rig.node("elbow")).context("it is no arm")?;
    let mut memory = vec![0; Puppet::<R>::words(&rig)];
    let mut puppet = Puppet::<R>::new(&rig, &mut memory)?;

    let mut pictures = vec![draw("at rest", &mut puppet, Skinning::Linear)?];
    puppet.play(&bend, R::from_int(2));
    pictures.push(draw("half bent", &mut puppet, Skinning::Linear)?);
    puppet.play(&bend, R::from_int(9));
    pictures.push(draw("bent", &mut puppet, Skinning::DualQuaternion)?);

    let mut pose = puppet.pose(elbow).context("it has no elbow")?;
    pose.translation.y = R::from_int(2);
    puppet.set_pose(elbow, pose)?;
    puppet.weights()[0] = R::from_int(3);
    pictures.push(draw("by hand", &mut puppet, Skinning::Linear)?);
    puppet.rest();
    pictures.push(draw("loaded", &mut puppet, Skinning::Linear)?);
    Ok(pictures)
}

fn draw<R: Real>(
    name: &str,
    puppet: &mut Puppet<'_, R>,
    skinning: Skinning,
) -> Result<(String, Vec<u8>)> {
    let model = puppet.model(skinning)?;
    let (objects, lights) =
        ([Object::baked(&model)], [Light::point(Vec3::from_f32(1.0, 2.0, 2.0))]);
    let [fov, near, far] = [0.875, 1.0, 16.0].map(R::from_f32);
    let [eye, target] = [8.0, 0.0].map(|z| Vec3::from_f32(0.0, 3.0, z));
    let camera = Camera::look_at(eye, target, Vec3::Y, Projection::perspective(fov, near, far))?;
    let (scene, format) = (Scene::new(&objects).with_lights(&lights), PixelFormat::Rgb888);
    let picture = Renderer::new().render(&scene, &camera, SIZE, Shading::Gouraud, format)?;
    Ok((name.into(), picture.bytes().to_vec()))
}
