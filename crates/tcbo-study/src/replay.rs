//! One run of a cell, to be looked at on its way.

use tcbo::{Objective, Swarm};

use crate::simulation::Course;
use crate::{Cell, Error};

/// One of the runs that a [`Runner`](crate::Runner) makes, with its random numbers.
pub struct Replay {
    objective: Box<dyn Objective>,
    minimum: f64,
    cell: Cell,
    seed: u64,
    run: u64,
}

impl Replay {
    /// Run number `run` of the cell, counted from 0, under the runner's `seed`.
    ///
    /// # Errors
    /// If the cell makes no sense.
    pub fn new(cell: &Cell, seed: u64, run: u64) -> Result<Self, Error> {
        cell.check()?;
        let (objective, minimum) = cell.function.build(cell.dim, &cell.minimizer)?;
        Ok(Self { objective, minimum, cell: cell.clone(), seed, run })
    }

    /// The cell's objective.
    pub fn objective(&self) -> &dyn Objective {
        &*self.objective
    }

    /// All coordinates of the cell's minimiser.
    pub fn minimizer(&self) -> Vec<f64> {
        self.cell.minimizer.as_slice().iter().copied().cycle().take(self.cell.dim).collect()
    }

    /// Runs `variant` on this run's objective and random numbers. After each of the rising numbers
    /// of `steps`, `see` gets the swarm and its error under the variant's rule, until the run ends.
    ///
    /// # Errors
    /// If the variant makes no sense.
    pub fn play(
        &self,
        variant: &Cell,
        steps: &[u64],
        mut see: impl FnMut(&Swarm<'_, dyn Objective + '_>, f64),
    ) -> Result<(), Error> {
        variant.check()?;
        let course = Course::new(variant, self.seed, self.minimum);
        let seed = self.cell.seed(self.seed).run(self.run);
        let mut swarm = variant.setup().swarm(self.objective(), seed)?;
        for &steps in steps {
            while course.advances(&mut swarm, steps) {}
            see(&swarm, course.read_off(self.objective(), &swarm).error(variant.success));
            if swarm.steps() < steps || swarm.consensus().is_err() {
                break;
            }
        }
        Ok(())
    }
}
