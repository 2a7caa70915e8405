//! `tcbo trials`: the success rate of one cell.

use serde::Serialize;
use tcbo_study::{Cell, Meter, Outcomes, Runner};

use crate::failure::Failure;
use crate::flags::{Flags, count};
use crate::output::{self, JsonNumber};

const EXAMPLES: &str = "\
Examples:
  tcbo trials --objective ackley --particles 300 --steps 400 --runs 100
  tcbo trials --objective ackley --particles 300 --steps 400 --runs 100 --truncation inf --json
  tcbo trials --expr '(x1-1)^2 + abs(x2+2)' --minimizer 1,-2 --particles 50 --steps 500

A POINT is one number for all coordinates, or a comma-separated list.";

const FRESH: &str = "without a store or shards, every run is new and whole";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    cell: Flags<Cell>,
    /// The number of independent runs
    #[arg(long, default_value_t = 1000, allow_negative_numbers = true)]
    #[arg(value_parser = count::<u64>)]
    runs: u64,
    /// Fixes every run
    #[arg(long, default_value_t = 1, allow_negative_numbers = true, value_parser = count::<u64>)]
    seed: u64,
    /// Changes only the speed [default: one for each core]
    #[arg(long, allow_negative_numbers = true, value_parser = count::<usize>)]
    threads: Option<usize>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Summary {
    runs: u64,
    successes: u64,
    diverged: u64,
    rate: f64,
    interval: (f64, f64),
    median_error: JsonNumber,
    mean_error: JsonNumber,
    mean_steps: f64,
    mean_evaluations: f64,
}

impl Summary {
    fn of(outcomes: &Outcomes) -> Self {
        Self {
            runs: outcomes.runs(),
            successes: outcomes.successes(),
            diverged: outcomes.diverged(),
            rate: outcomes.rate(),
            interval: outcomes.interval(),
            median_error: JsonNumber(outcomes.median_error()),
            mean_error: JsonNumber(outcomes.mean_error()),
            mean_steps: outcomes.mean_steps().expect(FRESH),
            mean_evaluations: outcomes.mean_evaluations().expect(FRESH),
        }
    }

    fn text(&self) -> String {
        let Self { runs, successes, diverged, rate, interval: (low, high), .. } = self;
        format!(
            "successes     {successes} of {runs}\n\
             rate          {rate:.3}, 95% interval {low:.3} to {high:.3}\n\
             diverged      {diverged}\n\
             median error  {:.3e}\n\
             mean error    {:.3e}\n\
             mean cost     {:.0} steps, {:.0} evaluations",
            self.median_error.0, self.mean_error.0, self.mean_steps, self.mean_evaluations
        )
    }
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let mut runner = Runner::new(args.seed);
    if let Some(threads) = args.threads {
        runner = runner.threads(threads);
    }
    let cell = args.cell.cell()?;
    let mut meter = Meter::start();
    let outcomes = runner.run_with_progress(&[cell], args.runs, |now| meter.show(now))?;
    meter.finish();
    let summary = Summary::of(outcomes[0].as_ref().expect(FRESH));
    if args.json { output::print_json(&summary) } else { output::print(summary.text()) }
}
