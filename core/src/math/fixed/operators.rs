//! A macro that implements `+`, `-`, `*` and negation for a wrapper of an `i32`.

/// Each expression gives the result's bits from the operands' bits, `a` and `b`.
macro_rules! operators {
    ($type:ty, |$a:ident, $b:ident| add: $add:expr, sub: $sub:expr, mul: $mul:expr, neg: $neg:expr) => {
        operators!($type, Add::add, $a, $b => $add);
        operators!($type, Sub::sub, $a, $b => $sub);
        operators!($type, Mul::mul, $a, $b => $mul);
        operators!($type, Neg::neg, $a => $neg);
    };
    ($type:ty, $trait:ident::$method:ident, $a:ident $(, $b:ident)? => $bits:expr) => {
        impl core::ops::$trait for $type {
            type Output = Self;

            #[inline(always)]
            fn $method(self $(, Self($b): Self)?) -> Self {
                let Self($a) = self;
                Self($bits)
            }
        }
    };
}
pub(super) use operators;
