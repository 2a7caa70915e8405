//! The parameters of the Euler–Maruyama step.

use crate::error::{require, require_finite_non_negative};
use crate::names::named;
use crate::{Error, Point};

/// How a particle's offset x − c from the consensus point sets its noise amplitude a.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Noise {
    /// a = min(‖x − c‖₂, M) in every coordinate.
    #[default]
    Isotropic,
    /// aₖ = min(|xₖ − cₖ|, M) in coordinate k.
    Anisotropic,
    /// Noise shaped like the swarm, and truncated in its own metric. It is not in the paper.
    ///
    /// a ⊙ ξ becomes min(‖L⁻¹(x − c)‖₂ / √d, M) · L ξ, where L is the Cholesky factor of
    /// C = Σ wⁱ (xⁱ − m)(xⁱ − m)ᵀ / Σ wⁱ and m is the unweighted mean. C has full rank only if α is
    /// small enough for d particles to carry weight. The dimension may be at most 1000.
    Covariance,
}

/// Covariance noise takes d² numbers, and d³ operations a step.
pub(crate) const MAX_COVARIANCE_DIM: usize = 1000;

named!(
    Noise,
    "noise",
    Isotropic = "isotropic",
    Anisotropic = "anisotropic",
    Covariance = "covariance"
);

/// At which position of a particle the noise amplitude is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Amplitude {
    /// Before the step, as in the paper's equation.
    #[default]
    BeforeDrift,
    /// After the drift part of the step, as in the authors' Matlab code.
    AfterDrift,
}

named!(Amplitude, "amplitude", BeforeDrift = "before-drift", AfterDrift = "after-drift");

/// The parameters of one step,
///
/// ```text
/// x ← x − λ Δt (x − P(c)) + σ √Δt · a ⊙ ξ,      ξ ~ N(0, I),
/// ```
///
/// where c is the swarm's mean under the weights exp(−α f), P projects onto a ball, and a is the
/// [`Noise`] amplitude. [`Scheme::default`] is the set-up of the paper's Table 2. The values are
/// checked when a swarm is built.
///
/// ```
/// use tcbo::{Noise, Scheme};
///
/// let standard_cbo = Scheme::default().noise(Noise::Anisotropic).sigma(5.0).truncation(f64::INFINITY);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Scheme {
    pub(crate) dt: f64,
    pub(crate) lambda: f64,
    pub(crate) sigma: f64,
    pub(crate) alpha: f64,
    pub(crate) noise: Noise,
    pub(crate) amplitude: Amplitude,
    pub(crate) truncation: f64,
    pub(crate) radius: f64,
    pub(crate) center: Point,
}

impl Default for Scheme {
    fn default() -> Self {
        Self {
            dt: 0.02,
            lambda: 1.0,
            sigma: 0.3,
            alpha: 1e5,
            noise: Noise::Isotropic,
            amplitude: Amplitude::BeforeDrift,
            truncation: 1.0,
            radius: f64::INFINITY,
            center: 0.0.into(),
        }
    }
}

impl Scheme {
    /// The time step Δt > 0. Default 0.02.
    pub fn dt(self, dt: f64) -> Self {
        Self { dt, ..self }
    }

    /// The drift rate λ ≥ 0. Default 1.
    pub fn lambda(self, lambda: f64) -> Self {
        Self { lambda, ..self }
    }

    /// The noise strength σ ≥ 0. Default 0.3.
    pub fn sigma(self, sigma: f64) -> Self {
        Self { sigma, ..self }
    }

    /// The inverse temperature α of the weights, from 0 to 10³⁰⁰. Default 10⁵.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// The kind of noise. Default isotropic.
    pub fn noise(self, noise: Noise) -> Self {
        Self { noise, ..self }
    }

    /// When the noise amplitude is measured. Default before the drift.
    pub fn amplitude(self, amplitude: Amplitude) -> Self {
        Self { amplitude, ..self }
    }

    /// The cap M ≥ 0 on the noise amplitude; ∞ is standard CBO. Default 1.
    pub fn truncation(self, truncation: f64) -> Self {
        // Adding 0 turns −0 into 0, on whose order the code paths may differ.
        Self { truncation: truncation + 0.0, ..self }
    }

    /// The radius R ≥ 0 of the ball that P projects onto. Default ∞: no projection.
    pub fn radius(self, radius: f64) -> Self {
        Self { radius, ..self }
    }

    /// The centre of the ball that P projects onto. Default 0.
    pub fn center(self, center: impl Into<Point>) -> Self {
        Self { center: center.into(), ..self }
    }

    pub(crate) fn check(&self, dim: usize) -> Result<(), Error> {
        require(self.dt.is_finite() && self.dt > 0.0, "dt", self.dt, "a finite number above 0")?;
        require_finite_non_negative("lambda", self.lambda)?;
        require_finite_non_negative("sigma", self.sigma)?;
        require((0.0..=1e300).contains(&self.alpha), "alpha", self.alpha, "from 0 to 1e300")?;
        require(self.truncation >= 0.0, "truncation", self.truncation, "0 or more, or inf")?;
        require(self.radius >= 0.0, "radius", self.radius, "0 or more, or inf")?;
        require(
            self.noise != Noise::Covariance || dim <= MAX_COVARIANCE_DIM,
            "dim",
            dim,
            format_args!(
                "at most {MAX_COVARIANCE_DIM} with covariance noise; use anisotropic noise"
            ),
        )?;
        self.center.check("center", dim)
    }
}
