//! The weights that other crates share with the step.

use std::f64::consts::LN_2;

use tcbo_sde::weights::{EffectiveAlpha, geometric_alpha, weight};

use crate::assert_close;

#[test]
fn one_weight() {
    assert_close(&[weight(2.0, LN_2)], &[0.25], 1e-15);
    assert_eq!([weight(0.0, f64::NAN), weight(0.0, f64::INFINITY)], [0.0, 1.0]);
}

#[test]
fn a_geometric_alpha_has_its_limit_and_zero_stays_zero() {
    assert_eq!([2, 3, 9999].map(|step| geometric_alpha(3.0, 2.0, 20.0, step)), [12.0, 20.0, 20.0]);
    assert_eq!(geometric_alpha(0.0, 2.0, 20.0, 9999), 0.0);
}

#[test]
fn an_effective_alpha_leaves_its_share_whatever_the_offset_the_ties_and_the_outliers() {
    let spaced = |value: fn(f64) -> f64| Vec::from_iter((0..40).map(f64::from).map(value));
    for sorted in [
        spaced(|i| 1e6 + i),
        spaced(|i| if i == 0.0 { 0.0 } else { (i - 1.0).max(1e-12) }),
        spaced(|i| (i - 9.0).max(0.0) * 1e-200),
    ] {
        let EffectiveAlpha { alpha, unit, .. } = EffectiveAlpha::new(0.5, &sorted);
        let weights = || sorted.iter().map(|value| (-alpha * (value - sorted[0]) / unit).exp());
        let size = weights().sum::<f64>().powi(2) / weights().map(|w| w * w).sum::<f64>();
        assert_close(&[size], &[20.0], 0.01);
    }
    // With more ties than the share, the others get no weight.
    let EffectiveAlpha { alpha, unit, .. } = EffectiveAlpha::new(0.25, &[5.0, 5.0, 5.0, 7.0]);
    assert!(unit == 2.0 && alpha > 100.0);
}
