//! The members of the CBO family. Each exchanges one part of the [stepper](super::stepper).

mod batches;
mod domain;
mod heaviside;
mod local;
mod memory;
mod polarised;
mod pull;
mod schedule;

pub(super) use domain::confine;
pub(super) use heaviside::Heaviside;
pub(super) use local::LocalConsensus;
pub(super) use memory::Memory;
pub(super) use pull::{Pull, Pulls, Target};
pub(super) use schedule::Schedule;

use super::Blocks;

/// The points p that a consensus is made of, and their values.
#[derive(Clone, Copy)]
pub(super) struct Voters<'a> {
    pub(super) points: &'a Blocks,
    pub(super) values: &'a Blocks,
}
