use trilume::*;

use crate::outside::*;

// Fixed
kept! { fn f(a: Fixed) -> Fixed { a } }
kept! { const fn f() -> Fixed { Fixed::ZERO } }
kept! { const fn f() -> Fixed { Fixed::ONE } }
kept! { const fn f() -> Fixed { Fixed::MIN } }
kept! { const fn f() -> Fixed { Fixed::MAX } }
kept! { const fn f(a: i32) -> Fixed { Fixed::from_bits(a) } }
kept! { const fn f(a: Fixed) -> i32 { Fixed::to_bits(a) } }
kept! { const fn f(a: i32) -> Fixed { Fixed::from_int(a) } }
kept! { fn f(a: Fixed) -> Fixed { Fixed::abs(a) } }
kept! { const fn f(a: f32) -> Fixed { Fixed::from_f32(a) } }
implements! { Fixed: Clone, Copy, Default, Eq, Ord, PartialEq, PartialOrd, Real, Send, Sync, bytemuck::Pod, bytemuck::Zeroable, fmt::Debug, fmt::Display, hash::Hash, ops::Add<Output = Fixed>, ops::AddAssign, ops::Div<Output = Fixed>, ops::Mul<Output = Fixed>, ops::MulAssign, ops::Neg<Output = Fixed>, ops::Sub<Output = Fixed>, ops::SubAssign }

// Mat4
kept! { fn f<R>(a: Mat4<R>) -> Mat4<R> { a } }
kept! { fn f<R>(a: [[R; 4]; 4]) -> Mat4<R> { Mat4 { rows: a } } }
kept! { const fn f<R: Real>() -> Mat4<R> { Mat4::<R>::IDENTITY } }
kept! { const fn f<R: Real>(a: [[R; 4]; 4]) -> Mat4<R> { Mat4::<R>::from_rows(a) } }
kept! { const fn f<R: Real>(a: Vec3<R>) -> Mat4<R> { Mat4::<R>::translation(a) } }
kept! { const fn f<R: Real>(a: Vec3<R>) -> Mat4<R> { Mat4::<R>::scale(a) } }
kept! { fn f<R: Real>(a: R) -> Mat4<R> { Mat4::<R>::rotation_x(a) } }
kept! { fn f<R: Real>(a: R) -> Mat4<R> { Mat4::<R>::rotation_y(a) } }
kept! { fn f<R: Real>(a: R) -> Mat4<R> { Mat4::<R>::rotation_z(a) } }
kept! { fn f<R: Real>(a: Quat<R>) -> Mat4<R> { Mat4::<R>::rotation(a) } }
kept! { fn f<R: Real>(a: Vec3<R>, b: Vec3<R>, c: Vec3<R>) -> Option<Mat4<R>> { Mat4::<R>::look_at(a, b, c) } }
kept! { fn f<R: Real>(a: &Mat4<R>) -> Mat4<R> { Mat4::<R>::transpose(a) } }
kept! { fn f<R: Real>(a: &Mat4<R>) -> Option<Mat4<R>> { Mat4::<R>::inverse(a) } }
kept! { fn f<R: Real>(a: &Mat4<R>) -> Option<Mat4<R>> { Mat4::<R>::normal_matrix(a) } }
kept! { fn f<R: Real>(a: &Mat4<R>, b: Vec3<R>) -> Vec3<R> { Mat4::<R>::transform_point(a, b) } }
kept! { fn f<R: Real>(a: &Mat4<R>, b: Vec3<R>) -> Vec3<R> { Mat4::<R>::transform_vector(a, b) } }
implements! { Mat4<R>: Clone, Copy, Default, PartialEq, Send, Sync, fmt::Debug, ops::Mul<Output = Mat4<R>>, ops::Mul<Vec4<R>, Output = Vec4<R>> }
implements! { Mat4<Fixed>: Eq }

// Quat
kept! { fn f<R>(a: Quat<R>) -> Quat<R> { a } }
kept! { fn f<R>(a: Vec3<R>, b: R) -> Quat<R> { Quat { vector: a, scalar: b } } }
kept! { const fn f<R: Real>() -> Quat<R> { Quat::<R>::IDENTITY } }
kept! { fn f<R: Real>(a: Vec3<R>, b: R) -> Option<Quat<R>> { Quat::<R>::from_axis_angle(a, b) } }
kept! { fn f<R: Real>(a: Quat<R>) -> Quat<R> { Quat::<R>::conjugate(a) } }
kept! { fn f<R: Real>(a: Quat<R>) -> Option<Quat<R>> { Quat::<R>::normalize(a) } }
kept! { fn f<R: Real>(a: Quat<R>, b: Quat<R>, c: R) -> Quat<R> { Quat::<R>::slerp(a, b, c) } }
kept! { const fn f<R: Real>(a: Quat<R>) -> [R; 4] { Quat::<R>::to_array(a) } }
kept! { fn f<R: Real>(a: Quat<R>, b: Vec3<R>) -> Vec3<R> { Quat::<R>::rotate(a, b) } }
implements! { Quat<R>: Clone, Copy, Default, From<[R; 4]>, PartialEq, Send, Sync, anim::Keyframe<R>, fmt::Debug, ops::Mul<Output = Quat<R>> }
implements! { Quat<Fixed>: Eq }

// Real
kept! { fn f<T: Real>(a: T) -> impl fmt::Debug + Default + ops::Div<Output = T> + ops::AddAssign + ops::SubAssign + ops::MulAssign + Send + Sync + 'static { a } }
kept! { const fn f<T: Real>() -> T { <T as Real>::PI } }
kept! { fn f<T: Real>(a: f32) -> T { <T as Real>::from_f32(a) } }
kept! { fn f<T: Real>(a: T) -> f32 { <T as Real>::to_f32(a) } }
kept! { fn f<T: Real>(a: i32) -> T { <T as Real>::from_int(a) } }
kept! { fn f<T: Real>(a: i32, b: i32) -> T { <T as Real>::from_ratio(a, b) } }
kept! { fn f<T: Real>(a: T) -> T { <T as Real>::to_radians(a) } }
kept! { fn f<T: Real>(a: T) -> T { <T as Real>::sqrt(a) } }
kept! { fn f<T: Real>(a: T) -> (T, T) { <T as Real>::sin_cos(a) } }
kept! { fn f<T: Real>(a: T) -> bool { <T as Real>::is_finite(a) } }
implements! { Fixed: Real }
implements! { f32: Real }

// Vec2
kept! { fn f<R>(a: Vec2<R>) -> Vec2<R> { a } }
kept! { fn f<R>(a: R, b: R) -> Vec2<R> { Vec2 { x: a, y: b } } }
kept! { const fn f<R: Real>() -> Vec2<R> { Vec2::<R>::ZERO } }
kept! { const fn f<R: Real>(a: R, b: R) -> Vec2<R> { Vec2::<R>::new(a, b) } }
kept! { fn f<R: Real>(a: f32, b: f32) -> Vec2<R> { Vec2::<R>::from_f32(a, b) } }
kept! { const fn f<R: Real>(a: Vec2<R>) -> [R; 2] { Vec2::<R>::to_array(a) } }
kept! { fn f<R: Real>(a: Vec2<R>, b: Vec2<R>) -> R { Vec2::<R>::dot(a, b) } }
kept! { fn f<R: Real>(a: Vec2<R>) -> R { Vec2::<R>::length(a) } }
kept! { fn f<R: Real>(a: Vec2<R>) -> Option<Vec2<R>> { Vec2::<R>::normalize(a) } }
kept! { fn f<R: Real>(a: Vec2<R>, b: Vec2<R>, c: R) -> Vec2<R> { Vec2::<R>::lerp(a, b, c) } }
implements! { Vec2<R>: Clone, Copy, Default, From<[R; 2]>, PartialEq, Send, Sync, fmt::Debug, ops::Add<Output = Vec2<R>>, ops::Mul<R, Output = Vec2<R>>, ops::Neg<Output = Vec2<R>>, ops::Sub<Output = Vec2<R>> }
implements! { Vec2<Fixed>: Eq }
implements! { [R; 2]: From<Vec2<R>> }

// Vec3
kept! { fn f<R>(a: Vec3<R>) -> Vec3<R> { a } }
kept! { fn f<R>(a: R, b: R, c: R) -> Vec3<R> { Vec3 { x: a, y: b, z: c } } }
kept! { const fn f<R: Real>() -> Vec3<R> { Vec3::<R>::ZERO } }
kept! { const fn f<R: Real>(a: R, b: R, c: R) -> Vec3<R> { Vec3::<R>::new(a, b, c) } }
kept! { fn f<R: Real>(a: f32, b: f32, c: f32) -> Vec3<R> { Vec3::<R>::from_f32(a, b, c) } }
kept! { const fn f<R: Real>(a: Vec3<R>) -> [R; 3] { Vec3::<R>::to_array(a) } }
kept! { fn f<R: Real>(a: Vec3<R>, b: Vec3<R>) -> R { Vec3::<R>::dot(a, b) } }
kept! { fn f<R: Real>(a: Vec3<R>) -> R { Vec3::<R>::length(a) } }
kept! { fn f<R: Real>(a: Vec3<R>) -> Option<Vec3<R>> { Vec3::<R>::normalize(a) } }
kept! { fn f<R: Real>(a: Vec3<R>, b: Vec3<R>, c: R) -> Vec3<R> { Vec3::<R>::lerp(a, b, c) } }
kept! { const fn f<R: Real>() -> Vec3<R> { Vec3::<R>::X } }
kept! { const fn f<R: Real>() -> Vec3<R> { Vec3::<R>::Y } }
kept! { const fn f<R: Real>() -> Vec3<R> { Vec3::<R>::Z } }
kept! { fn f<R: Real>(a: Vec3<R>, b: Vec3<R>) -> Vec3<R> { Vec3::<R>::cross(a, b) } }
implements! { Vec3<R>: Clone, Copy, Default, From<[R; 3]>, PartialEq, Send, Sync, anim::Keyframe<R>, fmt::Debug, ops::Add<Output = Vec3<R>>, ops::Mul<R, Output = Vec3<R>>, ops::Neg<Output = Vec3<R>>, ops::Sub<Output = Vec3<R>> }
implements! { Vec3<Fixed>: Eq }
implements! { [R; 3]: From<Vec3<R>> }

// Vec4
kept! { fn f<R>(a: Vec4<R>) -> Vec4<R> { a } }
kept! { fn f<R>(a: R, b: R, c: R, d: R) -> Vec4<R> { Vec4 { x: a, y: b, z: c, w: d } } }
kept! { const fn f<R: Real>() -> Vec4<R> { Vec4::<R>::ZERO } }
kept! { const fn f<R: Real>(a: R, b: R, c: R, d: R) -> Vec4<R> { Vec4::<R>::new(a, b, c, d) } }
kept! { fn f<R: Real>(a: f32, b: f32, c: f32, d: f32) -> Vec4<R> { Vec4::<R>::from_f32(a, b, c, d) } }
kept! { const fn f<R: Real>(a: Vec4<R>) -> [R; 4] { Vec4::<R>::to_array(a) } }
kept! { fn f<R: Real>(a: Vec4<R>, b: Vec4<R>) -> R { Vec4::<R>::dot(a, b) } }
kept! { fn f<R: Real>(a: Vec4<R>) -> R { Vec4::<R>::length(a) } }
kept! { fn f<R: Real>(a: Vec4<R>) -> Option<Vec4<R>> { Vec4::<R>::normalize(a) } }
kept! { fn f<R: Real>(a: Vec4<R>, b: Vec4<R>, c: R) -> Vec4<R> { Vec4::<R>::lerp(a, b, c) } }
implements! { Vec4<R>: Clone, Copy, Default, From<[R; 4]>, PartialEq, Send, Sync, fmt::Debug, ops::Add<Output = Vec4<R>>, ops::Mul<R, Output = Vec4<R>>, ops::Neg<Output = Vec4<R>>, ops::Sub<Output = Vec4<R>> }
implements! { Mat4<R>: ops::Mul<Vec4<R>, Output = Vec4<R>> }
implements! { Vec4<Fixed>: Eq }
implements! { [R; 4]: From<Vec4<R>> }
