//! The quadratic model f(x + J z) ≈ f(x) + κ (gᵀz + ‖z‖² / 2).
//!
//! The columns of J are the probes, so differences are taken along the directions in which the
//! basin is round, however narrow it is. J is a diagonal times one factor I + s vᵀ for each step,
//! which is the product form of the BFGS update and costs time linear in d.

use serde::{Deserialize, Serialize};

use super::line::Line;
use crate::record::Found;
use crate::vectors::{add, dot, norm};

/// The most numbers in all the steps that a model keeps.
const MEMORY: usize = 50_000;
/// The most directions that are probed in one step, which bounds its memory.
pub(super) const BATCH: usize = 64;
/// A step teaches the curvature only if the slope's change has at least this cosine with it.
const CONVEX: f64 = 1e-9;
/// The most that a model gives way in one step.
const SOFTENING: f64 = 100.0;
/// A probe's second-order change as a share of the last gain: about √ε, as for forward differences.
const PROBE_GAIN: f64 = 1e-8;
/// The shortest probe as a share of its coordinate, which leaves it four digits.
const SHORTEST_PROBE: f64 = 1e-12;
/// The most that the probes' length changes in one step.
const RESCALING: f64 = 1e8;
/// Probes go to both sides once a step gains less than this times a probe's second-order change.
const ONE_SIDED: f64 = 1e3;
/// The factor by which a change must stand out from rounding.
const MARGIN: f64 = 16.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Model {
    /// The coordinates that move, and J's diagonal for them.
    free: Vec<(usize, f64)>,
    /// Each (s, v).
    factors: Vec<(Vec<f64>, Vec<f64>)>,
    /// κ.
    curvature: f64,
    /// g.
    slope: Vec<f64>,
    /// The z of the step since g was measured.
    step: Option<Vec<f64>>,
    /// Whether the probes go to both sides, which costs twice as much and is more exact.
    is_central: bool,
}

impl Model {
    /// From each free coordinate's index, a length, and the first and second difference over it.
    pub(super) fn new(readings: &[(usize, f64, f64, f64)]) -> Option<Self> {
        let curvature = readings.iter().map(|reading| reading.3).reduce(f64::min)?;
        let (free, slope) = (readings.iter())
            .map(|&(k, length, slope, own)| {
                let factor = (curvature / own).sqrt();
                ((k, length * factor), slope * factor / curvature)
            })
            .unzip();
        Some(Self { free, factors: Vec::new(), curvature, slope, step: None, is_central: true })
    }

    pub(super) fn is_sound(&self, dim: usize) -> bool {
        let factors = self.factors.iter().flat_map(|(s, v)| [s, v]);
        let numbers = self.slope.iter().chain(self.step.iter().flatten()).chain([&self.curvature]);
        numbers.copied().all(f64::is_finite)
            && !self.free.is_empty()
            && self.free.iter().all(|&(k, length)| k < dim && length.is_finite())
            && factors.chain([&self.slope]).chain(&self.step).all(|v| v.len() == self.free.len())
    }

    pub(super) fn is_full(&self) -> bool {
        let dim = self.free.len();
        self.factors.len() >= (MEMORY / dim).clamp(2, 100 + 20 * dim)
    }

    /// J z, as each free coordinate's change.
    fn offset(&self, mut z: Vec<f64>) -> Vec<(usize, f64)> {
        for (s, v) in self.factors.iter().rev() {
            let along = dot(v, &z);
            add(&mut z, along, s);
        }
        self.free.iter().zip(z).map(|(&(k, length), z)| (k, length * z)).collect()
    }

    fn sides(&self) -> &'static [f64] {
        if self.is_central { &[1.0, -1.0] } else { &[1.0] }
    }

    /// The next probes about `center`, after the first `done`.
    pub(super) fn probes(&self, center: &[f64], done: usize) -> Vec<f64> {
        let mut positions = Vec::new();
        for column in (done / self.sides().len()..self.free.len()).take(BATCH) {
            let mut z = vec![0.0; self.free.len()];
            z[column] = 1.0;
            let offset = self.offset(z);
            for side in self.sides() {
                let first = positions.len();
                positions.extend(center);
                offset.iter().for_each(|(k, change)| positions[first + k] += side * change);
            }
        }
        positions
    }

    /// Takes the slope from the probes' values, and the curvature from its change over the step.
    /// `None` if the numbers overflow.
    pub(super) fn learn(&mut self, value: f64, probes: &[Option<f64>]) -> Option<()> {
        let slope = probes.chunks_exact(self.sides().len()).map(|probe| match *probe {
            [Some(ahead), Some(behind)] => (ahead - behind) / (2.0 * self.curvature),
            [Some(ahead), ..] => (ahead - value) / self.curvature - 0.5,
            [None, Some(behind)] => (value - behind) / self.curvature + 0.5,
            _ => 0.0,
        });
        let before = std::mem::replace(&mut self.slope, slope.collect());
        let Some(s) = self.step.take() else { return Some(()) };
        let mut y: Vec<f64> =
            self.slope.iter().zip(before).map(|(now, before)| now - before).collect();
        let (ss, mut sy) = (dot(&s, &s), dot(&s, &y));
        if sy > CONVEX * norm(&s) * norm(&y) {
            // A model that is too stiff mends slowly, so all of it gives way (Oren's scaling).
            let tau = (ss / sy).clamp(1.0, SOFTENING);
            (self.curvature, sy) = (self.curvature / tau, sy * tau);
            y.iter_mut().chain(&mut self.slope).for_each(|y| *y *= tau);
            let root = ss.sqrt() * sy.sqrt();
            let v: Vec<f64> = s.iter().zip(&y).map(|(s, y)| s / root - y / sy).collect();
            v.iter().all(|v| v.is_finite()).then_some(())?;
            let along = dot(&s, &self.slope);
            add(&mut self.slope, along, &v);
            self.factors.push((s, v));
        }
        Some(())
    }

    /// The line toward the model's minimum, unless the numbers overflow.
    pub(super) fn line(&self) -> Option<Line> {
        let direction = self.offset(self.slope.iter().map(|g| -g).collect());
        let fall = self.curvature * dot(&self.slope, &self.slope);
        let numbers = direction.iter().map(|(_, change)| *change);
        numbers.chain([fall]).all(f64::is_finite).then(|| Line::new(direction, fall))
    }

    /// Notes a step of `length` along `line` to `at`, and fits the probes to what it gained: far
    /// shorter than the step, but long enough to be seen through the rounding of f and of x.
    pub(super) fn step(&mut self, length: f64, gain: f64, at: &Found, line: &Line) {
        let wanted = PROBE_GAIN * gain;
        let least = MARGIN * f64::EPSILON * at.value.abs();
        let per_probe = line.relative_size(&at.position) / norm(&self.slope);
        let factor = (wanted.max(least) / self.curvature).sqrt().max(SHORTEST_PROBE / per_probe);
        let factor = factor.clamp(1.0 / RESCALING, RESCALING);
        self.is_central = gain < ONE_SIDED * self.curvature * factor * factor;
        self.rescale(factor);
        self.step = Some(self.slope.iter().map(|g| -length * g).collect());
    }

    /// After a line search without gain: whether better probes are left to try.
    pub(super) fn take_more_care(&mut self) -> bool {
        if self.is_central {
            return false;
        }
        (self.is_central, self.step) = (true, None);
        self.rescale(MARGIN);
        true
    }

    /// Makes the probes longer by `factor`. The model stays the same function of x.
    fn rescale(&mut self, factor: f64) {
        self.free.iter_mut().for_each(|(_, length)| *length *= factor);
        self.slope.iter_mut().for_each(|g| *g /= factor);
        self.curvature *= factor * factor;
    }
}
