//! Many seeded runs of [`tcbo`] over a grid: scheduling, a result store, and success statistics.
//!
//! A [`Cell`] is one choice of parameters. A [`Runner`] repeats each cell on all cores and gives its
//! [`Outcomes`]. With a [`Store`] it computes only what is new, and with a [`Shard`] only its share.
//! A [`Study`] is a grid of cells read from a TOML file. [`Runner::study`] repeats a function of your
//! own over a [`Grid`] in the same way. [`Results`] are the table of either.
//!
//! ```
//! use tcbo::Builtin;
//! use tcbo_study::{Cell, Runner};
//!
//! let cell = Cell::new(Builtin::Ackley).dim(2).particles(50).steps(400);
//! let cells = [0.5, 5.0].map(|sigma| cell.clone().sigma(sigma));
//! let outcomes = Runner::new(1).run(&cells, 20)?;
//! let rates: Vec<f64> = outcomes.iter().flatten().map(|outcomes| outcomes.rate()).collect();
//! assert!(rates[0] > rates[1]);
//! # Ok::<(), tcbo_study::Error>(())
//! ```
//!
//! A run depends only on the seed, its number, and the parameters that shape the trajectory. It does
//! not depend on threads, shards, the other cells, or what was stored before.

mod cell;
mod digest;
mod error;
mod files;
mod function;
mod limits;
#[cfg(feature = "meter")]
mod meter;
mod outcomes;
mod own;
mod replay;
mod results;
mod run;
mod runner;
mod simulation;
mod statistics;
mod store;
mod study;
mod success;

pub use cell::Cell;
pub use error::{Error, RunError};
pub use files::write_atomically;
pub use limits::{MAX_RUNS, MAX_THREADS};
#[cfg(feature = "meter")]
pub use meter::Meter;
pub use outcomes::Outcomes;
pub use own::{Grid, Measures, Trial};
pub use replay::Replay;
pub use results::{Measure, Results};
pub use runner::{Progress, Runner, Shard};
pub use statistics::{Summary, fisher_exact, wilson_interval};
pub use store::{Store, StoredStudy};
pub use study::{MAX_CELLS, Parameter, Study};
pub use success::Success;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
