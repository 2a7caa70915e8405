//! The loop over the instructions. Each works on whole columns of numbers, as NumPy does on arrays,
//! but on columns that stay in the cache. The lanes are particles, or the rounds of a loop at one point.

use std::ops::Range;

use fearless_simd::Simd;

use super::{Factor, Instruction, Operand, Program, Stage, Weight};
use crate::blocks::GROUP;
use crate::formula::operation::{Columns, Operation, Source};
use crate::vector::{F64s, LANES, Row};

/// The first columns are for three operands that have none of their own, and for a loop's terms at
/// a point. The registers follow, and then the coordinates.
pub(super) const SPARE_COLUMNS: usize = 4;
const TERMS: usize = 3;

pub(super) struct Machine<'a, S, const W: usize> {
    simd: S,
    program: &'a Program,
    tiles: &'a mut [[Row; W]],
    /// The tiles in a column.
    height: usize,
    point: Option<&'a [f64]>,
    /// The rounds at hand: one for particles, and one in each lane for a point.
    rounds: Range<usize>,
}

impl<'a, S: Simd, const W: usize> Machine<'a, S, W> {
    /// Without a `point`, the coordinates are in their columns.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn new(
        simd: S,
        program: &'a Program,
        rows: &'a mut [Row],
        height: usize,
        point: Option<&'a [f64]>,
    ) -> Self {
        Self {
            simd,
            program,
            tiles: rows.as_chunks_mut().0,
            height: height / W,
            point,
            rounds: 0..1,
        }
    }

    /// Says where the result is.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn run(&mut self) -> Source {
        let stride = if self.point.is_some() { self.height * W * LANES } else { 1 };
        for Stage { rounds, instructions } in &self.program.stages {
            let Range { mut start, end } = rounds.clone().unwrap_or(0..1);
            while start < end {
                self.rounds = start..end.min(start + stride);
                for (place, instruction) in (1..).zip(instructions) {
                    // At a point, the terms lie side by side, and the total takes them one by one.
                    let is_total =
                        self.point.is_some() && rounds.is_some() && place == instructions.len();
                    if !is_total || instruction.operation.ends_by_adding() {
                        self.execute(instruction, is_total);
                    }
                    if is_total {
                        self.combine(instruction);
                    }
                }
                start += stride;
            }
        }
        self.source(&self.program.result, 0)
    }

    /// With `is_term`, it gives what the instruction would add to its total.
    #[cfg_attr(optimised, inline(always))]
    fn execute(&mut self, instruction: &Instruction, is_term: bool) {
        let Instruction { operation, operands, products, target } = instruction;
        let (a, b) = (self.source(&operands[0], 0), self.source(&operands[1], 1));
        let c = if is_term { &Operand::NOTHING } else { &operands[2] };
        let sources = [a, b, self.source(c, 2)];
        let first = if is_term { TERMS } else { SPARE_COLUMNS + target } * self.height;
        let results = first..first + self.height;
        operation.apply(Columns { simd: self.simd, tiles: self.tiles, sources, results });
        if !products.is_empty() {
            // A whole group keeps the processor busy while each sum waits for its last term.
            let (first, rows) = (first * W, self.height * W);
            let wide = rows - rows % GROUP;
            for row in (0..wide).step_by(GROUP) {
                self.add_products::<GROUP>(products, first, row);
            }
            for row in (wide..rows).step_by(W) {
                self.add_products::<W>(products, first, row);
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn row(&self, source: Source, i: usize) -> &Row {
        &self.tiles[source.first + i / W * source.stride][i % W]
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn block(&self, source: Source, i: usize) -> F64s<S, 1> {
        F64s::load(self.simd, std::slice::from_ref(self.row(source, i)))
    }

    /// Where an operand's numbers are, if need be after they were put in the column `spare`.
    #[cfg_attr(optimised, inline(always))]
    fn source(&mut self, operand: &Operand, spare: usize) -> Source {
        let (Program { tables, columns, .. }, round) = (self.program, self.rounds.start);
        match (*operand, self.point) {
            (Operand::Register(register), _) => self.column(SPARE_COLUMNS + register),
            (Operand::Number(number), _) => self.repeat(number, spare),
            (Operand::Coordinate(k), None) => self.column(columns + k),
            (Operand::Neighbour(by), None) => self.column(columns + round.wrapping_add_signed(by)),
            (Operand::Index, None) => self.repeat((round + 1) as f64, spare),
            (Operand::Table(first), None) => self.repeat(tables[first + round], spare),
            (Operand::Coordinate(k), Some(point)) => self.repeat(point[k], spare),
            (Operand::Neighbour(by), Some(point)) => {
                self.list(&point[round.wrapping_add_signed(by)..], spare)
            }
            (Operand::Table(first), Some(_)) => self.list(&tables[first + round..], spare),
            (Operand::Index, Some(_)) => {
                for (i, row) in self.rows_of(spare).iter_mut().enumerate() {
                    row.0 = [1, 2, 3, 4, 5, 6, 7, 8].map(|lane| lane as f64);
                    row.0.iter_mut().for_each(|index| *index += (round + i * LANES) as f64);
                }
                self.column(spare)
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn column(&self, column: usize) -> Source {
        Source { first: column * self.height, stride: 1 }
    }

    #[cfg_attr(optimised, inline(always))]
    fn rows_of(&mut self, column: usize) -> &mut [Row] {
        self.tiles[column * self.height..][..self.height].as_flattened_mut()
    }

    /// One number in all lanes.
    #[cfg_attr(optimised, inline(always))]
    fn repeat(&mut self, number: f64, spare: usize) -> Source {
        let first = spare * self.height;
        F64s::<S, W>::splat(self.simd, number).store(&mut self.tiles[first]);
        Source { first, stride: 0 }
    }

    /// One number for each round. The lanes beyond the last have a number that costs nothing.
    #[cfg_attr(optimised, inline(always))]
    fn list(&mut self, numbers: &[f64], spare: usize) -> Source {
        for (i, row) in self.rows_of(spare).iter_mut().enumerate() {
            let rest = numbers.get(i * LANES..).unwrap_or_default();
            row.0 = match rest.first_chunk() {
                Some(lanes) => *lanes,
                None => std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(1.0)),
            };
        }
        self.column(spare)
    }

    /// Adds to `N` rows, from `row` on, of the column that begins at `first`.
    #[cfg_attr(optimised, inline(always))]
    fn add_products<const N: usize>(
        &mut self,
        products: &[(Weight, Factor)],
        first: usize,
        row: usize,
    ) {
        let (simd, Program { tables, columns, .. }) = (self.simd, self.program);
        let (rows, height) = (self.tiles.as_flattened_mut(), self.height * W);
        let mut sum = F64s::<S, N>::load(simd, &rows[first + row..][..N]);
        for &(weight, factor) in products {
            let weight = match (weight, self.point) {
                (Weight::Number(number), _) => F64s::splat(simd, number),
                (Weight::Table(at), None) => F64s::splat(simd, tables[at + self.rounds.start]),
                (Weight::Table(at), Some(_)) => {
                    F64s::from_start_of(simd, &tables[at + self.rounds.start + row * LANES..])
                }
            };
            let column = match (factor, self.point) {
                (Factor::Register(register), _) => SPARE_COLUMNS + register,
                (Factor::Coordinate(k), None) => columns + k,
                (Factor::Coordinate(k), Some(point)) => {
                    sum = weight.mul_add(point[k], sum);
                    continue;
                }
            };
            let factor = F64s::load(simd, &rows[column * height + row..][..N]);
            sum = weight.mul_add(factor, sum);
        }
        sum.store(&mut rows[first + row..]);
    }

    /// Does a loop's last instruction for each round in turn, as a swarm would.
    #[cfg_attr(optimised, inline(always))]
    fn combine(&mut self, Instruction { operation, operands, target, .. }: &Instruction) {
        let (operation, source) = match operation.ends_by_adding() {
            true => (&Operation::Add, self.column(TERMS)),
            false => (operation, self.source(&operands[1], 1)),
        };
        let mut total = self.rows_of(SPARE_COLUMNS + target)[0].0[0];
        for (i, first) in self.rounds.clone().step_by(LANES).enumerate() {
            let row = self.row(source, i);
            let terms = row.0.iter().take(self.rounds.end - first);
            total = match operation {
                Operation::Add => terms.fold(total, |a, b| a + b),
                Operation::Multiply => terms.fold(total, |a, b| a * b),
                Operation::Min => {
                    terms.fold(total, |a, &b| if a < b || a.is_nan() { a } else { b })
                }
                Operation::Max => {
                    terms.fold(total, |a, &b| if b < a || a.is_nan() { a } else { b })
                }
                _ => unreachable!("no other operation makes a loop"),
            };
        }
        self.rows_of(SPARE_COLUMNS + target).fill(Row([total; LANES]));
    }
}
