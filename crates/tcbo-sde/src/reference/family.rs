//! The whole family as plain loops.

use super::norm;
use crate::{Amplitude, BatchUpdate, Confine, Domain, Noise, Scheme};

/// A swarm under any [`Scheme`] with isotropic or anisotropic noise, and a finite objective.
#[derive(Clone, Debug)]
pub struct Family<F> {
    f: F,
    scheme: Scheme,
    steps: i32,
    x: Vec<Vec<f64>>,
    y: Vec<Vec<f64>>,
    z: Vec<Vec<f64>>,
}

impl<F: Fn(&[f64]) -> f64> Family<F> {
    /// Starts from `positions`, which lie one particle after another.
    pub fn new(f: F, scheme: &Scheme, dim: usize, positions: &[f64]) -> Self {
        let x: Vec<_> = positions.chunks(dim).map(|x| nearest(scheme.domain, x)).collect();
        Self { f, scheme: scheme.clone(), steps: 0, y: x.clone(), z: x.clone(), x }
    }

    /// The positions, one particle after another.
    pub fn positions(&self) -> Vec<f64> {
        self.x.concat()
    }

    /// One step with these batches. `increments` has every particle's ΔW, and then those of the
    /// memory's noise. `alpha` replaces the schedule, as `ess` needs.
    pub fn step(&mut self, batches: &[Vec<usize>], increments: &[f64], alpha: Option<f64>) {
        let s = &self.scheme;
        let alpha = alpha.unwrap_or((s.alpha * s.alpha_growth.powi(self.steps)).min(s.alpha_max));
        let (particles, dim) = (self.x.len(), self.x[0].len());
        let center = s.center.expand(dim);
        for (i, x) in self.x.iter().enumerate() {
            let serves =
                |batch: &&Vec<usize>| s.batch_update == BatchUpdate::Full || batch.contains(&i);
            let c = self.consensus(x, batches.iter().find(serves).unwrap_or(&batches[0]), alpha);
            let from_center: Vec<f64> = (0..dim).map(|k| c[k] - center[k]).collect();
            let shortened = nearest(Domain::Ball(s.radius), &from_center);
            let projected: Vec<f64> = (0..dim).map(|k| center[k] + shortened[k]).collect();
            let switch = if s.heaviside { f64::from((self.f)(x) > (self.f)(&c)) } else { 1.0 };

            let first =
                pull(s, x, (s.lambda * switch, &projected), (s.sigma, &c), &increments[i * dim..]);
            let (y, none) = (&self.y[i], vec![0.0; dim]);
            let noise = increments.get((particles + i) * dim..).filter(|rest| !rest.is_empty());
            let second =
                pull(s, x, (s.memory_lambda, y), (s.memory_sigma, y), noise.unwrap_or(&none));
            let from = if s.confine == Confine::Mirror { &self.z[i] } else { x };
            self.z[i] = (0..dim).map(|k| from[k] + first[k] + second[k]).collect();
        }
        self.x = self.z.iter().map(|z| nearest(s.domain, z)).collect();
        for (x, y) in self.x.iter().zip(&mut self.y) {
            if (self.f)(x) < (self.f)(y) {
                y.clone_from(x);
            }
        }
        self.steps += 1;
    }

    /// The consensus point of a particle at `x`.
    fn consensus(&self, x: &[f64], batch: &[usize], alpha: f64) -> Vec<f64> {
        let p = if self.scheme.memory { &self.y } else { &self.x };
        let exponent = |&j: &usize| {
            let distance = norm(x.iter().zip(&p[j]).map(|(x, p)| x - p)) / self.scheme.kernel_width;
            -distance * distance / 2.0 - alpha * (self.f)(&p[j])
        };
        let exponents: Vec<f64> = batch.iter().map(exponent).collect();
        let largest = exponents.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let weights: Vec<f64> =
            exponents.iter().map(|exponent| (exponent - largest).exp()).collect();
        let sum = |k: usize| batch.iter().zip(&weights).map(|(&j, w)| w * p[j][k]).sum::<f64>();
        (0..x.len()).map(|k| sum(k) / weights.iter().sum::<f64>()).collect()
    }
}

/// −λ Δt (x − toward) + σ A(x − about) ⊙ ΔW.
fn pull(
    scheme: &Scheme,
    x: &[f64],
    (lambda, toward): (f64, &[f64]),
    (sigma, about): (f64, &[f64]),
    increments: &[f64],
) -> Vec<f64> {
    let drift = |k: usize| -lambda * scheme.dt * (x[k] - toward[k]);
    let offset = |k: usize| match scheme.amplitude {
        Amplitude::BeforeDrift => x[k] - about[k],
        Amplitude::AfterDrift => x[k] + drift(k) - about[k],
    };
    let distance = norm((0..x.len()).map(offset));
    let amplitude = |k| if scheme.noise == Noise::Isotropic { distance } else { offset(k).abs() };
    (0..x.len())
        .map(|k| drift(k) + sigma * amplitude(k).min(scheme.truncation) * increments[k])
        .collect()
}

/// Π(x).
fn nearest(domain: Domain, x: &[f64]) -> Vec<f64> {
    let length = norm(x.iter().copied());
    match domain {
        Domain::All => x.to_vec(),
        Domain::Box(low, high) => x.iter().map(|x| x.clamp(low, high)).collect(),
        Domain::Ball(radius) if length <= radius => x.to_vec(),
        Domain::Ball(radius) | Domain::Sphere(radius) => {
            x.iter().map(|x| radius * x / length).collect()
        }
        Domain::Simplex => {
            // τ is the largest (sum of the k largest − 1) / k.
            let mut sorted = x.to_vec();
            sorted.sort_by(|a, b| b.total_cmp(a));
            let level = |k: usize| (sorted[..k].iter().sum::<f64>() - 1.0) / k as f64;
            let level = (1..=x.len()).map(level).fold(f64::NEG_INFINITY, f64::max);
            x.iter().map(|x| (x - level).max(0.0)).collect()
        }
    }
}
