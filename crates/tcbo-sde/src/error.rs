//! What can go wrong in a swarm or a search.

use std::fmt::Display;

/// The largest product of dimension and particle count: 2²⁷, or 1 GiB of positions.
///
/// Particles are counted in whole blocks of 8.
pub const MAX_COORDINATES: usize = 1 << 27;

/// Why a swarm could not be set up or stepped, or a search has no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter has a value that makes no sense.
    #[error("{name} is {value}, but must be {requirement}")]
    #[non_exhaustive]
    Invalid {
        /// The parameter, spelled as on the command line.
        name: &'static str,
        /// The value that was given.
        value: String,
        /// What would be accepted.
        requirement: String,
    },
    /// The swarm would pass [`MAX_COORDINATES`].
    #[error(
        "{particles} particles in dimension {dim} pass the limit of {MAX_COORDINATES} coordinates \
         (particles count in blocks of 8); use fewer particles or a lower dimension"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The dimension asked for.
        dim: usize,
        /// The number of particles asked for.
        particles: usize,
    },
    /// The system does not grant the memory that a swarm needs.
    #[error(
        "the swarm needs about {:.1} GB of memory, which the system refuses; \
         use fewer particles or a lower dimension, or allow more",
        *bytes as f64 / 1e9
    )]
    #[non_exhaustive]
    OutOfMemory {
        /// What was asked for.
        bytes: u64,
    },
    /// The swarm has no consensus point to step toward.
    #[error(transparent)]
    Diverged(#[from] Diverged),
    /// A search has seen no finite value.
    #[error(
        "none of the {evaluations} evaluations gave a finite value; \
         check the objective, or search where it is defined"
    )]
    #[non_exhaustive]
    NoFiniteValue {
        /// The number of values that the search was told.
        evaluations: u64,
    },
    /// A checkpoint is damaged, or belongs to another search.
    #[error("the checkpoint {reason}")]
    #[non_exhaustive]
    Checkpoint {
        /// What is wrong with it, and the remedy.
        reason: String,
    },
}

/// The swarm has no consensus point: no particle has a finite position and value, or their
/// weighted mean overflows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the swarm diverged after {steps} steps: no particle is usable; \
     truncate the noise, lower sigma, or start where the objective is finite"
)]
pub struct Diverged {
    pub(crate) steps: u64,
}

impl Diverged {
    /// The steps taken before the swarm diverged.
    pub fn steps(&self) -> u64 {
        self.steps
    }
}

impl Error {
    /// An [`Error::NoFiniteValue`].
    pub fn no_finite_value(evaluations: u64) -> Self {
        Self::NoFiniteValue { evaluations }
    }

    /// An [`Error::Checkpoint`].
    pub fn checkpoint(reason: String) -> Self {
        Self::Checkpoint { reason }
    }

    /// An [`Error::Invalid`].
    pub fn invalid(name: &'static str, value: impl Display, requirement: impl Display) -> Self {
        Self::Invalid { name, value: value.to_string(), requirement: requirement.to_string() }
    }
}

/// An [`Error::Invalid`] unless `holds`.
pub fn require(
    holds: bool,
    name: &'static str,
    value: impl std::fmt::Debug,
    requirement: impl Display,
) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::invalid(name, format_args!("{value:?}"), requirement)) }
}

/// Asks for the memory and hands it back, since a failed allocation later on would abort the process.
///
/// # Errors
/// [`Error::OutOfMemory`].
pub fn require_memory(bytes: u64) -> Result<(), Error> {
    const WORTH_ASKING: u64 = 1 << 24;
    let is_granted = |bytes| {
        let mut probe = Vec::<u8>::new();
        let outcome = probe.try_reserve_exact(bytes);
        std::hint::black_box(probe);
        outcome.is_ok()
    };
    let fits = bytes < WORTH_ASKING || usize::try_from(bytes).is_ok_and(is_granted);
    if fits { Ok(()) } else { Err(Error::OutOfMemory { bytes }) }
}
