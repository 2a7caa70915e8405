//! A flat program, and the machine that runs it on one point or on a tile of particles.

use std::ops::Range;
use std::sync::Mutex;

use fearless_simd::Simd;

use super::operation::Operation;
use crate::CodePath;
use crate::vector::{F64s, Row, inlined, on_path};

/// A single point keeps this many registers on the stack.
const FEW_REGISTERS: usize = 16;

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
    /// `None` if only the next instruction reads the result.
    pub(super) target: Option<usize>,
    pub(super) operands: [Operand; 3],
}

/// Instructions that run once for each i − 1 in `range`.
#[derive(Debug)]
pub(super) struct Stage {
    pub(super) range: Range<usize>,
    pub(super) instructions: Vec<Instruction>,
}

#[derive(Debug)]
pub(super) struct Program {
    pub(super) stages: Vec<Stage>,
    result: Operand,
    tables: Vec<f64>,
    pub(super) registers: usize,
    /// Registers for a single point, if it needs more than a few.
    reserve: Mutex<Vec<Row>>,
}

impl Program {
    pub(super) fn new(
        stages: Vec<Stage>,
        result: Operand,
        tables: Vec<f64>,
        registers: usize,
    ) -> Self {
        let reserve = vec![Row::NAN; if registers > FEW_REGISTERS { registers } else { 0 }];
        Self { stages, result, tables, registers, reserve: Mutex::new(reserve) }
    }

    /// `operation` of a point's three coordinates.
    pub(super) fn of_operation(operation: Operation) -> Self {
        let operands = [0, 1, 2].map(Operand::Coordinate);
        let instructions = vec![Instruction { operation, target: Some(0), operands }];
        Self::new(vec![Stage { range: 0..1, instructions }], Operand::Register(0), Vec::new(), 1)
    }

    /// The value at one point, by the arithmetic of a tile.
    pub(super) fn value(&self, point: &[f64]) -> f64 {
        if self.registers <= FEW_REGISTERS {
            self.value_with(&mut [Row::ZERO; FEW_REGISTERS], point)
        } else if let Ok(mut reserve) = self.reserve.try_lock() {
            self.value_with(&mut reserve, point)
        } else {
            self.value_with(&mut vec![Row::ZERO; self.registers], point)
        }
    }

    fn value_with(&self, registers: &mut [Row], point: &[f64]) -> f64 {
        let mut rows = [Row::NAN];
        on_path!(CodePath::selected().unwrap_or(CodePath::Scalar), |simd, W| {
            self.run::<_, 1>(simd, registers, inlined!(|k| F64s::splat(simd, point[k])))
                .store(&mut rows)
        });
        // The bits of a NaN depend on the processor.
        if rows[0].0[0].is_nan() { f64::NAN } else { rows[0].0[0] }
    }

    /// The value for `W` blocks, where `x(k)` gives coordinate k. A register takes `W` rows.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn run<S: Simd, const W: usize>(
        &self,
        simd: S,
        registers: &mut [Row],
        x: impl Fn(usize) -> F64s<S, W>,
    ) -> F64s<S, W> {
        let (registers, _) = registers.as_chunks_mut::<W>();
        let read = inlined!(|operand: &Operand, registers: &[[Row; W]], latest, index: usize| {
            match *operand {
                Operand::Latest => latest,
                Operand::Register(register) => F64s::load(simd, &registers[register]),
                Operand::Number(number) => F64s::splat(simd, number),
                Operand::Coordinate(k) => x(k),
                Operand::Neighbour(offset) => x(index.wrapping_add_signed(offset)),
                Operand::Index => F64s::splat(simd, (index + 1) as f64),
                Operand::Table(first) => F64s::splat(simd, self.tables[first + index]),
            }
        });
        let mut latest = F64s::splat(simd, 0.0);
        for stage in &self.stages {
            for index in stage.range.clone() {
                for Instruction { operation, target, operands: [a, b, c] } in &stage.instructions {
                    let read = inlined!(|operand| read(operand, registers, latest, index));
                    latest = operation.apply(read(a), read(b), inlined!(|| read(c)));
                    if let Some(target) = *target {
                        latest.store(&mut registers[target]);
                    }
                }
            }
        }
        read(&self.result, registers, latest, 0)
    }
}
