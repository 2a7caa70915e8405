//! A study's cells with an objective that only the calling thread may evaluate.

use std::sync::Arc;

use tcbo::Objective;

use super::Entry;
use crate::function::minimum_of;
use crate::simulation::Course;
use crate::{Error, Outcomes, Progress, Study};

impl Study {
    /// Runs every cell on this thread, with `objective` in place of its own. No store can know
    /// such runs. `watch` is called after every evaluation of a swarm.
    ///
    /// # Errors
    /// The first error of `watch`, or if a swarm cannot be built.
    pub fn run_with<E: From<Error>>(
        &self,
        objective: &dyn Objective,
        mut watch: impl FnMut(Progress) -> Result<(), E>,
    ) -> Result<Vec<Option<Outcomes>>, E> {
        let entries: Vec<Entry> = self.entries().collect::<Result<_, _>>()?;
        let work = |entry: &Entry| entry.cell.updates(entry.cell.steps) as u64 * entry.runs;
        let updates_total = entries.iter().map(work).sum();
        let mut progress = Progress { updates_total, cells: entries.len(), ..Progress::default() };
        let repeat = |Entry { cell, seed, runs }: &Entry| {
            let minimum = minimum_of(objective, "the objective", cell.dim, &cell.minimizer)?;
            let (course, mut ended) = (Course::new(cell, *seed, minimum), Vec::new());
            for number in 0..*runs as usize {
                let after = |steps| progress.updates_done + cell.updates(steps) as u64;
                let report = |steps| watch(Progress { updates_done: after(steps), ..progress });
                ended.extend(course.follow(objective, number, &[cell.steps], report)?);
                progress.updates_done = after(cell.steps);
            }
            Ok(Outcomes::new(cell, *seed, &Arc::new(ended), *runs as usize))
        };
        entries.iter().map(repeat).collect()
    }
}
