//! How the runs of one cell ended.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::run::Run;
use crate::simulation::Problem;
use crate::statistics::{mean, median};
use crate::store::Stored;
use crate::{Cell, Success, wilson_interval};

/// The runs of one [`Cell`], judged by its success rule. There is at least one.
#[derive(Clone, Debug)]
pub struct Outcomes {
    /// Shared by the cells that differ only in their rule or number of runs.
    shared: Arc<Vec<Run>>,
    runs: usize,
    success: Success,
    tolerance: f64,
    /// The cell and its seed, if a run from an older store lacks some number.
    origin: Option<Arc<(Cell, u64)>>,
}

impl Outcomes {
    /// The first `runs` of `shared`, unless one of them lacks the error under the cell's rule.
    pub(crate) fn new(cell: &Cell, seed: u64, shared: &Arc<Vec<Run>>, runs: usize) -> Option<Self> {
        let (success, tolerance, own) = (cell.success, cell.tolerance, shared.get(..runs)?);
        own.iter().all(|run| run.knows(success)).then(|| {
            let is_partial = own.iter().any(|run| run.known() < Run::NUMBERS);
            let origin = is_partial.then(|| Arc::new((cell.clone(), seed)));
            Self { shared: Arc::clone(shared), runs, success, tolerance, origin }
        })
    }

    /// The same runs under another success rule.
    ///
    /// A run that an earlier release stored has only that release's rules. For another rule it is
    /// computed again here, on one thread and without being stored; a [`Runner`](crate::Runner)
    /// that is given the rule does better.
    ///
    /// # Panics
    /// If there is no memory for that run's swarm.
    #[must_use]
    pub fn judged_by(&self, success: Success, tolerance: f64) -> Self {
        let mut judged = Self { success, tolerance, ..self.clone() };
        let Some((cell, seed)) = self.origin.as_deref() else { return judged };
        let problem = Problem::new(cell, *seed).expect("the cell was checked");
        for number in (0..self.runs).filter(|&number| !self.shared[number].knows(success)) {
            let again = problem.run(number, &[cell.steps], &AtomicBool::new(false));
            Arc::make_mut(&mut judged.shared)[number] = again.expect("the swarm fits in memory")[0];
        }
        judged
    }

    /// The number of runs.
    pub fn runs(&self) -> u64 {
        self.runs as u64
    }

    /// The number of runs that meet the success rule.
    pub fn successes(&self) -> u64 {
        self.verdicts().filter(|&succeeded| succeeded).count() as u64
    }

    pub(crate) fn verdicts(&self) -> impl Iterator<Item = bool> {
        self.errors().map(|error| self.success.accepts(error, self.tolerance))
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
        self.shared[..self.runs].iter().map(|run| run.error(self.success))
    }

    /// The median of [`errors`](Self::errors): the mean of the middle two for an even number.
    pub fn median_error(&self) -> f64 {
        median(&mut self.errors().collect::<Vec<_>>())
    }

    /// The mean of [`errors`](Self::errors). It is ∞ if a run diverged.
    pub fn mean_error(&self) -> f64 {
        mean(&self.errors().collect::<Vec<_>>())
    }

    /// The mean number of steps. A run ends early if it diverges, or by [`Cell::stop_spread`].
    /// It is `None` for runs that a release before 0.3.0 stored.
    pub fn mean_steps(&self) -> Option<f64> {
        self.each(Run::steps).as_deref().map(mean)
    }

    /// The mean number of evaluations of the objective, those at the start too. It is `None` for
    /// runs that a release before 0.3.0 stored.
    pub fn mean_evaluations(&self) -> Option<f64> {
        self.each(Run::evaluations).as_deref().map(mean)
    }

    pub(crate) fn each(&self, number: fn(&Run) -> Option<f64>) -> Option<Vec<f64>> {
        self.shared[..self.runs].iter().map(number).collect()
    }

    /// Whether it has runs from an earlier release that may be wrong.
    pub(crate) fn is_outdated(&self) -> bool {
        self.origin.as_deref().is_some_and(|(cell, _)| cell.was_corrected())
    }
}
