use std::f64::consts::{LN_2, SQRT_2};

use rand_distr::{LogNormal, Pareto, StandardNormal, StudentT};
use statrs::distribution::{ContinuousCDF, StudentsT};
use tcbo_diagnostics::{Distances, Estimate, Sample, Weighted, power_law_exponent};

use crate::{assert_tells, draw};

const SIZE: usize = 40_000;

fn distances(coordinates: &[f64], dim: usize) -> Distances {
    Sample::new(coordinates, dim).unwrap().distances(&vec![0.0; dim]).unwrap()
}

fn gaussian(dim: usize) -> Distances {
    distances(&draw(StandardNormal, dim * SIZE, 1), dim)
}

fn pareto(index: f64) -> Distances {
    distances(&draw(Pareto::new(1.0, index).unwrap(), SIZE, 2), 1)
}

fn student(freedom: f64) -> Distances {
    distances(&draw(StudentT::new(freedom).unwrap(), SIZE, 3), 1)
}

fn log_normal(sigma: f64) -> Distances {
    distances(&draw(LogNormal::new(0.0, sigma).unwrap(), SIZE, 4), 1)
}

#[test]
fn moments() {
    assert_tells(gaussian(4).wasserstein(2.0).unwrap(), 2.0, 1.88);
    assert_tells(gaussian(4).log_moment(4.0).unwrap(), 24_f64.ln(), 16_f64.ln());
    assert_tells(log_normal(0.5).log_moment(2.0).unwrap(), 0.5, 0.25);
    assert_tells(student(10.0).wasserstein(2.0).unwrap(), 1.25_f64.sqrt(), 1.0);
    assert_tells(pareto(5.0).wasserstein(1.0).unwrap(), 1.25, 1.2);
}

#[test]
fn infinite_and_unreachable_moments_are_flagged() {
    for estimate in [
        pareto(1.5).wasserstein(2.0),
        pareto(1.0).wasserstein(1.0),
        student(3.0).log_moment(4.0),
        log_normal(1.0).log_moment(6.0),
        gaussian(4).log_exp_moment(SQRT_2),
        student(5.0).log_exp_moment(3.0),
        Ok(student(3.0).psi2_norm()),
        Ok(log_normal(1.0).psi2_norm()),
        Ok(pareto(3.0).psi2_norm()),
    ] {
        let estimate = estimate.unwrap();
        assert!(!estimate.is_reliable() && estimate.high() == f64::INFINITY, "{estimate:?}");
    }
}

#[test]
fn sub_gaussian_estimates() {
    // E exp(r²/κ²) = (1 − 2/κ²)^(−d/2).
    assert_tells(gaussian(4).log_exp_moment(4.0).unwrap(), -2.0 * 0.875_f64.ln(), 0.25);
    assert_tells(gaussian(4).psi2_norm(), (2.0 / (1.0 - 0.5_f64.sqrt())).sqrt(), 2.0 / LN_2.sqrt());
    let line = gaussian(1).psi2_norm();
    assert!(line.is_reliable() && (line.value() - (8.0_f64 / 3.0).sqrt()).abs() < 0.1, "{line:?}");
    let sphere = Distances::new([3.0; 50]).unwrap().psi2_norm();
    assert!((sphere.value() - 3.0 / LN_2.sqrt()).abs() < 1e-12);
}

#[test]
fn tail_indices() {
    assert_tells(pareto(1.5).tail_index(2000).unwrap(), 1.5, 2.0);
    assert_tells(student(2.0).tail_index(400).unwrap(), 2.0, 3.0);
    assert!(gaussian(1).tail_index(200).unwrap().low() > 6.0);
}

#[test]
fn masses() {
    assert_tells(gaussian(2).mass_within(1.0).unwrap(), 1.0 - (-0.5_f64).exp(), 0.42);
    assert_tells(pareto(2.0).mass_within(2.0).unwrap(), 0.75, 0.72);
    let none = pareto(2.0).mass_within(0.5).unwrap();
    assert!(none.low() == 0.0 && (1e-4..2e-4).contains(&none.high()), "{none:?}");
}

#[test]
fn mean_and_covariance() {
    let normals = draw(StandardNormal, 2 * SIZE, 5);
    let points: Vec<f64> =
        normals.chunks(2).flat_map(|z| [z[0] + 7.0, z[0] + 2.0 * z[1]]).collect();
    let sample = Sample::new(&points, 2).unwrap();
    assert_tells(sample.mean()[0], 7.0, 7.1);
    let covariance = sample.covariance().unwrap();
    assert_tells(covariance[0][0], 1.0, 50.0);
    assert_tells(covariance[0][1], 1.0, 0.8);
    assert_tells(covariance[1][1], 5.0, 4.0);
    let pair = Sample::new(&[0.0, 2.0], 1).unwrap().covariance().unwrap();
    assert_eq!(pair[0][0].value(), 2.0);
}

#[test]
fn laplace_principle_for_a_parabola() {
    // For v ~ N(0, 1) and f = v² + 3: E exp(−α v²) = (1 + 2α)^(−1/2).
    let points = draw(StandardNormal, SIZE, 6);
    let values: Vec<f64> = points.iter().map(|v| v * v + 3.0).collect();
    let at = |alpha| Weighted::new(Sample::new(&points, 1).unwrap(), &values, alpha).unwrap();
    assert_tells(at(0.0).soft_minimum(), 4.0, 3.9);
    assert_tells(at(12.0).soft_minimum(), 3.0 + 5_f64.ln() / 12.0, 3.12);
    assert!((at(12.0).effective_size() / SIZE as f64 - 7.0 / 25.0).abs() < 0.02);
    let frozen = at(1e300);
    assert_eq!(frozen.effective_size(), 1.0);
    assert_eq!(frozen.soft_minimum().low(), f64::NEG_INFINITY);
    assert!(frozen.consensus()[0].abs() < 1e-3);
}

#[test]
fn exponent_of_a_noisy_power_law() {
    let xs = [1.0, 4.0, 16.0];
    let noise = draw(LogNormal::new(0.0, 0.5).unwrap(), 3000, 7);
    let runs: Vec<_> = noise.chunks(3).map(|e| [e[0], e[1] / 2.0, e[2] / 4.0]).collect();
    assert_tells(power_law_exponent(&xs, &runs).unwrap(), -0.5, -0.6);
}

#[test]
fn the_margin_of_a_mean_is_students() {
    for n in [2, 3, 4, 5, 6, 7, 8, 20, 500] {
        // One observation of n and the rest 0: the mean and its standard error are both 1.
        let mut observations = vec![0.0; n];
        observations[0] = n as f64;
        let margin = Estimate::mean_of(&observations).unwrap().high() - 1.0;
        let quantile = StudentsT::new(0.0, 1.0, n as f64 - 1.0).unwrap().inverse_cdf(0.995);
        assert!((margin / quantile - 1.0).abs() < 1e-3, "{n}: {margin} against {quantile}");
    }
}

/// 2000 intervals miss 20 times on average. Outside 3 to 45 is a false alarm once in 10⁵; a 95%
/// interval would miss 100 times.
#[test]
fn intervals_cover_99_times_in_100() {
    let mut misses = [0; 4];
    for seed in 0..2000 {
        let sample = distances(&draw(Pareto::new(1.0, 20.0).unwrap(), 300, seed), 1);
        let gaussian = distances(&draw(StandardNormal, 800, seed), 8);
        let cases = [
            (gaussian.wasserstein(2.0).unwrap(), 8_f64.sqrt()),
            (gaussian.psi2_norm(), (2.0 / (1.0 - 0.5_f64.powf(0.25))).sqrt()),
            (sample.tail_index(20).unwrap(), 20.0),
            (sample.mass_within(2_f64.powf(0.05)).unwrap(), 0.5),
        ];
        for (misses, (estimate, truth)) in misses.iter_mut().zip(cases) {
            *misses += usize::from(!(estimate.low()..=estimate.high()).contains(&truth));
        }
    }
    assert!(misses.iter().all(|misses| (3..=45).contains(misses)), "{misses:?}");
}
