//! A search in progress.

use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::attempt::{Attempt, Context, Found};
use super::restarts::Restarts;
use super::run::has_passed;
use super::space::Space;
use super::{Minimum, Search, Stop};
use crate::error::{require, require_size};
use crate::{CodePath, Error};

/// A search has converged when so many swarms in a row end at its best point.
const AGREEMENT: u64 = 8;
/// A search gives up when its first so many values all fail.
const HOPELESS: u64 = 10_000;

/// A search in progress, from [`Search::optimizer`] or [`Search::resume`].
///
/// Hand it an objective with [`run`](Self::run), or ask for points and tell their values:
///
/// ```
/// let mut optimizer = tcbo::Search::within(&[(-5.0, 5.0); 2]).optimizer()?;
/// while let Some(points) = optimizer.ask() {
///     let values: Vec<f64> = points.iter().map(|x| x[0].hypot(x[1] - 1.0)).collect();
///     optimizer.tell(&values)?;
/// }
/// assert!(optimizer.minimum()?.value < 1e-12);
/// # Ok::<(), tcbo::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Optimizer {
    pub(super) context: Context,
    pub(super) state: State,
    pub(super) deadline: Option<Instant>,
    stop: Option<Stop>,
}

/// All that changes. Each step draws from a key of its own, so there is no generator to store.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct State {
    evaluations: u64,
    failed_evaluations: u64,
    best: Option<Found>,
    /// The number of the evaluation that found `best`.
    best_at: u64,
    /// How many swarms in a row have ended at the best point.
    agreeing: u64,
    /// The best point of the swarm that ended last.
    last_end: Option<Found>,
    restarts: Restarts,
    swarm: Attempt,
}

impl State {
    /// Whether the parts of a stored state fit together.
    pub(super) fn is_sound(&self, dim: usize) -> bool {
        self.swarm.is_sound(dim)
            && self.best_at <= self.evaluations
            && self.best.as_ref().is_none_or(|best| best.position.len() == dim)
    }
}

impl Optimizer {
    pub(super) fn new(search: &Search) -> Result<Self, Error> {
        search.check()?;
        let (space, path) = (Space::new(search)?, CodePath::selected()?);
        let (restarts, mut rng) = (Restarts::default(), search.seed.run(0).generator());
        let launch = restarts.next(search, &space, None, &mut rng);
        require_size(search.dim, launch.particles)?;
        let context = Context { search: search.clone(), space, path };
        let swarm = Attempt::new(&context, &launch, search.start.is_some(), &mut rng);
        let state = State {
            evaluations: 0,
            failed_evaluations: 0,
            best: None,
            best_at: 0,
            agreeing: 0,
            last_end: None,
            restarts,
            swarm,
        };
        let deadline = search.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Ok(Self { context, state, deadline, stop: None })
    }

    /// The points that this step still needs values for, or `None` once the search has stopped.
    /// Asking changes nothing.
    pub fn ask(&self) -> Option<Vec<Vec<f64>>> {
        let swarm = &self.state.swarm;
        let waiting = (swarm.values.len()..).take(self.waiting());
        self.stop
            .is_none()
            .then(|| waiting.map(|i| self.context.space.point(swarm.position(i))).collect())
    }

    /// Takes the values at the points of [`ask`](Self::ask), in their order. If there are fewer
    /// values, the other points are asked for again. NaN and ±∞ count as failed.
    ///
    /// # Errors
    /// If there are more values than points. Nothing has changed then.
    pub fn tell(&mut self, values: &[f64]) -> Result<(), Error> {
        let waiting = self.waiting();
        let remedy = format_args!("at most the {waiting} that were asked for");
        require(values.len() <= waiting, "the number of values", values.len(), remedy)?;
        self.accept(values);
        Ok(())
    }

    /// The best point so far, with [`Stop::Interrupted`] if the search could go on.
    ///
    /// # Errors
    /// [`Error::NoFiniteValue`] if there is none.
    pub fn minimum(&self) -> Result<Minimum, Error> {
        let State { evaluations, failed_evaluations, ref best, .. } = self.state;
        let best = best.as_ref().ok_or(Error::NoFiniteValue { evaluations })?;
        Ok(Minimum {
            x: self.context.space.point(&best.position),
            value: best.value,
            evaluations,
            failed_evaluations,
            stop: self.stop.unwrap_or(Stop::Interrupted),
        })
    }

    /// The number of values told so far.
    pub fn evaluations(&self) -> u64 {
        self.state.evaluations
    }

    fn waiting(&self) -> usize {
        let swarm = &self.state.swarm;
        let budget = self.context.search.max_evaluations.saturating_sub(self.state.evaluations);
        let waiting = budget.min((swarm.particles - swarm.values.len()) as u64);
        if self.stop.is_some() { 0 } else { waiting as usize }
    }

    /// [`Self::tell`] for no more values than are waiting.
    pub(super) fn accept(&mut self, values: &[f64]) {
        let state = &mut self.state;
        for &value in values {
            state.evaluations += 1;
            let position = state.swarm.position(state.swarm.values.len());
            if !value.is_finite() {
                state.failed_evaluations += 1;
            } else if Found::offer(&mut state.best, position, value) {
                state.best_at = state.evaluations;
            }
            state.swarm.record(value.is_finite().then_some(value));
        }
        if state.swarm.values.len() == state.swarm.particles {
            let key = self.context.search.seed.run(state.evaluations);
            let record = state.best.as_ref().map_or(f64::INFINITY, |best| best.value);
            let mut rng = key.generator();
            if !state.swarm.advance(&self.context, record, &mut rng) {
                self.restart(&mut rng);
            }
        }
        self.review();
    }

    fn restart(&mut self, rng: &mut impl rand::Rng) {
        let State { best, agreeing, last_end, restarts, swarm, .. } = &mut self.state;
        let is_best = |end: &Option<Found>| {
            end.as_ref().zip(best.as_ref()).is_some_and(|(end, best)| end.matches(best))
        };
        *agreeing = match (is_best(last_end), is_best(&swarm.best)) {
            (true, true) => *agreeing + 1,
            (_, now) => u64::from(now),
        };
        *last_end = swarm.best.take();
        restarts.record(swarm.kind, (swarm.steps + 1) * swarm.particles as u64);

        let Context { search, space, .. } = &self.context;
        let launch =
            restarts.next(search, space, best.as_ref().map(|best| &best.position[..]), rng);
        *swarm = Attempt::new(&self.context, &launch, false, rng);
    }

    /// Decides whether to stop.
    pub(super) fn review(&mut self) {
        self.stop = self.stop.or_else(|| self.reason_to_stop());
    }

    fn reason_to_stop(&self) -> Option<Stop> {
        let (Context { search, space, .. }, state) = (&self.context, &self.state);
        let best = state.best.as_ref();
        let spent = state.evaluations >= search.max_evaluations;
        let late = has_passed(self.deadline);
        // Looking only between steps makes the end independent of how the values were batched.
        if !(state.swarm.values.is_empty() || spent || late) {
            return None;
        }
        let stall = if best.is_some() { search.stall } else { search.stall.min(HOPELESS) };
        let only_point = space.dim() == 0 && state.evaluations > 0;
        let reasons = [
            (Stop::Target, best.is_some_and(|best| best.value <= search.target)),
            (Stop::Unbounded, best.is_some_and(|best| space.has_escaped(&best.position))),
            (Stop::Converged, state.agreeing >= AGREEMENT || only_point),
            (Stop::MaxRestarts, state.restarts.ended() > search.max_restarts),
            (Stop::MaxEvaluations, spent),
            (Stop::Stall, state.evaluations - state.best_at >= stall),
            (Stop::TimeLimit, late),
        ];
        reasons.into_iter().find_map(|(reason, holds)| holds.then_some(reason))
    }
}
