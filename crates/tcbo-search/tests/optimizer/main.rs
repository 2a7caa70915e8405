//! The optimiser through its public interface.

mod bounds;
mod checkpoints;
mod constraints;
mod converging;
mod coordinates;
mod driving;
mod finding;
mod noise;
mod parallel;
mod pinned;
mod scales;
mod stopping;
mod wild;

use proptest::test_runner::{Config, RngSeed};
use tcbo_sde::Error;
use tcbo_search::{Minimum, Optimizer, Search};

fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn square() -> Search {
    Search::within(&[(-5.0, 5.0); 2])
}

fn rosenbrock(x: &[f64]) -> f64 {
    x.windows(2).map(|x| 100.0 * squared(x[1] - x[0] * x[0]) + squared(1.0 - x[0])).sum()
}

fn squared(x: f64) -> f64 {
    x * x
}

fn finish(mut optimizer: Optimizer, f: impl Fn(&[f64]) -> f64) -> Optimizer {
    optimizer.run(|x| Ok::<_, Error>(f(x)), |_| true).unwrap();
    optimizer
}

/// The result, and every point that was evaluated.
fn trace(search: &Search, f: impl Fn(&[f64]) -> f64) -> (Minimum, Vec<Vec<f64>>) {
    let mut points = Vec::new();
    let best = search.minimize(|x| {
        points.push(x.to_vec());
        f(x)
    });
    (best.unwrap(), points)
}

/// With each of 20 seeds, the best point comes to `minimiser`, to a relative `tolerance`, before
/// the search stops. Only a lower value could move it from there, so the rest is not run.
#[track_caller]
fn assert_finds(search: &Search, f: impl Fn(&[f64]) -> f64, minimiser: &[f64], tolerance: f64) {
    let is_close = |(x, to): (&f64, &f64)| (x - to).abs() <= tolerance * to.abs();
    let has_found = |now: &Optimizer| {
        now.minimum().is_ok_and(|best| best.x.iter().zip(minimiser).all(is_close))
    };
    for seed in 0..20 {
        let mut optimizer = search.clone().seed(seed).optimizer().unwrap();
        optimizer.run(|x| Ok::<_, Error>(f(x)), |now| !has_found(now)).unwrap();
        assert!(has_found(&optimizer), "seed {seed}: {:?} from {search:?}", optimizer.minimum());
    }
}
