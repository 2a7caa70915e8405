//! The figure of a study: lines or heat maps, as its axes suggest.

use tcbo_plot::{Axis, Cells, Chart, Figure, HeatMap, Panel, Series};
use tcbo_study::{Outcomes, Parameter, Study};

use super::readable;

const RATE: &str = "success rate";
const MAX_PANELS: usize = 12;
/// A second axis with more values than this makes a heat map.
const MAX_NUMERIC_LINES: usize = 4;
const MAX_NAMED_LINES: usize = 7;
/// Past this many points, a line has a band in place of markers and error bars.
const MAX_MARKERS: usize = 25;
const MAX_LABEL_LENGTH: usize = 40;

/// An axis of the grid.
struct Dimension<'a> {
    name: &'a str,
    /// In rising order, if they are numbers.
    levels: Vec<Level>,
}

struct Level {
    text: String,
    number: Option<f64>,
    /// What this value adds to the number of a cell.
    offset: usize,
}

impl Level {
    fn label(&self) -> String {
        let mut characters = if self.text == "inf" { "∞" } else { &self.text }.chars();
        let mut label: String = characters.by_ref().take(MAX_LABEL_LENGTH).collect();
        label.extend(characters.next().map(|_| '…'));
        label
    }
}

impl<'a> Dimension<'a> {
    fn new(parameter: &'a Parameter, stride: usize) -> Self {
        let (name, values) = (parameter.name(), parameter.values());
        let numeric = name != "seed" && values.iter().all(|text| text.parse::<f64>().is_ok());
        let level = |(index, text): (usize, &'a String)| Level {
            text: readable(name, text),
            number: text.parse().ok().filter(|_| numeric),
            offset: index * stride,
        };
        let mut levels: Vec<_> = values.iter().enumerate().map(level).collect();
        levels.sort_by(|a, b| a.number.unwrap_or(0.0).total_cmp(&b.number.unwrap_or(0.0)));
        Self { name, levels }
    }

    fn numbers(&self) -> Option<Vec<f64>> {
        self.levels.iter().map(|level| level.number).collect()
    }

    fn is_numeric(&self) -> bool {
        self.levels[0].number.is_some()
    }

    fn naming(&self, level: &Level) -> String {
        if self.name == "objective" {
            level.label()
        } else {
            format!("{} = {}", self.name, level.label())
        }
    }

    fn cells(&self) -> Cells {
        match self.numbers() {
            Some(numbers) => Cells::numbers(self.name, numbers),
            None => Cells::categories(self.name, self.levels.iter().map(Level::label)),
        }
    }

    /// A chart's axis, and the place of each level on it. Names and ∞ have no place on a scale.
    fn axis(&self) -> (Axis, Vec<f64>) {
        let count = self.levels.len();
        if let Some(numbers) = self.numbers().filter(|numbers| numbers[count - 1].is_finite()) {
            let (low, middle, high) = (numbers[0], numbers[(count - 1) / 2], numbers[count - 1]);
            let geometric = low > 0.0 && high >= 10.0 * low && middle < high / 3.0;
            return (
                if geometric { Axis::log(self.name) } else { Axis::linear(self.name) },
                numbers,
            );
        }
        let places = (0..count).map(|place| place as f64);
        let ticks = places.clone().zip(self.levels.iter().map(Level::label)).rev();
        let ticks: Vec<_> = ticks.step_by(count.div_ceil(12)).rev().collect();
        (
            Axis::linear(self.name).range(-0.5, count as f64 - 0.5).named_ticks(ticks),
            places.collect(),
        )
    }
}

/// The axes of the grid: numbers before names, and the longest first. One cell has its objective.
fn dimensions(study: &Study) -> Vec<Dimension<'_>> {
    let mut stride = study.cells();
    let mut dimensions = Vec::new();
    for parameter in study.parameters().iter().filter(|parameter| parameter.values().len() > 1) {
        stride /= parameter.values().len();
        dimensions.push(Dimension::new(parameter, stride));
    }
    if dimensions.is_empty() {
        dimensions.push(Dimension::new(&study.parameters()[0], 1));
    }
    dimensions.sort_by_key(|axis| std::cmp::Reverse((axis.is_numeric(), axis.levels.len())));
    dimensions
}

/// The first axis runs across, the second makes lines or rows, and the others make panels.
pub(super) fn draw(study: &Study, outcomes: &[Option<Outcomes>]) -> Figure {
    let dimensions = dimensions(study);
    let (across, second) = (&dimensions[0], dimensions.get(1));
    let others = dimensions.get(2..).unwrap_or_default();
    let count: usize = others.iter().map(|axis| axis.levels.len()).product();
    let panel = |mut number: usize| -> Panel {
        let (mut offset, mut names) = (0, Vec::new());
        for axis in others {
            let level = &axis.levels[number % axis.levels.len()];
            number /= axis.levels.len();
            offset += level.offset;
            names.push(axis.naming(level));
        }
        let (outcomes, title) = (&outcomes[offset..], names.join(", "));
        let max_lines = |axis: &Dimension<'_>| {
            if axis.is_numeric() { MAX_NUMERIC_LINES } else { MAX_NAMED_LINES }
        };
        match second {
            Some(rows) if rows.levels.len() > max_lines(rows) => {
                heat_map(across, rows, outcomes).title(title).into()
            }
            lines => chart(across, lines, outcomes).title(title).into(),
        }
    };

    let mut title = study.title().to_owned();
    if count > MAX_PANELS {
        title += &format!(" (the first {MAX_PANELS} of {count} panels)");
    }
    let missing = outcomes.iter().filter(|outcomes| outcomes.is_none()).count();
    if missing > 0 {
        title += &format!(" ({missing} of {} cells missing)", outcomes.len());
    }
    let columns = if count == 4 { 2 } else { 3 };
    Figure::grid(columns, (0..count.min(MAX_PANELS)).map(panel)).title(title.trim_start())
}

fn heat_map(
    columns: &Dimension<'_>,
    rows: &Dimension<'_>,
    outcomes: &[Option<Outcomes>],
) -> HeatMap {
    let rate = |column: usize, row: usize| {
        outcomes[columns.levels[column].offset + rows.levels[row].offset]
            .as_ref()
            .map(Outcomes::rate)
    };
    HeatMap::new(columns.cells(), rows.cells(), RATE, rate).range(0.0, 1.0)
}

fn chart(
    across: &Dimension<'_>,
    lines: Option<&Dimension<'_>>,
    outcomes: &[Option<Outcomes>],
) -> Chart {
    let (axis, places) = across.axis();
    let series = |offset: usize| {
        // A missing cell is NaN, which leaves a gap in the line.
        let measured = across.levels.iter().zip(&places).map(|(level, &x)| {
            let outcomes = outcomes[offset + level.offset].as_ref();
            let (low, high) = outcomes.map_or((f64::NAN, f64::NAN), Outcomes::interval);
            ((x, outcomes.map_or(f64::NAN, Outcomes::rate)), (x, low, high))
        });
        let (points, intervals): (Vec<_>, Vec<_>) = measured.unzip();
        let complete = points.iter().all(|(_, rate)| !rate.is_nan());
        match across.is_numeric() {
            true if points.len() > MAX_MARKERS && complete => Series::line(points).band(intervals),
            true => Series::line_with_markers(points).error_bars(intervals),
            false => Series::markers(points).error_bars(intervals),
        }
    };
    let rate = Axis::linear(format!("{RATE}, with 95% interval")).range(-0.04, 1.04);
    let chart = Chart::new(axis, rate);
    let Some(lines) = lines else { return chart.series(series(0)) };
    let line = |(colour, level): (usize, &Level)| {
        series(level.offset).label(lines.naming(level)).colour(colour)
    };
    chart.all_series(lines.levels.iter().enumerate().map(line))
}
