//! `tcbo minimize` on built-ins and formulas.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::{fails, succeeds, tcbo};

fn minimize(arguments: &str) -> Command {
    tcbo(&format!("minimize --json {arguments}"))
}

fn result(arguments: &str) -> Value {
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
        |more| result(&format!("--objective ackley --dim 3 --start 2 --max-evals 200 {more}"));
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
        ("--expr x1 --dim 1 --plot a.gif", "a.gif"),
        ("--expr x1 --dim 1 --checkpoint no/such/folder", "no/such"),
    ];
    for (arguments, expected) in cases {
        let message = fails(&mut minimize(arguments), 2);
        assert!(message.contains(expected), "{arguments}: {message}");
    }
}

#[test]
fn a_checkpoint_resumes_or_is_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved");
    let plain =
        |name, budget| minimize(&format!("--objective {name} --start 3,3 --max-evals {budget}"));
    let saving = |name, budget| {
        let mut command = plain(name, budget);
        command.arg("--checkpoint").arg(&file);
        command
    };
    succeeds(&mut saving("ackley", 101));
    assert_eq!(succeeds(&mut saving("ackley", 300)), succeeds(&mut plain("ackley", 300)));

    let whole = fs::read(&file).unwrap();
    for (bytes, name, expected) in
        [(&whole[..], "sphere", "objective"), (&whole[..200], "ackley", "damaged")]
    {
        fs::write(&file, bytes).unwrap();
        assert!(fails(&mut saving(name, 400), 2).contains(expected));
        assert_eq!(fs::read(&file).unwrap(), bytes);
    }
}

#[test]
fn a_checkpoint_of_format_1_still_resumes() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved");
    fs::write(&file, include_str!("../fixtures/format-1.checkpoint")).unwrap();
    let problem = "--objective rastrigin --dim 2 --bounds=-4:5 --max-evals";
    // The file holds 1501 evaluations, which a budget of 1 cannot have made.
    for (budget, unbroken) in [(1, 1501), (4000, 4000)] {
        let resumed = succeeds(minimize(&format!("{problem} {budget} --checkpoint")).arg(&file));
        assert_eq!(resumed, succeeds(&mut minimize(&format!("{problem} {unbroken}"))));
    }
}

#[test]
fn a_plot_is_drawn_whatever_the_sign_of_the_values() {
    let folder = tempfile::tempdir().unwrap();
    for (i, formula) in ["x1^2+1", "abs(x1-1)", "x1", "-2", "0"].into_iter().enumerate() {
        let file = folder.path().join(format!("{i}.svg"));
        succeeds(minimize(&format!("--expr {formula} --dim 1 --bounds=-2:2 --plot")).arg(&file));
        assert!(fs::read_to_string(file).unwrap().contains("evaluations"));
    }
}
