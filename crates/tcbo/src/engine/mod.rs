//! The one stepping engine: three vector passes over particles kept in [`Blocks`].
//!
//! [`euler`] moves the particles, [`objectives`] evaluates them, and [`consensus`] averages them.

mod blocks;
mod consensus;
mod euler;
mod evaluator;
mod increments;
mod metric;
mod objectives;
mod shaped;

pub(crate) use blocks::Blocks;
pub(crate) use consensus::Consensus;
pub(crate) use euler::Euler;
pub(crate) use evaluator::Evaluator;
pub(crate) use increments::Brownian;
pub(crate) use metric::{Metric, RIDGE, add_outer_product};
pub(crate) use objectives::builtin_value;
pub(crate) use shaped::Shaper;
