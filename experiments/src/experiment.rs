//! One table, figure or claim: compute it, record how, and draw it.

use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Context, Result};
use clap::Parser;

use crate::lab::OnlyAShard;
use crate::{Lab, Options, provenance};

/// One table, figure or claim of the paper.
#[derive(Clone, Copy)]
pub struct Experiment {
    /// The name of its binary.
    pub name: &'static str,
    /// Simulates, and writes to `data/results/`.
    pub compute: fn(&Lab) -> Result<()>,
    /// Reads `data/results/`, and writes to `paper-figures/`.
    pub draw: fn(&Lab) -> Result<()>,
}

impl Experiment {
    /// The `main` of the experiment's own binary.
    pub fn main(self) -> ExitCode {
        in_lab(Options::parse(), |lab| self.run(lab))
    }

    /// Computes and draws, as far as the options ask.
    pub fn run(self, lab: &Lab) -> Result<()> {
        eprintln!("{}", self.name);
        if !lab.options.figures_only {
            let started = Instant::now();
            match (self.compute)(lab) {
                Err(error) if error.is::<OnlyAShard>() => return Ok(()),
                computed => computed.context(self.name)?,
            }
            provenance::record(lab, self.name, started.elapsed())?;
        }
        (self.draw)(lab).context(self.name)
    }
}

/// Does a binary's work. The exit status is 2 for bad options and 1 for a failure.
pub fn in_lab(options: Options, work: impl FnOnce(&Lab) -> Result<()>) -> ExitCode {
    let (error, status) = match Lab::open(options).map(|lab| work(&lab)) {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(error)) => (error, 1),
        Err(error) => (error, 2),
    };
    eprintln!("error: {error:#}");
    ExitCode::from(status)
}
