//! The `tcbo` program, run as a user would.

mod family;
mod frame;
#[cfg(unix)]
mod manual;
mod minimize;
mod minimize_constraints;
mod minimize_files;
mod minimize_pairing;
mod minimize_problems;
mod minimize_program;
mod minimize_signals;
mod report;
mod sample;
mod slurm;
mod sweep;
mod trials;
mod watch;

use std::process::{Command, Output};

/// The program with these arguments, which are split at spaces.
fn tcbo(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tcbo"));
    command.args(arguments.split_whitespace());
    command
}

/// The standard output of a command that must succeed.
fn succeeds(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    assert!(status.success(), "{command:?}: {}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

/// The standard error of a command that must end with this status and print no result.
fn fails(command: &mut Command, expected_status: i32) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let stderr = String::from_utf8(stderr).unwrap();
    assert_eq!(status.code(), Some(expected_status), "{command:?}: {stderr}");
    assert!(stdout.is_empty(), "{command:?}");
    stderr
}
