//! The one stepping engine: vector passes over particles kept in [`Blocks`](crate::blocks::Blocks).
//!
//! [`stepper`] has the equation, and says which file holds each of its terms. [`member`] is the
//! seam at which a member of the family joins it.

mod archive;
mod best;
mod consensus;
mod covariance;
mod euler;
mod evaluator;
mod family;
mod increments;
mod large;
mod member;
mod mover;
mod prices;
mod projection;
mod pull;
mod sample;
mod schedule;
mod screen;
mod spread;
mod stepper;
mod supplied;
mod team;
pub mod weights;

pub use best::Best;
pub(crate) use covariance::{Metric, RIDGE, add_outer_product};
pub use stepper::{Basin, Stepper};
pub use supplied::Supplied;
#[cfg(feature = "bench-stages")]
pub(crate) use {consensus::Consensus, evaluator::Evaluator};
