use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::{fails, succeeds, tcbo};

const GRID: &str = "objective = 'ackley'\ndim = 3\nparticles = [16, 64]\nsteps = [100, 300]\n\
                    sigma = { from = 0.1, to = 0.3, step = 0.1 }\nruns = 20\n";

/// A folder with a `study.toml`, in which commands run.
pub(crate) struct Desk(TempDir);

impl Desk {
    pub(crate) fn new(study: &str) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("study.toml", study);
        desk
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn tcbo(&self, arguments: &str) -> Command {
        let mut command = tcbo(arguments);
        command.current_dir(&self.0);
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> String {
        succeeds(&mut self.tcbo(arguments))
    }

    /// `results.csv` of a fresh report.
    pub(crate) fn results(&self, out: &str) -> String {
        self.run(&format!("report {out}"));
        self.read(&format!("{out}/results.csv"))
    }

    fn results_in_one_go(&self) -> String {
        self.run("sweep study.toml --out whole");
        self.results("whole")
    }

    fn stored_bytes(&self, out: &str) -> u64 {
        let runs = self.path(&format!("{out}/store/numerics-{}", tcbo::NUMERICS_VERSION));
        let files = fs::read_dir(runs).into_iter().flatten();
        files.map(|file| file.unwrap().metadata().unwrap().len()).sum()
    }
}

#[test]
fn shards_in_any_order_equal_one_process_and_trials() {
    let desk = Desk::new(GRID);
    let whole = desk.results_in_one_go();
    for shard in [2, 0, 1] {
        desk.run(&format!(
            "sweep study.toml --out parts --shard {shard}/3 --threads {}",
            shard + 1
        ));
    }
    assert_eq!(desk.results("parts"), whole);

    let trials =
        desk.run("trials --objective ackley --dim 3 --particles 64 --steps 300 --runs 20 --json");
    let trials: serde_json::Value = serde_json::from_str(&trials).unwrap();
    let last_row =
        whole.lines().next().unwrap().split(',').zip(whole.lines().last().unwrap().split(','));
    let shared: Vec<_> = last_row.filter(|(column, _)| trials.get(column).is_some()).collect();
    assert_eq!(shared.len(), 8);
    for (column, value) in shared {
        assert_eq!(trials[column].as_f64(), value.parse().ok(), "{column}");
    }
}

#[test]
fn a_killed_sweep_resumes_to_the_same_bytes() {
    let desk = Desk::new(&GRID.replace("runs = 20", "runs = 400"));
    let mut sweep = desk.tcbo("sweep study.toml --out killed --threads 1");
    let mut child = sweep.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while desk.stored_bytes("killed") == 0 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    desk.run("sweep study.toml --out killed");
    assert_eq!(desk.results("killed"), desk.results_in_one_go());
}

/// A limit on the file size makes a write fail in the middle of a line, as a full disk does.
#[cfg(unix)]
#[test]
fn a_failed_write_is_a_failed_run_and_loses_nothing() {
    let desk = Desk::new(GRID);
    let script = "trap '' XFSZ; ulimit -f 10; exec \"$0\" sweep study.toml --out full";
    let mut limited = Command::new("sh");
    limited.args(["-c", script, env!("CARGO_BIN_EXE_tcbo")]).current_dir(desk.path(""));
    assert!(fails(&mut limited, 1).contains("the same command resumes"));
    assert!(!desk.run("sweep study.toml --out full").contains(" 0 reused"));
    assert_eq!(desk.results("full"), desk.results_in_one_go());
}

#[test]
fn a_dry_run_counts_what_is_left_and_writes_nothing() {
    let desk = Desk::new(GRID);
    let plan = desk.run("sweep study.toml --out new --dry-run");
    // 3 × (16 + 64) coordinates × 300 steps × 3 sigmas × 20 runs.
    assert!(plan.contains("12 cells (2 particles × 2 steps × 3 sigma)"), "{plan}");
    assert!(plan.contains("4.32e6") && !desk.path("new").exists(), "{plan}");
    desk.run("sweep study.toml --out new");
    desk.write("study.toml", &GRID.replace("to = 0.3", "to = 0.4"));
    assert!(desk.run("sweep study.toml --out new --dry-run").contains("1.44e6"));
    assert_eq!(desk.run("sweep study.toml --out new"), "cells: 4 computed, 12 reused\n");
}

#[test]
fn bad_input_is_refused_before_anything_is_written() {
    let desk = Desk::new(GRID);
    desk.write("bad.toml", "objective = 'sphere'\nsigma = [1, -1]");
    desk.write("long.toml", "objective = 'sphere'\nsteps = 1e15");
    for (arguments, part) in [
        ("sweep bad.toml --out out", "bad.toml: line 2: sigma is -1"),
        ("sweep long.toml --out out", "at most 1e18"),
        ("sweep absent.toml --out out", "absent.toml"),
        ("sweep study.toml --out out --shard 3/3", "I from 0"),
        ("sweep study.toml --out out --threads 0", "threads"),
        ("sweep study.toml --out bad.toml", "is no folder"),
        ("report out", "has no store"),
    ] {
        let message = fails(&mut desk.tcbo(arguments), 2);
        assert!(message.contains(part) && !desk.path("out").exists(), "{arguments}: {message}");
    }
}

#[test]
fn the_examples_are_valid() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/studies");
    for name in ["truncation.toml", "phase-diagram.toml", "formula.toml", "himmelblau.toml"] {
        succeeds(tcbo("sweep --dry-run").arg(examples.join(name)));
    }
}

#[test]
fn members_of_the_family_are_axes_whose_columns_go_last() {
    let desk = Desk::new(
        "objective = 'ackley'\ndim = 2\nparticles = 20\nsteps = 9\nruns = 3\n\
         memory = [false, true]\nbatch = ['all', 5]\ninit_box = '-3:3'\nsuccess = 'consensus-max'",
    );
    let results = desk.results_in_one_go();
    let rows: Vec<_> = results.lines().collect();
    assert!(
        rows[0].contains(",median_error,status,init-box,memory,batch,mean_error,"),
        "{results}"
    );
    let trials = desk.run(
        "trials --objective ackley --dim 2 --particles 20 --steps 9 --runs 3 --memory --batch 5 \
         --init-box -3:3 --success consensus-max --json",
    );
    let median =
        serde_json::from_str::<serde_json::Value>(&trials).unwrap()["median_error"].as_f64();
    assert!(rows[4].contains(&format!(",{:e},complete,-3:3,on,5,", median.unwrap())), "{results}");
}
