//! When a swarm has nothing more to find.

use serde::{Deserialize, Serialize};

use crate::mover::{Scene, Told};

/// A swarm ends when it has been level for so many steps in a row. One could be chance.
const LEVEL_STEPS: u64 = 3;
/// Values that differ by this share are flat: some 50 units in the last place.
const FLAT: f64 = 1e-14;
/// A swarm cannot win if its values lie within this share of their height above the record,
const HOPELESS: f64 = 0.1;
/// or within this share over d, since in many dimensions even a healthy swarm's lie close together.
const HOPELESS_TIMES_D: f64 = 0.5;
/// A swarm is closing in, and not still gathering speed, below this share of its widest range.
const CLOSING: f64 = 0.3;
/// In a smooth basin, a swarm has arrived at this share of its first height above the record.
const ARRIVED: f64 = 0.01;
/// The steps without a lower median that end a swarm, with a learned covariance and without. Only
/// the first takes whole steps, λΔt = 1.
const PATIENCE: [usize; 2] = [15, 100];
/// Further evaluations for each coordinate, in which a covariance can change its shape.
const PATIENCE_TIMES_D: usize = 50;
/// The luckiest draw of rounding noise lies about this many of a swarm's ranges below the rest.
const LUCK: f64 = 4.0;
/// Rounding noise is at most this share of a value, which allows for sums in single precision,
const NOISE: f64 = 1e-5;
/// or near a value of 0 this share of the widest range.
const NOISE_AT_ZERO: f64 = 1e-9;

/// A swarm's *range* is the difference between its least value and its upper quartile.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Progress {
    /// The lowest median value so far, and its step.
    #[serde(rename = "progress")]
    lowest_median: Option<(f64, u64)>,
    level_steps: u64,
    widest_range: f64,
    /// The last range above 0. Once a swarm is level, that is the grain of the objective's rounding.
    last_range: f64,
    /// The least value of the first step.
    first_value: Option<f64>,
}

impl Progress {
    /// Takes a step's finite values, in order, and says whether the swarm should end.
    pub(crate) fn is_over(
        &mut self,
        scene: &Scene,
        told: &Told,
        sorted: &[f64],
        step: u64,
    ) -> bool {
        let is_lost = step == 0 && sorted.len() > 1 && sorted.last() == sorted.first();
        self.level_steps =
            if self.is_level(scene, told, sorted) { self.level_steps + 1 } else { 0 };
        let height = scene.record.map_or(0.0, |record| sorted[sorted.len() / 2] - record.value);
        let has_arrived = scene.is_settled && height < self.last_stretch(scene);
        is_lost
            || has_arrived
            || self.level_steps >= LEVEL_STEPS
            || self.has_stagnated(scene, told, sorted, step)
    }

    /// How far below the swarm's best `value` the bottom of its basin may be.
    pub(crate) fn blur(&self, scene: &Scene, value: f64) -> f64 {
        let noise = (NOISE * value.abs()).max(NOISE_AT_ZERO * self.widest_range);
        (LUCK * self.last_range).min(noise).max(self.last_stretch(scene))
    }

    /// The height above the record from which the way down is known.
    fn last_stretch(&self, scene: &Scene) -> f64 {
        let known = scene.record.zip(self.first_value);
        known.map_or(0.0, |(record, first)| {
            scene.smooth_height.min(ARRIVED * (first - record.value))
        })
    }

    fn is_level(&mut self, scene: &Scene, told: &Told, sorted: &[f64]) -> bool {
        let (Some(record), space) = (scene.record, scene.space) else { return true };
        let (least, upper) = (sorted[0], sorted[sorted.len() * 3 / 4]);
        let range = (upper - least).min(f64::MAX);
        self.first_value.get_or_insert(least);
        self.widest_range = self.widest_range.max(range);
        self.last_range = if range > 0.0 { range } else { self.last_range };

        let particles = || told.positions.chunks_exact(space.dim());
        let has_collapsed = particles().all(|x| {
            let mut coordinates = space.axes.iter().zip(x).zip(told.positions);
            coordinates.all(|((axis, t), &u)| (t - u).abs() <= f64::EPSILON * axis.magnitude(u))
        });
        let (height, hopeless) = (upper - record.value, HOPELESS_TIMES_D / space.dim() as f64);
        let is_at_record = scene.is_settled && particles().all(|x| record.is_at(space, x));
        // Under noise the record is mere luck, and no measure of what can be gained.
        let settings = &scene.search.settings;
        let is_hopeless = range < (least - record.value) * hopeless.min(HOPELESS);
        let cannot_gain = (is_hopeless && !settings.noisy()) || height < settings.tolerance();
        // Random counts are often equal.
        let is_chance = settings.noisy() && scene.noise > 0.0;
        (cannot_gain && range < CLOSING * self.widest_range)
            || (range <= FLAT * least.abs() && !is_chance)
            || has_collapsed
            || is_at_record
    }

    /// The median value has not fallen for a long time, and for a fifth of the swarm's life.
    fn has_stagnated(&mut self, scene: &Scene, told: &Told, sorted: &[f64], step: u64) -> bool {
        // Ties for the best, as in a corner of the box, would hide that the others still close in.
        let others = &sorted[sorted.partition_point(|&value| value == sorted[0]) - 1..];
        let median = others[others.len() / 2];
        let lowest = self.lowest_median.filter(|&(lowest, _)| lowest <= median);
        let (_, since) = *self.lowest_median.insert(lowest.unwrap_or((median, step)));
        let patience = PATIENCE[usize::from(!scene.search.learns_covariance())]
            + PATIENCE_TIMES_D * scene.space.dim() / told.values.len();
        step - since > (patience as u64).max(since / 4)
    }
}
