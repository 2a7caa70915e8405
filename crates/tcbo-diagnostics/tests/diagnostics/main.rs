//! The estimators on laws with known answers, and the checks on inputs that break their claims.

mod checks;
mod input;
mod known_laws;
mod shape;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::Distribution;
use tcbo_diagnostics::Estimate;

fn draw(law: impl Distribution<f64>, count: usize, seed: u64) -> Vec<f64> {
    law.sample_iter(ChaCha8Rng::seed_from_u64(seed)).take(count).collect()
}

/// Twice the 99% interval, or 5.2 standard errors, must hold the truth (a false alarm once in 10⁶
/// by the normal approximation) and must not hold the answer of a wrong variant.
#[track_caller]
fn assert_tells(estimate: Estimate, truth: f64, wrong: f64) {
    let wide = 2.0 * estimate.low() - estimate.value()..=2.0 * estimate.high() - estimate.value();
    assert!(estimate.is_reliable(), "{estimate:?}");
    assert!(wide.contains(&truth), "{estimate:?} misses {truth}");
    assert!(!wide.contains(&wrong), "{estimate:?} does not reject {wrong}");
}
