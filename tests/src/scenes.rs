//! The benchmark scenes, written out from their definition and not from `trilume-scenes`.

use glam::{DMat4, DVec3, dvec3};
use trilume::{PixelFormat, Shading, Size};

use crate::{Body, Image, Lamp, Shape, Source, Viewpoint, World};

/// The colour of the torus.
pub const ORANGE: DVec3 = dvec3(0.9, 0.5, 0.2);

/// A frame of the tumbling torus.
pub fn torus(frame: i32, shading: Shading) -> World {
    let degrees = |angle: i32| f64::from(angle).to_radians();
    let tumble = DMat4::from_rotation_x(degrees(30 + 20 * frame))
        * DMat4::from_rotation_y(degrees(15 * frame));
    lit(Body::new(Shape::torus(48, 24), ORANGE).moved(tumble), shading)
}

/// A frame of the torus under the checkerboard.
pub fn textured_torus(frame: i32, format: PixelFormat) -> World {
    checkered(torus(frame, Shading::Gouraud), format)
}

/// A frame of the room.
pub fn room(frame: i32, format: PixelFormat) -> World {
    let mut walls = Shape::union((0..6).map(|face| {
        let side = if face < 3 { 1.0 } else { -1.0 };
        let axis = |offset: usize| 2.0 * DVec3::AXES[(face + offset) % 3];
        Shape::quad(axis(0) * side, axis(1) * -side, axis(2))
    }));
    // Along each wall, u follows the axis after its normal's, and v the one after that.
    for (index, (uv, position)) in walls.uvs.iter_mut().zip(&walls.positions).enumerate() {
        *uv = [1, 2].map(|offset| position[(index / 4 + offset) % 3] + 2.0).into();
    }
    let (eye, turn) = (dvec3(0.5, -0.5, 0.5), f64::from(10 + 45 * frame).to_radians());
    let target = eye + dvec3(turn.sin(), -0.2, -turn.cos());
    let viewpoint = Viewpoint::perspective(eye, target, 60.0, [0.1, 10.0]);
    checkered(World { viewpoint, ..lit(Body::new(walls, DVec3::ONE), Shading::Gouraud) }, format)
}

fn lit(mut body: Body, shading: Shading) -> World {
    // The light's intensity is the diffuse share, and it scales the highlight too.
    body.surface.specular = DVec3::splat(0.4 / 0.7);
    let sun = Source::Directional(dvec3(0.4, 0.6, 0.7));
    let lamps = vec![Lamp::new(Source::Ambient, 0.15), Lamp::new(sun, 0.7)];
    World { lamps, shading, size: Size::new(320, 240), ..World::of([body]) }
}

fn checkered(mut world: World, format: PixelFormat) -> World {
    let square = |x, y| if (x / 8 + y / 8) % 2 == 0 { DVec3::ONE } else { dvec3(0.2, 0.4, 0.8) };
    let surface = &mut world.bodies[0].surface;
    (surface.color, surface.texture) =
        (DVec3::ONE, Some(Image::from_fn(format, [64, 64], square).into()));
    world
}
