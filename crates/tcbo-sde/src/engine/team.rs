//! The threads that share a large swarm.

use std::num::NonZero;
use std::sync::{LazyLock, Mutex, PoisonError};
use std::thread;

static CORES: LazyLock<usize> =
    LazyLock::new(|| thread::available_parallelism().map_or(1, NonZero::get));

/// So many threads, or by default one for each core. None outlives a call of [`Self::map`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Team(pub(super) Option<NonZero<usize>>);

impl Team {
    pub(super) fn size(self) -> usize {
        self.0.map_or_else(|| *CORES, NonZero::get)
    }

    /// The results of `work`, in the order of the `pieces`. Each thread takes the next when it is free.
    pub(super) fn map<P, R: Send>(
        self,
        pieces: impl ExactSizeIterator<Item = P> + Send,
        work: impl Fn(P) -> R + Sync,
    ) -> Vec<R> {
        let mut results: Vec<Option<R>> = (0..pieces.len()).map(|_| None).collect();
        let threads = self.size().min(pieces.len());
        let queue = Mutex::new(pieces.zip(&mut results));
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let share = || {
            while let Some((piece, result)) = next() {
                *result = Some(work(piece));
            }
        };
        thread::scope(|scope| {
            for _ in 1..threads {
                // If the system refuses a thread, the others do its share.
                _ = thread::Builder::new().spawn_scoped(scope, share);
            }
            share();
        });
        drop(queue);
        results.into_iter().flatten().collect()
    }
}
