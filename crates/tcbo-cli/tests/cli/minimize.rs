//! `tcbo minimize` on built-ins and formulas.

use std::process::Command;

use serde_json::{Value, json};

use crate::{fails, succeeds, tcbo};

pub(crate) fn minimize(arguments: &str) -> Command {
    tcbo(&format!("minimize --json {arguments}"))
}

pub(crate) fn result(arguments: &str) -> Value {
    serde_json::from_str(&succeeds(&mut minimize(arguments))).unwrap()
}

#[test]
fn simple_minima_are_exact() {
    assert_eq!(result("--expr (x1-3)^2 --dim 1 --bounds=-5:5")["x"], json!([3.0]));
    assert_eq!(result("--expr (x1-3)^2 --dim 1")["x"], json!([3.0]));
    assert_eq!(result("--expr x1 --dim 1 --bounds -5:5")["x"], json!([-5.0]));
    assert_eq!(result("--expr -x1^2-x2 --bounds 1:1,-1:2")["value"], json!(-3.0));
}

#[test]
fn the_seed_fixes_the_output_and_threads_do_not() {
    let run =
        |more| result(&format!("--objective ackley --dim 3 --start 2.4 --max-evals 200 {more}"));
    assert_eq!(run("--seed 0"), run("--seed 0 --threads 3"));
    assert_ne!(run("--seed 0"), run("--seed 1"));
    assert_ne!(run("--paper --particles 5"), run("--paper --particles 5 --sigma 1"));
    assert_eq!(run("--particles 500")["evaluations"], 200);
    assert_eq!(run("")["stop"], "max-evals");
}

#[test]
fn failed_values() {
    let half = result("--expr sqrt(x1) --dim 1 --bounds=-1:1");
    assert!(half["failed_evaluations"].as_u64().unwrap() > 0 && half["value"].is_f64());
    assert!(fails(&mut minimize("--expr sqrt(-1) --dim 1"), 1).contains("finite value"));
}

#[test]
fn bad_input_is_named() {
    let cases = [
        ("--dim 2", "--objective"),
        ("--expr x1", "--dim"),
        ("--expr x1+x3 --dim 2", "^^"),
        ("--expr x1 --dim 99999999999", "100000"),
        ("--expr x1 --dim 1 --bounds 5:-5", "5.0:-5.0"),
        ("--expr x1 --dim 1 --bounds=-1e308:1e308", "finite length"),
        ("--expr x1 --dim 1 --bounds 5", "LOW:HIGH"),
        ("--expr x1 --dim 3 --bounds 0:1,0:1", "2 sides"),
        ("--expr x1 --dim 1 --threads 0", "--threads"),
        ("--expr x1 --dim 1 --sigma 1", "--paper"),
        ("--expr x1 --dim 1 --paper --amplitude never", "after-drift"),
        ("--expr x1 --dim 1 --bounds 0:two", "-2*pi"),
        ("--expr x1 --dim 1 --bounds 0:x1", "-2*pi"),
        ("--expr x1 --dim 2 --start 1 --log 3", "from 1 to 2"),
        ("--expr x1 --dim 2 --integer 0", "from 1 to"),
        ("--expr x1 --dim 1 --per-point", "--per-point"),
        ("--expr x1 --dim 1 --on-failure skip", "--on-failure"),
        ("--expr x1 --dim 1 --plot a.svg --history ./a.svg", "different files"),
        ("--expr x1 --dim 1 --history .", "is a folder"),
        ("--expr x1 --dim 1 --checkpoint k --history k.sound", "different files"),
        ("--expr x1 --dim 1 --log 1", "positive --start"),
        ("--expr x1 --dim 1 --plot a.gif", "a.gif"),
        ("--expr x1 --dim 1 --checkpoint no/such/folder", "no/such"),
    ];
    for (arguments, expected) in cases {
        let message = fails(&mut minimize(arguments), 2);
        assert!(message.contains(expected), "{arguments}: {message}");
    }
}

#[test]
fn every_parameter_of_the_scheme_reaches_the_search() {
    let folder = tempfile::tempdir().unwrap();
    let history = folder.path().join("history");
    let run = |more: &str| {
        let problem = "--objective ackley --start 2,3 --max-evals 300 --paper --radius 0.5";
        succeeds(minimize(&format!("{problem} {more} --history")).arg(&history));
        std::fs::read(&history).unwrap()
    };
    let changes = "dt=0.1 lambda=2 sigma=1 alpha=1 noise=anisotropic amplitude=after-drift truncation=∞ center=-1,0";
    for change in changes.split(' ') {
        assert!(run(&format!("--{change}")) != run(""), "{change}");
    }
    let help = succeeds(&mut tcbo("minimize --help"));
    assert!(
        tcbo::Scheme::PARAMETERS[..tcbo::Scheme::PAPER_PARAMETERS]
            .iter()
            .all(|row| help.contains(&format!("--{} ", row.name)))
    );
}

#[test]
fn counts_are_read_as_trials_reads_them() {
    let run = |counts: &str| result(&format!("--objective ackley --start 2 {counts}"));
    assert_eq!(
        run("--dim 2.0 --particles 1e1 --seed 1e18 --threads 2e0 --max-restarts 1e0 --stall 1e2"),
        run("--dim 2 --particles 10 --seed 1000000000000000000 --max-restarts 1 --stall 100")
    );
}

#[test]
fn a_timeout_without_a_program_is_pointed_out() {
    let output = minimize("--expr x1^2 --dim 1 --timeout 5").output().unwrap();
    assert!(
        output.status.success() && String::from_utf8_lossy(&output.stderr).contains("--time-limit")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_swarm_beyond_the_memory_cap_is_refused() {
    let script = "ulimit -v 2000000; exec \"$0\" minimize --expr x1 --dim 1000 --particles 130000";
    let mut capped = std::process::Command::new("sh");
    let message = fails(capped.args(["-c", script, env!("CARGO_BIN_EXE_tcbo")]), 2);
    assert!(message.contains("memory"), "{message}");
}

#[test]
fn idle_threads_are_pointed_to_parallel() {
    let notes = |flags: &str| {
        let problem = "--objective ackley --dim 3 --start 2 --max-evals 999";
        String::from_utf8(minimize(&format!("{problem} {flags}")).output().unwrap().stderr).unwrap()
    };
    assert!(notes("--threads 32").contains("--parallel 32"));
    assert_eq!(notes("--parallel 32") + &notes("--threads 1"), "");
}

#[test]
fn numbers_may_use_the_dimension() {
    assert_eq!(result("--expr x1 --dim 3 --bounds=-d^2:d^2 --target -d^2")["value"], json!(-9.0));
}

#[test]
fn only_a_noisy_search_has_a_standard_error() {
    let run = |flag: &str| result(&format!("--expr x1^2 --dim 1 --max-evals 500 {flag}"));
    assert!(run("--noisy")["standard_error"] == 0.0 && run("").get("standard_error").is_none());
}
