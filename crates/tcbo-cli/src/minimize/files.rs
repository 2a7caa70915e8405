//! The checkpoint and the convergence plot.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use anyhow::{Context, ensure};
use tcbo::{Optimizer, Search};
use tcbo_plot::{Axis, Chart, Figure, Format, Series};

const LARGEST_CHECKPOINT: u64 = 4 << 30;

/// Resumes from `path`, or begins the search if there is no such file.
pub(super) fn resume(search: &Search, path: &Path) -> anyhow::Result<Optimizer> {
    let fresh = search.optimizer()?;
    let read = || match path.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(fresh),
        metadata => {
            let metadata = metadata?;
            ensure!(metadata.is_file(), "it is not a file");
            ensure!(metadata.len() <= LARGEST_CHECKPOINT, "it is larger than 4 GiB");
            let mut bytes = Vec::new();
            File::open(path)?.read_to_end(&mut bytes)?;
            Ok(search.resume(&String::from_utf8_lossy(&bytes))?)
        }
    };
    read().with_context(|| format!("cannot resume from {}", path.display()))
}

pub(super) fn save(optimizer: &Optimizer, path: &Path) -> anyhow::Result<()> {
    Ok(tcbo_study::write_atomically(path, optimizer.checkpoint())?)
}

/// Finds a mistake in the plot's name before the search, not after it.
pub(super) fn check_plot(path: &Path) -> anyhow::Result<()> {
    Format::from_path(path)?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    ensure!(folder.is_none_or(Path::is_dir), "the folder of {} does not exist", path.display());
    Ok(())
}

/// Draws the steps of (evaluations, best value), of which there is at least one.
pub(super) fn plot(history: &[(u64, f64)], path: &Path) -> anyhow::Result<()> {
    // A log axis cannot show 0 or less, so such a run is drawn as its distance from where it ended.
    let last = history[history.len() - 1].1;
    let (axis, floor) = match last {
        _ if last > 0.0 => (Axis::log("best value"), 0.0),
        _ if history[0].1 == last => (Axis::linear("best value"), 0.0),
        0.0 => (Axis::log("best value, until it is 0"), 0.0),
        _ => (Axis::log(format!("best value + {:?}, until it is 0", -last)), last),
    };
    let shown = |value: f64| last > 0.0 || value > last || history[0].1 == last;
    let stairs = history.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1)]);
    let points = stairs.chain(history.last().copied()).filter(|&(_, value)| shown(value));
    let line = Series::line(points.map(|(n, value)| (n as f64, (value - floor).min(f64::MAX))));
    Ok(Figure::single(Chart::new(Axis::linear("evaluations"), axis).series(line)).save_as(path)?)
}
