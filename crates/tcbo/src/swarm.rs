//! A swarm that the caller steps.

use crate::engine::{Blocks, Brownian, Consensus, Euler, Evaluator, Shaper};
use crate::error::require;
use crate::{CodePath, Diverged, Error, Noise, Objective, Seed, Setup};

/// Particles that minimise an objective, built by [`Setup::swarm`].
///
/// Between steps, the positions, their values and the consensus point always belong together, so
/// watching a run is a plain loop:
///
/// ```
/// use tcbo::{Builtin, Setup};
///
/// let mut swarm = Setup::new(2, 50).swarm(&Builtin::Ackley, 1)?;
/// for _ in 0..100 {
///     swarm.step()?;
///     println!("t = {}: c = {:?}", swarm.time(), swarm.consensus()?);
/// }
/// # Ok::<(), tcbo::Error>(())
/// ```
///
/// # Non-finite numbers
///
/// A particle whose position or value is NaN or infinite has weight zero, and is otherwise left as
/// it is. When no particle is usable the swarm has [`Diverged`]. Nothing is ever clipped.
#[derive(Debug)]
pub struct Swarm<'f, F: ?Sized> {
    objective: &'f F,
    euler: Euler,
    path: CodePath,
    steps: u64,
    positions: Blocks,
    values: Blocks,
    consensus: Consensus,
    noise: Brownian,
    // Scratch space, kept so that a step does not allocate.
    increments: Option<Blocks>,
    evaluator: Evaluator,
    shaper: Shaper,
}

/// What the caller supplies to [`Swarm::step_with`] in place of the swarm's own choice.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Supplied<'a> {
    increments: Option<&'a [f64]>,
    consensus: Option<&'a [f64]>,
}

impl<'a> Supplied<'a> {
    /// The Brownian increments ΔW, one particle after another. Each has variance Δt.
    pub fn increments(self, increments: &'a [f64]) -> Self {
        Self { increments: Some(increments), ..self }
    }

    /// The consensus point c. The minimiser gives the α → ∞ process.
    pub fn consensus(self, consensus: &'a [f64]) -> Self {
        Self { consensus: Some(consensus), ..self }
    }

    fn check(self, dim: usize, particles: usize) -> Result<(), Error> {
        let parts = [
            (self.increments, dim * particles, "the number of increments", "an increment"),
            (self.consensus, dim, "the consensus point's dimension", "a consensus coordinate"),
        ];
        for (numbers, needed, count_name, number_name) in parts {
            let Some(numbers) = numbers else { continue };
            require(numbers.len() == needed, count_name, numbers.len(), needed)?;
            numbers.iter().try_for_each(|x| require(x.is_finite(), number_name, x, "finite"))?;
        }
        Ok(())
    }
}

impl<'f, F: Objective + ?Sized> Swarm<'f, F> {
    pub(crate) fn new(setup: &Setup, objective: &'f F, seed: Seed) -> Result<Self, Error> {
        setup.check()?;
        let (dim, particles, path) = (setup.dim, setup.particles, setup.path()?);
        let mut rng = seed.generator();
        let mut swarm = Self {
            objective,
            euler: Euler::new(&setup.scheme, dim),
            path,
            steps: 0,
            positions: Blocks::new(dim, particles),
            values: Blocks::new(1, particles),
            consensus: Consensus::new(dim),
            noise: Brownian::new(&setup.scheme, dim, particles, &mut rng),
            increments: None,
            evaluator: Evaluator::default(),
            shaper: Shaper::default(),
        };
        setup.start.place(&mut swarm.positions, path, &mut rng);
        swarm.weigh();
        Ok(swarm)
    }

    /// Takes one step of the [`Scheme`](crate::Scheme).
    ///
    /// # Errors
    /// If there is no consensus point to step toward. The swarm is then unchanged.
    pub fn step(&mut self) -> Result<(), Diverged> {
        self.advance(Supplied::default())
    }

    /// Takes `steps` steps.
    ///
    /// # Errors
    /// As soon as the swarm has no consensus point, after the last step too.
    pub fn run(&mut self, steps: u64) -> Result<(), Diverged> {
        (0..steps).try_for_each(|_| self.step())?;
        self.consensus().map(drop)
    }

    /// Takes one step with the caller's Brownian increments, consensus point, or both.
    ///
    /// # Errors
    /// If a supplied slice has the wrong length or a non-finite number, or the swarm's own
    /// consensus point is needed and there is none. The swarm is then unchanged.
    pub fn step_with(&mut self, supplied: Supplied<'_>) -> Result<(), Error> {
        supplied.check(self.dim(), self.particles())?;
        Ok(self.advance(supplied)?)
    }

    fn advance(&mut self, supplied: Supplied<'_>) -> Result<(), Diverged> {
        let (dim, particles) = (self.dim(), self.particles());
        let consensus =
            supplied.consensus.or(self.consensus.point()).ok_or(Diverged { steps: self.steps })?;
        self.euler.aim_at(consensus);
        let shaped = self.euler.scheme().noise == Noise::Covariance;
        if supplied.increments.is_none() && !shaped {
            self.euler.step(self.path, &mut self.positions, &mut self.noise);
        } else {
            let increments = self.increments.get_or_insert_with(|| Blocks::new(dim, particles));
            match supplied.increments {
                Some(given) => increments.fill(|i, k| given[i * dim + k]),
                None => self.noise.draw(self.path, increments),
            }
            if shaped {
                self.shaper.fit(self.euler.scheme().alpha, &self.positions, &self.values);
                self.shaper.apply(&self.euler, &self.positions, increments);
            }
            self.euler.step_with(self.path, &mut self.positions, increments);
        }
        self.steps += 1;
        self.weigh();
        Ok(())
    }

    fn weigh(&mut self) {
        self.evaluator.evaluate(self.objective, self.path, &self.positions, &mut self.values);
        self.consensus.update(self.path, self.euler.scheme().alpha, &self.positions, &self.values);
    }

    /// The dimension d.
    pub fn dim(&self) -> usize {
        self.positions.dim()
    }

    /// The number of particles N.
    pub fn particles(&self) -> usize {
        self.positions.particles()
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The time reached: steps × Δt.
    pub fn time(&self) -> f64 {
        self.steps as f64 * self.euler.scheme().dt
    }

    /// The consensus point c = Σ wⁱ xⁱ / Σ wⁱ, with wⁱ = exp(−α (f(xⁱ) − min f)).
    ///
    /// # Errors
    /// If the swarm has diverged.
    pub fn consensus(&self) -> Result<&[f64], Diverged> {
        self.consensus.point().ok_or(Diverged { steps: self.steps })
    }

    /// The positions, one particle after another.
    pub fn positions(&self) -> Vec<f64> {
        (0..self.particles()).flat_map(|i| self.positions.particle(i)).collect()
    }

    /// Each particle's objective value. It is not finite for a particle that is not usable.
    pub fn values(&self) -> Vec<f64> {
        (0..self.particles()).flat_map(|i| self.values.particle(i)).collect()
    }

    /// The unweighted mean of all particles. It is not finite if one of them is not.
    pub fn mean(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.dim()];
        for i in 0..self.particles() {
            sums.iter_mut().zip(self.positions.particle(i)).for_each(|(sum, x)| *sum += x);
        }
        sums.into_iter().map(|sum| sum / self.particles() as f64).collect()
    }
}
