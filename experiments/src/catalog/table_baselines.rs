//! Two things that Tables 2 to 5 of arXiv:2310.16610 leave out: their swarms without any noise,
//! and a start that is not centred on the minimiser. Both follow `reconciled`.
//!
//! Writes `data/results/table_baselines.csv`, which the report sets out.

use anyhow::Result;
use tcbo::Builtin;

use super::TABLES;
use crate::problems::{self, NO_NOISE, Problem, Purpose, Setting};
use crate::tables::{Place, Protocol};
use crate::text::capitalised;
use crate::{Experiment, Lab};

/// The result file.
pub const NAME: &str = "table_baselines";
/// This experiment. There is nothing to draw.
pub const EXPERIMENT: Experiment = Experiment { name: NAME, compute, draw: |_| Ok(()) };

/// The table, K and N of the cells that are run without noise, for each of the table's objectives.
const COLUMNS: [(u8, u64, usize); 6] =
    [(2, 200, 300), (2, 200, 600), (3, 200, 300), (3, 200, 600), (4, 1000, 150), (5, 500, 300)];
/// What is run from each start: Table 2's σ with three caps, and no noise.
pub const SETTINGS: [Setting; 4] = [NO_NOISE, (0.3, 1.0), (0.3, 2.0), (0.3, f64::INFINITY)];

/// The cells that are run without noise, each with the place of its rate for M = 1.
pub fn centred() -> Vec<(Place, Problem)> {
    let mut chosen = Vec::new();
    for table in &TABLES {
        for place in table.places().into_iter().filter(|place| place.truncation == 1.0) {
            let Place { table: number, steps, particles, .. } = place;
            if COLUMNS.contains(&(number, steps, particles)) {
                let objective = Protocol::Reconciled.reading_of(place.objective).to_string();
                let name = format!("Table {number}, {}, N = {particles}", capitalised(&objective));
                let cell = table.cell_at(place, Protocol::Reconciled);
                chosen.push((place, Problem { name, cell }));
            }
        }
    }
    chosen
}

/// Table 2's Ackley with N = 600 and K = 500, from N(0, I) and from N(1, I).
pub fn two_starts() -> [Problem; 2] {
    let place =
        Place { table: 2, objective: Builtin::Ackley, steps: 500, truncation: 1.0, particles: 600 };
    [("centred", 0.0), ("shifted", 1.0)].map(|(start, mean)| Problem {
        name: format!("Table 2, Ackley, {start}"),
        cell: TABLES[0].cell_at(place, Protocol::Reconciled).init_mean(mean),
    })
}

/// All of its set-ups.
pub fn problems() -> Vec<Problem> {
    centred().into_iter().map(|(_, problem)| problem).chain(two_starts()).collect()
}

fn compute(lab: &Lab) -> Result<()> {
    let starts = two_starts().map(|problem| problem.name);
    let settings = |problem: &Problem| match starts.contains(&problem.name) {
        true => SETTINGS.to_vec(),
        false => vec![NO_NOISE],
    };
    let trials = problems::run(lab, &problems(), Purpose::Judge, lab.scale(500, 10), settings)?;
    lab.write_results(NAME, &trials)
}
