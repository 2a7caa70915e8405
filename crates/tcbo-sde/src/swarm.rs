//! A swarm that the caller steps.

use crate::engine::{Source, Stepper};
use crate::error::require;
use crate::{Basin, Diverged, Error, Objective};

/// Particles that minimise an objective, built by [`Setup::swarm`](crate::Setup::swarm).
///
/// Between steps, the positions, their values and the consensus point always belong together, so
/// watching a run is a plain loop:
///
/// ```
/// use tcbo_sde::{Builtin, Setup};
///
/// let mut swarm = Setup::new(2, 50).swarm(&Builtin::Ackley, 1)?;
/// for _ in 0..100 {
///     swarm.step()?;
///     println!("t = {}: c = {:?}", swarm.time(), swarm.consensus()?);
/// }
/// # Ok::<(), tcbo_sde::Error>(())
/// ```
///
/// # Non-finite numbers
///
/// A particle whose position or value is NaN or infinite has weight zero, and is otherwise left as
/// it is. When no particle is usable the swarm has [`Diverged`]. Nothing is ever clipped.
#[derive(Debug)]
pub struct Swarm<'f, F: ?Sized> {
    objective: &'f F,
    stepper: Stepper,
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
    /// Where `memory_sigma` is above 0, as many again follow for the memory's noise.
    pub fn increments(self, increments: &'a [f64]) -> Self {
        Self { increments: Some(increments), ..self }
    }

    /// The consensus point c. The minimiser gives the α → ∞ process.
    /// It serves every particle, whatever the batches and the kernel.
    pub fn consensus(self, consensus: &'a [f64]) -> Self {
        Self { consensus: Some(consensus), ..self }
    }

    fn check(self, stepper: &Stepper) -> Result<(), Error> {
        let (scheme, dim) = (stepper.scheme(), stepper.dim());
        let increments = dim * stepper.particles() * if scheme.memory_sigma > 0.0 { 2 } else { 1 };
        if scheme.heaviside && self.consensus.is_some() {
            return Err(Error::invalid("heaviside", "on", "off with a supplied consensus point"));
        }
        let parts = [
            (self.increments, increments, "the number of increments", "an increment"),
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
    pub(crate) fn new(mut stepper: Stepper, objective: &'f F) -> Self {
        stepper.evaluate(objective);
        Self { objective, stepper }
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
        supplied.check(&self.stepper)?;
        Ok(self.advance(supplied)?)
    }

    fn advance(&mut self, supplied: Supplied<'_>) -> Result<(), Diverged> {
        let source = supplied.increments.map_or(Source::Own, Source::Given);
        self.stepper.advance(supplied.consensus, source)?;
        self.stepper.evaluate(self.objective);
        Ok(())
    }

    /// The dimension d.
    pub fn dim(&self) -> usize {
        self.stepper.dim()
    }

    /// The number of particles N.
    pub fn particles(&self) -> usize {
        self.stepper.particles()
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.stepper.steps()
    }

    /// The time reached: steps × Δt.
    pub fn time(&self) -> f64 {
        self.stepper.time()
    }

    /// The consensus point c = Σ wⁱ xⁱ / Σ wⁱ, with wⁱ = exp(−α (f(xⁱ) − min f)).
    /// With memory it averages the best positions. It knows no batch and no kernel.
    ///
    /// # Errors
    /// If the swarm has diverged.
    pub fn consensus(&self) -> Result<&[f64], Diverged> {
        self.stepper.consensus()
    }

    /// The positions, one particle after another.
    pub fn positions(&self) -> Vec<f64> {
        self.stepper.positions()
    }

    /// Each particle's objective value. It is not finite for a particle that is not usable.
    pub fn values(&self) -> Vec<f64> {
        self.stepper.values()
    }

    /// The α of the weights at this step.
    pub fn alpha(&self) -> f64 {
        self.stepper.alpha()
    }

    /// The consensus point that each particle will step toward, one after another. They differ
    /// only with mini-batches or a kernel.
    ///
    /// # Errors
    /// If the swarm has diverged.
    pub fn consensus_points(&self) -> Result<Vec<f64>, Diverged> {
        self.stepper.consensus_points()
    }

    /// With memory, the best position that each particle has had, one after another.
    pub fn best_positions(&self) -> Option<Vec<f64>> {
        self.stepper.best_positions()
    }

    /// With memory, the least value that each particle has had.
    pub fn best_values(&self) -> Option<Vec<f64>> {
        self.stepper.best_values()
    }

    /// The particles of each batch of the next step.
    pub fn batches(&self) -> Vec<Vec<usize>> {
        self.stepper.batches()
    }

    /// The places where a polarised swarm has gathered, best first. A particle belongs to the best
    /// point that lies within one kernel width of its consensus point. Without a kernel there is one.
    pub fn minima(&self) -> Vec<Basin> {
        self.stepper.minima()
    }

    /// The unweighted mean of all particles. It is not finite if one of them is not.
    pub fn mean(&self) -> Vec<f64> {
        self.stepper.mean()
    }
}
