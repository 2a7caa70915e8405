//! Repeats a function of the user's own, with the scheduler and the store of all other runs.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::plan::{Plan, Request, Task};
use super::workers::PIECE_COST;
use super::{Job, Progress, Runner};
use crate::own::{OwnCell, OwnStudy};
use crate::store::Key;
use crate::{Error, Grid, Measures, Results, RunError, Store, Trial};

impl Runner {
    /// Calls `run` `runs` times for each cell of `grid`, each time with a seed of its own.
    ///
    /// Threads, shards, the store and `watch` work as in [`Runner::run_with_progress`]. With one
    /// thread, `run` is called on this one. With a store in `DIR/store`, `tcbo report DIR` draws
    /// the results.
    ///
    /// ```
    /// use tcbo::{Builtin, Scheme, Setup};
    /// use tcbo_study::{Grid, Measures, Runner, Trial};
    ///
    /// let run = |trial: Trial<'_>| {
    ///     let setup = Setup::new(2, 50).scheme(Scheme::default().sigma(trial.get("sigma")?));
    ///     let mut swarm = setup.swarm(&Builtin::Ackley, trial.seed())?;
    ///     swarm.run(300)?;
    ///     let error = swarm.consensus()?.iter().map(|c| c * c).sum::<f64>().sqrt();
    ///     Ok(Measures::new().number("error", error).flag("success", error < 0.1))
    /// };
    /// let grid = Grid::new("ackley-1").axis("sigma", [0.0, 0.5]);
    /// let results = Runner::new(1).study(&grid, 20, run, |_| {})?;
    /// let error = |cell| results.summary(cell, "error").unwrap().mean;
    /// assert!(error(1) < error(0));
    /// # Ok::<(), tcbo_study::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the grid is invalid, or the store cannot be read or written. If `run` fails or panics,
    /// [`Error::Run`] names its cell and seed, once the runs that were under way are stored.
    pub fn study(
        &self,
        grid: &Grid,
        runs: u64,
        run: impl Fn(Trial<'_>) -> Result<Measures, RunError> + Sync,
        watch: impl FnMut(Progress),
    ) -> Result<Results, Error> {
        let study = OwnStudy::new(grid.clone(), self.seed, runs)?;
        let cells: Vec<_> = study.cells().collect();
        let work = self.prepare(requests(&cells))?;
        let id =
            self.store.as_ref().map(|store| store.add_study_file(study.to_toml())).transpose()?;
        let measure = |trial: Trial<'_>| {
            if self.stop.load(Ordering::Relaxed) {
                return Err(Error::Interrupted);
            }
            let outcome = catch_unwind(AssertUnwindSafe(|| run(trial))).unwrap_or_else(panicked);
            let checked =
                outcome.and_then(|measures| Ok(study.check(&measures).map(|()| measures)?));
            checked.map_err(|source| Error::Run { call: trial.to_string(), source })
        };
        let perform = |task: &Task<'_, OwnCell<'_>>| {
            let runs = task.runs.clone().map(|number| measure(task.cell.trial(number)));
            Ok(vec![runs.collect::<Result<_, _>>()?])
        };
        let results = results(&study, &self.complete(work, perform, watch)?);
        Ok(match id {
            Some(id) => results.stored_as(id, tcbo::NUMERICS_VERSION),
            None => results,
        })
    }
}

impl Store {
    pub(crate) fn own_results(&self, study: OwnStudy, numerics: u32) -> Result<Results, Error> {
        let cells: Vec<_> = study.cells().collect();
        Ok(results(&study, &Plan::new(requests(&cells), numerics, Some(self))?))
    }
}

fn requests<'a, 'b>(cells: &'a [OwnCell<'b>]) -> Vec<Request<'a, OwnCell<'b>>> {
    cells
        .iter()
        .map(|cell| Request { cell, seed: cell.study.seed, runs: cell.study.runs })
        .collect()
}

fn results(study: &OwnStudy, plan: &Plan<'_, OwnCell<'_>>) -> Results {
    let runs = plan.known().map(|(_, runs, serves)| serves.then(|| Arc::clone(runs)));
    Results::of_own(study.clone(), runs.collect())
}

fn panicked(payload: Box<dyn Any + Send>) -> Result<Measures, RunError> {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
    Err(format!("it panicked: {text}").into())
}

impl Job for OwnCell<'_> {
    type Run = Measures;

    fn keys(&self, numerics: u32, seed: u64) -> (Key, Key) {
        let (name, parameters) = (&self.study.name, self.description());
        let key = Key::of(&format!("name={name}\nnumerics={numerics} seed={seed}\n{parameters}"));
        (key, key)
    }

    fn last_step(&self) -> u64 {
        0
    }

    fn needs(&self) -> usize {
        1
    }

    fn work(&self, _: u64) -> u128 {
        1
    }

    /// It is not known, so each run is a piece of its own, and is stored as soon as it ends.
    fn cost(&self, _: u64) -> u128 {
        PIECE_COST
    }
}
