//! The gallery's fragment shaders, which docs/effects.md explains.

use trilume::{Color, Fixed, Fragment, Mat4, Shader, Texture, Vec3};

/// Three tones by how much a surface faces the sun, and ink where it turns away from the camera.
pub(crate) struct Toon {
    pub(crate) sun: Vec3<Fixed>,
    pub(crate) eye: Vec3<Fixed>,
}

impl Shader<Fixed> for Toon {
    fn shade(&self, fragments: &mut [Fragment<Fixed>]) {
        for fragment in fragments {
            let facing = fragment.normal.dot(self.sun);
            let to_eye = (self.eye - fragment.position).normalize().unwrap_or(Vec3::Z);
            fragment.color = match fragment.normal.dot(to_eye) {
                seen if seen < const { Fixed::from_f32(0.35) } => Color::from_rgb8(40, 20, 20),
                _ if facing > const { Fixed::from_f32(0.75) } => Color::from_rgb8(255, 200, 100),
                _ if facing > const { Fixed::from_f32(0.2) } => Color::from_rgb8(235, 125, 45),
                _ => Color::from_rgb8(140, 60, 40),
            };
        }
    }
}

/// Looks each normal up in a square picture of a lit sphere.
pub(crate) struct Matcap<'a> {
    pub(crate) view: Mat4<Fixed>,
    pub(crate) sphere: Texture<'a>,
}

impl Shader<Fixed> for Matcap<'_> {
    fn shade(&self, fragments: &mut [Fragment<Fixed>]) {
        let side = self.sphere.width() as i32;
        let index =
            |at: Fixed| (((Fixed::ONE + at).to_bits() * side) >> 17).clamp(0, side - 1) as u32;
        for fragment in fragments {
            let normal = self.view.transform_vector(fragment.normal);
            if let Some([red, green, blue, _]) =
                self.sphere.texel(index(normal.x), index(-normal.y))
            {
                fragment.color = Color::from_rgb8(red, green, blue);
            }
        }
    }
}
