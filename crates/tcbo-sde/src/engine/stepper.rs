//! The one stepper. It shows points, is told their values, and steps:
//!
//! ```text
//! the paper                              file              the family (in family/)
//!
//! wʲ = exp(−α (f(xʲ) − min f))           weights.rs        α by step: schedule.rs
//! c  = Σ wʲ xʲ / Σ wʲ                    consensus.rs      best positions for xʲ: memory.rs
//!                                                          a c for each particle: local.rs
//! ΔW ~ N(0, Δt I)                        increments.rs
//! a  = min(‖x − c‖, M)                   euler.rs, or covariance/ for shaped noise
//! x  ← x − λ Δt (x − P(c)) + σ a ⊙ ΔW    euler.rs          with own targets: pull.rs
//!                                                          a switch on the drift: heaviside.rs
//!                                                          x ← Π(x): domain.rs
//! ```
//!
//! For a built-in objective, `screen.rs` spares the values that cannot change c.

mod reading;

use rand::Rng;
pub use reading::Basin;

use super::consensus::Consensus;
use super::family::{
    Heaviside, LocalConsensus, Memory, Pull, Pulls, Schedule, Target, Voters, confine,
};
use super::increments::Brownian;
use super::screen::{Screen, Verdict};
use super::{Blocks, Euler, Evaluator, Shaper};
use crate::error::require;
use crate::{Builtin, CodePath, Confine, Diverged, Error, Noise, Objective, Scheme, Start};

/// A swarm without its objective, for front ends that cannot lend one for the swarm's lifetime.
///
/// [`evaluate`](Self::evaluate) must follow its making and every step, before anything is read.
#[derive(Clone, Debug)]
pub struct Stepper {
    path: CodePath,
    steps: u64,
    alpha: f64,
    pub(crate) positions: Blocks,
    values: Blocks,
    /// The objective, while the screen has left `values` incomplete.
    screened: Option<Builtin>,
    screen: Option<Screen>,
    consensus: Consensus,
    noise: Brownian,
    euler: Euler,
    memory: Option<Memory>,
    local: Option<LocalConsensus>,
    heaviside: Option<Heaviside>,
    /// Takes the place of `euler`'s one pass, if a member needs that.
    pulls: Option<Pulls>,
    // Scratch space, kept so that a step does not allocate.
    increments: Option<Blocks>,
    schedule: Schedule,
    shaper: Shaper,
    evaluator: Evaluator,
}

/// Where a step's Brownian increments ΔW come from.
pub(crate) enum Source<'a> {
    /// The stepper's own generator.
    Own,
    /// The caller, one particle after another. Those of the memory's noise follow, if it has any.
    Given(&'a [f64]),
    /// The generator, and then the caller, who sees the aimed step and the positions. With
    /// covariance noise the caller does the shaping too, and leaves a L ΔW.
    Edited(&'a mut dyn FnMut(&Euler, &Blocks, &mut Blocks)),
}

impl Stepper {
    /// The caller places the particles next.
    pub(crate) fn new(
        scheme: &Scheme,
        dim: usize,
        particles: usize,
        path: CodePath,
        rng: &mut impl Rng,
    ) -> Self {
        let noise = Brownian::new(scheme, dim, particles, rng);
        // Members take nothing from `rng`, so one seed gives all of them the same start and noise.
        let seed = |member| noise.seed().derive(member);
        let memory = scheme.memory.then(|| Memory::new(scheme, dim, particles, seed("memory")));
        let local = LocalConsensus::new(scheme, dim, particles, || seed("batches"));
        let has_own_targets = local.is_some()
            || scheme.heaviside
            || scheme.pulls_toward_memory()
            || scheme.confine == Confine::Mirror;
        let alpha = scheme.alpha.min(scheme.alpha_max);
        let needs_all_values = local.is_some()
            || scheme.heaviside
            || scheme.memory
            || scheme.alpha_growth > 1.0
            || scheme.ess.is_some()
            || scheme.noise == Noise::Covariance;
        Self {
            path,
            steps: 0,
            alpha,
            positions: Blocks::new(dim, particles),
            values: Blocks::new(1, particles),
            screened: None,
            screen: (!needs_all_values).then(|| Screen::new(alpha, dim, particles)),
            consensus: Consensus::new(dim),
            noise,
            euler: Euler::new(scheme, dim),
            memory,
            heaviside: scheme.heaviside.then(|| Heaviside::new(dim, particles, local.is_some())),
            local,
            pulls: has_own_targets.then(|| Pulls::new(scheme, dim, particles, path)),
            increments: None,
            schedule: Schedule::default(),
            shaper: Shaper::default(),
            evaluator: Evaluator::default(),
        }
    }

    pub(crate) fn place(&mut self, start: &Start, rng: &mut impl Rng) {
        start.place(&mut self.positions, self.path, rng);
        confine(self.path, &mut self.positions, self.euler.scheme().domain);
    }

    /// Shows points to `answer`, which sets their values, NaN for a failed one. Then it weighs them.
    fn weigh(&mut self, mut answer: impl FnMut(&Blocks, &mut Blocks)) {
        answer(&self.positions, &mut self.values);
        let mut voters = Voters { points: &self.positions, values: &self.values };
        if let Some(memory) = &mut self.memory {
            voters = memory.remember(self.path, voters);
        }
        self.alpha = self.schedule.alpha(self.euler.scheme(), self.steps, voters.values);
        self.consensus.update(self.path, self.alpha, voters.points, voters.values);
        let Some(c) = self.consensus.point() else { return };
        if let Some(local) = &mut self.local {
            local.update(self.path, self.alpha, &self.positions, voters, c);
        }
        if let Some(heaviside) = &mut self.heaviside {
            let local = self.local.as_ref().map(|local| &local.points);
            heaviside.update(&self.values, c, local, answer);
        }
    }

    /// Moves the particles, toward the caller's consensus point if there is one.
    pub(crate) fn advance(
        &mut self,
        given: Option<&[f64]>,
        mut source: Source<'_>,
    ) -> Result<(), Diverged> {
        let c = given.or(self.consensus.point()).ok_or(Diverged { steps: self.steps })?;
        self.euler.aim_at(c);
        self.prepare_increments(&mut source);
        if self.pulls.is_some() {
            self.pull(given, &source);
        } else if let Some(increments) =
            self.increments.as_ref().filter(|_| self.needs_ready(&source))
        {
            self.euler.step_with(self.path, &mut self.positions, increments);
        } else {
            self.euler.step(self.path, &mut self.positions, &mut self.noise);
        }
        confine(self.path, &mut self.positions, self.euler.scheme().domain);
        self.local.iter_mut().for_each(LocalConsensus::shuffle);
        self.steps += 1;
        Ok(())
    }

    /// Whether ΔW must be ready before the move. Otherwise the move draws it as it goes, which is faster.
    fn needs_ready(&self, source: &Source<'_>) -> bool {
        !matches!(source, Source::Own) || self.scheme().noise == Noise::Covariance
    }

    fn prepare_increments(&mut self, source: &mut Source<'_>) {
        if !self.needs_ready(source) {
            return;
        }
        let (dim, particles) = (self.dim(), self.particles());
        let increments = self.increments.get_or_insert_with(|| Blocks::new(dim, particles));
        match source {
            Source::Given(given) => increments.fill(|i, k| given[i * dim + k]),
            _ => self.noise.draw(self.path, increments),
        }
        if let Source::Edited(edit) = source {
            edit(&self.euler, &self.positions, increments);
        } else if self.euler.scheme().noise == Noise::Covariance {
            self.shaper.fit(self.path, self.alpha, &self.positions, &self.values);
            self.shaper.apply(self.path, &self.euler, &self.positions, increments);
        }
    }

    /// The move as a sum of pulls, toward the consensus and toward the memory.
    fn pull(&mut self, given: Option<&[f64]>, source: &Source<'_>) {
        let (is_ready, dim, particles) = (self.needs_ready(source), self.dim(), self.particles());
        let (Some(pulls), scheme, x) = (&mut self.pulls, self.euler.scheme(), &mut self.positions)
        else {
            return;
        };
        let c = match (given, &self.local) {
            (None, Some(local)) => Target::Each(&local.points),
            _ => Target::Shared(given.or(self.consensus.point()).unwrap_or_default()),
        };
        let pull =
            Pull::toward_consensus(scheme, c, self.heaviside.as_ref().map(|switch| &switch.gates));
        match self.increments.as_ref().filter(|_| is_ready) {
            Some(increments) => pulls.add(scheme, x, pull, increments),
            None => pulls.add(scheme, x, pull, &mut self.noise),
        }
        if let Some(memory) = self.memory.as_mut().filter(|_| scheme.pulls_toward_memory()) {
            let pull = Pull::toward_memory(scheme, &memory.positions);
            match (source, &mut self.increments) {
                (Source::Given(given), Some(increments)) if scheme.memory_sigma > 0.0 => {
                    increments.fill(|i, k| given[(particles + i) * dim + k]);
                    pulls.add(scheme, x, pull, &*increments);
                }
                _ => pulls.add(scheme, x, pull, &mut memory.noise),
            }
        }
        pulls.finish(x);
    }

    /// Takes the values from `objective`. Doing so twice changes nothing.
    pub fn evaluate(&mut self, objective: &(impl Objective + ?Sized)) {
        self.screened =
            objective.as_builtin().filter(|&builtin| self.weigh_through_screen(builtin));
        if self.screened.is_some() {
            return;
        }
        let (mut evaluator, path) = (std::mem::take(&mut self.evaluator), self.path);
        self.weigh(|points, values| evaluator.evaluate(objective, path, points, values));
        self.evaluator = evaluator;
    }

    /// Takes the values at the [`positions`](Self::positions), in place of [`evaluate`](Self::evaluate).
    ///
    /// # Errors
    /// If their number is wrong, or the scheme needs values at other points too.
    pub fn tell(&mut self, values: &[f64]) -> Result<(), Error> {
        require(
            values.len() == self.particles(),
            "the number of values",
            values.len(),
            self.particles(),
        )?;
        if self.heaviside.is_some() {
            return Err(Error::invalid(
                "heaviside",
                "on",
                "off when values are told; it needs f(c)",
            ));
        }
        self.screened = None;
        self.weigh(|points, told| {
            told.fill(|i, _| {
                let is_usable = values[i].is_finite() && points.particle(i).all(f64::is_finite);
                if is_usable { values[i] } else { f64::NAN }
            })
        });
        Ok(())
    }

    /// Finds the consensus point from a few exact values, or returns `false`.
    fn weigh_through_screen(&mut self, objective: Builtin) -> bool {
        let Some(screen) = &mut self.screen else { return false };
        match screen.sift(objective, self.path, self.consensus.least, &self.positions) {
            Verdict::Undecided => return false,
            Verdict::Unchanged => {}
            Verdict::Alone(i, value) => self.consensus.settle_on(self.positions.particle(i), value),
            Verdict::Few => {
                screen.write(&mut self.values);
                self.consensus.update(self.path, self.alpha, &self.positions, &self.values);
            }
        }
        true
    }

    /// As [`Swarm::step`](crate::Swarm::step), without evaluating.
    ///
    /// # Errors
    /// If there is no consensus point to step toward.
    pub fn step(&mut self) -> Result<(), Diverged> {
        self.advance(None, Source::Own)
    }
}
