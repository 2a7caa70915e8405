//! What a swarm sees under constraints: an augmented Lagrangian, which it learns as it goes.
//!
//! A particle's value is f + Σ (max(0, λ + ω g)² − λ²) / 2ω over the constraints g ≤ 0. Unlike a
//! penalty this is smooth at the minimum, so the swarm needs no sharp ridge. The multiplier λ
//! grows while the better particles lie outside. The stiffness ω follows the spread of the values
//! and of g over the swarm, so the units of neither matter.

use serde::{Deserialize, Serialize};

use super::is_sound;
use super::outputs::Sample;

/// At first, a constraint's term varies this many times as much as the value.
const FIRST_STIFFNESS: f64 = 20.0;
/// Later it should vary by this many times the spread of the values, over d.
const STIFFNESS: f64 = 10.0;
/// The share of its classical update that λ takes at each step, since a swarm is never at rest.
const RATE: f64 = 0.2;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Lagrangian {
    /// λ.
    multipliers: Vec<f64>,
    /// ω, or 0 until the constraint has been violated.
    stiffness: Vec<f64>,
}

impl Lagrangian {
    pub(super) fn new(count: usize) -> Self {
        Self { multipliers: vec![0.0; count], stiffness: vec![0.0; count] }
    }

    pub(super) fn count(&self) -> usize {
        self.multipliers.len()
    }

    pub(super) fn is_sound(&self) -> bool {
        [&self.multipliers, &self.stiffness].iter().all(|it| is_sound(it, self.count()))
    }

    /// The values of a step's particles. It then learns from them.
    pub(super) fn rank(&mut self, samples: &[Sample]) -> Vec<Option<f64>> {
        let known: Vec<&Sample> = samples.iter().filter(|s| !s.constraints.is_empty()).collect();
        if known.is_empty() {
            return vec![None; samples.len()];
        }
        let spread_of_values = spread(known.iter().filter_map(|sample| sample.value));
        for (j, stiffness) in self.stiffness.iter_mut().enumerate().filter(|(_, w)| **w == 0.0) {
            let constraints = || known.iter().map(|sample| sample.constraints[j]);
            let (width, most) = (spread(constraints()), constraints().fold(0.0, f64::max));
            if most > 0.0 {
                let width = if width > 0.0 { width } else { most };
                let height = if spread_of_values > 0.0 { spread_of_values } else { 1.0 };
                *stiffness = (FIRST_STIFFNESS * height / width / width).min(f64::MAX);
            }
        }
        // A value may be undefined outside, where the constraints still show the way.
        let worst = known.iter().filter_map(|sample| sample.value).reduce(f64::max).unwrap_or(0.0);
        let values: Vec<Option<f64>> =
            samples.iter().map(|sample| self.value(sample, worst)).collect();
        self.learn(samples, &values);
        values
    }

    fn value(&self, sample: &Sample, worst: f64) -> Option<f64> {
        let value = sample.value.or((sample.violation() > 0.0).then_some(worst))?;
        let terms = sample.constraints.iter().zip(&self.multipliers).zip(&self.stiffness);
        let terms = terms.filter(|(_, stiffness)| **stiffness > 0.0).map(|((&g, l), w)| {
            let g = g.max(-l / w);
            g * (l + w * g / 2.0)
        });
        Some(value + terms.sum::<f64>()).filter(|value| value.is_finite())
    }

    /// The median of the better half stands for the consensus point. ω also grows while that is
    /// far from an active constraint.
    fn learn(&mut self, samples: &[Sample], values: &[Option<f64>]) {
        let mut ranked: Vec<_> =
            values.iter().zip(samples).filter_map(|(v, s)| Some(((*v)?, s))).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some(dim) = ranked.first().map(|(_, best)| best.position.len() as f64) else { return };
        let height = spread(ranked.iter().map(|(value, _)| *value));
        let better = &ranked[..ranked.len().div_ceil(2)];
        let factor = libm::exp2(1.0 / dim.sqrt());
        for (j, (l, w)) in self.multipliers.iter_mut().zip(&mut self.stiffness).enumerate() {
            let width = spread(ranked.iter().map(|(_, sample)| sample.constraints[j]));
            let mut of_better: Vec<f64> = better.iter().map(|(_, s)| s.constraints[j]).collect();
            of_better.sort_by(f64::total_cmp);
            let g = of_better[of_better.len() / 2].midpoint(of_better[(of_better.len() - 1) / 2]);
            if *l + *w * g > 0.0 {
                let is_soft =
                    *w * width * width < STIFFNESS * height / dim || g.abs() > 2.0 * width;
                *w = (*w * if is_soft { factor } else { 1.0 / factor }).min(f64::MAX);
            }
            *l = (*l + *w * g * RATE).clamp(0.0, f64::MAX);
        }
    }
}

/// The distance between the quartiles, or between the ends if that is 0.
fn spread(numbers: impl Iterator<Item = f64>) -> f64 {
    let mut sorted: Vec<f64> = numbers.collect();
    sorted.sort_by(f64::total_cmp);
    let Some(last) = sorted.len().checked_sub(1) else { return 0.0 };
    let between = |skipped: usize| (sorted[last - skipped] - sorted[skipped]).min(f64::MAX);
    if between(last / 4) > 0.0 { between(last / 4) } else { between(0) }
}
