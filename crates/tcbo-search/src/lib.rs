#![doc = include_str!("../README.md")]

mod alpha;
mod attempt;
mod axial;
mod checkpoint;
mod cloud;
mod constrained;
mod covariance;
mod descent;
mod draws;
mod findings;
mod launch;
mod mover;
mod noisy;
mod optimizer;
mod outcome;
mod portfolio;
mod progress;
mod reach;
mod record;
mod released;
mod run;
mod search;
mod space;
mod state;
mod strategy;
mod swarm;
mod table;
mod triangle;
mod vectors;

pub use alpha::Alpha;
pub use optimizer::Optimizer;
pub use outcome::{Minimum, Stop};
pub use search::Search;

use tcbo_sde::Error;

/// Minimises `objective` over the box with the sides `(low, high)`. [`Search`] has the options.
///
/// ```
/// let rosenbrock = |x: &[f64]| 100.0 * (x[1] - x[0] * x[0]).powi(2) + (1.0 - x[0]).powi(2);
/// let best = tcbo_search::minimize(rosenbrock, &[(-5.0, 5.0); 2])?;
/// assert!(best.value < 1e-20 && (best.x[0] - 1.0).abs() < 1e-10);
/// # Ok::<(), tcbo_sde::Error>(())
/// ```
///
/// # Errors
/// If the bounds are reversed, or the objective is nowhere finite.
pub fn minimize(
    objective: impl FnMut(&[f64]) -> f64,
    bounds: &[(f64, f64)],
) -> Result<Minimum, Error> {
    Search::within(bounds).minimize(objective)
}
