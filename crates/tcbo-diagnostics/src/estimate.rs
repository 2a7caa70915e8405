//! A number with its uncertainty.

use crate::Error;
use crate::error::{require, require_finite, require_two};

/// The 99.5% quantile of the standard normal law.
pub(crate) const Z: f64 = 2.575_829_303_548_901;

/// A number with a 99% confidence interval, which takes the observations to be independent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    value: f64,
    low: f64,
    high: f64,
    reliable: bool,
}

impl Estimate {
    /// A number without sampling error.
    pub fn exact(value: f64) -> Self {
        Self::between(value, value, value)
    }

    /// The mean x̄ ± t s/√n, with Student's t. It needs a finite variance and does not check that.
    ///
    /// # Errors
    /// If there are fewer than two observations, or one is not finite.
    pub fn mean_of(observations: &[f64]) -> Result<Self, Error> {
        require_two(observations.len())?;
        require_finite("observation", observations)?;
        let n = observations.len() as f64;
        // In units of the largest observation, no sum or square overflows.
        let unit = observations.iter().fold(f64::MIN_POSITIVE, |unit, x| unit.max(x.abs()));
        let mean = observations.iter().map(|x| x / unit).sum::<f64>() / n;
        let squares: f64 = observations.iter().map(|x| x / unit - mean).map(|x| x * x).sum();
        let margin = student(observations.len() - 1) * (squares / (n - 1.0) / n).sqrt();
        Ok(Self::around(mean, margin).map(|x| x * unit))
    }

    /// The share `count`/`total`, with Wilson's interval.
    ///
    /// # Errors
    /// If `total` is below 2 or below `count`.
    pub fn share(count: usize, total: usize) -> Result<Self, Error> {
        require_two(total)?;
        require(count <= total, "the count", count, format_args!("at most the total, {total}"))?;
        let (k, n) = (count as f64, total as f64);
        let middle = (k + Z * Z / 2.0) / (n + Z * Z);
        let margin = Z * (k * (n - k) / n + Z * Z / 4.0).sqrt() / (n + Z * Z);
        let share = k / n;
        let (low, high) = (middle - margin, middle + margin);
        Ok(Self::between(share, low.clamp(0.0, share), high.clamp(share, 1.0)))
    }

    pub(crate) fn between(value: f64, low: f64, high: f64) -> Self {
        Self { value, low, high, reliable: true }
    }

    pub(crate) fn around(value: f64, margin: f64) -> Self {
        Self::between(value, value - margin, value + margin)
    }

    /// If `few` points carry a mean, the points not yet seen may make it arbitrarily larger.
    pub(crate) fn open_above_if(self, few: bool) -> Self {
        if few { Self { high: f64::INFINITY, reliable: false, ..self } } else { self }
    }

    /// The value on this sample.
    pub fn value(self) -> f64 {
        self.value
    }

    /// The interval's lower end.
    pub fn low(self) -> f64 {
        self.low
    }

    /// The interval's upper end.
    pub fn high(self) -> f64 {
        self.high
    }

    /// False if a few points carry the estimate. The true value may then be far off, or infinite,
    /// and the interval is left open on that side.
    pub fn is_reliable(self) -> bool {
        self.reliable
    }

    /// The estimate of g(x), for a function g that only rises or only falls.
    #[must_use]
    pub fn map(self, g: impl Fn(f64) -> f64) -> Self {
        let (a, b) = (g(self.low), g(self.high));
        let (low, high) = if b < a { (b, a) } else { (a, b) };
        Self { value: g(self.value), low, high, ..self }
    }

    /// The estimate of the larger of two quantities. Its interval covers if both intervals do.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        let larger = |a: f64, b: f64| if a.is_nan() || a > b { a } else { b };
        Self {
            value: larger(self.value, other.value),
            low: larger(self.low, other.low),
            high: larger(self.high, other.high),
            reliable: self.reliable && other.reliable,
        }
    }
}

/// The 99.5% quantile of Student's t, to 0.1%, for one degree of freedom or more.
///
/// It is a table and Fisher's expansion: `statrs` would use the platform's `exp` and `ln`.
pub(crate) fn student(freedom: usize) -> f64 {
    if let Some(&tabled) = [63.6567, 9.9248, 5.8409, 4.6041, 4.0321].get(freedom - 1) {
        return tabled;
    }
    let s = Z * Z;
    let terms = [
        1.0,
        (s + 1.0) / 4.0,
        ((5.0 * s + 16.0) * s + 3.0) / 96.0,
        (((3.0 * s + 19.0) * s + 17.0) * s - 15.0) / 384.0,
        ((((79.0 * s + 776.0) * s + 1482.0) * s - 1920.0) * s - 945.0) / 92160.0,
    ];
    Z * terms.iter().rev().fold(0.0, |sum, term| sum / freedom as f64 + term)
}
