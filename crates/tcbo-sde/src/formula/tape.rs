//! A formula that is recorded step by step, and not read from text.

mod loops;
mod lower;

use sha2::{Digest, Sha256};

use super::operation::Operation;
use super::{Formula, names};
use crate::Error;
use crate::error::require;

/// A record of arithmetic on the coordinates, from which a [`Formula`] is made without any text.
/// Python's `tcbo.compile` writes one.
///
/// Each step has a number, by which later steps use its value. The coordinates are the first steps.
///
/// ```
/// let mut tape = tcbo_sde::Tape::new(2)?;
/// let three = tape.number(3.0)?;
/// let offset = tape.call("subtract", &[0, three])?;
/// let length = tape.call("hypot", &[offset, 1])?;
/// assert_eq!(tape.formula(length)?.value(&[0.0, 4.0]), 5.0);
/// # Ok::<(), tcbo_sde::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tape {
    dim: usize,
    steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Coordinate,
    Number(f64),
    /// A function of fewer than three operands repeats the last.
    Call(&'static str, Operation, [usize; 3]),
}

impl Tape {
    /// The most steps on a tape, coordinates and numbers included.
    pub const MAX_STEPS: usize = 2_000_000;
    /// How the [`text`](Formula::text) of a tape's formula begins. A hash of its steps follows.
    pub const PREFIX: &str = "compiled:";

    /// A tape whose steps 0 to `dim` − 1 are the coordinates.
    ///
    /// # Errors
    /// Here and in every other step, if the tape would pass [`MAX_STEPS`](Self::MAX_STEPS).
    pub fn new(dim: usize) -> Result<Self, Error> {
        Self::check_length(dim)?;
        Ok(Self { dim, steps: vec![Step::Coordinate; dim] })
    }

    /// Records a constant.
    pub fn number(&mut self, number: f64) -> Result<usize, Error> {
        // The bits of a NaN depend on the processor, and the hash must not.
        self.push(Step::Number(if number.is_nan() { f64::NAN } else { number }))
    }

    /// Records a function of earlier steps.
    ///
    /// Its name is that of a formula's function with a fixed number of arguments, or one of `add`,
    /// `subtract`, `multiply`, `divide`, `mul_add`, `min`, `max`, `less`, `less_equal`, `equal`,
    /// `fmod`, `copysign`, `gamma` and `lgamma`. These comparisons are 0 for NaN, as in IEEE 754.
    pub fn call(&mut self, name: &str, operands: &[usize]) -> Result<usize, Error> {
        let unknown = || Error::invalid("the function", name, "one that a tape knows");
        let (name, operation, count) = names::on_tape(name).ok_or_else(unknown)?;
        require(operands.len() == count, "the number of operands", operands.len(), count)?;
        operands.iter().try_for_each(|&operand| self.check_step(operand))?;
        self.push(Step::Call(name, operation, std::array::from_fn(|k| operands[k.min(count - 1)])))
    }

    /// The formula whose value is that of the step `result`.
    pub fn formula(&self, result: usize) -> Result<Formula, Error> {
        self.check_step(result)?;
        let steps = &self.steps[..=result];
        let uses = uses(steps);
        let (graph, root) = lower::lower(steps, &loops::find(steps, &uses));
        Ok(Formula::new(&self.name(&uses), self.dim, graph, root))
    }

    fn push(&mut self, step: Step) -> Result<usize, Error> {
        Self::check_length(self.steps.len() + 1)?;
        self.steps.push(step);
        Ok(self.steps.len() - 1)
    }

    fn check_length(length: usize) -> Result<(), Error> {
        let most = format_args!("at most {}", Self::MAX_STEPS);
        require(length <= Self::MAX_STEPS, "the number of steps", length, most)
    }

    fn check_step(&self, step: usize) -> Result<(), Error> {
        require(step < self.steps.len(), "the step", step, "one that is on the tape")
    }

    /// Seeds and stores depend on this name. Steps that the result does not use leave it as it is.
    fn name(&self, uses: &[u32]) -> String {
        let mut hash = Sha256::new_with_prefix((self.dim as u64).to_le_bytes());
        let (mut places, mut kept) = (Vec::with_capacity(uses.len()), 0_u32);
        for (step, &uses) in self.steps.iter().zip(uses) {
            places.push(kept);
            match *step {
                Step::Coordinate => hash.update("x"),
                _ if uses == 0 => continue,
                Step::Number(number) => {
                    hash.update("#");
                    hash.update(number.to_le_bytes());
                }
                Step::Call(name, _, operands) => {
                    ["(", name, ")"].iter().for_each(|part| hash.update(part));
                    operands.iter().for_each(|&operand| hash.update(places[operand].to_le_bytes()));
                }
            }
            kept += 1;
        }
        let digits = hash.finalize().into_iter().take(16).map(|byte| format!("{byte:02x}"));
        Self::PREFIX.to_owned() + &String::from_iter(digits)
    }
}

/// How many steps read each step on the way to the last one, which counts as read once.
fn uses(steps: &[Step]) -> Vec<u32> {
    let mut uses = vec![0; steps.len()];
    uses[steps.len() - 1] = 1;
    for (place, step) in steps.iter().enumerate().rev() {
        if let (Step::Call(_, _, [a, b, c]), 1..) = (*step, uses[place]) {
            uses[a] += 1;
            uses[b] += u32::from(b != a);
            uses[c] += u32::from(c != a && c != b);
        }
    }
    uses
}
