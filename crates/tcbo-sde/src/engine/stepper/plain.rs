//! The short way for the paper's own step on a small swarm. Such a step takes a few hundred
//! nanoseconds, and the questions that the general way asks would add a tenth to that.

use super::Stepper;
use crate::engine::best;
use crate::engine::large::is_large;
use crate::engine::sample::Sample;
use crate::engine::screen::Screen;
use crate::{Builtin, Diverged, Objective, Supplied};

impl Stepper {
    /// [`advance_and_evaluate`](Self::advance_and_evaluate) with nothing supplied.
    #[inline]
    pub(crate) fn advance_unaided(
        &mut self,
        objective: &(impl Objective + ?Sized),
    ) -> Result<(), Diverged> {
        if !self.scheme.moves_plainly()
            || self.members.any(|_| true)
            || is_large(&self.swarm.points)
        {
            return self.advance_and_evaluate(Supplied::default(), objective);
        }
        if !self.advance_plainly(objective.as_builtin())? {
            let Sample { points, values, .. } = &mut self.swarm;
            self.evaluator.evaluate(objective, self.path, points, values);
            self.weigh_plainly();
        }
        Ok(())
    }

    /// Says whether the screen has found the next consensus point too.
    fn advance_plainly(&mut self, builtin: Option<Builtin>) -> Result<bool, Diverged> {
        let Some(c) = self.consensus.point() else { return self.consensus().map(|_| false) };
        self.mover.advance_plainly(self.path, &self.scheme, c, &mut self.swarm.points);
        self.count_step();
        Ok(builtin.is_some_and(|builtin| self.weigh_through_screen(builtin, None)))
    }

    /// [`weigh`](Self::weigh) without members, for a swarm that has just got its values.
    fn weigh_plainly(&mut self) {
        let Self { path, scheme, swarm, consensus, .. } = self;
        self.alpha = self.schedule.alpha(scheme, &swarm.values);
        consensus.update(*path, self.alpha, &swarm.points, &swarm.values);
        best::note(&mut self.best, swarm, consensus.least);
        self.screen.iter_mut().for_each(Screen::forget);
        self.count_values(None);
    }
}
