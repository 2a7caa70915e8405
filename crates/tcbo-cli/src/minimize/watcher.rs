//! Follows a search: shows its progress, keeps its history, and saves it now and then.

use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use tcbo::Optimizer;

use super::checkpoint::Checkpoint;
use super::history::History;
use super::idleness::Idleness;
use crate::output;

const SAVE_INTERVAL: Duration = Duration::from_secs(5);
const SHOW_INTERVAL: Duration = Duration::from_millis(100);

pub(super) struct Watcher<'a> {
    checkpoint: Option<&'a Checkpoint<'a>>,
    history: Option<History<'a>>,
    idleness: Option<Idleness>,
    bar: ProgressBar,
    saved: Instant,
    shown: Instant,
}

impl<'a> Watcher<'a> {
    pub(super) fn new(
        checkpoint: Option<&'a Checkpoint<'a>>,
        history: Option<History<'a>>,
        idleness: Option<Idleness>,
    ) -> Self {
        let (bar, now) = (ProgressBar::new_spinner(), Instant::now());
        Self { checkpoint, history, idleness, bar, saved: now, shown: now }
    }

    /// Must be called after each step.
    pub(super) fn see(&mut self, optimizer: &Optimizer) {
        self.history.iter_mut().for_each(|history| history.follow(optimizer));
        if let Some(hint) = self.idleness.as_mut().and_then(|idleness| idleness.see(optimizer)) {
            self.bar.suspend(|| output::note(hint));
        }
        if self.shown.elapsed() > SHOW_INTERVAL
            && let Ok(best) = optimizer.minimum()
        {
            let (name, least) = if best.is_feasible {
                ("best", best.value)
            } else {
                ("least violation", best.violation)
            };
            self.bar.set_message(format!("{} evaluations, {name} {least:.6e}", best.evaluations));
            self.bar.tick();
            self.shown = Instant::now();
        }
        if self.saved.elapsed() > SAVE_INTERVAL {
            // A full disk is no reason to give up what has been computed.
            for error in self.save(optimizer) {
                self.bar.suspend(|| output::note(format_args!("warning: {error:#}")));
            }
        }
    }

    /// Saves the search as it ended, and gives what went wrong with that.
    pub(super) fn finish(mut self, optimizer: &Optimizer) -> Vec<anyhow::Error> {
        self.bar.finish_and_clear();
        self.history.iter_mut().for_each(|history| history.follow(optimizer));
        self.save(optimizer)
    }

    fn save(&mut self, optimizer: &Optimizer) -> Vec<anyhow::Error> {
        let synced = self.history.as_mut().map(History::sync);
        let saved = self.checkpoint.map(|checkpoint| checkpoint.save(optimizer));
        self.saved = Instant::now();
        [synced, saved].into_iter().flatten().filter_map(Result::err).collect()
    }
}
