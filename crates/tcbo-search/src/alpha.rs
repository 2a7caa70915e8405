//! The choice of the inverse temperature α at each step.

use tcbo_sde::parameter::require;
use tcbo_sde::parameter::{ALPHA, MAX_ALPHA};
use tcbo_sde::weights::{EffectiveAlpha, geometric_alpha, weight};
use tcbo_sde::{Error, Noise};

/// How a search chooses the α of the weights wⁱ = exp(−α f(xⁱ)).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Alpha {
    /// The same α at every step, as in the paper.
    Fixed(f64),
    /// α = `first` · `factor`ᵏ at step k of each swarm, up to 10³⁰⁰.
    Geometric {
        /// The α of step 0.
        first: f64,
        /// The growth with each step, 1 or more.
        factor: f64,
    },
    /// The α at which (Σ wⁱ)² / Σ (wⁱ)² is this share of the particles, between 0 and 1.
    /// The search then does not depend on the units of f.
    EffectiveSampleSize(f64),
}

/// Weights exp(−α · gap), where a gap is f − min f in some unit, and NaN for a failed value.
pub(crate) struct Weighting {
    pub(crate) alpha: f64,
    pub(crate) gaps: Vec<f64>,
}

impl Alpha {
    /// A covariance needs many particles to carry weight. The other kinds of noise do best when
    /// the consensus point is nearly the best particle, as with the paper's large α.
    pub(crate) fn suited_to(noise: Noise) -> Self {
        Self::EffectiveSampleSize(if noise == Noise::Covariance { 0.35 } else { 0.02 })
    }

    pub(crate) fn check(self) -> Result<(), Error> {
        match self {
            Self::Fixed(alpha) => ALPHA.check("alpha", &alpha),
            Self::Geometric { first, factor } => {
                let grows = factor.is_finite() && factor >= 1.0;
                require(grows, "alpha-growth", factor, "a finite number, 1 or more")?;
                ALPHA.check("alpha", &first)
            }
            Self::EffectiveSampleSize(share) => {
                require(share > 0.0 && share < 1.0, "ess", share, "above 0 and below 1")
            }
        }
    }

    /// The weights of `values` at a swarm's `step`. `sorted` has the finite ones, at least one.
    pub(crate) fn weigh(self, step: u64, values: &[Option<f64>], sorted: &[f64]) -> Weighting {
        let gap = |value: f64| (value - sorted[0]).min(f64::MAX);
        let gaps_in = |unit: f64| -> Vec<f64> {
            values.iter().map(|v| v.map_or(f64::NAN, |v| (gap(v) / unit).min(f64::MAX))).collect()
        };
        match self {
            Self::Fixed(alpha) => Weighting { alpha, gaps: gaps_in(1.0) },
            Self::Geometric { first, factor } => {
                let alpha = geometric_alpha(first, factor, MAX_ALPHA, step);
                Weighting { alpha, gaps: gaps_in(1.0) }
            }
            Self::EffectiveSampleSize(share) => {
                let EffectiveAlpha { alpha, unit, .. } = EffectiveAlpha::new(share, sorted);
                Weighting { alpha, gaps: gaps_in(unit) }
            }
        }
    }
}

impl Weighting {
    /// How much each particle counts as a bad example: more with each rank in the worse half, and
    /// 1 in all. A tie or a failure says nothing about the shape of a basin, and gets none.
    pub(crate) fn blame(&self) -> Vec<f64> {
        let mut sorted: Vec<f64> = self.gaps.iter().copied().filter(|gap| !gap.is_nan()).collect();
        sorted.sort_by(f64::total_cmp);
        let middle = (sorted.len() - 1) as f64 / 2.0;
        let excess = |rank: usize| (rank as f64 - middle).max(0.0);
        let total = (0..sorted.len()).map(excess).sum::<f64>().max(1.0);
        let rank = |gap: &f64| sorted.partition_point(|other| other < gap);
        self.gaps.iter().map(|gap| excess(rank(gap)) / total).collect()
    }

    /// The weights, which add up to 1.
    pub(crate) fn weights(&self) -> Vec<f64> {
        let weights: Vec<f64> = self.gaps.iter().map(|&gap| weight(self.alpha, gap)).collect();
        let total: f64 = weights.iter().sum();
        weights.into_iter().map(|weight| weight / total).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn weights(alpha: Alpha, step: u64, sorted: &[f64]) -> Vec<f64> {
        let values: Vec<_> = sorted.iter().copied().map(Some).chain([None]).collect();
        alpha.weigh(step, &values, sorted).weights()
    }

    #[test]
    fn the_effective_sample_size_is_met_in_any_units() {
        for (unit, power) in [(1.0, 1), (1e-200, 2), (1e200, 30)] {
            let sorted: Vec<_> = (0..50).map(|i| unit * f64::from(i).powi(power)).collect();
            let weights = weights(Alpha::EffectiveSampleSize(0.3), 0, &sorted);
            let size = 1.0 / weights.iter().map(|w| w * w).sum::<f64>();
            assert!((size - 15.0).abs() < 0.1 && weights[50] == 0.0, "{size}");
        }
    }

    #[test]
    fn a_geometric_alpha_grows_with_the_step() {
        // α = ln 2 at step 3.
        let alpha = Alpha::Geometric { first: std::f64::consts::LN_2 / 8.0, factor: 2.0 };
        assert!((weights(alpha, 3, &[5.0, 6.0])[1] - 1.0 / 3.0).abs() < 1e-15);
        assert_eq!(weights(alpha, u64::MAX, &[f64::MIN, f64::MAX]), [1.0, 0.0, 0.0]);
    }
}
