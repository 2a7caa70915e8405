//! The whole family as plain loops.

use super::norm;
use crate::{Amplitude, BatchUpdate, Confine, Constraint, Domain, Noise, Scheme};

/// A swarm under any [`Scheme`] with isotropic or anisotropic noise, and a finite objective.
#[derive(Clone, Debug)]
pub struct Family<F> {
    f: F,
    scheme: Scheme,
    steps: i32,
    x: Vec<Vec<f64>>,
    y: Vec<Vec<f64>>,
    z: Vec<Vec<f64>>,
    v: Vec<Vec<f64>>,
    /// The plain consensus point of the last step.
    earlier: Option<Vec<f64>>,
    constraints: Vec<Constraint>,
    beta: f64,
    theta: f64,
}

impl<F: Fn(&[f64]) -> f64> Family<F> {
    /// Starts from `positions`, which lie one particle after another.
    pub fn new(f: F, scheme: &Scheme, dim: usize, positions: &[f64]) -> Self {
        let x: Vec<_> = positions.chunks(dim).map(|x| nearest(scheme.domain, x)).collect();
        Self {
            f,
            scheme: scheme.clone(),
            steps: 0,
            y: x.clone(),
            z: x.clone(),
            v: vec![vec![0.0; dim]; x.len()],
            x,
            earlier: None,
            constraints: scheme.constraint.parse(dim).expect("the constraints are formulas"),
            beta: scheme.penalty,
            theta: 1.0,
        }
    }

    /// The positions, one particle after another.
    pub fn positions(&self) -> Vec<f64> {
        self.x.concat()
    }

    /// One step with these batches. `increments` has every particle's ΔW, then those of the memory's
    /// noise if it has any, and then those of the kick. `alpha` replaces the schedule, as `ess` needs.
    pub fn step(&mut self, batches: &[Vec<usize>], increments: &[f64], alpha: Option<f64>) {
        let mut s = self.scheme.clone();
        s.sigma *= s.sigma_decay.powi(self.steps);
        s.truncation *= s.truncation_decay.powi(self.steps);
        let alpha = alpha.unwrap_or((s.alpha * s.alpha_growth.powi(self.steps)).min(s.alpha_max));
        let (particles, dim) = (self.x.len(), self.x[0].len());
        let noise = |number: usize, i: usize| {
            let first = (number * particles + i) * dim;
            increments.get(first..first + dim).map_or(vec![0.0; dim], <[f64]>::to_vec)
        };
        let (center, everyone) = (s.center.expand(dim), Vec::from_iter(0..particles));
        let plain = self.average(None, &everyone, alpha, <[f64]>::to_vec);
        let violation = self.average(None, &everyone, alpha, |p| vec![self.violation(p)])[0];
        let stalls = self.earlier.as_ref().is_some_and(|c| distance(c, &plain) < s.kick_below);

        for (i, x) in self.x.iter().enumerate() {
            let serves =
                |batch: &&Vec<usize>| s.batch_update == BatchUpdate::Full || batch.contains(&i);
            let batch = batches.iter().find(serves).unwrap_or(&batches[0]);
            let c = self.average(Some(x), batch, alpha, <[f64]>::to_vec);
            let from_center: Vec<f64> = (0..dim).map(|k| c[k] - center[k]).collect();
            let shortened = nearest(Domain::Ball(s.radius), &from_center);
            let projected: Vec<f64> = (0..dim).map(|k| center[k] + shortened[k]).collect();
            let switch = if s.heaviside { f64::from(self.cost(x) > self.cost(&c)) } else { 1.0 };

            let (y, m) = (&self.y[i], s.inertia);
            let first =
                pull(&s, x, (s.lambda * switch, &projected), (s.sigma, &c), s.floor, &noise(0, i));
            let second = pull(&s, x, (s.memory_lambda, y), (s.memory_sigma, y), 0.0, &noise(1, i));
            let kick = noise(1 + usize::from(s.memory_sigma > 0.0), i);
            for k in 0..dim {
                let v = &mut self.v[i][k];
                *v = (m * *v + first[k] + second[k]) / (m + (1.0 - m) * s.dt);
                let from = if s.confine == Confine::Mirror { self.z[i][k] } else { x[k] };
                self.z[i][k] = from + s.dt * *v + if stalls { s.kick * kick[k] } else { 0.0 };
            }
        }
        self.x = self.z.iter().map(|z| nearest(s.domain, z)).collect();

        if violation <= 1.0 / self.theta.sqrt() {
            self.theta *= s.penalty_growth;
        } else {
            self.theta = (self.theta / s.penalty_growth).min(1e5);
            self.beta = (self.beta * s.penalty_growth).min(1e15);
        }
        for i in 0..particles {
            if self.cost(&self.x[i]) < self.cost(&self.y[i]) {
                self.y[i].clone_from(&self.x[i]);
            }
        }
        (self.earlier, self.steps) = (Some(plain), self.steps + 1);
    }

    fn violation(&self, x: &[f64]) -> f64 {
        let excess = |constraint: &Constraint| {
            let g = constraint.formula().value(x);
            if constraint.is_equality() { g.abs() } else { g.max(0.0) }
        };
        self.constraints.iter().map(excess).sum()
    }

    fn cost(&self, x: &[f64]) -> f64 {
        (self.f)(x) + self.beta * self.violation(x)
    }

    /// The weighted mean of some `quantity` over a batch, under the kernel if it is for a particle.
    fn average(
        &self,
        particle: Option<&[f64]>,
        batch: &[usize],
        alpha: f64,
        quantity: impl Fn(&[f64]) -> Vec<f64>,
    ) -> Vec<f64> {
        let p = if self.scheme.memory { &self.y } else { &self.x };
        let factor = if self.scheme.kernel_alpha { alpha } else { 1.0 };
        let exponent = |&j: &usize| {
            let widths = particle.map_or(0.0, |x| distance(x, &p[j]) / self.scheme.kernel_width);
            -factor * widths * widths / 2.0 - alpha * self.cost(&p[j])
        };
        let exponents: Vec<f64> = batch.iter().map(exponent).collect();
        let largest = exponents.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let weights: Vec<f64> =
            exponents.iter().map(|exponent| (exponent - largest).exp()).collect();
        let terms: Vec<Vec<f64>> = batch.iter().map(|&j| quantity(&p[j])).collect();
        let sum = |k: usize| terms.iter().zip(&weights).map(|(term, w)| w * term[k]).sum::<f64>();
        (0..terms[0].len()).map(|k| sum(k) / weights.iter().sum::<f64>()).collect()
    }
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    norm(a.iter().zip(b).map(|(a, b)| a - b))
}

/// −λ Δt (x − toward) + σ max(floor, A(x − about)) ⊙ ΔW.
fn pull(
    scheme: &Scheme,
    x: &[f64],
    (lambda, toward): (f64, &[f64]),
    (sigma, about): (f64, &[f64]),
    floor: f64,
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
        .map(|k| drift(k) + sigma * amplitude(k).min(scheme.truncation).max(floor) * increments[k])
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
