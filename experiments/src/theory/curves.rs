//! The result file of one experiment: named curves, each point with its interval.

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use tcbo_diagnostics::Estimate;
use tcbo_plot::Series;

use super::rounded;
use crate::Lab;

/// The colour of a control in every figure: sky blue, with crosses.
pub const CONTROL: usize = 5;
/// The colour of a bound or an exact law that stands alone in its panel: black.
pub const THEORY: usize = 6;

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Row {
    curve: String,
    x: f64,
    y: f64,
    low: Option<f64>,
    high: Option<f64>,
}

impl Row {
    fn point(&self) -> (f64, f64) {
        (self.x, self.y)
    }

    fn interval(&self) -> Option<(f64, f64, f64)> {
        Some((self.x, self.low?, self.high?))
    }
}

/// The rows `curve,x,y,low,high`. An exact value has no interval, and one that a few points carry
/// has an infinite end.
#[derive(Clone, Debug, Default)]
pub struct Curves(Vec<Row>);

impl Curves {
    /// Adds a measured point.
    pub fn measured(&mut self, curve: impl Into<String>, x: f64, y: Estimate) {
        let [x, y, low, high] = [x, y.value(), y.low(), y.high()].map(rounded);
        self.0.push(Row { curve: curve.into(), x, y, low: Some(low), high: Some(high) });
    }

    /// Adds a point without sampling error.
    pub fn exact(&mut self, curve: impl Into<String>, x: f64, y: f64) {
        let [x, y] = [x, y].map(rounded);
        self.0.push(Row { curve: curve.into(), x, y, low: None, high: None });
    }

    /// Writes `data/results/NAME.csv`, curve by curve.
    pub fn write(mut self, lab: &Lab, name: &str) -> Result<()> {
        self.0.sort_by(|a, b| a.curve.cmp(&b.curve));
        lab.write_results(name, &self.0)
    }

    /// Reads `data/results/NAME.csv`.
    pub fn read(lab: &Lab, name: &str) -> Result<Self> {
        lab.read_results(name).map(Self)
    }

    fn rows(&self, curve: &str) -> Result<Vec<&Row>> {
        let rows: Vec<_> = self.0.iter().filter(|row| row.curve == curve).collect();
        ensure!(!rows.is_empty(), "the results have no curve {curve:?}; compute them again");
        Ok(rows)
    }

    /// A curve's points.
    pub fn points(&self, curve: &str) -> Result<Vec<(f64, f64)>> {
        Ok(self.rows(curve)?.into_iter().map(Row::point).collect())
    }

    /// A curve's value at `x`.
    pub fn at(&self, curve: &str, x: f64) -> Result<f64> {
        let row = self.rows(curve)?.into_iter().find(|row| row.x == x);
        row.map(|row| row.y).with_context(|| format!("the curve {curve:?} has no point at {x}"))
    }

    /// A curve as a line in the band of its intervals.
    pub fn line(&self, curve: &str) -> Result<Series> {
        let band = self.rows(curve)?.into_iter().filter_map(Row::interval);
        Ok(Series::line(self.points(curve)?).band(band))
    }

    /// A curve as labelled markers with error bars. In every figure, a hollow marker means only
    /// that a few points carry the estimate.
    pub fn markers(&self, curve: &str, label: &str, colour: usize) -> Result<Vec<Series>> {
        let is_open = |row: &&Row| row.interval().is_some_and(|(_, a, b)| (b - a).is_infinite());
        let (open, closed): (Vec<_>, Vec<_>) = self.rows(curve)?.into_iter().partition(is_open);
        let markers =
            |rows: &[&Row]| Series::markers(rows.iter().map(|row| row.point())).colour(colour);
        let bars = closed.iter().filter_map(|row| row.interval());
        let reliable = markers(&closed).error_bars(bars).label(label);
        let unreliable = markers(&open).hollow().label(format!("{label}, unreliable"));
        let series = [(&closed, reliable), (&open, unreliable)].into_iter();
        Ok(series.filter(|(rows, _)| !rows.is_empty()).map(|(_, series)| series).collect())
    }
}
