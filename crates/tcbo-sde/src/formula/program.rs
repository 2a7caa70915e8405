//! A flat program, which its [`machine`] runs on one point or on a strip of particles.

mod machine;

use std::ops::Range;
use std::sync::Mutex;

use fearless_simd::Simd;

use self::machine::{Machine, SPARE_COLUMNS};
use super::operation::Operation;
use crate::CodePath;
use crate::blocks::{Blocks, GROUP, Pass, Tile};
use crate::vector::{F64s, LANES, Row, on_path};

/// The most rows in a column. Each instruction's own cost is then small beside its work.
const STRIP: usize = 32;
/// Columns are shorter if all of them would pass this many rows, 512 KiB, which a cache can hold.
const CACHED_ROWS: usize = 1 << 13;
/// A single point keeps this many rows on the stack.
const FEW_ROWS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operand {
    Register(usize),
    Number(f64),
    Coordinate(usize),
    Neighbour(isize),
    Index,
    Table(usize),
}

impl Operand {
    /// Adding it changes no number, not even the sign of a zero.
    pub(super) const NOTHING: Self = Self::Number(-0.0);

    pub(super) fn is_nothing(self) -> bool {
        matches!(self, Self::Number(number) if number == 0.0 && number.is_sign_negative())
    }
}

#[derive(Debug)]
pub(super) struct Instruction {
    pub(super) operation: Operation,
    pub(super) operands: [Operand; 3],
    /// These are added to the result in a loop of their own: a row of a matrix times a vector.
    pub(super) products: Vec<(Weight, Factor)>,
    pub(super) target: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Weight {
    Number(f64),
    Table(usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Factor {
    Coordinate(usize),
    Register(usize),
}

impl Instruction {
    /// A long operation becomes its plain function.
    pub(super) fn new(operation: Operation, target: usize, [a, b, c]: [Operand; 3]) -> Self {
        let operands = match operation {
            Operation::Long(long) if long.is_unary() => [a, Operand::Number(1.0), Operand::NOTHING],
            Operation::Long(_) => [a, b, Operand::NOTHING],
            _ => [a, b, c],
        };
        Self { operation, operands, products: Vec::new(), target }
    }
}

#[derive(Debug)]
pub(super) struct Stage {
    /// A loop runs once for each i − 1 in this range, and ends by updating its total.
    pub(super) rounds: Option<Range<usize>>,
    pub(super) instructions: Vec<Instruction>,
}

#[derive(Debug)]
pub(super) struct Program {
    stages: Vec<Stage>,
    result: Operand,
    tables: Vec<f64>,
    /// The machine's spare columns, and one for each register.
    columns: usize,
    /// The rows in a column for a single point, whose lanes are the rounds of a loop.
    point_height: usize,
    /// The columns for a single point, if they are too many for the stack.
    reserve: Mutex<Vec<Row>>,
}

impl Program {
    pub(super) fn new(
        stages: Vec<Stage>,
        result: Operand,
        mut tables: Vec<f64>,
        registers: usize,
    ) -> Self {
        let columns = SPARE_COLUMNS + registers;
        let rounds = stages.iter().flat_map(|stage| &stage.rounds).map(Range::len).max();
        let point_height = rounds.unwrap_or(0).div_ceil(LANES).clamp(1, height(columns));
        // The lanes beyond a loop's last round read these.
        tables.resize(tables.len() + point_height * LANES, 1.0);
        let rows = columns * point_height;
        let reserve = Mutex::new(vec![Row::ZERO; if rows > FEW_ROWS { rows } else { 0 }]);
        Self { stages, result, tables, columns, point_height, reserve }
    }

    /// `operation` of a point's three coordinates.
    pub(super) fn of_operation(operation: Operation) -> Self {
        let instructions = vec![Instruction::new(operation, 0, [0, 1, 2].map(Operand::Coordinate))];
        Self::new(vec![Stage { rounds: None, instructions }], Operand::Register(0), Vec::new(), 1)
    }

    /// The value at one point, by the arithmetic of a swarm.
    pub(super) fn value(&self, point: &[f64]) -> f64 {
        let rows = self.columns * self.point_height;
        if rows <= FEW_ROWS {
            return self.value_with(&mut [Row::ZERO; FEW_ROWS], point);
        }
        match self.reserve.try_lock() {
            Ok(mut reserve) => self.value_with(&mut reserve, point),
            Err(_) => self.value_with(&mut vec![Row::ZERO; rows], point),
        }
    }

    fn value_with(&self, space: &mut [Row], point: &[f64]) -> f64 {
        let mut value = [Row::NAN];
        on_path!(path(), |simd, W| {
            let mut machine =
                Machine::<_, 1>::new(simd, self, space, self.point_height, Some(point));
            let result = machine.run();
            machine.block(result, 0).store(&mut value);
        });
        // The bits of a NaN depend on the processor.
        if value[0].0[0].is_nan() { f64::NAN } else { value[0].0[0] }
    }

    /// The values at points that lie one after another.
    pub(super) fn values(&self, points: &[f64], dim: usize, values: &mut [f64]) {
        values.fill(f64::NAN);
        if values.len() >= self.point_height * LANES {
            let (mut strip, mut space, size) = (Blocks::new(dim, 0), Vec::new(), STRIP * LANES);
            for (points, values) in points.chunks(size * dim).zip(values.chunks_mut(size)) {
                let results = &mut [Row::NAN; STRIP][..values.len().div_ceil(LANES)];
                self.of_rows(path(), &mut space, &strip.assign(values.len(), points).rows, results);
                let results = results.iter().flat_map(|row| row.0);
                values.iter_mut().zip(results).for_each(|(value, result)| *value = result);
            }
        }
        let open =
            values.iter_mut().zip(points.chunks_exact(dim)).filter(|(value, _)| value.is_nan());
        open.for_each(|(value, point)| *value = self.value(point));
    }

    /// The values at the blocks of a swarm, with NaN where a position or its value is not finite.
    pub(super) fn of_rows(
        &self,
        path: CodePath,
        space: &mut Vec<Row>,
        positions: &[Row],
        values: &mut [Row],
    ) {
        let Some(dim) = positions.len().checked_div(values.len()) else { return };
        let strip = height(self.columns + dim).min(values.len().next_multiple_of(GROUP));
        space.resize(space.len().max((self.columns + dim) * strip), Row::ZERO);
        on_path!(path, |simd, W| {
            for (positions, marks) in positions.chunks(strip * dim).zip(values.chunks_mut(strip)) {
                let (count, height) = (marks.len(), marks.len().next_multiple_of(W));
                let columns = &mut space[self.columns * height..];
                IntoColumns { positions, columns, height, marks }.sweep::<_, W>(simd, count, dim);
                let mut machine = Machine::<_, W>::new(simd, self, space, height, None);
                let result = machine.run();
                for (i, row) in marks.chunks_mut(1).enumerate() {
                    let value = machine.block(result, i);
                    value
                        .mul_add(0.0, F64s::load(simd, row))
                        .if_equal(0.0, value, f64::NAN)
                        .store(row);
                }
            }
        });
    }
}

/// The most rows in each of so many columns: whole groups.
fn height(columns: usize) -> usize {
    (CACHED_ROWS / columns / GROUP * GROUP).clamp(GROUP, STRIP)
}

/// Gives each coordinate of a strip a column.
struct IntoColumns<'a> {
    positions: &'a [Row],
    columns: &'a mut [Row],
    height: usize,
    /// 0 for the particles whose position is finite, and NaN for the others.
    marks: &'a mut [Row],
}

impl Pass for IntoColumns<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let mut marks = F64s::splat(simd, 0.0);
        for k in 0..tile.dim() {
            let x = tile.load(simd, self.positions, k);
            marks = x.mul_add(0.0, marks);
            x.store(&mut self.columns[k * self.height + tile.first_block()..]);
        }
        tile.per_particle().store(self.marks, 0, marks);
    }
}

fn path() -> CodePath {
    CodePath::selected().unwrap_or(CodePath::Scalar)
}
