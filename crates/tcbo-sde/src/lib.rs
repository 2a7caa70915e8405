//! The SDE discretisations of consensus-based optimization (CBO) with truncated noise.
//!
//! N particles drift toward their consensus point c = Σ wⁱ xⁱ / Σ wⁱ, where wⁱ = exp(−α f(xⁱ)), and
//! explore with noise that is capped at a level M, as in Fornasier, Richtárik, Riedl and Sun,
//! [arXiv:2310.16610].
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
//! # The four schemes
//!
//! Each is the Euler–Maruyama step, with ΔW ~ N(0, Δt I), and P the projection onto a ball that is
//! the whole space by default. The tests are steps worked out on paper, in `tests/engine/by_hand.rs`.
//!
//! | scheme | step | `Scheme::default()` and | test |
//! | --- | --- | --- | --- |
//! | isotropic, truncated | x ← x − λΔt (x − P(c)) + σ min(‖x − c‖₂, M) ΔW | `.truncation(1.0)` | `isotropic_truncated` |
//! | isotropic, standard | x ← x − λΔt (x − P(c)) + σ ‖x − c‖₂ ΔW | `.truncation(f64::INFINITY)` | `isotropic_standard` |
//! | anisotropic, truncated | xₖ ← xₖ − λΔt (xₖ − P(c)ₖ) + σ min(\|xₖ − cₖ\|, M) ΔWₖ | `.noise(Noise::Anisotropic).truncation(1.0)` | `anisotropic_truncated` |
//! | anisotropic, standard | xₖ ← xₖ − λΔt (xₖ − P(c)ₖ) + σ \|xₖ − cₖ\| ΔWₖ | `.noise(Noise::Anisotropic).truncation(f64::INFINITY)` | `anisotropic_standard` |
//!
//! `src/engine/euler.rs` computes them in vector code. [`reference::step`] has them as plain loops,
//! and `tests/engine/against_reference.rs` holds the two together on the same increments.
//!
//! # Where to go on
//!
//! | item | job |
//! | --- | --- |
//! | [`Scheme`] | Every parameter of the step, and the other members of the CBO family |
//! | [`Setup`], [`Start`], [`Seed`] | What a swarm is built from |
//! | [`Swarm`], [`Supplied`] | Particles that you step, read and change |
//! | [`Stepper`] | The same without an objective: it shows points and is told their values |
//! | [`Objective`], [`Builtin`], [`Formula`] | Any closure, the paper's functions, and text |
//!
//! One [`Seed`] fixes a run, and it gives the same bits on every [`CodePath`]. Positions are `f64`.
//! Normal numbers are drawn in single precision, and their tail is cut at 6.56 standard deviations.
//!
//! [arXiv:2310.16610]: https://arxiv.org/abs/2310.16610

mod blocks;
mod builtin;
mod constraints;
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
pub use constraints::Constraints;
pub use domain::{Confine, Domain};
pub use engine::{Basin, Best, Stepper, Supplied, weights};
pub use error::{Diverged, Error, MAX_COORDINATES};
pub use formula::*;
pub use objective::Objective;
pub use point::Point;
pub use sampling::{Samples, Sampling};
pub use scheme::{Amplitude, BatchUpdate, Noise, Scheme};
pub use seed::Seed;
pub use setup::Setup;
pub use start::{Start, normals};
pub use swarm::Swarm;
pub use vector::CodePath;

/// Changes exactly when a seeded run gives other bits than before. Stored results record it.
///
/// Version 2 differs from 1 in the last bits of formulas and of covariance noise.
pub const NUMERICS_VERSION: u32 = 2;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
