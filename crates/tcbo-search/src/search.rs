//! The settings of a search.

use std::collections::BTreeSet;
use std::time::Duration;

use crate::{Alpha, Minimum, Optimizer};
use tcbo_sde::parameter::{require, require_size};
use tcbo_sde::{Error, Noise, Point, Scheme, Seed};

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
    pub(crate) maximize: bool,
    pub(crate) seed: Seed,
    pub(crate) label: String,
    pub(crate) particles: Option<usize>,
    pub(crate) method: Method,
    pub(crate) alpha: Option<Alpha>,
    pub(crate) max_evaluations: u64,
    pub(crate) max_restarts: u64,
    pub(crate) target: Option<f64>,
    pub(crate) stall: u64,
    pub(crate) time_limit: Option<Duration>,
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
            maximize: false,
            seed: Seed::new(1),
            label: String::new(),
            particles: None,
            method: Method::Automatic,
            alpha: None,
            max_evaluations: 10_000 * dim as u64,
            max_restarts: u64::MAX,
            target: None,
            stall: u64::MAX,
            time_limit: None,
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
    /// the scale. A coordinate that is 0, or far too small, costs some evaluations more.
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

    /// Looks for the greatest value. Told values, the [`target`](Self::target) and the result keep
    /// the objective's sign. Default `false`.
    pub fn maximize(self, maximize: bool) -> Self {
        Self { maximize, ..self }
    }

    /// Fixes everything random. Default 1.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Names the objective, so that a checkpoint of another one is refused. Default empty.
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// The size N ≥ 2 of every swarm. By default it depends on the dimension, and grows with restarts.
    /// Setting it leaves out the descents, so that every step has N points.
    pub fn particles(self, particles: usize) -> Self {
        Self { particles: Some(particles), ..self }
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

    /// The most values to ask for, those before a checkpoint included. Default 10 000 d.
    pub fn max_evaluations(self, max_evaluations: u64) -> Self {
        Self { max_evaluations, ..self }
    }

    /// The most swarms after the first. A descent from a new place counts as one. With a limit
    /// they run one after another, and not side by side. Default: no limit.
    pub fn max_restarts(self, max_restarts: u64) -> Self {
        Self { max_restarts, ..self }
    }

    /// Stops after the step that finds a value at or below `target`, or at or above it under
    /// [`maximize`](Self::maximize). Default: none.
    pub fn target(self, target: f64) -> Self {
        Self { target: Some(target), ..self }
    }

    /// Stops after the step that makes it this many evaluations since the best. Default: no limit.
    pub fn stall(self, evaluations: u64) -> Self {
        Self { stall: evaluations, ..self }
    }

    /// Begins no evaluation once this time has passed since the search began or resumed.
    /// Default: no limit. It is the one setting that makes a result depend on the machine.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Runs the search. A value that is NaN or infinite counts as failed, and has weight zero.
    ///
    /// # Errors
    /// If a setting makes no sense, or no value is finite.
    pub fn minimize(&self, mut objective: impl FnMut(&[f64]) -> f64) -> Result<Minimum, Error> {
        let mut optimizer = self.optimizer()?;
        optimizer.run(|x| Ok::<_, Error>(objective(x)), |_| true)?;
        optimizer.minimum()
    }

    /// Begins the search, for ask and tell, callbacks, errors, threads or checkpoints.
    ///
    /// # Errors
    /// If a setting makes no sense.
    pub fn optimizer(&self) -> Result<Optimizer, Error> {
        Optimizer::new(self)
    }

    /// Checks all but the bounds, start and scale, which `Space` does.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let particles = self.particles.unwrap_or(2);
        require(particles >= 2, "particles", particles, "at least 2")?;
        require_size(self.dim, particles)?;
        require(self.max_evaluations >= 1, "max-evals", self.max_evaluations, "at least 1")?;
        require(self.stall >= 1, "stall", self.stall, "at least 1")?;
        let target = self.target.unwrap_or(0.0);
        require(!target.is_nan(), "target", target, "a number")?;
        self.alpha.map_or(Ok(()), Alpha::check)?;
        match &self.method {
            Method::Automatic | Method::Noise(_) => Ok(()),
            Method::Scheme(scheme) => require_plain(scheme).and_then(|()| scheme.check(self.dim)),
        }
    }

    /// Turns the user's value into the one that is minimised, and back.
    pub(crate) fn signed(&self, value: f64) -> f64 {
        if self.maximize { -value } else { value }
    }

    /// The rule for α, if the user has chosen one.
    pub(crate) fn chosen_alpha(&self) -> Option<Alpha> {
        match &self.method {
            Method::Scheme(scheme) => {
                self.alpha.or(Some(Alpha::Fixed(crate::swarm::parameter(scheme, "alpha"))))
            }
            _ => self.alpha,
        }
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
