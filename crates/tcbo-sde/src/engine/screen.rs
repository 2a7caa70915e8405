//! The screen: the exact value of a built-in only for the particles that may carry weight.
//!
//! At a large α nearly every weight is zero. A particle whose [lower bound](crate::builtin::bounds) lies far
//! enough above the best value has weight zero whatever its exact value is, so leaving it out changes
//! no bit of the consensus point. The best value is guessed from the last step, and checked afterwards.

use std::f64::consts::LOG2_E;

use fearless_simd::Simd;

use super::weights::NEGLIGIBLE_LOG2_WEIGHT;
use crate::blocks::{Blocks, Pass, Tile};
use crate::builtin;
use crate::builtin::bounds::{has_bound, lower_bound, reach};
use crate::vector::{F64s, LANES, Row, inlined, on_path};
use crate::{Builtin, CodePath};

/// Room for the rounding of values and bounds, relative to 1 + f. Sums of 2²⁷ terms stay within it.
const ROUNDING: f64 = 1e-6;
/// The screen pays while it leaves at most one particle in so many.
const SELECTIVITY: usize = 8;
/// The most steps between two tries of a screen that does not pay.
const LONGEST_PAUSE: u32 = 64;

#[derive(Clone, Debug)]
pub(super) struct Screen {
    /// A value this far above the best has no weight.
    margin: f64,
    /// The guess of the best value, the level that it gives, and the level's [`reach`].
    guess: f64,
    level: f64,
    reach: f64,
    /// The particles that the bound could not rule out, their positions and their exact values.
    suspects: Vec<usize>,
    positions: Blocks,
    values: Blocks,
    /// The objective of the last step, if it left one suspect.
    lone: Option<Builtin>,
    /// The steps to sit out, now and after the next failure.
    waiting: u32,
    pause: u32,
}

/// What the screen found.
pub(super) enum Verdict {
    /// Only one particle has weight, and it is where the only one was at the last step.
    Unchanged,
    /// Only this particle has weight. It has this value.
    Alone(usize, f64),
    /// Those with weight are among the ones that [`Screen::write`] has values for.
    Few,
    /// All values are needed.
    Undecided,
}

impl Screen {
    pub(super) fn new(alpha: f64, dim: usize, particles: usize) -> Self {
        let most = particles / SELECTIVITY;
        Self {
            margin: -NEGLIGIBLE_LOG2_WEIGHT / (alpha * LOG2_E),
            guess: f64::NAN,
            level: f64::NAN,
            reach: f64::NAN,
            suspects: Vec::with_capacity(particles),
            positions: Blocks::new(dim, most),
            values: Blocks::new(1, most),
            lone: None,
            waiting: 0,
            pause: 0,
        }
    }

    /// `guess` is the best value of the last step. The screen backs off while it does not pay.
    /// A large swarm brings what the [`sieve`](Self::sieve) has `listed`.
    pub(super) fn sift(
        &mut self,
        objective: Builtin,
        path: CodePath,
        guess: f64,
        positions: &Blocks,
        listed: Option<&[usize]>,
    ) -> Verdict {
        let lone = self.lone.take();
        if self.waiting > 0 || !has_bound(objective) {
            self.waiting = self.waiting.saturating_sub(1);
            return Verdict::Undecided;
        }
        let verdict = if !self.find_suspects(objective, path, guess, positions, listed) {
            Verdict::Undecided
        } else if let [i] = self.suspects[..]
            && lone == Some(objective)
            && positions.particle(i).eq(self.positions.particle(0))
        {
            // The best particle is its own consensus point, so it mostly stands still.
            Verdict::Unchanged
        } else {
            self.judge(objective, path, positions)
        };
        if matches!(verdict, Verdict::Undecided) {
            (self.waiting, self.pause) = (self.pause, (2 * self.pause + 1).min(LONGEST_PAUSE));
        } else {
            self.lone = (self.suspects.len() == 1).then_some(objective);
            self.pause /= 2;
        }
        verdict
    }

    /// The consensus point has been found without the screen.
    pub(super) fn forget(&mut self) {
        self.lone = None;
    }

    /// A value from which on there is no weight, if the best is `value`.
    fn beyond(&self, value: f64) -> f64 {
        value + self.margin + ROUNDING * (1.0 + value + self.margin)
    }

    /// The test for suspects, unless the screen sits this step out or has no guess.
    pub(super) fn sieve(&mut self, objective: Builtin, guess: f64, dim: usize) -> Option<Sieve> {
        if self.waiting > 0 || !has_bound(objective) {
            return None;
        }
        if guess != self.guess {
            // A second margin lets the best value rise a little.
            (self.guess, self.level) = (guess, self.beyond(self.beyond(guess)));
            self.reach = reach(objective, dim, self.level);
        }
        let Self { level, reach, .. } = *self;
        level.is_finite().then_some(Sieve { objective, dim, level, reach })
    }

    /// `false` if there are too many.
    fn find_suspects(
        &mut self,
        objective: Builtin,
        path: CodePath,
        guess: f64,
        positions: &Blocks,
        listed: Option<&[usize]>,
    ) -> bool {
        let Some(sieve) = self.sieve(objective, guess, positions.dim()) else { return false };
        self.suspects.clear();
        match listed {
            Some(listed) => self.suspects.extend(listed),
            None => sieve.list(path, &positions.rows, 0, &mut self.suspects),
        }
        self.suspects.len() <= positions.particles() / SELECTIVITY
    }

    fn judge(&mut self, objective: Builtin, path: CodePath, positions: &Blocks) -> Verdict {
        self.positions.pick(positions, &self.suspects);
        self.values.resize(self.suspects.len());
        builtin::values::evaluate(objective, path, &self.positions, &mut self.values);
        let values = || (0..self.suspects.len()).map(|slot| self.values.number(slot));
        let least =
            values().fold(f64::INFINITY, |least, value| if value < least { value } else { least });
        let beyond = self.beyond(least);
        if beyond > self.level {
            return Verdict::Undecided;
        }
        let mut weighty = values().zip(&self.suspects).filter(|(value, _)| *value <= beyond);
        match (weighty.next(), weighty.next()) {
            (Some((value, &i)), None) => Verdict::Alone(i, value),
            _ => Verdict::Few,
        }
    }

    /// Writes the suspects' values, and NaN for all other particles.
    pub(super) fn write(&self, values: &mut Blocks) {
        values.rows.fill(Row::NAN);
        for (slot, &i) in self.suspects.iter().enumerate() {
            values.set_number(i, self.values.number(slot));
        }
    }
}

/// Finds the particles at which f may be `level` or less.
#[derive(Clone, Copy)]
pub(super) struct Sieve {
    objective: Builtin,
    dim: usize,
    level: f64,
    reach: f64,
}

impl Sieve {
    /// Adds those among the groups in `rows`, which begin with the particle `first`.
    pub(super) fn list(
        self,
        path: CodePath,
        rows: &[Row],
        first: usize,
        suspects: &mut Vec<usize>,
    ) {
        let mut pass = Sift { sieve: self, rows, first, suspects };
        on_path!(path, |simd, W| pass.sweep::<_, W>(simd, rows.len() / self.dim, self.dim));
    }
}

struct Sift<'a> {
    sieve: Sieve,
    rows: &'a [Row],
    first: usize,
    suspects: &'a mut Vec<usize>,
}

impl Pass for Sift<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let (rows, Sieve { objective, level, reach, .. }) = (self.rows, self.sieve);
        let x = inlined!(|k| tile.load(simd, rows, k));
        let mut squares = F64s::splat(simd, 0.0);
        if objective != Builtin::Alpine {
            squares = builtin::values::squares(simd, tile.dim(), x);
        }
        let mut lanes = squares.lanes_at_most(reach);
        // One suspect costs less to evaluate than a tile's ripples cost to bound.
        if lanes.count_ones() > 1 {
            lanes &= lower_bound(objective, tile.dim(), squares, x).lanes_at_most(level);
        }
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            self.suspects.push(self.first + tile.first_block() * LANES + lane);
            lanes &= lanes - 1;
        }
    }
}
