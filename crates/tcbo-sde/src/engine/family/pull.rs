//! The move where each particle has its own targets. It is a sum of pulls,
//!
//! ```text
//! −λ Δt H (x − P(c)) + σ A(x − c) ⊙ ΔW       toward the consensus point
//! −λₘ Δt (x − y)     + σₘ A(x − y) ⊙ ΔW′     toward the particle's memory
//! ```
//!
//! added to x, or with a mirror map to the z that is never pulled back into the domain.

use fearless_simd::Simd;

use super::domain::onto_ball;
use crate::engine::Blocks;
use crate::engine::blocks::{Pass, Tile};
use crate::engine::increments::Increments;
use crate::vector::{F64s, Row, inlined, on_path};
use crate::{Amplitude, CodePath, Confine, Noise, Scheme};

/// Where the pulls of a step are added up.
#[derive(Clone, Debug)]
pub(crate) struct Pulls {
    path: CodePath,
    /// x + Δ, or the mirror map's z.
    moved: Blocks,
    is_mirror: bool,
    /// Whether the next pull is added to `moved`, and not to x.
    has_begun: bool,
    /// P(cⁱ), if there is a ball.
    projected: Option<Blocks>,
    center: Vec<f64>,
}

/// A point that all particles share, or one for each.
#[derive(Clone, Copy)]
pub(crate) enum Target<'a> {
    Shared(&'a [f64]),
    Each(&'a Blocks),
}

/// −λ Δt H (x − P(target)) + σ A(x − target) ⊙ ΔW.
#[derive(Clone, Copy)]
pub(crate) struct Pull<'a> {
    lambda: f64,
    sigma: f64,
    gates: Option<&'a Blocks>,
    target: Target<'a>,
    is_projected: bool,
}

impl<'a> Pull<'a> {
    pub(crate) fn toward_consensus(
        scheme: &Scheme,
        c: Target<'a>,
        gates: Option<&'a Blocks>,
    ) -> Self {
        Self { lambda: scheme.lambda, sigma: scheme.sigma, gates, target: c, is_projected: true }
    }

    pub(crate) fn toward_memory(scheme: &Scheme, y: &'a Blocks) -> Self {
        let (lambda, sigma) = (scheme.memory_lambda, scheme.memory_sigma);
        Self { lambda, sigma, gates: None, target: Target::Each(y), is_projected: false }
    }
}

impl Pulls {
    pub(crate) fn new(scheme: &Scheme, dim: usize, particles: usize, path: CodePath) -> Self {
        Self {
            path,
            moved: Blocks::new(dim, particles),
            is_mirror: scheme.confine == Confine::Mirror,
            has_begun: false,
            projected: scheme.radius.is_finite().then(|| Blocks::new(dim, particles)),
            center: scheme.center.expand(dim),
        }
    }

    pub(crate) fn add(
        &mut self,
        scheme: &Scheme,
        x: &Blocks,
        pull: Pull<'_>,
        increments: impl Increments,
    ) {
        let projected = self.projected.as_mut().filter(|_| pull.is_projected).map(|projected| {
            match pull.target {
                Target::Shared(c) => projected.fill_blocks(|k| [c[k]; _]),
                Target::Each(c) => projected.rows.copy_from_slice(&c.rows),
            }
            onto_ball(self.path, projected, &self.center, scheme.radius);
            &projected.rows[..]
        });
        let (moved, has_begun) = (&mut self.moved.rows[..], self.has_begun);
        let mut pass = Add { scheme, pull, projected, x: &x.rows, increments, moved, has_begun };
        on_path!(self.path, |simd, W| pass.sweep::<_, W>(simd, x.count(), x.dim()));
        self.has_begun = true;
    }

    /// Ends the step: x ← x + Δ, or x ← z.
    pub(crate) fn finish(&mut self, x: &mut Blocks) {
        if self.is_mirror {
            x.rows.copy_from_slice(&self.moved.rows);
        } else {
            std::mem::swap(x, &mut self.moved);
            self.has_begun = false;
        }
    }
}

struct Add<'a, I> {
    scheme: &'a Scheme,
    pull: Pull<'a>,
    projected: Option<&'a [Row]>,
    x: &'a [Row],
    increments: I,
    moved: &'a mut [Row],
    has_begun: bool,
}

impl<I: Increments> Pass for Add<'_, I> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let &Scheme { dt, truncation, noise, amplitude, .. } = self.scheme;
        let Self { pull: Pull { lambda, sigma, gates, target, .. }, projected, x, .. } = *self;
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
                Some(projected) => rate * (tile.load(simd, projected, k) - x),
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
            strength = squares.sqrt().min(truncation) * sigma;
        }
        let increment = self.increments.for_tile(simd, tile);
        for k in 0..tile.dim() {
            let (drift, offset) = drift_and_offset(k);
            if noise == Noise::Anisotropic {
                strength = offset.abs().min(truncation) * sigma;
            }
            let from = tile.load(simd, if self.has_begun { &*self.moved } else { x }, k);
            tile.store(self.moved, k, from + increment(k).mul_add(strength, drift));
        }
    }
}
