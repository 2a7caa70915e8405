//! A swarm's weighted covariance. Each lane keeps its own sums, and takes the blocks in order.

use std::slice;

use fearless_simd::Simd;

use crate::CodePath;
use crate::blocks::{Blocks, GROUP, Pass, Tile};
use crate::engine::weights::{Gibbs, to_weights};
use crate::vector::{F64s, Row, on_path};

/// The space to compute a covariance in.
#[derive(Clone, Debug, Default)]
pub(super) struct Moments {
    mean: Vec<f64>,
    covariance: Vec<f64>,
    sums: Vec<Row>,
    /// x − m for each particle of a tile.
    offsets: Vec<Row>,
}

impl Moments {
    /// The lower triangle of C = Σ wⁱ (xⁱ − m)(xⁱ − m)ᵀ / Σ wⁱ, where m is the unweighted mean.
    /// Particles without a finite value are left out of both.
    pub(super) fn covariance(
        &mut self,
        path: CodePath,
        alpha: f64,
        positions: &Blocks,
        values: &Blocks,
    ) -> &[f64] {
        let (count, dim) = (positions.count(), positions.dim());
        let usable = values.numbers().filter(|value| value.is_finite()).count();
        let (positions, values) = (&positions.rows[..], &values.rows[..]);

        self.sums.clear();
        self.sums.resize(dim, Row::ZERO);
        let mut pass = Mean { positions, values, share: 1.0 / usable as f64, sums: &mut self.sums };
        on_path!(path, |simd, W| pass.sweep::<_, W>(simd, count, dim));
        self.mean.clear();
        self.mean.extend(self.sums.iter().map(Row::sum));

        self.sums.clear();
        self.sums.resize(dim * (dim + 1) / 2, Row::ZERO);
        self.offsets.resize(GROUP * dim, Row::ZERO);
        on_path!(path, |simd, W| {
            let gibbs = Gibbs::new(simd, alpha, values);
            let share = 1.0 / total_weight(simd, gibbs, values);
            let mut pass = Products { positions, values, gibbs, share, moments: self };
            pass.sweep::<_, W>(simd, count, dim)
        });
        self.covariance.resize(dim * dim, 0.0);
        let entries = (0..dim).flat_map(|i| i * dim..=i * dim + i);
        for (entry, sum) in entries.zip(&self.sums) {
            self.covariance[entry] = sum.sum();
        }
        &self.covariance
    }
}

/// Σ wⁱ.
#[inline(always)]
fn total_weight<S: Simd>(simd: S, gibbs: Gibbs, values: &[Row]) -> f64 {
    let mut total = F64s::<S, 1>::splat(simd, 0.0);
    for row in values {
        total = total + to_weights(gibbs.log2_weights(F64s::load(simd, slice::from_ref(row))));
    }
    let mut lanes = [Row::NAN];
    total.store(&mut lanes);
    lanes[0].sum()
}

/// `sum += a * b`.
#[inline(always)]
fn accumulate<S: Simd, const W: usize>(sum: &mut Row, a: F64s<S, W>, b: F64s<S, W>) {
    let mut running = F64s::load(a.simd(), slice::from_ref(sum));
    for w in 0..W {
        running = a.only(w).mul_add(b.only(w), running);
    }
    running.store(slice::from_mut(sum));
}

struct Mean<'a> {
    positions: &'a [Row],
    values: &'a [Row],
    /// Each usable particle's share. Taking it first keeps the sum from overflowing.
    share: f64,
    sums: &'a mut [Row],
}

impl Pass for Mean<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let values = tile.per_particle().load(simd, self.values, 0);
        for (k, sum) in self.sums.iter_mut().enumerate() {
            let x = values.if_below(f64::INFINITY, tile.load(simd, self.positions, k), 0.0);
            accumulate(sum, x, F64s::splat(simd, self.share));
        }
    }
}

struct Products<'a> {
    positions: &'a [Row],
    values: &'a [Row],
    gibbs: Gibbs,
    /// 1 / Σ wⁱ.
    share: f64,
    moments: &'a mut Moments,
}

impl Pass for Products<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let values = tile.per_particle().load(simd, self.values, 0);
        let weights = to_weights(self.gibbs.log2_weights(values)) * self.share;
        if !weights.any_above(0.0) {
            return;
        }
        let Moments { mean, sums, offsets, .. } = &mut *self.moments;
        let (offsets, _) = offsets.as_chunks_mut::<W>();
        for (i, &mean) in mean.iter().enumerate() {
            // Without weight, a particle may be at NaN, which a factor 0 would not remove.
            let offset = weights.if_above(0.0, tile.load(simd, self.positions, i) - mean, 0.0);
            offset.store(&mut offsets[i]);
            let weighted = weights * offset;
            for (sum, other) in sums[i * (i + 1) / 2..].iter_mut().zip(&offsets[..=i]) {
                accumulate(sum, weighted, F64s::load(simd, other));
            }
        }
    }
}
