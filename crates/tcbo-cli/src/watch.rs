//! `tcbo watch`: one run as an animation.

use std::path::PathBuf;

use anyhow::{anyhow, ensure};
use tcbo::text::{Kind, Value};
use tcbo_plot::{Film, Take};
use tcbo_study::{Cell, Replay, write_atomically};

use crate::failure::Failure;
use crate::flags::{Flags, count};
use crate::{output, paths};

const EXAMPLES: &str = "\
Examples:
  tcbo watch --objective ackley --dim 2 --particles 100 --out swarm.gif
  tcbo watch --objective rastrigin-2.5 --dim 2 --sigma 2.5 --truncation 1,inf --out swarm.gif

A list for one flag, such as --truncation 1,inf, puts swarms side by side on the same random
numbers. The first is the run that `tcbo trials` makes with the same flags.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    cell: Flags<Cell>,
    /// The GIF file to write
    #[arg(long, value_name = "FILE", default_value = "swarm.gif")]
    out: PathBuf,
    /// Which of the trials' runs to show, counted from 0
    #[arg(long, default_value_t = 0, allow_negative_numbers = true, value_parser = count::<u64>)]
    run: u64,
    /// Fixes every run
    #[arg(long, default_value_t = 1, allow_negative_numbers = true, value_parser = count::<u64>)]
    seed: u64,
    /// So that a command of `trials` can be pasted. Each gets a warning.
    #[arg(long, hide = true)]
    runs: Option<String>,
    #[arg(long, hide = true)]
    threads: Option<String>,
    #[arg(long, hide = true)]
    json: bool,
}

/// What the swarms of one film share.
const SHARED: [&str; 6] = ["objective", "dim", "steps", "dt", "success", "tolerance"];

impl Args {
    /// Each swarm's label and cell.
    fn cells(&self) -> anyhow::Result<Vec<(String, Cell)>> {
        let given = self.cell.given();
        let is_list = |&&(name, ref text): &&(&str, String)| {
            let is_point = |row: &tcbo::parameter::Parameter| row.kind == Kind::Point;
            let has_commas = ["expr", "constraint"].contains(&name)
                || Cell::TABLE.iter().any(|row| row.name == name && is_point(row));
            text.contains(',') && !has_commas
        };
        let (name, list) = match given.iter().filter(is_list).collect::<Vec<_>>()[..] {
            [] => return Ok(vec![(String::new(), Cell::from_text(&given)?.checked()?)]),
            [(name, list)] => (*name, list),
            [(one, _), (other, _), ..] => {
                return Err(anyhow!("--{one} and --{other} are both lists; give one list"));
            }
        };
        ensure!(!SHARED.contains(&name), "--{name} is a list, but the swarms share it; give one");
        let (count, most) = (list.split(',').count(), Film::MAX_TAKES);
        ensure!(count <= most, "--{name} has {count} values, but at most {most} fit side by side");
        let cell = |value: &str| {
            let mut given = given.clone();
            given.iter_mut().filter(|flag| flag.0 == name).for_each(|flag| flag.1 = value.into());
            let cell = Cell::from_text(&given)?.checked()?;
            let value = cell.get(name).unwrap_or_default().replace("inf", "∞");
            Ok((format!("{name} = {value}"), cell))
        };
        list.split(',').map(cell).collect()
    }

    fn prepare(&self) -> anyhow::Result<Vec<(String, Cell)>> {
        let is_gif = self.out.extension().is_some_and(|end| end.eq_ignore_ascii_case("gif"));
        ensure!(is_gif, "--out is {:?}, but must end in .gif", self.out);
        paths::check(&[("--out", Some(&self.out))])?;
        let cells = self.cells()?;
        for (_, cell) in &cells {
            let (particles, most) = (parameter::<usize>(cell, "particles"), Take::MAX_PARTICLES);
            ensure!(particles <= most, "particles is {particles}, but at most {most} are filmed");
        }
        let unused = [self.runs.is_some(), self.threads.is_some(), self.json];
        for (flag, _) in ["runs", "threads", "json"].iter().zip(unused).filter(|flag| flag.1) {
            output::note(format_args!("warning: --{flag} has no effect on a film of one run"));
        }
        cells[0].1.caveat().iter().for_each(|text| output::note(format_args!("warning: {text}")));
        Ok(cells)
    }
}

fn parameter<T: Value>(cell: &Cell, name: &str) -> T {
    cell.get(name).and_then(|text| T::read(&text).ok()).expect("a cell reads its own spelling")
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let cells = args.prepare().map_err(Failure::usage)?;
    let first = &cells[0].1;
    let replay = Replay::new(first, args.seed, args.run)?;
    let (steps, dim) = (Take::schedule(parameter(first, "steps")), parameter(first, "dim"));
    let mut takes = Vec::new();
    for (label, cell) in &cells {
        let (mut take, mut last) = (Take::new(label, dim), (0, f64::NAN));
        replay.play(cell, &steps, |swarm, error| {
            let now = (swarm.steps(), swarm.time());
            take.record(now, swarm.positions().chunks(dim), swarm.consensus().ok(), error);
            last = (swarm.steps(), error);
        })?;
        let label = if label.is_empty() { String::new() } else { format!("{label}: ") };
        output::print(format_args!("{label}error {:.3e} after {} steps", last.1, last.0))?;
        takes.push(take);
    }
    let film = Film::new(takes, format!("error ({})", first.get("success").unwrap_or_default()));
    let film = film.minimizer(replay.minimizer()).tolerance(parameter(first, "tolerance"));
    let bytes = film.render(|x| replay.objective().value(x)).map_err(Failure::run)?;
    Ok(write_atomically(&args.out, bytes)?)
}
