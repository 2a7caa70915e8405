//! `tcbo minimize` on external programs, good and bad.
#![cfg(unix)]

use std::process::Command;

use serde_json::Value;

use crate::{fails, succeeds, tcbo};

/// Answers 3, 1 and 2, and starts a child. The child shares our pipe for standard error, so a
/// test that reads that pipe to its end would see its message if it outlived `tcbo`.
pub(crate) const THREE_ANSWERS: &str =
    "(sleep 30; echo orphan >&2) >/dev/null & for v in 3 1 2; do read x; echo $v; done; read x";

pub(crate) fn script(options: &str, text: &str) -> Command {
    let mut command = tcbo(&format!("minimize --json --dim 1 --bounds=-5:5 {options} -- sh -c"));
    command.arg(text);
    command
}

/// The exit status, the result if there is one, and standard error.
pub(crate) fn outcome(command: &mut Command) -> (i32, Value, String) {
    let output = command.output().unwrap();
    let best = serde_json::from_slice(&output.stdout).unwrap_or_default();
    (output.status.code().unwrap(), best, String::from_utf8(output.stderr).unwrap())
}

#[track_caller]
pub(crate) fn assert_best_is_kept(stdout: &[u8]) {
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
fn the_shell_examples_work() {
    for (flag, name) in [("", "one_run_per_point.sh"), ("--per-point", "per_point.sh")] {
        let example = format!("{}/../../examples/programs/{name}", env!("CARGO_MANIFEST_DIR"));
        let mut command =
            tcbo(&format!("minimize --dim 2 --bounds=-5:5 --target 0.1 {flag} -- sh"));
        assert!(succeeds(command.arg(example)).contains("target"), "{name}");
    }
}

#[test]
fn a_missing_program_is_named() {
    for flag in ["", "--per-point", "--per-point --on-failure skip"] {
        let message = fails(&mut tcbo(&format!("minimize --dim 1 {flag} -- ./no-such-program")), 2);
        assert!(message.contains("cannot start the program \"./no-such-program\""), "{message}");
    }
}

#[test]
fn a_fault_is_named_keeps_the_best_point_and_leaves_no_child() {
    let faults = [
        ("exit 7", "exit status: 7"),
        ("echo hello; wait", "\"hello\", which is not a number"),
        // A shell's own printf may write line by line; cat writes what it has read at once.
        ("cat <<END\n0\n0\nEND\nwait", "more than one line"),
        ("wait", "longer --timeout"),
    ];
    for (fault, expected) in faults {
        let output = script("--timeout 3", &format!("{THREE_ANSWERS}; {fault}")).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(message.contains(expected) && !message.contains("orphan"), "{message}");
        assert!(message.contains("for the point ") && !message.contains("flush"), "{message}");
        assert_eq!(output.status.code(), Some(1));
        assert_best_is_kept(&output.stdout);
    }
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

#[test]
fn flushing_is_blamed_before_the_first_answer() {
    let message = fails(&mut script("--timeout 0.1", "sleep 30"), 1);
    assert!(message.contains("flushing") && message.contains("--on-failure skip"), "{message}");
}

/// `sh -c` takes its first argument as `$0`.
#[test]
fn per_point_takes_the_last_line_that_is_not_blank() {
    let formula =
        succeeds(&mut tcbo("minimize --json --dim 1 --bounds=-5:5 --expr x1 --max-evals 20"));
    for text in [
        "echo 7; echo chat; echo $X; echo",
        "cat; printf '%3000s\\n%s' long $X",
        "sleep 30 2>&- & echo $X",
    ] {
        let text = format!("X=$1; {text}");
        let mut command = script("--per-point --threads 3 --max-evals 20", &text);
        assert_eq!(succeeds(command.arg("name")), formula, "{text}");
    }
}

#[test]
fn per_point_faults_name_the_point_and_the_way_on() {
    for (text, expected) in [
        ("echo 1; exit 3", "exit status: 3"),
        ("true", "without a value"),
        ("echo 1; echo done", "\"done\", which is not a number"),
        ("printf '%3000s\\n' 1", "not a number"),
        ("sleep 30", "longer --timeout"),
    ] {
        let message = fails(script("--per-point --start 1.25 --timeout 2", text).arg("name"), 1);
        for part in [expected, "the point 1.25;", "--on-failure skip"] {
            assert!(message.contains(part) && !message.contains("flush"), "{message}");
        }
    }
}

#[test]
fn integer_coordinates_reach_the_program_as_integers() {
    let square = "echo $(( (x - 2) * (x - 2) ))";
    let ways = [
        ("", format!("while read x; do {square}; done")),
        ("--per-point", format!("x=$1; {square}")),
    ];
    for (flag, text) in ways {
        let (status, best, message) =
            outcome(script(&format!("--integer 1 --max-evals 60 {flag}"), &text).arg("name"));
        assert!(status == 0 && best["x"][0] == 2.0, "{best} {message}");
    }
}

#[test]
fn skipping_a_crash_is_answering_nan() {
    let text = |fault| format!("case $x in -*) {fault};; *) echo $x;; esac");
    let dialogue = |fault| format!("while read x; do {}; done", text(fault));
    let expected = outcome(&mut script("--max-evals 40", &dialogue("echo nan"))).1;
    assert!(expected["failed_evaluations"].as_u64().unwrap() > 0);
    for fault in ["exit 1", "exit 0", "kill -9 $$", "echo diverged; exit 2"] {
        let per_point = format!("x=$1; {}", text(fault));
        for (flag, text) in
            [("", &dialogue(fault)), ("--threads 3", &dialogue(fault)), ("--per-point", &per_point)]
        {
            let options = format!("--max-evals 40 --on-failure skip {flag}");
            let (status, best, message) = outcome(script(&options, text).arg("name"));
            assert!(status == 0 && best == expected, "{fault} {flag}: {best} {message}");
            assert!(message.contains("for the point -"), "{message}");
        }
    }
    // A program that goes on after stray text has not crashed.
    assert_eq!(outcome(&mut script("--on-failure skip", &dialogue("echo chat"))).0, 1);
}

#[test]
fn a_point_that_hangs_blocks_the_resume_only_without_skip() {
    let folder = tempfile::tempdir().unwrap();
    let run = |flag: &str| {
        let options = format!("--start 1.25 --max-evals 5 --timeout 2 --checkpoint saved {flag}");
        let text = "while read x; do [ $x != 1.25 ] || sleep 30; echo $x; done";
        outcome(script(&options, text).current_dir(&folder))
    };
    assert_eq!(run("").0, 1);
    let (status, best, message) = run("--on-failure skip");
    assert!(
        status == 0 && best["evaluations"] == 5 && best["failed_evaluations"] == 1,
        "{message}"
    );
}

#[test]
fn answers_of_other_languages_are_numbers_or_failed_points() {
    let text = "for v in 1.0D+00 '****' NA '-nan(ind)' 0.14-270; do read x; echo \"$v\"; done";
    let (status, best, message) = outcome(&mut script("--max-evals 5", text));
    assert!(
        status == 0 && best["value"] == 0.14e-270 && best["failed_evaluations"] == 3,
        "{message}"
    );
}

#[test]
fn output_that_a_child_passes_on_late_is_waited_for() {
    let text = "{ sleep 0.05; echo -1; sleep 0.3; echo 1; } & exit";
    let (status, result, _) = outcome(&mut script("--per-point --max-evals 2", text));
    assert_eq!((status, result["value"].as_f64()), (0, Some(1.0)));
}

#[test]
fn a_crash_is_no_timeout_though_a_child_holds_the_output() {
    for (options, text, words) in [
        ("--timeout 600", "sleep 600 2>&- & read x; exit 3", "exit status: 3"),
        ("--per-point --timeout 600", "sleep 600 2>&- & exit 3", "exit status: 3"),
        ("--timeout 0.5", "sleep 600 2>&- & read x; exit 0", "exit status: 0"),
    ] {
        let message = fails(&mut script(options, text), 1);
        assert!(message.contains(words), "{message}");
    }
}
