//! What changes with the step k: αₖ = min(α growthᵏ, max), σₖ = σ decayᵏ, likewise Mₖ, and the time.
//!
//! The stepper's scheme always holds the values of the present step.

use super::archive::Archive;
use super::weights::{EffectiveAlpha, geometric_alpha};
use crate::Scheme;
use crate::blocks::Blocks;

/// The value at the step from which a schedule counts.
#[derive(Clone, Copy, Debug)]
struct Anchor {
    value: f64,
    step: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Schedule {
    alpha: Anchor,
    sigma: Anchor,
    truncation: Anchor,
    time: Anchor,
    /// Space to sort the values in.
    sorted: Vec<f64>,
}

impl Schedule {
    pub(super) fn new(scheme: &Scheme) -> Self {
        let [alpha, sigma, truncation, time] = [scheme.alpha, scheme.sigma, scheme.truncation, 0.0]
            .map(|value| Anchor { value, step: 0 });
        Self { alpha, sigma, truncation, time, sorted: Vec::new() }
    }

    /// Gives the scheme its values at `step`.
    #[inline]
    pub(super) fn advance(&self, scheme: &mut Scheme, step: u64) {
        if scheme.alpha_growth != 1.0 {
            let (first, steps) = (self.alpha.value, step.saturating_sub(self.alpha.step));
            scheme.alpha = geometric_alpha(first, scheme.alpha_growth, scheme.alpha_max, steps);
        }
        for (value, anchor, decay) in [
            (&mut scheme.sigma, self.sigma, scheme.sigma_decay),
            (&mut scheme.truncation, self.truncation, scheme.truncation_decay),
        ] {
            if decay != 1.0 {
                *value = anchor.value * libm::pow(decay, step.saturating_sub(anchor.step) as f64);
            }
        }
    }

    /// Each schedule that the `new` scheme changes starts anew at `step`, from the new value.
    pub(super) fn change(&mut self, old: &Scheme, new: &Scheme, step: u64) {
        let settings = |scheme: &Scheme| {
            [
                (scheme.alpha, [scheme.alpha_growth, scheme.alpha_max]),
                (scheme.sigma, [scheme.sigma_decay; 2]),
                (scheme.truncation, [scheme.truncation_decay; 2]),
                (self.time(old, step), [scheme.dt; 2]),
            ]
        };
        let pairs = settings(old).into_iter().zip(settings(new));
        for ((_, anchor), (old, new)) in self.anchors().into_iter().zip(pairs) {
            if old != new {
                *anchor = Anchor { value: new.0, step };
            }
        }
    }

    pub(super) fn time(&self, scheme: &Scheme, step: u64) -> f64 {
        self.time.value + step.saturating_sub(self.time.step) as f64 * scheme.dt
    }

    /// The scheme's α, or the one that leaves an effective share of the particles.
    #[inline]
    pub(super) fn alpha(&mut self, scheme: &Scheme, values: &Blocks) -> f64 {
        scheme.ess.map_or(scheme.alpha, |share| self.effective(share, values)).min(scheme.alpha_max)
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

    fn anchors(&mut self) -> [(&'static str, &mut Anchor); 4] {
        let Self { alpha, sigma, truncation, time, .. } = self;
        [("alpha", alpha), ("sigma", sigma), ("truncation", truncation), ("time", time)]
    }

    pub(super) fn archive(&mut self, archive: &mut Archive) {
        for (name, anchor) in self.anchors() {
            archive.number(&format!("{name}.first"), &mut anchor.value);
            archive.count(&format!("{name}.since"), &mut anchor.step);
        }
    }
}
