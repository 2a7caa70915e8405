//! A condition on the point, written as text.

use super::{Formula, FormulaError, parser};

/// A condition such as `x1 + x2 <= 1`, as a [`Formula`] g with the meaning g ≤ 0 or g = 0.
///
/// ```
/// let constraint = tcbo_sde::Constraint::parse("x1 + x2 >= 1", 2)?;
/// assert_eq!(constraint.formula().value(&[0.0, 0.25]), 0.75);
/// assert!(!constraint.is_equality());
/// # Ok::<(), tcbo_sde::FormulaError>(())
/// ```
///
/// | text | g |
/// | --- | --- |
/// | `a <= b`, `b >= a` | a − b ≤ 0 |
/// | `a == b`, `a = b` | a − b = 0 |
/// | `a <= b <= c`, `c >= b >= a` | max(a − b, b − c) ≤ 0 |
///
/// `<` and `>` mean `<=` and `>=`, since a constraint is only ever met to a tolerance.
#[derive(Clone, Debug)]
pub struct Constraint {
    formula: Formula,
    is_equality: bool,
}

impl Constraint {
    /// Reads a condition on the coordinates `x1` to `x{dim}`. Each side is a formula.
    pub fn parse(text: &str, dim: usize) -> Result<Self, FormulaError> {
        let (graph, root, is_equality) = parser::parse_constraint(text, dim)?;
        Ok(Self { formula: Formula::new(text, dim, graph, root), is_equality })
    }

    /// The function g. Its [`text`](Formula::text) is that of the whole condition.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// Whether the meaning is g = 0, and not g ≤ 0.
    pub fn is_equality(&self) -> bool {
        self.is_equality
    }
}
