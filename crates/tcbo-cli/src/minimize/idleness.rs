//! Notices threads that stand idle because the steps are small.

use tcbo::Optimizer;

/// The steps that are watched. It is few, so that the hint comes before a slow search is far along.
const STEPS: u64 = 30;
/// The hint is given if the threads are busy for less than this share of the time.
const BUSY: f64 = 0.6;

pub(super) struct Idleness {
    threads: u64,
    first: u64,
    last: u64,
    steps: u64,
    /// How many evaluations the threads had time for, if all take equally long.
    capacity: u64,
}

impl Idleness {
    pub(super) fn new(threads: usize, optimizer: &Optimizer) -> Self {
        let first = optimizer.evaluations();
        Self { threads: threads as u64, first, last: first, steps: 0, capacity: 0 }
    }

    /// Must be called after each step. It gives a hint at most once.
    pub(super) fn see(&mut self, optimizer: &Optimizer) -> Option<String> {
        let (threads, now) = (self.threads, optimizer.evaluations());
        self.capacity += (now - self.last).next_multiple_of(threads);
        (self.last, self.steps) = (now, self.steps + 1);
        let busy = (now - self.first) as f64 / self.capacity as f64;
        (self.steps == STEPS && busy < BUSY).then(|| {
            format!(
                "note: the {threads} threads have had work for {:.0}% of the time; a new search \
                 with --parallel {threads} would keep them all busy",
                100.0 * busy
            )
        })
    }
}
