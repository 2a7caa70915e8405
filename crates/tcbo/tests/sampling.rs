//! Consensus-based sampling on Gaussian targets, where it is exact.

use tcbo::{Formula, Sampler, Samples, Seed, Start};
use tcbo_sde::Sampling;

const MEAN: [f64; 2] = [1.0, -2.0];
const COVARIANCE: [[f64; 2]; 2] = [[2.0, 1.2], [1.2, 1.0]];

fn correlated(x: &[f64]) -> f64 {
    let (u, v) = (x[0] - MEAN[0], x[1] - MEAN[1]);
    (u * u - 2.4 * u * v + 2.0 * v * v) / (2.0 * 0.56)
}

/// In units of the target's standard deviations, with its coordinates as `offset + scale * x`.
fn largest_error(samples: &Samples, offset: f64, scale: [f64; 2]) -> f64 {
    let std = |k: usize| COVARIANCE[k][k].sqrt();
    let errors = [(0, 0), (0, 1), (1, 1)].into_iter().flat_map(|(j, k)| {
        let covariance = samples.covariance()[j][k] / (scale[j] * scale[k]);
        [
            ((samples.mean()[k] - offset) / scale[k] - MEAN[k]) / std(k),
            (covariance - COVARIANCE[j][k]) / (std(j) * std(k)),
        ]
    });
    errors.map(f64::abs).fold(0.0, f64::max)
}

/// An error has a standard deviation of at most 2.5/√N, so at N = 4000 the bound of 0.2 is 5 of
/// them, and the false-alarm rate of each run is about 3·10⁻⁶.
#[test]
fn a_correlated_gaussian_at_any_time_step() {
    let sampler = Sampler::new(2).particles(4000).alpha(1.0);
    for (dt, steps) in [(0.1, 150), (1.0, 30)] {
        let samples = sampler.clone().dt(dt).steps(steps).sample(&correlated).unwrap();
        assert!(largest_error(&samples, 0.0, [1.0; 2]) < 0.2 && samples.has_settled(), "{dt}");
    }
    // An Euler step of 0.5 gives 1.67 times the covariance, as this wider target does.
    let biased = sampler.steps(30).sample(&|x: &[f64]| correlated(x) / 1.67).unwrap();
    assert!(largest_error(&biased, 0.0, [1.0; 2]) > 0.2);
}

/// The same false-alarm rate, with the bound doubled for N = 1000.
#[test]
fn the_defaults_take_far_narrow_and_wide_targets() {
    for (offset, scale) in [(0.0, [1.0, 1.0]), (1e4, [1e-3, 1e-3]), (-50.0, [1e-4, 1e4])] {
        let f = |x: &[f64]| correlated(&[(x[0] - offset) / scale[0], (x[1] - offset) / scale[1]]);
        let samples = Sampler::new(2).sample(&f).unwrap();
        assert!(
            largest_error(&samples, offset, scale) < 0.4 && samples.has_settled(),
            "{samples:?}"
        );
    }
}

#[test]
fn a_function_without_a_density_is_noticed() {
    assert!(!Sampler::new(2).sample(&|x: &[f64]| x[0] * x[0]).unwrap().has_settled());
    for (valley, dim) in
        [("(x - 2*y)^2", 2), ("(x + y - 3)^2 + z^2", 3), ("sum((x[i+1] - x[i])^2)", 5)]
    {
        let valley = Formula::parse(valley, dim).unwrap();
        assert!(!Sampler::new(dim).sample(&valley).unwrap().has_settled(), "{}", valley.text());
    }
    assert!(
        !Sampler::new(1).steps(2).sample(&|x: &[f64]| x[0] * x[0] / 2e8).unwrap().has_settled()
    );
    assert!(
        Sampler::new(1).sample(&|x: &[f64]| x[0]).unwrap_err().to_string().contains("no density")
    );
    assert!(Sampler::new(1).sample(&|_: &[f64]| f64::NAN).is_err());
    assert!(Sampler::new(3).particles(1).sample(&correlated).is_err());
}

#[test]
fn few_samples_come_from_a_whole_swarm() {
    let sampler = Sampler::new(2).steps(30);
    let all = sampler.sample(&correlated).unwrap();
    let few = sampler.particles(5).sample(&correlated).unwrap();
    assert!(few.points() == &all.points()[..10] && few.has_settled());
    assert_eq!(few.mean()[0], few.points().iter().step_by(2).sum::<f64>() / 5.0);
}

/// A variance has a relative standard error of about 0.06, so the false-alarm rate is below 10⁻⁴.
#[test]
fn a_narrow_target_inside_a_flat_prior() {
    let f = |x: &[f64]| match x.iter().all(|x| (0.0..1.0).contains(x)) {
        true => x.iter().map(|x| (x - 0.5) * (x - 0.5) / 0.005).sum(),
        false => f64::INFINITY,
    };
    let samples = Sampler::new(10).start(0.5).steps(60).sample(&f).unwrap();
    assert!(samples.has_settled());
    assert!((0..10).all(|k| (samples.covariance()[k][k] / 0.0025 - 1.0).abs() < 0.35));
}

#[test]
fn a_swarm_that_shrinks_slowly_has_not_settled() {
    let narrow = Formula::parse("sum((x/0.01)^2)/2", 30).unwrap();
    let wide = Sampling::new(30).steps(10).run(&narrow, Start::default(), Seed::new(1), || true);
    let wide = wide.unwrap().unwrap();
    assert!(wide.covariance()[0][0] > 1e-2 && !wide.has_settled());
}
