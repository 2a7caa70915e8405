//! What a search found, and why it ended.

use std::fmt;

/// The result of a search.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Minimum {
    /// The best point that was evaluated. Under constraints it is the best feasible one, or if there
    /// is none the one that violates them least.
    pub x: Vec<f64>,
    /// Exactly what the objective gave at `x`. It is finite, and the greatest value under
    /// [`Search::maximize`](crate::Search::maximize).
    pub value: f64,
    /// The number of values that the search was told.
    pub evaluations: u64,
    /// How many of them were NaN or infinite.
    pub failed_evaluations: u64,
    /// Why the search ended.
    pub stop: Stop,
    /// The most by which `x` misses a constraint, or 0.
    pub violation: f64,
    /// Whether that is within [`Search::constraint_tolerance`](crate::Search::constraint_tolerance).
    pub is_feasible: bool,
    /// Whether the search has found `x` to be the bottom of its basin, whatever ended it.
    pub is_local_minimum: bool,
    /// Under [`Search::noisy`](crate::Search::noisy), `x` is usually a swarm's consensus, `value` is a
    /// mean of fresh evaluations there, and this is the standard error of that mean. It is infinite if
    /// the search ended before it had one, and `x` is then the point with the luckiest value.
    pub standard_error: Option<f64>,
    /// Whether the best point has given two different values.
    pub is_noisy: bool,
}

/// Why a search ended. It is displayed as the name that each variant gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// `target`: a value reached [`Search::target`](crate::Search::target).
    Target,
    /// `converged`: swarm after swarm ended at the best value.
    Converged,
    /// `max-evals`: [`Search::max_evaluations`](crate::Search::max_evaluations) are spent.
    MaxEvaluations,
    /// `max-restarts`: the last swarm that [`Search::max_restarts`](crate::Search::max_restarts)
    /// allows has ended.
    MaxRestarts,
    /// `stall`: no better value came for [`Search::stall`](crate::Search::stall) evaluations.
    Stall,
    /// `time-limit`: [`Search::time_limit`](crate::Search::time_limit) has passed.
    TimeLimit,
    /// `unbounded`: the best point ran 10¹⁰⁰ scales away on an open side, so there is probably no
    /// minimum.
    Unbounded,
    /// `interrupted`: the caller ended the search, by a callback, an error, or asking no more.
    Interrupted,
    /// `constant`: the evaluations or restarts are spent, and every finite value was the same.
    Constant,
    /// `infeasible`: another rule ended the search, and no point was feasible.
    Infeasible,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Target => "target",
            Self::Converged => "converged",
            Self::MaxEvaluations => "max-evals",
            Self::MaxRestarts => "max-restarts",
            Self::Stall => "stall",
            Self::TimeLimit => "time-limit",
            Self::Unbounded => "unbounded",
            Self::Interrupted => "interrupted",
            Self::Constant => "constant",
            Self::Infeasible => "infeasible",
        })
    }
}
