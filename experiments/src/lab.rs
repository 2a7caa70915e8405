//! An experiment's options, and the folders that it reads and writes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tcbo_plot::Figure;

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
        let lab = <Lab as clap::Parser>::parse();
        let computed = if lab.figures_only { Ok(()) } else { (self.compute)(&lab) };
        match computed.and_then(|()| (self.draw)(&lab)) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                eprintln!("error: {error:#}");
                ExitCode::FAILURE
            }
        }
    }
}

/// Rebuilds results and figures of the paper.
#[derive(Debug, clap::Parser)]
pub struct Lab {
    /// Fewer runs and coarser grids, written under target/quick/
    #[arg(long)]
    quick: bool,
    /// Redraw from the result files without simulating
    #[arg(long)]
    figures_only: bool,
    /// The seed of every run
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

impl Lab {
    /// The size to use: `full` for the paper's scale, `quick` under `--quick`.
    pub fn scale<T>(&self, full: T, quick: T) -> T {
        if self.quick { quick } else { full }
    }

    /// The seed of every run.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    fn root(&self) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(self.scale("", "target/quick"))
    }

    /// Writes `data/results/NAME.csv`.
    pub fn write_results<R: Serialize>(&self, name: &str, rows: &[R]) -> Result<()> {
        let path = self.root().join(format!("data/results/{name}.csv"));
        fs::create_dir_all(path.parent().context("no folder")?)?;
        let mut writer = csv::Writer::from_path(path)?;
        rows.iter().try_for_each(|row| writer.serialize(row))?;
        Ok(writer.flush()?)
    }

    /// Reads `data/results/NAME.csv`.
    pub fn read_results<R: DeserializeOwned>(&self, name: &str) -> Result<Vec<R>> {
        let path = self.root().join(format!("data/results/{name}.csv"));
        Ok(csv::Reader::from_path(path)?.deserialize().collect::<Result<_, _>>()?)
    }

    /// Writes `paper-figures/NAME` as SVG, PDF and PNG.
    pub fn save_figure(&self, name: &str, figure: &Figure) -> Result<()> {
        let folder = self.root().join("paper-figures");
        fs::create_dir_all(&folder)?;
        Ok(figure.save(folder.join(name))?)
    }
}
