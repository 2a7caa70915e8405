//! The options of `tcbo minimize`, and the search that they describe.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, bail, ensure};
use clap::ArgGroup;
use clap::builder::RangedU64ValueParser;
use tcbo::{Alpha, Builtin, Noise, Scheme, Search};

const USAGE: &str =
    "tcbo minimize [OPTIONS] <--objective NAME | --expr FORMULA | -- PROGRAM [ARGS]...>";
const MAX_DIM: u64 = 100_000;
const MAX_THREADS: u64 = 1024;

const EXAMPLES: &str = "\
Examples:
  tcbo minimize --expr '(x1-3)^2 + x2^2' --dim 2 --bounds=-5:5
  tcbo minimize --objective rastrigin --dim 5 --start 3 --scale 2 --plot convergence.png
  tcbo minimize --bounds=0:1,5:30 --threads 4 --checkpoint fit.checkpoint -- python3 model.py

A POINT is one number for all coordinates, or a comma-separated list.
PROGRAM is started once for each thread, with no shell. It reads one point a line (numbers
separated by spaces), and answers with one value a line. It must flush each answer.
Ctrl-C prints the best point so far and saves the checkpoint.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = USAGE)]
#[command(group = ArgGroup::new("function").required(true).args(["objective", "expr", "program"]))]
pub(crate) struct Args {
    /// ackley, alpine, griewank, rastrigin, rastrigin-2.5, salomon or sphere
    #[arg(long, value_name = "NAME")]
    pub(super) objective: Option<Builtin>,
    /// A formula in x1, x2, …
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    pub(super) expr: Option<String>,
    /// A program that computes the objective, and its arguments
    #[arg(last = true)]
    pub(super) program: Vec<String>,
    /// The dimension [default: the length of --bounds or --start, if that is a list]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_DIM))]
    dim: Option<usize>,
    /// One side for all coordinates, or a comma-separated list [default: no bounds]
    #[arg(long, value_name = "LOW:HIGH", allow_hyphen_values = true)]
    #[arg(value_delimiter = ',', value_parser = side)]
    bounds: Vec<(f64, f64)>,
    /// The first point, and the centre of the first swarm [default without bounds: 0]
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    #[arg(value_delimiter = ',', value_parser = number)]
    start: Vec<f64>,
    /// The spread of the first swarm [default: a quarter of each side, or 1 without bounds]
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    #[arg(value_delimiter = ',', value_parser = number)]
    scale: Vec<f64>,
    /// Fixes the run
    #[arg(long, default_value_t = 1, allow_negative_numbers = true)]
    seed: u64,
    /// Points to evaluate at once; changes only the speed
    #[arg(long, default_value_t = 1, allow_negative_numbers = true)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_THREADS))]
    pub(super) threads: usize,
    /// How long PROGRAM may take over one point; inf for no limit
    #[arg(long, value_name = "SECONDS", default_value = "600", allow_hyphen_values = true)]
    #[arg(value_parser = seconds)]
    pub(super) timeout: Duration,
    /// Resume from this file if it exists, and keep it up to date
    #[arg(long, value_name = "FILE")]
    pub(super) checkpoint: Option<PathBuf>,
    /// Draw the best value against the evaluations, as .svg, .pdf or .png
    #[arg(long, value_name = "FILE")]
    pub(super) plot: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    stopping: Stopping,
    #[command(flatten)]
    method: Method,
}

#[derive(clap::Args)]
#[command(next_help_heading = "When to stop")]
struct Stopping {
    /// The most evaluations, those in the checkpoint included [default: 10000 D]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = crate::count::parse)]
    max_evals: Option<u64>,
    /// The most swarms after the first
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    max_restarts: Option<u64>,
    /// Stop at a value this low
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    target: Option<f64>,
    /// Stop after this many evaluations without a better value
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = crate::count::parse)]
    stall: Option<u64>,
    /// Begin no evaluation after this time
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true, value_parser = seconds)]
    time_limit: Option<Duration>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Method (the defaults need no tuning)")]
struct Method {
    /// The size of every swarm [default: grows with restarts]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    particles: Option<usize>,
    /// covariance, anisotropic or isotropic, for every swarm [default: the first two in turn]
    #[arg(long, value_name = "KIND")]
    noise: Option<Noise>,
    /// Choose α at each step for this effective share of the particles [default: by --noise]
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true, conflicts_with = "alpha")]
    ess: Option<f64>,
    /// A fixed inverse temperature α
    #[arg(long, allow_hyphen_values = true)]
    alpha: Option<f64>,
    /// Multiply α by this at each step
    #[arg(long, value_name = "FACTOR", allow_hyphen_values = true, requires = "alpha")]
    alpha_growth: Option<f64>,
    /// Step with the paper's scheme, in units of --scale, and with the defaults of `tcbo trials`
    #[arg(long)]
    paper: bool,
    /// With --paper: the time step Δt
    #[arg(long, allow_hyphen_values = true, requires = "paper")]
    dt: Option<f64>,
    /// With --paper: the drift rate λ
    #[arg(long, allow_hyphen_values = true, requires = "paper")]
    lambda: Option<f64>,
    /// With --paper: the noise strength σ
    #[arg(long, allow_hyphen_values = true, requires = "paper")]
    sigma: Option<f64>,
    /// With --paper: the cap on the noise amplitude
    #[arg(long, value_name = "M", allow_hyphen_values = true, requires = "paper")]
    truncation: Option<f64>,
    /// With --paper: the radius of the ball about the start that the consensus point is projected onto
    #[arg(long, value_name = "R", allow_hyphen_values = true, requires = "paper")]
    radius: Option<f64>,
}

fn number(text: &str) -> anyhow::Result<f64> {
    text.trim().parse().ok().context("expected a number")
}

fn side(text: &str) -> anyhow::Result<(f64, f64)> {
    let (low, high) = text.split_once(':').context("expected LOW:HIGH, such as -5:5")?;
    Ok((number(low)?, number(high)?))
}

fn seconds(text: &str) -> anyhow::Result<Duration> {
    let seconds = number(text)?;
    ensure!(seconds > 0.0, "expected seconds above 0, or inf");
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// Calls a builder's setter if its option was given.
trait SetIfGiven: Sized {
    fn with<T>(self, setter: fn(Self, T) -> Self, option: Option<T>) -> Self {
        option.into_iter().fold(self, setter)
    }
}

impl SetIfGiven for Search {}
impl SetIfGiven for Scheme {}

impl Args {
    pub(super) fn dim(&self) -> anyhow::Result<usize> {
        let listed = [self.bounds.len(), self.start.len()].into_iter().find(|&count| count > 1);
        self.dim.or(listed).context("the dimension is not known; give --dim")
    }

    pub(super) fn search(&self) -> anyhow::Result<Search> {
        let dim = self.dim()?;
        let search = match self.bounds.len() {
            0 => Search::around(&vec![0.0; dim], 1.0),
            1 => Search::within(&self.bounds.repeat(dim)),
            count if count == dim => Search::within(&self.bounds),
            count => {
                bail!("--bounds has {count} sides; give one, or one for each of {dim} coordinates")
            }
        };
        let given = |numbers: &[f64]| (!numbers.is_empty()).then(|| numbers.to_vec());
        let Stopping { max_evals, max_restarts, target, stall, time_limit } = self.stopping;
        let search = search
            .seed(self.seed)
            .label(self.label())
            .with(Search::start, given(&self.start))
            .with(Search::scale, given(&self.scale))
            .with(Search::max_evaluations, max_evals)
            .with(Search::max_restarts, max_restarts)
            .with(Search::target, target)
            .with(Search::stall, stall)
            .with(Search::time_limit, time_limit);
        Ok(self.method.apply(search))
    }

    /// What a checkpoint knows the objective by. The spelling is part of its format.
    fn label(&self) -> String {
        match (&self.objective, &self.expr) {
            (Some(builtin), _) => format!("--objective {builtin}"),
            (_, Some(formula)) => {
                format!("--expr {}", String::from_iter(formula.split_whitespace()))
            }
            _ => format!("-- {}", serde_json::Value::from(self.program.clone())),
        }
    }
}

impl Method {
    fn apply(&self, search: Search) -> Search {
        let alpha = match (self.alpha, self.alpha_growth) {
            (Some(first), Some(factor)) => Some(Alpha::Geometric { first, factor }),
            (Some(alpha), None) => Some(Alpha::Fixed(alpha)),
            (None, _) => self.ess.map(Alpha::EffectiveSampleSize),
        };
        let search = search.with(Search::particles, self.particles).with(Search::alpha, alpha);
        if !self.paper {
            return search.with(Search::noise, self.noise);
        }
        search.scheme(
            Scheme::default()
                .with(Scheme::noise, self.noise)
                .with(Scheme::dt, self.dt)
                .with(Scheme::lambda, self.lambda)
                .with(Scheme::sigma, self.sigma)
                .with(Scheme::truncation, self.truncation)
                .with(Scheme::radius, self.radius),
        )
    }
}
