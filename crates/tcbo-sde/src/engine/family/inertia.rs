//! Inertia: v ← (m v + Δ) / (m + (1 − m) Δt), and the move is Δt v, from v = 0.

use fearless_simd::Simd;

use crate::Scheme;
use crate::blocks::{Blocks, Pass, Tile};
use crate::engine::archive::Archive;
use crate::engine::member::{Member, Site};
use crate::engine::pull::Move;
use crate::vector::{Row, on_path};

#[derive(Clone, Debug)]
pub(in crate::engine) struct Inertia {
    /// v. One that is not finite counts as 0, so a lost particle that is put back starts at rest.
    velocities: Blocks,
}

impl Member for Inertia {
    fn new(old: Option<Self>, &Site { scheme, dim, particles, .. }: &Site<'_>) -> Option<Self> {
        let old = old.filter(|old| old.velocities.particles() == particles);
        let at_rest = || Self { velocities: Blocks::new(dim, particles) };
        (scheme.inertia > 0.0).then(|| old.unwrap_or_else(at_rest))
    }

    fn archive(&mut self, archive: &mut Archive) {
        archive.blocks("velocities", &mut self.velocities);
    }

    fn shift(&mut self, step: &mut Move<'_>) {
        let (&Scheme { inertia: mass, dt, .. }, from) = (step.scheme, step.from);
        let (v, to) = (&mut self.velocities.rows[..], &mut step.to.rows[..]);
        let mut pass = Accelerate { mass, dt, v, from: &from.rows, to };
        on_path!(step.path, |simd, W| pass.sweep::<_, W>(simd, from.count(), from.dim()));
    }

    fn weighs(&self) -> bool {
        false
    }
}

struct Accelerate<'a> {
    mass: f64,
    dt: f64,
    v: &'a mut [Row],
    from: &'a [Row],
    to: &'a mut [Row],
}

impl Pass for Accelerate<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let Self { mass, dt, .. } = *self;
        let factor = 1.0 / (mass + (1.0 - mass) * dt);
        for k in 0..tile.dim() {
            let (from, v) = (tile.load(simd, self.from, k), tile.load(simd, self.v, k));
            let v = v.abs().if_below(f64::INFINITY, v, 0.0);
            let v = v.mul_add(mass, tile.load(simd, self.to, k) - from) * factor;
            tile.store(self.v, k, v);
            tile.store(self.to, k, v.mul_add(dt, from));
        }
    }
}
