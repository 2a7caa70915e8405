//! The law of the noise, as a swarm receives it.
//!
//! Each comparison is at 5.5 standard errors or the same level, a false-alarm rate of 4·10⁻⁸. With
//! under 10 000 comparisons, the file's rate is below 4·10⁻⁴. Each check also rejects a wrong sample.

use statrs::distribution::{ContinuousCDF, Normal};
use tcbo_sde::{Builtin, Scheme, Seed, Setup, Start, Supplied};

const LIMIT: f64 = 5.5;

/// ξ for each step, one particle after another: with λΔt = 1, a far consensus point projected
/// onto the origin, and σ = M = 1, a step sets x = ξ.
fn noise(dim: usize, particles: usize, steps: usize, seed: Seed) -> Vec<Vec<f64>> {
    let scheme = Scheme::default().dt(1.0).sigma(1.0).radius(0.0);
    let mut swarm =
        Setup::new(dim, particles).scheme(scheme).swarm(&Builtin::Sphere, seed).unwrap();
    let far = vec![100.0; dim];
    let step = |_| {
        swarm.step_with(Supplied::default().consensus(&far)).unwrap();
        swarm.positions()
    };
    (0..steps).map(step).collect()
}

fn sample(count: usize) -> Vec<f64> {
    noise(5, 100, count / 500, Seed::new(1)).concat()
}

fn mapped(sample: &[f64], f: impl Fn(f64) -> f64) -> Vec<f64> {
    sample.iter().copied().map(f).collect()
}

fn moments_fit(sample: &[f64]) -> bool {
    let n = sample.len() as f64;
    // (p, E ξᵖ, Var ξᵖ)
    [(1, 0.0, 1.0), (2, 1.0, 2.0), (3, 0.0, 15.0), (4, 3.0, 96.0)].into_iter().all(
        |(p, mean, variance)| {
            let measured = sample.iter().map(|x| x.powi(p)).sum::<f64>() / n;
            (measured - mean).abs() < LIMIT * (variance / n).sqrt()
        },
    )
}

fn tails_fit(sample: &[f64]) -> bool {
    [-4.0, -3.0, -2.0, 2.0, 3.0, 4.0].into_iter().all(|edge: f64| {
        let expected = Normal::standard().sf(edge.abs()) * sample.len() as f64;
        let count = sample.iter().filter(|&&x| x / edge > 1.0).count() as f64;
        (count - expected).abs() < LIMIT * expected.sqrt()
    })
}

/// Kolmogorov–Smirnov: P(√n D > 3) < 2 exp(−18) = 3·10⁻⁸.
fn distribution_fits(mut sample: Vec<f64>) -> bool {
    sample.sort_unstable_by(f64::total_cmp);
    let n = sample.len() as f64;
    let gap =
        |(i, &x): (usize, &f64)| (Normal::standard().cdf(x) - (i as f64 + 0.5) / n).abs() + 0.5 / n;
    sample.iter().enumerate().map(gap).fold(0.0, f64::max) * n.sqrt() < 3.0
}

/// No correlation of the numbers, nor of their sizes, which a shared radius would give.
fn independent(a: &[f64], b: &[f64]) -> bool {
    let (mean_size, size_variance) =
        ((2.0 / std::f64::consts::PI).sqrt(), 1.0 - 2.0 / std::f64::consts::PI);
    let (mut plain, mut sizes) = (0.0, 0.0);
    for (a, b) in a.iter().zip(b) {
        plain += a * b;
        sizes += (a.abs() - mean_size) * (b.abs() - mean_size) / size_variance;
    }
    plain.abs().max(sizes.abs()) < LIMIT * (a.len().min(b.len()) as f64).sqrt()
}

#[test]
fn moments_and_tails() {
    let sample = sample(4_000_000);
    assert!(moments_fit(&sample) && tails_fit(&sample));
    assert!(!moments_fit(&mapped(&sample, |x| 1.005 * x)));
    assert!(!tails_fit(&mapped(&sample, |x| x.clamp(-3.9, 3.9))));
}

#[test]
fn kolmogorov_smirnov_distance() {
    let sample = sample(400_000);
    assert!(!distribution_fits(mapped(&sample, |x| x + 0.02)));
    assert!(distribution_fits(sample));
}

#[test]
fn a_gaussian_start_is_gaussian() {
    let setup = Setup::new(3, 50_001).start(Start::gaussian([1.0, 2.0, 3.0], 10.0));
    let positions = setup.swarm(&Builtin::Sphere, 1).unwrap().positions();
    let standard: Vec<_> =
        positions.iter().enumerate().map(|(i, x)| (x - 1.0 - (i % 3) as f64) / 10.0).collect();
    assert!(moments_fit(&standard) && distribution_fits(standard));
}

#[test]
fn lanes_and_coordinates_are_independent() {
    // A whole group and a narrow one.
    let steps = noise(2, 35, 4000, Seed::new(2));
    let series: Vec<Vec<f64>> =
        (0..70).map(|j| steps.iter().map(|step| step[j]).collect()).collect();
    for (j, a) in series.iter().enumerate() {
        assert!(series[..j].iter().all(|b| independent(a, b)), "number {j}");
    }
    let same_size: Vec<_> = series[0].iter().zip(&series[1]).map(|(a, b)| a.copysign(*b)).collect();
    assert!(!independent(&series[0], &same_size));
}

#[test]
fn steps_and_runs_are_independent() {
    let run = |seed| noise(5, 100, 200, seed).concat();
    let first = run(Seed::new(3).run(0));
    for lag in 1..=4 {
        assert!(independent(&first, &first[500 * lag..]));
    }
    for other in [Seed::new(3).run(1), Seed::new(4).run(0), Seed::new(3)] {
        assert!(independent(&first, &run(other)));
    }
    let leaky: Vec<_> = first.iter().zip(&first[500..]).map(|(a, b)| 0.03 * a + b).collect();
    assert!(!independent(&first, &leaky));
}
