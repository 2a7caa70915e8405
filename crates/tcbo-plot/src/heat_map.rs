//! Heat maps and their colour bar.

use std::ops::Range;

use crate::axis::Scale;
use crate::canvas::Canvas;
use crate::frame::{Guide, Upright};
use crate::geometry::Rect;
use crate::legend::{Entry, Look};
use crate::style::{Colour, MISSING, viridis};
use crate::ticks::{self, Tick};
use crate::{Axis, Error};

/// The gap before a cell that is set off, and that cell's least size, as fractions of the axis.
const SET_OFF_GAP: f64 = 0.03;
const SET_OFF_SIZE: f64 = 0.06;

/// The columns of a [`HeatMap`] from left to right, or its rows from bottom to top.
#[derive(Clone, Debug)]
pub struct Cells {
    label: String,
    names: Vec<String>,
    /// Empty for categories.
    values: Vec<f64>,
    set_off: bool,
}

impl Cells {
    /// One cell for each number, all of the same size. A final ∞ is set off by a gap.
    pub fn numbers(label: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let values: Vec<f64> = values.into_iter().collect();
        let named = Self::categories(label, values.iter().map(|&value| ticks::number(value)));
        let set_off = values.len() > 1 && values.last() == Some(&f64::INFINITY);
        Self { values, set_off, ..named }
    }

    /// One cell for each name.
    pub fn categories<S: Into<String>>(
        label: impl Into<String>,
        names: impl IntoIterator<Item = S>,
    ) -> Self {
        let names = names.into_iter().map(Into::into).collect();
        Self { label: label.into(), names, values: Vec::new(), set_off: false }
    }

    /// The number of cells before the gap.
    fn joined(&self) -> usize {
        self.names.len() - usize::from(self.set_off)
    }

    /// The fraction of the axis that they cover.
    fn joined_size(&self) -> f64 {
        let last = ((1.0 - SET_OFF_GAP) / self.names.len() as f64).max(SET_OFF_SIZE);
        if self.set_off { 1.0 - SET_OFF_GAP - last } else { 1.0 }
    }

    /// Each run of touching cells, and the fractions of the axis between which it lies.
    fn blocks(&self) -> impl Iterator<Item = (Range<usize>, f64, f64)> {
        let (count, size) = (self.joined(), self.joined_size());
        let last = self.set_off.then_some((count..count + 1, size + SET_OFF_GAP, 1.0));
        [(0..count, 0.0, size)].into_iter().chain(last)
    }

    /// Round ticks at fractional cell indices, if there are many numbers and they rise evenly.
    fn round_ticks(&self) -> Option<Vec<Tick>> {
        let values = self.values.get(..self.joined()).filter(|values| values.len() > 12)?;
        let (first, last) = (values[0], values[values.len() - 1]);
        let step = (last - first) / (values.len() - 1) as f64;
        let even = values.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < 1e-6 * step);
        let index = |(value, name): Tick| ((value - first) / step, name);
        even.then(|| ticks::linear(first, last, 6.0).into_iter().map(index).collect())
    }

    fn guide(&self) -> Guide {
        let (count, size) = (self.joined(), self.joined_size());
        let each = || (0..count).map(|i| (i as f64, self.names[i].clone())).collect();
        let centre = |(index, name): Tick| ((index + 0.5) / count as f64 * size, name);
        let mut ticks: Vec<Tick> =
            self.round_ticks().unwrap_or_else(each).into_iter().map(centre).collect();
        if self.set_off {
            ticks.push(((size + SET_OFF_GAP + 1.0) / 2.0, self.names[count].clone()));
        }
        let names = self.values.is_empty() || count <= 12;
        Guide {
            label: self.label.clone(),
            ticks,
            minor: Vec::new(),
            names,
            keep_last: self.set_off,
        }
    }
}

/// A panel of coloured cells (viridis) with a colour bar.
///
/// The heat maps of a figure share one bar if all have the same bar label and range.
#[derive(Clone, Debug)]
pub struct HeatMap {
    pub(crate) title: String,
    pub(crate) bar: Axis,
    columns: Cells,
    rows: Cells,
    /// Row by row from the bottom; not finite where missing.
    pub(crate) values: Vec<f64>,
}

impl HeatMap {
    /// A map of `value(column, row)`, which the colour bar calls `label`.
    /// A cell that is `None` or not finite is grey, and the legend says so.
    pub fn new(
        columns: Cells,
        rows: Cells,
        label: impl Into<String>,
        mut value: impl FnMut(usize, usize) -> Option<f64>,
    ) -> Self {
        let width = columns.names.len();
        let values = (0..width * rows.names.len())
            .map(|i| value(i % width, i / width).unwrap_or(f64::NAN))
            .collect();
        Self { title: String::new(), bar: Axis::linear(label), columns, rows, values }
    }

    /// Sets the title above the panel.
    #[must_use]
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Fixes the range of the colour bar. A value outside it takes the colour of the nearer end.
    #[must_use]
    pub fn range(mut self, low: f64, high: f64) -> Self {
        self.bar = self.bar.range(low, high);
        self
    }

    /// The height of a plot area of this width, with room to name up to 40 categories.
    pub(crate) fn height(&self, width: f64) -> f64 {
        let named = if self.rows.values.is_empty() { &self.rows.names[..] } else { &[] };
        let lines = named
            .iter()
            .map(|name| name.chars().count().div_ceil(12))
            .max()
            .unwrap_or(0)
            .clamp(1, 3);
        (0.9 * width).max(90.0).max(10.0 * (lines * named.len().min(40)) as f64)
    }

    pub(crate) fn guides(&self) -> Result<(Guide, Guide), Error> {
        if self.values.is_empty() {
            return Err(Error::Empty);
        }
        Ok((self.columns.guide(), self.rows.guide()))
    }

    pub(crate) fn legend(&self) -> Vec<Entry> {
        let key = ("no data".to_owned(), Look { fill: Some(MISSING), ..Look::default() });
        let missing = self.values.iter().any(|value| !value.is_finite());
        missing.then_some(key).into_iter().collect()
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas, area: Rect, bar: &ColourBar) {
        for (columns, left, right) in self.columns.blocks() {
            for (rows, bottom, top) in self.rows.blocks() {
                let ((left, top), (right, bottom)) = (area.at(left, top), area.at(right, bottom));
                let row_colours = |row: usize| {
                    let values = &self.values[row * self.columns.names.len()..][columns.clone()];
                    values.iter().map(|&value| bar.colour(value)).collect()
                };
                let colours: Vec<Vec<Colour>> = rows.map(row_colours).collect();
                draw_cells(canvas, Rect { left, top, right, bottom }, &colours);
            }
        }
    }
}

/// Fills `area` with rows of cells from the bottom up, merging equal neighbours in a row.
///
/// Each cell reaches under those drawn after it. Were they only to touch, a PDF viewer's
/// anti-aliasing would let the white page shine through as a seam.
fn draw_cells(canvas: &mut Canvas, area: Rect, rows: &[Vec<Colour>]) {
    const OVERLAP: f64 = 0.4;
    for (row, colours) in rows.iter().enumerate() {
        let corner = |column: usize, row: usize| {
            area.at(column as f64 / colours.len() as f64, row as f64 / rows.len() as f64)
        };
        let mut column = 0;
        for run in colours.chunk_by(|a, b| a == b) {
            let (left, bottom) = corner(column, row);
            column += run.len();
            let (right, top) = corner(column, row + 1);
            let (right, top) = ((right + OVERLAP).min(area.right), (top - OVERLAP).max(area.top));
            canvas.rect(Rect { left, top, right, bottom }, run[0]);
        }
    }
    canvas.outline(area);
}

pub(crate) struct ColourBar {
    scale: Scale,
    guide: Guide,
}

impl ColourBar {
    const OFFSET: f64 = 10.0;
    const WIDTH: f64 = 9.0;

    /// The bar on `axis` for all of `maps`.
    pub(crate) fn new(axis: &Axis, maps: &[&HeatMap]) -> Result<Self, Error> {
        let scale = axis.scale(maps.iter().flat_map(|map| map.values.iter().copied()), 0.0)?;
        Ok(Self { scale, guide: axis.guide(scale, 6.0) })
    }

    fn colour(&self, value: f64) -> Colour {
        if value.is_finite() { viridis(self.scale.fraction(value)) } else { MISSING }
    }

    fn side(&self, height: f64) -> Upright {
        Upright::new(&self.guide, height)
    }

    /// The room that it needs to the right of a plot area of this height.
    pub(crate) fn width(&self, height: f64) -> f64 {
        Self::OFFSET + Self::WIDTH + self.side(height).width()
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas, beside: Rect) {
        let area =
            Rect::new((beside.right + Self::OFFSET, beside.top), Self::WIDTH, beside.height());
        let steps: Vec<Vec<Colour>> =
            (0..128).map(|i| vec![viridis(f64::from(i) / 127.0)]).collect();
        draw_cells(canvas, area, &steps);
        self.side(area.height()).draw_right(canvas, area);
    }
}
