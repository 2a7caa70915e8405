//! The `tcbo` program. Each subcommand is a module with an `Args` and a `run`.

mod completions;
mod failure;
mod flags;
mod minimize;
mod output;
mod paths;
mod report;
mod sample;
mod sweep;
mod trials;
mod watch;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Failure;

const EXAMPLES: &str = "\
Examples:
  tcbo minimize --expr '(x1-3)^2 + x2^2' --dim 2 --bounds=-5:5
  tcbo trials --objective ackley --particles 300 --steps 400 --runs 100
  tcbo sweep study.toml --out results && tcbo report results

Results go to standard output, progress and warnings to standard error.
Exit status 2 is bad usage or input, 1 a failed run.
TCBO_SIMD=scalar|avx2|avx512 forces a code path; all give the same results.";

/// Consensus-based optimization with truncated noise
#[derive(Parser)]
#[command(name = "tcbo", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Minimise a built-in, a formula or an external program
    Minimize(Box<minimize::Args>),
    /// Measure the success rate of one choice of parameters
    Trials(Box<trials::Args>),
    /// Film one run, or several side by side, as a GIF
    Watch(Box<watch::Args>),
    /// Draw samples of the density exp(−f)
    Sample(sample::Args),
    /// Run the grid of a study file, and store every run
    Sweep(sweep::Args),
    /// Write the results of a sweep as CSV, tables and a figure
    Report(report::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

fn run(command: Command) -> Result<(), Failure> {
    tcbo::CodePath::selected().map_err(Failure::usage)?;
    match command {
        Command::Minimize(args) => minimize::run(&args),
        Command::Trials(args) => trials::run(&args),
        Command::Watch(args) => watch::run(&args),
        Command::Sample(args) => sample::run(&args),
        Command::Sweep(args) => sweep::run(&args),
        Command::Report(args) => report::run(&args),
        Command::Completions(args) => completions::run(&args),
    }
}

fn main() -> ExitCode {
    let Err(failure) = run(Cli::parse().command) else { return ExitCode::SUCCESS };
    output::note(format_args!("error: {failure}"));
    failure.status()
}
