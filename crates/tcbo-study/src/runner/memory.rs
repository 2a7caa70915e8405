//! Whether the swarms of all threads fit in memory. Finding out later would abort the process.

use std::fs;
use std::path::Path;

use super::plan::Task;
use crate::{Cell, Error};

/// Below this, no system is asked.
const SMALL: u64 = 1 << 26;

pub(super) fn require_room(tasks: &[Task<'_, Cell>], threads: usize) -> Result<(), Error> {
    let mut sizes: Vec<_> =
        tasks.iter().map(|task| (task.cell.setup().memory(), task.runs.len())).collect();
    sizes.sort_unstable();
    let largest = sizes.iter().rev().flat_map(|&(bytes, runs)| std::iter::repeat_n(bytes, runs));
    let at_once: Vec<u64> = largest.take(threads).collect();
    let bytes = at_once.iter().sum();
    let fits =
        || limits().all(|limit| bytes <= limit) && tcbo::parameter::require_memory(bytes).is_ok();
    if bytes < SMALL || fits() {
        Ok(())
    } else {
        Err(Error::OutOfMemory { bytes, swarms: at_once.len() })
    }
}

/// The caps of this process's control groups on Linux, which is how batch systems limit a job.
fn limits() -> impl Iterator<Item = u64> {
    let mut files = Vec::new();
    for line in fs::read_to_string("/proc/self/cgroup").unwrap_or_default().lines() {
        let (root, name, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => continue,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        files.extend(groups.map(|group| Path::new(root).join(group).join(name)));
    }
    files.into_iter().filter_map(|file| fs::read_to_string(file).ok()?.trim().parse().ok())
}
