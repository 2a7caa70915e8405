//! The conditions of a scheme, as text.

use crate::text::{Kind, Value, normal_name, quoted};
use crate::{Constraint, Error};

/// Conditions that must all hold, each as [`Constraint`] reads it.
///
/// It is made with `into()` from text, in which the word `and` joins them. Each call of
/// [`Scheme::constraint`](crate::Scheme::constraint) adds to those that the scheme has.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Constraints(Vec<String>);

impl Constraints {
    /// r = Σ |g| over the equalities + Σ max(0, g) over the others. It is NaN where one is undefined.
    ///
    /// # Errors
    /// If one is no condition on a point of this dimension.
    pub fn violation(&self, x: &[f64]) -> Result<f64, Error> {
        let excess = |constraint: &Constraint| match constraint.formula().value(x) {
            g if g < 0.0 && !constraint.is_equality() => 0.0,
            g => g.abs(),
        };
        Ok(self.parse(x.len())?.iter().map(excess).fold(0.0, |sum, excess| sum + excess))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn parse(&self, dim: usize) -> Result<Vec<Constraint>, Error> {
        let parse = |text: &String| {
            Constraint::parse(text, dim).map_err(|error| {
                Error::invalid("constraint", quoted(text), format!("a condition: {error}"))
            })
        };
        self.0.iter().map(parse).collect()
    }
}

impl From<&str> for Constraints {
    fn from(typed: &str) -> Self {
        if normal_name(typed) == "none" {
            return Self::default();
        }
        let words: Vec<&str> = typed.split_whitespace().collect();
        Self(words.split(|word| *word == "and").map(|condition| condition.join(" ")).collect())
    }
}

impl Value for Constraints {
    const KIND: Kind = Kind::Text;

    fn read(typed: &str) -> Result<Self, String> {
        Ok(typed.into())
    }

    fn spell(&self) -> String {
        if self.is_empty() { "none".into() } else { self.0.join(" and ") }
    }

    fn followed_by(self, later: Self) -> Self {
        Self([self.0, later.0].concat())
    }
}
