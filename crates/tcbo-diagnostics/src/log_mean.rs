//! Means of numbers that are known by their logarithms.

use libm::{exp, log};

use crate::Estimate;
use crate::estimate::student;

/// A mean that rests on fewer effective points than this is not reliable.
const LEAST_EFFECTIVE_SIZE: f64 = 30.0;

/// The mean of two or more terms wᵢ ≥ 0.
pub(crate) struct LogMean {
    /// log(Σ wᵢ / n).
    pub(crate) estimate: Estimate,
    /// (Σ wᵢ)² / Σ wᵢ².
    pub(crate) effective_size: f64,
}

impl LogMean {
    /// From log wᵢ. The interval is the delta method's.
    pub(crate) fn of(logs: impl ExactSizeIterator<Item = f64> + Clone) -> Self {
        let count = logs.len();
        let n = count as f64;
        let top = logs.clone().fold(f64::NEG_INFINITY, f64::max);
        if top.is_infinite() {
            // Every term is 0, or the logarithm of one overflows.
            let effective_size = if top < 0.0 { n } else { 1.0 };
            return Self::flagged(Estimate::exact(top), effective_size);
        }
        let (sum, squares) = logs
            .map(|x| exp(x - top))
            .fold((0.0, 0.0), |(sum, squares), w| (sum + w, squares + w * w));
        let effective_size = sum * sum / squares;
        let relative_error = ((n / effective_size - 1.0).max(0.0) / (n - 1.0)).sqrt();
        let margin = student(count - 1) * relative_error;
        Self::flagged(Estimate::around(top + log(sum / n), margin), effective_size)
    }

    fn flagged(estimate: Estimate, effective_size: f64) -> Self {
        let estimate = estimate.open_above_if(effective_size < LEAST_EFFECTIVE_SIZE);
        Self { estimate, effective_size }
    }
}
