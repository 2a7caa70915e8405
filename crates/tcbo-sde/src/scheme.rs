//! The parameters of the Euler–Maruyama step.

use std::any::Any;
use std::ops::RangeInclusive;

use crate::domain::NOT_EMPTY;
use crate::error::require;
use crate::parameter::{ALPHA, LIMIT, NON_NEGATIVE, POSITIVE, Parameter, Range, any};
use crate::text::{named, quoted};
use crate::{Confine, Constraints, Domain, Error, Point, parameters};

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

/// Which particles a step with mini-batches moves toward which batch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BatchUpdate {
    /// The particles are shuffled and cut into batches, and each follows its own batch.
    #[default]
    Partial,
    /// One batch is drawn, and all particles follow it.
    Full,
}

named!(BatchUpdate, "batch-update", Partial = "partial", Full = "full");

const GROWTH: Range<f64> = Range {
    holds: |factor| factor.is_finite() && *factor >= 1.0,
    requirement: "a finite number, 1 or more",
};
const SHARE: Range<Option<f64>> = Range {
    holds: |share| share.is_none_or(|share| share > 0.0 && share < 1.0),
    requirement: "above 0 and below 1",
};
const BATCH: Range<Option<usize>> =
    Range { holds: |size| *size != Some(0), requirement: "at least 1" };
/// Below this, 1/κ² overflows.
const WIDTH: Range<f64> =
    Range { holds: |width| *width >= 1e-150, requirement: "1e-150 or more, or inf" };
const DECAY: Range<f64> =
    Range { holds: |factor| *factor > 0.0 && *factor <= 1.0, requirement: "above 0 and at most 1" };
const MASS: Range<f64> =
    Range { holds: |mass| (0.0..=1.0).contains(mass), requirement: "from 0 to 1" };
/// Where the growth of β ends.
pub(crate) const MAX_PENALTY: f64 = 1e15;
const PENALTY: Range<f64> = Range {
    holds: |beta| *beta > 0.0 && *beta <= MAX_PENALTY,
    requirement: "above 0 and at most 1e15",
};

// A new row goes last, and its default leaves the step as it was.
parameters! {
    /// The parameters of one step,
    ///
    /// ```text
    /// x ← x − λ Δt (x − P(c)) + σ √Δt · a ⊙ ξ,      ξ ~ N(0, I),
    /// ```
    ///
    /// where c is the swarm's mean under the weights exp(−α f), P projects onto a ball, and a is the
    /// [`Noise`] amplitude. [`Scheme::default`] is the set-up of the paper's Table 2. The values are
    /// checked when a swarm is built. The parameters from [`alpha_growth`](Self::alpha_growth) on
    /// choose other members of the CBO family, which `docs/family.md` describes.
    ///
    /// ```
    /// use tcbo_sde::{Noise, Scheme};
    ///
    /// let standard_cbo = Scheme::default().noise(Noise::Anisotropic).sigma(5.0).truncation(f64::INFINITY);
    /// ```
    #[derive(Clone, Debug, PartialEq)]
    #[must_use]
    pub struct Scheme {}

    /// The time step Δt.
    "dt" "DT" dt: f64 = 0.02, POSITIVE;
    /// The drift rate λ.
    "lambda" "LAMBDA" lambda: f64 = 1.0, NON_NEGATIVE;
    /// The noise strength σ.
    "sigma" "SIGMA" sigma: f64 = 0.3, NON_NEGATIVE;
    /// The inverse temperature α of the weights exp(−α f).
    "alpha" "ALPHA" alpha: f64 = 1e5, ALPHA;
    /// The kind of noise: isotropic, anisotropic, or covariance (which needs a moderate α).
    "noise" "KIND" noise: Noise = Noise::Isotropic, any();
    /// When the noise amplitude is measured: before-drift or after-drift.
    "amplitude" "WHEN" amplitude: Amplitude = Amplitude::BeforeDrift, any();
    /// The cap on the noise amplitude; inf is standard CBO.
    "truncation" "M" truncation: f64 = 1.0, LIMIT;
    /// The radius of the ball that the consensus point is projected onto; inf is no projection.
    "radius" "R" radius: f64 = f64::INFINITY, LIMIT;
    /// The centre of that ball.
    "center" "POINT" center(impl Into<Point>): Point = Point::from(0.0), any();

    /// α is multiplied by this after every step.
    "alpha-growth" "FACTOR" alpha_growth: f64 = 1.0, GROWTH;
    /// The largest α of any step.
    "alpha-max" "ALPHA" alpha_max: f64 = 1e300, ALPHA;
    /// In place of alpha: each step takes the α that leaves this effective share of the particles.
    "ess" "SHARE" ess(f64): Option<f64> = None, SHARE;
    /// The consensus point averages the best position that each particle has had.
    "memory" "on|off" memory: bool = false, any();
    /// The drift rate toward a particle's own best position.
    "memory-lambda" "LAMBDA" memory_lambda: f64 = 0.0, NON_NEGATIVE;
    /// The strength of the noise that goes with that drift.
    "memory-sigma" "SIGMA" memory_sigma: f64 = 0.0, NON_NEGATIVE;
    /// A consensus point averages only a random batch of this many particles.
    "batch" "B" batch(usize): Option<usize> = None, BATCH;
    /// With partial, each particle follows its own batch; with full, all follow one batch.
    "batch-update" "WHICH" batch_update: BatchUpdate = BatchUpdate::Partial, any();
    /// Polarised CBO: each particle weighs the others by a Gaussian kernel of this width.
    "kernel-width" "KAPPA" kernel_width: f64 = f64::INFINITY, WIDTH;
    /// A particle drifts only while it is worse than its consensus point.
    "heaviside" "on|off" heaviside: bool = false, any();
    /// Where the particles stay: all, box:LOW:HIGH, ball:R, sphere:R or simplex.
    "domain" "SET" domain: Domain = Domain::All, NOT_EMPTY;
    /// How they are kept there: projection or mirror.
    "confine" "HOW" confine: Confine = Confine::Projection, any();
    /// The kernel's exponent is multiplied by α, so that it narrows as α grows.
    "kernel-alpha" "on|off" kernel_alpha: bool = false, any();
    /// Cooling: σ is multiplied by this after every step.
    "sigma-decay" "FACTOR" sigma_decay: f64 = 1.0, DECAY;
    /// The cap M is multiplied by this after every step.
    "truncation-decay" "FACTOR" truncation_decay: f64 = 1.0, DECAY;
    /// The least noise amplitude. From the cap M on, the noise is constant.
    "floor" "A" floor: f64 = 0.0, NON_NEGATIVE;
    /// Re-inflation: the strength of a further noise, with no cap, while the consensus point stalls.
    "kick" "S" kick: f64 = 0.0, NON_NEGATIVE;
    /// The consensus point stalls if it moves by less than this in a step.
    "kick-below" "DELTA" kick_below: f64 = 1e-5, POSITIVE;
    /// The mass of a particle, from 0 to 1. With memory this is the particle swarm method.
    "inertia" "MASS" inertia: f64 = 0.0, MASS;
    /// A condition such as 'x1 + x2 <= 1', with <=, >= or ==. Give several, or join them by 'and'.
    "constraint" "CONDITION" constraint(impl Into<Constraints>): Constraints = Constraints::default(), any();
    /// The β of f + β · (the constraints' violation), which takes the place of f in the weights.
    "penalty" "BETA" penalty: f64 = 1.0, PENALTY;
    /// β is multiplied by this after each step at which the swarm violates the constraints too much.
    "penalty-growth" "FACTOR" penalty_growth: f64 = 1.0, GROWTH;
}

impl Default for Scheme {
    fn default() -> Self {
        Self::defaults()
    }
}

impl Scheme {
    /// Each parameter's name and help. A later release only adds rows at the end.
    pub const PARAMETERS: &[Parameter] = Self::ROWS;
    /// How many rows the paper's scheme has. Stored formats leave the later ones out at their defaults.
    pub const PAPER_PARAMETERS: usize = 9;

    /// A parameter as text, by the name of its flag.
    ///
    /// ```
    /// let mut scheme = tcbo_sde::Scheme::default();
    /// scheme.set("truncation", "∞")?;
    /// assert_eq!(scheme.get("truncation").as_deref(), Some("inf"));
    /// # Ok::<(), tcbo_sde::Error>(())
    /// ```
    pub fn get(&self, name: &str) -> Option<String> {
        self.spell_row(name)
    }

    /// A parameter by the name of its flag. `None` if there is none of that name and type.
    ///
    /// ```
    /// assert_eq!(tcbo_sde::Scheme::default().value::<f64>("dt"), Some(0.02));
    /// ```
    pub fn value<T: Any + Clone>(&self, name: &str) -> Option<T> {
        self.row(name)?.downcast_ref().cloned()
    }

    /// Sets a parameter from text, as it is typed on the command line.
    ///
    /// # Errors
    /// If there is no such parameter, or the text is not of its kind.
    pub fn set(&mut self, name: &str, typed: &str) -> Result<(), Error> {
        self.read_row(name, typed).unwrap_or_else(|| {
            let names: Vec<_> = Self::ROWS.iter().map(|row| row.name).collect();
            Err(Error::invalid(
                "the parameter",
                quoted(name),
                format!("one of {}", names.join(", ")),
            ))
        })
    }

    /// The names and values of the later parameters that are not at their defaults.
    pub fn departures(&self) -> impl Iterator<Item = (&'static str, String)> {
        let later = &Self::ROWS[Self::PAPER_PARAMETERS..];
        let changed = self.changed_rows().filter(|name| later.iter().any(|row| row.name == *name));
        changed.filter_map(|name| Some((name, self.get(name)?)))
    }

    /// Whether each of so many particles has a consensus point of its own.
    pub(crate) fn is_local(&self, particles: usize) -> bool {
        self.batch.is_some_and(|size| size < particles) || self.kernel_width.is_finite()
    }

    /// For how many noises a caller may supply increments.
    pub(crate) fn noises(&self) -> RangeInclusive<usize> {
        let needed = 1 + usize::from(self.memory_sigma > 0.0);
        needed..=needed + usize::from(self.kick > 0.0)
    }

    /// Whether the two differ at most in numbers that only the move reads.
    pub(crate) fn weighs_like(&self, other: &Self) -> bool {
        let &Self { dt, lambda, sigma, truncation, .. } = other;
        *other == Self { dt, lambda, sigma, truncation, ..self.clone() }
    }

    /// About how many bytes a swarm takes with a built-in objective or a formula.
    pub(crate) fn bytes(&self, dim: usize, particles: usize) -> u64 {
        let (particles, dim) = (particles.div_ceil(8).saturating_mul(8) as u64, dim as u64);
        // The positions; for shaped noise its increments; for a member its targets and moves too.
        let copies = match (self.departures().count(), self.noise) {
            (0, Noise::Covariance) => 2,
            (0, _) => 1,
            _ => 4 + u64::from(self.memory) + 2 * u64::from(self.kernel_width.is_finite()),
        };
        let per_particle =
            dim.saturating_mul(copies).saturating_add(if copies > 2 { 40 } else { 1 });
        particles.saturating_mul(per_particle).saturating_mul(8)
    }

    /// Refuses a parameter that the others would leave without meaning.
    fn check_combinations(&self) -> Result<(), Error> {
        let shaped = self.noise == Noise::Covariance;
        for (name, value) in self.departures() {
            let remedy = match name {
                "alpha-growth" if self.ess.is_some() => "1 with ess, which chooses α itself",
                "ess" if self.alpha != Self::default().alpha => {
                    "off when alpha is given; alpha-max caps the α that ess chooses"
                }
                "memory-lambda" | "memory-sigma" if !self.memory => "0 unless memory is on",
                "batch-update" if self.batch.is_none() => "partial unless batch is given",
                "confine" if self.domain == Domain::All => "projection unless a domain is given",
                "kernel-alpha" if self.kernel_width.is_infinite() => {
                    "off unless kernel-width is given"
                }
                "truncation-decay" if self.truncation.is_infinite() => {
                    "1 unless truncation is finite"
                }
                "floor" if shaped => "0 with covariance noise; use isotropic or anisotropic noise",
                "kick-below" if self.kick == 0.0 => "at its default unless kick is above 0",
                "penalty" | "penalty-growth" if self.constraint.is_empty() => {
                    "1 unless a constraint is given"
                }
                "memory" | "batch" | "kernel-width" | "heaviside" if shaped => {
                    "at its default with covariance noise, which is defined about one shared \
                     consensus point of the positions; use isotropic or anisotropic noise"
                }
                _ => continue,
            };
            return Err(Error::invalid(name, value, remedy));
        }
        Ok(())
    }

    /// Checks every parameter for a swarm in dimension `dim`.
    ///
    /// # Errors
    /// [`Error::Invalid`].
    pub fn check(&self, dim: usize) -> Result<(), Error> {
        self.check_rows()?;
        self.check_combinations()?;
        require(
            self.noise != Noise::Covariance || dim <= MAX_COVARIANCE_DIM,
            "dim",
            dim,
            format_args!(
                "at most {MAX_COVARIANCE_DIM} with covariance noise; use anisotropic noise"
            ),
        )?;
        self.constraint.parse(dim)?;
        self.center.check("center", dim)
    }
}
