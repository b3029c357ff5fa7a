//! Structures of arrays, which let plain code for one path run on a vector of them.
//!
//! The compiler turns the loop of [`Lanes::fill`] into vector instructions and its branches into
//! masks, provided that all it calls is inlined. Each lane does the very sums of the plain code, so
//! the width changes no bit.

#![cfg_attr(not(feature = "simd"), allow(clippy::modulo_one, reason = "there is one lane"))]

use crate::math::VectorUnit;
use crate::math::line::Line;

/// A vector of `f32` in AVX-512.
pub(super) const LANES: usize = if cfg!(feature = "simd") { 16 } else { 1 };

/// A value that can be spread over arrays, one for each of its numbers.
pub(super) trait Spread {
    type Arrays;
    const ZEROS: Self::Arrays;

    fn get(arrays: &Self::Arrays, lane: usize) -> Self;
    fn set(self, arrays: &mut Self::Arrays, lane: usize);
}

/// A `T` in each lane.
#[cfg_attr(feature = "simd", repr(align(64)))]
pub(super) struct Lanes<T: Spread>(T::Arrays);

impl<T: Spread> Lanes<T> {
    pub(super) const ZEROS: Self = Self(T::ZEROS);

    #[inline(always)]
    pub(super) fn get(&self, lane: usize) -> T {
        T::get(&self.0, lane % LANES)
    }

    #[inline(always)]
    pub(super) fn set(&mut self, lane: usize, value: T) {
        value.set(&mut self.0, lane % LANES);
    }

    /// Changes a part of one lane's value. The compiler leaves out the rest.
    #[inline(always)]
    pub(super) fn change<U>(&mut self, lane: usize, change: impl FnOnce(&mut T) -> U) -> U {
        let mut value = self.get(lane);
        let result = change(&mut value);
        self.set(lane, value);
        result
    }

    /// Works out all lanes at once.
    #[inline(always)]
    pub(super) fn fill(
        &mut self,
        #[cfg_attr(not(feature = "simd"), expect(unused_variables))] vector_unit: VectorUnit,
        value: impl Fn(usize) -> T,
    ) {
        #[cfg(feature = "simd")]
        if let Some(level) = vector_unit.0 {
            return fearless_simd::dispatch!(level, _ => self.fill_in_turn(value));
        }
        self.fill_in_turn(value);
    }

    #[inline(always)]
    fn fill_in_turn(&mut self, value: impl Fn(usize) -> T) {
        for lane in 0..LANES {
            self.set(lane, value(lane));
        }
    }
}

/// Implements [`Spread`] for a number that is kept as another, for a struct that it defines, or for
/// one whose fields it is told.
macro_rules! spread {
    ($type:ty as $stored:ty, $load:expr) => {
        impl Spread for $type {
            type Arrays = [$stored; LANES];
            const ZEROS: Self::Arrays = [0 as $stored; LANES];

            #[inline(always)]
            fn get(arrays: &Self::Arrays, lane: usize) -> Self {
                $load(arrays[lane])
            }

            #[inline(always)]
            fn set(self, arrays: &mut Self::Arrays, lane: usize) {
                arrays[lane] = self.into();
            }
        }
    };
    (
        $(#[$meta:meta])*
        $vis:vis struct $name:ident {
            $($(#[$field_meta:meta])* $field_vis:vis $field:ident: $type:ty,)+
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy)]
        $vis struct $name {
            $($(#[$field_meta])* $field_vis $field: $type,)+
        }
        spread!(impl $name { $($field: $type),+ });
    };
    (impl $name:ty { $($field:ident: $type:ty),+ }) => {
        const _: () = {
            use $crate::trace::lanes::Spread;

            pub(in $crate::trace) struct Arrays {
                $($field: <$type as Spread>::Arrays,)+
            }

            impl Spread for $name {
                type Arrays = Arrays;
                const ZEROS: Arrays = Arrays { $($field: <$type>::ZEROS,)+ };

                #[inline(always)]
                fn get(arrays: &Arrays, lane: usize) -> Self {
                    Self { $($field: Spread::get(&arrays.$field, lane),)+ }
                }

                #[inline(always)]
                fn set(self, arrays: &mut Arrays, lane: usize) {
                    $(self.$field.set(&mut arrays.$field, lane);)+
                }
            }
        };
    };
}
pub(super) use spread;

spread!(f32 as f32, f32::from);
spread!(u32 as u32, u32::from);
spread!(bool as u32, |word| word != 0);
spread!(impl Line<f32> { origin: [f32; 3], direction: [f32; 3] });

impl Spread for [u32; 2] {
    type Arrays = [[u32; LANES]; 2];
    const ZEROS: Self::Arrays = [[0; LANES]; 2];

    #[inline(always)]
    fn get([first, second]: &Self::Arrays, lane: usize) -> Self {
        [first[lane], second[lane]]
    }

    #[inline(always)]
    fn set(self, [first, second]: &mut Self::Arrays, lane: usize) {
        [first[lane], second[lane]] = self;
    }
}

impl<T: Spread> Spread for [T; 3] {
    type Arrays = [T::Arrays; 3];
    const ZEROS: Self::Arrays = [T::ZEROS; 3];

    #[inline(always)]
    fn get([x, y, z]: &Self::Arrays, lane: usize) -> Self {
        [T::get(x, lane), T::get(y, lane), T::get(z, lane)]
    }

    #[inline(always)]
    fn set(self, [xs, ys, zs]: &mut Self::Arrays, lane: usize) {
        let [x, y, z] = self;
        x.set(xs, lane);
        y.set(ys, lane);
        z.set(zs, lane);
    }
}
