//! The paper's Tables 2 to 5: their cells, our counts, and the comparison with the printed rates.

mod comparison;
mod figure;
mod typeset;

use std::fmt;

use anyhow::Result;
pub use comparison::{Compared, Published, SIGNIFICANCE};
use serde::{Deserialize, Serialize};
use tcbo::Builtin;
use tcbo_study::{Cell, Outcomes};
pub(crate) use typeset::{KEY, markdown};

use crate::Lab;
use crate::text::plain;

/// How a table's description in the paper is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Protocol {
    /// Exactly as the paper prints it.
    AsPrinted,
    /// With the two changes that we infer from the printed rates.
    Reconciled,
}

impl Protocol {
    /// Both protocols.
    pub const BOTH: [Self; 2] = [Self::AsPrinted, Self::Reconciled];

    /// Its name beside the paper's numbers, where "as-printed" alone would read as those.
    pub fn label(self) -> String {
        format!("ours, {self}")
    }

    /// The function that is run where the paper prints `objective`.
    pub fn reading_of(self, objective: Builtin) -> Builtin {
        match (self, objective) {
            (Self::Reconciled, Builtin::Rastrigin(10.0)) => Builtin::Rastrigin(2.5),
            _ => objective,
        }
    }
}

impl fmt::Display for Protocol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::AsPrinted => "as-printed",
            Self::Reconciled => "reconciled",
        })
    }
}

/// One of the paper's tables. Each has a row for M = 1 and one for M = ∞.
pub struct Table {
    /// Its number in the paper.
    pub number: u8,
    /// The set-up in words, for captions.
    pub caption: &'static str,
    /// The printed set-up, for one objective.
    pub cell: fn(Builtin) -> Cell,
    /// The objectives, as printed.
    pub objectives: &'static [Builtin],
    /// The numbers of steps K.
    pub steps: &'static [u64],
    /// The numbers of particles N.
    pub particles: &'static [usize],
    /// Under `reconciled`, the squared distance is held against 0.1, not the distance.
    pub reconciled_squares_distance: bool,
}

/// Where a rate stands in the paper.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// The table's number.
    pub table: u8,
    /// The objective, as printed.
    pub objective: Builtin,
    /// K.
    pub steps: u64,
    /// M.
    pub truncation: f64,
    /// N.
    pub particles: usize,
}

/// A row of `data/results/tableN.csv`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the columns are described in docs/reference.md")]
pub struct Count {
    pub table: u8,
    pub objective: String,
    pub steps: u64,
    #[serde(serialize_with = "plain")]
    pub truncation: f64,
    pub particles: usize,
    pub protocol: Protocol,
    pub runs: u64,
    pub successes: u64,
    pub median_error: f64,
}

impl Count {
    /// The row for the runs of one cell.
    pub fn new(place: Place, protocol: Protocol, outcomes: &Outcomes) -> Self {
        let Place { table, objective, steps, truncation, particles } = place;
        let (runs, successes, median_error) =
            (outcomes.runs(), outcomes.successes(), outcomes.median_error());
        let objective = objective.to_string();
        Self {
            table,
            objective,
            steps,
            truncation,
            particles,
            protocol,
            runs,
            successes,
            median_error,
        }
    }
}

impl Table {
    /// The runs of each cell.
    pub fn runs(lab: &Lab) -> u64 {
        lab.scale(1000, 20)
    }

    /// The name of its files.
    pub fn name(&self) -> String {
        format!("table{}", self.number)
    }

    /// Every place, in the paper's order.
    pub fn places(&self) -> Vec<Place> {
        let mut places = Vec::new();
        for &steps in self.steps {
            for &objective in self.objectives {
                for truncation in [1.0, f64::INFINITY] {
                    let place = |&particles| Place {
                        table: self.number,
                        objective,
                        steps,
                        truncation,
                        particles,
                    };
                    places.extend(self.particles.iter().map(place));
                }
            }
        }
        places
    }

    /// Every place under each protocol, in the order of the result file.
    pub fn entries(&self) -> Vec<(Place, Protocol)> {
        let under = |protocol| self.places().into_iter().map(move |place| (place, protocol));
        Protocol::BOTH.into_iter().flat_map(under).collect()
    }

    /// How near the minimiser the particles' mean must end.
    pub fn success_radius(&self, protocol: Protocol) -> f64 {
        let squared = protocol == Protocol::Reconciled && self.reconciled_squares_distance;
        if squared { 0.1_f64.sqrt() } else { 0.1 }
    }

    /// Whether a run that ends at `point` is a success.
    pub fn accepts(&self, protocol: Protocol, point: &[f64]) -> bool {
        point.iter().map(|x| x * x).sum::<f64>().sqrt() <= self.success_radius(protocol)
    }

    /// What is run for one place.
    pub fn cell_at(&self, place: Place, protocol: Protocol) -> Cell {
        let objective = protocol.reading_of(place.objective);
        let cell = (self.cell)(objective).steps(place.steps).particles(place.particles);
        cell.truncation(place.truncation).tolerance(self.success_radius(protocol))
    }

    /// Runs every cell under both protocols, and writes `data/results/tableN.csv`.
    pub fn compute(&self, lab: &Lab) -> Result<()> {
        let entries = self.entries();
        let cells: Vec<_> =
            entries.iter().map(|&(place, protocol)| self.cell_at(place, protocol)).collect();
        let outcomes = lab.run(&cells, Self::runs(lab))?;
        let count = |(&(place, protocol), outcomes)| Count::new(place, protocol, outcomes);
        lab.write_results(
            &self.name(),
            &entries.iter().zip(&outcomes).map(count).collect::<Vec<_>>(),
        )
    }

    /// Our counts beside the printed rates.
    pub fn compared(&self, lab: &Lab) -> Result<Vec<Compared>> {
        let published = Published::load()?;
        lab.read_results(&self.name())?.into_iter().map(|count| published.compare(count)).collect()
    }

    /// Writes the table as CSV, Markdown and LaTeX, and its plot of success against N.
    pub fn draw(&self, lab: &Lab) -> Result<()> {
        let (name, cells) = (self.name(), self.compared(lab)?);
        lab.save_text(&format!("{name}.csv"), &typeset::csv(&cells)?)?;
        lab.save_text(
            &format!("{name}.md"),
            &format!(
                "**Table {}.** {}\n\n{}\n\n{}",
                self.number,
                self.caption,
                KEY,
                markdown(&cells)
            ),
        )?;
        lab.save_text(&format!("{name}.tex"), &typeset::latex(self.number, &cells))?;
        lab.save_figure(&format!("{name}_success"), &figure::success_against_particles(&cells))
    }
}
