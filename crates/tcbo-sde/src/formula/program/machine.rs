//! The loop over the instructions. The lanes are particles, or the rounds of a loop at one point.

use fearless_simd::Simd;

use super::{Factor, Instruction, Operand, Program, Stage, Weight};
use crate::formula::operation::Operation;
use crate::vector::{F64s, LANES, Row, inlined};

/// What instructions read from outside the registers.
trait Inputs<S: Simd, const W: usize> {
    fn coordinate(&self, k: usize) -> F64s<S, W>;
    fn neighbour(&self, offset: isize) -> F64s<S, W>;
    fn index(&self) -> F64s<S, W>;
    fn table(&self, first: usize) -> F64s<S, W>;
}

/// One round for many particles, whose coordinate k is `x(k)`.
struct Round<'a, S, X> {
    simd: S,
    x: &'a X,
    tables: &'a [f64],
    index: usize,
}

impl<S: Simd, const W: usize, X: Fn(usize) -> F64s<S, W>> Inputs<S, W> for Round<'_, S, X> {
    #[cfg_attr(optimised, inline(always))]
    fn coordinate(&self, k: usize) -> F64s<S, W> {
        (self.x)(k)
    }

    #[cfg_attr(optimised, inline(always))]
    fn neighbour(&self, offset: isize) -> F64s<S, W> {
        (self.x)(self.index.wrapping_add_signed(offset))
    }

    #[cfg_attr(optimised, inline(always))]
    fn index(&self) -> F64s<S, W> {
        F64s::splat(self.simd, (self.index + 1) as f64)
    }

    #[cfg_attr(optimised, inline(always))]
    fn table(&self, first: usize) -> F64s<S, W> {
        F64s::splat(self.simd, self.tables[first + self.index])
    }
}

/// The rounds from `index` on for one point, one in each lane.
struct Rounds<'a, S> {
    simd: S,
    point: &'a [f64],
    tables: &'a [f64],
    index: usize,
}

impl<S: Simd, const W: usize> Inputs<S, W> for Rounds<'_, S> {
    #[cfg_attr(optimised, inline(always))]
    fn coordinate(&self, k: usize) -> F64s<S, W> {
        F64s::splat(self.simd, self.point[k])
    }

    #[cfg_attr(optimised, inline(always))]
    fn neighbour(&self, offset: isize) -> F64s<S, W> {
        F64s::from_start_of(self.simd, &self.point[self.index.wrapping_add_signed(offset)..])
    }

    #[cfg_attr(optimised, inline(always))]
    fn index(&self) -> F64s<S, W> {
        let counts: [[f64; LANES]; W] = const { counts() };
        F64s::from_start_of(self.simd, counts.as_flattened()) + self.index as f64
    }

    #[cfg_attr(optimised, inline(always))]
    fn table(&self, first: usize) -> F64s<S, W> {
        F64s::from_start_of(self.simd, &self.tables[first + self.index..])
    }
}

/// 1, 2, 3, and so on.
const fn counts<const W: usize>() -> [[f64; LANES]; W] {
    let (mut counts, mut lane) = ([[0.0; LANES]; W], 0);
    while lane < W * LANES {
        counts[lane / LANES][lane % LANES] = (lane + 1) as f64;
        lane += 1;
    }
    counts
}

struct Machine<'a, S: Simd, const W: usize> {
    registers: &'a mut [[Row; W]],
    latest: F64s<S, W>,
}

impl<'a, S: Simd, const W: usize> Machine<'a, S, W> {
    #[cfg_attr(optimised, inline(always))]
    fn new(simd: S, registers: &'a mut [Row]) -> Self {
        Self { registers: registers.as_chunks_mut().0, latest: F64s::splat(simd, 0.0) }
    }

    #[cfg_attr(optimised, inline(always))]
    fn read(&self, operand: &Operand, inputs: &impl Inputs<S, W>) -> F64s<S, W> {
        match *operand {
            Operand::Latest => self.latest,
            Operand::Register(register) => {
                F64s::load(self.latest.simd(), &self.registers[register])
            }
            Operand::Number(number) => F64s::splat(self.latest.simd(), number),
            Operand::Coordinate(k) => inputs.coordinate(k),
            Operand::Neighbour(offset) => inputs.neighbour(offset),
            Operand::Index => inputs.index(),
            Operand::Table(first) => inputs.table(first),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn execute(&mut self, instructions: &[Instruction], inputs: &impl Inputs<S, W>) {
        let simd = self.latest.simd();
        for Instruction { operation, operands: [a, b, c], products, target } in instructions {
            let read = inlined!(|operand| self.read(operand, inputs));
            let mut result = operation.apply(read(a), read(b), inlined!(|| read(c)));
            for product in products {
                let weight = match product.0 {
                    Weight::Number(number) => F64s::splat(simd, number),
                    Weight::Table(first) => inputs.table(first),
                };
                let factor = match product.1 {
                    Factor::Coordinate(k) => inputs.coordinate(k),
                    Factor::Register(register) => F64s::load(simd, &self.registers[register]),
                };
                result = weight.mul_add(factor, result);
            }
            self.latest = result;
            if let Some(target) = *target {
                result.store(&mut self.registers[target]);
            }
        }
    }

    /// Runs a long loop for one point. The terms come a vector at a time, and are combined in order.
    #[cfg_attr(optimised, inline(always))]
    fn spread(&mut self, stage: &Stage, point: &[f64], tables: &[f64]) {
        let (simd, width) = (self.latest.simd(), W * LANES);
        let Some((last @ &Instruction { target: Some(target), .. }, body)) =
            stage.instructions.split_last()
        else {
            unreachable!("a loop ends by updating its total");
        };
        let (mut total, mut rows) = (self.registers[target][0].0[0], [Row::NAN; W]);
        for first in stage.range.clone().step_by(width) {
            // The last vector overlaps the one before.
            let inputs = Rounds { simd, point, tables, index: first.min(stage.range.end - width) };
            self.execute(body, &inputs);
            self.read(&last.operands[1], &inputs).store(&mut rows);
            let terms = rows.map(|row| row.0);
            total = combine(last.operation, total, &terms.as_flattened()[first - inputs.index..]);
        }
        F64s::<S, W>::splat(simd, total).store(&mut self.registers[target]);
    }
}

/// What a loop's last instruction makes of `total` and each of the `terms` in turn.
#[cfg_attr(optimised, inline(always))]
fn combine(operation: Operation, total: f64, terms: &[f64]) -> f64 {
    let terms = terms.iter();
    match operation {
        Operation::Add => terms.fold(total, |a, b| a + b),
        Operation::Multiply => terms.fold(total, |a, b| a * b),
        Operation::Min => terms.fold(total, |a, &b| if a < b || a.is_nan() { a } else { b }),
        Operation::Max => terms.fold(total, |a, &b| if b < a || a.is_nan() { a } else { b }),
        _ => unreachable!("no other operation makes a loop"),
    }
}

impl Program {
    /// The value for `W` blocks, where `x(k)` gives coordinate k. A register takes `W` rows.
    ///
    /// If all lanes hold one `point`, giving it lets long loops spread their rounds over them.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::formula) fn run<S: Simd, const W: usize>(
        &self,
        simd: S,
        registers: &mut [Row],
        x: impl Fn(usize) -> F64s<S, W>,
        point: Option<&[f64]>,
    ) -> F64s<S, W> {
        let mut machine = Machine::new(simd, registers);
        let round = inlined!(|index| Round { simd, x: &x, tables: &self.tables, index });
        for stage in &self.stages {
            match point {
                Some(point) if stage.is_long() => machine.spread(stage, point, &self.tables),
                _ => {
                    for index in stage.range.clone() {
                        machine.execute(&stage.instructions, &round(index));
                    }
                }
            }
        }
        machine.read(&self.result, &round(0))
    }
}
