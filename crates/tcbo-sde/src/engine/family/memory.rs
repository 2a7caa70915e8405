//! Memory: yⁱ is the best position that particle i has had. It changes only on a strictly lower value.

use fearless_simd::Simd;

use super::Voters;
use crate::engine::Blocks;
use crate::engine::blocks::{Pass, Tile};
use crate::engine::increments::Brownian;
use crate::vector::{F64s, Row, on_path};
use crate::{CodePath, Scheme, Seed};

#[derive(Clone, Debug)]
pub(crate) struct Memory {
    /// y. Until a particle has had a finite value, it is the particle's position.
    pub(crate) positions: Blocks,
    /// f(y), or NaN until then.
    pub(crate) values: Blocks,
    /// The noise η of the pull toward y.
    pub(crate) noise: Brownian,
}

impl Memory {
    pub(crate) fn new(scheme: &Scheme, dim: usize, particles: usize, seed: Seed) -> Self {
        let own = scheme.clone().sigma(scheme.memory_sigma);
        Self {
            positions: Blocks::new(dim, particles),
            values: Blocks::new(1, particles),
            noise: Brownian::new(&own, dim, particles, &mut seed.generator()),
        }
    }

    pub(crate) fn remember(&mut self, path: CodePath, now: Voters<'_>) -> Voters<'_> {
        let (count, dim) = (self.positions.count(), self.positions.dim());
        let mut pass = Remember { now, y: &mut self.positions.rows, best: &mut self.values.rows };
        on_path!(path, |simd, W| pass.sweep::<_, W>(simd, count, dim));
        Voters { points: &self.positions, values: &self.values }
    }
}

struct Remember<'a> {
    now: Voters<'a>,
    y: &'a mut [Row],
    best: &'a mut [Row],
}

impl Pass for Remember<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let value = tile.per_particle().load(simd, &self.now.values.rows, 0);
        let best = tile.per_particle().load(simd, self.best, 0);
        // Above 0 where f(x) < f(y), and where y has no value.
        let gain = best.if_below(f64::INFINITY, best - value, F64s::splat(simd, 1.0));
        if !gain.any_above(0.0) {
            return;
        }
        tile.per_particle().store(self.best, 0, gain.if_above(0.0, value, best));
        for k in 0..tile.dim() {
            let (x, y) = (tile.load(simd, &self.now.points.rows, k), tile.load(simd, self.y, k));
            tile.store(self.y, k, gain.if_above(0.0, x, y));
        }
    }
}
