//! The one stepping engine: vector passes over particles kept in [`Blocks`].
//!
//! [`stepper`] has the equation, and says which file holds each of its terms.

mod blocks;
mod bounds;
mod consensus;
mod covariance;
mod euler;
mod evaluator;
mod family;
mod increments;
mod objectives;
mod screen;
mod stepper;
pub mod weights;

pub(crate) use blocks::Blocks;
#[cfg(feature = "bench-stages")]
pub(crate) use consensus::Consensus;
pub(crate) use covariance::*;
pub(crate) use euler::Euler;
pub(crate) use evaluator::*;
pub(crate) use objectives::builtin_value;
pub(crate) use stepper::Source;
pub use stepper::{Basin, Stepper};
