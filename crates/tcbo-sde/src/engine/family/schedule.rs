//! The α of step k: min(α growthᵏ, max), or the α that leaves an effective share of the particles.

use crate::Scheme;
use crate::engine::Blocks;
use crate::engine::weights::{EffectiveAlpha, geometric_alpha};

/// Space to sort the values in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Schedule {
    sorted: Vec<f64>,
}

impl Schedule {
    pub(crate) fn alpha(&mut self, scheme: &Scheme, step: u64, values: &Blocks) -> f64 {
        let &Scheme { alpha, alpha_growth, alpha_max, .. } = scheme;
        match scheme.ess {
            Some(share) => self.effective(share, values).min(alpha_max),
            None if alpha_growth == 1.0 => alpha.min(alpha_max),
            None => geometric_alpha(alpha, alpha_growth, alpha_max, step),
        }
    }

    fn effective(&mut self, share: f64, values: &Blocks) -> f64 {
        self.sorted.clear();
        self.sorted.reserve(values.particles());
        self.sorted.extend(values.numbers().filter(|value| value.is_finite()));
        if self.sorted.is_empty() {
            return 0.0;
        }
        self.sorted.sort_unstable_by(f64::total_cmp);
        let EffectiveAlpha { alpha, unit } = EffectiveAlpha::new(share, &self.sorted);
        alpha / unit
    }
}
