//! The consensus point c = Σ wⁱ xⁱ / Σ wⁱ.

use std::slice;

use fearless_simd::Simd;

use super::large::is_large;
use super::team::Team;
use super::weights::{Gibbs, NEGLIGIBLE_LOG2_WEIGHT};
use crate::CodePath;
use crate::blocks::{Blocks, Pass, Tile};
use crate::vector::{F64s, Row, exp2, inlined, on_path};

/// A consensus point, and the space to compute it in.
#[derive(Clone, Debug)]
pub(crate) struct Consensus {
    point: Vec<f64>,
    exists: bool,
    /// min f.
    pub(super) least: f64,
    sums: Vec<Row>,
    pub(super) team: Team,
}

impl Consensus {
    pub(crate) fn new(dim: usize) -> Self {
        Self {
            point: vec![0.0; dim],
            exists: false,
            least: f64::INFINITY,
            sums: vec![Row::ZERO; dim],
            team: Team::default(),
        }
    }

    /// `None` if no particle was usable, or their weighted mean overflowed.
    pub(crate) fn point(&self) -> Option<&[f64]> {
        self.exists.then_some(&self.point)
    }

    /// What [`Self::update`] gives where only one particle has weight.
    pub(super) fn settle_on(&mut self, position: impl Iterator<Item = f64>, value: f64) {
        // The sums start from 0, which turns −0 into 0.
        self.point.iter_mut().zip(position).for_each(|(coordinate, x)| *coordinate = x + 0.0);
        (self.exists, self.least) = (true, value);
    }

    /// Recomputes the point. A particle is left out if its value is NaN or +∞; none may be −∞.
    pub(crate) fn update(
        &mut self,
        path: CodePath,
        alpha: f64,
        positions: &Blocks,
        values: &Blocks,
    ) {
        let add_up = |first, sums: &mut [Row]| add_up(path, alpha, positions, values, first, sums);
        let total;
        (self.least, total) =
            if is_large(positions) { self.share_out(add_up) } else { add_up(0, &mut self.sums) };
        for (coordinate, sum) in self.point.iter_mut().zip(&self.sums) {
            *coordinate = sum.sum() / total;
        }
        self.exists = self.point.iter().all(|coordinate| coordinate.is_finite());
    }

    /// The order of each sum is fixed, so the threads share the coordinates.
    #[cold]
    fn share_out(&mut self, add_up: impl Fn(usize, &mut [Row]) -> (f64, f64) + Sync) -> (f64, f64) {
        let width = self.sums.len().div_ceil(self.team.size());
        let shares = self.sums.chunks_mut(width).enumerate();
        self.team.map(shares, |(share, sums)| add_up(share * width, sums))[0]
    }
}

/// Sets the `sums` of the coordinates from `first` on, and gives min f and Σ wⁱ.
#[inline]
fn add_up(
    path: CodePath,
    alpha: f64,
    positions: &Blocks,
    values: &Blocks,
    first: usize,
    sums: &mut [Row],
) -> (f64, f64) {
    on_path!(path, |simd, W| {
        sums.fill(Row::ZERO);
        let mut pass = WeightedSums {
            positions: &positions.rows,
            values: &values.rows,
            gibbs: Gibbs::new(simd, alpha, &values.rows),
            sums,
            first,
            total: Row::ZERO,
        };
        pass.sweep::<_, W>(simd, positions.count(), positions.dim());
        (pass.gibbs.least, pass.total.sum())
    })
}

/// Adds up Σ wⁱ xⁱ and Σ wⁱ in each lane, block after block.
struct WeightedSums<'a> {
    positions: &'a [Row],
    values: &'a [Row],
    gibbs: Gibbs,
    /// Those of the coordinates from `first` on.
    sums: &'a mut [Row],
    first: usize,
    total: Row,
}

impl Pass for WeightedSums<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let values = tile.per_particle().load(simd, self.values, 0);
        let log2_weights = self.gibbs.log2_weights(values);
        if !log2_weights.any_above(NEGLIGIBLE_LOG2_WEIGHT) {
            return;
        }
        let weights = exp2(log2_weights);
        if log2_weights.all_above(NEGLIGIBLE_LOG2_WEIGHT) {
            self.add(tile, inlined!(|w, x, sum| weights.only(w).mul_add(x, sum)), simd);
        } else {
            // Negligible lanes are passed over, not multiplied by 0: x may be NaN there.
            let add = inlined!(|w, x, sum| {
                let added = weights.only(w).mul_add(x, sum);
                log2_weights.only(w).if_above(NEGLIGIBLE_LOG2_WEIGHT, added, sum)
            });
            self.add(tile, add, simd);
        }
    }
}

impl WeightedSums<'_> {
    /// `add(w, x, sum)` gives sum + x times the weights of block w.
    #[inline(always)]
    fn add<S: Simd, const W: usize>(
        &mut self,
        tile: Tile<W>,
        add: impl Fn(usize, F64s<S, 1>, F64s<S, 1>) -> F64s<S, 1>,
        simd: S,
    ) {
        let accumulate = inlined!(|sum: &mut Row, x: F64s<S, W>| {
            let mut running = F64s::load(simd, slice::from_ref(sum));
            for w in 0..W {
                running = add(w, x.only(w), running);
            }
            running.store(slice::from_mut(sum));
        });
        accumulate(&mut self.total, F64s::splat(simd, 1.0));
        for (k, sum) in (self.first..).zip(&mut *self.sums) {
            accumulate(sum, tile.load(simd, self.positions, k));
        }
    }
}
