//! The loops that call an objective.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Instant;

use tcbo_sde::Error;

use crate::optimizer::{Optimizer, has_passed};
use crate::outcome::Minimum;
use crate::search::Search;

/// The objective's error, or else whether the search could take its outputs.
type Ran<E> = Result<Result<(), Error>, E>;

impl Search {
    /// Runs the search. A value that is NaN or infinite counts as failed, and has weight zero.
    ///
    /// # Errors
    /// If a setting makes no sense, or no value is finite.
    pub fn minimize(&self, mut objective: impl FnMut(&[f64]) -> f64) -> Result<Minimum, Error> {
        self.minimize_constrained(|x| [objective(x)])
    }
}

impl Optimizer {
    /// Evaluates until the search stops. After each step it calls `go_on`, and returns if that
    /// says `false`. The result is then in [`minimum`](Self::minimum).
    ///
    /// ```
    /// let mut optimizer = tcbo_search::Search::within(&[(0.0, 4.0)]).optimizer()?;
    /// let simulate = |x: &[f64]| Ok::<_, std::io::Error>(x[0].cos());
    /// optimizer.run(simulate, |now| now.evaluations() < 500)?;
    /// assert!(optimizer.minimum()?.value < -0.999);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The objective's first error. The values before it are kept, and another call goes on from
    /// the point that failed.
    pub fn run<E>(
        &mut self,
        mut objective: impl FnMut(&[f64]) -> Result<f64, E>,
        go_on: impl FnMut(&Self) -> bool,
    ) -> Result<(), E> {
        self.refusal = self.run_in_turn(|x| objective(x).map(|value| [value]), go_on)?.err();
        Ok(())
    }

    /// As [`run`](Self::run), for an objective that gives each point's [`outputs`](Search::outputs).
    /// If it has more than one, `run` takes no values, and [`minimum`](Self::minimum) says so.
    ///
    /// # Errors
    /// Also if a point has another number of outputs.
    pub fn run_constrained<T: AsRef<[f64]>, E: From<Error>>(
        &mut self,
        objective: impl FnMut(&[f64]) -> Result<T, E>,
        go_on: impl FnMut(&Self) -> bool,
    ) -> Result<(), E> {
        Ok(self.run_in_turn(objective, go_on)??)
    }

    fn run_in_turn<T: AsRef<[f64]>, E>(
        &mut self,
        mut objective: impl FnMut(&[f64]) -> Result<T, E>,
        go_on: impl FnMut(&Self) -> bool,
    ) -> Ran<E> {
        let deadline = self.deadline;
        let evaluate = |points: &[Vec<f64>], values: &mut Vec<T>| {
            let mut in_time = points.iter().take_while(|_| !has_passed(deadline));
            in_time.try_for_each(|x| objective(x).map(|value| values.push(value)))
        };
        self.drive(evaluate, go_on)
    }

    /// As [`run`](Self::run) and with the same result, on one thread for each copy of the
    /// objective in `workers`. It pays when one value takes 0.1 ms or more.
    ///
    /// ```
    /// let mut optimizer = tcbo_search::Search::within(&[(0.0, 4.0)]).target(-0.999).optimizer()?;
    /// let simulate = |x: &[f64]| Ok::<_, std::io::Error>(x[0].cos());
    /// optimizer.run_parallel(&mut [simulate; 4], |_| true)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The error of the earliest point that failed. Values of later points are dropped.
    ///
    /// # Panics
    /// If `workers` is empty.
    pub fn run_parallel<E: Send>(
        &mut self,
        workers: &mut [impl FnMut(&[f64]) -> Result<f64, E> + Send],
        go_on: impl FnMut(&Self) -> bool,
    ) -> Result<(), E> {
        let workers = workers.iter_mut().map(|worker| |x: &[f64]| worker(x).map(|value| [value]));
        self.refusal = self.run_at_once(&mut workers.collect::<Vec<_>>(), go_on)?.err();
        Ok(())
    }

    /// [`run_parallel`](Self::run_parallel) for the objectives of
    /// [`run_constrained`](Self::run_constrained), with the errors and the panic of both.
    pub fn run_parallel_constrained<T: AsRef<[f64]> + Send, E: From<Error> + Send>(
        &mut self,
        workers: &mut [impl FnMut(&[f64]) -> Result<T, E> + Send],
        go_on: impl FnMut(&Self) -> bool,
    ) -> Result<(), E> {
        Ok(self.run_at_once(workers, go_on)??)
    }

    fn run_at_once<T: AsRef<[f64]> + Send, E: Send>(
        &mut self,
        workers: &mut [impl FnMut(&[f64]) -> Result<T, E> + Send],
        go_on: impl FnMut(&Self) -> bool,
    ) -> Ran<E> {
        assert!(!workers.is_empty(), "run_parallel needs at least one worker");
        let deadline = self.deadline;
        let evaluate = |points: &[Vec<f64>], values: &mut Vec<T>| {
            let mut answers = share_out(workers, points, deadline).into_iter();
            answers.try_for_each(|(_, answer)| answer.map(|value| values.push(value)))
        };
        self.drive(evaluate, go_on)
    }

    fn drive<T: AsRef<[f64]>, E>(
        &mut self,
        mut evaluate: impl FnMut(&[Vec<f64>], &mut Vec<T>) -> Result<(), E>,
        mut go_on: impl FnMut(&Self) -> bool,
    ) -> Ran<E> {
        while let Some(points) = self.ask() {
            let mut values = Vec::with_capacity(points.len());
            let outcome = evaluate(&points, &mut values);
            let taken = self.accept(&values);
            outcome?;
            if taken.is_err() || !go_on(self) {
                return Ok(taken);
            }
        }
        Ok(Ok(()))
    }
}

/// Each worker takes the next point whenever it is free. A point that is taken gets its answer,
/// so the answers are those of the first points, in order and without a gap.
fn share_out<T: Send, E: Send>(
    workers: &mut [impl FnMut(&[f64]) -> Result<T, E> + Send],
    points: &[Vec<f64>],
    deadline: Option<Instant>,
) -> Vec<(usize, Result<T, E>)> {
    let (next, failed) = (AtomicUsize::new(0), AtomicBool::new(false));
    let work = |worker: &mut dyn FnMut(&[f64]) -> Result<T, E>| {
        let mut answers = Vec::new();
        while !failed.load(Relaxed) && !has_passed(deadline) {
            let i = next.fetch_add(1, Relaxed);
            let Some(x) = points.get(i) else { break };
            let answer = worker(x);
            failed.fetch_or(answer.is_err(), Relaxed);
            answers.push((i, answer));
        }
        answers
    };
    let (first, others) = workers.split_at_mut(1);
    let mut answers = thread::scope(|scope| {
        // A thread that the system refuses leaves its points to the others.
        let threads: Vec<_> = (others.iter_mut().take(points.len() - 1))
            .filter_map(|worker| thread::Builder::new().spawn_scoped(scope, || work(worker)).ok())
            .collect();
        let mut answers = work(&mut first[0]);
        for thread in threads {
            answers.extend(thread.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        answers
    });
    answers.sort_by_key(|(i, _)| *i);
    answers
}
