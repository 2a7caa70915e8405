//! How much work one call may ask for.

use crate::Error;

/// The most runs of all cells together. Each takes 72 bytes of memory.
pub const MAX_RUNS: u64 = 100_000_000;
/// The most threads of one [`Runner`](crate::Runner).
pub const MAX_THREADS: usize = 4096;
/// Keeps the count of updates within a `u64`. It is decades on one core.
const MAX_UPDATES: u128 = 1_000_000_000_000_000_000;

pub(crate) fn require_threads(threads: usize) -> Result<(), Error> {
    match threads {
        1..=MAX_THREADS => Ok(()),
        _ => Err(Error::invalid("threads", threads, format!("from 1 to {MAX_THREADS}"))),
    }
}

/// Checks numbers of runs, each of which `repeats` cells have.
pub(crate) fn require_runs(runs: impl Iterator<Item = u64>, repeats: usize) -> Result<(), Error> {
    let mut total = 0;
    for runs in runs {
        if runs == 0 {
            return Err(Error::invalid("runs", 0, "at least 1"));
        }
        total += u128::from(runs) * repeats as u128;
    }
    if total > MAX_RUNS.into() {
        return Err(Error::invalid(
            "the number of runs in all",
            total,
            format!("at most {MAX_RUNS}"),
        ));
    }
    Ok(())
}

pub(crate) fn require_updates(updates: u128) -> Result<(), Error> {
    if updates > MAX_UPDATES {
        let name = "dim × particles × steps × runs in all";
        return Err(Error::invalid(name, format!("{:.1e}", updates as f64), "at most 1e18"));
    }
    Ok(())
}
