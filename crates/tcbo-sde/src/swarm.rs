//! A swarm that the caller steps.

use serde::{Serialize, Serializer};

use crate::{Basin, Best, Diverged, Error, Objective, Scheme, Stepper, Supplied};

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
/// # A variant of your own
///
/// Between steps you may set the positions and the scheme, and a step takes what you have
/// [`Supplied`]. This adds the drift −2∇f, and halves σ on the way:
///
/// ```
/// use tcbo_sde::{Builtin, Setup, Supplied};
///
/// let mut swarm = Setup::new(30, 10).swarm(&Builtin::Sphere, 1)?;
/// for step in 0..200 {
///     if step == 100 {
///         swarm.set_scheme(swarm.scheme().clone().sigma(0.15))?;
///     }
///     let drift: Vec<f64> = swarm.positions().iter().map(|x| -4.0 * x).collect();
///     swarm.step_with(Supplied::default().drift(&drift))?;
/// }
/// assert!(swarm.best().is_some_and(|best| best.value < 1e-6));
/// # Ok::<(), tcbo_sde::Error>(())
/// ```
///
/// A clone goes on to the same bits. So does a swarm that was written with serde, read back as a
/// [`Stepper`], and given its objective by [`Swarm::new`].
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

impl<F: ?Sized> Clone for Swarm<'_, F> {
    fn clone(&self) -> Self {
        Self { objective: self.objective, stepper: self.stepper.clone() }
    }
}

/// It is written as its [`Stepper`].
impl<F: ?Sized> Serialize for Swarm<'_, F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.stepper.serialize(serializer)
    }
}

macro_rules! read_off_the_stepper {
    ($($(#[$summary:meta])+ $name:ident -> $type:ty;)+) => {$(
        $(#[$summary])+
        #[doc = concat!("See [`Stepper::", stringify!($name), "`].")]
        pub fn $name(&self) -> $type {
            self.stepper.$name()
        }
    )+};
}

impl<'f, F: Objective + ?Sized> Swarm<'f, F> {
    /// Gives a stepper its objective, and evaluates what it still needs.
    pub fn new(mut stepper: Stepper, objective: &'f F) -> Self {
        stepper.evaluate(objective);
        Self { objective, stepper }
    }

    /// Takes one step of the [`Scheme`].
    ///
    /// # Errors
    /// If there is no consensus point to step toward. The swarm is then unchanged.
    pub fn step(&mut self) -> Result<(), Diverged> {
        self.stepper.advance_unaided(self.objective)
    }

    /// Takes `steps` steps.
    ///
    /// # Errors
    /// As soon as the swarm has no consensus point, after the last step too.
    pub fn run(&mut self, steps: u64) -> Result<(), Diverged> {
        (0..steps).try_for_each(|_| self.step())?;
        self.consensus().map(drop)
    }

    /// Takes one step with the caller's increments, targets, drift or whole move.
    ///
    /// # Errors
    /// If a supplied slice has the wrong length or a non-finite number, or the swarm's own
    /// consensus point is needed and there is none. The swarm is then unchanged.
    pub fn step_with(&mut self, supplied: Supplied<'_>) -> Result<(), Error> {
        self.stepper.step_and_evaluate(supplied, self.objective)
    }

    /// The capped noise, for a move that you write yourself.
    ///
    /// # Errors
    /// As [`Stepper::noise_term`].
    pub fn noise_term(&mut self, supplied: Supplied<'_>) -> Result<Vec<f64>, Error> {
        self.stepper.noise_term(supplied)
    }

    /// Puts any number of particles at `positions`, and evaluates them.
    ///
    /// # Errors
    /// As [`Stepper::set_positions`], which also says what becomes of the members' state.
    pub fn set_positions(&mut self, positions: &[f64]) -> Result<(), Error> {
        self.change(|stepper| stepper.set_positions(positions))
    }

    /// Changes the parameters from the next step on.
    ///
    /// # Errors
    /// As [`Stepper::set_scheme`], which also says what becomes of the members' state.
    pub fn set_scheme(&mut self, scheme: Scheme) -> Result<(), Error> {
        self.change(|stepper| stepper.set_scheme(scheme))
    }

    /// Takes note that the objective has changed: all values are taken anew, those of the memory
    /// and of the best position too.
    pub fn evaluate(&mut self) {
        self.stepper.forget_values();
        self.stepper.evaluate(self.objective);
    }

    fn change<E>(&mut self, change: impl FnOnce(&mut Stepper) -> Result<(), E>) -> Result<(), E> {
        change(&mut self.stepper).map(|()| self.stepper.evaluate(self.objective))
    }

    read_off_the_stepper! {
        /// The parameters of the next step.
        scheme -> &Scheme;
        /// The dimension d.
        dim -> usize;
        /// The number of particles N.
        particles -> usize;
        /// The steps taken so far.
        steps -> u64;
        /// The time reached.
        time -> f64;
        /// The values of f that the method has needed.
        evaluations -> u64;
        /// The α of the weights at this step.
        alpha -> f64;
        /// The consensus point, unless the swarm has diverged.
        consensus -> Result<&[f64], Diverged>;
        /// The consensus point of each particle.
        consensus_points -> Result<Vec<f64>, Diverged>;
        /// The root of the mean squared distance from the consensus point.
        spread -> Result<f64, Diverged>;
        /// The positions, one particle after another.
        positions -> Vec<f64>;
        /// Each particle's objective value.
        values -> Vec<f64>;
        /// The best position so far.
        best -> Option<Best>;
        /// With memory, each particle's best position.
        best_positions -> Option<Vec<f64>>;
        /// With memory, the values there.
        best_values -> Option<Vec<f64>>;
        /// The particles of each batch of the next step.
        batches -> Vec<Vec<usize>>;
        /// The places where a polarised swarm has gathered.
        minima -> Vec<Basin>;
        /// The unweighted mean of all particles.
        mean -> Vec<f64>;
    }
}
