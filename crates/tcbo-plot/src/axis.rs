//! Numeric axes: what the caller asks for, and the scale that results from the data.

use crate::Error;
use crate::frame::Guide;
use crate::ticks::{self, Tick};

/// A labelled linear or logarithmic axis of a [`Chart`](crate::Chart).
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    label: String,
    log: bool,
    range: Option<(f64, f64)>,
    ticks: Option<Vec<Tick>>,
}

impl Axis {
    /// A linear axis that spans the data.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), log: false, range: None, ticks: None }
    }

    /// A logarithmic axis that spans the positive data. Other values are left out.
    pub fn log(label: impl Into<String>) -> Self {
        Self { log: true, ..Self::linear(label) }
    }

    /// Fixes the range. Data outside it is clipped.
    #[must_use]
    pub fn range(mut self, low: f64, high: f64) -> Self {
        self.range = Some((low, high));
        self
    }

    /// Puts the ticks at these values.
    #[must_use]
    pub fn ticks(self, values: impl IntoIterator<Item = f64>) -> Self {
        self.named_ticks(values.into_iter().map(|value| (value, ticks::number(value))))
    }

    /// Puts the ticks at these values, with these labels.
    #[must_use]
    pub fn named_ticks<S: Into<String>>(
        mut self,
        ticks: impl IntoIterator<Item = (f64, S)>,
    ) -> Self {
        self.ticks = Some(ticks.into_iter().map(|(value, name)| (value, name.into())).collect());
        self
    }

    pub(crate) fn or_range(mut self, range: (f64, f64)) -> Self {
        self.range.get_or_insert(range);
        self
    }

    /// The fixed range, or else the range of `data` widened by `padding` of it at each end.
    pub(crate) fn scale(
        &self,
        data: impl Iterator<Item = f64>,
        padding: f64,
    ) -> Result<Scale, Error> {
        let log = self.log;
        if let Some((low, high)) = self.range {
            let scale = Scale { log, low, high };
            return match scale.shows(low) && scale.shows(high) && scale.half_span() > 0.0 {
                true => Ok(scale),
                false => Err(Error::Range { label: self.label.clone(), low, high }),
            };
        }
        let unit = if log {
            Scale { log, low: 1.0, high: 10.0 }
        } else {
            Scale { log, low: 0.0, high: 1.0 }
        };
        let shown = data.filter(|&value| unit.shows(value)).map(|value| (value, value));
        let Some((low, high)) = shown.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) else {
            return Ok(unit);
        };
        let size = low.abs().max(high.abs());
        let constant = high - low <= 1e-12 * size;
        let half_span = Scale { log, low, high }.half_span();
        let (low, high) = if log {
            let factor = if constant { 2.0 } else { libm::exp10(2.0 * padding * half_span) };
            ((low / factor).max(f64::from_bits(1)), high * factor)
        } else {
            let margin = match (size < 1e-305, constant) {
                (true, _) => 1.0,
                (false, true) => 0.1 * size,
                (false, false) => 2.0 * padding * half_span,
            };
            (low - margin, high + margin)
        };
        Ok(Scale { log, low: low.max(f64::MIN), high: high.min(f64::MAX) })
    }

    /// The label and ticks, for an axis with room for about `intervals` intervals.
    pub(crate) fn guide(&self, scale: Scale, intervals: f64) -> Guide {
        let Scale { log, low, high } = scale;
        let (ticks, minor) = match &self.ticks {
            Some(ticks) => (ticks.clone(), Vec::new()),
            None if log => {
                (ticks::logarithmic(low, high, intervals), ticks::minor(low, high, intervals))
            }
            None => (ticks::linear(low, high, intervals), Vec::new()),
        };
        let placed = ticks.into_iter().map(|(value, name)| (scale.fraction(value), name));
        let mut ticks: Vec<Tick> =
            placed.filter(|tick| (-1e-9..1.0 + 1e-9).contains(&tick.0)).collect();
        ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
        Guide {
            label: self.label.clone(),
            ticks,
            minor: minor.into_iter().map(|value| scale.fraction(value)).collect(),
            names: self.ticks.is_some(),
            keep_last: false,
        }
    }
}

/// Maps values to fractions of an axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    log: bool,
    low: f64,
    high: f64,
}

impl Scale {
    fn shows(self, value: f64) -> bool {
        value.is_finite() && (!self.log || value > 0.0)
    }

    /// Halved, so that no difference of two finite values overflows.
    fn half(self, value: f64) -> f64 {
        0.5 * if self.log { libm::log10(value) } else { value }
    }

    pub(crate) fn half_span(self) -> f64 {
        self.half(self.high) - self.half(self.low)
    }

    /// 0 at the lower end, 1 at the upper, and NaN for a value that has no place on the axis.
    pub(crate) fn fraction(self, value: f64) -> f64 {
        if !self.shows(value) {
            return f64::NAN;
        }
        ((self.half(value) - self.half(self.low)) / self.half_span()).clamp(-1e9, 1e9)
    }

    /// Like `fraction`, but the end of an interval may lie infinitely far off the axis.
    pub(crate) fn reach(self, value: f64) -> f64 {
        match value {
            _ if value.is_nan() || self.shows(value) => self.fraction(value),
            f64::INFINITY => 1e9,
            _ => -1e9,
        }
    }
}
