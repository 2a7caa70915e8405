//! How the runs of one cell ended.

use std::sync::Arc;

use crate::simulation::Run;
use crate::{Cell, Success, wilson_interval};

/// The runs of one [`Cell`], judged by its success rule. There is at least one.
#[derive(Clone, Debug)]
pub struct Outcomes {
    /// Shared by the cells that differ only in their rule or number of runs.
    shared: Arc<Vec<Run>>,
    runs: usize,
    success: Success,
    tolerance: f64,
}

impl Outcomes {
    /// The first `runs` of `shared`, unless one of them is missing.
    pub(crate) fn new(cell: &Cell, shared: &Arc<Vec<Run>>, runs: usize) -> Option<Self> {
        let complete = !shared.get(..runs)?.iter().any(|run| run.is_missing());
        let (success, tolerance) = (cell.success, cell.tolerance);
        complete.then(|| Self { shared: Arc::clone(shared), runs, success, tolerance })
    }

    /// The same runs under another success rule.
    #[must_use]
    pub fn judged_by(&self, success: Success, tolerance: f64) -> Self {
        Self { success, tolerance, ..self.clone() }
    }

    /// The number of runs.
    pub fn runs(&self) -> u64 {
        self.runs as u64
    }

    /// The number of runs that meet the success rule.
    pub fn successes(&self) -> u64 {
        let succeeds = |error: &f64| match self.success {
            Success::MeanDistance => error.is_finite() && *error <= self.tolerance,
            Success::ConsensusValue => *error < self.tolerance,
        };
        self.errors().filter(succeeds).count() as u64
    }

    /// The number of runs that ended with no usable particle. They count as failures.
    pub fn diverged(&self) -> u64 {
        self.shared[..self.runs].iter().filter(|run| run.is_diverged()).count() as u64
    }

    /// successes / runs.
    pub fn rate(&self) -> f64 {
        self.successes() as f64 / self.runs as f64
    }

    /// The 95% [`wilson_interval`] of the rate.
    pub fn interval(&self) -> (f64, f64) {
        wilson_interval(self.successes(), self.runs())
    }

    /// What the success rule holds against the tolerance, for each run in order.
    ///
    /// It is never NaN. It is ∞ for a diverged run, and where it overflowed.
    pub fn errors(&self) -> impl ExactSizeIterator<Item = f64> {
        self.shared[..self.runs].iter().map(|run| match self.success {
            _ if run.is_diverged() => f64::INFINITY,
            Success::MeanDistance => run.distance,
            Success::ConsensusValue => run.excess,
        })
    }

    /// The median of [`errors`](Self::errors): the mean of the middle two for an even number.
    pub fn median_error(&self) -> f64 {
        let mut errors: Vec<f64> = self.errors().collect();
        errors.sort_unstable_by(f64::total_cmp);
        errors[(self.runs - 1) / 2].midpoint(errors[self.runs / 2])
    }
}
