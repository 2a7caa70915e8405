//! Objectives written as text.

mod error;
mod expression;
mod parser;
#[cfg(test)]
mod tests;
mod token;

pub use error::FormulaError;
use expression::Expression;

/// The most characters that a formula may have.
const MAX_LENGTH: usize = 100_000;
/// The deepest nesting. It bounds the recursion of parsing, evaluating, cloning and dropping.
const MAX_DEPTH: usize = 100;

/// A function of the coordinates `x1`, `x2`, …, parsed from text.
///
/// ```
/// let formula = tcbo::Formula::parse("(x1 - 3)^2 - x2^2 + cos(2*pi*x1)", 2)?;
/// assert_eq!(formula.value(&[0.0, 2.0]), 6.0);
/// # Ok::<(), tcbo::FormulaError>(())
/// ```
///
/// | part | how it is written |
/// | --- | --- |
/// | numbers | `2`, `0.5`, `.5`, `1e-3`, `pi` or `π`, `e` |
/// | operators, loosest first | `+ -`, then `* /`, then a sign, then `^` or `**`. Pasted `−`, `×`, `·` and `÷` work too |
/// | functions of one argument | `sin cos tan asin acos atan sinh cosh tanh exp ln log log10 log2 sqrt abs floor ceil round sign` |
/// | functions of two or more | `min max`, which are NaN if any argument is |
///
/// So `-x1^2` is −(x₁²), and `^` groups to the right: `2^3^2` is 512. A product needs its `*`.
/// `log` is the natural logarithm, `round` takes halves away from zero, and `sign(0)` is 0.
/// Values have the same bits on every machine.
///
/// A formula may have 100 000 characters, and 100 levels of brackets, signs and powers.
#[derive(Clone, Debug)]
pub struct Formula {
    text: String,
    dim: usize,
    root: Expression,
}

impl Formula {
    /// Reads a formula in the coordinates `x1` to `x{dim}`. It need not use them all.
    pub fn parse(text: &str, dim: usize) -> Result<Self, FormulaError> {
        let root = parser::parse(text, dim)?;
        Ok(Self { text: text.to_owned(), dim, root })
    }

    /// The value at `point`, or NaN if its length is not [`dim`](Self::dim). It does not allocate.
    pub fn value(&self, point: &[f64]) -> f64 {
        if point.len() == self.dim { self.root.value(point) } else { f64::NAN }
    }

    /// The text as it was given.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number of coordinates.
    pub fn dim(&self) -> usize {
        self.dim
    }
}
