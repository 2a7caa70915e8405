//! The settings of a search.

use std::collections::BTreeSet;
use std::time::Duration;

use tcbo_sde::parameter::{NON_NEGATIVE, Parameter, Range, any, require_size};
use tcbo_sde::text::{Kind, Value, parse, quoted};
use tcbo_sde::{Constraint, Error, Noise, Point, Scheme, Seed};

use crate::alpha::Alpha;
use crate::table::settings;

/// The default budget, for each coordinate.
const EVALUATIONS: u64 = 10_000;

const SOME: Range<u64> = Range { holds: |count| *count >= 1, requirement: "at least 1" };
const SEVERAL: Range<usize> = Range { holds: |count| *count >= 2, requirement: "at least 2" };
const FEW: Range<usize> = Range { holds: |count| *count <= 100_000, requirement: "at most 100000" };
const WORKERS: Range<usize> =
    Range { holds: |count| (1..=1 << 16).contains(count), requirement: "from 1 to 65536" };
const NUMBER: Range<f64> = Range { holds: |x| !x.is_nan(), requirement: "a number" };

// Each row is a builder method, a flag of `tcbo minimize` and a keyword in Python.
settings! {
    /// The settings that take one value and decide which points are asked for. A checkpoint
    /// records them.
    pub const OPTIONS = {
        /// Look for the highest value. Values and the target keep the objective's sign.
        "maximize" "on|off" maximize: bool = false, any();
        /// Differences of f below this do not matter, so a search ends sooner. By default only
        /// rounding does not matter.
        "tolerance" "T" tolerance: f64 = 0.0, NON_NEGATIVE;
        /// The values are random. The result is then usually a swarm's consensus, with the mean of
        /// fresh evaluations there as its value, and a standard error.
        "noisy" "on|off" noisy: bool = false, any();
        /// Plan the search for this many evaluations at once: every step has so many points.
        "parallel" "W" parallel: usize = 1, WORKERS;
        /// After this many evaluations, only descend from the best point, and stop at the bottom.
        "polish-after" "N" polish_after: u64 = u64::MAX, SOME;
        /// The size of every swarm, which by default grows with restarts. Setting it leaves out
        /// the descents, so that without parallel every step has this many points.
        "particles" "N" particles: usize, SEVERAL;
        /// The objective gives this many numbers after its value, each of which must be 0 or less.
        "constraints" "K" constraints: usize = 0, FEW;
        /// After those it gives this many numbers, each of which must be 0.
        "equalities" "K" equalities: usize = 0, FEW;
        /// A point is feasible if it misses no constraint by more than this, 1e-6 by default.
        "constraint-tolerance" "T" constraint_tolerance: f64 = 1e-6, NON_NEGATIVE;
    }

    /// The settings that say when to stop. They may change when a search resumes.
    pub const STOPPING_RULES = {
        /// The most evaluations, those before a checkpoint included. By default it is 10000 for
        /// each coordinate.
        "max-evals" "N" max_evaluations: u64, SOME;
        /// The most swarms and descents from a new place after the first. With a limit they run
        /// one after another.
        "max-restarts" "N" max_restarts: u64 = u64::MAX, any();
        /// Stop after the step that finds a value this low, or with maximize this high.
        "target" "VALUE" target: f64, NUMBER;
        /// Stop after the step that makes it this many evaluations without a better value.
        "stall" "N" stall: u64 = u64::MAX, SOME;
        /// Begin no evaluation once this time has passed since the search began or resumed.
        "time-limit" "SECONDS" time_limit(Duration): Seconds, any();
    }
}

/// Where to look for a minimum, how, and for how long.
///
/// ```
/// use tcbo_search::{Search, Stop};
///
/// let search = Search::around(&[10.0, 10.0], 2.0).seed(7).target(1e-6);
/// let best = search.minimize(|x| (x[0] - 3.0).abs() + x[1] * x[1])?;
/// assert_eq!(best.stop, Stop::Target);
/// # Ok::<(), tcbo_sde::Error>(())
/// ```
///
/// The defaults depend on the units of neither x nor f. Values are checked when the search begins.
#[derive(Clone, Debug)]
#[must_use]
pub struct Search {
    pub(crate) dim: usize,
    pub(crate) bounds: Option<Vec<(f64, f64)>>,
    pub(crate) start: Option<Point>,
    pub(crate) scale: Option<Point>,
    pub(crate) log: BTreeSet<usize>,
    pub(crate) integer: BTreeSet<usize>,
    pub(crate) seed: Seed,
    pub(crate) label: String,
    pub(crate) method: Method,
    pub(crate) alpha: Option<Alpha>,
    pub(crate) formulas: Vec<Constraint>,
    pub(crate) settings: Settings,
}

/// How much of the step the user has chosen.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "a search has only one")]
pub(crate) enum Method {
    Automatic,
    Noise(Noise),
    Scheme(Scheme),
}

impl Search {
    fn new(dim: usize) -> Self {
        Self {
            dim,
            bounds: None,
            start: None,
            scale: None,
            log: BTreeSet::new(),
            integer: BTreeSet::new(),
            seed: Seed::new(1),
            label: String::new(),
            method: Method::Automatic,
            alpha: None,
            formulas: Vec::new(),
            settings: Settings::default(),
        }
    }

    /// Searches the box with the sides `(low, high)`, and evaluates no point outside it.
    /// A side with `low == high` fixes its coordinate, and an infinite end leaves it open.
    pub fn within(bounds: &[(f64, f64)]) -> Self {
        Self { bounds: Some(bounds.to_vec()), ..Self::new(bounds.len()) }
    }

    /// Searches without bounds, from a [`start`](Self::start) and a [`scale`](Self::scale).
    pub fn around(start: &[f64], scale: impl Into<Point>) -> Self {
        Self::new(start.len()).start(start).scale(scale)
    }

    /// Searches without bounds from a [`start`](Self::start), whose coordinates' sizes stand for
    /// the scale. The search goes more than a few scales away only where falling values lead.
    ///
    /// ```
    /// let misfit = |x: &[f64]| (x[0] / 1e12 - 3.0).powi(2) + (x[1] * 1e12 - 2.0).powi(2);
    /// assert!(tcbo_search::Search::from_start(&[1e12, 1e-12]).minimize(misfit)?.value < 1e-20);
    /// # Ok::<(), tcbo_sde::Error>(())
    /// ```
    pub fn from_start(start: &[f64]) -> Self {
        Self::new(start.len()).start(start)
    }

    /// The first point to evaluate, and the centre of the first swarm.
    /// By default the first swarm is spread over the box.
    pub fn start(self, start: impl Into<Point>) -> Self {
        Self { start: Some(start.into()), ..self }
    }

    /// The standard deviation of the first swarm about the start, above 0. Default: a quarter of
    /// each side of the box, and on an open side the size of the start, or 1 if that is 0.
    /// For a [`log`](Self::log) coordinate it is a standard deviation of ln x.
    pub fn scale(self, scale: impl Into<Point>) -> Self {
        Self { scale: Some(scale.into()), ..self }
    }

    /// Searches these coordinates, counted from 0, on a log scale. They stay above 0, and the
    /// objective and the result see their true values. Default: none.
    ///
    /// ```
    /// let search = tcbo_search::Search::within(&[(1e-20, 1.0), (1.0, 9.0)]).log([0]).integer([1]);
    /// let best = search.minimize(|x| (x[0].log10() + 17.0).powi(2) + (x[1] - 4.3).abs())?;
    /// assert!((best.x[0] / 1e-17 - 1.0).abs() < 1e-6 && best.x[1] == 4.0);
    /// # Ok::<(), tcbo_sde::Error>(())
    /// ```
    pub fn log(self, coordinates: impl IntoIterator<Item = usize>) -> Self {
        Self { log: coordinates.into_iter().collect(), ..self }
    }

    /// Gives these coordinates, counted from 0, only whole numbers. Their start is rounded.
    /// Default: none.
    pub fn integer(self, coordinates: impl IntoIterator<Item = usize>) -> Self {
        Self { integer: coordinates.into_iter().collect(), ..self }
    }

    /// Fixes everything random. Default 1.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Names the objective, so that a checkpoint of another one is refused. Default empty.
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Searches with swarms of this noise alone, with step parameters that suit it. It replaces a
    /// [`scheme`](Self::scheme). By default, swarms with covariance noise share the evaluations
    /// with a swarm that moves single coordinates, and with descents on a quadratic model.
    pub fn noise(self, noise: Noise) -> Self {
        Self { method: Method::Noise(noise), ..self }
    }

    /// Steps every swarm exactly as a [`Swarm`](tcbo_sde::Swarm) with this scheme, and then moves
    /// particles that left the box back onto it. It replaces a [`noise`](Self::noise).
    ///
    /// The scheme acts on (x − start) / scale, so M, R and the ball's centre are in these units.
    /// Without a start, the middle of the box takes its place. On an open side the default scale
    /// is 1, whatever the start. Swarms run one after another, and there are no descents.
    pub fn scheme(self, scheme: Scheme) -> Self {
        Self { method: Method::Scheme(scheme), ..self }
    }

    /// How α is chosen. Default: the α of the [`scheme`](Self::scheme) if there is one, and
    /// otherwise an effective sample size of 0.35 N with covariance noise, and 0.02 N with the others.
    /// Setting it leaves only the swarms that have weights.
    pub fn alpha(self, alpha: Alpha) -> Self {
        Self { alpha: Some(alpha), ..self }
    }

    /// Checks all but the bounds, start and scale, which `Space` does.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.settings.check()?;
        self.check_constraints()?;
        require_size(self.dim, self.settings.particles.unwrap_or(2))?;
        self.alpha.map_or(Ok(()), Alpha::check)?;
        match &self.method {
            Method::Automatic | Method::Noise(_) => Ok(()),
            Method::Scheme(scheme) => require_plain(scheme).and_then(|()| scheme.check(self.dim)),
        }
    }

    pub(crate) fn budget(&self) -> u64 {
        self.settings.max_evaluations.unwrap_or(EVALUATIONS * self.dim as u64)
    }

    /// Restarts that are counted come one after another, as do the paper's swarms and noisy ones.
    pub(crate) fn restarts_in_turn(&self) -> bool {
        let Self { settings, method, .. } = self;
        settings.max_restarts() < u64::MAX
            || settings.noisy()
            || matches!(method, Method::Scheme(_))
    }

    pub(crate) fn learns_covariance(&self) -> bool {
        matches!(self.method, Method::Automatic | Method::Noise(Noise::Covariance))
    }

    /// The target of the value that is minimised, or −∞.
    pub(crate) fn goal(&self) -> f64 {
        self.settings.target.map_or(f64::NEG_INFINITY, |target| self.signed(target))
    }

    /// Turns the user's value into the one that is minimised, and back.
    pub(crate) fn signed(&self, value: f64) -> f64 {
        if self.settings.maximize() { -value } else { value }
    }

    /// The rule for α, if the user has chosen one.
    pub(crate) fn chosen_alpha(&self) -> Option<Alpha> {
        match &self.method {
            Method::Scheme(scheme) => self.alpha.or(Some(Alpha::Fixed(parameter(scheme, "alpha")))),
            _ => self.alpha,
        }
    }
}

pub(crate) fn parameter<T: Value>(scheme: &Scheme, name: &str) -> T {
    scheme.get(name).and_then(|text| T::read(&text).ok()).expect("a scheme reads its own spelling")
}

/// A time that is typed in seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seconds(pub(crate) Duration);

impl From<Duration> for Seconds {
    fn from(time: Duration) -> Self {
        Self(time)
    }
}

impl Value for Seconds {
    const KIND: Kind = Kind::Number;

    fn read(typed: &str) -> Result<Self, String> {
        let seconds = f64::read(typed).ok().filter(|&seconds| seconds > 0.0);
        let seconds = seconds.ok_or("seconds above 0, or inf")?;
        Ok(Self(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)))
    }

    fn spell(&self) -> String {
        self.0.as_secs_f64().spell()
    }
}

/// Refuses the members that a search cannot carry from step to step, or has in another form.
fn require_plain(scheme: &Scheme) -> Result<(), Error> {
    let carried = ["batch", "batch-update", "kernel-width"];
    let remedy = "at its default in a search, which has its own bounds and rules for alpha; \
                  step a swarm to use it";
    let refused = scheme.departures().find(|(name, _)| !carried.contains(name));
    refused.map_or(Ok(()), |(name, value)| Err(Error::invalid(name, value, remedy)))
}
