//! Recovering a sparse vector by CBO with memory and a gradient drift: Riedl, arXiv:2211.12184.

use anyhow::Result;
use tcbo::{Amplitude, Builtin, Noise, Objective, Scheme, Seed, Setup, Start, Supplied};
use tcbo_diagnostics::Estimate;

use crate::Lab;
use crate::theory::{Curves, gaussian_points, repeat};

/// The numbers of measurements m.
pub const MEASUREMENTS: [usize; 3] = [27, 54, 80];
/// The strengths γ of the gradient drift.
pub const DRIFTS: [f64; 5] = [0.0, 0.5, 1.0, 2.0, 4.0];
const DIM: usize = 200;
const SUPPORT: usize = 8;
const WEIGHT: f64 = 0.25;
const DT: f64 = 0.02;

/// Their m, γ and success rate over 100 runs.
pub fn published() -> Result<Vec<(usize, f64, f64)>> {
    let text = include_bytes!("../../../../data/published/compressed_sensing.csv");
    Ok(csv::Reader::from_reader(&text[..]).deserialize().collect::<Result<_, _>>()?)
}

/// The runs of each cell.
pub fn runs(lab: &Lab) -> u64 {
    lab.scale(100, 2)
}

/// The name of the success rates over γ, for m `rows`.
pub fn curve(rows: usize) -> String {
    format!("compressed sensing m = {rows}")
}

/// f(x) = ‖Ax − b‖² + ¼‖x‖₁.
struct Lasso {
    /// A, by rows.
    matrix: Vec<f64>,
    measured: Vec<f64>,
}

/// Eight partial sums in a fixed order run on vectors, and give the same bits on every machine.
fn dot(x: &[f64], y: &[f64]) -> f64 {
    let mut sums = [0.0; 8];
    for (x, y) in x.as_chunks::<8>().0.iter().zip(y.as_chunks::<8>().0) {
        sums = std::array::from_fn(|k| sums[k] + x[k] * y[k]);
    }
    sums.iter().sum()
}
const _: () = assert!(DIM.is_multiple_of(8));

impl Lasso {
    /// The solution's entries are uniform on ±[½, 1½]. The columns of A are exchangeable, so they
    /// may as well be the first ones.
    fn drawn(rows: usize, seed: Seed) -> Result<Self> {
        let uniform = Setup::new(SUPPORT, 1).start(Start::uniform(-1.0, 1.0));
        let entries = uniform.swarm(&Builtin::Sphere, seed.derive("solution"))?.positions();
        let mut solution: Vec<f64> = entries.iter().map(|u| u + 0.5_f64.copysign(*u)).collect();
        solution.resize(DIM, 0.0);
        let matrix =
            gaussian_points(DIM, rows, 0.0, (rows as f64).sqrt().recip(), seed.derive("matrix"))?;
        Ok(Self { measured: matrix.chunks(DIM).map(|row| dot(row, &solution)).collect(), matrix })
    }

    /// Each row of A with its entry of Ax − b.
    fn residuals(&self, x: &[f64]) -> impl Iterator<Item = (&[f64], f64)> {
        self.matrix.chunks(DIM).zip(&self.measured).map(move |(row, b)| (row, dot(row, x) - b))
    }

    fn gradient(&self, x: &[f64]) -> Vec<f64> {
        let mut gradient: Vec<f64> = x.iter().map(|x| WEIGHT.copysign(*x)).collect();
        for (row, residual) in self.residuals(x) {
            gradient.iter_mut().zip(row).for_each(|(g, a)| *g += 2.0 * residual * a);
        }
        gradient
    }
}

impl Objective for Lasso {
    fn value(&self, x: &[f64]) -> f64 {
        let misfit: f64 = self.residuals(x).map(|(_, residual)| residual * residual).sum();
        misfit + WEIGHT * x.iter().map(|x| x.abs()).sum::<f64>()
    }
}

/// Whether least squares on the entries of `c` above 0.01 gives the solution. For a Gaussian A it
/// does just if they include the solution's, and are no more than the `rows`.
fn recovers(c: &[f64], rows: usize) -> bool {
    let kept = |entries: &[f64]| entries.iter().filter(|x| x.abs() >= 0.01).count();
    kept(&c[..SUPPORT]) == SUPPORT && kept(c) <= rows
}

fn succeeds(rows: usize, gamma: f64, seed: Seed) -> Result<bool> {
    let lasso = Lasso::drawn(rows, seed)?;
    let noise = Scheme::default().noise(Noise::Anisotropic).amplitude(Amplitude::AfterDrift);
    let scheme = noise.sigma(1.6_f64.sqrt()).truncation(f64::INFINITY).dt(DT).alpha(100.0);
    let mut swarm = Setup::new(DIM, 10).scheme(scheme.memory(true)).swarm(&lasso, seed)?;
    for _ in 0..1000 {
        // The gradient is taken after the usual move, and the memory sees only the end of both.
        let mut moves = swarm.noise_term(Supplied::default())?;
        let consensus = swarm.consensus()?;
        for (x, own) in swarm.positions().chunks(DIM).zip(moves.chunks_mut(DIM)) {
            own.iter_mut().zip(x).zip(consensus).for_each(|((y, x), c)| *y -= DT * (x - c));
            if gamma > 0.0 {
                let moved: Vec<f64> = x.iter().zip(&*own).map(|(x, y)| x + y).collect();
                own.iter_mut().zip(lasso.gradient(&moved)).for_each(|(y, g)| *y -= gamma * DT * g);
            }
        }
        // Too long a gradient step can overflow. The memory then still holds the best points.
        if !moves.iter().all(|y| y.is_finite()) {
            break;
        }
        swarm.step_with(Supplied::default().moves(&moves))?;
    }
    Ok(recovers(swarm.consensus()?, rows))
}

pub(super) fn measure(runs: u64, seed: Seed, curves: &mut Curves) -> Result<()> {
    for rows in MEASUREMENTS {
        for gamma in DRIFTS {
            let seed = seed.derive(format!("{rows} {gamma}"));
            let found = repeat(runs, seed, |seed| succeeds(rows, gamma, seed))?;
            let successes = found.iter().filter(|&&found| found).count();
            curves.measured(curve(rows), gamma, Estimate::share(successes, found.len())?);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gradient_is_the_slope_of_the_value() {
        let lasso = Lasso::drawn(27, Seed::new(1)).unwrap();
        let x = gaussian_points(DIM, 1, 0.0, 1.0, Seed::new(2)).unwrap();
        for k in [0, 9, DIM - 1] {
            let at = |step: f64| {
                let mut moved = x.clone();
                moved[k] += step;
                lasso.value(&moved)
            };
            assert!(((at(1e-5) - at(-1e-5)) / 2e-5 - lasso.gradient(&x)[k]).abs() < 1e-6);
        }
    }

    #[test]
    fn recovery_needs_the_whole_support_and_few_entries_besides() {
        let mut c = [0.001; DIM];
        c[..27].fill(-0.02);
        assert!(recovers(&c, 27) && !recovers(&c, 26));
        c[SUPPORT - 1] = 0.001;
        assert!(!recovers(&c, 27));
    }
}
