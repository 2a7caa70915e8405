//! The command line that all experiment binaries share.

use std::path::PathBuf;

use tcbo_study::{MAX_THREADS, Shard};

/// Rebuilds results, tables and figures of the paper.
#[derive(Debug, clap::Parser)]
pub struct Options {
    /// `quick` uses fewer runs and coarser grids, and writes under target/quick/
    #[arg(value_enum, default_value_t = Scale::Full)]
    scale: Scale,
    /// The same as the scale `quick`
    #[arg(long, conflicts_with = "scale")]
    quick: bool,
    /// Redraw from the result files without simulating
    #[arg(long, conflicts_with = "shard")]
    pub(crate) figures_only: bool,
    /// The seed of every run
    #[arg(long, default_value_t = 1)]
    pub(crate) seed: u64,
    /// The number of threads, which changes only the speed [default: all cores]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS as i64))]
    pub(crate) threads: Option<u16>,
    /// Compute only part I of N (I from 0) into the cache; a later run without it writes the results
    #[arg(long, value_name = "I/N")]
    pub(crate) shard: Option<Shard>,
    /// Put data/results/ and paper-figures/ under this folder
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    /// Keep finished cells in this folder [default: target/cells/]
    #[arg(long, value_name = "DIR")]
    pub(crate) cache: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Scale {
    Full,
    Quick,
}

impl Options {
    pub(crate) fn is_quick(&self) -> bool {
        self.quick || self.scale == Scale::Quick
    }
}
