//! The seam at which a member of the family joins the stepper.
//!
//! A member is a row in `scheme.rs`, a file in `family/` with one [`Member`], and its name in the
//! list of `family/mod.rs`. It can then be set, changed between steps, copied and saved from every
//! front end. `family/inertia.rs` is a short example.

use super::archive::Archive;
use super::consensus::Consensus;
use super::increments::Brownian;
use super::prices::Prices;
use super::pull::{Move, Pull};
use super::sample::Sample;
use super::schedule::Schedule;
use crate::blocks::Blocks;
use crate::{CodePath, Scheme, Seed};

/// A part of the step with state of its own. Its parameters stay in the [`Scheme`].
///
/// The hooks from [`weigh`](Self::weigh) to [`finish`](Self::finish) stand in the order of a step.
#[allow(unused_variables, reason = "a member fills in the hooks that it needs")]
pub(super) trait Member {
    /// The member, if the scheme has it. This is asked again whenever the scheme or N has changed,
    /// and the member keeps of its `old` self what still has a meaning.
    fn new(old: Option<Self>, site: &Site<'_>) -> Option<Self>
    where
        Self: Sized;

    /// Lists all that the next steps depend on, and that [`weigh`](Self::weigh) cannot rebuild.
    fn archive(&mut self, archive: &mut Archive);

    /// Points of its own, whose values the stepper asks for while they are open.
    fn sample(&mut self) -> Option<&mut Sample> {
        None
    }

    /// Takes part in the weighing, which follows the values. Doing so twice must change nothing.
    fn weigh<'a>(&'a mut self, poll: &mut Poll<'a>) {}

    /// Changes the pull toward the consensus point.
    fn aim<'a>(&'a mut self, pull: &mut Pull<'a>, swarm: &Sample) {}

    /// Adds to the move, or changes it.
    fn shift(&mut self, step: &mut Move<'_>) {}

    /// Ends the step. It may change parameters for the next one.
    fn finish(&mut self, scheme: &mut Scheme) {}

    /// `false` promises that `weigh` is not needed, which keeps the screen.
    fn weighs(&self) -> bool {
        true
    }

    /// `false` promises that `aim` and `shift` are not needed, which keeps the move one fused pass.
    fn moves(&self, scheme: &Scheme) -> bool {
        true
    }
}

/// The swarm that a member is made for.
pub(super) struct Site<'a> {
    pub(super) scheme: &'a Scheme,
    pub(super) dim: usize,
    pub(super) particles: usize,
    pub(super) steps: u64,
    pub(super) noise: &'a Brownian,
}

impl Site<'_> {
    /// A key that takes nothing from the swarm's noise, so that one seed gives every member the
    /// same start and noise.
    pub(super) fn seed(&self, member: &str) -> Seed {
        let seed = self.noise.seed().derive(member);
        if self.steps == 0 { seed } else { seed.run(self.steps) }
    }

    pub(super) fn noise(&self, member: &str) -> Brownian {
        Brownian::new(self.dim, self.particles, &mut self.seed(member).generator())
    }
}

/// One weighing. Members say who votes and at what cost, until one asks for the [`tally`](Self::tally).
pub(super) struct Poll<'a> {
    pub(super) path: CodePath,
    pub(super) scheme: &'a Scheme,
    pub(super) swarm: &'a mut Sample,
    /// The points that are averaged, if they are not the swarm's.
    pub(super) voters: Option<&'a Sample>,
    pub(super) prices: Option<&'a mut Prices>,
    /// A consensus point for each particle, if they differ.
    pub(super) local: Option<&'a Blocks>,
    pub(super) schedule: &'a mut Schedule,
    pub(super) consensus: &'a mut Consensus,
    /// Known from the tally on.
    pub(super) alpha: Option<f64>,
}

/// The plain consensus point, and what it was made of.
pub(super) struct Tally<'a> {
    pub(super) positions: &'a Blocks,
    pub(super) voters: &'a Sample,
    pub(super) alpha: f64,
    pub(super) consensus: &'a Consensus,
}

impl Poll<'_> {
    /// Gives a sample its costs under this step's constraints, if there are any.
    pub(super) fn price(&mut self, sample: &mut Sample) {
        match &mut self.prices {
            Some(prices) => prices.price(self.path, self.scheme.penalty, sample),
            None => sample.priced = None,
        }
    }

    /// The first call averages the voters.
    pub(super) fn tally(&mut self) -> Tally<'_> {
        let voters = self.voters.unwrap_or(self.swarm);
        let alpha = *self.alpha.get_or_insert_with(|| {
            let alpha = self.schedule.alpha(self.scheme, voters.costs());
            self.consensus.update(self.path, alpha, &voters.points, voters.costs());
            self.prices.iter_mut().for_each(|prices| prices.average(self.path, alpha, voters));
            alpha
        });
        Tally { positions: &self.swarm.points, voters, alpha, consensus: self.consensus }
    }
}
