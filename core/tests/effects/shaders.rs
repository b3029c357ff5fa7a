//! What a shader is given, against closed forms, and what becomes of the colour and alpha that it sets.

use std::sync::Mutex;

use glam::{DAffine3, DQuat, DVec2, DVec3, dvec2, dvec3};
use trilume::format::Rgb565;
use trilume::{Alpha, Camera, Color, Fixed, Fog, Fragment, Light, Material, Object, PixelFormat};
use trilume::{Projection, Real, Relief, Scene, Shading, Texture, Vec3, workspace_words};

use crate::raster::*;
use crate::support::*;

in_both!(
    fragments_hold_what_is_at_the_pixels_centre,
    what_a_mesh_lacks_has_a_default,
    a_normal_map_comes_before_the_shader,
    its_alpha_cuts_out_and_blends_and_then_comes_fog,
    its_colours_are_linear_if_the_light_is,
    hidden_fragments_are_not_shaded,
    any_bands_give_the_same_bytes,
    colours_convert_to_numbers_and_back,
);

const WIDTH: u32 = 48;
const HEIGHT: u32 = 36;
const FOV: f64 = 0.9;
const NEAR: f64 = 0.6;
const TINT: DVec3 = dvec3(0.9, 0.7, 0.5);
const AMBIENT: f64 = 0.2;
const SUN: DVec3 = dvec3(0.48, 0.8, 0.36);

/// The fragment that each pixel shows. The shader draws each one's number as its colour.
fn fragments<R: Real>(
    way: Way,
    object: Object<'_, R>,
    camera: &Camera<R>,
) -> Vec<Option<Fragment<R>>> {
    let seen = Mutex::new(Vec::new());
    let number = |fragments: &mut [Fragment<R>]| {
        let mut seen = seen.lock().unwrap();
        for fragment in fragments {
            seen.push(*fragment);
            let [red, green, blue, _] = (seen.len() as u32).to_le_bytes();
            fragment.color = Color::from_rgb8(red, green, blue);
        }
    };
    let sun = Light::directional(vector(SUN)).with_intensity(real(1.0 - AMBIENT));
    let lights = [Light::ambient().with_intensity(real(AMBIENT)), sun];
    let pixels = way.draw(&Scene::new(&[object.with_shader(&number)]).with_lights(&lights), camera);
    let seen = seen.lock().unwrap();
    let find = |&[red, green, blue, _]: &[u8; 4]| {
        Some(seen[u32::from_le_bytes([red, green, blue, 0]).checked_sub(1)? as usize])
    };
    pixels.iter().map(find).collect()
}

/// A square from -1 to 1 in x and z, facing +Y, of so many cells a side, whose normals fan out.
#[derive(Clone, Copy)]
struct Sheet(u32);

impl Sheet {
    /// From model to world. The scale is uneven, so normals do not transform as points do.
    fn place() -> DAffine3 {
        let turn = DQuat::from_rotation_y(0.4) * DQuat::from_rotation_z(0.15);
        DAffine3::from_scale_rotation_translation(dvec3(2.0, 1.0, 1.5), turn, dvec3(3.0, -2.0, 1.0))
    }

    fn normal(at: DVec2) -> DVec3 {
        dvec3(0.5 * at.x, 1.0, 0.3 * at.y).normalize()
    }

    fn uv(at: DVec2) -> DVec2 {
        dvec2(1.5 * at.x + 0.25, at.y - 0.3 * at.x)
    }

    fn texel(x: u32, y: u32) -> [u8; 4] {
        [250 - 40 * x, 100 + 50 * y, 255 - 30 * (x ^ y), 90 + 40 * x].map(|own| own as u8)
    }

    fn corner(self, cell: DVec2) -> DVec2 {
        2.0 * cell / f64::from(self.0) - 1.0
    }

    fn object<R: Real>(self) -> Object<'static, R> {
        let side = self.0 + 1;
        let corners =
            || (0..side * side).map(|i| self.corner(dvec2((i % side).into(), (i / side).into())));
        let cells = (0..side * self.0).filter(|i| i % side < self.0);
        let triangles = cells.flat_map(|i| [[i, i + side, i + side + 1], [i, i + side + 1, i + 1]]);
        let shape =
            Shape::<R>::new(corners().map(|at| dvec3(at.x, 0.0, at.y)), triangles.collect());
        let normals = keep(corners().map(|at| vector(Self::normal(at)).to_array()).collect());
        let uvs = keep(corners().map(|at| Self::uv(at).to_array().map(real)).collect());
        let mesh = shape.mesh().with_normals(normals).unwrap().with_uvs(uvs).unwrap();
        let texels = keep((0..16).flat_map(|i| Self::texel(i % 4, i / 4)).collect());
        let [red, green, blue] = TINT.to_array().map(|own| own as f32);
        let material = Material::new(Color::from_f32(red, green, blue))
            .with_texture(Texture::new(texels, PixelFormat::Rgba8888, 4, 4).unwrap())
            .with_double_sided(true);
        Object::new(&keep(vec![mesh])[0])
            .with_material(material)
            .with_transform(matrix(Self::place()))
    }

    /// Interpolates over the triangle that holds a point.
    fn interpolate(self, at: DVec2, value: impl Fn(DVec2) -> DVec3) -> DVec3 {
        let within = (at + 1.0) / 2.0 * f64::from(self.0);
        let (cell, DVec2 { x, y }) = (within.floor(), within.fract_gl());
        let middle = if x > y { DVec2::X } else { DVec2::Y };
        [(DVec2::ZERO, 1.0 - x.max(y)), (middle, (x - y).abs()), (DVec2::ONE, x.min(y))]
            .map(|(offset, weight)| weight * value(self.corner(cell + offset)))
            .into_iter()
            .sum()
    }
}

/// From above, from below, and from so near that the sheet is clipped.
const EYES: [DVec3; 3] = [dvec3(3.5, 1.0, 4.0), dvec3(2.0, -5.0, 3.5), dvec3(3.4, -1.55, 1.7)];

fn camera_at<R: Real>(eye: DVec3) -> Camera<R> {
    let lens = Projection::perspective(real(FOV), real(NEAR), real(10.0));
    looking(eye.into(), Sheet::place().translation.into(), lens)
}

/// Where the ray through a point of the frame meets the sheet's plane: in the model, and how far ahead.
fn hit(eye: DVec3, pixel: DVec2) -> (DVec2, f64) {
    let ahead = (Sheet::place().translation - eye).normalize();
    let right = ahead.cross(DVec3::Y).normalize();
    let from_middle = pixel - dvec2(WIDTH.into(), HEIGHT.into()) / 2.0;
    let DVec2 { x, y } = from_middle * 2.0 * (FOV / 2.0).tan() / f64::from(HEIGHT);
    let to_model = Sheet::place().inverse();
    let (start, direction) = (
        to_model.transform_point3(eye),
        to_model.transform_vector3(ahead + x * right - y * right.cross(ahead)),
    );
    let distance = -start.y / direction.y;
    let at = start + distance * direction;
    (dvec2(at.x, at.z), distance)
}

fn fragments_hold_what_is_at_the_pixels_centre<R: Real>() {
    let place = Sheet::place();
    let to_world = |normal: DVec3| (place.matrix3.inverse().transpose() * normal).normalize();
    let light = |normal: DVec3| TINT * (AMBIENT + (1.0 - AMBIENT) * normal.dot(SUN).max(0.0));
    let shadings = [Shading::Unlit, Shading::Flat, Shading::Gouraud, Shading::Phong];
    for (sheet, eye) in [Sheet(1), Sheet(14)].into_iter().flat_map(|own| EYES.map(|eye| (own, eye)))
    {
        let side = place.inverse().transform_point3(eye).y.signum();
        for shading in shadings {
            let seen =
                fragments::<R>(Way::new(WIDTH, HEIGHT, shading), sheet.object(), &camera_at(eye));
            assert!(seen.iter().flatten().count() > 300);
            // The position, normal, texture coordinates and light at a point of the sheet.
            let expected = |at: DVec2| {
                let smooth = |at| side * to_world(Sheet::normal(at));
                let normal = match shading {
                    Shading::Flat => side * to_world(DVec3::Y),
                    _ => side * to_world(sheet.interpolate(at, Sheet::normal)),
                };
                let lit = match shading {
                    Shading::Unlit => TINT,
                    Shading::Gouraud => sheet.interpolate(at, |at| light(smooth(at))),
                    _ => light(normal),
                };
                [
                    place.transform_point3(dvec3(at.x, 0.0, at.y)),
                    normal,
                    Sheet::uv(at).extend(0.0),
                    lit,
                ]
            };
            for (index, fragment) in (0..).zip(seen) {
                let pixel = dvec2((index % WIDTH).into(), (index / WIDTH).into()) + 0.5;
                let (at, distance) = hit(eye, pixel);
                let context = || format!("{} cells from {eye}, {shading:?}, at {pixel}", sheet.0);
                let margin = (1.0 - at.abs().max_element()).min(distance - NEAR);
                assert!(
                    margin.abs() < 0.02 || fragment.is_some() == (margin > 0.0),
                    "{}",
                    context()
                );
                let Some(fragment) = fragment.filter(|_| margin > 0.02) else { continue };

                // Perspective is corrected to a quarter of a pixel, and vertices are snapped.
                let nearby =
                    [dvec2(0.35, 0.1), dvec2(-0.35, 0.1), dvec2(0.35, -0.1), dvec2(-0.35, -0.1)];
                let (own, nearby) =
                    (expected(at), nearby.map(|by| expected(hit(eye, pixel + by).0)));
                let slack = |i: usize| {
                    nearby.iter().map(|near| near[i].distance(own[i])).fold(0.0, f64::max)
                };
                let texel = DVec3::from([0, 1, 2].map(|i| f64::from(fragment.texel[i]) / 255.0));
                let errors = [
                    exact(fragment.position).distance(own[0]),
                    exact(fragment.normal).distance(own[1]),
                    exact([fragment.uv.x, fragment.uv.y, R::ZERO]).distance(own[2]),
                    exact(fragment.rgb()).distance(own[3] * texel),
                ];
                for (i, rounding) in [0.001, 0.003, 0.001, 0.008].into_iter().enumerate() {
                    assert!(
                        errors[i] < slack(i) + rounding,
                        "{}: value {i} of {errors:?}",
                        context()
                    );
                }
                let in_texels = 4.0 * Sheet::uv(at).fract_gl();
                if (in_texels - in_texels.round()).abs().min_element() > 4.0 * slack(2) {
                    assert_eq!(
                        fragment.texel,
                        Sheet::texel(in_texels.x as u32, in_texels.y as u32)
                    );
                }
            }
        }
    }
}

fn what_a_mesh_lacks_has_a_default<R: Real>() {
    let camera = looking([0.0, 5.0, 0.0], [0.0; 3], window(2.0));
    for shading in [Shading::Unlit, Shading::Gouraud, Shading::Phong] {
        for fragment in fragments(Way::new(3, 3, shading), Shape::<R>::square().object(), &camera) {
            let Fragment { normal, uv, texel, alpha, .. } = fragment.unwrap();
            assert!(exact(normal).distance(DVec3::Y) < 1e-3);
            assert_eq!((uv.to_array(), texel, alpha), ([R::ZERO; 2], [255; 4], 255));
        }
    }
}

fn a_normal_map_comes_before_the_shader<R: Real>() {
    let leaning = Texture::new(&[192, 96, 230], PixelFormat::Rgb888, 1, 1).unwrap();
    let material = Material::default().with_relief(Relief::normals(leaning, Fixed::ONE));
    for shading in [Shading::Unlit, Shading::Flat, Shading::Gouraud, Shading::Phong] {
        let object = card::<R>(0.0, [0.0, 1.0], material);
        for fragment in fragments(Way::new(3, 3, shading), object, &head_on()) {
            let normal = exact(fragment.unwrap().normal);
            assert!(
                normal.distance(dvec3(64.0, -32.0, 102.0).normalize()) < 0.01,
                "{shading:?}: {normal}"
            );
        }
    }
}

fn its_alpha_cuts_out_and_blends_and_then_comes_fog<R: Real>() {
    const ALPHAS: [u8; 5] = [0, 51, 127, 128, 255];
    let (own, below, mist) =
        (dvec3(200.0, 100.0, 0.0), dvec3(0.0, 40.0, 160.0), dvec3(80.0, 240.0, 80.0));
    let color = |rgb: DVec3| Color::from_rgb8(rgb.x as u8, rgb.y as u8, rgb.z as u8);
    let by_column = |fragments: &mut [Fragment<R>]| {
        for fragment in fragments {
            fragment.color = color(own);
            fragment.alpha = ALPHAS[(5.0 * fragment.uv.x.to_f32()) as usize];
        }
    };
    // The shader's alpha replaces the material's, even where that would cut everything out.
    for alpha in [Alpha::Opaque, Alpha::Cutout { threshold: 200 }, Alpha::Blend, Alpha::Add] {
        let material = Material::default().with_alpha(alpha, 30);
        let objects = [card::<R>(0.0, [0.0, 1.0], material).with_shader(&by_column)];
        let clear = Scene::new(&objects).with_background(color(below));
        // The card is 5 away.
        for (scene, fog) in
            [(clear, 0.0), (clear.with_fog(Fog::new(color(mist), real(4.0), real(8.0))), 0.25)]
        {
            let pixels = Way::new(5, 1, Shading::Gouraud).draw(&scene, &stretched());
            for (pixel, set) in pixels.into_iter().zip(ALPHAS) {
                let (fogged, coverage) = (own.lerp(mist, fog), f64::from(set) / 255.0);
                let expected = match alpha {
                    Alpha::Opaque => fogged,
                    Alpha::Blend => below.lerp(fogged, coverage),
                    Alpha::Add => below + own * (1.0 - fog) * coverage,
                    _ => below.lerp(fogged, coverage.round()),
                };
                assert_color(pixel, expected.extend(255.0).into(), 1.5);
            }
        }
    }
}

/// It just holds a [`card`] in a frame of any shape.
fn stretched<R: Real>() -> Camera<R> {
    let [low, high, near, far] = [-1.0, 1.0, 1.0, 9.0].map(real);
    looking(
        [0.0, 0.0, 5.0],
        [0.0; 3],
        Projection::orthographic_box(low, high, low, high, near, far),
    )
}

fn its_colours_are_linear_if_the_light_is<R: Real>() {
    let halve = |fragments: &mut [Fragment<R>]| {
        fragments.iter_mut().for_each(|own| own.set_rgb(own.rgb() * real::<R>(0.5)));
    };
    let material = Material::new(Color::from_rgb8(255, 128, 20)).with_srgb(true);
    let objects = [card::<R>(0.0, [0.0, 1.0], material).with_shader(&halve)];
    let draw = |is_linear| {
        Way::new(1, 1, Shading::Unlit)
            .draw(&Scene::new(&objects).with_linear_light(is_linear), &head_on())[0]
    };
    assert_color(draw(false), [127.5, 64.0, 10.0, 255.0], 1.0);
    // By the formulas of sRGB.
    assert_color(draw(true), [187.5, 92.4, 11.5, 255.0], 1.0);
}

fn hidden_fragments_are_not_shaded<R: Real>() {
    let places = Mutex::new(Vec::new());
    let note = |fragments: &mut [Fragment<R>]| {
        places.lock().unwrap().extend(fragments.iter().map(|own| exact(own.position).x));
    };
    let square = |z| card::<R>(z, [0.0, 1.0], Material::default());
    let right_half = DAffine3::from_translation(dvec3(1.0, 0.0, 2.0))
        * DAffine3::from_rotation_x(std::f64::consts::FRAC_PI_2);
    let objects = [square(0.0).with_transform(matrix(right_half)), square(0.0).with_shader(&note)];
    Way::new(8, 8, Shading::Unlit).draw(&Scene::new(&objects), &head_on());
    let places = places.lock().unwrap();
    assert!(places.len() == 32 && places.iter().all(|&x| x < 0.0), "{places:?}");
}

fn any_bands_give_the_same_bytes<R: Real>() {
    // It shows the lowest bits of all that it is given.
    let hash = |fragments: &mut [Fragment<R>]| {
        for fragment in fragments {
            let text = format!("{fragment:?}");
            let hash = text
                .bytes()
                .fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
            let [red, green, blue, _] = hash.to_le_bytes();
            fragment.color = Color::from_rgb8(red, green, blue);
        }
    };
    for (sheet, eye, shading) in [
        (Sheet(1), EYES[2], Shading::Gouraud),
        (Sheet(1), EYES[1], Shading::Flat),
        (Sheet(14), EYES[0], Shading::Phong),
        (Sheet(14), EYES[2], Shading::Unlit),
    ] {
        let (objects, lights) =
            ([sheet.object::<R>().with_shader(&hash)], [Light::directional(vector(SUN))]);
        let (scene, camera) = (Scene::new(&objects).with_lights(&lights), camera_at(eye));
        let draw = |way: Way| {
            (way.draw(&scene, &camera), way.draw_as::<R, _, u16>(shading, Rgb565, &scene, &camera))
        };
        let way = Way::new(WIDTH, HEIGHT, shading);
        let whole = draw(way);
        for (band_rows, workspace_words) in
            [(1, workspace_words(99, 99)), (7, workspace_words(0, 0))]
        {
            let banded = draw(Way { band_rows, workspace_words, vector_bits: 0, ..way });
            assert!(banded == whole, "{shading:?} in {band_rows} rows");
        }
    }
}

fn colours_convert_to_numbers_and_back<R: Real>() {
    let object = card::<R>(0.0, [0.0, 1.0], Material::default());
    let mut fragment = fragments(Way::new(1, 1, Shading::Unlit), object, &head_on())[0].unwrap();
    for level in 0..=255 {
        let color = Color::from_rgb8(level, 255 - level, 0);
        fragment.color = color;
        assert_near(exact(fragment.rgb()).x, f64::from(level) / 255.0, 1e-4);
        fragment.set_rgb(fragment.rgb());
        assert_eq!(fragment.color, color);
    }
    fragment.set_rgb(Vec3::from_f32(-9000.0, 9000.0, f32::NAN));
    assert_eq!(fragment.color, Color::from_rgb8(0, 255, 0));
}
