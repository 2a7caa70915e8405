//! Consensus-based sampling. With a = exp(−Δt), and C = S Sᵀ the weighted covariance about c:
//!
//! ```text
//! x ← c + a (x − c) + √((1 − a²)(1 + α)) · S ξ
//! ```

use crate::blocks::Blocks;
use crate::engine::weights::weight;
use crate::engine::{Metric, RIDGE, Stepper, add_outer_product};
use crate::error::require;
use crate::parameter::{ALPHA, POSITIVE};
use crate::scheme::MAX_COVARIANCE_DIM;
use crate::{Error, Noise, Objective, Scheme, Seed, Setup, Start, Supplied};

/// Each step shrinks an error of the covariance by the share (1 − a²) α / (1 + α). Unless these
/// shares add up to this, a swarm that is on its way may look settled.
const LEAST_RELAXATION: f64 = 2.0;

/// The sampler's swarm from a start of your choice. `tcbo::Sampler` first finds the mode for it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Sampling {
    dim: usize,
    particles: usize,
    steps: u64,
    dt: f64,
    alpha: Option<f64>,
}

/// What a [`Sampling`] drew.
#[derive(Clone, Debug, PartialEq)]
pub struct Samples {
    points: Vec<f64>,
    mean: Vec<f64>,
    covariance: Vec<Vec<f64>>,
    has_settled: bool,
}

/// In a smaller swarm, chance shrinks some directions faster than they can recover.
fn least_swarm(dim: usize) -> usize {
    dim.saturating_mul(50).max(1000)
}

impl Sampling {
    /// For a function of `dim` coordinates, at most 1000. A step takes N d² operations.
    pub fn new(dim: usize) -> Self {
        let particles = least_swarm(dim);
        Self { dim, particles, steps: 300, dt: 1.0, alpha: None }
    }

    /// The number of samples, at least 2. Default: 1000, or 50 d if that is more. Fewer than that
    /// are taken from a swarm of that size.
    pub fn particles(self, particles: usize) -> Self {
        Self { particles, ..self }
    }

    /// The number of steps. Default 300.
    pub fn steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// The time step. It sets how fast the swarm settles, but not where. Default 1.
    pub fn dt(self, dt: f64) -> Self {
        Self { dt, ..self }
    }

    /// A fixed α above 0. By default α is 1, or less where half the particles would not carry weight.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha: Some(alpha), ..self }
    }

    /// Checks the settings without drawing.
    ///
    /// # Errors
    /// If one makes no sense.
    pub fn check(&self) -> Result<(), Error> {
        self.setup().map(drop)
    }

    /// Draws the samples, or gives `None` as soon as `go_on` says `false`. It is asked at every step.
    ///
    /// # Errors
    /// If a setting makes no sense, or the swarm diverges.
    pub fn run(
        &self,
        objective: &(impl Objective + ?Sized),
        start: Start,
        seed: Seed,
        mut go_on: impl FnMut() -> bool,
    ) -> Result<Option<Samples>, Error> {
        let mut stepper = self.setup()?.start(start).stepper(seed)?;
        let (mut earlier, mut relaxation, all) = (None, 0.0, stepper.particles());
        for step in 0..self.steps {
            if step == self.steps / 2 {
                (earlier, relaxation) = (Some(Samples::of(&stepper, all)), 0.0);
            }
            stepper.evaluate(objective);
            if !go_on() {
                return Ok(None);
            }
            relaxation -= libm::expm1(-2.0 * self.dt) * stepper.alpha() / (1.0 + stepper.alpha());
            self.step(&mut stepper)?;
        }
        let swarm = Samples::of(&stepper, all);
        let has_settled = relaxation >= LEAST_RELAXATION
            && earlier.is_some_and(|earlier| swarm.resembles(&earlier))
            && !swarm.is_flat();
        Ok(Some(Samples { has_settled, ..Samples::of(&stepper, self.particles) }))
    }

    fn setup(&self) -> Result<Setup, Error> {
        let Self { dim, particles, .. } = *self;
        require(
            dim <= MAX_COVARIANCE_DIM,
            "dim",
            dim,
            format_args!("at most {MAX_COVARIANCE_DIM}"),
        )?;
        require(particles >= 2, "particles", particles, "at least 2")?;
        POSITIVE.check("dt", &self.dt)?;
        let scheme = Scheme::default().noise(Noise::Covariance).dt(1.0).sigma(1.0);
        let scheme = scheme.lambda(-libm::expm1(-self.dt));
        let scheme = match self.alpha {
            Some(alpha) => {
                POSITIVE.check("alpha", &alpha).and(ALPHA.check("alpha", &alpha))?;
                scheme.alpha(alpha)
            }
            None => scheme.ess(0.5).alpha_max(1.0),
        };
        let setup = Setup::new(dim, particles.max(least_swarm(dim))).scheme(scheme);
        setup.check().map(|()| setup)
    }

    fn step(&self, stepper: &mut Stepper) -> Result<(), Error> {
        let c = stepper.consensus().map_err(|_| {
            let remedy = "finite on much of the Gaussian that approximates it; \
                          change the variables so that they have no hard limits";
            Error::invalid("the objective", "finite at no particle", remedy)
        })?;
        let (alpha, values) = (stepper.alpha(), stepper.values());
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let weights: Vec<f64> = values.iter().map(|value| weight(alpha, value - least)).collect();
        let mut metric = Metric::default();
        let spread = scatter(&stepper.swarm.points, c, &weights, weights.iter().sum());
        metric.set(self.dim, &spread);

        let size = (-libm::expm1(-2.0 * self.dt) * (1.0 + alpha)).sqrt();
        let mut shape = |increments: &mut Blocks| {
            let mut noise = Vec::new();
            for i in 0..increments.particles() {
                noise.clear();
                noise.extend(increments.particle(i));
                metric.shape(&mut noise);
                increments.set_particle(i, noise.iter().map(|noise| size * noise));
            }
        };
        Ok(stepper.advance(Supplied::default(), Some(&mut shape))?)
    }
}

/// The lower triangle of Σ wⁱ (xⁱ − center)(xⁱ − center)ᵀ / total.
fn scatter(points: &Blocks, center: &[f64], weights: &[f64], total: f64) -> Vec<f64> {
    let (mut matrix, mut offset) = (vec![0.0; center.len() * center.len()], Vec::new());
    for (i, weight) in weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
        offset.clear();
        offset.extend(points.particle(i).zip(center).map(|(x, center)| x - center));
        add_outer_product(&mut matrix, weight / total, &offset);
    }
    matrix
}

impl Samples {
    /// The first `count` particles.
    fn of(stepper: &Stepper, count: usize) -> Self {
        let (dim, mut points) = (stepper.dim(), stepper.positions());
        points.truncate(count * dim);
        let mean = |k: usize| points[k..].iter().step_by(dim).sum::<f64>() / count as f64;
        let mean: Vec<f64> = (0..dim).map(mean).collect();
        let lower = scatter(&stepper.swarm.points, &mean, &vec![1.0; count], (count - 1) as f64);
        let row = |j: usize| (0..dim).map(|k| lower[j.max(k) * dim + j.min(k)]).collect();
        Self { points, covariance: (0..dim).map(row).collect(), mean, has_settled: false }
    }

    /// Whether the swarm is so long and thin that rounding, and not f, has stopped its growth.
    fn is_flat(&self) -> bool {
        let mut metric = Metric::default();
        metric.set(self.mean.len(), &self.covariance.concat());
        let own_variance = |k: usize| metric.row(k)[k] * metric.row(k)[k];
        (0..self.mean.len()).any(|k| own_variance(k) < 100.0 * RIDGE * self.covariance[k][k])
    }

    /// Whether each coordinate's mean and variance differ from the `earlier` ones by far less than
    /// a swarm on the move would show, with room for the noise of N particles.
    fn resembles(&self, earlier: &Self) -> bool {
        let room = 0.5 + 20.0 * (self.mean.len() as f64 / self.points.len() as f64).sqrt();
        (0..self.mean.len()).all(|k| {
            let (now, then) = (self.covariance[k][k], earlier.covariance[k][k]);
            (self.mean[k] - earlier.mean[k]).abs() < room * now.sqrt()
                && libm::log(now / then).abs() < room
        })
    }

    /// The samples, one after another.
    pub fn points(&self) -> &[f64] {
        &self.points
    }

    /// Their mean.
    pub fn mean(&self) -> &[f64] {
        &self.mean
    }

    /// Their covariance, by rows, with the divisor N − 1.
    pub fn covariance(&self) -> &[Vec<f64>] {
        &self.covariance
    }

    /// Whether the swarm kept its place and a finite shape over the second half of the steps. If not, it
    /// needs more steps, or exp(−f) is no density, and the samples mean nothing.
    pub fn has_settled(&self) -> bool {
        self.has_settled
    }
}
