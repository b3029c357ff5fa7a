//! Vectors of two, three and four components.

use core::ops::{Add, Mul, Neg, Sub};

use super::real::{Real, Wide};
use super::wide;

macro_rules! vector {
    ($(#[$doc:meta])* $name:ident, $count:literal, $($axis:ident),+) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[repr(C)]
        pub struct $name<R> {
            $(#[doc = concat!("The ", stringify!($axis), " component.")] pub $axis: R,)+
        }

        impl<R: Real> $name<R> {
            /// The vector of length 0.
            pub const ZERO: Self = Self { $($axis: R::ZERO),+ };

            /// A vector from its components.
            pub const fn new($($axis: R),+) -> Self {
                Self { $($axis),+ }
            }

            /// The nearest vector to the given floats.
            #[inline]
            pub fn from_f32($($axis: f32),+) -> Self {
                Self { $($axis: R::from_f32($axis)),+ }
            }

            /// The components in order.
            pub const fn to_array(self) -> [R; $count] {
                [$(self.$axis),+]
            }

            /// The dot product. Only the result saturates, not the terms.
            pub fn dot(self, other: Self) -> R {
                R::narrow(wide::dot(&self.widen(), &other.widen()))
            }

            /// The length, even where its square is out of `Fixed`'s range.
            pub fn length(self) -> R {
                let mut vector = self.widen();
                let size = wide::moderate(&mut vector);
                R::narrow(wide::dot(&vector, &vector).root() * size)
            }

            /// The same direction at length 1, unless the vector is zero or not finite.
            pub fn normalize(self) -> Option<Self> {
                let mut unit = self.widen();
                wide::normalize(&mut unit).map(|_| Self::narrow(&unit))
            }

            /// The point at `t` on the line from `self` (0) to `other` (1).
            pub fn lerp(self, other: Self, t: R) -> Self {
                let mix = |from, to| R::narrow(wide::lerp(from, to, t.widen()));
                Self { $($axis: mix(self.$axis.widen(), other.$axis.widen())),+ }
            }

            #[inline(always)]
            pub(crate) fn widen(self) -> [R::Wide; $count] {
                wide::widened(&self.to_array())
            }

            #[inline(always)]
            pub(crate) fn narrow(components: &[R::Wide; $count]) -> Self {
                wide::narrowed(components).into()
            }
        }

        impl<R: Real> Add for $name<R> {
            type Output = Self;

            fn add(self, other: Self) -> Self {
                Self { $($axis: self.$axis + other.$axis),+ }
            }
        }

        impl<R: Real> Sub for $name<R> {
            type Output = Self;

            fn sub(self, other: Self) -> Self {
                Self { $($axis: self.$axis - other.$axis),+ }
            }
        }

        impl<R: Real> Neg for $name<R> {
            type Output = Self;

            fn neg(self) -> Self {
                Self { $($axis: -self.$axis),+ }
            }
        }

        impl<R: Real> Mul<R> for $name<R> {
            type Output = Self;

            fn mul(self, factor: R) -> Self {
                Self { $($axis: self.$axis * factor),+ }
            }
        }

        impl<R> From<[R; $count]> for $name<R> {
            fn from([$($axis),+]: [R; $count]) -> Self {
                Self { $($axis),+ }
            }
        }

        impl<R> From<$name<R>> for [R; $count] {
            fn from(vector: $name<R>) -> Self {
                [$(vector.$axis),+]
            }
        }
    };
}

vector! {
    /// A point or direction in the plane.
    ///
    /// ```
    /// assert_eq!(trilume::Vec2::new(3.0, 4.0).length(), 5.0);
    /// ```
    Vec2, 2, x, y
}

vector! {
    /// A point or direction in space. Space is right-handed, with +Y up.
    ///
    /// ```
    /// use trilume::Vec3;
    ///
    /// assert_eq!(Vec3::<f32>::X.cross(Vec3::Y), Vec3::Z);
    /// ```
    Vec3, 3, x, y, z
}

vector! {
    /// A point in homogeneous coordinates.
    ///
    /// ```
    /// use trilume::{Mat4, Vec3, Vec4};
    ///
    /// let moved = Mat4::translation(Vec3::X) * Vec4::new(0.0, 0.0, 0.0, 2.0);
    /// assert_eq!(moved, Vec4::new(2.0, 0.0, 0.0, 2.0));
    /// ```
    Vec4, 4, x, y, z, w
}

impl<R: Real> Vec3<R> {
    /// One unit to the right.
    pub const X: Self = Self::new(R::ONE, R::ZERO, R::ZERO);
    /// One unit up.
    pub const Y: Self = Self::new(R::ZERO, R::ONE, R::ZERO);
    /// One unit towards the viewer.
    pub const Z: Self = Self::new(R::ZERO, R::ZERO, R::ONE);

    /// The cross product. Only the result saturates, not the terms.
    pub fn cross(self, other: Self) -> Self {
        Self::narrow(&wide::cross(&self.widen(), &other.widen()))
    }

    pub(crate) fn is_finite(self) -> bool {
        self.to_array().into_iter().all(R::is_finite)
    }
}
