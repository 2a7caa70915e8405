//! The options of `tcbo minimize`, and the search that they describe.

use std::path::PathBuf;

use anyhow::{Context, bail};
use clap::{Arg, ArgGroup};
use tcbo::text::{Kind, quoted};
use tcbo::{Builtin, Constraint, Search};
use tcbo_plot::Format;

use super::checkpoint::Checkpoint;
use super::method::{Method, SetIfGiven};
use super::notation::Notation;
use super::program;
use super::typed::{number_in, side, up_to};
use crate::flags::{Flags, Table, count, flag};
use crate::{output, paths};

const USAGE: &str =
    "tcbo minimize [OPTIONS] <--objective NAME | --expr FORMULA | -- PROGRAM [ARGS]...>";
const MAX_DIM: usize = 100_000;
const MAX_THREADS: usize = 1024;

const EXAMPLES: &str = "\
Examples:
  tcbo minimize --expr '(x1-3)^2 + x2^2' --dim 2 --bounds=-5:5
  tcbo minimize --objective rastrigin --dim 5 --start 3 --scale 2 --plot convergence.png
  tcbo minimize --bounds=0:1,5:30 --parallel 4 --checkpoint fit.checkpoint -- python3 model.py
  tcbo minimize --bounds=1e-9:1,1:64 --log 1 --integer 2 --maximize --per-point -- ./score

A POINT is one number for all coordinates, or a comma-separated list. Numbers such as -2*pi or d^2 work.
PROGRAM is started once for each thread, with no shell. It reads one point a line (numbers
separated by spaces), and answers with one value a line. It must flush each answer.
With --per-point it gets the point as arguments, and its last line of output is the value.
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
    #[arg(value_parser = up_to::<MAX_DIM>)]
    dim: Option<usize>,
    /// One side for all coordinates, or a comma-separated list; 0:inf is open [default: no bounds]
    #[arg(long, value_name = "LOW:HIGH", allow_hyphen_values = true)]
    #[arg(value_delimiter = ',')]
    bounds: Vec<String>,
    /// The first point, and the centre of the first swarm [default without bounds: 0]
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    #[arg(value_delimiter = ',')]
    start: Vec<String>,
    /// The spread of the first swarm [default: a quarter of each side, or the size of the start]
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    #[arg(value_delimiter = ',')]
    scale: Vec<String>,
    /// Search these coordinates, counted from 1, on a log scale
    #[arg(long, value_name = "I,J", allow_negative_numbers = true)]
    #[arg(value_delimiter = ',', value_parser = up_to::<MAX_DIM>)]
    log: Vec<usize>,
    /// These coordinates, counted from 1, take whole numbers
    #[arg(long, value_name = "I,J", allow_negative_numbers = true)]
    #[arg(value_delimiter = ',', value_parser = up_to::<MAX_DIM>)]
    integer: Vec<usize>,
    /// A condition such as 'x1 + x2 <= 1', with <=, >= or ==; give it as often as needed
    #[arg(long, value_name = "CONDITION", allow_hyphen_values = true)]
    constraint: Vec<String>,
    /// Fixes the run
    #[arg(long, default_value_t = 1, allow_negative_numbers = true, value_parser = count::<u64>)]
    seed: u64,
    /// Points to evaluate at once; changes only the speed [default: --parallel, or 1]
    #[arg(long, allow_negative_numbers = true, value_parser = up_to::<MAX_THREADS>)]
    threads: Option<usize>,
    /// Resume from this file if it exists, and keep it up to date
    #[arg(long, value_name = "FILE")]
    pub(super) checkpoint: Option<PathBuf>,
    /// Write every evaluation to this CSV file; a resumed search goes on in it
    #[arg(long, value_name = "FILE")]
    pub(super) history: Option<PathBuf>,
    /// Draw the best value against the evaluations, as .svg, .pdf or .png
    #[arg(long, value_name = "FILE")]
    pub(super) plot: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    settings: Flags<Search>,
    #[command(flatten)]
    pub(super) running: program::Options,
    #[command(flatten)]
    method: Method,
}

impl Table for Search {
    fn flags() -> Vec<Arg> {
        let groups = [("The search", Self::OPTIONS), ("When to stop", Self::STOPPING_RULES)];
        let rows = groups
            .into_iter()
            .flat_map(|(heading, rows)| rows.iter().map(move |row| (heading, row)));
        rows.map(|(heading, row)| flag(row, None).help_heading(heading)).collect()
    }
}

impl Args {
    /// Finds the mistakes that the search itself cannot see.
    pub(super) fn check(&self) -> anyhow::Result<()> {
        if self.program.is_empty() && self.running.timeout.is_some() {
            output::note(
                "warning: --timeout limits a PROGRAM's time for one point, and has no effect here; \
                 to limit the search, give --time-limit",
            );
        }
        self.plot.as_ref().map(Format::from_path).transpose()?;
        let [sound, suspect, rows] = ["sound", "suspect", "suspect.csv"]
            .map(|name| self.checkpoint.as_deref().map(|path| Checkpoint::at(path).beside(name)));
        paths::check(&[
            ("--plot", self.plot.as_deref()),
            ("--checkpoint", self.checkpoint.as_deref()),
            ("--history", self.history.as_deref()),
            ("the checkpoint's .sound", sound.as_deref()),
            ("the checkpoint's .suspect", suspect.as_deref()),
            ("the checkpoint's .suspect.csv", rows.as_deref()),
        ])
    }

    pub(super) fn threads(&self) -> usize {
        self.threads.or(self.parallel()).unwrap_or(1).min(MAX_THREADS)
    }

    /// The threads, if the search has not been planned for them.
    pub(super) fn unplanned_threads(&self) -> Option<usize> {
        self.threads.filter(|_| self.parallel().is_none())
    }

    fn parallel(&self) -> Option<usize> {
        let (_, typed) = self.settings.given().into_iter().find(|(name, _)| *name == "parallel")?;
        count(&typed).ok()
    }

    /// Whether the objective is a program that answers point after point.
    pub(super) fn has_dialogue(&self) -> bool {
        !self.program.is_empty() && !self.running.per_point
    }

    pub(super) fn notation(&self) -> anyhow::Result<Notation> {
        Ok(Notation::new(self.dim()?, &self.indices("--integer", &self.integer)?))
    }

    fn dim(&self) -> anyhow::Result<usize> {
        let listed = [self.bounds.len(), self.start.len()].into_iter().find(|&count| count > 1);
        self.dim.or(listed).context("the dimension is not known; give --dim")
    }

    /// Counts coordinates from 0, as the library does.
    fn indices(&self, flag: &str, coordinates: &[usize]) -> anyhow::Result<Vec<usize>> {
        let dim = self.dim()?;
        if let Some(beyond) = coordinates.iter().find(|&&coordinate| coordinate > dim) {
            bail!("{flag} names coordinate {beyond}, but they are numbered from 1 to {dim}");
        }
        Ok(coordinates.iter().map(|coordinate| coordinate - 1).collect())
    }

    /// The search, and after it any that the same command meant in an earlier release.
    pub(super) fn searches(&self) -> anyhow::Result<Vec<Search>> {
        let origin = vec![0.0; self.dim()?];
        let unit_scale = Search::around(&origin, 1.0);
        let bounds = self.read("bounds", &self.bounds, side)?;
        let spaces = match bounds.len() {
            0 if self.start.is_empty() && !self.log.is_empty() => {
                bail!("--log needs a positive --start, or --bounds such as 1e-6:1 or 0:inf")
            }
            // The paper's lengths are in units of the scale, so that does not follow the start.
            0 if self.start.is_empty() || self.method.paper => vec![unit_scale],
            0 => vec![Search::from_start(&origin), unit_scale],
            1 => vec![Search::within(&bounds.repeat(origin.len()))],
            count if count == origin.len() => vec![Search::within(&bounds)],
            count => bail!(
                "--bounds has {count} sides; give one, or one for each of {} coordinates",
                origin.len()
            ),
        };
        spaces.into_iter().map(|space| self.apply(space)).collect()
    }

    fn apply(&self, search: Search) -> anyhow::Result<Search> {
        let number = |typed: &str, dim| number_in(typed, Some(dim));
        let point = |name, typed: &[String]| {
            self.read(name, typed, number).map(|x| (!x.is_empty()).then_some(x))
        };
        let mut search = search
            .seed(self.seed)
            .label(self.label())
            .log(self.indices("--log", &self.log)?)
            .integer(self.indices("--integer", &self.integer)?)
            .with(Search::start, point("start", &self.start)?)
            .with(Search::scale, point("scale", &self.scale)?);
        for text in &self.constraint {
            search =
                search.constraint(Constraint::parse(text, self.dim()?).context("in --constraint")?);
        }
        for (name, mut typed) in self.settings.given() {
            let mut rows = Search::OPTIONS.iter().chain(Search::STOPPING_RULES);
            if rows.any(|row| row.name == name && row.kind == Kind::Number) {
                typed = self.read(name, &[typed], number)?[0].to_string();
            }
            search = search.set(name, &typed)?;
        }
        Ok(self.method.apply(search)?)
    }

    /// Reads the values of a flag, which may use the dimension.
    fn read<T>(
        &self,
        flag: &str,
        typed: &[String],
        read: fn(&str, usize) -> anyhow::Result<T>,
    ) -> anyhow::Result<Vec<T>> {
        let dim = self.dim()?;
        let one = |typed: &String| {
            read(typed, dim)
                .with_context(|| format!("invalid value {} for --{flag}", quoted(typed)))
        };
        typed.iter().map(one).collect()
    }

    /// What a checkpoint knows the objective by. The spelling is part of its format.
    fn label(&self) -> String {
        match (&self.objective, &self.expr) {
            (Some(builtin), _) => format!("--objective {builtin}"),
            (_, Some(formula)) => {
                format!("--expr {}", String::from_iter(formula.split_whitespace()))
            }
            _ => {
                let mode = if self.running.per_point { "--per-point " } else { "" };
                format!("{mode}-- {}", serde_json::Value::from(self.program.clone()))
            }
        }
    }
}
