//! What a swarm is built from.

use crate::error::{require_memory, require_size};
use crate::{CodePath, Error, Noise, Objective, Scheme, Seed, Start, Stepper, Swarm};

/// The size, scheme and start of a swarm. One set-up builds a swarm for each seed.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Setup {
    pub(crate) dim: usize,
    pub(crate) particles: usize,
    pub(crate) scheme: Scheme,
    pub(crate) start: Start,
    code_path: Option<CodePath>,
}

impl Setup {
    /// `particles` particles in ℝ^`dim`, with the default [`Scheme`] and [`Start`].
    pub fn new(dim: usize, particles: usize) -> Self {
        Self { dim, particles, scheme: Scheme::default(), start: Start::default(), code_path: None }
    }

    /// The parameters of the step.
    pub fn scheme(self, scheme: Scheme) -> Self {
        Self { scheme, ..self }
    }

    /// The law of the start positions.
    pub fn start(self, start: Start) -> Self {
        Self { start, ..self }
    }

    /// Forces a code path in place of [`CodePath::selected`]. It changes only the speed.
    pub fn code_path(self, path: CodePath) -> Self {
        Self { code_path: Some(path), ..self }
    }

    /// Checks every parameter without building a swarm.
    ///
    /// # Errors
    /// [`Error::Invalid`] or [`Error::TooLarge`].
    pub fn check(&self) -> Result<(), Error> {
        require_size(self.dim, self.particles)?;
        self.scheme.check(self.dim)?;
        self.start.check(self.dim, self.particles)?;
        self.path().map(drop)
    }

    /// About how many bytes a swarm takes with a built-in objective or a formula. Any other
    /// objective needs another copy of the positions.
    pub fn memory(&self) -> u64 {
        let scheme = &self.scheme;
        let (particles, dim) =
            (self.particles.div_ceil(8).saturating_mul(8) as u64, self.dim as u64);
        // The positions; for shaped noise its increments; for a member its targets and moves too.
        let copies = match (scheme.departures().count(), scheme.noise) {
            (0, Noise::Covariance) => 2,
            (0, _) => 1,
            _ => 4 + u64::from(scheme.memory) + 2 * u64::from(scheme.kernel_width.is_finite()),
        };
        let per_particle =
            dim.saturating_mul(copies).saturating_add(if copies > 2 { 40 } else { 1 });
        particles.saturating_mul(per_particle).saturating_mul(8)
    }

    /// Places the particles and evaluates them.
    ///
    /// # Errors
    /// As [`Setup::check`], or [`Error::OutOfMemory`].
    pub fn swarm<'f, F: Objective + ?Sized>(
        &self,
        objective: &'f F,
        seed: impl Into<Seed>,
    ) -> Result<Swarm<'f, F>, Error> {
        Ok(Swarm::new(self.stepper(seed)?, objective))
    }

    /// Places the particles, for a front end that evaluates them itself.
    ///
    /// # Errors
    /// As [`Setup::check`].
    pub fn stepper(&self, seed: impl Into<Seed>) -> Result<Stepper, Error> {
        self.check()?;
        require_memory(self.memory())?;
        let (path, mut rng) = (self.path()?, seed.into().generator());
        let mut stepper = Stepper::new(&self.scheme, self.dim, self.particles, path, &mut rng);
        stepper.place(&self.start, &mut rng);
        Ok(stepper)
    }

    pub(crate) fn path(&self) -> Result<CodePath, Error> {
        match self.code_path {
            None => CodePath::selected(),
            Some(path) if path.is_available() => Ok(path),
            Some(path) => Err(Error::invalid("the code path", path, "one that this processor has")),
        }
    }
}
