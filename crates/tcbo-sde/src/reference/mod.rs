//! The scheme as plain loops: the oracle for tests and the baseline for benchmarks.
//!
//! It shares no arithmetic with the engine. It uses the platform's `cos` and `exp`, so its last
//! bits vary between machines, and it does not check its arguments.

mod family;

use std::f64::consts::{E, PI, TAU};

pub use family::Family;
use rand_distr::{Distribution, StandardNormal};

use crate::engine::RIDGE;
use crate::{Amplitude, Builtin, Noise, Scheme, Seed};

fn norm(v: impl Iterator<Item = f64>) -> f64 {
    v.map(|x| x * x).sum::<f64>().sqrt()
}

/// A built-in objective, as the paper's Table 1 writes it.
pub fn value(objective: Builtin, v: &[f64]) -> f64 {
    let d = v.len() as f64;
    let r = norm(v.iter().copied());
    let cosines = || v.iter().map(|x| (TAU * x).cos()).sum::<f64>();
    match objective {
        Builtin::Ackley => 20.0 + E - 20.0 * (-0.2 * r / d.sqrt()).exp() - (cosines() / d).exp(),
        Builtin::Alpine => {
            10.0 * v.iter().map(|x| (x * (10.0 * x).sin() - 0.1 * x).abs()).sum::<f64>()
        }
        Builtin::Griewank => {
            let product: f64 = v.iter().zip(1..).map(|(x, k)| (x / f64::from(k)).cos()).product();
            1.0 + r * r / 4000.0 - product
        }
        Builtin::Rastrigin(amplitude) => r * r + amplitude * (d - cosines()),
        Builtin::Salomon => 1.0 - (200.0 * PI * r).cos() + 10.0 * r,
        Builtin::Sphere => r * r,
    }
}

/// The consensus point of `positions`, which lie one particle after another.
pub fn consensus(objective: Builtin, alpha: f64, dim: usize, positions: &[f64]) -> Vec<f64> {
    let values: Vec<f64> = positions.chunks(dim).map(|x| value(objective, x)).collect();
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    let (mut sum, mut total) = (vec![0.0; dim], 0.0);
    for (x, value) in positions.chunks(dim).zip(values) {
        let weight = (-alpha * (value - least)).exp();
        total += weight;
        sum.iter_mut().zip(x).for_each(|(sum, x)| *sum += weight * x);
    }
    sum.into_iter().map(|sum| sum / total).collect()
}

/// The Cholesky factor of the weighted covariance about the unweighted mean.
fn covariance_factor(f: Builtin, alpha: f64, dim: usize, positions: &[f64]) -> Vec<Vec<f64>> {
    let mean = consensus(f, 0.0, dim, positions);
    let least = positions.chunks(dim).map(|x| value(f, x)).fold(f64::INFINITY, f64::min);
    let weights: Vec<f64> =
        positions.chunks(dim).map(|x| (-alpha * (value(f, x) - least)).exp()).collect();
    let covariance = |j: usize, k: usize| {
        let products = positions.chunks(dim).map(|x| (x[j] - mean[j]) * (x[k] - mean[k]));
        products.zip(&weights).map(|(p, w)| p * w).sum::<f64>() / weights.iter().sum::<f64>()
    };
    let mut l = vec![vec![0.0; dim]; dim];
    for j in 0..dim {
        for k in 0..=j {
            let known: f64 = (0..k).map(|m| l[j][m] * l[k][m]).sum();
            if k == j {
                l[j][j] = (covariance(j, j) * (1.0 + RIDGE) - known).max(0.0).sqrt();
            } else if l[k][k] > 0.0 {
                l[j][k] = (covariance(j, k) - known) / l[k][k];
            }
        }
    }
    l
}

/// ‖L⁻¹v‖ / √d.
fn length_in_metric(l: &[Vec<f64>], v: impl Iterator<Item = f64>) -> f64 {
    let mut solved: Vec<f64> = Vec::new();
    for (k, v) in v.enumerate() {
        let known: f64 = (0..k).map(|m| l[k][m] * solved[m]).sum();
        solved.push(if l[k][k] > 0.0 { (v - known) / l[k][k] } else { 0.0 });
    }
    norm(solved.into_iter()) / (l.len() as f64).sqrt()
}

/// One step x ← x − λ Δt (x − P(c)) + σ a ⊙ ΔW, where each call of `increment` gives the next ΔW.
///
/// It reads only the paper's parameters, as [`run`] does. [`Family`] has the others.
pub fn step(
    objective: Builtin,
    scheme: &Scheme,
    dim: usize,
    positions: &mut [f64],
    mut increment: impl FnMut() -> f64,
) {
    let &Scheme { dt, lambda, sigma, alpha, truncation, radius, .. } = scheme;
    let c = consensus(objective, alpha, dim, positions);
    let center = scheme.center.expand(dim);
    let outside = norm((0..dim).map(|k| c[k] - center[k])) / radius;
    let projected: Vec<f64> = (0..dim)
        .map(|k| if outside > 1.0 { center[k] + (c[k] - center[k]) / outside } else { c[k] })
        .collect();

    let drifted = |x: f64, k: usize| x - lambda * dt * (x - projected[k]);
    let offset = |x: f64, k: usize| match scheme.amplitude {
        Amplitude::BeforeDrift => x - c[k],
        Amplitude::AfterDrift => drifted(x, k) - c[k],
    };
    if scheme.noise == Noise::Covariance {
        let l = covariance_factor(objective, alpha, dim, positions);
        for x in positions.chunks_mut(dim) {
            let a = length_in_metric(&l, (0..dim).map(|k| offset(x[k], k)));
            let increments: Vec<f64> = (0..dim).map(|_| increment()).collect();
            for (k, x) in x.iter_mut().enumerate() {
                let shaped: f64 = l[k].iter().zip(&increments).map(|(l, dw)| l * dw).sum();
                *x = drifted(*x, k) + sigma * a.min(truncation) * shaped;
            }
        }
        return;
    }
    for x in positions.chunks_mut(dim) {
        let distance = norm((0..dim).map(|k| offset(x[k], k)));
        for (k, x) in x.iter_mut().enumerate() {
            let a = if scheme.noise == Noise::Isotropic { distance } else { offset(*x, k).abs() };
            *x = drifted(*x, k) + sigma * a.min(truncation) * increment();
        }
    }
}

/// `steps` steps, with double-precision normals from `ChaCha8Rng` and `StandardNormal`.
pub fn run(
    objective: Builtin,
    scheme: &Scheme,
    dim: usize,
    positions: &mut [f64],
    steps: u64,
    seed: Seed,
) {
    let mut rng = seed.generator();
    let std = scheme.dt.sqrt();
    for _ in 0..steps {
        step(objective, scheme, dim, positions, || {
            std * Distribution::<f64>::sample(&StandardNormal, &mut rng)
        });
    }
}
