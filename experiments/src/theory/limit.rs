//! The α → ∞ process dY = −λ (Y − v*) dt + σ min(r, M) dB, where r = ‖Y − v*‖ and v* = 0.

use anyhow::Result;
use libm::{erfc, exp, log, pow};
use rayon::prelude::*;
use tcbo::{Builtin, Noise, Scheme, Seed, Setup, Start, Supplied, Swarm};
use tcbo_diagnostics::{Distances, Sample};

/// The paths are simulated in swarms of this size, which stay in the cache.
const BATCH: usize = 1000;

/// The parameters of the process, and its closed forms.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    /// d.
    pub dim: usize,
    /// λ.
    pub lambda: f64,
    /// σ.
    pub sigma: f64,
    /// M.
    pub truncation: f64,
}

impl Limit {
    fn d(self) -> f64 {
        self.dim as f64
    }

    /// For M = ∞, W_p grows at the rate −λ + σ²(p + d − 2)/2. At p = 0 that is the drift of log r.
    pub fn growth_rate(self, p: f64) -> f64 {
        -self.lambda + self.sigma * self.sigma * (p + self.d() - 2.0) / 2.0
    }

    /// The order p* at which [`Limit::growth_rate`] is 0.
    pub fn critical_order(self) -> f64 {
        2.0 * self.lambda / (self.sigma * self.sigma) - self.d() + 2.0
    }

    /// For M = ∞ and r₀ = 1, P(r > `x`) at time `t`: log r is a Brownian motion with drift.
    pub fn log_normal_tail(self, t: f64, x: f64) -> f64 {
        erfc((log(x) - self.growth_rate(0.0) * t) / (self.sigma * (2.0 * t).sqrt())) / 2.0
    }

    /// The paper's ceiling on W_p: (e^(−λt) r₀ᵖ + (σ²M²(d + p − 2)/λ)^(p/2))^(1/p).
    pub fn moment_ceiling(self, p: f64, start: f64, t: f64) -> f64 {
        let lasting = pow(self.critical_kappa() * (self.d() + p - 2.0).sqrt(), p);
        pow(exp(-self.lambda * t) * pow(start, p) + lasting, 1.0 / p)
    }

    /// κ* = σM/√λ. Under the stationary law, E exp(r²/κ²) is finite exactly for κ > κ*.
    pub fn critical_kappa(self) -> f64 {
        self.sigma * self.truncation / self.lambda.sqrt()
    }

    /// P(r > `x`) under the stationary law, which exists for p* < 0.
    pub fn stationary_tail(self, x: f64) -> f64 {
        self.stationary_integral(x, 0.0) / self.stationary_integral(0.0, 0.0)
    }

    /// log E exp(r²/κ²) under the stationary law, for κ > κ*.
    pub fn stationary_log_exp_moment(self, kappa: f64) -> f64 {
        let tilt = 1.0 / (kappa * kappa);
        log(self.stationary_integral(0.0, tilt) / self.stationary_integral(0.0, 0.0))
    }

    /// ∫ exp(`tilt` r²) ρ(r) dr from `from` on. Zero flux in the Fokker–Planck equation gives
    /// ρ(r) ∝ (r/M)^(−p* − 1) up to M, and (r/M)^(d − 1) exp(−(r² − M²)/κ*²) beyond.
    fn stationary_integral(self, from: f64, tilt: f64) -> f64 {
        let (m, power) = (self.truncation, -self.critical_order());
        let decay = pow(self.critical_kappa(), -2.0);
        // In u = (r/M)^power the inner density is flat, with no pole at 0.
        let inner = |u: f64| m / power * exp(tilt * m * m * pow(u, 2.0 / power));
        let outer =
            |r: f64| pow(r / m, self.d() - 1.0) * exp((tilt - decay) * r * r + decay * m * m);
        let reach = (self.d().sqrt() + 6.0) / (decay - tilt).sqrt();
        midpoint_rule(inner, pow(from.min(m) / m, power), 1.0)
            + midpoint_rule(outer, from.max(m), from.max(m) + reach)
    }

    /// Starts `paths` independent paths, rounded up to whole thousands, at the distance `start`.
    pub fn simulate(self, paths: usize, start: f64, dt: f64, seed: Seed) -> Result<Ensemble> {
        self.simulate_from(
            &vec![start / self.d().sqrt(); self.dim],
            Noise::Isotropic,
            paths,
            dt,
            seed,
        )
    }

    /// The same from a point, which sets the dimension, and with either kind of noise.
    pub fn simulate_from(
        self,
        start: &[f64],
        noise: Noise,
        paths: usize,
        dt: f64,
        seed: Seed,
    ) -> Result<Ensemble> {
        let scheme = Scheme::default().dt(dt).lambda(self.lambda).sigma(self.sigma).noise(noise);
        let setup = Setup::new(start.len(), BATCH)
            .scheme(scheme.truncation(self.truncation))
            .start(Start::gaussian(start.to_vec(), 0.0));
        let batch = |number: usize| setup.swarm(&Builtin::Sphere, seed.run(number as u64));
        let swarms = (0..paths.div_ceil(BATCH)).map(batch).collect::<Result<_, _>>()?;
        Ok(Ensemble { swarms, dt, minimiser: vec![0.0; start.len()] })
    }
}

fn midpoint_rule(f: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    const NODES: u32 = 4000;
    let width = (to - from) / f64::from(NODES);
    (0..NODES).map(|i| f(from + (f64::from(i) + 0.5) * width)).sum::<f64>() * width
}

/// Paths of the process, stepped by the engine with the minimiser as their consensus point.
#[derive(Debug)]
pub struct Ensemble {
    swarms: Vec<Swarm<'static, Builtin>>,
    dt: f64,
    minimiser: Vec<f64>,
}

impl Ensemble {
    /// Steps on to `time`, and gives the distances r.
    pub fn advance_to(&mut self, time: f64) -> Result<Distances> {
        let points = self.positions_at(time)?;
        Ok(Sample::new(&points, self.minimiser.len())?.distances(&self.minimiser)?)
    }

    /// Steps on to `time`, and gives the points, one after another.
    pub fn positions_at(&mut self, time: f64) -> Result<Vec<f64>> {
        let steps = (time / self.dt).round() as u64;
        let advance = |swarm: &mut Swarm<'_, Builtin>| {
            while swarm.steps() < steps {
                swarm.step_with(Supplied::default().consensus(&self.minimiser))?;
            }
            Ok(swarm.positions())
        };
        Ok(self.swarms.par_iter_mut().map(advance).collect::<Result<Vec<_>>>()?.concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::{Claim, Verdict};

    /// Each verdict is more than ten standard errors from changing.
    #[test]
    fn the_moment_ceiling_holds_with_truncation_and_fails_without() {
        let truncated = Limit { dim: 4, lambda: 1.0, sigma: 2.0, truncation: 1.0 };
        let verdict = |limit: Limit| {
            let distances = limit.simulate(1000, 1.0, 0.02, Seed::new(1)).unwrap().advance_to(2.0);
            let w2 = distances.unwrap().wasserstein(2.0).unwrap();
            Claim::at_most("", w2, truncated.moment_ceiling(2.0, 1.0, 2.0)).verdict
        };
        assert_eq!(verdict(truncated), Verdict::Holds);
        assert_eq!(verdict(Limit { truncation: f64::INFINITY, ..truncated }), Verdict::Violated);
    }

    #[test]
    fn the_stationary_law_integrates_as_by_hand() {
        // For d = 4 and κ*² = 4 the inner mass is 1/1.5, and ∫ₓ r³ e^(−(r²−1)/4) = 2(x² + 4) e^(−(x²−1)/4).
        let limit = Limit { dim: 4, lambda: 1.0, sigma: 2.0, truncation: 1.0 };
        let total = 1.0 / 1.5 + 10.0;
        assert!((limit.stationary_tail(3.0) - 26.0 * exp(-2.0) / total).abs() < 1e-6);
        assert!((limit.stationary_tail(0.25) - (1.0 - 0.125 / 1.5 / total)).abs() < 1e-6);
    }

    #[test]
    fn with_a_tiny_cap_the_stationary_law_is_gaussian() {
        // κ* = 1, so each coordinate has variance 1/2 and E exp(r²/κ²) = (1 − 1/κ²)^(−d/2).
        let limit = Limit { dim: 3, lambda: 1.0, sigma: 1e3, truncation: 1e-3 };
        assert!((limit.stationary_log_exp_moment(2.0) + 1.5 * log(0.75)).abs() < 1e-5);
    }
}
