//! Sine and cosine of any number, within 2 units in the last place of `libm`'s.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};

use fearless_simd::Simd;

use super::{ROUNDER, huge_angle};
use crate::vector::F64s;

/// π/2 as a sum, to 160 bits.
const QUARTER_TURN: [f64; 3] = [FRAC_PI_2, 6.123233995736766e-17, -1.4973849048591698e-33];

/// Larger arguments need more bits of π, and go lane by lane.
const LARGEST: f64 = 1e12;

/// (sin r − r) / r³ as a polynomial in r², for |r| ≤ π/4.
const SINE: [f64; 6] = [
    -0.16666666666666666,
    0.008333333333330929,
    -0.00019841269836727357,
    2.7557316086215448e-06,
    -2.5051128417434984e-08,
    1.5917881092070513e-10,
];

/// cos r as a polynomial in r², for |r| ≤ π/4.
const COSINE: [f64; 8] = [
    1.0,
    -0.5,
    0.041666666666666664,
    -0.0013888888888887385,
    2.4801587298745987e-05,
    -2.755731726143219e-07,
    2.08761441098273e-09,
    -1.1382476223993592e-11,
];

#[cfg_attr(optimised, inline(always))]
pub(crate) fn sin<S: Simd, const W: usize>(x: F64s<S, W>) -> F64s<S, W> {
    let size = x.abs();
    let huge = |size, _| huge_angle::turned_sine(size, 0);
    turned_sine(size, 0.0).replace_above(size, LARGEST, [size, size], huge).times_sign_of(x)
}

#[cfg_attr(optimised, inline(always))]
pub(crate) fn cos<S: Simd, const W: usize>(x: F64s<S, W>) -> F64s<S, W> {
    let size = x.abs();
    let huge = |size, _| huge_angle::turned_sine(size, 1);
    turned_sine(size, 1.0).replace_above(size, LARGEST, [size, size], huge)
}

/// sin(x + `quarters` · π/2) for 0 ≤ x ≤ [`LARGEST`].
///
/// One polynomial over half a turn would be cheaper, but could round a peak to more or less than 1.
#[cfg_attr(optimised, inline(always))]
fn turned_sine<S: Simd, const W: usize>(x: F64s<S, W>, quarters: f64) -> F64s<S, W> {
    let quadrant = x.mul_add(FRAC_2_PI, ROUNDER + quarters);
    let n = quadrant - (ROUNDER + quarters);
    let mut r = x;
    for part in QUARTER_TURN {
        r = n.mul_add(-part, r);
    }
    let square = r * r;
    let sine = (r * square).mul_add(square.polynomial(SINE), r);
    quadrant.by_quadrant(sine, square.polynomial(COSINE))
}
