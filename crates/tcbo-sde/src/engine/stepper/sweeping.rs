//! How a stepper uses the one pass over a [large](crate::engine::large) swarm.

use std::num::NonZero;

use super::Stepper;
use crate::engine::large::{Look, Seen, Sweep, is_large};
use crate::engine::team::Team;
use crate::{Diverged, Error, Objective, Supplied};

impl Stepper {
    /// As [`Setup::threads`](crate::Setup::threads). It is not saved with the stepper.
    pub fn set_threads(&mut self, threads: NonZero<usize>) {
        self.consensus.team = Team(Some(threads));
    }

    /// [`step_with`](Self::step_with) and then [`evaluate`](Self::evaluate), which for a large
    /// swarm are faster as one.
    ///
    /// # Errors
    /// As [`step_with`](Self::step_with).
    pub fn step_and_evaluate(
        &mut self,
        supplied: Supplied<'_>,
        objective: &(impl Objective + ?Sized),
    ) -> Result<(), Error> {
        self.check(supplied)?;
        Ok(self.advance_and_evaluate(supplied, objective)?)
    }

    pub(crate) fn advance_and_evaluate(
        &mut self,
        supplied: Supplied<'_>,
        objective: &(impl Objective + ?Sized),
    ) -> Result<(), Diverged> {
        let look = self.first_look(objective);
        let seen = self.advance_with(supplied, None, look)?;
        self.evaluate_after(seen, objective);
        Ok(())
    }

    /// `None` for a small swarm.
    pub(super) fn sweep<'a>(&self, look: Option<Look<'a>>) -> Option<Sweep<'a>> {
        let (path, team) = (self.path, self.consensus.team);
        is_large(&self.swarm.points).then_some(Sweep { path, team, look })
    }

    /// What is first needed of a large swarm's new positions: the screen's suspects, or the values.
    pub(super) fn first_look<'a>(
        &mut self,
        objective: &'a (impl Objective + ?Sized),
    ) -> Option<Look<'a>> {
        self.sweep(None)?;
        let (dim, guess) = (self.dim(), self.consensus.least);
        let screen = self.screen.as_mut().zip(objective.as_builtin());
        let sieve = screen.and_then(|(screen, builtin)| screen.sieve(builtin, guess, dim));
        sieve.map(Look::Screen).or_else(|| Look::at_values(objective, dim))
    }

    /// Looks at a large swarm that awaits values.
    pub(super) fn see(&mut self, look: Option<Look<'_>>) -> Option<Seen> {
        let sweep = self.sweep(Some(look?)).filter(|_| self.swarm.is_open)?;
        sweep.run(&mut self.swarm, None)
    }
}
