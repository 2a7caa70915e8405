//! Independent runs, and the statistics over them.

use anyhow::{Context, Result};
use rayon::prelude::*;
use tcbo::{Builtin, Seed, Setup, Start};
use tcbo_diagnostics::Estimate;

/// The results of `runs` parallel runs, each with its own seed, in the order of their numbers.
pub fn repeat<T: Send>(
    runs: u64,
    seed: Seed,
    run: impl Fn(Seed) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    (0..runs).into_par_iter().map(|number| run(seed.run(number))).collect()
}

/// The mean over the runs of each of their numbers.
pub fn column_means(runs: &[impl AsRef<[f64]>]) -> Result<Vec<Estimate>> {
    let columns = runs.first().context("there are no runs")?.as_ref().len();
    let column = |k: usize| runs.iter().map(|run| run.as_ref()[k]).collect::<Vec<_>>();
    (0..columns).map(|k| Ok(Estimate::mean_of(&column(k))?)).collect()
}

/// The largest of several quantities.
pub fn largest(estimates: impl IntoIterator<Item = Estimate>) -> Result<Estimate> {
    estimates.into_iter().reduce(Estimate::max).context("nothing was measured")
}

/// `count` points from N(`mean`, `std`² I), by the engine's generator: the same on every machine.
pub fn gaussian_points(
    dim: usize,
    count: usize,
    mean: f64,
    std: f64,
    seed: Seed,
) -> Result<Vec<f64>> {
    let setup = Setup::new(dim, count).start(Start::gaussian(mean, std));
    Ok(setup.swarm(&Builtin::Sphere, seed)?.positions())
}

/// ‖v − w‖₂².
pub fn squared_distance(v: &[f64], w: &[f64]) -> f64 {
    v.iter().zip(w).map(|(v, w)| (v - w) * (v - w)).sum()
}
