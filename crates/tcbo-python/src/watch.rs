//! Ctrl-C and the progress bar, while Rust works.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use tcbo_study::Progress;

use crate::fault::Fallible;

/// How often signals are looked for.
const INTERVAL: Duration = Duration::from_millis(50);
/// Shorter work shows no bar.
const PATIENCE: Duration = Duration::from_secs(1);
/// How long interrupted work may take to store what it has finished.
const GRACE: Duration = Duration::from_millis(400);

/// For work that runs on the calling thread, where Python handles its signals.
pub(crate) struct Watch {
    started: Instant,
    looked: Instant,
    shows_progress: bool,
    bar: Option<Py<PyAny>>,
}

impl Watch {
    pub(crate) fn new(shows_progress: bool) -> Self {
        let now = Instant::now();
        Self { started: now, looked: now, shows_progress, bar: None }
    }

    /// Cheap enough for every step. It raises what a signal's handler raises.
    pub(crate) fn see(&mut self, done: u64, total: u64) -> PyResult<()> {
        if self.looked.elapsed() < INTERVAL {
            return Ok(());
        }
        self.looked = Instant::now();
        let is_due = self.shows_progress && total > 0 && self.started.elapsed() > PATIENCE;
        let look = |py: Python<'_>| {
            if is_due && self.bar.is_none() {
                self.bar = Some(py.import("tcbo._progress")?.call_method0("Bar")?.unbind());
            }
            self.bar
                .iter()
                .try_for_each(|bar| bar.call_method1(py, "show", (done, total)).map(drop))?;
            py.check_signals()
        };
        Python::try_attach(look).unwrap_or(Ok(()))
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.take() {
            // A bar that cannot be wiped does no harm.
            Python::try_attach(|py| drop(bar.call_method0(py, "close")));
        }
    }
}

/// What work on another thread shares with the thread that waits for it.
#[derive(Default)]
pub(crate) struct Link {
    pub(crate) stop: Arc<AtomicBool>,
    progress: Mutex<Progress>,
}

impl Link {
    pub(crate) fn report(&self, progress: Progress) {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = progress;
    }
}

/// Does `work` on a thread of its own, and waits without the interpreter's lock.
///
/// Ctrl-C raises the link's flag. Work that is slow to notice is left to end by itself.
pub(crate) fn in_background<T: Send + 'static>(
    py: Python<'_>,
    shows_progress: bool,
    work: impl FnOnce(&Link) -> Fallible<T> + Send + 'static,
) -> Fallible<T> {
    let (link, (sender, receiver)) = (Arc::new(Link::default()), mpsc::channel());
    let shared = Arc::clone(&link);
    thread::Builder::new().spawn(move || drop(sender.send(work(&shared)))).map_err(PyErr::from)?;
    py.detach(move || {
        let mut watch = Watch::new(shows_progress);
        loop {
            match receiver.recv_timeout(INTERVAL) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("a fault in tcbo ended the work").into());
                }
            }
            let now = *link.progress.lock().unwrap_or_else(PoisonError::into_inner);
            if let Err(interrupt) = watch.see(now.updates_done, now.updates_total) {
                link.stop.store(true, Ordering::Relaxed);
                drop(receiver.recv_timeout(GRACE));
                return Err(interrupt.into());
            }
        }
    })
}
