//! The transform's accuracy. The law of the numbers is tested in `tests/engine/normals.rs`.

use std::f64::consts::{LN_2, PI};

use fearless_simd::Fallback;
use rand::Rng;

use super::*;
use crate::Seed;

/// The sine and cosine outputs for one pair of random words.
fn transform(radius_bits: u32, angle_bits: u32) -> [f64; 2] {
    let words = |bits| [u32x16::splat(Fallback::new(), bits)];
    let radius = squared_radius(words(radius_bits))[0].sqrt();
    let (sin, cos) = direction(words(angle_bits));
    [sin, cos].map(|part| f64::from((radius * part[0])[0]))
}

fn exact(radius_bits: u32, angle_bits: u32) -> [f64; 2] {
    let u = f64::from((radius_bits | 1).cast_signed() as f32).abs() / 2_f64.powi(31);
    let radius = libm::sqrt(-2.0 * libm::log(u));
    let angle = PI * (f64::from(angle_bits & MANTISSA | 1) / f64::from(1 << 23) - 0.5);
    let side = if angle_bits & SIGN == 0 { 1.0 } else { -1.0 };
    [radius * libm::sin(angle), side * radius * libm::cos(angle)]
}

#[test]
fn the_transform_is_box_muller_into_the_farthest_tail() {
    let mut rng = Seed::new(1).generator();
    for round in 0..64_000 {
        let (radius_bits, angle_bits) = (rng.next_u32() >> (round % 32), rng.next_u32());
        for (ours, exact) in
            transform(radius_bits, angle_bits).into_iter().zip(exact(radius_bits, angle_bits))
        {
            assert!((ours - exact).abs() <= 1e-5, "{radius_bits:#x}: {ours} against {exact}");
        }
    }
}

#[test]
fn the_extreme_words_give_finite_numbers() {
    let length = |bits| transform(bits, 12345).iter().map(|x| x * x).sum::<f64>().sqrt();
    for farthest in [0, u32::MAX] {
        assert!((length(farthest) - (62.0 * LN_2).sqrt()).abs() < 1e-5);
    }
    // Here u rounds to 1, and a logarithm just above 0 would give NaN.
    for nearest in [0x7fff_ffff, 0x8000_0000] {
        assert!(length(nearest) < 2e-3);
    }
}

#[test]
fn the_generator_is_xoshiro128_plus() {
    // The authors' reference implementation, started from the state 1, 2, 3, 4.
    let expected = [5, 12295, 25178119, 27286542, 39879690, 1140358681, 3276312097, 4110231701];
    let mut state = [1, 2, 3, 4].map(|word| u32x16::splat(Fallback::new(), word));
    assert_eq!(expected.map(|_| xoshiro(&mut state)[7]), expected);
}
