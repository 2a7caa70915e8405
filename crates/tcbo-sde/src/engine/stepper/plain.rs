//! The short way for the paper's own step on a small swarm. Such a step takes a few hundred
//! nanoseconds, and the questions that the general way asks would add a tenth to that.

use super::Stepper;
use crate::engine::large::is_large;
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
            self.answer_all(objective);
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
}
