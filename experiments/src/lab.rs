//! Where an experiment runs its cells, and the folders that it reads and writes.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fmt, fs};

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tcbo::CodePath;
use tcbo_plot::Figure;
use tcbo_study::{Cell, Meter, Outcomes, Runner, Store, write_atomically};

use crate::Options;

const RESULTS: &str = "data/results";
const FIGURES: &str = "paper-figures";

/// The checkout that these binaries were built from.
pub(crate) fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the package lies in the workspace")
}

/// Ends an experiment under `--shard`, once its cells are in the cache.
#[derive(Debug)]
pub(crate) struct OnlyAShard;

impl fmt::Display for OnlyAShard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a shard writes no results")
    }
}

/// An experiment's seed, scale, cache and output folders.
#[derive(Debug)]
pub struct Lab {
    pub(crate) options: Options,
    root: PathBuf,
    reused: AtomicUsize,
}

impl Lab {
    pub(crate) fn open(options: Options) -> Result<Self> {
        CodePath::selected()?;
        if let Some(threads) = options.threads {
            rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
        }
        let default = || workspace().join(if options.is_quick() { "target/quick" } else { "" });
        Ok(Self { root: options.out.clone().unwrap_or_else(default), options, reused: 0.into() })
    }

    /// The size to use: `full` for the paper's scale, `quick` for a quick run.
    pub fn scale<T>(&self, full: T, quick: T) -> T {
        if self.options.is_quick() { quick } else { full }
    }

    /// The seed of every run.
    pub fn seed(&self) -> u64 {
        self.options.seed
    }

    /// Whether this process computes only a share of the cells, and writes no results.
    pub fn is_shard(&self) -> bool {
        self.options.shard.is_some()
    }

    /// A runner that reuses nothing.
    pub fn fresh_runner(seed: u64) -> Runner {
        Runner::new(seed).threads(rayon::current_num_threads())
    }

    /// Runs each cell `runs` times, reusing what this very engine has left in the cache.
    pub fn run(&self, cells: &[Cell], runs: u64) -> Result<Vec<Outcomes>> {
        self.run_with_seed(cells, runs, self.seed())
    }

    pub(crate) fn run_with_seed(
        &self,
        cells: &[Cell],
        runs: u64,
        seed: u64,
    ) -> Result<Vec<Outcomes>> {
        let cache = self.options.cache.clone().unwrap_or_else(|| workspace().join("target/cells"));
        let store = Store::open(cache.join(env!("ENGINE_FINGERPRINT")))?;
        let runner =
            Self::fresh_runner(seed).store(store).shard(self.options.shard.unwrap_or_default());
        let (mut meter, earlier) = (Meter::start(), self.reused.load(Ordering::Relaxed));
        let outcomes = runner.run_with_progress(cells, runs, |progress| {
            self.reused.store(earlier + progress.cells_reused, Ordering::Relaxed);
            meter.show(progress);
        })?;
        meter.finish();
        eprintln!(
            "{} cells, {} reused",
            cells.len(),
            self.reused.load(Ordering::Relaxed) - earlier
        );
        ensure!(!self.is_shard(), OnlyAShard);
        outcomes.into_iter().map(|cell| cell.context("a cell was not computed")).collect()
    }

    /// The cells that [`Lab::run`] has reused since this was last asked.
    pub(crate) fn take_reused(&self) -> usize {
        self.reused.swap(0, Ordering::Relaxed)
    }

    pub(crate) fn result_path(&self, file: &str) -> PathBuf {
        self.root.join(RESULTS).join(file)
    }

    /// The path of a file in `paper-figures/`.
    pub fn figure_path(&self, file: &str) -> PathBuf {
        self.root.join(FIGURES).join(file)
    }

    /// Writes `data/results/NAME.csv`.
    pub fn write_results<R: Serialize>(&self, name: &str, rows: &[R]) -> Result<()> {
        ensure!(!self.is_shard(), OnlyAShard);
        write(&self.result_path(&format!("{name}.csv")), &to_csv(rows)?)
    }

    /// Reads `data/results/NAME.csv`.
    pub fn read_results<R: DeserializeOwned>(&self, name: &str) -> Result<Vec<R>> {
        let path = self.result_path(&format!("{name}.csv"));
        let rows =
            csv::Reader::from_path(&path).and_then(|mut reader| reader.deserialize().collect());
        rows.with_context(|| format!("cannot read {}; `just reproduce` writes it", path.display()))
    }

    /// Removes the half-written files that a killed run may have left.
    pub fn remove_drafts(&self) {
        let entries = [RESULTS, FIGURES]
            .into_iter()
            .flat_map(|folder| fs::read_dir(self.root.join(folder)))
            .flatten();
        for path in entries.flatten().map(|entry| entry.path()) {
            let hidden =
                path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            if hidden && path.extension().is_some_and(|extension| extension == "part") {
                // A draft that stays does no harm.
                let _ = fs::remove_file(path);
            }
        }
    }

    /// Writes `paper-figures/FILE`.
    pub fn save_text(&self, file: &str, text: &str) -> Result<()> {
        write(&self.figure_path(file), text)
    }

    /// Writes `paper-figures/NAME` as SVG, PDF and PNG.
    pub fn save_figure(&self, name: &str, figure: &Figure) -> Result<()> {
        let missing = figure.missing_characters()?;
        ensure!(missing.is_empty(), "the font lacks {missing:?}; reword the text of {name}");
        let stem = self.figure_path(name);
        prepare_folder(&stem)?;
        Ok(figure.save(stem)?)
    }
}

pub(crate) fn to_csv<R: Serialize>(rows: &[R]) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.iter().try_for_each(|row| writer.serialize(row))?;
    Ok(String::from_utf8(writer.into_inner()?)?)
}

pub(crate) fn write(path: &Path, text: &str) -> Result<()> {
    prepare_folder(path)?;
    Ok(write_atomically(path, text)?)
}

fn prepare_folder(file: &Path) -> Result<()> {
    let folder = file.parent().context("an output file needs a folder")?;
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))
}
