//! What a swarm is built from.

use std::num::NonZero;

use crate::parameter::{require_memory, require_size};
use crate::{CodePath, Error, Objective, Scheme, Seed, Start, Stepper, Swarm};

/// The size, scheme and start of a swarm. One set-up builds a swarm for each seed.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Setup {
    pub(crate) dim: usize,
    pub(crate) particles: usize,
    pub(crate) scheme: Scheme,
    pub(crate) start: Start,
    code_path: Option<CodePath>,
    threads: Option<NonZero<usize>>,
}

impl Setup {
    /// `particles` particles in ℝ^`dim`, with the default [`Scheme`] and [`Start`].
    pub fn new(dim: usize, particles: usize) -> Self {
        let (scheme, start) = Default::default();
        Self { dim, particles, scheme, start, code_path: None, threads: None }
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

    /// The threads that share a swarm of 2¹⁹ coordinates or more, by default one for each core. It
    /// changes only the speed. They share the paper's move, the consensus point, and the values of
    /// a built-in or a formula.
    pub fn threads(self, threads: NonZero<usize>) -> Self {
        Self { threads: Some(threads), ..self }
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
        self.scheme.bytes(self.dim, self.particles)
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

    /// Places the particles, for a caller who evaluates them.
    ///
    /// # Errors
    /// As [`Setup::swarm`].
    pub fn stepper(&self, seed: impl Into<Seed>) -> Result<Stepper, Error> {
        self.check()?;
        require_memory(self.memory())?;
        let Self { dim, particles, .. } = *self;
        let (path, mut rng) = (self.path()?, seed.into().generator());
        let mut stepper = Stepper::new(&self.scheme, dim, particles, path, &mut rng);
        self.threads.into_iter().for_each(|threads| stepper.set_threads(threads));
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
