//! Progress on standard error: a bar on a terminal, and a line a minute in a log.

use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};
use tcbo_study::Progress;

#[derive(Default)]
pub(crate) struct Meter(Option<(ProgressBar, Instant)>);

impl Meter {
    pub(crate) fn show(&mut self, progress: Progress) {
        let Progress { updates_done, updates_total, cells, cells_reused, .. } = progress;
        let (bar, logged) = self.0.get_or_insert_with(|| {
            eprintln!(
                "  {cells} cells, {cells_reused} reused, {:.1e} updates to do",
                updates_total as f64
            );
            let style = ProgressStyle::with_template("  {wide_bar} {percent:>3}%, {eta} left");
            let bar = ProgressBar::new(updates_total).with_finish(ProgressFinish::AndClear);
            (bar.with_style(style.expect("the template is valid")), Instant::now())
        });
        bar.set_position(updates_done);
        if bar.is_hidden() && logged.elapsed() > Duration::from_secs(60) {
            *logged = Instant::now();
            let percent = 100.0 * updates_done as f64 / updates_total as f64;
            eprintln!("  {percent:.0}%, {} left", HumanDuration(bar.eta()));
        }
    }
}
