//! Evaluation of any objective at a swarm's positions.

use fearless_simd::Simd;

use crate::blocks::{Blocks, Pass, Tile};
use crate::builtin;
use crate::vector::{F64s, LANES, Row, on_path, transposed};
use crate::{CodePath, Objective};

/// Hands the finite positions to an objective, and marks every unusable particle with NaN.
#[derive(Clone, Debug, Default)]
pub(crate) struct Evaluator {
    /// A formula's.
    columns: Vec<Row>,
    points: Vec<f64>,
    answers: Vec<f64>,
    /// What [`Self::gather`] left for the values, while an answer is awaited.
    marks: Vec<Row>,
}

impl Evaluator {
    pub(crate) fn evaluate(
        &mut self,
        objective: &(impl Objective + ?Sized),
        path: CodePath,
        positions: &Blocks,
        values: &mut Blocks,
    ) {
        let dim = positions.dim();
        if let Some(builtin) = objective.as_builtin() {
            builtin::values::evaluate(builtin, path, positions, values);
        } else if let Some(formula) = objective.as_formula().filter(|formula| formula.dim() == dim)
        {
            formula.of_rows(path, &mut self.columns, &positions.rows, &mut values.rows);
        } else {
            let asked = self.gather(path, positions, &mut values.rows);
            objective.values(&self.points[..asked * dim], dim, &mut self.answers[..asked]);
            scatter(&self.answers, values);
        }
    }

    /// Lays out the finite positions for a caller who evaluates them, and counts them.
    pub(super) fn ask(&mut self, path: CodePath, positions: &Blocks) -> usize {
        let mut marks = std::mem::take(&mut self.marks);
        marks.resize(positions.count(), Row::NAN);
        let asked = self.gather(path, positions, &mut marks);
        self.marks = marks;
        asked
    }

    /// The points of the last question, and then some spare numbers.
    pub(super) fn points(&self) -> &[f64] {
        &self.points
    }

    /// Takes one answer for each point of the last question.
    pub(super) fn tell(&self, answers: &[f64], values: &mut Blocks) {
        values.rows.copy_from_slice(&self.marks);
        scatter(answers, values);
    }

    /// Lays the finite positions out one after another and counts them. Their marks become 0, and
    /// the others NaN.
    fn gather(&mut self, path: CodePath, positions: &Blocks, marks: &mut [Row]) -> usize {
        let (count, dim) = (positions.count(), positions.dim());
        self.points.resize((count * dim + 1) * LANES, 0.0);
        self.answers.clear();
        self.answers.resize(positions.particles(), f64::NAN);
        let mut pass =
            Gather { positions: &positions.rows, marks, points: &mut self.points, asked: 0 };
        on_path!(path, |simd, W| pass.sweep::<_, 1>(simd, count, dim));
        pass.asked
    }
}

/// Replaces each mark 0 with the next answer.
fn scatter(mut answers: &[f64], values: &mut Blocks) {
    let usable = |answer: f64| if answer.is_finite() { answer } else { f64::NAN };
    // One number per particle lies in particle order.
    for row in &mut values.rows {
        if let (0.0, Some((block, rest))) = (row.sum(), answers.split_first_chunk()) {
            (row.0, answers) = (block.map(usable), rest);
        } else {
            for value in row.0.iter_mut().filter(|mark| **mark == 0.0) {
                (*value, answers) = (usable(answers[0]), &answers[1..]);
            }
        }
    }
}

/// 0 for the particles whose position is finite, and NaN for the others.
#[inline(always)]
fn marks<S: Simd, const W: usize>(simd: S, tile: Tile<W>, positions: &[Row]) -> F64s<S, W> {
    let mut marks = F64s::splat(simd, 0.0);
    for k in 0..tile.dim() {
        marks = tile.load(simd, positions, k).mul_add(0.0, marks);
    }
    marks
}

/// Takes one block at a time.
struct Gather<'a> {
    positions: &'a [Row],
    marks: &'a mut [Row],
    points: &'a mut [f64],
    asked: usize,
}

impl Pass for Gather<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let dim = tile.dim();
        let points = &mut self.points[self.asked * dim..];
        let mut square = [Row::NAN; LANES];
        // A last, partial square runs over into the next point, so it is written first.
        for first in (0..dim).step_by(LANES).rev() {
            for j in 0..LANES {
                tile.load(simd, self.positions, (first + j).min(dim - 1)).store(&mut square[j..]);
            }
            transposed(F64s::load(simd, &square)).store(&mut square);
            for (lane, row) in square.iter().enumerate() {
                points[lane * dim + first..][..LANES].copy_from_slice(&row.0);
            }
        }

        let (marks, mut row) = (marks(simd, tile, self.positions), [Row::NAN]);
        tile.per_particle().store(self.marks, 0, marks);
        marks.store(&mut row);
        if row[0].sum() == 0.0 {
            self.asked += LANES;
            return;
        }
        for (kept, lane) in (0..LANES).filter(|&lane| row[0].0[lane] == 0.0).enumerate() {
            points.copy_within(lane * dim..(lane + 1) * dim, kept * dim);
            self.asked += 1;
        }
    }
}
