//! The experiments and what they share. Not published: cite the binaries, not this library.

pub mod catalog;
mod experiment;
mod lab;
mod options;
pub mod phase;
pub mod problems;
mod provenance;
pub mod report;
pub mod sensitivity;
pub mod tables;
mod text;
pub mod theory;

pub use experiment::{Experiment, in_lab};
pub use lab::Lab;
pub use options::Options;

/// The Rust examples of the README and the manual.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/diagnostics.md")]
struct Diagnostics;

#[cfg(doctest)]
#[doc = include_str!("../../docs/optimizer.md")]
struct Optimizer;
