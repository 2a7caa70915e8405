//! Single stages of the step, as closures for `benches/engine.rs` to time.

use std::hint::black_box;

use crate::blocks::Blocks;
use crate::engine::{Consensus, Evaluator};
use crate::vector::{F64s, LANES, NormalRow, Normals, Row, on_path};
use crate::{Builtin, CodePath, Seed, Start};

fn gaussian(path: CodePath, dim: usize, particles: usize) -> Blocks {
    let mut blocks = Blocks::new(dim, particles);
    Start::default().place(&mut blocks, path, &mut Seed::new(1).generator());
    blocks
}

/// Does `count` fused multiply-adds of a block each, in enough chains to fill the processor.
pub fn multiply_adds(path: CodePath, count: usize) -> impl FnMut() {
    const CHAINS: usize = 6;
    let mut rows = [Row::ZERO; CHAINS];
    move || {
        on_path!(path, |simd, W| {
            let mut x = F64s::<_, CHAINS>::load(simd, black_box(&rows));
            for _ in 0..count / CHAINS {
                x = x.mul_add(0.5, 1.0);
            }
            x.store(&mut rows);
        })
    }
}

/// Draws `count` normals, a multiple of 32.
pub fn normals(path: CodePath, count: usize) -> impl FnMut() {
    let mut normals = Normals::new(&mut Seed::new(1).generator());
    let mut rows = vec![NormalRow::default(); count / LANES];
    move || on_path!(path, |simd, W| normals.fill(simd, black_box(&mut rows)))
}

/// Evaluates a swarm.
pub fn objective(path: CodePath, objective: Builtin, dim: usize, particles: usize) -> impl FnMut() {
    let (positions, mut values) = (gaussian(path, dim, particles), Blocks::new(1, particles));
    move || Evaluator::default().evaluate(&objective, path, &positions, black_box(&mut values))
}

/// Computes a swarm's consensus point.
pub fn consensus(path: CodePath, alpha: f64, dim: usize, particles: usize) -> impl FnMut() {
    let (positions, values) = (gaussian(path, dim, particles), gaussian(path, 1, particles));
    let mut consensus = Consensus::new(dim);
    move || black_box(&mut consensus).update(path, alpha, &positions, &values)
}
