//! The move where each particle has its own targets. It is a sum of pulls,
//!
//! ```text
//! −λ Δt H (x − P(c)) + σ A(x − c) ⊙ ΔW       toward the consensus point
//! −λₘ Δt (x − y)     + σₘ A(x − y) ⊙ ΔW′     toward the particle's memory
//! ```
//!
//! added to x, or with a mirror map to the z that is never pulled back into the domain.

use std::slice::Chunks;

use fearless_simd::Simd;

use super::increments::{Brownian, Increments};
use crate::blocks::{Blocks, Pass, Tile};
use crate::vector::{F64s, Row, inlined, on_path};
use crate::{Amplitude, CodePath, Noise, Scheme};

/// A point that all particles share, or one for each.
#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
    Shared(&'a [f64]),
    Each(&'a Blocks),
}

/// −λ Δt H (x − P(target)) + σ A(x − target) ⊙ ΔW.
#[derive(Clone, Copy)]
pub(super) struct Pull<'a> {
    pub(super) lambda: f64,
    pub(super) sigma: f64,
    pub(super) target: Target<'a>,
    /// The least amplitude A.
    pub(super) floor: f64,
    /// H, unless it is 1.
    pub(super) gates: Option<&'a Blocks>,
    /// P(target), unless that is the target.
    pub(super) projected: Option<&'a Blocks>,
    /// Without the first term, the drift only decides where A is measured.
    pub(super) drifts: bool,
}

impl<'a> Pull<'a> {
    pub(super) fn toward(target: Target<'a>, lambda: f64, sigma: f64) -> Self {
        Self { lambda, sigma, target, floor: 0.0, gates: None, projected: None, drifts: true }
    }

    /// Whether its noise is multiplied by zero.
    pub(super) fn is_silent(&self, scheme: &Scheme) -> bool {
        self.sigma == 0.0 || scheme.truncation.max(self.floor) == 0.0
    }
}

/// A move that is being added up.
pub(super) struct Move<'a> {
    pub(super) path: CodePath,
    pub(super) scheme: &'a Scheme,
    /// The plain consensus point, unless the swarm has diverged.
    pub(super) consensus: Option<&'a [f64]>,
    pub(super) x: &'a Blocks,
    /// x, or the mirror map's z.
    pub(super) from: &'a Blocks,
    /// `from` and the move so far. It is undefined until the first term has been added.
    pub(super) to: &'a mut Blocks,
    pub(super) has_begun: bool,
    /// Whether the caller's own move takes the place of all pulls.
    pub(super) is_supplied: bool,
    /// The caller's ΔW for the further noises, and the space for one of them.
    pub(super) supplied: Chunks<'a, f64>,
    pub(super) scratch: &'a mut Blocks,
}

impl Move<'_> {
    pub(super) fn pull(&mut self, pull: Pull<'_>, increments: impl Increments) {
        let from = (!self.has_begun).then_some(self.from);
        add_pull(self.path, self.scheme, self.x, pull, increments, from, self.to);
        self.has_begun = true;
    }

    /// Adds `factor` times the `terms`.
    pub(super) fn add(&mut self, factor: f64, terms: impl Increments) {
        if !self.has_begun {
            self.to.rows.copy_from_slice(&self.from.rows);
        }
        add_multiple(self.path, factor, terms, self.to);
        self.has_begun = true;
    }

    /// A further pull. Its ΔW is the caller's next, or else comes from `noise`.
    pub(super) fn pull_also(&mut self, pull: Pull<'_>, noise: &mut Brownian) {
        let Self { path, scheme, x, .. } = *self;
        match (pull.sigma > 0.0).then(|| self.supplied.next()).flatten() {
            Some(supplied) => {
                let increments = &*self.scratch.assign(x.particles(), supplied);
                add_pull(path, scheme, x, pull, increments, None, self.to);
            }
            None => self.pull(pull, noise.over(scheme.dt, pull.is_silent(scheme))),
        }
    }

    /// Adds `strength` ΔW, which is the caller's next, or else comes from `noise`.
    pub(super) fn shake(&mut self, strength: f64, noise: &mut Brownian) {
        match self.supplied.next() {
            Some(supplied) => {
                let increments = &*self.scratch.assign(self.x.particles(), supplied);
                add_multiple(self.path, strength, increments, self.to);
            }
            None => self.add(strength, noise.over(self.scheme.dt, false)),
        }
    }
}

/// to ← from + pull, where `None` stands for `to` itself.
fn add_pull(
    path: CodePath,
    scheme: &Scheme,
    x: &Blocks,
    pull: Pull<'_>,
    increments: impl Increments,
    from: Option<&Blocks>,
    to: &mut Blocks,
) {
    let from = from.map(|from| &from.rows[..]);
    let mut pass = Add { scheme, pull, x: &x.rows, increments, from, to: &mut to.rows };
    on_path!(path, |simd, W| pass.sweep::<_, W>(simd, x.count(), x.dim()));
}

fn add_multiple(path: CodePath, factor: f64, terms: impl Increments, to: &mut Blocks) {
    let (count, dim) = (to.count(), to.dim());
    let mut pass = AddMultiple { factor, terms, to: &mut to.rows };
    on_path!(path, |simd, W| pass.sweep::<_, W>(simd, count, dim));
}

struct AddMultiple<'a, I> {
    factor: f64,
    terms: I,
    to: &'a mut [Row],
}

impl<I: Increments> Pass for AddMultiple<'_, I> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let factor = self.factor * self.terms.unit();
        let term = self.terms.for_tile(simd, tile);
        for k in 0..tile.dim() {
            let sum = term(k).mul_add(factor, tile.load(simd, self.to, k));
            tile.store(self.to, k, sum);
        }
    }
}

struct Add<'a, I> {
    scheme: &'a Scheme,
    pull: Pull<'a>,
    x: &'a [Row],
    increments: I,
    from: Option<&'a [Row]>,
    to: &'a mut [Row],
}

impl<I: Increments> Pass for Add<'_, I> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let &Scheme { dt, truncation, noise, amplitude, .. } = self.scheme;
        let Self { pull, x, .. } = *self;
        let Pull { lambda, sigma, target, floor, gates, projected, drifts } = pull;
        let mut rate = F64s::splat(simd, lambda * dt);
        if let Some(gates) = gates {
            rate = rate * tile.per_particle().load(simd, &gates.rows, 0);
        }
        let drift_and_offset = inlined!(|k: usize| {
            let x = tile.load(simd, x, k);
            let toward = match target {
                Target::Shared(c) => c[k] - x,
                Target::Each(c) => tile.load(simd, &c.rows, k) - x,
            };
            let drift = match projected {
                Some(projected) => rate * (tile.load(simd, &projected.rows, k) - x),
                None => rate * toward,
            };
            (drift, if amplitude == Amplitude::AfterDrift { toward - drift } else { toward })
        });

        // With covariance noise the amplitude is in the increments.
        let sigma = sigma * self.increments.unit();
        let mut strength = F64s::splat(simd, sigma);
        if noise == Noise::Isotropic {
            let mut squares = F64s::splat(simd, 0.0);
            for k in 0..tile.dim() {
                let (_, offset) = drift_and_offset(k);
                squares = offset.mul_add(offset, squares);
            }
            strength = squares.sqrt().min(truncation).max(floor) * sigma;
        }
        let increment = self.increments.for_tile(simd, tile);
        for k in 0..tile.dim() {
            let (drift, offset) = drift_and_offset(k);
            if noise == Noise::Anisotropic {
                strength = offset.abs().min(truncation).max(floor) * sigma;
            }
            let drift = if drifts { drift } else { F64s::splat(simd, 0.0) };
            let from = tile.load(simd, self.from.unwrap_or(self.to), k);
            tile.store(self.to, k, from + increment(k).mul_add(strength, drift));
        }
    }
}
