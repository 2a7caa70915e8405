use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand_distr::{StandardNormal, StudentT, Uniform};
use tcbo_diagnostics::{Error, Estimate, Sample};

use crate::draw;

/// A variance of this many Gaussian points has a standard error of 1.4%, and a ratio of two one of
/// 2%. The tolerances below are five standard errors or more: a false alarm once in 10⁶.
const SIZE: usize = 10_000;

fn normals(scale: f64, seed: u64) -> Vec<f64> {
    draw(StandardNormal, SIZE, seed).into_iter().map(|z| scale * z).collect()
}

/// Points with the offsets `along` (0.6, 0.8) and `across` it, around (7, −2).
fn tilted(along: &[f64], across: &[f64]) -> Vec<f64> {
    let point = |(a, b): (&f64, &f64)| [7.0 + 0.6 * a + 0.8 * b, -2.0 + 0.8 * a - 0.6 * b];
    along.iter().zip(across).flat_map(point).collect()
}

fn plane(points: &[f64]) -> Sample<'_> {
    Sample::new(points, 2).unwrap()
}

#[track_caller]
fn assert_near(found: f64, truth: f64, share: f64) {
    assert!((found / truth - 1.0).abs() < share, "{found} is not {truth}");
}

/// The coordinates' own variances, 3.88 and 6.12, would fail each line.
#[test]
fn the_axes_of_a_tilted_gaussian() {
    let points = tilted(&normals(3.0, 1), &normals(1.0, 2));
    let axes = plane(&points).principal_axes().unwrap();
    for (found, truth) in axes.directions().concat().into_iter().zip([0.6, 0.8, 0.8, -0.6]) {
        assert_near(found, truth, 0.03);
    }
    assert_near(axes.variances()[0], 9.0, 0.07);
    assert_near(axes.variances()[1], 1.0, 0.07);
    assert_near(axes.condition_number(), 9.0, 0.1);
    // This estimate has a heavy upper tail, so its tolerance is wider.
    for (norm, deviation) in axes.psi2_norms().into_iter().zip([3.0, 1.0]) {
        assert!(norm.is_reliable());
        assert_near(norm.value(), deviation * (8.0_f64 / 3.0).sqrt(), 0.15);
    }
    assert_eq!(axes.worst_psi2_norm(), axes.psi2_norms()[0]);
}

#[test]
fn the_worst_norm_finds_a_heavy_tail_on_the_narrow_axis() {
    let bounded = draw(Uniform::new(-4.0, 4.0).unwrap(), SIZE, 3);
    let points = tilted(&bounded, &draw(StudentT::new(3.0).unwrap(), SIZE, 4));
    let axes = plane(&points).principal_axes().unwrap();
    let (norms, worst) = (axes.psi2_norms(), axes.worst_psi2_norm());
    // ∫₀¹ exp(s x²) dx = 2 at s = 1.674.
    assert_near(norms[0].value(), 4.0 / 1.674_f64.sqrt(), 0.03);
    assert!(norms[0].is_reliable() && !norms[1].is_reliable() && !worst.is_reliable());
    assert!(worst.value() == norms[1].value() && worst.value() > norms[0].value());
}

#[test]
fn a_needle_keeps_its_width_at_any_scale() {
    let points = tilted(&normals(1.0, 5), &normals(1e-10, 6));
    for scale in [1e-200, 1.0, 1e200] {
        let scaled: Vec<f64> = points.iter().map(|x| x * scale).collect();
        assert_near(plane(&scaled).principal_axes().unwrap().condition_number(), 1e20, 0.1);
    }
}

#[test]
fn flat_and_collapsed_samples_give_no_nan() {
    let pair = Sample::new(&[0.1, 0.0, 0.0, 0.1, 2.0, 0.0], 3).unwrap().principal_axes().unwrap();
    assert_near(pair.variances()[0], 2.0, 1e-14);
    assert_eq!((&pair.variances()[1..], pair.condition_number()), (&[0.0; 2][..], f64::INFINITY));
    let collapsed = plane(&[0.3; 80]);
    let axes = collapsed.principal_axes().unwrap();
    assert_eq!(
        (axes.condition_number(), axes.worst_psi2_norm()),
        (f64::INFINITY, Estimate::exact(0.0))
    );
    assert_eq!(collapsed.gaussian_wasserstein(collapsed), Ok(0.0));
}

#[test]
fn bad_samples_are_refused() {
    let (line, wide) = (Sample::new(&[0.0, 1.0], 1).unwrap(), [1.0; 2050]);
    assert!(matches!(line.gaussian_wasserstein(plane(&wide)), Err(Error::Invalid { .. })));
    assert!(matches!(
        Sample::new(&wide, 1025).unwrap().principal_axes(),
        Err(Error::Invalid { .. })
    ));
    let huge = Sample::new(&[f64::MAX, f64::MAX, f64::MIN], 1).unwrap();
    assert!(matches!(huge.principal_axes(), Err(Error::NotFinite { .. })));
}

/// In the plane, W₂² = ‖m₁ − m₂‖² + tr Σ₁ + tr Σ₂ − 2 √(tr Σ₁Σ₂ + 2 √(det Σ₁ det Σ₂)).
#[test]
fn the_distance_between_gaussians_whose_axes_differ() {
    let first = tilted(&normals(3.0, 7), &normals(1.0, 8));
    let upright = normals(3.0, 9).into_iter().zip(normals(1.0, 10));
    let second: Vec<f64> = upright.flat_map(|(x, y)| [8.0 + x, y - 2.0]).collect();
    let truth = (1.0 + 20.0 - 2.0 * (9.0 * 3.88 + 6.12 + 18.0_f64).sqrt()).sqrt();
    // 2.37, where the variances alone would give 1 and the coordinates' variances 2.06.
    assert_near(plane(&first).gaussian_wasserstein(plane(&second)).unwrap(), truth, 0.06);
}

fn samples() -> impl Strategy<Value = (Vec<f64>, usize)> {
    (1..7_usize, 2..12_usize).prop_flat_map(|(dim, count)| {
        // Small whole numbers make ties and flat samples common.
        let coordinate = prop_oneof![-3.0..3.0, (-1..2).prop_map(f64::from)];
        (prop::collection::vec(coordinate, dim * count), Just(dim))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_axes_give_back_the_covariance((points, dim) in samples()) {
        let sample = Sample::new(&points, dim).unwrap();
        let (axes, covariance) = (sample.principal_axes().unwrap(), sample.covariance().unwrap());
        let (directions, variances) = (axes.directions(), axes.variances());
        prop_assert!(variances.is_sorted_by(|a, b| a >= b));
        for (j, k) in (0..dim).flat_map(|j| (0..dim).map(move |k| (j, k))) {
            let entry: f64 = directions.iter().zip(&variances).map(|(a, v)| v * a[j] * a[k]).sum();
            prop_assert!((entry - covariance[j][k].value()).abs() < 1e-10);
            let dot: f64 = directions[j].iter().zip(&directions[k]).map(|(a, b)| a * b).sum();
            prop_assert!((dot - f64::from(j == k)).abs() < 1e-10);
        }
    }

    /// A stretch is an optimal transport, so W₂ is what it moves the mean and the offsets by.
    #[test]
    fn a_stretched_copy_is_as_far_as_its_points_move((points, dim) in samples(), by in 0.0..1.0_f64) {
        let sample = Sample::new(&points, dim).unwrap();
        let growth = |k: usize| by * (k % dim) as f64;
        let copy: Vec<f64> = points.iter().enumerate().map(|(k, x)| x + growth(k) * x).collect();
        let (mean, covariance) = (sample.mean(), sample.covariance().unwrap());
        let moved = |k: usize| growth(k).powi(2) * (mean[k].value().powi(2) + covariance[k][k].value());
        let found = sample.gaussian_wasserstein(Sample::new(&copy, dim).unwrap()).unwrap();
        prop_assert!((found - (0..dim).map(moved).sum::<f64>().sqrt()).abs() < 1e-7, "{found}");
    }
}
