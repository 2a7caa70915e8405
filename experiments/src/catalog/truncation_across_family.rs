//! Does the cap widen the range of σ that works for the other members of the CBO family too? The
//! paper leaves that open. The set-ups and the measure were fixed before the first run.
//!
//! Writes `data/results/truncation_across_family.csv` and `paper-figures/truncation_across_family.*`.

use anyhow::Result;
use serde::{Deserialize, Serialize};
use tcbo::Builtin;
use tcbo_plot::{Axis, Chart, Figure, Series};
use tcbo_study::{Cell, Outcomes, Success, fisher_exact, wilson_interval};

use crate::report::Part;
use crate::text::{capitalised, how_many, markdown_table, plain, readable, source_link};
use crate::{Experiment, Lab};

/// The result file and the figure.
pub const NAME: &str = "truncation_across_family";
/// This experiment.
pub const EXPERIMENT: Experiment = Experiment { name: NAME, compute, draw };

/// The objectives of the paper's Figure 1.
const OBJECTIVES: [Builtin; 2] = [Builtin::Ackley, Builtin::Rastrigin(2.5)];
/// Each member, and its settings as in a study file.
const MEMBERS: [(&str, &[(&str, &str)]); 10] = [
    ("the paper's step", &[]),
    ("α schedule", &[("alpha", "1"), ("alpha-growth", "1.01")]),
    ("memory", &[("memory", "on"), ("memory-lambda", "0.4")]),
    ("mini-batches", &[("batch", "20")]),
    ("polarised", &[("kernel-width", "1")]),
    ("Heaviside", &[("heaviside", "on")]),
    ("projection", &[("domain", "box:-5:5")]),
    ("mirror", &[("domain", "box:-5:5"), ("confine", "mirror")]),
    ("inertia", &[("inertia", "0.5")]),
    ("cooling", &[("sigma-decay", "0.999")]),
];
const TRUNCATIONS: [f64; 2] = [1.0, f64::INFINITY];
const SIGMA_STEP: f64 = 0.25;
/// The normal quantile of a 99% interval.
const Z: f64 = 2.576;

/// A row of the result file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    member: String,
    objective: String,
    #[serde(serialize_with = "plain")]
    truncation: f64,
    #[serde(serialize_with = "plain")]
    sigma: f64,
    /// The runs of the cell.
    pub runs: u64,
    successes: u64,
}

impl Row {
    /// The row with the count of these `outcomes`.
    pub fn with(&self, outcomes: &Outcomes) -> Self {
        Self { successes: outcomes.successes(), ..self.clone() }
    }

    fn rate(&self) -> f64 {
        self.successes as f64 / self.runs as f64
    }
}

/// Every cell, and its row before any run.
pub fn plan(lab: &Lab) -> Result<(Vec<Cell>, Vec<Row>)> {
    let (runs, mut cells, mut rows) = (lab.scale(100, 5), Vec::new(), Vec::new());
    for (member, settings) in MEMBERS {
        for objective in OBJECTIVES {
            // At the paper's α = 10⁵, c is the best particle, and kernel and switch do next to nothing.
            let swarm = Cell::new(objective).dim(4).particles(100).steps(1000).dt(0.02).alpha(30.0);
            let mut cell = swarm.init_mean(1.0).init_std(2.0).success(Success::ConsensusDistance);
            settings.iter().try_for_each(|(name, value)| cell.set(name, value))?;
            for truncation in TRUNCATIONS {
                for sigma in (0..=20).map(|i| f64::from(i) * SIGMA_STEP) {
                    cells.push(cell.clone().truncation(truncation).sigma(sigma));
                    let (member, objective) = (member.into(), objective.to_string());
                    rows.push(Row { member, objective, truncation, sigma, runs, successes: 0 });
                }
            }
        }
    }
    Ok((cells, rows))
}

fn compute(lab: &Lab) -> Result<()> {
    let (cells, rows) = plan(lab)?;
    let outcomes = lab.run(&cells, rows[0].runs)?;
    let rows: Vec<Row> =
        rows.iter().zip(&outcomes).map(|(row, outcomes)| row.with(outcomes)).collect();
    lab.write_results(NAME, &rows)
}

fn curve<'a>(rows: &'a [Row], member: &str, objective: Builtin, truncation: f64) -> Vec<&'a Row> {
    let wanted = (member, objective.to_string(), truncation);
    rows.iter()
        .filter(|row| (&*row.member, row.objective.clone(), row.truncation) == wanted)
        .collect()
}

fn draw(lab: &Lab) -> Result<()> {
    let rows: Vec<Row> = lab.read_results(NAME)?;
    let panel = |objective: Builtin, member: &str| {
        let [capped, standard] = TRUNCATIONS.map(|truncation| {
            let curve = curve(&rows, member, objective, truncation);
            let band = curve.iter().map(|row| {
                let (low, high) = wilson_interval(row.successes, row.runs);
                (row.sigma, low, high)
            });
            let line = Series::line(curve.iter().map(|row| (row.sigma, row.rate())));
            line.band(band).label(format!("M = {}", readable(truncation)))
        });
        let success = format!("success, {}", capitalised(&objective.to_string()));
        Chart::new(Axis::linear("σ"), Axis::linear(success).range(-0.05, 1.05))
            .title(member)
            .series(capped)
            .series(standard.dashed())
    };
    let panels = MEMBERS.map(|(member, _)| OBJECTIVES.map(|objective| panel(objective, member)));
    lab.save_figure(NAME, &Figure::grid(4, panels.into_iter().flatten()))
}

/// The area under a success curve, and its variance. Cells have independent runs. Half a success
/// and half a failure are added for the variance, so that a rate of 0 or 1 is not taken as certain.
fn width(curve: &[&Row]) -> (f64, f64) {
    let variance = |row: &&Row| {
        let p = (row.successes as f64 + 0.5) / (row.runs as f64 + 1.0);
        p * (1.0 - p) / row.runs as f64
    };
    let area: f64 = curve.iter().map(|row| row.rate()).sum();
    (SIGMA_STEP * area, SIGMA_STEP * SIGMA_STEP * curve.iter().map(variance).sum::<f64>())
}

/// The successes and runs at the best σ of a curve.
fn best(curve: &[&Row]) -> (u64, u64) {
    curve.iter().map(|row| (row.successes, row.runs)).max().unwrap_or((0, 1))
}

/// Its part of the report.
pub(crate) fn part(lab: &Lab) -> Result<Part> {
    let rows: Vec<Row> = lab.read_results(NAME)?;
    let (mut table, mut wider, mut narrower) = (Vec::new(), 0, 0);
    let (pairs, mut higher, mut lower) = (MEMBERS.len() * OBJECTIVES.len(), 0, 0);
    let mut least = (f64::INFINITY, "");
    for (member, settings) in MEMBERS {
        let settings: Vec<_> =
            settings.iter().map(|(name, value)| format!("`{name} {value}`")).collect();
        let mut line = vec![member.to_owned(), settings.join(", ")];
        for objective in OBJECTIVES {
            let curves = TRUNCATIONS.map(|truncation| curve(&rows, member, objective, truncation));
            let [capped, standard] = curves.each_ref().map(|curve| width(curve));
            let (gain, margin) = (capped.0 - standard.0, Z * (capped.1 + standard.1).sqrt());
            least = if gain < least.0 { (gain, member) } else { least };
            wider += usize::from(gain > margin);
            narrower += usize::from(gain < -margin);
            line.push(format!("{:.2}, {:.2}", capped.0, standard.0));
            line.push(format!("{gain:+.2} ± {margin:.2}").replace('-', "−"));

            let [capped, standard] = curves.each_ref().map(|curve| best(curve));
            let is_clear = fisher_exact(capped, standard) < 0.01 / pairs as f64;
            higher += usize::from(is_clear && capped > standard);
            lower += usize::from(is_clear && capped < standard);
            let rates = [capped, standard]
                .map(|(successes, runs)| format!("{:.2}", successes as f64 / runs as f64));
            line.push(rates.join(", "));
        }
        table.push(line);
    }
    let header = [
        "member",
        "settings",
        "Ackley: M = 1, M = ∞",
        "gain",
        "best rates",
        "Rastrigin-2.5: M = 1, M = ∞",
        "gain",
        "best rates",
    ];
    let front = format!(
        "[Across the family](cap.md#the-cap-across-the-family) of CBO variants, M = 1 stretches the plain range of σ in {wider} of {pairs} pairs of a \
         member and an objective, as weaker noise would too. With each side at its best σ, it is clearly better in {higher} and worse in {}.\n",
        how_many(lower)
    );
    let page = format!(
        "## The cap across the family\n\n\
         Does the cap widen the range of σ that works for [the other members](../docs/family.md) too? We measure the range as \
         the area under the success curve for σ from 0 to 5, and fixed that measure and the set-ups before the first run. \
         Of {pairs} pairs of a member and an objective, the cap widens the range in {wider} and narrows it in {narrower}; \
         in {} the 99% interval of the gain includes 0. The gain is least for {}. This is one set-up in four dimensions, and only σ was varied. \
         With inertia only the first few values of σ work, so the grid is coarse for it.\n\n\
         Any way of weakening the noise would widen that area, so the table also gives each side's rate at the best of its 21 values of σ, a measure \
         that we added afterwards. These maxima are a little too high on both sides, since the same runs choose and judge. By Fisher's exact test at \
         0.01/{pairs}, the cap's is higher in {higher} pairs and lower in {lower}.\n\n{}\n\
         ![Success against σ for each member, with and without the cap]({NAME}.png)\n\n\
         *Success against σ on Ackley and, to its right, on Rastrigin-2.5. With cooling, σ is that of the first step. Bands are 95% intervals.*\n\n\
         Set-up: d = 4, N = 100, K = 1000, λ = 1, Δt = 0.02, α = 30, isotropic noise, start N(1, 4 I), {} runs a cell. \
         Success is ‖c − x\\*‖₂ ≤ 0.1 for the plain consensus point. Made by {}.\n",
        pairs - wider - narrower,
        least.1,
        markdown_table(&header, table),
        rows.first().map_or(0, |row| row.runs),
        source_link(NAME),
    );
    Ok(Part { front, page })
}
