//! A flat program, which its [`machine`] runs on one point or on a tile of particles.

mod machine;

use std::ops::Range;
use std::sync::Mutex;

use super::operation::Operation;
use crate::CodePath;
use crate::vector::{F64s, LANES, Row, inlined, on_path};

/// A single point keeps this many registers on the stack.
const FEW_REGISTERS: usize = 16;
/// The most blocks that a code path takes at once.
const WIDEST: usize = 4;
/// A loop of this many rounds fills the lanes of every code path.
pub(super) const LONG_LOOP: usize = WIDEST * LANES;

#[derive(Clone, Copy, Debug)]
pub(super) enum Operand {
    /// The result of the instruction before, which is still in the processor's registers.
    Latest,
    Register(usize),
    Number(f64),
    Coordinate(usize),
    Neighbour(isize),
    Index,
    Table(usize),
}

#[derive(Debug)]
pub(super) struct Instruction {
    pub(super) operation: Operation,
    pub(super) operands: [Operand; 3],
    /// These are added to the result in a loop of their own: a row of a matrix times a vector.
    pub(super) products: Vec<(Weight, Factor)>,
    /// `None` if only the next instruction reads the result.
    pub(super) target: Option<usize>,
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
    pub(super) fn new(operation: Operation, target: usize, operands: [Operand; 3]) -> Self {
        Self { operation, operands, products: Vec::new(), target: Some(target) }
    }
}

/// Instructions that run once for each i − 1 in `range`.
#[derive(Debug)]
pub(super) struct Stage {
    pub(super) range: Range<usize>,
    pub(super) instructions: Vec<Instruction>,
}

impl Stage {
    #[inline]
    fn is_long(&self) -> bool {
        self.range.len() >= LONG_LOOP
    }

    fn work(&self) -> usize {
        let round = self.instructions.iter().map(|instruction| 1 + instruction.products.len());
        self.range.len().saturating_mul(round.sum())
    }
}

#[derive(Debug)]
pub(super) struct Program {
    stages: Vec<Stage>,
    result: Operand,
    tables: Vec<f64>,
    pub(super) registers: usize,
    /// Whether most work is in long loops, so that a single point can use all lanes.
    spreads: bool,
    /// Rows for the registers of a single point.
    reserve: Mutex<Vec<Row>>,
}

impl Program {
    pub(super) fn new(
        stages: Vec<Stage>,
        result: Operand,
        tables: Vec<f64>,
        registers: usize,
    ) -> Self {
        let work = |is_long| {
            let chosen = stages.iter().filter(|stage| stage.is_long() == is_long);
            chosen.map(Stage::work).fold(0, usize::saturating_add)
        };
        let spreads = work(true) > work(false);
        let rows = registers * if spreads { WIDEST } else { 1 };
        let reserve = Mutex::new(vec![Row::NAN; if registers > FEW_REGISTERS { rows } else { 0 }]);
        Self { stages, result, tables, registers, spreads, reserve }
    }

    /// `operation` of a point's three coordinates.
    pub(super) fn of_operation(operation: Operation) -> Self {
        let instructions = vec![Instruction::new(operation, 0, [0, 1, 2].map(Operand::Coordinate))];
        Self::new(vec![Stage { range: 0..1, instructions }], Operand::Register(0), Vec::new(), 1)
    }

    /// The value at one point, by the arithmetic of a tile.
    pub(super) fn value(&self, point: &[f64]) -> f64 {
        if self.registers > FEW_REGISTERS {
            match self.reserve.try_lock() {
                Ok(mut reserve) => self.value_with(&mut reserve, point),
                Err(_) => self.value_with(&mut vec![Row::ZERO; WIDEST * self.registers], point),
            }
        } else if self.spreads {
            self.value_with(&mut [Row::ZERO; WIDEST * FEW_REGISTERS], point)
        } else {
            self.value_with(&mut [Row::ZERO; FEW_REGISTERS], point)
        }
    }

    fn value_with(&self, registers: &mut [Row], point: &[f64]) -> f64 {
        let mut rows = [Row::NAN];
        on_path!(path(), |simd, W| if self.spreads {
            let x = inlined!(|k| F64s::splat(simd, point[k]));
            self.run::<_, W>(simd, registers, x, Some(point)).only(0).store(&mut rows)
        } else {
            let x = inlined!(|k| F64s::splat(simd, point[k]));
            self.run::<_, 1>(simd, registers, x, None).store(&mut rows)
        });
        plain(rows[0].0[0])
    }

    /// The values at points that lie one after another.
    pub(super) fn values(&self, points: &[f64], dim: usize, values: &mut [f64]) {
        if self.spreads || values.len() < LANES {
            let pairs = values.iter_mut().zip(points.chunks_exact(dim));
            return pairs.for_each(|(value, point)| *value = self.value(point));
        }
        let mut rows = vec![Row::ZERO; WIDEST * (dim + self.registers)];
        on_path!(path(), |simd, W| {
            let (tile, registers) = rows.split_at_mut(W * dim);
            for (points, values) in points.chunks(W * LANES * dim).zip(values.chunks_mut(W * LANES))
            {
                for (i, point) in points.chunks_exact(dim).enumerate() {
                    for (rows, &x) in tile.chunks_exact_mut(W).zip(point) {
                        rows[i / LANES].0[i % LANES] = x;
                    }
                }
                let mut results = [Row::NAN; W];
                let x = inlined!(|k| F64s::load(simd, &tile[W * k..][..W]));
                self.run::<_, W>(simd, registers, x, None).store(&mut results);
                for (i, value) in values.iter_mut().enumerate() {
                    *value = plain(results[i / LANES].0[i % LANES]);
                }
            }
        });
    }
}

fn path() -> CodePath {
    CodePath::selected().unwrap_or(CodePath::Scalar)
}

/// The bits of a NaN depend on the processor.
fn plain(value: f64) -> f64 {
    if value.is_nan() { f64::NAN } else { value }
}
