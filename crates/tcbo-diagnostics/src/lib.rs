//! Moments, tails, shapes and Laplace-principle checks for samples of points.
//!
//! These are the quantities in the analysis of consensus-based optimization with truncated noise,
//! [arXiv:2310.16610], whose statement numbers the documentation uses. They work on any sample.
//! Each [`Estimate`] has a 99% interval, and says when a few points carry it.
//!
//! ```
//! use tcbo::{Builtin, Setup};
//! use tcbo_diagnostics::Sample;
//!
//! // 10000 points from N(0, I) in four dimensions.
//! let points = Setup::new(4, 10_000).swarm(&Builtin::Sphere, 1)?.positions();
//! let distances = Sample::new(&points, 4)?.distances(&[0.0; 4])?;
//! assert!((distances.wasserstein(2.0)?.value() - 2.0).abs() < 0.05);
//!
//! // E exp(r²/κ²) is finite only for κ² > 2. Any sample's mean is finite, so read the flag.
//! assert!(distances.log_exp_moment(4.0)?.is_reliable());
//! assert!(!distances.log_exp_moment(1.0)?.is_reliable());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to get | use |
//! | --- | --- |
//! | mean and covariance, W₂ between two samples' Gaussians | [`Sample`] |
//! | shape, condition number, sub-Gaussian norms by direction | [`PrincipalAxes`] |
//! | moments, W_p, mass in a ball, tail index, sub-Gaussian norm | [`Distances`] |
//! | the Laplace principle and Lemma 14 | [`Weighted`] |
//! | counter-examples to assumptions A1 to A3 | [`Survey`] |
//! | Theorem 3's horizon and conditions | [`theorem`] |
//! | a rate of convergence | [`power_law_exponent`] |
//! | a record of a whole run | [`Observer`] |
//!
//! [arXiv:2310.16610]: https://arxiv.org/abs/2310.16610

mod assumptions;
mod distances;
mod error;
mod estimate;
mod jacobi;
mod laplace;
mod log_mean;
mod observer;
mod rate;
mod sample;
mod shape;
mod survey;
pub mod theorem;

pub use assumptions::{Confinement, Growth, InverseContinuity};
pub use distances::Distances;
pub use error::Error;
pub use estimate::Estimate;
pub use laplace::{LaplaceBound, Weighted};
pub use observer::{Observer, Snapshot};
pub use rate::power_law_exponent;
pub use sample::Sample;
pub use shape::PrincipalAxes;
pub use survey::{Finding, Survey};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
