//! The default scene of the path tracer, after the Cornell box.

use glam::DVec3;
use trilume::Primitive;

use crate::model::{Material, Model, Part, Transform};
use crate::render::scene::rotate_y;

const WHITE: [f32; 3] = [0.74, 0.73, 0.7];
const RED: [f32; 3] = [0.62, 0.06, 0.05];
const GREEN: [f32; 3] = [0.13, 0.46, 0.11];
const LIGHT_COLOR: [f32; 3] = [1.0, 0.86, 0.64];
const LIGHT_GLOW: f32 = 14.0;
const LIGHT_HALF_SIDE: f64 = 0.3;
/// Each block's x and z, its half width and half height, and its turn in degrees.
const BLOCKS: [([f64; 2], [f64; 2], f64); 2] =
    [([-0.35, -0.3], [0.29, 0.6], 20.0), ([0.36, 0.34], [0.29, 0.29], -17.0)];

/// A matt room from -1 to 1, open towards +Z, with a red and a green wall, two blocks, and an area
/// light set into its ceiling. Its walls face inwards, so a camera outside sees through them.
///
/// ```
/// use trilume_host::{Math, PreparedModel, cornell_box};
///
/// assert!(PreparedModel::new(&cornell_box(), Math::Float)?.has_lamps());
/// # Ok::<(), trilume_host::Error>(())
/// ```
pub fn cornell_box() -> Model {
    let (x, y, z) = (DVec3::X, DVec3::Y, DVec3::Z);
    let emitter = quad(y, x * LIGHT_HALF_SIDE, z * LIGHT_HALF_SIDE);
    let rim = quad(y, x, z);
    let ceiling = (0..4).map(|i| [rim[i], rim[(i + 1) % 4], emitter[(i + 1) % 4], emitter[i]]);
    let (floor, back_wall) = (quad(-y, z, x), quad(-z, x, y));
    let white = ceiling.chain([floor, back_wall]).chain(BLOCKS.into_iter().flat_map(block));

    let matt = |name: &str, color| Material {
        name: name.to_owned(),
        color,
        is_srgb: false,
        double_sided: false,
        ..Material::default()
    };
    let light = Material { emissive: LIGHT_COLOR, glow: LIGHT_GLOW, ..matt("lamp", WHITE) };
    let mut model = Model::default();
    add(&mut model, matt("white", WHITE), white);
    add(&mut model, matt("red", RED), [quad(-x, y, z)]);
    add(&mut model, matt("green", GREEN), [quad(x, z, y)]);
    add(&mut model, light, [emitter]);
    model
}

/// The corners of a rectangle that faces along `right` x `up`, which reach half way across it.
fn quad(center: DVec3, right: DVec3, up: DVec3) -> [DVec3; 4] {
    [center - right - up, center + right - up, center + right + up, center - right + up]
}

/// The top and sides of a block that stands on the floor.
fn block(([x, z], [width, height], degrees): ([f64; 2], [f64; 2], f64)) -> [[DVec3; 4]; 5] {
    let center = DVec3::new(x, height - 1.0, z);
    let [right, front] = [DVec3::X, DVec3::Z].map(|axis| rotate_y(axis * width, degrees));
    let up = DVec3::Y * height;
    [
        quad(center + up, front, right),
        quad(center + front, right, up),
        quad(center - front, up, right),
        quad(center + right, up, front),
        quad(center - right, front, up),
    ]
}

fn add(model: &mut Model, material: Material, quads: impl IntoIterator<Item = [DVec3; 4]>) {
    let mut part =
        Part::new(Primitive::Triangles, Some(model.materials.len()), Transform::IDENTITY);
    for corners @ [a, b, c, _] in quads {
        let first = part.positions.len() as u32;
        part.positions.extend(corners.map(|corner| corner.as_vec3().to_array()));
        part.normals.extend([(b - a).cross(c - a).normalize().as_vec3().to_array(); 4]);
        part.triangles.extend([[0, 1, 2], [0, 2, 3]].map(|face| face.map(|corner| first + corner)));
    }
    model.parts.push(part);
    model.materials.push(material);
}
