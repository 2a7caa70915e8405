//! Consensus-based optimization with truncated noise.

mod formula;

pub use formula::{Formula, FormulaError};
