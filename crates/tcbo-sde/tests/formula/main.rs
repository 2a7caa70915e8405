//! Formulas, and a swarm's evaluation of users' functions.

mod constraints;
mod functions;
mod limits;
mod literature;
mod mistakes;
mod notation;
mod parts;
mod random;
mod swarms;
mod tapes;

use proptest::test_runner::{Config, RngSeed};
use tcbo_sde::{CodePath, Formula, Objective, Setup, Start};

/// The value at (1, 2, …, 10).
fn value(text: &str) -> f64 {
    let point: Vec<f64> = (1..=10).map(f64::from).collect();
    Formula::parse(text, 10).unwrap_or_else(|error| panic!("{error}")).value(&point)
}

fn error(text: &str) -> String {
    Formula::parse(text, 2).expect_err(text).to_string()
}

fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn same(a: f64, b: f64) -> bool {
    a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan())
}

fn values_everywhere(text: &str, dim: usize, points: &[f64]) -> Vec<f64> {
    everywhere(&Formula::parse(text, dim).unwrap_or_else(|error| panic!("{error}")), points)
}

/// The value at each point, after checking that a batch, and a swarm on every code path, agree.
fn everywhere(formula: &Formula, points: &[f64]) -> Vec<f64> {
    let (text, dim) = (formula.text(), formula.dim());
    let values: Vec<f64> = points.chunks(dim).map(|point| formula.value(point)).collect();
    let mut batch = vec![0.0; values.len()];
    formula.values(points, dim, &mut batch);
    assert!(batch.iter().zip(&values).all(|(&a, &b)| same(a, b)), "{text} in a batch");
    for path in CodePath::available() {
        let setup = Setup::new(dim, values.len()).start(Start::given(points)).code_path(path);
        let in_swarm = setup.swarm(formula, 1).unwrap().values();
        for ((&alone, found), point) in values.iter().zip(in_swarm).zip(points.chunks(dim)) {
            let expected = if alone.is_finite() { alone } else { f64::NAN };
            assert!(same(found, expected), "{text} at {point:?} on {path}: {found}, not {alone}");
        }
    }
    values
}
