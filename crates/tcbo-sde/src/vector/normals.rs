//! Standard normal numbers: Box–Muller in single precision, on xoshiro128+ in every lane.
//!
//! The radius comes from 30 random bits, which cuts the tail at √(62 ln 2) = 6.56 standard
//! deviations; the angle comes from 23. Each number is within 10⁻⁵ of the exact transform
//! of u rounded to single precision.

mod leap;

use fearless_simd::{Simd, f32x8, f32x16, f64x8, i32x16, prelude::*, u32x16};
pub(crate) use leap::Leap;
use rand::Rng;

use super::{LANES, Widen, each, fused};

/// Rows that one Box–Muller transform fills: the sines and cosines of 16 generators.
pub(crate) const ROWS_PER_DRAW: usize = 4;

// The radius is computed as √(−2²³ log₂ u), which saves a multiplication. The factor
// s = √(2 ln 2 / 2²³) that turns it into √(−2 ln u) is part of the sine and cosine.

/// −2²³ log₂(1 − t/2) / t as a polynomial in t, for 0 ≤ t ≤ 1.
const LOG: [f32; 7] =
    [6.051114e+06, 1.5122226e+06, 512696.88, 141847.14, 197699.61, -120629.46, 93658.21];
/// s sin(πt) / t as a polynomial in t², for |t| ≤ ½.
const SIN: [f32; 4] = [0.0012771216, -0.0021006425, 0.0010340284, -0.00022699962];
/// s cos(πt) as a polynomial in t², for |t| ≤ ½.
const COS: [f32; 5] = [0.0004065208, -0.002006096, 0.0016498289, -0.000541437, 8.931132e-05];

const SIGN: u32 = 0x8000_0000;
const EXPONENT: u32 = 0x7f80_0000;
const MANTISSA: u32 = 0x007f_ffff;
const ONE: u32 = 1_f32.to_bits();

/// One normal number for each particle of a block.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(crate) struct NormalRow(pub(crate) [f32; LANES]);

impl Widen for NormalRow {
    #[cfg_attr(optimised, inline(always))]
    fn widen<S: Simd>(&self, simd: S) -> f64x8<S> {
        let row = f32x8::load_array_ref(simd, &self.0);
        row.combine(row).widen().0
    }
}

/// Sixteen independent generators.
#[derive(Clone, Debug)]
pub(crate) struct Normals {
    pub(crate) state: [[u32; 16]; 4],
}

impl Normals {
    pub(crate) fn new(seeder: &mut impl Rng) -> Self {
        Self { state: std::array::from_fn(|_| std::array::from_fn(|_| seeder.next_u32())) }
    }

    pub(crate) fn state_bytes(&self) -> Vec<u8> {
        self.state.as_flattened().iter().flat_map(|word| word.to_le_bytes()).collect()
    }

    /// Fills `rows`, whose length is a multiple of [`ROWS_PER_DRAW`].
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn fill<S: Simd>(&mut self, simd: S, rows: &mut [NormalRow]) {
        let mut state = [u32x16::splat(simd, 0); 4];
        for (vector, words) in state.iter_mut().zip(&self.state) {
            *vector = u32x16::load_array_ref(simd, words);
        }
        // Only the widest path has registers for the generators and the transform at once. On the
        // others the bits wait in the rows.
        let draws = rows.as_chunks_mut().0;
        let is_wide = <S::f32s as SimdBase<S>>::LEN >= 16;
        let (pairs, rest) = if is_wide { draws.as_chunks_mut() } else { (&mut [][..], draws) };
        for pair in pairs {
            box_muller([bits(&mut state), bits(&mut state)], pair);
        }
        for draw in &mut *rest {
            let [radius, angle] = bits(&mut state);
            store([radius.bitcast(), angle.bitcast()], draw);
        }
        for (vector, words) in state.iter().zip(&mut self.state) {
            vector.store_array(words);
        }
        for draw in rest {
            let [a, b, c, d] = &*draw;
            box_muller([[load(simd, a, b), load(simd, c, d)]], std::array::from_mut(draw));
        }
    }
}

/// The bits of one draw's radii and angles.
#[cfg_attr(optimised, inline(always))]
fn bits<S: Simd>(state: &mut [u32x16<S>; 4]) -> [u32x16<S>; 2] {
    [xoshiro(state), xoshiro(state)]
}

/// √(−2 ln u) times the sine and the cosine of a uniform angle.
#[cfg_attr(optimised, inline(always))]
fn box_muller<S: Simd, const W: usize>(
    bits: [[u32x16<S>; 2]; W],
    draws: &mut [[NormalRow; ROWS_PER_DRAW]; W],
) {
    let squares = squared_radius::<S, W>(each!(|w| bits[w][0]));
    let radii = each!(|w| squares[w].sqrt());
    let (sin, cos) = direction::<S, W>(each!(|w| bits[w][1]));
    for w in 0..W {
        store([radii[w] * sin[w], radii[w] * cos[w]], &mut draws[w]);
    }
}

#[cfg_attr(optimised, inline(always))]
fn load<S: Simd>(simd: S, low: &NormalRow, high: &NormalRow) -> u32x16<S> {
    f32x8::load_array_ref(simd, &low.0).combine(f32x8::load_array_ref(simd, &high.0)).bitcast()
}

// Written out: an iterator over vectors is not always optimised away, and then costs double.
#[cfg_attr(optimised, inline(always))]
fn store<S: Simd>([first, second]: [f32x16<S>; 2], [a, b, c, d]: &mut [NormalRow; ROWS_PER_DRAW]) {
    let (first, second) = (first.split(), second.split());
    first.0.store_array(&mut a.0);
    first.1.store_array(&mut b.0);
    second.0.store_array(&mut c.0);
    second.1.store_array(&mut d.0);
}

/// xoshiro128+ (Blackman and Vigna). Only its lowest bits are weak, and they are the least
/// significant here.
#[cfg_attr(optimised, inline(always))]
fn xoshiro<S: Simd>(s: &mut [u32x16<S>; 4]) -> u32x16<S> {
    let output = s[0] + s[3];
    let mixed = s[3] ^ s[1];
    *s = [
        s[0] ^ mixed,
        s[1] ^ s[2] ^ s[0],
        s[2] ^ s[0] ^ (s[1] << 9),
        (mixed << 11) | (mixed >> 21),
    ];
    output
}

/// −2²³ log₂ u, where u = |`bits` as an odd integer| / 2³¹ is the midpoint of one of 2³⁰ equal
/// parts of (0, 1).
#[cfg_attr(optimised, inline(always))]
fn squared_radius<S: Simd, const W: usize>(bits: [u32x16<S>; W]) -> [f32x16<S>; W] {
    let simd = bits[0].simd;
    let scaled = each!(|w| to_float(bits[w] | 1).bitcast::<u32x16<S>>());
    // u = 2⁻ᵏ (1 − t/2) with 0 < t ≤ 1; `k` still carries the exponent field's 2²³.
    let t = each!(|w| f32x16::splat(simd, 2.0) - between_1_and_2(scaled[w]));
    let k = each!(|w| to_float(u32x16::splat(simd, (127 + 30) << 23) - (scaled[w] & EXPONENT)));
    let log = polynomial(t, LOG);
    each!(|w| fused(t[w], log[w], k[w]))
}

/// s times the sine and cosine of a uniform angle: 22 bits pick a point on a half circle, one bit the half.
#[cfg_attr(optimised, inline(always))]
fn direction<S: Simd, const W: usize>(bits: [u32x16<S>; W]) -> ([f32x16<S>; W], [f32x16<S>; W]) {
    let t = each!(|w| between_1_and_2(bits[w] | 1) - 1.5);
    let squares = each!(|w| t[w] * t[w]);
    let (sin, cos) = (polynomial(squares, SIN), polynomial(squares, COS));
    (
        each!(|w| t[w] * sin[w]),
        each!(|w| (cos[w].bitcast::<u32x16<S>>() ^ (bits[w] & SIGN)).bitcast()),
    )
}

/// The number with the mantissa of `bits`.
#[cfg_attr(optimised, inline(always))]
fn between_1_and_2<S: Simd>(bits: u32x16<S>) -> f32x16<S> {
    ((bits & MANTISSA) | ONE).bitcast()
}

/// Reads the bits as a signed integer.
#[cfg_attr(optimised, inline(always))]
fn to_float<S: Simd>(integer: u32x16<S>) -> f32x16<S> {
    integer.bitcast::<i32x16<S>>().to_float()
}

#[cfg_attr(optimised, inline(always))]
fn polynomial<S: Simd, const W: usize, const N: usize>(
    x: [f32x16<S>; W],
    coefficients: [f32; N],
) -> [f32x16<S>; W] {
    let mut sum = [f32x16::splat(x[0].simd, coefficients[N - 1]); W];
    for i in (0..N - 1).rev() {
        sum = each!(|w| fused(sum[w], x[w], f32x16::splat(x[w].simd, coefficients[i])));
    }
    sum
}

#[cfg(test)]
mod tests;
