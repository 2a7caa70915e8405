//! What the experiment binaries share. Not published: cite the binaries, not this library.

mod lab;

pub use lab::{Experiment, Lab};
