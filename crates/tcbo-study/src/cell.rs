//! One choice of parameters.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use tcbo::{Amplitude, Builtin, Noise, Point, Scheme, Setup, Start};

use crate::Error;
use crate::simulation::Problem;
use crate::text::{normal_name, number, parse_count, parse_number, parse_point, point, quoted};

/// When a run counts as a success. x* is the minimiser. A diverged run never does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Success {
    /// `mean-distance`: ‖mean of the particles − x*‖₂ ≤ tolerance, as in the paper's tables.
    #[default]
    MeanDistance,
    /// `consensus-value`: f(c) − f(x*) < tolerance at the consensus point c, as in its Figure 1.
    ConsensusValue,
}

impl fmt::Display for Success {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::MeanDistance => "mean-distance",
            Self::ConsensusValue => "consensus-value",
        })
    }
}

impl FromStr for Success {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        let mut rules = [Self::MeanDistance, Self::ConsensusValue].into_iter();
        rules.find(|rule| rule.to_string() == normal_name(typed)).ok_or_else(|| {
            Error::invalid("success", quoted(typed), "one of mean-distance, consensus-value")
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Function {
    Builtin(Builtin),
    Formula(Arc<str>),
}

/// An objective, a swarm, a number of steps and a success rule: one cell of a table.
///
/// The defaults are those of the paper's Tables 2 and 3. The values are checked when it is run.
///
/// ```
/// let cell = tcbo_study::Cell::new(tcbo::Builtin::Ackley).particles(150).truncation(f64::INFINITY);
/// assert_eq!(cell.get("truncation").as_deref(), Some("inf"));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Cell {
    pub(crate) function: Function,
    pub(crate) minimizer: Point,
    pub(crate) dim: usize,
    pub(crate) particles: usize,
    pub(crate) steps: u64,
    dt: f64,
    lambda: f64,
    sigma: f64,
    alpha: f64,
    pub(crate) noise: Noise,
    amplitude: Amplitude,
    truncation: f64,
    radius: f64,
    center: Point,
    init_mean: Point,
    init_std: f64,
    pub(crate) success: Success,
    pub(crate) tolerance: f64,
}

macro_rules! setters {
    ($($(#[$doc:meta])* $field:ident: $type:ty,)+) => {
        $($(#[$doc])*
        pub fn $field(self, $field: $type) -> Self {
            Self { $field: $field.into(), ..self }
        })+
    };
}

impl Cell {
    /// The names that [`Cell::get`] and [`Cell::set`] take: the flags of `tcbo trials`.
    pub const PARAMETERS: &[&str] = &[
        "objective",
        "expr",
        "minimizer",
        "dim",
        "particles",
        "steps",
        "dt",
        "lambda",
        "sigma",
        "alpha",
        "noise",
        "amplitude",
        "truncation",
        "radius",
        "center",
        "init-mean",
        "init-std",
        "success",
        "tolerance",
    ];

    /// A built-in objective, whose minimum is 0 at the origin.
    pub fn new(objective: Builtin) -> Self {
        Self {
            function: Function::Builtin(objective),
            minimizer: 0.0.into(),
            dim: 15,
            particles: 600,
            steps: 200,
            dt: 0.02,
            lambda: 1.0,
            sigma: 0.3,
            alpha: 1e5,
            noise: Noise::Isotropic,
            amplitude: Amplitude::BeforeDrift,
            truncation: 1.0,
            radius: f64::INFINITY,
            center: 0.0.into(),
            init_mean: 0.0.into(),
            init_std: 1.0,
            success: Success::MeanDistance,
            tolerance: 0.1,
        }
    }

    /// A [`tcbo::Formula`] and its minimiser, whose number of coordinates is the default dimension.
    pub fn formula(expr: &str, minimizer: impl Into<Point>) -> Self {
        let (function, minimizer) = (Function::Formula(expr.into()), minimizer.into());
        Self { function, dim: minimizer.as_slice().len(), minimizer, ..Self::new(Builtin::Sphere) }
    }

    setters! {
        /// The dimension d. Default 15.
        dim: usize,
        /// The number of particles N. Default 600.
        particles: usize,
        /// The number of steps K. Default 200.
        steps: u64,
        /// The time step Δt. Default 0.02.
        dt: f64,
        /// The drift rate λ. Default 1.
        lambda: f64,
        /// The noise strength σ. Default 0.3.
        sigma: f64,
        /// The inverse temperature α of the weights. Default 10⁵.
        alpha: f64,
        /// The kind of noise. Default isotropic.
        noise: Noise,
        /// When the noise amplitude is measured. Default before the drift.
        amplitude: Amplitude,
        /// The cap M on the noise amplitude; ∞ is standard CBO. Default 1.
        truncation: f64,
        /// The radius R of the ball that the consensus point is projected onto. Default ∞.
        radius: f64,
        /// The centre of that ball. Default 0.
        center: impl Into<Point>,
        /// The mean of the Gaussian start positions. Default 0.
        init_mean: impl Into<Point>,
        /// Their standard deviation in each coordinate. Default 1.
        init_std: f64,
        /// When a run counts as a success. Default [`Success::MeanDistance`].
        success: Success,
        /// The tolerance of the success rule. Default 0.1.
        tolerance: f64,
    }

    /// Sets one of [`Cell::PARAMETERS`] from text, as it is typed on the command line.
    ///
    /// # Errors
    /// If there is no such parameter, or the text is not of its kind.
    pub fn set(&mut self, name: &str, typed: &str) -> Result<(), Error> {
        let known = Self::PARAMETERS.iter().find(|known| **known == name);
        match known.copied().unwrap_or_default() {
            "objective" => self.function = Function::Builtin(typed.parse()?),
            "expr" => self.function = Function::Formula(typed.trim().into()),
            name @ "minimizer" => self.minimizer = parse_point(name, typed)?.into(),
            name @ "dim" => self.dim = parse_count(name, typed)?,
            name @ "particles" => self.particles = parse_count(name, typed)?,
            name @ "steps" => self.steps = parse_count(name, typed)?,
            name @ "dt" => self.dt = parse_number(name, typed)?,
            name @ "lambda" => self.lambda = parse_number(name, typed)?,
            name @ "sigma" => self.sigma = parse_number(name, typed)?,
            name @ "alpha" => self.alpha = parse_number(name, typed)?,
            "noise" => self.noise = typed.parse()?,
            "amplitude" => self.amplitude = typed.parse()?,
            name @ "truncation" => self.truncation = parse_number(name, typed)?,
            name @ "radius" => self.radius = parse_number(name, typed)?,
            name @ "center" => self.center = parse_point(name, typed)?.into(),
            name @ "init-mean" => self.init_mean = parse_point(name, typed)?.into(),
            name @ "init-std" => self.init_std = parse_number(name, typed)?,
            "success" => self.success = typed.parse()?,
            name @ "tolerance" => self.tolerance = parse_number(name, typed)?,
            _ => {
                let requirement = format!("one of {}", Self::PARAMETERS.join(", "));
                return Err(Error::invalid("the parameter", quoted(name), requirement));
            }
        }
        Ok(())
    }

    /// One of [`Cell::PARAMETERS`] as text. A cell has `objective`, or `expr` and `minimizer`.
    pub fn get(&self, name: &str) -> Option<String> {
        Some(match (name, &self.function) {
            ("objective", Function::Builtin(builtin)) => builtin.to_string(),
            ("expr", Function::Formula(text)) => {
                text.split_whitespace().collect::<Vec<_>>().join(" ")
            }
            ("minimizer", Function::Formula(_)) => point(self.minimizer.as_slice()),
            ("dim", _) => self.dim.to_string(),
            ("particles", _) => self.particles.to_string(),
            ("steps", _) => self.steps.to_string(),
            ("dt", _) => number(self.dt),
            ("lambda", _) => number(self.lambda),
            ("sigma", _) => number(self.sigma),
            ("alpha", _) => number(self.alpha),
            ("noise", _) => self.noise.to_string(),
            ("amplitude", _) => self.amplitude.to_string(),
            ("truncation", _) => number(self.truncation),
            ("radius", _) => number(self.radius),
            ("center", _) => point(self.center.as_slice()),
            ("init-mean", _) => point(self.init_mean.as_slice()),
            ("init-std", _) => number(self.init_std),
            ("success", _) => self.success.to_string(),
            ("tolerance", _) => number(self.tolerance),
            _ => return None,
        })
    }

    /// The parameters that shape the trajectory, as text. Run i of this cell has the key
    /// `Seed::new(seed).derive(cell.trajectory()).run(i)`.
    ///
    /// ```
    /// assert_eq!(
    ///     tcbo_study::Cell::new(tcbo::Builtin::Ackley).trajectory(),
    ///     "objective=ackley dim=15 particles=600 dt=0.02 lambda=1 sigma=0.3 alpha=100000 \
    ///      noise=isotropic amplitude=before-drift truncation=1 radius=inf center=0 init-mean=0 init-std=1"
    /// );
    /// ```
    pub fn trajectory(&self) -> String {
        // A parameter added later must be left out at its default, or every seeded run would change.
        let shapes = |name: &&&str| !["minimizer", "steps", "success", "tolerance"].contains(name);
        let pair = |name: &&str| Some(format!("{name}={}", self.get(name)?.replace(' ', "")));
        Self::PARAMETERS.iter().filter(shapes).filter_map(pair).collect::<Vec<_>>().join(" ")
    }

    /// The engine's set-up for this cell, to replay or watch one of its runs.
    pub fn setup(&self) -> Setup {
        let scheme = Scheme::default()
            .dt(self.dt)
            .lambda(self.lambda)
            .sigma(self.sigma)
            .alpha(self.alpha)
            .noise(self.noise)
            .amplitude(self.amplitude)
            .truncation(self.truncation)
            .radius(self.radius)
            .center(self.center.clone());
        let start = Start::gaussian(self.init_mean.clone(), self.init_std);
        Setup::new(self.dim, self.particles).scheme(scheme).start(start)
    }

    /// The work of one run of a checked cell.
    pub(crate) fn updates(&self, steps: u64) -> u128 {
        (self.dim * self.particles) as u128 * u128::from(steps)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.setup().check()?;
        if !(self.tolerance.is_finite() && self.tolerance >= 0.0) {
            let tolerance = number(self.tolerance);
            return Err(Error::invalid("tolerance", tolerance, "a finite number, 0 or more"));
        }
        Problem::new(self).map(drop)
    }
}
