//! [`Noise::Covariance`](crate::Noise::Covariance): turns ΔW into a L ΔW for the Euler step.

mod metric;
mod moments;

use fearless_simd::Simd;
pub(crate) use metric::{Metric, RIDGE, add_outer_product};

use super::euler::Euler;
use crate::CodePath;
use crate::blocks::{Blocks, GROUP, Pass, Tile};
use crate::vector::{F64s, Row, on_path};
use moments::Moments;

/// The metric of the noise, and the space to apply it in.
#[derive(Clone, Debug, Default)]
pub(super) struct Shaper {
    metric: Metric,
    moments: Moments,
    /// One vector for each particle of a tile.
    vectors: Vec<Row>,
}

impl Shaper {
    /// Takes the metric from the swarm's weighted covariance.
    pub(super) fn fit(&mut self, path: CodePath, alpha: f64, positions: &Blocks, values: &Blocks) {
        self.metric.set(positions.dim(), self.moments.covariance(path, alpha, positions, values));
    }

    /// Replaces each particle's ΔW with a L ΔW, where a = min(‖L⁻¹(x − c)‖ / √d, M).
    pub(super) fn apply(
        &mut self,
        path: CodePath,
        euler: &Euler,
        truncation: f64,
        positions: &Blocks,
        increments: &mut Blocks,
    ) {
        self.vectors.resize(GROUP * positions.dim(), Row::ZERO);
        let mut pass = Shape {
            metric: &self.metric,
            euler,
            truncation,
            positions: &positions.rows,
            increments: &mut increments.rows,
            vectors: &mut self.vectors,
        };
        on_path!(path, |simd, W| pass.sweep::<_, W>(simd, positions.count(), positions.dim()));
    }
}

struct Shape<'a> {
    metric: &'a Metric,
    euler: &'a Euler,
    truncation: f64,
    positions: &'a [Row],
    increments: &'a mut [Row],
    vectors: &'a mut [Row],
}

impl Pass for Shape<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let (vectors, _) = self.vectors.as_chunks_mut::<W>();
        let zero = F64s::<S, W>::splat(simd, 0.0);

        // L⁻¹(x − c) by forward substitution. A direction without variance counts for nothing.
        let mut squares = zero;
        for i in 0..tile.dim() {
            let row = self.metric.row(i);
            let offset = self.euler.offset(tile.load(simd, self.positions, i), i);
            let whitened = match row[i] > 0.0 {
                true => (offset - dot(simd, &row[..i], vectors)) * (1.0 / row[i]),
                false => zero,
            };
            whitened.store(&mut vectors[i]);
            squares = whitened.mul_add(whitened, squares);
        }
        let amplitude = (squares / tile.dim() as f64).sqrt().min(self.truncation);

        for i in 0..tile.dim() {
            tile.load(simd, self.increments, i).store(&mut vectors[i]);
            tile.store(self.increments, i, amplitude * dot(simd, self.metric.row(i), vectors));
        }
    }
}

/// Σ rowₖ vectorsₖ over the row.
#[inline(always)]
fn dot<S: Simd, const W: usize>(simd: S, row: &[f64], vectors: &[[Row; W]]) -> F64s<S, W> {
    let mut sum = F64s::splat(simd, 0.0);
    for (&entry, vector) in row.iter().zip(vectors) {
        sum = F64s::load(simd, vector).mul_add(entry, sum);
    }
    sum
}
