//! Three set-ups of Bungert, Hoffmann, Kim and Roith, arXiv:2501.12189.

use anyhow::{Context, Result};
use serde::Deserialize;
use tcbo::{Builtin, Domain, Formula, Noise, Scheme, Seed, Setup, Start, Supplied, Swarm};

use crate::Lab;
use crate::catalog::sphere_benchmark::{ACKLEY, DIM, PARTICLES, minimizer, watch};
use crate::theory::Curves;

const SPARSE: &str = "sparse solution";
const DRIFT: &str = "drift to the sphere";
/// The set-up with an adaptive penalty.
pub const PENALTY: &str = "penalty";
/// The same, with the rule for β failing as it does in their code.
pub const UNDERFLOW: &str = "penalty with underflow";

/// The ε of the drift toward the sphere.
const RELAXATION: f64 = 0.01;
const DRIFT_DT: f64 = 0.1;
const PENALTY_GROWTH: f64 = 1.01;

/// A row of `data/published/mirror_cbx.csv`.
#[derive(Deserialize)]
pub struct Stored {
    /// The name of its curves.
    pub setup: String,
    /// The rate over 1000 runs.
    pub success: f64,
    error_10: Option<f64>,
    error_100: Option<f64>,
    error_399: Option<f64>,
}

impl Stored {
    /// The steps that are compared, with the mean error where we have theirs.
    pub fn errors(&self) -> [(u64, Option<f64>); 3] {
        [(10, self.error_10), (100, self.error_100), (399, self.error_399)]
    }
}

/// Their results.
pub fn published() -> Result<Vec<Stored>> {
    let text = include_bytes!("../../../../data/published/mirror_cbx.csv");
    Ok(csv::Reader::from_reader(&text[..]).deserialize().collect::<Result<_, _>>()?)
}

/// The runs of each set-up.
pub fn runs(lab: &Lab) -> u64 {
    lab.scale(1000, 10)
}

fn sparse(x: &[f64]) -> f64 {
    let residual = 2.0 * x[0] + x[1] - 1.0;
    residual * residual / 2.0 + 0.001 * x.iter().filter(|x| x.abs() > 1e-8).count() as f64
}

fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

/// −[I + κ∇²G]⁻¹ (κ∇G − `usual`) for G = g² and g = ‖x‖² − 1, where `usual` is −λh(x − c) + S.
/// Since ∇G = 4gx and ∇²G = 4gI + 8xxᵀ, Sherman and Morrison's formula solves the system.
fn toward_the_sphere(x: &[f64], usual: &mut [f64], kappa: f64) {
    let square = dot(x, x);
    let pull = 4.0 * kappa * (square - 1.0);
    usual.iter_mut().zip(x).for_each(|(y, x)| *y -= pull * x);
    let along = 8.0 * kappa * dot(x, usual) / (1.0 + pull + 8.0 * kappa * square);
    usual.iter_mut().zip(x).for_each(|(y, x)| *y = (*y - along * x) / (1.0 + pull));
}

/// The step of Carrillo, Jin, Zhang and Zhu, arXiv:2405.00891, with λ = 1.
fn drift_step(swarm: &mut Swarm<'_, Formula>) -> Result<()> {
    let mut moves = swarm.noise_term(Supplied::default())?;
    let consensus = swarm.consensus()?;
    for (x, own) in swarm.positions().chunks(DIM).zip(moves.chunks_mut(DIM)) {
        own.iter_mut().zip(x).zip(consensus).for_each(|((y, x), c)| *y -= DRIFT_DT * (x - c));
        toward_the_sphere(x, own, DRIFT_DT / RELAXATION);
    }
    Ok(swarm.step_with(Supplied::default().moves(&moves))?)
}

/// Their rule for β takes exp(−α(f + βr)) as it stands. Once that is 0 for every particle, the mean
/// violation is 0/0, which counts as too large, and β grows at every step.
fn underflow_step(swarm: &mut Swarm<'_, Formula>) -> Result<()> {
    let beta: f64 = swarm.scheme().value("penalty").context("the scheme has no β")?;
    let violation = |x: &[f64]| (dot(x, x).sqrt() - 1.0) * (dot(x, x).sqrt() - 1.0);
    let vanishes =
        |(x, f): (&[f64], f64)| libm::exp(-swarm.alpha() * (f + beta * violation(x))) == 0.0;
    let underflows = swarm.positions().chunks(DIM).zip(swarm.values()).all(vanishes);
    swarm.step()?;
    if underflows {
        swarm.set_scheme(swarm.scheme().clone().penalty(beta * PENALTY_GROWTH))?;
    }
    Ok(())
}

pub(super) fn measure(runs: u64, seed: Seed, curves: &mut Curves) -> Result<()> {
    let standard = Scheme::default().lambda(1.0).truncation(f64::INFINITY).alpha_growth(1.05);
    let scheme = standard.clone().dt(0.05).sigma(0.5).alpha(1e6).alpha_max(1e15);
    let setup = Setup::new(2, 150).scheme(scheme);
    let start = |seed| Ok(setup.swarm(&sparse, seed)?);
    watch(SPARSE, &[0.5, 0.0], (runs, seed), start, |swarm| Ok(swarm.step()?), curves)?;

    let (ackley, target) = (Formula::parse(ACKLEY, DIM)?, minimizer());
    let standard = standard.noise(Noise::Anisotropic).alpha_max(1e12);
    let scheme = standard.clone().dt(DRIFT_DT).sigma(1.0).alpha(5000.0).kick(0.05);
    let setup = Setup::new(DIM, PARTICLES).scheme(scheme).start(Start::uniform(-3.0, 3.0));
    watch(
        DRIFT,
        &target,
        (runs, seed),
        |seed| Ok(setup.swarm(&ackley, seed)?),
        drift_step,
        curves,
    )?;

    let scheme = standard.dt(0.05).sigma(2.0).alpha(5.0).constraint("(sqrt(sum(x^2)) - 1)^2 <= 0");
    let setup =
        Setup::new(DIM, PARTICLES).scheme(scheme.penalty(3.1).penalty_growth(PENALTY_GROWTH));
    let on_the_sphere =
        Setup::new(DIM, PARTICLES).scheme(Scheme::default().domain(Domain::Sphere(1.0)));
    let start = |seed: Seed| {
        let mut swarm = setup.swarm(&ackley, seed)?;
        swarm.set_positions(
            &on_the_sphere.swarm(&Builtin::Sphere, seed.derive("start"))?.positions(),
        )?;
        Ok(swarm)
    };
    watch(PENALTY, &target, (runs, seed), start, |swarm| Ok(swarm.step()?), curves)?;
    watch(UNDERFLOW, &target, (runs, seed), start, underflow_step, curves)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_move_toward_the_sphere_solves_its_system() {
        // At x = (1, 1) with κ = ½: I + κ∇²G = [[7, 4], [4, 7]] and κ∇G = (2, 2).
        let mut moved = [1.0, -8.0];
        toward_the_sphere(&[1.0, 1.0], &mut moved, 0.5);
        assert!((moved[0] - 1.0).abs() < 1e-14 && (moved[1] + 2.0).abs() < 1e-14, "{moved:?}");
    }
}
