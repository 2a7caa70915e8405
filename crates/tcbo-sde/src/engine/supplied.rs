//! The parts of a step that a caller may supply.

use crate::error::require;
use crate::{Error, Noise, Scheme};

/// What the caller supplies to [`Swarm::step_with`](crate::Swarm::step_with) in place of the
/// swarm's own choice. Each list has one particle after another, and all its numbers are finite.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Supplied<'a> {
    pub(super) increments: Option<&'a [f64]>,
    pub(super) targets: Option<&'a [f64]>,
    /// Whether the targets were given as one consensus point.
    is_shared: bool,
    pub(super) drift: Option<&'a [f64]>,
    pub(super) moves: Option<&'a [f64]>,
}

impl<'a> Supplied<'a> {
    /// The Brownian increments ΔW. Each has variance Δt.
    ///
    /// Where `memory_sigma` is above 0, as many again follow for the memory's noise. With a `kick`,
    /// as many again may follow for it.
    pub fn increments(self, increments: &'a [f64]) -> Self {
        Self { increments: Some(increments), ..self }
    }

    /// The consensus point c. The minimiser gives the α → ∞ process.
    /// It serves every particle, whatever the batches and the kernel.
    pub fn consensus(self, consensus: &'a [f64]) -> Self {
        Self { targets: Some(consensus), is_shared: true, ..self }
    }

    /// A consensus point cⁱ for each particle, or one for all, in place of the swarm's own.
    pub fn targets(self, targets: &'a [f64]) -> Self {
        Self { targets: Some(targets), is_shared: false, ..self }
    }

    /// A further drift g for each particle, or one for all. The move gains Δt g.
    pub fn drift(self, drift: &'a [f64]) -> Self {
        Self { drift: Some(drift), ..self }
    }

    /// The whole move Δ of each particle, or one for all, in place of every drift and its noise.
    ///
    /// It counts as a step: inertia, a kick and the domain act on it, and the schedules go on.
    pub fn moves(self, moves: &'a [f64]) -> Self {
        Self { moves: Some(moves), ..self }
    }

    pub(super) fn check(self, scheme: &Scheme, dim: usize, particles: usize) -> Result<(), Error> {
        let Self { increments, targets, is_shared, drift, moves } = self;
        if moves.is_some() && increments.or(targets).or(drift).is_some() {
            let remedy = "alone, since it takes the place of the targets, drift and increments";
            return Err(Error::invalid("the move", "supplied with other parts", remedy));
        }
        if scheme.heaviside && targets.is_some() {
            return Err(Error::invalid("heaviside", "on", "off with a supplied consensus point"));
        }
        let all = dim * particles;
        if scheme.noise == Noise::Covariance && targets.is_some_and(|c| c.len() > dim) {
            let remedy = "isotropic or anisotropic with a target for each particle";
            return Err(Error::invalid("noise", scheme.noise, remedy));
        }
        let noises = scheme.noises();
        let parts = [
            (increments, [noises.start() * all, noises.end() * all], "the number of increments"),
            match is_shared {
                true => (targets, [dim; 2], "the consensus point's dimension"),
                false => (targets, [dim, all], "the number of target coordinates"),
            },
            (drift, [dim, all], "the number of drift coordinates"),
            (moves, [dim, all], "the number of move coordinates"),
        ];
        let items = ["an increment", "a consensus coordinate", "a drift", "a move"];
        for ((numbers, [few, many], count), item) in parts.into_iter().zip(items) {
            let Some(numbers) = numbers else { continue };
            if ![few, many].contains(&numbers.len()) {
                let needed = if few == many { few.to_string() } else { format!("{few} or {many}") };
                return Err(Error::invalid(count, numbers.len(), needed));
            }
            require_finite(item, numbers)?;
        }
        Ok(())
    }
}

pub(super) fn require_finite(item: &'static str, numbers: &[f64]) -> Result<(), Error> {
    // Without a branch for each number, the usual case runs on vectors.
    if numbers.iter().fold(true, |all, x| all & x.is_finite()) {
        return Ok(());
    }
    numbers.iter().try_for_each(|x| require(x.is_finite(), item, x, "finite"))
}
