use std::f64::consts::PI;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::CodePath;
use crate::vector::{Row, on_path};

/// `[versine(x), exp2(x)]`, after checking that all code paths give these bits.
fn on_every_path(x: f64) -> [f64; 2] {
    let on = |path| {
        let mut rows = [Row::NAN; 2];
        on_path!(path, |simd, W| {
            versine(F64s::<_, 1>::splat(simd, x)).store(&mut rows[..1]);
            exp2(F64s::<_, 1>::splat(simd, x)).store(&mut rows[1..]);
        });
        rows.map(|row| row.0[3])
    };
    let portable = on(CodePath::Scalar);
    for path in CodePath::available() {
        for (a, b) in on(path).into_iter().zip(portable) {
            assert!(a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan()), "{path} at {x}");
        }
    }
    portable
}

fn check_versine(x: f64) {
    let exact = 2.0 * libm::sin(PI * libm::remainder(x, 1.0)).powi(2);
    let [ours, _] = on_every_path(x);
    assert!((ours - exact).abs() <= 2e-15 * exact + 1e-320, "{x}: {ours} against {exact}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn versine_meets_its_bound_at_every_scale(x in -2.0..2.0, exponent in -60..70) {
        check_versine(x);
        check_versine(libm::ldexp(x, exponent));
    }

    #[test]
    fn versine_meets_its_bound_for_any_finite_number(x in prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL) {
        check_versine(x);
    }

    #[test]
    fn exp2_meets_its_bound(x in -1022.0..1022.0, exponent in -30..=0) {
        let x = libm::ldexp(x, exponent);
        let [_, ours] = on_every_path(x);
        prop_assert!((ours / libm::exp2(x) - 1.0).abs() <= 3e-16);
    }
}

#[test]
fn special_arguments() {
    assert_eq!(on_every_path(0.0), [0.0, 1.0]);
    assert_eq!(on_every_path(-3.0), [0.0, 0.125]);
    assert_eq!(on_every_path(f64::MAX)[0], 0.0);
    check_versine(2_f64.powi(51) + 0.5);
    assert!(on_every_path(f64::INFINITY)[0].is_nan());
    assert!(on_every_path(f64::NAN).iter().all(|y| y.is_nan()));
}
