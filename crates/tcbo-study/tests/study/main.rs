//! The runner, the store, study files and statistics, through the public interface.

mod files;
mod own;
mod rules;
mod runner;
mod statistics;
mod store;

use tcbo::Builtin;
use tcbo_study::{Cell, Outcomes, Progress, Runner, Success};

fn small_cell() -> Cell {
    Cell::new(Builtin::Ackley).dim(2).particles(10).steps(20)
}

/// Cells of unequal cost, two of which share their trajectories.
fn small_grid() -> Vec<Cell> {
    let cell = small_cell;
    vec![cell(), cell().steps(50), cell().sigma(1.0), cell().particles(40), cell().dim(3)]
}

/// Both errors of every run, bit for bit.
fn bits(outcomes: &[Option<Outcomes>]) -> Vec<Option<Vec<u64>>> {
    let both = |outcomes: &Outcomes| {
        let judged = [Success::MeanDistance, Success::ConsensusValue];
        let judged = judged.map(|rule| outcomes.judged_by(rule, 0.1));
        judged.iter().flat_map(Outcomes::errors).map(f64::to_bits).collect()
    };
    outcomes.iter().map(|outcomes| outcomes.as_ref().map(both)).collect()
}

/// The outcomes and the last progress report.
fn watched(runner: &Runner, cells: &[Cell], runs: u64) -> (Vec<Option<Outcomes>>, Progress) {
    let mut last = Progress::default();
    let outcomes = runner.run_with_progress(cells, runs, |progress| last = progress).unwrap();
    assert_eq!(last.updates_done, last.updates_total);
    (outcomes, last)
}
