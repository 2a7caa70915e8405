//! Objectives written as text.
//!
//! The [`parser`] or a [`Tape`] builds a [`graph`] of terms, which [`compile`] flattens into a [`program`].

mod compile;
mod constraint;
mod error;
mod graph;
mod names;
mod operation;
mod parser;
mod program;
mod tape;
mod token;

use std::sync::Arc;

use crate::CodePath;
use crate::vector::Row;
pub use constraint::Constraint;
pub use error::FormulaError;
use graph::{Graph, Term};
use program::Program;
pub use tape::Tape;

/// The most characters that a formula may have.
const MAX_LENGTH: usize = 100_000;
/// The deepest nesting. It bounds the parser's recursion.
const MAX_DEPTH: usize = 100;

/// A function of the coordinates `x1`, `x2`, …, compiled from text to vector code.
///
/// ```
/// let formula = tcbo_sde::Formula::parse("(x1 - 3)^2 - x2^2 + cos(2*pi*x1)", 2)?;
/// assert_eq!(formula.value(&[0.0, 2.0]), 6.0);
///
/// let rosenbrock = tcbo_sde::Formula::parse("sum(100*(x[i+1] - x[i]^2)^2 + (1 - x[i])^2)", 30)?;
/// assert_eq!(rosenbrock.value(&[0.0; 30]), 29.0);
/// # Ok::<(), tcbo_sde::FormulaError>(())
/// ```
///
/// | part | how it is written |
/// | --- | --- |
/// | numbers | `2`, `0.5`, `1e-3`, `pi`, `e`, and the dimension `d` |
/// | coordinates | `x1`, `x2`, …, or `x`, `y`, `z` in a formula with nothing from the next row |
/// | over all coordinates | `sum prod mean norm min max` of a term in `x`, `x[i]`, `x[i+1]`, `x[i-1]` and `i` |
/// | operators, loosest first | `< <= > >= == !=`, then `+ -`, then `* /`, then a sign, then `^` or `**` |
/// | functions | `sin cos exp ln sqrt abs tanh floor round`, `min(a, b, …)`, `where(c, a, b)` and others |
/// | named parts | `r = norm(x); 1 - cos(2*pi*r) + r/10` |
///
/// The manual's page `docs/formulas.md` has the whole notation. A formula has the same bits at a
/// point and in a swarm, and on every machine.
///
/// A formula may have 100 000 characters, and 100 levels of brackets, signs and powers. Compiling
/// takes time and memory in proportion to its length. Terms in `i` alone are tabulated, in at most
/// 2 MiB, and beyond that the program does not grow with d.
///
/// # Accuracy
///
/// | operation | code | difference from a C library's result, in units in the last place |
/// | --- | --- | ---: |
/// | `+ - * /`, `sqrt`, `abs`, `min`, `max`, `floor`, `ceil`, `round`, `rint`, `sign`, comparisons | vector | 0 |
/// | `exp`, `ln`, powers | vector | at most 1 |
/// | `sin`, `cos` | vector | at most 2 |
/// | `tanh` | vector | at most 4 |
/// | a fixed whole power n from 1 to 32 | vector, by repeated squaring | at most n |
/// | the other functions | the `libm` crate, one particle at a time | |
///
/// The bounds are tested on 40 000 arguments of every size, and are not proved. Zeros, infinities and
/// NaN behave as in C. Extreme arguments, such as a sine's beyond 10¹², go one particle at a time, so
/// an exploded swarm is slower. `norm` squares its terms, so it overflows beyond 10¹⁵⁴.
#[derive(Clone, Debug)]
pub struct Formula {
    text: String,
    dim: usize,
    program: Arc<Program>,
}

impl Formula {
    /// Reads a formula in the coordinates `x1` to `x{dim}`. It need not use them all.
    pub fn parse(text: &str, dim: usize) -> Result<Self, FormulaError> {
        let (graph, root) = parser::parse(text, dim)?;
        Ok(Self::new(text, dim, graph, root))
    }

    /// The value of a formula without coordinates, such as `-2*pi` or `d^2`.
    ///
    /// # Errors
    /// As [`parse`](Self::parse), and if it has a coordinate, or uses the dimension and `dim` is `None`.
    pub fn constant(text: &str, dim: Option<usize>) -> Result<f64, FormulaError> {
        let (graph, root) = parser::parse_constant(text, dim)?;
        Ok(compile::compile(graph, root).value(&[]))
    }

    /// Whether the meaning of `text` depends on the dimension: it has `d`, or `sum` or its kin.
    pub fn needs_dimension(text: &str) -> bool {
        parser::needs_dimension(text)
    }

    fn new(text: &str, dim: usize, graph: Graph, root: Term) -> Self {
        Self { text: text.to_owned(), dim, program: Arc::new(compile::compile(graph, root)) }
    }

    /// The value at `point`, or NaN if its length is not [`dim`](Self::dim).
    ///
    /// It does not allocate, unless two threads are at once in a formula with dozens of shared
    /// terms, or with a sum over dozens of coordinates.
    pub fn value(&self, point: &[f64]) -> f64 {
        if point.len() == self.dim { self.program.value(point) } else { f64::NAN }
    }

    /// The values at points of [`dim`](Self::dim) coordinates, which lie one after another.
    pub(crate) fn values_at(&self, points: &[f64], values: &mut [f64]) {
        self.program.values(points, self.dim, values);
    }

    /// The text as it was given. That of a [`Tape`]'s formula is a name, which cannot be parsed.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number of coordinates.
    pub fn dim(&self) -> usize {
        self.dim
    }

    /// The values at the blocks of a swarm, with NaN for an unusable particle. `space` is kept from
    /// call to call.
    pub(crate) fn of_rows(
        &self,
        path: CodePath,
        space: &mut Vec<Row>,
        positions: &[Row],
        values: &mut [Row],
    ) {
        self.program.of_rows(path, space, positions, values);
    }
}
