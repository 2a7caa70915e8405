//! Elementary functions from minimax polynomials, fitted by `scripts/minimax.py`.

mod exact;
mod exponential;
mod huge_angle;
mod trigonometric;

use fearless_simd::Simd;

use super::F64s;
pub(crate) use exact::transposed;
pub(crate) use exponential::{exp, ln, pow, tanh};
pub(crate) use trigonometric::{cos, sin};

/// Adding this rounds a number to an integer n, and leaves n in the low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;
/// The same, but it leaves the biased exponent of 2ⁿ there.
const SHIFT: f64 = ROUNDER + 1023.0;

/// √2 sin(πt) / t as a polynomial in t², for |t| ≤ ½.
const CHORD: [f64; 8] = [
    4.442882938158365,
    -7.3082494999951315,
    3.6064765714458575,
    -0.8474880240437304,
    0.11617181512346607,
    -0.010423264587172873,
    0.0006589918658118359,
    -2.987236666565463e-05,
];

/// 2ᵗ as a polynomial in t, for |t| ≤ ½.
const EXP2: [f64; 12] = [
    1.0,
    std::f64::consts::LN_2,
    0.24022650695910097,
    0.05550410866482166,
    0.009618129107606887,
    0.0013333558146396004,
    0.00015403530441738454,
    1.5252733853277766e-05,
    1.3215442586649562e-06,
    1.0178051730345518e-07,
    7.0725861741369254e-09,
    4.456675004876825e-10,
];

/// ±√2 sin(πx), whose square is [`versine`]. A sum of versines adds the squares by `mul_add`.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn chord<S: Simd, const W: usize>(x: F64s<S, W>) -> F64s<S, W> {
    // Exact for every finite x, so huge arguments lose nothing.
    let t = x - x.round();
    t * (t * t).polynomial(CHORD)
}

/// 1 − cos 2πx, within a relative error of 2·10⁻¹⁵. NaN if x is not finite.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn versine<S: Simd, const W: usize>(x: F64s<S, W>) -> F64s<S, W> {
    let chord = chord(x);
    chord * chord
}

/// 2ˣ for |x| ≤ 1022, within a relative error of 3·10⁻¹⁶. NaN for NaN; meaningless elsewhere.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn exp2<S: Simd, const W: usize>(x: F64s<S, W>) -> F64s<S, W> {
    let shifted = x + SHIFT;
    (x - (shifted - SHIFT)).polynomial(EXP2) * shifted.low_bits_as_exponent()
}

#[cfg(test)]
mod tests;
