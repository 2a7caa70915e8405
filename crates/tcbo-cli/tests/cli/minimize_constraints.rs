//! `tcbo minimize` under constraints.
#![cfg(unix)]

use std::fs;

use crate::minimize_program::{outcome, script};
use crate::{fails, succeeds, tcbo};

/// The value is x, and the constraint is −x ≤ 0.
const MIRROR: &str = "case $x in -*) echo $x ${x#-};; *) echo $x -$x;; esac";

fn dialogue() -> String {
    format!("while read x; do {MIRROR}; done")
}

#[test]
fn a_program_gives_the_result_of_the_same_formulas() {
    let formula = "minimize --json --dim 1 --bounds=-5:5 --max-evals 60 --expr x1";
    for (condition, flag) in [("-x1<=0", "--constraints 1"), ("-x1==0", "--equalities 1")] {
        let (_, expected, _) = outcome(&mut tcbo(&format!("{formula} --constraint {condition}")));
        assert!(expected["value"].as_f64().unwrap().abs() <= 1e-6, "{expected}");
        assert!(expected["violation"].as_f64().unwrap() <= 1e-6, "{expected}");
        let per_point = format!("x=$0; {MIRROR}");
        for (mode, text) in
            [("", dialogue()), ("--threads 2", dialogue()), ("--per-point", per_point)]
        {
            let (_, best, _) =
                outcome(&mut script(&format!("--max-evals 60 {flag} {mode}"), &text));
            assert_eq!(best, expected, "{flag} {mode}");
        }
    }
}

#[test]
fn without_a_feasible_point_there_is_a_warning() {
    let apart = "minimize --dim 1 --expr x1 --constraint x1>=2 --constraint x1<=1 --max-evals 300";
    let (_, best, message) = outcome(tcbo(apart).arg("--json"));
    assert_eq!(best["stop"], "infeasible");
    assert!(message.contains("warning: no feasible point"), "{message}");
    assert!((best["violation"].as_f64().unwrap() - 0.5).abs() < 1e-5, "{best}");
    let loose = succeeds(tcbo(apart).args(["--constraint-tolerance", "2"]));
    assert!(loose.contains("\nviolation    ") && !loose.contains("infeasible"), "{loose}");
}

#[test]
fn a_resumed_search_has_the_result_and_the_history_of_an_unbroken_one() {
    let folder = tempfile::tempdir().unwrap();
    let run = |options: &str| {
        let options = format!("--constraints 1 --constraint x1<=3 {options}");
        succeeds(script(&options, &dialogue()).current_dir(&folder))
    };
    let unbroken = run("--max-evals 200 --history whole.csv");
    let parts = [7, 8, 61, 200]
        .map(|n| run(&format!("--max-evals {n} --history parts.csv --checkpoint saved")));
    assert_eq!(parts[3], unbroken);
    let [whole, parts] = ["whole.csv", "parts.csv"]
        .map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
    assert_eq!(whole, parts);
    assert!(whole.starts_with("evaluation,value,x1,constraint1,violation\n"), "{whole:.99}");
    for line in whole.lines().skip(1) {
        let row: Vec<f64> = line.split(',').map(|field| field.parse().unwrap()).collect();
        assert_eq!(row[3..], [-row[2], (-row[2]).max(row[2] - 3.0).max(0.0)]);
    }
}

#[test]
fn a_failed_constraint_marks_a_failed_point() {
    for failure in ["nan", "$x nan", "NA 1"] {
        let text =
            format!("while read x; do case $x in -*) echo {failure};; *) echo $x -1;; esac; done");
        let (status, best, _) = outcome(&mut script("--constraints 1 --max-evals 200", &text));
        assert!(status == 0 && best["failed_evaluations"] != 0, "{best}");
        assert!((0.0..0.1).contains(&best["value"].as_f64().unwrap()), "{best}");
    }
}

#[test]
fn mistakes_are_named() {
    let short = fails(&mut script("--constraints 2", &dialogue()), 1);
    assert!(short.contains("which is not 3 numbers"), "{short}");
    assert!(fails(&mut script("", &dialogue()), 1).contains("--constraints"));
    for (flags, expected) in [
        ("--constraints 1", "PROGRAM"),
        ("--constraint x1+1", "--constraint"),
        ("--constraint x2<=1", "x2"),
        ("--constraint-tolerance 0.1", "no constraints"),
    ] {
        let message = fails(&mut tcbo(&format!("minimize --dim 1 --expr x1 {flags}")), 2);
        assert!(message.contains(expected), "{message}");
    }
}
