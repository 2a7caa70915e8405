//! A grid of cells, described by a TOML file.

mod borrowed;
mod decode;
mod file;
mod hints;
mod range;

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;

use tcbo::{Builtin, Formula};

pub(crate) use file::{kind, tidy_title};

use crate::error::parse;
use crate::function::Ready;
use crate::{Cell, Error};

/// The most cells in a [`Study`].
pub const MAX_CELLS: usize = 1_000_000;
/// The largest study file, in bytes.
const MAX_FILE_SIZE: u64 = 1 << 20;

/// One parameter of a [`Study`], and the values that it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    name: &'static str,
    values: Vec<String>,
}

impl Parameter {
    /// One of [`Cell::PARAMETERS`], or `seed` or `runs`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// At least one value, and none twice, spelled as by [`Cell::get`].
    pub fn values(&self) -> &[String] {
        &self.values
    }
}

/// Every combination of some parameters' values.
///
/// The keys of its file are the flags of `tcbo trials`, and `title`. A list or a range is an axis.
///
/// ```
/// let study: tcbo_study::Study = r#"
///     objective = "ackley"
///     dim = 2
///     particles = [10, 20]
///     sigma = { from = 0, to = 0.3, step = 0.1 }
///     runs = 5
/// "#.parse()?;
/// let outcomes = tcbo_study::Runner::default().sweep(&study, |_| {})?;
/// assert_eq!(outcomes.len(), 8);
/// # Ok::<(), tcbo_study::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Study {
    title: String,
    threads: Option<usize>,
    parameters: Vec<Parameter>,
    formulas: Vec<Ready>,
}

/// A cell with the seed and number of runs that a study gives it.
pub(crate) struct Entry {
    pub(crate) cell: Cell,
    pub(crate) seed: u64,
    pub(crate) runs: u64,
}

impl Entry {
    /// With the defaults of `tcbo trials`.
    fn new() -> Self {
        Self { cell: Cell::new(Builtin::Sphere), seed: 1, runs: 1000 }
    }

    fn set(&mut self, name: &'static str, typed: &str) -> Result<(), Error> {
        match name {
            "seed" => self.seed = parse(name, typed)?,
            "runs" => self.runs = parse(name, typed)?,
            _ => self.cell.set(name, typed)?,
        }
        Ok(())
    }

    fn get(&self, name: &str) -> Option<String> {
        match name {
            "seed" => Some(self.seed.to_string()),
            "runs" => Some(self.runs.to_string()),
            _ => self.cell.get(name),
        }
    }
}

impl Study {
    /// Reads a file of up to 1 MiB, in UTF-8 or UTF-16 and with any kind of line ending.
    ///
    /// # Errors
    /// If the file cannot be read, or has a fault. Every cell is checked.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes))
            .map_err(Error::io("read", path))?;
        if bytes.len() as u64 > MAX_FILE_SIZE {
            let message = "a study file may have at most 1 MiB: write long lists as ranges".into();
            return Err(Error::StudyFile { line: None, message });
        }
        decode::text(&bytes).parse()
    }

    /// Hands in a formula from a [`tcbo::Tape`], for the cells whose `expr` is its text. Without
    /// it, their stored runs can be read but no others computed.
    ///
    /// # Errors
    /// If such a cell has another dimension, or no finite value at its minimiser.
    pub fn with_formula(mut self, formula: Formula) -> Result<Self, Error> {
        self.formulas.push(Ready(formula));
        self.entries().try_for_each(|entry| entry?.cell.check())?;
        Ok(self)
    }

    /// The title, on one line. It may be empty.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The number of threads that the file asks for.
    pub fn threads(&self) -> Option<usize> {
        self.threads
    }

    /// The parameters, in an order that does not depend on the file. Those beyond the paper's are
    /// here only if the file has them, and the rest even at their defaults.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The number of cells.
    pub fn cells(&self) -> usize {
        self.parameters.iter().map(|parameter| parameter.values.len()).product()
    }

    /// The value of each of the [`parameters`](Self::parameters) in the cell with this number.
    /// The last one varies fastest.
    pub fn values(&self, cell: usize) -> impl Iterator<Item = &str> {
        values_in(self.parameters.iter().map(Parameter::values), cell)
    }

    /// The first [`Cell::caveat`] of its cells.
    pub fn caveat(&self) -> Option<String> {
        self.parameters
            .iter()
            .find(|parameter| ["domain", "constraint"].contains(&parameter.name))?;
        self.entries().find_map(|entry| entry.ok()?.cell.caveat())
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = Result<Entry, Error>> {
        (0..self.cells()).map(|cell| {
            let mut entry = Entry::new();
            let mut pairs = self.parameters.iter().zip(self.values(cell));
            pairs.try_for_each(|(parameter, value)| entry.set(parameter.name, value))?;
            entry.cell.function.choose_from(&self.formulas);
            Ok(entry)
        })
    }

    /// A study file with every value spelled out, so that no later default can change its meaning.
    pub(crate) fn to_toml(&self) -> String {
        let string = |text: &String| toml::Value::from(text.as_str()).to_string();
        let mut text = format!("title = {}\n", string(&self.title));
        for Parameter { name, values } in &self.parameters {
            // A plain list of constraints would be read back as one set, and not as an axis.
            let item = |text| match *name {
                "constraint" => format!("[{}]", string(text)),
                _ => string(text),
            };
            let values: Vec<String> = values.iter().map(item).collect();
            text += &format!("{name} = [{}]\n", values.join(", "));
        }
        text
    }
}

/// The value that each axis has in the cell with this number. The last axis varies fastest.
pub(crate) fn values_in<'a>(
    axes: impl Iterator<Item = &'a [String]> + Clone,
    cell: usize,
) -> impl Iterator<Item = &'a str> {
    let cells: usize = axes.clone().map(<[String]>::len).product();
    axes.scan(cells, move |stride, values| {
        *stride /= values.len();
        Some(values[cell / *stride % values.len()].as_str())
    })
}

impl FromStr for Study {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        file::parse(&decode::tidy(text))
    }
}
