//! `tcbo minimize` on external programs, good and bad.
#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use crate::{fails, succeeds, tcbo};

/// Answers 3, 1 and 2, and starts a child. The child shares our pipe for standard error, so a
/// test that reads that pipe to its end would see its message if it outlived `tcbo`.
const THREE_ANSWERS: &str =
    "(sleep 30; echo orphan >&2) >/dev/null & for v in 3 1 2; do read x; echo $v; done; read x";

fn script(options: &str, text: &str) -> Command {
    let mut command = tcbo(&format!("minimize --json --dim 1 --bounds=-5:5 {options} -- sh -c"));
    command.arg(text);
    command
}

#[track_caller]
fn assert_best_is_kept(stdout: &[u8]) {
    let best: Value = serde_json::from_slice(stdout).unwrap();
    assert!(best["value"] == 1.0 && best["evaluations"] == 3 && best["stop"] == "interrupted");
}

#[test]
fn a_program_gives_the_result_of_the_same_formula() {
    let formula = succeeds(&mut tcbo("minimize --json --dim 1 --bounds=-5:5 --expr x1"));
    for options in ["", "--threads 3"] {
        assert_eq!(succeeds(&mut script(options, "while read x; do echo $x; done")), formula);
    }
}

#[test]
fn the_shell_example_works() {
    let example =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/programs/one_run_per_point.sh");
    let printed = succeeds(tcbo("minimize --dim 2 --bounds=-5:5 --target 0.1 -- sh").arg(example));
    assert!(printed.contains("target"), "{printed}");
}

#[test]
fn a_missing_program_is_named() {
    let message = fails(&mut tcbo("minimize --dim 1 -- ./no-such-program"), 2);
    assert!(message.contains("cannot start the program \"./no-such-program\""), "{message}");
}

#[test]
fn a_fault_is_named_keeps_the_best_point_and_leaves_no_child() {
    let faults = [
        ("exit 7", "exit status: 7"),
        ("echo hello; wait", "\"hello\", which is not a number"),
        ("printf '0\\n0\\n'; wait", "more than one line"),
        ("wait", "may not be flushing"),
    ];
    for (fault, expected) in faults {
        let output = script("--timeout 3", &format!("{THREE_ANSWERS}; {fault}")).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(message.contains(expected) && !message.contains("orphan"), "{message}");
        assert_eq!(output.status.code(), Some(1));
        assert_best_is_kept(&output.stdout);
    }
}

#[test]
fn ctrl_c_prints_the_best_point_and_saves_the_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let mut command =
        script("--checkpoint saved", &format!("{THREE_ANSWERS}; echo busy >&2; wait"));
    command.current_dir(&folder).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut messages = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(messages.next().unwrap(), "busy");
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();

    assert_eq!(messages.collect::<Vec<_>>(), ["error: interrupted"]);
    assert_best_is_kept(&child.wait_with_output().unwrap().stdout);
    let saved = std::fs::read_to_string(folder.path().join("saved")).unwrap();
    assert!(saved.contains("\"evaluations\":3,"));
}

#[test]
fn a_program_that_speaks_out_of_turn_is_an_error() {
    let early = "echo 0; while read x; do sleep 0.05; echo 1; done";
    let output = script("--max-evals 5", early).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        message.contains("more numbers than") || message.contains("more than one"),
        "{message}"
    );
    assert_eq!(output.status.code(), Some(1));
    succeeds(&mut script("--max-evals 5e0", "while read x; do echo 1; done; echo goodbye"));
}

#[test]
fn a_search_that_only_failed_does_not_block_the_repaired_program() {
    let folder = tempfile::tempdir().unwrap();
    let run = |answer: &str| {
        let mut command =
            script("--max-evals 20 --checkpoint saved", "while read x; do echo $ANSWER; done");
        command.current_dir(&folder).env("ANSWER", answer).output().unwrap().status.code()
    };
    assert_eq!([run("nan"), run("1")], [Some(1), Some(0)]);
}
