//! The axes of a study's grid, as a figure shows them.

use tcbo_plot::{Axis, Cells};
use tcbo_study::Results;

use super::readable;

const MAX_LABEL_LENGTH: usize = 40;

/// An axis of the grid.
pub(super) struct Dimension<'a> {
    pub(super) name: &'a str,
    /// In rising order, if they are numbers.
    pub(super) levels: Vec<Level>,
}

pub(super) struct Level {
    text: String,
    number: Option<f64>,
    /// What this value adds to the number of a cell.
    pub(super) offset: usize,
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
    fn new((name, values): (&'a str, &'a [String]), stride: usize) -> Self {
        let is_number = |text: &String| text.parse().is_ok_and(|x: f64| x > f64::NEG_INFINITY);
        let numeric = name != "seed" && values.iter().all(is_number);
        let level = |(index, text): (usize, &'a String)| Level {
            text: readable(text),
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

    pub(super) fn is_numeric(&self) -> bool {
        self.levels[0].number.is_some()
    }

    pub(super) fn naming(&self, level: &Level) -> String {
        if self.name == "objective" {
            level.label()
        } else {
            format!("{} = {}", self.name, level.label())
        }
    }

    pub(super) fn cells(&self) -> Cells {
        match self.numbers() {
            Some(numbers) => Cells::numbers(self.name, numbers),
            None => Cells::categories(self.name, self.levels.iter().map(Level::label)),
        }
    }

    /// A chart's axis, and the place of each level on it. Names and ∞ have no place on a scale.
    pub(super) fn axis(&self) -> (Axis, Vec<f64>) {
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

/// The axes of the grid: numbers before names, and the longest first. One cell has its first
/// parameter.
pub(super) fn dimensions(results: &Results) -> Vec<Dimension<'_>> {
    let mut stride = results.cells();
    let mut dimensions = Vec::new();
    for parameter in results.parameters().into_iter().filter(|(_, values)| values.len() > 1) {
        stride /= parameter.1.len();
        dimensions.push(Dimension::new(parameter, stride));
    }
    if dimensions.is_empty() {
        dimensions.push(Dimension::new(results.parameters()[0], 1));
    }
    dimensions.sort_by_key(|axis| std::cmp::Reverse((axis.is_numeric(), axis.levels.len())));
    dimensions
}
