//! The built-in objectives, for many particles at once.
//!
//! Each is NaN or infinite where a coordinate is, which keeps such particles out of the consensus.

use std::f64::consts::{E, LOG2_E, PI, TAU};

use fearless_simd::Simd;

use crate::blocks::{Blocks, Pass, Tile};
use crate::vector::{F64s, Row, chord, exp2, inlined, on_path, versine};
use crate::{Builtin, CodePath};

/// Beyond this r/√d, Ackley's funnel is flat to rounding.
const FLAT: f64 = 1000.0;

/// Sets `values` to the objective at `positions`.
pub(crate) fn evaluate(
    objective: Builtin,
    path: CodePath,
    positions: &Blocks,
    values: &mut Blocks,
) {
    of_rows(objective, path, &positions.rows, &mut values.rows);
}

/// The same for some groups of a swarm.
pub(crate) fn of_rows(objective: Builtin, path: CodePath, positions: &[Row], values: &mut [Row]) {
    let (count, dim) = (values.len(), positions.len() / values.len().max(1));
    let mut pass = Evaluate { objective, positions, values };
    on_path!(path, |simd, W| pass.sweep::<_, W>(simd, count, dim));
}

/// The objective at one point, by the same arithmetic.
pub(crate) fn at_point(objective: Builtin, x: &[f64]) -> f64 {
    let mut value = [Row::NAN];
    on_path!(CodePath::selected().unwrap_or(CodePath::Scalar), |simd, W| {
        formula::<_, 1>(objective, simd, x.len(), inlined!(|k| F64s::splat(simd, x[k])))
            .store(&mut value)
    });
    value[0].0[0]
}

struct Evaluate<'a> {
    objective: Builtin,
    positions: &'a [Row],
    values: &'a mut [Row],
}

impl Pass for Evaluate<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let positions = self.positions;
        let value =
            formula(self.objective, simd, tile.dim(), inlined!(|k| tile.load(simd, positions, k)));
        tile.per_particle().store(self.values, 0, value);
    }
}

/// f(x), where `x(k)` gives coordinate k.
#[inline(always)]
fn formula<S: Simd, const W: usize>(
    objective: Builtin,
    simd: S,
    dim: usize,
    x: impl Fn(usize) -> F64s<S, W>,
) -> F64s<S, W> {
    let zero = F64s::splat(simd, 0.0);
    match objective {
        Builtin::Ackley => {
            let (squares, ripples) = squares_and_ripples(simd, dim, x);
            ackley(dim, squares, ripples)
        }
        Builtin::Alpine => {
            let mut sum = zero;
            for k in 0..dim {
                let x = x(k);
                // sin 10x = cos 2π(10x/2π − ¼) = 1 − versine(10x/2π − ¼)
                let factor = 0.9 - versine(x.mul_add(5.0 / PI, -0.25));
                sum = sum + (x * factor).abs();
            }
            sum * 10.0
        }
        Builtin::Griewank => {
            let (mut squares, mut product) = (zero, F64s::splat(simd, 1.0));
            for k in 0..dim {
                let x = x(k);
                squares = x.mul_add(x, squares);
                product = product * (1.0 - versine(x * (1.0 / (TAU * (k + 1) as f64))));
            }
            squares.mul_add(1.0 / 4000.0, 1.0 - product)
        }
        Builtin::Rastrigin(amplitude) => {
            let (squares, ripples) = squares_and_ripples(simd, dim, x);
            ripples.mul_add(amplitude, squares)
        }
        Builtin::Salomon => {
            let r = squares(simd, dim, x).sqrt();
            r.mul_add(10.0, versine(r * 100.0))
        }
        Builtin::Sphere => squares(simd, dim, x),
    }
}

/// Ackley's function from Σ xₖ² and Σ (1 − cos 2πxₖ). It rises with both.
#[inline(always)]
pub(super) fn ackley<S: Simd, const W: usize>(
    dim: usize,
    squares: F64s<S, W>,
    ripples: F64s<S, W>,
) -> F64s<S, W> {
    let per_dim = 1.0 / dim as f64;
    let funnel = exp2((squares * per_dim).sqrt().min(FLAT) * (-0.2 * LOG2_E));
    let waves = exp2(ripples * (-LOG2_E * per_dim));
    (1.0 - funnel).mul_add(20.0, (1.0 - waves) * E)
}

/// Σ xₖ².
#[inline(always)]
pub(crate) fn squares<S: Simd, const W: usize>(
    simd: S,
    dim: usize,
    x: impl Fn(usize) -> F64s<S, W>,
) -> F64s<S, W> {
    let mut sum = F64s::splat(simd, 0.0);
    for k in 0..dim {
        let x = x(k);
        sum = x.mul_add(x, sum);
    }
    sum
}

/// Σ xₖ² and Σ (1 − cos 2πxₖ).
#[inline(always)]
fn squares_and_ripples<S: Simd, const W: usize>(
    simd: S,
    dim: usize,
    x: impl Fn(usize) -> F64s<S, W>,
) -> (F64s<S, W>, F64s<S, W>) {
    let (mut squares, mut ripples) = (F64s::splat(simd, 0.0), F64s::splat(simd, 0.0));
    for k in 0..dim {
        let x = x(k);
        squares = x.mul_add(x, squares);
        let chord = chord(x);
        ripples = chord.mul_add(chord, ripples);
    }
    (squares, ripples)
}
