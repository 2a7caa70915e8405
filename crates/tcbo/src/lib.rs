//! Consensus-based optimization (CBO) with truncated noise.
//!
//! A swarm of particles drifts toward its weighted mean and explores with noise that is capped at
//! a level M, as in Fornasier, Richtárik, Riedl and Sun, [arXiv:2310.16610]. [`Scheme`] has the
//! equation.
//!
//! ```
//! use tcbo::{Builtin, Scheme, Setup};
//!
//! let setup = Setup::new(4, 200).scheme(Scheme::default().sigma(0.6).truncation(1.0));
//! let mut swarm = setup.swarm(&Builtin::Ackley, 1)?;
//! swarm.run(1000)?;
//! assert!(swarm.consensus()?.iter().all(|x| x.abs() < 0.01));
//! # Ok::<(), tcbo::Error>(())
//! ```
//!
//! To minimise a function of your own, with nothing to tune, call [`minimize`] or set up a [`Search`]:
//!
//! ```
//! let best = tcbo::minimize(|x| (x[0] - 3.0).powi(2) + x[1].abs(), &[(-5.0, 5.0); 2])?;
//! println!("f({:?}) = {}", best.x, best.value);
//! # assert!(best.value < 1e-12);
//! # Ok::<(), tcbo::Error>(())
//! ```
//!
//! One [`Seed`] fixes a run, and it gives the same bits on every [`CodePath`]. Positions are `f64`.
//! Normal numbers are drawn in single precision, and their tail is cut at 6.56 standard deviations.
//!
//! [arXiv:2310.16610]: https://arxiv.org/abs/2310.16610

mod sampler;

pub use sampler::Sampler;
pub use tcbo_sde::{
    Amplitude, Basin, BatchUpdate, Best, Builtin, CodePath, Confine, Constraint, Constraints,
    Diverged, Domain, Error, Formula, FormulaError, MAX_COORDINATES, NUMERICS_VERSION, Noise,
    Objective, Point, Samples, Scheme, Seed, Setup, Start, Stepper, Supplied, Swarm, Tape,
    parameter, parameters, reference, text,
};
pub use tcbo_search::*;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
