//! The covariance of a swarm's noise, learned over its steps.
//!
//! One step of a small swarm says little about d² numbers. So C moves only part of the way toward
//! the weighted particles and away from the worst ones, and it grows while the consensus point
//! keeps pulling one way. These ideas and the form of the rates are those of CMA-ES.
//!
//! C = (L S)(L S)ᵀ. The diagonal S has only d numbers, so it learns fast and at every step. What
//! is learned about the rest is collected, and folded into L once in about `width` evaluations.

use serde::{Deserialize, Serialize};

use crate::triangle::Triangle;
use crate::vectors::{add, dot, norm};

/// The full matrix learns this much faster than by the published rate. It is tuned on bbob.
const HASTE: f64 = 1.5;
/// The most of C that one step replaces, so that it stays positive definite.
const MOST_LEARNED: f64 = 0.9;
/// Mirror images of equal weight cancel. At least this share of a pull's variance is taken to remain.
const LEAST_CHANCE: f64 = 0.05;
/// A particle with less than this share of the mean weight is not worth an outer product.
const NEGLIGIBLE: f64 = 1e-3;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LearnedCovariance {
    /// The point that the swarm was drawn about.
    center: Vec<f64>,
    /// L.
    factor: Triangle,
    /// S.
    stretch: Vec<f64>,
    /// What C should become, in the coordinates in which it is the identity.
    pending: Triangle,
    /// The evaluations that `pending` holds.
    pending_evaluations: usize,
    /// The recent pulls on the centre, averaged so that they are N(0, I) under random weights.
    trend: Vec<f64>,
}

/// A swarm with its values.
pub(crate) struct Lesson<'a> {
    pub(crate) positions: &'a [f64],
    /// The Gibbs weights, which add up to 1.
    pub(crate) weights: &'a [f64],
    /// How much each particle counts as a bad example. They add up to 1 or less.
    pub(crate) blame: Vec<f64>,
    pub(crate) consensus: &'a [f64],
}

impl LearnedCovariance {
    pub(crate) fn new(center: Vec<f64>, factor: Triangle) -> Self {
        let dim = center.len();
        Self {
            center,
            factor,
            stretch: vec![1.0; dim],
            pending: Triangle::diagonal(&vec![1.0; dim]),
            pending_evaluations: 0,
            trend: vec![0.0; dim],
        }
    }

    pub(crate) fn is_sound(&self, dim: usize) -> bool {
        let vectors = [&self.center, &self.stretch, &self.trend];
        vectors.iter().all(|v| v.len() == dim && v.iter().all(|x| x.is_finite()))
            && self.factor.is_sound(dim)
            && self.pending.is_sound(dim)
    }

    /// v ← L S v.
    pub(crate) fn shape(&self, v: &mut [f64]) {
        v.iter_mut().zip(&self.stretch).for_each(|(v, s)| *v *= s);
        self.factor.multiply(v);
    }

    /// (L S)⁻¹(x − centre), cut back to the length that a draw can have: a particle that a bound
    /// has moved can be very far away in this metric.
    fn whitened(&self, x: &[f64]) -> Vec<f64> {
        let mut z: Vec<f64> = x.iter().zip(&self.center).map(|(x, m)| x - m).collect();
        self.factor.solve(&mut z);
        z.iter_mut().zip(&self.stretch).for_each(|(z, s)| *z /= s);
        let (length, most) = (norm(&z), (z.len() as f64).sqrt() + 2.0);
        if !length.is_finite() {
            z.fill(0.0);
        } else if length > most {
            z.iter_mut().for_each(|z| *z *= most / length);
        }
        z
    }

    /// Learns from one step, and gives each particle's distance ‖(L S)⁻¹(x − c)‖ / √d.
    pub(crate) fn learn(&mut self, lesson: &Lesson<'_>) -> Vec<f64> {
        let (dim, d) = (self.center.len(), self.center.len() as f64);
        let draws: Vec<_> = lesson.positions.chunks_exact(dim).map(|x| self.whitened(x)).collect();
        self.center.copy_from_slice(lesson.consensus);
        let mut pull = vec![0.0; dim];
        for (z, weight) in draws.iter().zip(lesson.weights) {
            add(&mut pull, *weight, z);
        }

        // Under random weights the pull's covariance is this times I, since mirror images cancel.
        let sample_size = 1.0 / dot(lesson.weights, lesson.weights);
        let net = |pair: &[f64]| pair[0] - pair.get(1).unwrap_or(&0.0);
        let chance = lesson.weights.chunks(2).map(|pair| net(pair) * net(pair)).sum::<f64>();
        let chance = chance.max(LEAST_CHANCE / sample_size);
        // CMA-ES's c_σ, with the effective sample size for μ_eff.
        let rate = (sample_size + 2.0) / (d + sample_size + 5.0);
        let fresh = (rate * (2.0 - rate) / chance).sqrt();
        for (trend, pull) in self.trend.iter_mut().zip(&pull) {
            *trend = (1.0 - rate) * *trend + fresh * pull;
        }

        self.learn_shape(&draws, lesson, sample_size);
        // CMA-ES's control of the step size: E‖N(0, I)‖, and the damping d_σ = 1 + c_σ + 2 · surplus.
        let length_by_chance = d.sqrt() * (1.0 - 1.0 / (4.0 * d) + 1.0 / (21.0 * d * d));
        let surplus = (((sample_size - 1.0).max(0.0) / (d + 1.0)).sqrt() - 1.0).max(0.0);
        let excess = norm(&self.trend) / length_by_chance - 1.0;
        let growth = libm::exp((excess * rate / (1.0 + rate + 2.0 * surplus)).min(1.0));
        self.stretch.iter_mut().for_each(|s| *s *= growth);

        self.pending_evaluations += draws.len();
        if self.pending_evaluations >= self.factor.width() {
            self.fold();
        }
        let squared = |z: &[f64]| z.iter().zip(&pull).map(|(z, p)| (z - p) * (z - p)).sum::<f64>();
        draws.iter().map(|z| (squared(z) / d).sqrt()).collect()
    }

    fn learn_shape(&mut self, draws: &[Vec<f64>], lesson: &Lesson<'_>, sample_size: f64) {
        let d = self.center.len() as f64;
        let full = Rates::new(d, self.factor.width() as f64, sample_size, HASTE);
        let diagonal = Rates::new(d, 1.0, sample_size, 1.0);
        // The most blame that keeps C positive definite.
        let caution = ((1.0 - full.swarm - full.trend) / (d * full.swarm)).clamp(0.0, 1.0);

        // Each has a vector, its shares in the full matrix and in the diagonal, and a factor.
        let mut examples = vec![(&self.trend, full.trend, diagonal.trend, 1.0)];
        for ((z, weight), blame) in draws.iter().zip(lesson.weights).zip(&lesson.blame) {
            let share = weight - caution * blame;
            // A bad example counts by its direction alone.
            let size = if share < 0.0 { d / (norm(z) * norm(z)).max(1e-9) } else { 1.0 };
            if share.abs() > NEGLIGIBLE / draws.len() as f64 {
                examples.push((z, share * full.swarm, share * diagonal.swarm, size));
            }
        }
        self.pending.scale(1.0 - examples.iter().map(|example| example.1).sum::<f64>());
        let mut logs = vec![0.0; self.stretch.len()];
        for (z, full, diagonal, size) in examples {
            self.pending.add_outer_product(full * size, z);
            let extra = diagonal - full;
            logs.iter_mut().zip(z).for_each(|(log, z)| *log += extra * (size * z * z - 1.0));
        }
        for (s, log) in self.stretch.iter_mut().zip(logs) {
            *s *= libm::exp(log.clamp(-1.0, 1.0) / 2.0);
        }
    }

    /// L ← L S √pending.
    fn fold(&mut self) {
        let identity = Triangle::diagonal(&vec![1.0; self.stretch.len()]);
        let root = std::mem::replace(&mut self.pending, identity).cholesky();
        self.factor.append(&self.stretch, &root);
        self.stretch.fill(1.0);
        self.pending_evaluations = 0;
    }
}

/// How much one step counts in a matrix with `width` entries in a row.
struct Rates {
    /// The share of the trend's direction.
    trend: f64,
    /// The share of the swarm's weighted covariance.
    swarm: f64,
}

impl Rates {
    /// The rates c₁ and c_μ of Akimoto and Hansen (2020), with the swarm's multiplied by `haste`.
    fn new(d: f64, width: f64, sample_size: f64, haste: f64) -> Self {
        let trend = 1.0 / ((width + 3.0) * libm::pow(d + 1.0, 0.75) + sample_size / 2.0);
        let information = sample_size + 1.0 / sample_size - 2.0 + 0.25;
        Self { trend, swarm: (haste * information * trend).min(MOST_LEARNED - trend) }
    }
}
