//! A study of the user's own runs: its grid, the seed of each run, and its file in the store.

mod measures;

use std::collections::HashSet;
use std::fmt::{self, Display};
use std::str::FromStr;

pub use measures::Measures;
pub(crate) use measures::Reading;
use serde::{Deserialize, Serialize};
use tcbo::Seed;
use tcbo::text::{Value, quoted};

use crate::limits::require_runs;
use crate::study::{tidy_title, values_in};
use crate::{Error, MAX_CELLS, Summary};

/// Columns that every row has.
const RESERVED: [&str; 3] = ["seed", "runs", "status"];
const MAX_NAME_LENGTH: usize = 60;
const MAX_VALUE_LENGTH: usize = 10_000;

/// Every combination of some values, for [`Runner::study`](crate::Runner::study), which checks it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Grid {
    name: String,
    title: String,
    axes: Vec<Axis>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Axis {
    pub(crate) name: String,
    pub(crate) values: Vec<String>,
}

impl Grid {
    /// A grid of one cell. `name` stands for your function in the store, which cannot see its code:
    /// **a changed function needs a new name**, or the old one's runs are taken for its own.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), title: String::new(), axes: Vec::new() }
    }

    /// The title of the report. By default it is the name.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Adds a parameter with one value or more. The last one varies fastest.
    pub fn axis(mut self, name: &str, values: impl IntoIterator<Item = impl Display>) -> Self {
        let values = values.into_iter().take(MAX_CELLS + 1).map(|value| spell(value.to_string()));
        self.axes.push(Axis { name: name.to_owned(), values: values.collect() });
        self
    }
}

/// Gives an exponent to the numbers that `Display` writes with dozens of zeros. Whole numbers stay
/// as they are, to be read back as integers.
fn spell(text: String) -> String {
    let is_whole = |number: &f64| number.fract() == 0.0 && number.abs() < 2e19;
    let number = text.parse::<f64>().ok().filter(|number| number.to_string() == text);
    number.filter(|number| !is_whole(number)).map_or(text, |number| number.spell())
}

/// A parameter's or a measure's name becomes a column, a label and a part of a file's name.
fn require_name(what: &'static str, name: &str) -> Result<(), Error> {
    let begins = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let goes_on = name.chars().all(|c| c.is_alphanumeric() || " _-.".contains(c));
    if begins && goes_on && name.chars().count() <= MAX_NAME_LENGTH {
        return Ok(());
    }
    let requirement = format!(
        "up to {MAX_NAME_LENGTH} letters, digits, spaces and the signs _ - . with a letter first"
    );
    Err(Error::invalid(what, quoted(name), requirement))
}

fn require_line(what: &'static str, text: &str) -> Result<(), Error> {
    if text.trim().is_empty() || text.contains(char::is_control) || text.len() > MAX_VALUE_LENGTH {
        let requirement =
            format!("one line of text, not blank and of up to {MAX_VALUE_LENGTH} bytes");
        return Err(Error::invalid(what, quoted(text), requirement));
    }
    Ok(())
}

/// A checked grid with its seed and number of runs, as the store has it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct OwnStudy {
    /// It comes first, and so tells this kind of file from a [`Study`](crate::Study)'s.
    pub(crate) name: String,
    pub(crate) title: String,
    /// The grid's, and then `seed` and `runs`.
    #[serde(rename = "parameter")]
    pub(crate) axes: Vec<Axis>,
    #[serde(skip)]
    pub(crate) seed: u64,
    #[serde(skip)]
    pub(crate) runs: u64,
}

impl OwnStudy {
    pub(crate) fn new(grid: Grid, seed: u64, runs: u64) -> Result<Self, Error> {
        require_line("name", &grid.name)?;
        let (mut names, mut cells) = (HashSet::from(RESERVED), 1_usize);
        for Axis { name, values } in &grid.axes {
            require_name("a parameter's name", name)?;
            if !names.insert(name) {
                let requirement = format!("given once, and none of {}", RESERVED.join(", "));
                return Err(Error::invalid("a parameter's name", quoted(name), requirement));
            }
            cells = cells.saturating_mul(values.len());
            if !(1..=MAX_CELLS).contains(&cells) {
                let found = format!("{cells} with the values of {name}");
                return Err(Error::invalid(
                    "the number of cells",
                    found,
                    format!("from 1 to {MAX_CELLS}"),
                ));
            }
            values.iter().try_for_each(|value| require_line("a parameter's value", value))?;
            let mut seen = HashSet::new();
            if let Some(twice) = values.iter().find(|value| !seen.insert(*value)) {
                let requirement = format!("given only once for {name}");
                return Err(Error::invalid("a parameter's value", quoted(twice), requirement));
            }
        }
        require_runs([runs].into_iter(), cells)?;
        let Grid { name, title, axes } = grid.axis("seed", [seed]).axis("runs", [runs]);
        Ok(Self { name, title: tidy_title(&title)?, axes, seed, runs })
    }

    /// Refuses measures that could not be stored, or whose columns would be a parameter's too.
    pub(crate) fn check(&self, measures: &Measures) -> Result<(), Error> {
        measures.check()?;
        for Axis { name, .. } in &self.axes {
            if let Some((measure, field)) = name.rsplit_once('_')
                && Summary::FIELDS.contains(&field)
                && measures.get(measure).is_some()
            {
                let requirement = format!("another, since the column {name} is a parameter's");
                return Err(Error::invalid("a measure's name", quoted(measure), requirement));
            }
        }
        Ok(())
    }

    pub(crate) fn is_in(file: &str) -> bool {
        file.starts_with("name =")
    }

    pub(crate) fn to_toml(&self) -> String {
        toml::to_string(self).expect("it has only text")
    }

    pub(crate) fn from_toml(file: &str) -> Result<Self, Box<dyn std::error::Error>> {
        let Self { name, title, mut axes, .. } = toml::from_str(file)?;
        let mut last = || axes.pop()?.values.first()?.parse().ok();
        let (runs, seed) = last().zip(last()).ok_or("it lacks its seed or runs")?;
        Ok(Self::new(Grid { name, title, axes }, seed, runs)?)
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = OwnCell<'_>> {
        let count = self.axes.iter().map(|axis| axis.values.len()).product();
        (0..count).map(|number| OwnCell { study: self, number })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct OwnCell<'a> {
    pub(crate) study: &'a OwnStudy,
    number: usize,
}

impl<'a> OwnCell<'a> {
    /// The name and value of each of the grid's parameters.
    fn pairs(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let axes = &self.study.axes;
        let values = values_in(axes.iter().map(|axis| &axis.values[..]), self.number);
        axes.iter().map(|axis| &*axis.name).zip(values).filter(|(name, _)| !RESERVED.contains(name))
    }

    /// A line `name=value` for each parameter, sorted, so that the order of the axes changes no run.
    pub(crate) fn description(self) -> String {
        let mut lines: Vec<_> =
            self.pairs().map(|(name, value)| format!("{name}={value}\n")).collect();
        lines.sort();
        lines.concat()
    }

    /// Run i has the seed a + b i modulo 2³², with a and an odd b from the cell's key. So the seeds
    /// of a cell all differ, and fit the generators that take only 32 bits.
    pub(crate) fn trial(self, run: usize) -> Trial<'a> {
        let key = Seed::new(self.study.seed).derive(self.description()).key();
        let [a, b] = [0, 1].map(|word| u32::from_le_bytes(key.as_chunks().0[word]));
        Trial { cell: self, seed: a.wrapping_add((b | 1).wrapping_mul(run as u32)).into() }
    }
}

/// One run that [`Runner::study`](crate::Runner::study) asks for. It displays as `seed=7, sigma=0.3`.
#[derive(Clone, Copy, Debug)]
pub struct Trial<'a> {
    cell: OwnCell<'a>,
    seed: u64,
}

impl Trial<'_> {
    /// The seed for all that is random in this run, below 2³². It depends on the runner's seed, the
    /// cell's parameters and the run's number, and not on the grid's name.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The number of its cell in the grid, as in [`Results`](crate::Results).
    pub fn cell(&self) -> usize {
        self.cell.number
    }

    /// The value of a parameter.
    ///
    /// # Errors
    /// If the grid has no such parameter, or its value is no `T`.
    pub fn get<T: FromStr>(&self, name: &str) -> Result<T, Error> {
        let Some((_, value)) = self.cell.pairs().find(|&(known, _)| known == name) else {
            let known: Vec<_> = self.cell.pairs().map(|(name, _)| name).collect();
            return Err(Error::invalid("the parameter", quoted(name), format!("one of {known:?}")));
        };
        let requirement =
            || format!("of the type {}, which the run asks of {name}", std::any::type_name::<T>());
        value
            .parse()
            .map_err(|_| Error::invalid("a parameter's value", quoted(value), requirement()))
    }
}

impl Display for Trial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "seed={}", self.seed)?;
        self.cell.pairs().try_for_each(|(name, value)| write!(f, ", {name}={value}"))
    }
}
