//! Exponentials, logarithms and powers of any numbers.
//!
//! Errors are in units in the last place (ulp) of a C library's result. A pair of numbers stands for
//! their sum, which has about twice the precision of one.

use std::f64::consts::{LN_2, LOG2_E};

use fearless_simd::Simd;

use super::SHIFT;
use crate::vector::F64s;

/// ln 2 − `LN_2`.
const LN_2_REST: f64 = 2.3190468138462996e-17;

const TWO_THIRDS: (f64, f64) = (2.0 / 3.0, 3.700743415417188e-17);

/// Beyond ± this, eˣ is ∞ or 0.
const SATURATED: f64 = 750.0;

/// Arguments with a larger binary exponent go to `libm`: 0, ∞, NaN and negative numbers among them.
const LARGEST_EXPONENT: f64 = 1020.0;

/// (eʳ − 1 − r) / r² as a polynomial in r, for |r| ≤ ½ ln 2.
const EXP: [f64; 11] = [
    0.5,
    0.1666666666666667,
    0.041666666666666685,
    0.00833333333332607,
    0.0013888888888874268,
    0.00019841269875050355,
    2.480158734764814e-05,
    2.7557255109390937e-06,
    2.755725261590245e-07,
    2.5105337825499623e-08,
    2.0921689216473752e-09,
];

/// (2 atanh s − 2s − ⅔s³) / s⁵ as a polynomial in s², for |s| ≤ 3 − 2√2.
const ATANH: [f64; 8] = [
    0.4,
    0.28571428571429386,
    0.2222222222164419,
    0.18181818337935274,
    0.1538459470042784,
    0.13334818513553023,
    0.1170587614685111,
    0.11726856289628483,
];

type Pair<S, const W: usize> = (F64s<S, W>, F64s<S, W>);

/// eˣ, within 1 ulp.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn exp<S: Simd, const W: usize>(x: F64s<S, W>) -> F64s<S, W> {
    exp_of_pair((x, F64s::splat(x.simd(), 0.0)))
}

/// tanh x, within 4 ulp.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn tanh<S: Simd, const W: usize>(x: F64s<S, W>) -> F64s<S, W> {
    // From 20 on, the result rounds to 1.
    let size = x.abs();
    let (k, r) = reduced(size.if_less(20.0, size, 20.0) * 2.0);
    let r = k.mul_add(-LN_2_REST, r);
    let scale = (k + SHIFT).low_bits_as_exponent();
    let exp_minus_1 = (r * r).mul_add(r.polynomial(EXP), r).mul_add(scale, scale - 1.0);
    (exp_minus_1 / (exp_minus_1 + 2.0)).times_sign_of(x).or_nan_of(x)
}

/// ln x, within 1 ulp.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn ln<S: Simd, const W: usize>(x: F64s<S, W>) -> F64s<S, W> {
    let (m, k) = x.mantissa_and_exponent();
    // ln m = 2 atanh s, and 2s = f − ½f² + ½f²s keeps the rounding of s out of the largest terms.
    let f = m - 1.0;
    let s = f / (m + 1.0);
    let (square, half_f_squared) = (s * s, f * f * 0.5);
    let series = square.mul_add(square.polynomial(ATANH), TWO_THIRDS.0);
    let small = s.mul_add(square.mul_add(series, half_f_squared), k * LN_2_REST);
    let ln = k.mul_add(LN_2, f - (half_f_squared - small));
    ln.replace_above(k.abs(), LARGEST_EXPONENT, [x, x], |x, _| libm::log(x))
}

/// xʸ, within 1 ulp, with the special cases of C's `pow`.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn pow<S: Simd, const W: usize>(x: F64s<S, W>, y: F64s<S, W>) -> F64s<S, W> {
    let (m, k) = x.abs().mantissa_and_exponent();
    let (ln, ln_rest) = ln_as_pair(m, k);
    let (exponent, rest) = product(y, ln);
    let rest = exponent.abs().if_less(SATURATED, y.mul_add(ln_rest, rest), 0.0);
    let size = exp_of_pair((exponent, rest));

    let half = y * 0.5;
    let sign_if_negative = y.if_equal(y.round(), half.if_equal(half.round(), 1.0, -1.0), f64::NAN);
    let power = size * x.if_less(0.0, sign_if_negative, 1.0);
    let gauge = y.abs().if_less(f64::INFINITY, k.abs(), f64::INFINITY);
    power.replace_above(gauge, LARGEST_EXPONENT, [x, y], libm::pow)
}

/// The whole number k and the r with x = k · `LN_2` + r exactly, and |r| ≤ ½ ln 2.
#[cfg_attr(optimised, inline(always))]
fn reduced<S: Simd, const W: usize>(x: F64s<S, W>) -> (F64s<S, W>, F64s<S, W>) {
    let k = x.mul_add(LOG2_E, SHIFT) - SHIFT;
    (k, k.mul_add(-LN_2, x))
}

/// Only the last addition rounds by much, so a result that is a floating-point number is exact.
#[cfg_attr(optimised, inline(always))]
fn exp_of_pair<S: Simd, const W: usize>((x, rest): Pair<S, W>) -> F64s<S, W> {
    let x = x.if_less(-SATURATED, -SATURATED, x);
    let (k, r) = reduced(x.if_above(SATURATED, F64s::splat(x.simd(), SATURATED), x));
    let (line, line_rest) = sum(F64s::splat(x.simd(), 1.0), r);
    let curve = (r * r).mul_add(r.polynomial(EXP), line_rest);
    let mantissa = line + k.mul_add(-LN_2_REST, rest).mul_add(line + curve, curve);
    // 2ᵏ may be out of range where the result is not, so it comes in two halves.
    let half = k.mul_add(0.5, SHIFT);
    let other_half = (k - (half - SHIFT)) + SHIFT;
    mantissa * half.low_bits_as_exponent() * other_half.low_bits_as_exponent()
}

/// ln(m · 2ᵏ) = k ln 2 + 2s + s³(⅔ + …) with s = (m − 1)/(m + 1), to about 64 bits.
#[cfg_attr(optimised, inline(always))]
fn ln_as_pair<S: Simd, const W: usize>(m: F64s<S, W>, k: F64s<S, W>) -> Pair<S, W> {
    let (above, below) = (m - 1.0, m + 1.0);
    let (inverse, below_rest) = (1.0 / below, m - (below - 1.0));
    let s = above * inverse;
    let s_rest = s.mul_add(below_rest, s.mul_add(below, above * -1.0)) * (inverse * -1.0);

    let (square, square_rest) = product(s, s);
    let (cube, cube_rest) = product(square, s);
    let (factor, factor_rest) =
        sum(F64s::splat(m.simd(), TWO_THIRDS.0), square * square.polynomial(ATANH));
    let (series, rest) = product(cube, factor);
    let rest = square_rest.mul_add(s, cube_rest).mul_add(factor, rest);
    let rest = cube.mul_add(factor_rest + TWO_THIRDS.1, rest);
    // The slope of 2 atanh s is 2 + 2s² + 2s⁴ + …
    let rest = s_rest.mul_add(square.polynomial([2.0; 3]), rest);

    let (octaves, octaves_rest) = product(k, F64s::splat(m.simd(), LN_2));
    let (ln, first_rest) = sum(octaves, s + s);
    let (ln, second_rest) = sum(ln, series);
    (ln, (k.mul_add(LN_2_REST, octaves_rest) + rest) + (first_rest + second_rest))
}

/// a · b, exactly.
#[cfg_attr(optimised, inline(always))]
fn product<S: Simd, const W: usize>(a: F64s<S, W>, b: F64s<S, W>) -> Pair<S, W> {
    let rounded = a * b;
    (rounded, a.mul_add(b, rounded * -1.0))
}

/// a + b, exactly if a is 0 or |a| ≥ |b|.
#[cfg_attr(optimised, inline(always))]
fn sum<S: Simd, const W: usize>(a: F64s<S, W>, b: F64s<S, W>) -> Pair<S, W> {
    let rounded = a + b;
    (rounded, (a - rounded) + b)
}
