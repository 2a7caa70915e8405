//! A search in progress.

use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::attempt::Context;
use crate::launch::Kind;
use crate::portfolio::Portfolio;
use crate::record::{Found, extend_curve};
use crate::run::has_passed;
use crate::space::Space;
use crate::{Minimum, Search, Stop};
use tcbo_sde::parameter::{require, require_memory, require_size};
use tcbo_sde::{CodePath, Error};

/// A search gives up when its first so many values all fail.
const HOPELESS: u64 = 10_000;
/// A search gives up when so many values are all the same, whatever its budget.
const MONOTONOUS: u64 = 1_000_000;

/// About how many copies of a swarm's positions exist at once during a step.
const COPIES: u64 = 8;

/// A search in progress, from [`Search::optimizer`] or [`Search::resume`].
///
/// Hand it an objective with [`run`](Self::run), or ask for points and tell their values:
///
/// ```
/// let mut optimizer = tcbo_search::Search::within(&[(-5.0, 5.0); 2]).optimizer()?;
/// while let Some(points) = optimizer.ask() {
///     let values: Vec<f64> = points.iter().map(|x| x[0].hypot(x[1] - 1.0)).collect();
///     optimizer.tell(&values)?;
/// }
/// assert!(optimizer.minimum()?.value < 1e-12);
/// # Ok::<(), tcbo_sde::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Optimizer {
    pub(crate) context: Context,
    pub(crate) state: State,
    pub(crate) deadline: Option<Instant>,
    stop: Option<Stop>,
}

/// All that changes. Each step draws from a key of its own, so there is no generator to store.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct State {
    pub(crate) evaluations: u64,
    pub(crate) failed_evaluations: u64,
    pub(crate) best: Option<Found>,
    /// The best-so-far curve, in the user's sign. It ends at `best`.
    pub(crate) improvements: Vec<(u64, f64)>,
    /// Whether two finite values have differed.
    pub(crate) has_varied: bool,
    pub(crate) portfolio: Portfolio,
}

impl State {
    /// Whether the parts of a stored state fit together.
    pub(crate) fn is_sound(&self, dim: usize) -> bool {
        self.portfolio.is_sound(dim)
            && self.failed_evaluations <= self.evaluations
            && self.improvements.iter().all(|&(at, _)| at <= self.evaluations)
            && self.best.as_ref().is_none_or(|best| best.position.len() == dim)
    }
}

impl Optimizer {
    pub(crate) fn new(search: &Search) -> Result<Self, Error> {
        search.check()?;
        let space = Space::new(search)?;
        CodePath::selected()?;
        let particles = Kind::Wide.particles(search, space.dim(), 0);
        require_size(search.dim, particles)?;
        require_memory(COPIES * (8 * search.dim * particles) as u64)?;
        let context = Context { search: search.clone(), space };
        let state = State {
            evaluations: 0,
            failed_evaluations: 0,
            best: None,
            improvements: Vec::new(),
            has_varied: false,
            portfolio: Portfolio::new(&context, &mut context.generator(0)),
        };
        let deadline = search.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Ok(Self { context, state, deadline, stop: None })
    }

    /// The points that this step still needs values for, or `None` once the search has stopped.
    /// Asking changes nothing.
    pub fn ask(&self) -> Option<Vec<Vec<f64>>> {
        let space = &self.context.space;
        let waiting = self.state.portfolio.current.waiting(space.dim()).take(self.waiting());
        self.stop.is_none().then(|| waiting.map(|position| space.point(position)).collect())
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
        let best = best.as_ref().ok_or(Error::no_finite_value(evaluations))?;
        Ok(Minimum {
            x: self.context.space.point(&best.position),
            value: self.context.search.signed(best.value),
            evaluations,
            failed_evaluations,
            stop: self.stop.unwrap_or(Stop::Interrupted),
        })
    }

    /// The number of values told so far.
    pub fn evaluations(&self) -> u64 {
        self.state.evaluations
    }

    /// The best-so-far curve: the number of each evaluation that set a record, from 1, and its
    /// value. Records within 1 % of each other in number are thinned out, but the first and the
    /// last are always there. After a checkpoint of release 0.1.0 it begins at that one's best.
    pub fn improvements(&self) -> &[(u64, f64)] {
        &self.state.improvements
    }

    fn waiting(&self) -> usize {
        let budget = self.context.search.max_evaluations.saturating_sub(self.state.evaluations);
        let waiting = self.state.portfolio.current.waiting(self.context.space.dim()).len();
        if self.stop.is_some() { 0 } else { budget.min(waiting as u64) as usize }
    }

    /// [`Self::tell`] for no more values than are waiting.
    pub(crate) fn accept(&mut self, values: &[f64]) {
        let (Context { search, space, .. }, state) = (&self.context, &mut self.state);
        for &told in values {
            state.evaluations += 1;
            let (attempt, value) = (&mut state.portfolio.current, search.signed(told));
            if value.is_finite() {
                state.has_varied |= state.best.as_ref().is_some_and(|best| best.value != value);
                let position = attempt.waiting(space.dim()).next().expect("it was asked for");
                if Found::offer(&mut state.best, space, position, value) {
                    extend_curve(&mut state.improvements, state.evaluations, told);
                }
            } else {
                state.failed_evaluations += 1;
            }
            attempt.record(space, value.is_finite().then_some(value));
        }
        if state.portfolio.current.waiting(space.dim()).len() == 0 {
            let mut rng = self.context.generator(state.evaluations);
            state.portfolio.advance(&self.context, state.best.as_ref(), &mut rng);
        }
        self.review();
    }

    /// Decides whether to stop.
    pub(crate) fn review(&mut self) {
        self.stop = self.stop.or_else(|| self.reason_to_stop());
    }

    fn reason_to_stop(&self) -> Option<Stop> {
        let (Context { search, space, .. }, state) = (&self.context, &self.state);
        let (best, portfolio) = (state.best.as_ref(), &state.portfolio);
        let spent = state.evaluations >= search.max_evaluations;
        let late = has_passed(self.deadline);
        // Looking only between steps makes the end independent of how the values were batched.
        if !(portfolio.current.told() == 0 || spent || late) {
            return None;
        }
        let stall = if best.is_some() { search.stall } else { search.stall.min(HOPELESS) };
        let best_at = state.improvements.last().map_or(0, |&(at, _)| at);
        let target = search.target.map_or(f64::NEG_INFINITY, |target| search.signed(target));
        let only_point = space.dim() == 0 && state.evaluations > 0;
        let (converged, restarted) =
            (portfolio.has_converged(space), portfolio.ended > search.max_restarts);
        let is_constant = !state.has_varied && state.evaluations - state.failed_evaluations > 1;
        let stalled = state.evaluations - best_at >= stall;
        let gives_up =
            converged || restarted || spent || stalled || late || state.evaluations >= MONOTONOUS;
        let has_run_away = best.is_some_and(|Found { position, .. }| {
            space.has_escaped(position) || (converged && space.has_vanished(position))
        });
        let reasons = [
            (Stop::Target, best.is_some_and(|best| best.value <= target)),
            (Stop::Constant, is_constant && gives_up),
            (Stop::Unbounded, state.has_varied && has_run_away),
            (Stop::Converged, converged || only_point),
            (Stop::MaxRestarts, restarted),
            (Stop::MaxEvaluations, spent),
            (Stop::Stall, stalled),
            (Stop::TimeLimit, late),
        ];
        reasons.into_iter().find_map(|(reason, holds)| holds.then_some(reason))
    }
}
