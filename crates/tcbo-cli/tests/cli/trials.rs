use serde_json::{Value, json};
use tcbo_study::{Cell, Runner};

use crate::{fails, succeeds, tcbo};

fn trials(flags: &str) -> Value {
    serde_json::from_str(&succeeds(tcbo(&format!("trials {flags}")).arg("--json"))).unwrap()
}

fn expected(cell: Cell, seed: u64, runs: u64) -> Value {
    let outcomes = Runner::new(seed).run(&[cell], runs).unwrap().remove(0).unwrap();
    json!({
        "runs": runs, "successes": outcomes.successes(), "diverged": outcomes.diverged(),
        "rate": outcomes.rate(), "interval": outcomes.interval(),
        "median_error": outcomes.median_error(), "mean_error": outcomes.mean_error(),
        "mean_steps": outcomes.mean_steps(), "mean_evaluations": outcomes.mean_evaluations(),
    })
}

#[test]
fn the_defaults_are_the_librarys() {
    let cell = Cell::new(tcbo::Builtin::Ackley);
    assert_eq!(trials("--objective ackley --runs 2"), expected(cell, 1, 2));
}

#[test]
fn every_flag_reaches_the_cell() {
    let flags = "--expr -cos(x1-1)+x2^2 --minimizer 1,0 --particles 9 --steps 30 --dt 0.05 \
        --lambda 2 --sigma 0.7 --alpha 30 --noise Anisotropic --amplitude after_drift \
        --truncation inf --radius 3 --center -1,0.5 --init-mean -2 --init-std 1.5 \
        --success consensus-value --tolerance 0.4 --runs 11 --seed 5 --threads 3";
    let cell = Cell::formula("-cos(x1-1)+x2^2", [1.0, 0.0])
        .particles(9)
        .steps(30)
        .dt(0.05)
        .lambda(2.0)
        .sigma(0.7)
        .alpha(30.0)
        .noise(tcbo::Noise::Anisotropic)
        .amplitude(tcbo::Amplitude::AfterDrift)
        .truncation(f64::INFINITY)
        .radius(3.0)
        .center([-1.0, 0.5])
        .init_mean(-2.0)
        .init_std(1.5)
        .success(tcbo_study::Success::ConsensusValue)
        .tolerance(0.4);
    assert_eq!(trials(flags), expected(cell, 5, 11));
}

#[test]
fn an_infinite_median_is_the_string_inf() {
    let summary = trials(
        "--objective sphere --dim 2 --sigma 1e200 --truncation inf --particles 8 --init-std 1e200 --runs 3",
    );
    assert_eq!((&summary["median_error"], &summary["diverged"]), (&json!("inf"), &json!(3)));
}

#[test]
fn bad_input_is_named() {
    for (flags, part) in [
        ("", "--objective"),
        ("--objective rastrigen", "one of ackley"),
        ("--objective sphere --sigma -1", "sigma is -1"),
        ("--objective sphere --sigma 0,3", "did you mean 0.3?"),
        ("--objective sphere --particles -5", "particles is \"-5\""),
        ("--objective sphere --center 1,2", "15 coordinates"),
        ("--objective sphere --runs 0", "runs is 0"),
        ("--objective sphere --threads 0", "threads is 0"),
        ("--objective sphere --minimizer 1", "cannot be used with"),
        ("--objective sphere --steps 1e18", "at most 1e18"),
        ("--objective sphere --memory-sigma 1", "unless memory is on"),
        ("--objective sphere --init-box 0:1 --init-std 2", "Gaussian start"),
        ("--expr x1", "--minimizer"),
        ("--expr sqr(x1) --minimizer 0", "did you mean `sqrt`?"),
    ] {
        let message = fails(&mut tcbo(&format!("trials {flags}")), 2);
        assert!(message.contains(part), "{flags}: {message}");
    }
}

#[test]
fn a_minimiser_outside_the_domain_is_pointed_out() {
    for (domain, warns) in [("sphere:1", true), ("ball:1", false)] {
        let mut command =
            tcbo(&format!("trials --objective ackley --steps 1 --runs 1 --domain {domain}"));
        let notes = String::from_utf8(command.output().unwrap().stderr).unwrap();
        assert_eq!(notes.contains("not in the domain"), warns, "{notes}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn too_little_memory_is_an_error_that_says_how_much_is_needed() {
    let script = "ulimit -v 2000000; exec \"$0\" trials --objective ackley --dim 1000 \
                  --particles 130000 --steps 1 --runs 2 --threads 2";
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", script, env!("CARGO_BIN_EXE_tcbo")]);
    assert!(fails(&mut limited, 1).contains("about 2.1 GB of memory"));
}

#[test]
fn a_formula_for_any_dimension_needs_one() {
    for expr in ["sum(x^2)", "max(abs(x))"] {
        let message = fails(&mut tcbo(&format!("trials --expr {expr} --minimizer 0")), 2);
        assert!(message.contains("every dimension"), "{message}");
    }
    let study = "expr = 'sum(x^2)'\nminimizer = 0".parse::<tcbo_study::Study>();
    assert!(study.unwrap_err().to_string().contains("add `dim`"));
    let message = fails(&mut tcbo("trials --expr x1 --minimizer 0,0 --dim 3"), 2);
    assert!(message.contains("a list of 2"), "{message}");
}
