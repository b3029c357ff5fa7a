//! `Fixed` over its whole range, against `f64` and `i64`.

use fixed::types::I16F16;
use trilume::{Fixed, Real};

use crate::numbers::{Number, STEP, any_fixed, assert_near, for_cases, in_both_types, number};

fn saturated(value: f64) -> f64 {
    value.clamp(-32768.0, 32768.0 - STEP)
}

#[track_caller]
fn assert_nearest(found: Fixed, exact: f64) {
    assert_near(found, saturated(exact), STEP / 2.0);
}

/// For results that pass through a 30-bit intermediate.
#[track_caller]
fn assert_rounded(found: Fixed, exact: f64) {
    assert_near(found, saturated(exact), Fixed::rounding(saturated(exact).abs()));
}

#[test]
fn sums_differences_and_products_are_the_nearest_and_saturate() {
    for_cases(100_000, |rng| {
        let (a, b) = (any_fixed(rng), any_fixed(rng));
        assert_nearest(a + b, a.exact() + b.exact());
        assert_nearest(a - b, a.exact() - b.exact());
        assert_nearest(a * b, a.exact() * b.exact());
        assert_nearest(-a, -a.exact());
        assert_nearest(a.abs(), a.exact().abs());
        assert_eq!(a.partial_cmp(&b), a.exact().partial_cmp(&b.exact()));
    });
}

#[test]
fn assigning_operators_saturate_too() {
    let mut value = Fixed::from_int(30_000);
    value += Fixed::from_int(30_000);
    assert_eq!(value, Fixed::MAX);
    value *= Fixed::from_int(-2);
    assert_eq!(value, Fixed::MIN);
    value -= Fixed::from_int(-8);
    assert_eq!(value, Fixed::from_int(-32_760));
}

#[test]
fn quotients_are_rounded_and_saturate() {
    for_cases(100_000, |rng| {
        let (a, b) = (any_fixed(rng), any_fixed(rng));
        if b != Fixed::ZERO {
            assert_rounded(a / b, a.exact() / b.exact());
        }
    });
}

#[test]
fn dividing_by_zero_saturates_by_the_sign_of_the_dividend() {
    let quotients = [1, -1, i32::MAX, i32::MIN, 0].map(|bits| Fixed::from_bits(bits) / Fixed::ZERO);
    assert_eq!(quotients, [Fixed::MAX, Fixed::MIN, Fixed::MAX, Fixed::MIN, Fixed::ZERO]);
}

#[test]
fn any_float_converts_to_the_nearest_value() {
    for_cases(200_000, |rng| {
        let float = if rng.bool() {
            f32::from_bits(rng.u32(..))
        } else {
            any_fixed(rng).exact() as f32 * 1.37
        };
        assert_nearest(Fixed::from_f32(float), if float.is_nan() { 0.0 } else { float.into() });
    });
    let ends =
        [f32::INFINITY, f32::NEG_INFINITY, f32::NAN, -0.0, 32768.0, -32768.0].map(Fixed::from_f32);
    assert_eq!(ends.map(Fixed::to_bits), [i32::MAX, i32::MIN, 0, 0, i32::MAX, i32::MIN]);
}

#[test]
fn any_value_converts_to_the_nearest_float() {
    for_cases(50_000, |rng| {
        let value = any_fixed(rng);
        assert_eq!(value.to_f32(), value.exact() as f32);
    });
}

#[test]
fn integers_and_ratios_saturate() {
    for_cases(50_000, |rng| {
        let (numerator, denominator) = (any_fixed(rng).to_bits(), any_fixed(rng).to_bits());
        assert_nearest(Fixed::from_int(numerator), numerator.into());
        if denominator != 0 {
            let exact = f64::from(numerator) / f64::from(denominator);
            assert_near(
                Fixed::from_ratio(numerator, denominator),
                saturated(exact),
                Fixed::rounding(2.0 * saturated(exact).abs()),
            );
        }
    });
}

#[test]
fn square_roots_are_rounded_and_zero_below_zero() {
    for_cases(100_000, |rng| {
        let value = any_fixed(rng);
        assert_near(value.sqrt(), value.exact().max(0.0).sqrt(), 0.6 * STEP);
    });
    for root in 0..=181 {
        assert_eq!(Fixed::from_int(root * root).sqrt(), Fixed::from_int(root));
    }
    assert_eq!(Real::sqrt(-4f32), 0.0);
}

#[test]
fn sines_and_cosines_are_within_a_step_at_any_angle() {
    for_cases(100_000, |rng| {
        let angle = any_fixed(rng);
        let (sin, cos) = angle.sin_cos();
        // Taking whole turns off a large angle adds a little.
        let tolerance = STEP * (0.6 + angle.exact().abs() / 16_384.0);
        assert_near(sin, angle.exact().sin(), tolerance);
        assert_near(cos, angle.exact().cos(), tolerance);
        assert!(sin.exact().abs() <= 1.0 && cos.exact().abs() <= 1.0, "{angle}");
    });
    assert_eq!(Fixed::ZERO.sin_cos(), (Fixed::ZERO, Fixed::ONE));
}

#[test]
fn it_prints_as_a_decimal() {
    assert_eq!(format!("{0} {0:?} {0:.3}", Fixed::from_f32(-2.25)), "-2.25 -2.25 -2.250");
    assert_eq!(
        format!("{:>+8.1}|{}|{:.0}", Fixed::from_f32(9.96), Fixed::MIN, Fixed::MAX),
        "   +10.0|-32768|32768"
    );
    assert_eq!(
        format!("{} {:.20}", Fixed::from_f32(0.1), Fixed::from_bits(1)),
        "0.1 0.00001525878906250000"
    );
    assert_eq!(format!("{:.300}", Fixed::MAX), format!("{:.300}", Fixed::MAX.exact()));
    for bits in (0..70_000).chain([i32::MAX, i32::MIN + 1]) {
        let read: f64 = Fixed::from_bits(bits).to_string().parse().unwrap();
        assert_eq!((read * 65536.0).round() as i32, bits);
        let value = Fixed::from_bits(bits);
        assert_eq!(format!("{value:.6}"), format!("{:.6}", value.exact()));
    }
}

#[test]
fn it_reads_the_nearest_decimal_and_saturates() {
    let read = |text: &str| text.parse::<Fixed>().map(Fixed::to_bits).ok();
    assert_eq!([read("-2.25"), read("0.1"), read("1e2")], [-147_456, 6554, 100 << 16].map(Some));
    assert_eq!([read("32768"), read("-1e30")], [i32::MAX, i32::MIN].map(Some));
    assert_eq!([read(""), read("one"), read("1.2.3"), read("NaN")], [None; 4]);
}

#[test]
fn it_converts_to_and_from_the_fixed_crates_type() {
    assert_eq!(Fixed::from(I16F16::from_num(-2.25)), Fixed::from_f32(-2.25));
    assert_eq!(I16F16::from(Fixed::MAX), I16F16::MAX);
}

in_both_types!(angles_convert_and_have_sines);

fn angles_convert_and_have_sines<R: Number>() {
    assert_near(R::PI, std::f64::consts::PI, R::rounding(4.0) * 2.0);
    for_cases(2000, |rng| {
        let degrees: R = number(rng, 720.0);
        let radians = degrees.to_radians();
        assert_near(radians, degrees.exact().to_radians(), R::rounding(64.0));
        assert_near(radians.sin_cos().0, radians.exact().sin(), R::rounding(1.0) * 4.0);
        assert_near(radians.sin_cos().1, radians.exact().cos(), R::rounding(1.0) * 4.0);
    });
}
