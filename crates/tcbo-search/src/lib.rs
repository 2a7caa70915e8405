//! Minimising a user's function: swarms of the engine's step, and a descent to finish a basin.
//!
//! - [`search`] holds the settings, and [`space`] the coordinates that follow from them.
//! - [`ask_tell`] keeps the books and the [`record`], and [`run`] calls the objective.
//! - [`portfolio`] shares the evaluations among [`attempt`]s, which [`launch`] begins from
//!   a [`cloud`].
//! - An attempt is a [`swarm`], with [`alpha`] for its weights and [`covariance`] for its noise,
//!   or an [`axial`] swarm, or a [`descent`].
//! - [`checkpoint`] stores all this, and [`released`] reads what the first strategy stored.

mod alpha;
mod ask_tell;
mod attempt;
mod axial;
mod checkpoint;
mod cloud;
mod covariance;
mod descent;
mod draws;
mod launch;
mod outcome;
mod portfolio;
mod record;
mod released;
mod run;
mod search;
mod space;
mod swarm;
mod triangle;
mod vectors;

pub use alpha::Alpha;
pub use ask_tell::Optimizer;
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
