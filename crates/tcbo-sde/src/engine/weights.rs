//! The Gibbs weights wⁱ = exp(−α (f(xⁱ) − min f)), and the α that spreads them over a given share.

use std::f64::consts::LOG2_E;
use std::slice;

use fearless_simd::Simd;

use crate::vector::{F64s, Row, exp2};

/// Weights below 2⁻⁵⁰⁰ count as zero. The best particle has weight 1, so they are far below
/// rounding; leaving them out skips most blocks at large α and keeps subnormals out of the sums.
pub(super) const NEGLIGIBLE_LOG2_WEIGHT: f64 = -500.0;

/// The weights of one swarm, for vector code.
#[derive(Clone, Copy)]
pub(super) struct Gibbs {
    pub(super) least: f64,
    /// α log₂e.
    scale: f64,
}

impl Gibbs {
    /// A particle gets no weight if its value is NaN or +∞; none may be −∞.
    #[inline(always)]
    pub(super) fn new<S: Simd>(simd: S, alpha: f64, values: &[Row]) -> Self {
        let mut least = F64s::<S, 1>::splat(simd, f64::INFINITY);
        for row in values {
            least = least.min(F64s::load(simd, slice::from_ref(row)));
        }
        let mut lanes = [Row::NAN];
        least.store(&mut lanes);
        Self { least: lanes[0].least(), scale: alpha * LOG2_E }
    }

    /// log₂ wⁱ. It is NaN or −∞ for a particle without weight.
    #[inline(always)]
    pub(super) fn log2_weights<S: Simd, const W: usize>(self, values: F64s<S, W>) -> F64s<S, W> {
        (self.least - values) * self.scale
    }
}

/// The weights for these log₂ w ≤ 0, with 0 for the negligible ones and for NaN.
#[inline(always)]
pub(super) fn to_weights<S: Simd, const W: usize>(log2_weights: F64s<S, W>) -> F64s<S, W> {
    log2_weights.if_above(NEGLIGIBLE_LOG2_WEIGHT, exp2(log2_weights), 0.0)
}

/// One weight, from the gap f − min f. A NaN gap is a failed value.
pub fn weight(alpha: f64, gap: f64) -> f64 {
    if gap.is_nan() { 0.0 } else { libm::exp(-alpha * gap.min(f64::MAX)) }
}

/// α growthᵏ at step k, up to `most`.
pub fn geometric_alpha(first: f64, growth: f64, most: f64, step: u64) -> f64 {
    (first * libm::pow(growth, step as f64).min(f64::MAX)).min(most)
}

/// The α at which (Σ wⁱ)² / Σ (wⁱ)² is `share` of the finite values, as `alpha / unit`.
///
/// The two are kept apart because their quotient may overflow.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct EffectiveAlpha {
    /// The α for gaps that are measured in `unit`.
    pub alpha: f64,
    /// A typical gap between two values.
    pub unit: f64,
}

impl EffectiveAlpha {
    /// `sorted` has the finite values, at least one.
    pub fn new(share: f64, sorted: &[f64]) -> Self {
        let gap = |value: &f64| (value - sorted[0]).min(f64::MAX);
        // In units of the first gap beyond the sample, the α that we look for is near 1.
        let size = share * sorted.len() as f64;
        let beyond = &sorted[(size as usize).clamp(1, sorted.len())..];
        let unit = beyond.iter().map(gap).find(|&gap| gap > 0.0).unwrap_or(1.0);

        // Bisects log₂ α. The size falls as α grows, to the number of ties for the best.
        let (mut low, mut high) = (-8.0_f64, 8.0);
        for _ in 0..10 {
            let middle = low.midpoint(high);
            let alpha = libm::exp2(middle);
            let weights = sorted.iter().map(|value| weight(alpha, gap(value) / unit));
            let (sum, squares) = weights.fold((0.0, 0.0), |(s, q), w| (s + w, q + w * w));
            if sum * sum > size * squares { low = middle } else { high = middle }
        }
        Self { alpha: libm::exp2(low.midpoint(high)), unit }
    }
}
