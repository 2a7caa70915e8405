//! Consensus-based optimization (CBO) with truncated noise.
//!
//! A swarm of particles drifts toward its weighted mean and explores with noise that is capped at
//! a level M, as in Fornasier, Richtárik, Riedl and Sun, [arXiv:2310.16610]. [`Scheme`] has the
//! equation.
//!
//! ```
//! use tcbo_sde::{Builtin, Scheme, Setup};
//!
//! let setup = Setup::new(4, 200).scheme(Scheme::default().sigma(0.6).truncation(1.0));
//! let mut swarm = setup.swarm(&Builtin::Ackley, 1)?;
//! swarm.run(1000)?;
//! assert!(swarm.consensus()?.iter().all(|x| x.abs() < 0.01));
//! # Ok::<(), tcbo_sde::Error>(())
//! ```
//!
//! One [`Seed`] fixes a run, and it gives the same bits on every [`CodePath`]. Positions are `f64`.
//! Normal numbers are drawn in single precision, and their tail is cut at 6.56 standard deviations.
//!
//! [arXiv:2310.16610]: https://arxiv.org/abs/2310.16610

mod builtin;
mod domain;
mod engine;
mod error;
mod formula;
mod objective;
pub mod parameter;
mod point;
pub mod reference;
mod sampling;
mod scheme;
mod seed;
mod setup;
#[cfg(feature = "bench-stages")]
#[doc(hidden)]
pub mod stages;
mod start;
mod swarm;
pub mod text;
mod vector;

pub use builtin::Builtin;
pub use domain::{Confine, Domain};
pub use engine::{Basin, Stepper, weights};
pub use error::{Diverged, Error, MAX_COORDINATES};
pub use formula::*;
pub use objective::Objective;
pub use point::Point;
pub use sampling::{Samples, Sampling};
pub use scheme::{Amplitude, BatchUpdate, Noise, Scheme};
pub use seed::Seed;
pub use setup::Setup;
pub use start::{Start, normals};
pub use swarm::{Supplied, Swarm};
pub use vector::CodePath;

/// Changes exactly when a seeded run gives other bits than before. Stored results record it.
///
/// Version 2 differs from 1 in the last bits of formulas and of covariance noise.
pub const NUMERICS_VERSION: u32 = 2;
