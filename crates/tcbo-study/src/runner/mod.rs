//! Runs cells: each once, on all threads, and only what the store lacks.

mod estimate;
mod job;
mod memory;
mod own;
mod plan;
mod shard;
mod workers;

use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use job::Job;
use plan::{Plan, Request, Task};
pub use shard::Shard;

use crate::limits::{MAX_THREADS, require_runs, require_threads, require_updates};
use crate::run::Run;
use crate::simulation::Problem;
use crate::store::Log;
use crate::study::Entry;
use crate::{Cell, Error, Outcomes, Store, StoredStudy, Study};

/// How far a [`Runner`] has come. An update is one coordinate of one particle for one step.
/// In [`Runner::study`], it is a whole run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The updates computed so far. Those that a diverged run skipped count too.
    pub updates_done: u64,
    /// The updates to compute, without those that are stored or belong to other shards.
    pub updates_total: u64,
    /// The cells asked for.
    pub cells: usize,
    /// The cells that were complete in the store at the start.
    pub cells_reused: usize,
}

/// Repeats cells with seeded runs.
///
/// Cells that differ only in steps, success rule or tolerance share their trajectories: a shorter
/// run is read off the longer one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Runner {
    seed: u64,
    threads: usize,
    store: Option<Store>,
    shard: Shard,
    stop: Arc<AtomicBool>,
}

impl Default for Runner {
    /// With seed 1.
    fn default() -> Self {
        Self::new(1)
    }
}

impl Runner {
    /// A runner that does all the work, on every core, and stores nothing.
    pub fn new(seed: u64) -> Self {
        Self {
            seed,
            threads: cores().min(MAX_THREADS),
            store: None,
            shard: Shard::default(),
            stop: Arc::default(),
        }
    }

    /// The number of threads, from 1 to [`MAX_THREADS`]. It changes only the speed.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Reuses the runs in `store`, and saves new ones there as they finish.
    pub fn store(self, store: Store) -> Self {
        Self { store: Some(store), ..self }
    }

    /// Computes only this share of the runs.
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Ends the work with [`Error::Interrupted`] within a step of `flag` becoming true.
    pub fn stop_on(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop: flag, ..self }
    }

    /// Runs each cell `runs` times, and gives its outcomes in the order of `cells`.
    ///
    /// A cell is `None` only if some of its runs belong to another shard and are not stored yet.
    ///
    /// # Errors
    /// If a cell is invalid or a limit is passed, which is found before any run starts, or if the
    /// store cannot be read or written.
    pub fn run(&self, cells: &[Cell], runs: u64) -> Result<Vec<Option<Outcomes>>, Error> {
        self.run_with_progress(cells, runs, |_| {})
    }

    /// As [`Runner::run`]. `watch` is called on this thread, at the start and as runs finish.
    ///
    /// # Errors
    /// As [`Runner::run`].
    pub fn run_with_progress(
        &self,
        cells: &[Cell],
        runs: u64,
        watch: impl FnMut(Progress),
    ) -> Result<Vec<Option<Outcomes>>, Error> {
        let requests = cells.iter().map(|cell| Request { cell, seed: self.seed, runs });
        self.fulfil(requests.collect(), watch)
    }

    /// As [`Runner::run_with_progress`], for the cells of a study, with its own seeds and runs.
    ///
    /// # Errors
    /// As [`Runner::run`].
    pub fn sweep(
        &self,
        study: &Study,
        watch: impl FnMut(Progress),
    ) -> Result<Vec<Option<Outcomes>>, Error> {
        let entries: Vec<Entry> = study.entries().collect::<Result<_, _>>()?;
        self.fulfil(requests(&entries), watch)
    }

    /// The work that [`Runner::sweep`] would start with, and roughly how long it would take here.
    /// It times a few shortened runs, and writes nothing.
    ///
    /// # Errors
    /// As [`Runner::run`].
    pub fn estimate(&self, study: &Study) -> Result<(Progress, Duration), Error> {
        let entries: Vec<Entry> = study.entries().collect::<Result<_, _>>()?;
        let (_, tasks, progress) = self.prepare(checked(requests(&entries))?)?;
        let runs: usize = tasks.iter().map(|task| task.runs.len()).sum();
        let seconds =
            estimate::seconds(&tasks)? / self.threads.min(cores()).min(runs.max(1)) as f64;
        Ok((progress, Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)))
    }

    fn prepare<'a, J: Job>(&self, requests: Vec<Request<'a, J>>) -> Result<Work<'a, J>, Error> {
        require_threads(self.threads)?;
        let cells = requests.len();
        let plan = Plan::new(requests, tcbo::NUMERICS_VERSION, self.store.as_ref())?;
        let tasks = plan.tasks(self.shard);
        let updates_total = tasks.iter().map(Task::work).sum();
        let cells_reused = plan.known().filter(|&(_, _, serves)| serves).count();
        Ok((plan, tasks, Progress { updates_done: 0, updates_total, cells, cells_reused }))
    }

    /// Performs the tasks, and adds their runs to the store and the plan as they finish.
    fn complete<'a, J: Job>(
        &self,
        (mut plan, tasks, mut progress): Work<'a, J>,
        perform: impl Fn(&Task<'_, J>) -> Result<Vec<Vec<J::Run>>, Error> + Sync,
        mut watch: impl FnMut(Progress),
    ) -> Result<Plan<'a, J>, Error> {
        watch(progress);
        let store = self.store.as_ref().filter(|_| !tasks.is_empty());
        let mut log = store.map(Store::start_log).transpose()?;
        let computed = workers::compute(tasks, self.threads, perform, |pieces| {
            if let Some(log) = &mut log {
                log.append(pieces.iter().flat_map(|piece| &piece.records))?;
            }
            for piece in pieces {
                progress.updates_done += piece.work;
                piece.records.into_iter().for_each(|record| plan.insert(record));
            }
            watch(progress);
            Ok(())
        });
        computed.and(log.as_mut().map_or(Ok(()), Log::sync))?;
        Ok(plan)
    }

    fn fulfil(
        &self,
        requests: Vec<Request<'_, Cell>>,
        watch: impl FnMut(Progress),
    ) -> Result<Vec<Option<Outcomes>>, Error> {
        let work = self.prepare(checked(requests)?)?;
        memory::require_room(&work.1, self.threads)?;
        // The threads that find no run of their own join those of the others.
        let runs: usize = work.1.iter().map(|task| task.runs.len()).sum();
        let threads = self.threads.div_ceil(runs.max(1));
        let plan = self.complete(work, |task| simulate(task, threads, &self.stop), watch)?;
        let served =
            plan.known().map(|(request, runs, serves)| outcomes(request, runs).filter(|_| serves));
        Ok(served.collect())
    }
}

/// What is known, what is left to do, and how much that is.
type Work<'a, J> = (Plan<'a, J>, Vec<Task<'a, J>>, Progress);

fn simulate(
    task: &Task<'_, Cell>,
    threads: usize,
    stop: &AtomicBool,
) -> Result<Vec<Vec<Run>>, Error> {
    let threads = NonZero::new(threads).unwrap_or(NonZero::<usize>::MIN);
    let problem = Problem::new(task.cell, task.seed)?.threads(threads);
    let steps: Vec<u64> = task.stops.iter().map(|stop| stop.steps).collect();
    let mut at_stops = vec![Vec::new(); steps.len()];
    for number in task.runs.clone() {
        for (runs, run) in at_stops.iter_mut().zip(problem.run(number, &steps, stop)?) {
            runs.push(run);
        }
    }
    Ok(at_stops)
}

fn outcomes(request: &Request<'_, Cell>, runs: &Arc<Vec<Run>>) -> Option<Outcomes> {
    Outcomes::new(request.cell, request.seed, runs, request.runs as usize)
}

fn checked(requests: Vec<Request<'_, Cell>>) -> Result<Vec<Request<'_, Cell>>, Error> {
    require_runs(requests.iter().map(|request| request.runs), 1)?;
    let mut all_updates = 0;
    for Request { cell, runs, .. } in &requests {
        cell.check()?;
        all_updates += cell.updates(cell.steps) * u128::from(*runs);
    }
    require_updates(all_updates).map(|()| requests)
}

impl Store {
    /// The outcomes of each of a study's cells, or `None` where a run is missing.
    /// Nothing is computed, so this works for every numerics version.
    ///
    /// # Errors
    /// If the store cannot be read.
    pub fn outcomes(&self, stored: &StoredStudy) -> Result<Vec<Option<Outcomes>>, Error> {
        let entries: Vec<Entry> = stored.study().entries().collect::<Result<_, _>>()?;
        let plan = Plan::new(checked(requests(&entries))?, stored.numerics_version(), Some(self))?;
        Ok(plan.known().map(|(request, runs, _)| outcomes(request, runs)).collect())
    }
}

fn requests(entries: &[Entry]) -> Vec<Request<'_, Cell>> {
    entries
        .iter()
        .map(|Entry { cell, seed, runs }| Request { cell, seed: *seed, runs: *runs })
        .collect()
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}
