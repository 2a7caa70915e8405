//! Rates of convergence.

use libm::log;

use crate::error::{require, require_non_negative, require_positive, require_two};
use crate::{Error, Estimate};

/// The exponent b in E y = a xᵇ, by least squares on the logarithms.
///
/// Each of the independent `runs` holds one y for each of the `xs`. Those of one run may depend on
/// each other, as on a shared Brownian path: the estimate and its interval are the jackknife's over
/// whole runs. The interval does not say how well a power law fits.
///
/// # Errors
/// If there are fewer than two runs or two different xs, a run has the wrong length, an x is not
/// positive, a y is negative, or fewer than two runs have a positive y at some x.
pub fn power_law_exponent(xs: &[f64], runs: &[impl AsRef<[f64]>]) -> Result<Estimate, Error> {
    require_two(runs.len())?;
    require_two(xs.len())?;
    xs.iter().try_for_each(|&x| require_positive("an x", x))?;
    require(xs.iter().any(|&x| x != xs[0]), "every x", xs[0], "one of two or more values")?;
    let mut totals = vec![0.0; xs.len()];
    for run in runs.iter().map(AsRef::as_ref) {
        require(run.len() == xs.len(), "the length of a run", run.len(), xs.len())?;
        run.iter().try_for_each(|&y| require_non_negative("a y", y))?;
        totals.iter_mut().zip(run).for_each(|(total, y)| *total += y);
    }

    let middle = xs.iter().map(|&x| log(x)).sum::<f64>() / xs.len() as f64;
    let offsets: Vec<f64> = xs.iter().map(|&x| log(x) - middle).collect();
    let spread: f64 = offsets.iter().map(|x| x * x).sum();
    let slope_without = |run: &[f64]| {
        let mut sum = 0.0;
        for ((offset, total), y) in offsets.iter().zip(&totals).zip(run) {
            require_positive("the sum of y over all runs but one", total - y)?;
            sum += offset * log(total - y);
        }
        Ok(sum / spread)
    };
    let (n, slope) = (runs.len() as f64, slope_without(&vec![0.0; xs.len()])?);
    let pseudo_values =
        runs.iter().map(|run| Ok(n * slope - (n - 1.0) * slope_without(run.as_ref())?));
    Estimate::mean_of(&pseudo_values.collect::<Result<Vec<_>, Error>>()?)
}
