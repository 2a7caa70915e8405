//! Why a quantity could not be estimated.

use std::fmt::Display;

/// Why a quantity could not be estimated.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An uncertainty needs two observations or more.
    #[error("the sample has {found} points, but an estimate with an interval needs at least 2")]
    #[non_exhaustive]
    TooFewPoints {
        /// How many there are.
        found: usize,
    },
    /// A number is NaN or infinite.
    #[error("{what} number {index} is {value}, but must be finite; leave out diverged points")]
    #[non_exhaustive]
    NotFinite {
        /// The kind of number.
        what: &'static str,
        /// Its place in its list, from 0.
        index: usize,
        /// The number.
        value: f64,
    },
    /// A parameter has a value that makes no sense.
    #[error("{name} is {value}, but must be {requirement}")]
    #[non_exhaustive]
    Invalid {
        /// The parameter.
        name: &'static str,
        /// The value that was given.
        value: String,
        /// What would be accepted.
        requirement: String,
    },
    /// A hypothesis of the lemma fails, so the lemma says nothing.
    #[error("Lemma 14 does not apply: {0}")]
    Precondition(String),
}

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: impl Display,
    requirement: impl Display,
) -> Result<(), Error> {
    if holds {
        return Ok(());
    }
    Err(Error::Invalid { name, value: value.to_string(), requirement: requirement.to_string() })
}

pub(crate) fn require_positive(name: &'static str, value: f64) -> Result<(), Error> {
    require(value.is_finite() && value > 0.0, name, value, "a finite number above 0")
}

pub(crate) fn require_non_negative(name: &'static str, value: f64) -> Result<(), Error> {
    require(value.is_finite() && value >= 0.0, name, value, "a finite number, 0 or more")
}

pub(crate) fn require_finite(what: &'static str, numbers: &[f64]) -> Result<(), Error> {
    match numbers.iter().position(|x| !x.is_finite()) {
        Some(index) => Err(Error::NotFinite { what, index, value: numbers[index] }),
        None => Ok(()),
    }
}

pub(crate) fn require_two(found: usize) -> Result<(), Error> {
    if found < 2 { Err(Error::TooFewPoints { found }) } else { Ok(()) }
}
