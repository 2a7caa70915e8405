//! A cell's objective.

use std::sync::Arc;

use tcbo::text::{Value, quoted};
use tcbo::{Builtin, Formula, Objective, Point, Tape};

use crate::Error;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Function {
    Builtin(Builtin),
    /// Its text, and the formula itself if that has been handed in.
    Formula(Arc<str>, Option<Ready>),
}

/// A formula that need not be parsed. One from a [`Tape`] cannot be, since its text is a hash.
#[derive(Clone, Debug)]
pub(crate) struct Ready(pub(crate) Formula);

impl PartialEq for Ready {
    fn eq(&self, other: &Self) -> bool {
        (self.0.text(), self.0.dim()) == (other.0.text(), other.0.dim())
    }
}

impl Eq for Ready {}

pub(crate) const OPEN_DIMENSION: &str = "this formula and its minimiser fit every dimension";

impl Function {
    /// Takes the one of `formulas` that has its text.
    pub(crate) fn choose_from(&mut self, formulas: &[Ready]) {
        if let Self::Formula(text, ready) = self {
            *ready = formulas.iter().find(|formula| formula.0.text() == &**text).cloned();
        }
    }

    /// Whether only its name is known, which is enough to read its runs from a store.
    pub(crate) fn is_absent(&self) -> bool {
        matches!(self, Self::Formula(text, None) if text.starts_with(Tape::PREFIX))
    }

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
            Self::Formula(text, _) if self.is_absent() => {
                let must = "a formula; to run a compiled function, give it to Python's tcbo.sweep";
                Err(Error::invalid("expr", quoted(text), must))
            }
            Self::Formula(_, Some(Ready(formula))) if formula.dim() != dim => Err(Error::invalid(
                "dim",
                dim,
                format!("{}, as it was compiled for", formula.dim()),
            )),
            Self::Formula(text, ready) => {
                if ![1, dim].contains(&given.len()) {
                    let found = format!("a list of {}", given.len());
                    let must = format!("one number, or one for each of {dim} coordinates");
                    return Err(Error::invalid("minimizer", found, must));
                }
                if given.iter().any(|x| !x.is_finite()) {
                    return refuse("finite".into());
                }
                let formula = match ready {
                    Some(Ready(formula)) => formula.clone(),
                    None => Formula::parse(text, dim)?,
                };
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
