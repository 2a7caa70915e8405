//! Searching among random values: where a swarm's consensus has settled, and what a point is worth.
//!
//! The lowest of many random values is only the luckiest. So the answer is a swarm's consensus
//! point, averaged over the steps in which the noise has hidden any progress. Its value comes from
//! fresh evaluations that had no part in choosing it, and so has no bias. Where the landscape is
//! rougher than the noise, the record may be far better, and it is then assessed too.

use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use crate::launch::wide_particles;
use crate::mover::{Ending, Mover, Scene, Told};
use crate::record::Found;

/// A step's mean value has moved if it lies so many standard errors from the average.
const SIGNIFICANT: f64 = 4.0;
/// The weight of the earlier steps is then divided by this.
const FORGETTING: f64 = 3.0;
/// At each end, one value in so many may be a wild draw.
const WILD: usize = 20;
/// A step's mean counts as so many of the noise's standard errors higher.
const DOUBT: f64 = 2.0;
/// A swarm doubles after so many steps in which its mean has not moved.
const PATIENCE: u64 = 10;
/// Values that vary so many times as much as the noise show a rough landscape. More particles would
/// not help there, and their average need not lie in a basin.
const ROUGH: f64 = 2.5;
/// Only the best swarm doubles, and a wide one that is behind by less than this share of the noise.
const GRACE: f64 = 0.5;
/// It ends in place of doubling once more than this, so that another basin gets its chance.
const DOUBLINGS: u32 = 4;

/// The average of a swarm's consensus points and mean values, since they last moved.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Average {
    pub(crate) at: Found,
    /// The number of evaluations that it stands for.
    weight: f64,
    still_steps: u64,
    doublings: u32,
}

impl Average {
    pub(crate) fn new(dim: usize) -> Self {
        let at = Found { position: vec![0.0; dim], value: 0.0 };
        Self { at, weight: 0.0, still_steps: 0, doublings: 0 }
    }

    /// Takes a step's consensus point and its finite values in order. It gives the factor on the
    /// number of particles, since more of them see through more noise, or `None` to end the swarm.
    pub(crate) fn take(
        &mut self,
        scene: &Scene,
        consensus: &[f64],
        sorted: &[f64],
    ) -> Option<usize> {
        let (count, (mean, deviation)) = (sorted.len() as f64, tamed_moments(sorted));
        let is_rough = deviation > ROUGH * scene.noise;
        // Of many small swarms, some are lucky.
        let noise = if scene.noise.is_finite() { scene.noise } else { 0.0 };
        let mean = mean + DOUBT * noise / count.sqrt();
        let was_best = self.at.value <= scene.usual;
        if is_rough || (mean - self.at.value).abs() > SIGNIFICANT * deviation / count.sqrt() {
            (self.weight, self.still_steps) = (self.weight / FORGETTING, 0);
        }
        (self.weight, self.still_steps) = (self.weight + count, self.still_steps + 1);
        let blend = |old: &mut f64, new: f64| {
            *old += count / self.weight * new - count / self.weight * *old
        };
        self.at.position.iter_mut().zip(consensus).for_each(|(old, &new)| blend(old, new));
        blend(&mut self.at.value, mean);
        if self.still_steps < PATIENCE {
            return Some(1);
        }
        (self.still_steps, self.doublings) = (0, self.doublings + 1);
        let is_wide = sorted.len() >= wide_particles(scene.search, consensus.len(), 0);
        let may_win = was_best || (is_wide && self.at.value < scene.usual + GRACE * scene.noise);
        (may_win && self.doublings <= DOUBLINGS).then_some(2)
    }
}

/// The mean and the standard deviation, with the wildest few values moved in to the next ones.
/// A median would tell nothing about counts, or about successes and failures.
fn tamed_moments(sorted: &[f64]) -> (f64, f64) {
    let (count, last) = (sorted.len() as f64, sorted.len() - 1);
    let wild = sorted.len().div_ceil(WILD).min(last / 2);
    let values = || sorted.iter().map(|value| value.clamp(sorted[wild], sorted[last - wild]));
    let mean = values().map(|value| value / count).sum::<f64>();
    (mean, (values().map(|value| (value - mean) * (value - mean)).sum::<f64>() / count).sqrt())
}

/// One step that evaluates one point again and again.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Assessment;

impl Mover for Assessment {
    fn advance(&mut self, _: &Scene, _: &Told, _: &mut ChaCha8Rng) -> Option<Vec<f64>> {
        None
    }

    /// The mean of the finite values, with its standard error as the blur.
    fn ending(&self, _: &Scene, told: &Told) -> Option<Ending> {
        let best = told.best?;
        let heights = || told.values.iter().flatten().map(|value| value - best.value);
        let count = heights().count() as f64;
        let mean = heights().sum::<f64>() / count;
        let variance = heights().map(|it| (it - mean) * (it - mean)).sum::<f64>() / (count - 1.0);
        let at = Found { position: best.position.clone(), value: best.value + mean };
        let blur = (variance / count).sqrt();
        blur.is_finite().then(|| Ending { blur, ..Ending::at(&at) })
    }

    fn is_sound(&self, _: usize) -> bool {
        true
    }
}
