//! Spreads tasks over threads, in small pieces and in order.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError, mpsc};
use std::thread;

use super::Job;
use super::plan::Task;
use crate::Error;
use crate::store::Record;

/// The estimated cost of a piece, about 50 ms: cheap to hand out, and little to lose in a crash.
pub(super) const PIECE_COST: u128 = 50_000_000;
/// How many finished pieces may wait for the thread that stores them.
const BACKLOG: usize = 256;

/// A finished piece of a task, with a record for each of its stops.
pub(super) struct Piece<R> {
    pub(super) work: u64,
    pub(super) records: Vec<Record<R>>,
}

struct Queue<'a, J> {
    tasks: VecDeque<Task<'a, J>>,
    cost_left: u128,
    threads: usize,
}

impl<'a, J: Job> Queue<'a, J> {
    /// Pieces shrink to single runs toward the end, so that all threads finish together.
    fn next_piece(&mut self) -> Option<Task<'a, J>> {
        let mut piece = self.tasks.pop_front()?;
        let budget = PIECE_COST.min(self.cost_left / (4 * self.threads as u128));
        let runs = (budget * piece.runs.len() as u128 / piece.cost()).max(1) as usize;
        if runs < piece.runs.len() {
            let middle = piece.runs.start + runs;
            self.tasks.push_front(Task { runs: middle..piece.runs.end, ..piece.clone() });
            piece.runs.end = middle;
        }
        self.cost_left -= piece.cost();
        Some(piece)
    }
}

/// Computes all tasks. `perform` gives a task's runs at each of its stops. `collect` runs on the
/// calling thread, as does `perform` if there is only one.
///
/// After an error no piece is begun, and those that are under way are still collected.
pub(super) fn compute<J: Job>(
    tasks: Vec<Task<'_, J>>,
    threads: usize,
    perform: impl Fn(&Task<'_, J>) -> Result<Vec<Vec<J::Run>>, Error> + Sync,
    mut collect: impl FnMut(Vec<Piece<J::Run>>) -> Result<(), Error>,
) -> Result<(), Error> {
    let at_once = threads.min(tasks.iter().map(|task| task.runs.len()).sum());
    let cost_left = tasks.iter().map(Task::cost).sum();
    let queue = Mutex::new(Queue { tasks: tasks.into(), cost_left, threads: at_once });
    let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let finish_next = || {
        let task = queue().next_piece()?;
        let runs = perform(&task).inspect_err(|_| queue().tasks.clear());
        Some(runs.map(|runs| Piece::new(&task, runs)))
    };
    let pieces = || std::iter::from_fn(&finish_next);
    if threads == 1 {
        return pieces().try_for_each(|piece| collect(vec![piece?]));
    }
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(BACKLOG);
        for sender in vec![sender; at_once] {
            let work = move || pieces().all(|piece| sender.send(piece).is_ok());
            thread::Builder::new().spawn_scoped(scope, work).map_err(Error::Thread)?;
        }
        let mut fault = None;
        while let Ok(first) = receiver.recv() {
            let waiting = std::iter::once(first).chain(receiver.try_iter().take(BACKLOG));
            let note = |piece: Result<_, _>| piece.map_err(|e| _ = fault.get_or_insert(e)).ok();
            collect(waiting.filter_map(note).collect())?;
        }
        fault.map_or(Ok(()), Err)
    })
}

impl<R> Piece<R> {
    fn new<J: Job>(task: &Task<'_, J>, runs: Vec<Vec<R>>) -> Self {
        let at_stops = task.stops.iter().zip(runs);
        let records =
            at_stops.map(|(stop, runs)| Record { key: stop.key, first: task.runs.start, runs });
        Self { work: task.work(), records: records.collect() }
    }
}
