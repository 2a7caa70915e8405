//! A cell's objective.

use std::sync::Arc;

use tcbo::text::Value;
use tcbo::{Builtin, Formula, Objective, Point};

use crate::Error;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Function {
    Builtin(Builtin),
    Formula(Arc<str>),
}

pub(crate) const OPEN_DIMENSION: &str = "this formula and its minimiser fit every dimension";

/// Whether a formula runs over the coordinates, so that a default of one would be a surprise.
pub(crate) fn has_any_dimension(expr: &str) -> bool {
    Formula::needs_dimension(expr)
}

impl Function {
    /// The objective in dimension `dim`, and its value at `minimizer`.
    pub(crate) fn build(
        &self,
        dim: usize,
        minimizer: &Point,
    ) -> Result<(Box<dyn Objective>, f64), Error> {
        let refuse = |must: String| Err(Error::invalid("minimizer", minimizer.spell(), must));
        let given = minimizer.as_slice();
        match self {
            Self::Builtin(_) if given.iter().any(|&x| x != 0.0) => {
                refuse("left out: a built-in objective has its minimiser at 0".into())
            }
            Self::Builtin(builtin) => Ok((Box::new(*builtin), 0.0)),
            Self::Formula(text) => {
                if ![1, dim].contains(&given.len()) {
                    let found = format!("a list of {}", given.len());
                    let must = format!("one number, or one for each of {dim} coordinates");
                    return Err(Error::invalid("minimizer", found, must));
                }
                if given.iter().any(|x| !x.is_finite()) {
                    return refuse("finite".into());
                }
                let formula = Formula::parse(text, dim)?;
                let minimum = minimum_of(&formula, "expr", dim, minimizer)?;
                Ok((Box::new(formula), minimum))
            }
        }
    }
}

/// The value at `minimizer`, which must be finite. An error calls the objective `name`.
pub(crate) fn minimum_of(
    objective: &dyn Objective,
    name: &str,
    dim: usize,
    minimizer: &Point,
) -> Result<f64, Error> {
    let expanded: Vec<f64> = minimizer.as_slice().iter().copied().cycle().take(dim).collect();
    let minimum = objective.value(&expanded);
    if !minimum.is_finite() {
        let remedy = format!("a point where {name} is finite, not {}", minimum.spell());
        return Err(Error::invalid("minimizer", minimizer.spell(), remedy));
    }
    Ok(minimum)
}
