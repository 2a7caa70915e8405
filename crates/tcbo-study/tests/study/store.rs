use std::fs;
use std::path::{Path, PathBuf};

use tcbo_study::{Cell, Outcomes, Runner, Store, Success};

use crate::{bits, small_cell, small_grid, watched};

fn stored_runner(folder: &Path) -> Runner {
    Runner::new(1).store(Store::open(folder).unwrap())
}

fn logs(folder: &Path) -> Vec<PathBuf> {
    let runs = folder.join(format!("numerics-{}", tcbo::NUMERICS_VERSION));
    fs::read_dir(runs).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn only_what_is_new_is_computed() {
    let folder = tempfile::tempdir().unwrap();
    let runner = stored_runner(folder.path());
    let one_run = 2 * 10 * 20;
    let cells = [small_cell(), small_cell().sigma(1.0)];
    let work = |cells, runs| {
        let progress = watched(&runner, cells, runs).1;
        (progress.updates_total / one_run, progress.cells_reused)
    };
    assert_eq!(work(&cells[..1], 5), (5, 0));
    assert_eq!(work(&cells, 5), (5, 1));
    assert_eq!(work(&cells, 8), (6, 0));
    assert_eq!(work(&cells, 3), (0, 2));
    let fresh = Runner::new(1).run(&cells, 8).unwrap();
    assert_eq!(bits(&runner.run(&cells, 8).unwrap()), bits(&fresh));
    let other_seed = Runner::new(2).store(Store::open(folder.path()).unwrap());
    assert_eq!(watched(&other_seed, &cells, 3).1.cells_reused, 0);
}

#[test]
fn diverged_runs_are_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let cells = [small_cell().init_std(1e200).sigma(1e200).truncation(f64::INFINITY)];
    watched(&stored_runner(folder.path()), &cells, 3);
    let (outcomes, progress) = watched(&stored_runner(folder.path()), &cells, 3);
    let outcomes = outcomes[0].as_ref().unwrap();
    assert_eq!(
        (outcomes.diverged(), outcomes.mean_steps(), progress.cells_reused),
        (3, Some(1.0), 1)
    );
}

#[test]
fn a_file_cut_or_damaged_anywhere_gives_the_same_results() {
    let folder = tempfile::tempdir().unwrap();
    let runner = stored_runner(folder.path());
    let (clean, all) = watched(&runner, &small_grid(), 2);
    let log = logs(folder.path()).remove(0);
    let bytes = fs::read(&log).unwrap();
    for at in (0..bytes.len() - 1).step_by(29) {
        let mut flipped = bytes.clone();
        flipped[at] ^= 1;
        for (damaged, keeps_the_rest) in [(&bytes[..at], false), (&flipped[..], true)] {
            logs(folder.path()).iter().for_each(|log| fs::remove_file(log).unwrap());
            fs::write(&log, damaged).unwrap();
            let (outcomes, progress) = watched(&runner, &small_grid(), 2);
            assert_eq!(bits(&outcomes), bits(&clean), "byte {at}");
            assert!(progress.updates_total > 0, "byte {at}");
            assert!(!keeps_the_rest || progress.updates_total < all.updates_total, "byte {at}");
        }
    }
}

#[test]
fn writers_at_the_same_time_agree() {
    let folder = tempfile::tempdir().unwrap();
    let expected = bits(&Runner::new(1).run(&small_grid(), 30).unwrap());
    let write = || bits(&stored_runner(folder.path()).run(&small_grid(), 30).unwrap());
    std::thread::scope(|scope| {
        for writer in [(); 4].map(|()| scope.spawn(write)) {
            assert_eq!(writer.join().unwrap(), expected);
        }
    });
    let (outcomes, progress) = watched(&stored_runner(folder.path()), &small_grid(), 30);
    assert_eq!((bits(&outcomes), progress.updates_total), (expected, 0));
}

#[test]
fn a_later_format_is_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("format"), "tcbo store 4\n").unwrap();
    assert!(Store::open(folder.path()).unwrap_err().to_string().contains("update tcbo"));
    assert_eq!(fs::read_to_string(folder.path().join("format")).unwrap(), "tcbo store 4\n");
}

/// The released program wrote this store, with 3 runs of `small_cell` and of a formula.
#[test]
fn a_format_1_store_is_reused_until_a_number_that_it_lacks_is_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("numerics-1")).unwrap();
    fs::write(folder.path().join("format"), "tcbo store 1\n").unwrap();
    fs::write(folder.path().join("numerics-1/a.runs"), include_str!("../fixtures/format-1.runs"))
        .unwrap();
    let format = || fs::read_to_string(folder.path().join("format")).unwrap();
    let runner = stored_runner(folder.path());
    let fresh = Runner::new(1).run(&[small_cell()], 3).unwrap();
    let largest = |outcomes: &[Option<Outcomes>]| -> Vec<f64> {
        outcomes[0].as_ref().unwrap().judged_by(Success::ConsensusMax, 0.1).errors().collect()
    };

    let (old, progress) = watched(&runner, &[small_cell()], 3);
    assert_eq!((bits(&old), progress.updates_total), (bits(&fresh), 0));
    assert_eq!((largest(&old), format()), (largest(&fresh), "tcbo store 1\n".into()));

    let asking = [small_cell().success(Success::ConsensusMax)];
    for runs_computed in [2, 0] {
        let (outcomes, progress) = watched(&runner, &asking, 2);
        assert_eq!(progress.updates_total, runs_computed * 2 * 10 * 20);
        assert_eq!(largest(&outcomes), largest(&fresh)[..2]);
    }
    assert_eq!(format(), "tcbo store 3\n");

    // Formulas have other last bits since numerics version 1, so their runs are not mixed.
    let formula = Cell::formula("x1^2+x2^2", 0.0).dim(2).particles(10).steps(20);
    assert_eq!(watched(&runner, &[formula], 3).1.cells_reused, 0);
}
