//! `tcbo trials`: the success rate of one cell.

use serde::Serialize;
use tcbo::Builtin;
use tcbo_study::{Cell, Outcomes, Runner};

use crate::failure::Failure;
use crate::output::{self, JsonNumber};
use crate::progress::Meter;

const EXAMPLES: &str = "\
Examples:
  tcbo trials --objective ackley --particles 300 --steps 400 --runs 100
  tcbo trials --objective ackley --particles 300 --steps 400 --runs 100 --truncation inf --json
  tcbo trials --expr '(x1-1)^2 + abs(x2+2)' --minimizer 1,-2 --particles 50 --steps 500

A POINT is one number for all coordinates, or a comma-separated list.";

// A cell's parameters stay text here: `Cell::set` reads them, exactly as it does for a study file.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// ackley, alpine, griewank, rastrigin, rastrigin-2.5, salomon or sphere
    #[arg(long, value_name = "NAME", required_unless_present = "expr")]
    #[arg(conflicts_with_all = ["expr", "minimizer"])]
    objective: Option<String>,
    /// A formula in x1, x2, … in place of a built-in objective
    #[arg(long, value_name = "FORMULA", requires = "minimizer", allow_hyphen_values = true)]
    expr: Option<String>,
    /// Where the formula is least
    #[arg(long, value_name = "POINT", requires = "expr", allow_hyphen_values = true)]
    minimizer: Option<String>,
    /// The dimension d [default: 15, or the number of coordinates in --minimizer]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    dim: Option<String>,
    /// The number of particles
    #[arg(long, value_name = "N", default_value = "600", allow_negative_numbers = true)]
    particles: String,
    /// The number of steps
    #[arg(long, value_name = "K", default_value = "200", allow_negative_numbers = true)]
    steps: String,
    /// The time step Δt
    #[arg(long, default_value = "0.02", allow_hyphen_values = true)]
    dt: String,
    /// The drift rate λ
    #[arg(long, default_value = "1", allow_hyphen_values = true)]
    lambda: String,
    /// The noise strength σ
    #[arg(long, default_value = "0.3", allow_hyphen_values = true)]
    sigma: String,
    /// The inverse temperature α of the weights exp(−α f)
    #[arg(long, default_value = "1e5", allow_hyphen_values = true)]
    alpha: String,
    /// isotropic, anisotropic or covariance (which needs a moderate --alpha)
    #[arg(long, value_name = "KIND", default_value = "isotropic")]
    noise: String,
    /// When the noise amplitude is measured: before-drift or after-drift
    #[arg(long, value_name = "WHEN", default_value = "before-drift")]
    amplitude: String,
    /// The cap on the noise amplitude; inf is standard CBO
    #[arg(long, value_name = "M", default_value = "1", allow_hyphen_values = true)]
    truncation: String,
    /// The radius of the ball that the consensus point is projected onto
    #[arg(long, value_name = "R", default_value = "inf", allow_hyphen_values = true)]
    radius: String,
    /// The centre of that ball
    #[arg(long, value_name = "POINT", default_value = "0", allow_hyphen_values = true)]
    center: String,
    /// The mean of the Gaussian start positions
    #[arg(long, value_name = "POINT", default_value = "0", allow_hyphen_values = true)]
    init_mean: String,
    /// Their standard deviation in each coordinate
    #[arg(long, value_name = "STD", default_value = "1", allow_hyphen_values = true)]
    init_std: String,
    /// mean-distance: ‖mean of the particles − minimiser‖ ≤ tolerance;
    /// consensus-value: f(consensus point) − f(minimiser) < tolerance
    #[arg(long, value_name = "RULE", default_value = "mean-distance")]
    success: String,
    /// The tolerance of the success rule
    #[arg(long, default_value = "0.1", allow_hyphen_values = true)]
    tolerance: String,
    /// The number of independent runs
    #[arg(long, default_value_t = 1000, allow_negative_numbers = true)]
    #[arg(value_parser = crate::count::parse)]
    runs: u64,
    /// Fixes every run
    #[arg(long, default_value_t = 1, allow_negative_numbers = true)]
    seed: u64,
    /// Changes only the speed [default: one for each core]
    #[arg(long, allow_negative_numbers = true)]
    threads: Option<usize>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Args {
    fn cell(&self) -> Result<Cell, tcbo_study::Error> {
        let coordinates = self.minimizer.as_ref().map(|point| point.split(',').count());
        let dim = self.dim.clone().or(coordinates.map(|count| count.to_string()));
        let typed = [
            ("objective", self.objective.as_ref()),
            ("expr", self.expr.as_ref()),
            ("minimizer", self.minimizer.as_ref()),
            ("dim", dim.as_ref()),
            ("particles", Some(&self.particles)),
            ("steps", Some(&self.steps)),
            ("dt", Some(&self.dt)),
            ("lambda", Some(&self.lambda)),
            ("sigma", Some(&self.sigma)),
            ("alpha", Some(&self.alpha)),
            ("noise", Some(&self.noise)),
            ("amplitude", Some(&self.amplitude)),
            ("truncation", Some(&self.truncation)),
            ("radius", Some(&self.radius)),
            ("center", Some(&self.center)),
            ("init-mean", Some(&self.init_mean)),
            ("init-std", Some(&self.init_std)),
            ("success", Some(&self.success)),
            ("tolerance", Some(&self.tolerance)),
        ];
        let mut cell = Cell::new(Builtin::Sphere);
        for (name, text) in typed {
            text.map_or(Ok(()), |text| cell.set(name, text))?;
        }
        Ok(cell)
    }
}

#[derive(Serialize)]
struct Summary {
    runs: u64,
    successes: u64,
    diverged: u64,
    rate: f64,
    interval: (f64, f64),
    median_error: JsonNumber,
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
        }
    }

    fn text(&self) -> String {
        let Self { runs, successes, diverged, rate, interval: (low, high), median_error } = self;
        format!(
            "successes     {successes} of {runs}\n\
             rate          {rate:.3}, 95% interval {low:.3} to {high:.3}\n\
             diverged      {diverged}\n\
             median error  {:.3e}",
            median_error.0
        )
    }
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let mut runner = Runner::new(args.seed);
    if let Some(threads) = args.threads {
        runner = runner.threads(threads);
    }
    let mut meter = Meter::start();
    let outcomes = runner.run_with_progress(&[args.cell()?], args.runs, |now| meter.show(now))?;
    meter.finish();
    let summary = Summary::of(outcomes[0].as_ref().expect("without shards no cell is missing"));
    if args.json { output::print_json(&summary) } else { output::print(summary.text()) }
}
