//! Whether the conventions of the authors' script explain the remaining isotropic cells.

use anyhow::Result;
use serde::{Deserialize, Serialize};
use tcbo::Amplitude;

use crate::Lab;
use crate::tables::{Compared, Count, Place, Protocol, Published};
use crate::text::{distinct, markdown_table, plain, source_link};

/// A row of `data/results/script_conventions.csv`.
#[derive(Serialize, Deserialize)]
pub struct ConventionCount {
    table: u8,
    objective: String,
    steps: u64,
    #[serde(serialize_with = "plain")]
    truncation: f64,
    particles: usize,
    amplitude: String,
    judged_at: String,
    runs: u64,
    successes: u64,
}

impl ConventionCount {
    /// The row for one cell under one pair of conventions.
    pub fn new(
        place: Place,
        amplitude: Amplitude,
        judged_at: &str,
        runs: u64,
        successes: u64,
    ) -> Self {
        let Place { table, objective, steps, truncation, particles } = place;
        let (objective, amplitude, judged_at) =
            (objective.to_string(), amplitude.to_string(), judged_at.to_owned());
        Self {
            table,
            objective,
            steps,
            truncation,
            particles,
            amplitude,
            judged_at,
            runs,
            successes,
        }
    }

    fn count(&self) -> Count {
        let &Self { table, steps, truncation, particles, runs, successes, .. } = self;
        let (objective, protocol, median_error) =
            (self.objective.clone(), Protocol::Reconciled, f64::NAN);
        Count {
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

/// A sentence for the verdict, and the report's section.
pub(super) fn summary_and_section(lab: &Lab) -> Result<(String, String)> {
    let (counts, published) =
        (lab.read_results::<ConventionCount>("script_conventions")?, Published::load()?);
    let (mut rows, mut summary) = (Vec::new(), String::new());
    for (amplitude, judged_at) in
        distinct(counts.iter().map(|count| (&count.amplitude, &count.judged_at)))
    {
        let chosen = counts
            .iter()
            .filter(|count| (&count.amplitude, &count.judged_at) == (amplitude, judged_at));
        let cells: Vec<Compared> =
            chosen.map(|count| published.compare(count.count())).collect::<Result<_>>()?;
        let agreeing =
            format!("{} of {}", cells.iter().filter(|cell| cell.agrees()).count(), cells.len());
        let differences = || cells.iter().map(|cell| (cell.rate() - cell.published).abs());
        if amplitude == "after-drift" && judged_at == "consensus" {
            summary = format!(
                "If the tables also follow [two conventions of the authors' code](cells.md#the-remaining-isotropic-cells), \
                 which is again our inference, {agreeing} isotropic cells with K = 200 agree."
            );
        }
        rows.push([
            amplitude.clone(),
            judged_at.clone(),
            agreeing,
            format!("{:.3}", differences().sum::<f64>() / cells.len() as f64),
            format!("{:.3}", differences().fold(0.0, f64::max)),
            super::agreement::tally(cells.iter().filter(|cell| !cell.agrees())),
        ]);
    }
    let header = [
        "amplitude",
        "judged at",
        "cells that agree",
        "mean absolute difference",
        "largest difference",
        "cells that disagree",
    ];
    let section = format!(
        "### The remaining isotropic cells\n\n\
         The authors' script for Figure 1 differs from the paper's text in two ways: it measures the noise amplitude after \
         the drift, and it judges a run at the consensus point, where the tables' rule takes the particles' mean. {} applies neither, either and \
         both, with the tables' success radius, to the K = 200 cells of Tables 2 and 3, on top of `reconciled` and on seeds that no other experiment uses.\n\n{}\n\
         This too is our inference. It takes two further switches and not one, so we keep it out of `reconciled`, and the \
         verdict still counts the cells that need it as not reproduced.\n",
        source_link("script_conventions"),
        markdown_table(&header, rows)
    );
    Ok((summary, section))
}
