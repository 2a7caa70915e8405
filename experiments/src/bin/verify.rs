//! Recomputes a random sample of the stored cells of the tables, Figure 1 and the comparisons of caps,
//! with no cache, and fails on any difference: in the count, or in any digit of the median error. Writes nothing.

use std::fmt::Debug;
use std::hash::{BuildHasher, RandomState};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use serde::de::DeserializeOwned;
use tcbo_experiments::catalog::{
    TABLES, cap_scaling, figure1_as_printed as printed, figure1_phase_diagram as figure1,
    table_baselines, truncation_across_family as family, tuned_comparison,
};
use tcbo_experiments::problems::{Problem, Trial};
use tcbo_experiments::tables::{self, Table};
use tcbo_experiments::{Lab, Options, in_lab, phase};
use tcbo_study::{Cell, Outcomes};

/// Recomputes a random sample of the stored cells, and fails on any difference.
#[derive(Parser)]
struct Arguments {
    /// Which sample to take [default: a new one each time]
    #[arg(long)]
    sample: Option<u64>,
    /// The updates to spend on each result file. Cells that cost more than this are never drawn
    #[arg(long, default_value_t = 5e9)]
    budget: f64,
    #[command(flatten)]
    options: Options,
}

/// A cell, its number of runs, and their seed.
type Job = (Cell, u64, u64);

struct Verifier<'a> {
    lab: &'a Lab,
    rng: ChaCha8Rng,
    budget: f64,
}

impl Verifier<'_> {
    /// Checks a sample of `cells`, whose rows in the file `name` are `row(index, outcomes)`.
    fn check<R: DeserializeOwned + PartialEq + Debug>(
        &mut self,
        name: &str,
        cells: &[Job],
        row: impl Fn(usize, &Outcomes) -> R,
    ) -> Result<()> {
        let stored: Vec<R> = self.lab.read_results(name)?;
        ensure!(
            stored.len() == cells.len(),
            "{name}.csv has {} rows, not {}",
            stored.len(),
            cells.len()
        );

        let mut sample: Vec<usize> = (0..cells.len()).collect();
        sample.shuffle(&mut self.rng);
        let mut left = self.budget;
        sample.retain(|&index| {
            let cost = updates(&cells[index].0) * cells[index].1 as f64;
            (cost <= left).then(|| left -= cost).is_some()
        });
        ensure!(!sample.is_empty(), "no cell of {name} fits --budget {:e}; raise it", self.budget);

        for &index in &sample {
            let (cell, runs, seed) = &cells[index];
            let outcomes =
                Lab::fresh_runner(*seed).run(std::slice::from_ref(cell), *runs)?.remove(0);
            let (stored, fresh) = (&stored[index], outcomes.map(|outcomes| row(index, &outcomes)));
            ensure!(
                fresh.as_ref() == Some(stored),
                "line {} of {name}.csv differs\n  stored: {stored:?}\n  now: {fresh:?}",
                index + 2
            );
        }
        println!("{name}: {} of {} cells recomputed, all equal", sample.len(), cells.len());
        Ok(())
    }

    /// Tuning picks its own cells, so each row says which cell it is.
    fn check_trials(&mut self, name: &str, problems: &[Problem]) -> Result<()> {
        let trials: Vec<Trial> = self.lab.read_results(name)?;
        let job =
            |trial: &Trial| Ok((trial.cell(problems)?, trial.runs, trial.purpose.seed(self.lab)));
        let jobs = trials.iter().map(job).collect::<Result<Vec<_>>>()?;
        self.check(name, &jobs, |i, outcomes| {
            Trial::new(&trials[i].problem, trials[i].purpose, trials[i].setting(), outcomes)
        })
    }
}

fn updates(cell: &Cell) -> f64 {
    ["dim", "particles", "steps"]
        .iter()
        .filter_map(|name| cell.get(name)?.parse::<f64>().ok())
        .product()
}

fn main() -> ExitCode {
    let Arguments { sample, budget, options } = Arguments::parse();
    let sample = sample.unwrap_or_else(|| RandomState::new().hash_one(()));
    in_lab(options, |lab| {
        println!("sample {sample}");
        let mut verifier = Verifier { lab, rng: ChaCha8Rng::seed_from_u64(sample), budget };
        for table in &TABLES {
            let entries = table.entries();
            let cells: Vec<_> = entries
                .iter()
                .map(|&(place, protocol)| {
                    (table.cell_at(place, protocol), Table::runs(lab), lab.seed())
                })
                .collect();
            verifier.check(&table.name(), &cells, |i, outcomes| {
                tables::Count::new(entries[i].0, entries[i].1, outcomes)
            })?;
        }
        let mut check_grid = |name, places: Vec<phase::Place>, cell: fn(phase::Place) -> Cell| {
            let cells: Vec<_> =
                places.iter().map(|&place| (cell(place), figure1::runs(lab), lab.seed())).collect();
            verifier.check(name, &cells, |i, outcomes| phase::Count::new(places[i], outcomes))
        };
        check_grid("figure1", figure1::places(lab), figure1::cell)?;
        check_grid(printed::NAME, printed::places(lab), printed::cell)?;
        verifier.check_trials(table_baselines::NAME, &table_baselines::problems())?;
        verifier.check_trials(tuned_comparison::NAME, &tuned_comparison::problems())?;
        verifier.check_trials(cap_scaling::NAME, &cap_scaling::problems())?;
        let (cells, rows) = family::plan(lab)?;
        let jobs = cells.into_iter().zip(&rows).map(|(cell, row)| (cell, row.runs, lab.seed()));
        verifier.check(family::NAME, &Vec::from_iter(jobs), |i, outcomes| rows[i].with(outcomes))
    })
}
