//! A table as a figure.

use tcbo_plot::{Axis, Chart, Figure, Series};

use super::{Compared, Protocol};
use crate::text::{capitalised, distinct, readable};

/// A panel for each objective and K.
pub(super) fn success_against_particles(cells: &[Compared]) -> Figure {
    let sizes = distinct(cells.iter().map(|cell| cell.ours.particles as f64));
    let panels = distinct(cells.iter().map(|cell| (&cell.ours.objective, cell.ours.steps)));
    let panel = |&(objective, steps): &(&String, u64)| {
        let axes = (Axis::linear("particles N").ticks(sizes.clone()), Axis::linear("success rate"));
        let row = |truncation: f64, protocol| {
            let wanted = (objective, steps, truncation, protocol);
            let cells = cells.iter().filter(move |Compared { ours, .. }| {
                (&ours.objective, ours.steps, ours.truncation, ours.protocol) == wanted
            });
            cells.map(|cell| (cell.ours.particles as f64, cell))
        };
        let published = |truncation| {
            Series::markers(
                row(truncation, Protocol::AsPrinted).map(|(n, cell)| (n, cell.published)),
            )
        };
        let ours = |truncation, protocol| {
            let bars = row(truncation, protocol)
                .map(|(n, cell)| (n, cell.interval().0, cell.interval().1));
            Series::line(row(truncation, protocol).map(|(n, cell)| (n, cell.rate())))
                .error_bars(bars)
        };
        let both_rows = |source: &str, series: &dyn Fn(f64) -> Series| {
            [(0, 1.0), (1, f64::INFINITY)].map(|(colour, m)| {
                series(m).colour(colour).label(format!("M = {}, {source}", readable(m)))
            })
        };
        Chart::new(axes.0, axes.1)
            .title(format!("{}, K = {steps}", capitalised(objective)))
            .all_series(both_rows("published", &|m| published(m).hollow()))
            .all_series(both_rows("as-printed", &|m| ours(m, Protocol::AsPrinted).dashed()))
            .all_series(both_rows("reconciled", &|m| ours(m, Protocol::Reconciled)))
    };
    Figure::grid(if panels.len() == 3 { 3 } else { 2 }, panels.iter().map(panel))
}
