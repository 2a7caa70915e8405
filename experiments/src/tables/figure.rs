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
        let mut chart =
            Chart::new(axes.0, axes.1).title(format!("{}, K = {steps}", capitalised(objective)));
        for (colour, truncation) in [1.0, f64::INFINITY].into_iter().enumerate() {
            let row = |protocol| {
                let wanted = (objective, steps, truncation, protocol);
                let cells = cells.iter().filter(move |Compared { ours, .. }| {
                    (&ours.objective, ours.steps, ours.truncation, ours.protocol) == wanted
                });
                cells.map(|cell| (cell.ours.particles as f64, cell))
            };
            let ours = |protocol| {
                let bars = row(protocol).map(|(n, cell)| (n, cell.interval().0, cell.interval().1));
                Series::line(row(protocol).map(|(n, cell)| (n, cell.rate()))).error_bars(bars)
            };
            let published =
                Series::markers(row(Protocol::AsPrinted).map(|(n, cell)| (n, cell.published)));
            let series = [
                ("published", published.hollow()),
                ("as-printed", ours(Protocol::AsPrinted).dashed()),
                ("reconciled", ours(Protocol::Reconciled)),
            ];
            let label = |source| format!("M = {}, {source}", readable(truncation));
            chart = chart.all_series(
                series.map(|(source, series)| series.label(label(source)).colour(colour)),
            );
        }
        chart
    };
    Figure::grid(if panels.len() == 3 { 3 } else { 2 }, panels.iter().map(panel))
}
