//! A search in progress.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::collections::HashMap;
use std::time::Instant;

use tcbo_sde::parameter::{require, require_memory, require_size};
use tcbo_sde::{CodePath, Error};

use crate::constrained::Answer;
use crate::launch::wide_particles;
use crate::outcome::{Minimum, Stop};
use crate::record::{Evaluation, Found};
use crate::search::Search;
use crate::space::Space;
use crate::state::State;
use crate::strategy;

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
    pub(crate) search: Search,
    pub(crate) space: Space,
    pub(crate) state: State,
    pub(crate) deadline: Option<Instant>,
    stop: Option<Stop>,
    /// Why a call that cannot return an error took no values.
    pub(crate) refusal: Option<Error>,
}

impl Search {
    /// Begins the search, for ask and tell, callbacks, errors, threads or checkpoints.
    ///
    /// # Errors
    /// If a setting makes no sense.
    pub fn optimizer(&self) -> Result<Optimizer, Error> {
        self.check()?;
        let space = Space::new(self)?;
        CodePath::selected()?;
        let particles = wide_particles(self, space.dim(), 0).max(self.settings.parallel());
        require_size(self.dim, particles)?;
        require_memory(COPIES * (8 * self.dim * particles) as u64)?;
        let state = State::new(self, &space);
        let deadline = self.settings.time_limit.and_then(|time| Instant::now().checked_add(time.0));
        Ok(Optimizer { search: self.clone(), space, state, deadline, stop: None, refusal: None })
    }
}

impl Optimizer {
    /// The points that this step still needs values for, or `None` once the search has stopped.
    /// Asking changes nothing.
    pub fn ask(&self) -> Option<Vec<Vec<f64>>> {
        let points = self.waiting().map(|(_, position)| self.space.point(position));
        self.stop.is_none().then(|| points.collect())
    }

    /// Takes the values at the points of [`ask`](Self::ask), in their order. If there are fewer
    /// values, the other points are asked for again. NaN and ±∞ count as failed.
    ///
    /// # Errors
    /// If there are more values than points. Nothing has changed then.
    pub fn tell(&mut self, values: &[f64]) -> Result<(), Error> {
        let waiting = self.waiting().take(values.len()).count();
        let remedy = format_args!("at most the {waiting} that were asked for");
        require(values.len() == waiting, "the number of values", values.len(), remedy)?;
        self.accept(values.as_chunks::<1>().0)
    }

    /// Takes the values at some of the points of [`ask`](Self::ask), in any order. The search
    /// goes as it would with [`tell`](Self::tell).
    ///
    /// ```
    /// let mut optimizer = tcbo_search::Search::within(&[(-5.0, 5.0); 2]).optimizer()?;
    /// let mut points = optimizer.ask().unwrap();
    /// let last = points.pop().unwrap();
    /// optimizer.tell_at(&[&last], &[last[0].hypot(last[1])])?;
    /// assert_eq!(optimizer.ask(), Some(points));
    /// # Ok::<(), tcbo_sde::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the numbers of points and values differ, or a point is not waiting for a value. Nothing
    /// has changed then.
    pub fn tell_at(&mut self, points: &[impl AsRef<[f64]>], values: &[f64]) -> Result<(), Error> {
        self.tell_constrained(points, values.as_chunks::<1>().0)
    }

    /// The best point so far, with [`Stop::Interrupted`] if the search could go on.
    ///
    /// # Errors
    /// [`Error::NoFiniteValue`] if there is none.
    pub fn minimum(&self) -> Result<Minimum, Error> {
        let Self { search, space, state, .. } = self;
        let mut ledger = Cow::Borrowed(&state.ledger);
        for (_, position, early) in state.pending(space.dim()) {
            early.inspect(|early| ledger.to_mut().enter(search, space, position, early));
        }
        let best = ledger
            .best
            .as_ref()
            .filter(|_| ledger.failed_evaluations < ledger.evaluations)
            .ok_or_else(|| {
                self.refusal.clone().unwrap_or(Error::no_finite_value(ledger.evaluations))
            })?;
        let (best, error) = match &state.portfolio.findings.estimate {
            Some((estimate, error)) => (estimate, *error),
            None => (best, f64::INFINITY),
        };
        let (at, violation) =
            ledger.answer.as_ref().map_or((best, 0.0), |it| (&it.at, it.violation));
        let is_feasible = violation <= search.settings.constraint_tolerance();
        let stop = self.stop.unwrap_or(Stop::Interrupted);
        Ok(Minimum {
            x: space.point(&at.position),
            value: search.signed(at.value),
            violation,
            is_feasible,
            evaluations: ledger.evaluations,
            failed_evaluations: ledger.failed_evaluations,
            stop,
            standard_error: search.settings.noisy().then_some(error),
            is_noisy: ledger.is_noisy,
            is_local_minimum: match stop {
                _ if !is_feasible => false,
                Stop::Converged => true,
                Stop::Constant | Stop::Unbounded => false,
                _ => state.portfolio.has_settled(search, best) || state.portfolio.rests_at(best),
            },
        })
    }

    /// The number of values told so far.
    pub fn evaluations(&self) -> u64 {
        let early = self.state.pending(self.space.dim()).filter_map(|(_, _, early)| early);
        self.state.ledger.evaluations + early.count() as u64
    }

    /// The settings that it began with.
    pub fn search(&self) -> &Search {
        &self.search
    }

    /// The most values that the search will ask for.
    pub fn max_evaluations(&self) -> u64 {
        self.search.budget()
    }

    /// The best-so-far curve: the number of each evaluation that set a record, from 1, and its
    /// value. Records within 1 % of each other in number are thinned out, but the first and the
    /// last are always there. Evaluations are numbered in the order in which they were asked for.
    /// Under [`Search::noisy`] the values are means, and the last need not be the result's.
    pub fn improvements(&self) -> &[(u64, f64)] {
        &self.state.ledger.improvements
    }

    /// The positions that need values, each with its number in the round.
    fn waiting(&self) -> impl Iterator<Item = (usize, &[f64])> {
        let left = self.search.budget().saturating_sub(self.state.ledger.evaluations);
        let left = if self.stop.is_some() { 0 } else { left.try_into().unwrap_or(usize::MAX) };
        let pending = self.state.pending(self.space.dim()).take(left);
        pending
            .filter_map(|(number, position, early)| early.is_none().then_some((number, position)))
    }

    /// The numbers in the round of waiting points. A round may have the same point twice.
    pub(crate) fn numbers_of(&self, points: &[impl AsRef<[f64]>]) -> Result<Vec<usize>, Error> {
        // Adding 0 turns −0 into 0.
        let bits = |x: &[f64]| x.iter().map(|x| (x + 0.0).to_bits()).collect::<Vec<_>>();
        let mut numbers = HashMap::<_, Vec<_>>::new();
        for (number, position) in self.waiting() {
            numbers.entry(bits(&self.space.point(position))).or_default().insert(0, number);
        }
        let number_of = |x: &[f64]| {
            let remedy = "one that was asked for and has no value yet, with all its digits";
            let number = numbers.get_mut(&bits(x)).and_then(Vec::pop);
            number.ok_or_else(|| {
                Error::invalid("a point", format!("{:.200}", format!("{x:?}")), remedy)
            })
        };
        points.iter().map(AsRef::as_ref).map(number_of).collect()
    }

    /// [`Self::tell`] for no more values than are waiting.
    pub(crate) fn accept(&mut self, outputs: &[impl AsRef<[f64]>]) -> Result<(), Error> {
        self.enter(self.waiting().map(|(number, _)| number).take(outputs.len()).collect(), outputs)
    }

    pub(crate) fn enter(
        &mut self,
        numbers: Vec<usize>,
        outputs: &[impl AsRef<[f64]>],
    ) -> Result<(), Error> {
        outputs.iter().try_for_each(|it| self.search.check_outputs(it.as_ref()))?;
        let waiting = LazyCell::new(|| self.waiting().collect::<HashMap<_, _>>());
        let evaluation = |(number, told): (usize, &[f64])| {
            (number, Evaluation::new(&self.search, || self.space.point(waiting[&number]), told))
        };
        let evaluations: Vec<_> =
            numbers.into_iter().zip(outputs.iter().map(AsRef::as_ref)).map(evaluation).collect();
        drop(waiting);
        self.state.tell(&self.search, &self.space, evaluations);
        self.review();
        Ok(())
    }

    /// Decides whether to stop.
    pub(crate) fn review(&mut self) {
        self.stop = self.stop.or_else(|| self.reason_to_stop());
    }

    fn reason_to_stop(&self) -> Option<Stop> {
        let Self { search, space, state: State { ledger, portfolio, .. }, .. } = self;
        let (best, settings) = (ledger.best.as_ref(), &search.settings);
        let spent = ledger.evaluations >= search.budget();
        let late = has_passed(self.deadline);
        // Looking only between rounds makes the end independent of how the values were batched.
        if !(self.state.is_between_rounds() || spent || late) {
            return None;
        }
        let stall = if best.is_some() { settings.stall() } else { settings.stall().min(HOPELESS) };
        let stalled = ledger.stalled_for(settings.tolerance()) >= stall;
        let only_point = space.dim() == 0 && ledger.evaluations > 0;
        let findings = &portfolio.findings;
        // Under noise, the last swarm's answer must have its value first.
        let is_assessed = !settings.noisy() || findings.due > 0 || findings.consensus.is_none();
        let converged = is_assessed && strategy::has_converged(search, findings, ledger);
        let restarted = is_assessed && portfolio.ended > settings.max_restarts();
        let reached = match &findings.estimate {
            Some((estimate, _)) => findings.was_promised.then_some(estimate),
            None => best.filter(|_| !settings.noisy()),
        };
        let polished = ledger.evaluations >= settings.polish_after()
            && ledger.has_varied
            && best.is_some_and(|best| portfolio.has_settled(search, best));
        let is_constant = !ledger.has_varied && ledger.evaluations - ledger.failed_evaluations > 1;
        let gives_up =
            converged || restarted || spent || stalled || late || ledger.evaluations >= MONOTONOUS;
        let has_run_away = best.is_some_and(|Found { position, .. }| {
            space.has_escaped(position) || (converged && space.has_vanished(position))
        });
        let reasons = [
            (Stop::Target, reached.is_some_and(|it| it.value <= search.goal())),
            (Stop::Constant, is_constant && gives_up),
            (Stop::Unbounded, ledger.has_varied && has_run_away),
            (Stop::Converged, converged || only_point),
            (Stop::MaxRestarts, restarted),
            (Stop::MaxEvaluations, spent || polished),
            (Stop::Stall, stalled),
            (Stop::TimeLimit, late),
        ];
        let reason = reasons.into_iter().find_map(|(reason, holds)| holds.then_some(reason))?;
        let is_outside = |it: &Answer| it.violation > settings.constraint_tolerance();
        Some(if ledger.answer.as_ref().is_some_and(is_outside) { Stop::Infeasible } else { reason })
    }
}

pub(crate) fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}
