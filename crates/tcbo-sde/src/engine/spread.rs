//! The spread √(Σ ‖xⁱ − c‖² / N).

use fearless_simd::Simd;

use crate::CodePath;
use crate::blocks::{Blocks, Pass, Tile};
use crate::vector::{F64s, LANES, Row, on_path};

/// It is ∞ if a particle is not finite.
pub(super) fn spread(path: CodePath, positions: &Blocks, c: &[f64]) -> f64 {
    let mut pass = Squares { positions, c, sums: Row::ZERO };
    on_path!(path, |simd, W| pass.sweep::<_, W>(simd, positions.count(), positions.dim()));
    (pass.sums.sum() / positions.particles() as f64).sqrt().min(f64::INFINITY)
}

struct Squares<'a> {
    positions: &'a Blocks,
    c: &'a [f64],
    sums: Row,
}

impl Pass for Squares<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let mut squares = F64s::splat(simd, 0.0);
        for (k, &c) in self.c.iter().enumerate() {
            let offset = tile.load(simd, &self.positions.rows, k) - c;
            squares = offset.mul_add(offset, squares);
        }
        let mut rows = [Row::ZERO; W];
        squares.store(&mut rows);
        for (block, mut row) in (tile.first_block()..).zip(rows) {
            if let Some(spare) = row.0.get_mut(self.positions.particles() - block * LANES..) {
                spare.fill(0.0);
            }
            self.sums.0.iter_mut().zip(row.0).for_each(|(sum, square)| *sum += square);
        }
    }
}
