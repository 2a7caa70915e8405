//! The figure of one measure: lines, heat maps or curves, as the grid's axes suggest.

use tcbo_plot::{Axis, Chart, Figure, HeatMap, Panel, Series};
use tcbo_study::{Measure, Results, Summary};

use super::dimension::{Dimension, dimensions};
use super::{complete, lacking};

const MAX_PANELS: usize = 12;
/// A second axis with more values than this makes a heat map.
const MAX_NUMERIC_LINES: usize = 4;
/// There are as many colours.
const MAX_LINES: usize = 7;
/// Past this many points, a line has a band in place of markers and error bars.
const MAX_MARKERS: usize = 25;
/// A longer curve is thinned, since no page could show more.
const MAX_POINTS: usize = 2000;
/// Positive means that span this factor get a logarithmic scale.
const LOG_SPAN: f64 = 50.0;

/// What is drawn of each cell: one summary, one for each step, or none.
struct Drawn {
    label: String,
    is_rate: bool,
    is_log: bool,
    /// Of every chart, so that panels can be compared.
    range: Option<(f64, f64)>,
    cells: Vec<Vec<Summary>>,
}

/// The first axis runs across, the second makes lines or rows, and the others make panels. For a
/// curve the steps run across, and the last axis makes lines. Without a measure it is empty.
pub(super) fn draw(results: &Results, measure: Option<&Measure>) -> Figure {
    let (drawn, mut others) = (Drawn::new(results, measure), dimensions(results));
    let (across, second) = match measure {
        Some(Measure { is_curve: true, .. }) => (None, others.pop()),
        _ => (Some(others.remove(0)), (!others.is_empty()).then(|| others.remove(0))),
    };
    let count: usize = others.iter().map(|axis| axis.levels.len()).product();
    let panel = |mut number: usize| -> Panel {
        let (mut offset, mut names) = (0, Vec::new());
        for axis in &others {
            let level = &axis.levels[number % axis.levels.len()];
            number /= axis.levels.len();
            offset += level.offset;
            names.push(axis.naming(level));
        }
        let max_lines =
            |axis: &Dimension<'_>| if axis.is_numeric() { MAX_NUMERIC_LINES } else { MAX_LINES };
        match (&across, &second) {
            (Some(across), Some(rows)) if rows.levels.len() > max_lines(rows) => {
                drawn.heat_map(across, rows, offset).title(names.join(", ")).into()
            }
            _ => {
                drawn.chart(across.as_ref(), second.as_ref(), offset).title(names.join(", ")).into()
            }
        }
    };

    let mut title = results.title().to_owned();
    if count > MAX_PANELS {
        title += &format!(" (the first {MAX_PANELS} of {count} panels)");
    }
    if let (None, Some(lines)) = (&across, &second)
        && lines.levels.len() > MAX_LINES
    {
        title += &format!(" (some of the {} values of {})", lines.levels.len(), lines.name);
    }
    let all = results.cells();
    let is_off_scale = |cell: &&Vec<Summary>| cell.iter().any(|at| !at.mean.is_finite());
    for (count, fault) in [
        (all - complete(results).count(), "missing"),
        (measure.map_or(0, |measure| lacking(results, measure)), "not measured"),
        (drawn.cells.iter().filter(is_off_scale).count(), "not finite"),
    ] {
        title.extend((count > 0).then(|| format!(" ({count} of {all} cells {fault})")));
    }
    if results.outcomes().is_some() && results.caveat().is_some() {
        title += " (some cells are outdated)";
    }
    let columns = if count == 4 { 2 } else { 3 };
    Figure::grid(columns, (0..count.min(MAX_PANELS)).map(panel)).title(title.trim_start())
}

impl Drawn {
    fn new(results: &Results, measure: Option<&Measure>) -> Self {
        let of_cell = |cell| match measure? {
            Measure { is_curve: true, name, .. } => results.curve(cell, name),
            Measure { name, .. } => Some(vec![results.summary(cell, name)?]),
        };
        let cells: Vec<_> =
            (0..results.cells()).map(|cell| of_cell(cell).unwrap_or_default()).collect();
        let (label, is_rate) = match measure {
            Some(Measure { is_rate: false, name, .. }) => (format!("mean {name}"), false),
            Some(Measure { name, .. }) if name != "rate" => (format!("{name} rate"), true),
            _ => ("success rate".to_owned(), true),
        };
        let (least, most) = extent(cells.iter().flatten().map(|at| at.mean));
        let is_log = !is_rate && least > 0.0 && most / least >= LOG_SPAN;
        let ends = cells.iter().flatten().flat_map(Summary::fields);
        let (low, high) = extent(ends.filter(|&end| !is_log || end > least / 2.0));
        let (low, high) = match (is_rate, is_log) {
            (true, _) => (-0.04, 1.04),
            (_, true) => (low / 1.5, high * 1.5),
            _ => (low - 0.04 * (high - low), high + 0.04 * (high - low)),
        };
        let is_drawable = (high - low).is_normal() && high - low > 1e-9 * high.abs();
        Self { label, is_rate, is_log, range: is_drawable.then_some((low, high)), cells }
    }

    fn heat_map(&self, columns: &Dimension<'_>, rows: &Dimension<'_>, offset: usize) -> HeatMap {
        let value = |column: usize, row: usize| {
            let cell = offset + columns.levels[column].offset + rows.levels[row].offset;
            self.cells[cell].first().map(|at| if self.is_log { at.mean.log10() } else { at.mean })
        };
        let label = format!("{}{}", if self.is_log { "log₁₀ " } else { "" }, self.label);
        let map = HeatMap::new(columns.cells(), rows.cells(), label, value);
        if self.is_rate { map.range(0.0, 1.0) } else { map }
    }

    fn chart(
        &self,
        across: Option<&Dimension<'_>>,
        lines: Option<&Dimension<'_>>,
        offset: usize,
    ) -> Chart {
        let (x, places) = across.map_or((Axis::linear("step"), Vec::new()), Dimension::axis);
        let label = format!("{}, with 95% interval", self.label);
        let y = if self.is_log { Axis::log(label) } else { Axis::linear(label) };
        let chart = Chart::new(x, self.range.iter().fold(y, |y, &(low, high)| y.range(low, high)));
        let series = |offset: usize| match across {
            Some(across) => self.over_cells(across, &places, offset),
            None => self.over_steps(offset),
        };
        let Some(lines) = lines.filter(|lines| lines.levels.len() > 1) else {
            return chart.series(series(offset));
        };
        let levels = lines.levels.iter().step_by(lines.levels.len().div_ceil(MAX_LINES));
        chart.all_series(levels.enumerate().map(|(colour, level)| {
            series(offset + level.offset).label(lines.naming(level)).colour(colour)
        }))
    }

    fn over_cells(&self, across: &Dimension<'_>, places: &[f64], offset: usize) -> Series {
        let summaries = across.levels.iter().map(|level| self.cells[offset + level.offset].first());
        let (points, intervals): (Vec<_>, Vec<_>) =
            places.iter().copied().zip(summaries).map(mark).unzip();
        let complete = points.iter().all(|(_, mean)| !mean.is_nan());
        match across.is_numeric() {
            true if points.len() > MAX_MARKERS && complete => Series::line(points).band(intervals),
            true => Series::line_with_markers(points).error_bars(intervals),
            false => Series::markers(points).error_bars(intervals),
        }
    }

    fn over_steps(&self, cell: usize) -> Series {
        let steps = self.cells[cell].iter().enumerate().map(|(step, at)| (step as f64, Some(at)));
        let thinned = steps.step_by(self.cells[cell].len().div_ceil(MAX_POINTS).max(1));
        let (points, intervals): (Vec<_>, Vec<_>) = thinned.map(mark).unzip();
        Series::line(points).band(intervals)
    }
}

/// The least and the greatest of the finite values.
fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let finite = values.filter(|value| value.is_finite());
    finite.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)))
}

/// A point and its interval. What is absent or not finite is NaN, which leaves a gap in the line.
fn mark((x, summary): (f64, Option<&Summary>)) -> ((f64, f64), (f64, f64, f64)) {
    let finite = summary.filter(|summary| summary.mean.is_finite());
    let [mean, _, low, high] = finite.map_or([f64::NAN; 4], Summary::fields);
    ((x, mean), (x, low, high))
}
