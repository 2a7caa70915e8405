//! What the scheduler must know of the work that it repeats.

use tcbo::text::Value;

use crate::Cell;
use crate::function::Function;
use crate::run::Run;
use crate::store::{Key, Stored};

/// Rough costs in units of one vectorised update: of setting up a run, and of a formula's update.
const COST_OF_START: u128 = 4000;
const COST_OF_FORMULA: u128 = 2;

/// One cell of a study: a [`Cell`], or a call of the user's own function.
pub(crate) trait Job: Clone + Sync {
    /// What is kept of one run.
    type Run: Stored;

    /// The key that it shares with the jobs whose trajectories are the same, and the key of its
    /// runs in the store.
    fn keys(&self, numerics: u32, seed: u64) -> (Key, Key);

    /// Where it reads those trajectories off.
    fn last_step(&self) -> u64;

    /// The least [`Stored::known`] of a run that serves it.
    fn needs(&self) -> usize;

    /// What one run of so many steps adds to the [`Progress`](super::Progress).
    fn work(&self, steps: u64) -> u128;

    /// Roughly the nanoseconds of that run. It depends on no machine, so all shards agree on it.
    fn cost(&self, steps: u64) -> u128;
}

impl Job for Cell {
    type Run = Run;

    fn keys(&self, numerics: u32, seed: u64) -> (Key, Key) {
        let (numerics, trajectory) = (self.numerics(numerics), self.trajectory());
        let minimizer = self.minimizer.spell();
        let mut shared =
            format!("numerics={numerics} seed={seed} {trajectory} minimizer={minimizer}");
        if self.stop_spread > 0.0 {
            shared += &format!(" stop-spread={}", self.stop_spread.spell());
        }
        (Key::of(&shared), Key::of(&format!("{shared} steps={}", self.steps)))
    }

    fn last_step(&self) -> u64 {
        self.steps
    }

    fn needs(&self) -> usize {
        if self.was_corrected() { Run::NUMBERS } else { self.success as usize + 1 }
    }

    fn work(&self, steps: u64) -> u128 {
        self.updates(steps)
    }

    fn cost(&self, steps: u64) -> u128 {
        let weight =
            if matches!(self.function, Function::Builtin(_)) { 1 } else { COST_OF_FORMULA };
        let coordinates = (self.dim * self.particles.next_multiple_of(8)) as u128;
        // Covariance noise takes about N d² operations a step to apply, and d³ to factorise.
        let dim = self.dim as u128;
        let shaping =
            if self.is_shaped() { (2 + dim / 6) * coordinates + dim.pow(3) / 20 } else { 0 };
        // A kernel compares each particle with all of its batch.
        let batch = self.get("batch").and_then(|size| size.parse().ok()).unwrap_or(self.particles);
        let members = self.scheme.departures().map(|(name, _)| match name {
            "kernel-width" => (batch.min(self.particles) as u128 / 4).max(1),
            "memory" | "batch" | "heaviside" | "confine" => 1,
            _ => 0,
        });
        let weight = weight + members.sum::<u128>();
        COST_OF_START + (weight * coordinates + shaping) * (u128::from(steps) + 1)
    }
}
