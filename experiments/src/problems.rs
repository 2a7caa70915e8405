//! Set-ups whose σ and M an experiment varies, and the one form of their results.

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use tcbo_study::{Cell, Outcomes, fisher_exact, wilson_interval};

use crate::Lab;
use crate::text::plain;

/// A cell, but for its σ and M.
#[derive(Clone, Debug)]
pub struct Problem {
    /// Its name in the result file and the report.
    pub name: String,
    /// The set-up.
    pub cell: Cell,
}

/// σ and M.
pub type Setting = (f64, f64);

/// σ = 0, where M does not matter.
pub const NO_NOISE: Setting = (0.0, f64::INFINITY);

/// What runs were made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Purpose {
    /// To choose a setting. No reported rate comes from these runs.
    Tune,
    /// To give the rate of one setting.
    Judge,
    /// To give a point of a curve over σ.
    Scan,
}

impl Purpose {
    /// Tuning has a seed of its own, so that a choice owes nothing to the runs that judge it.
    pub fn seed(self, lab: &Lab) -> u64 {
        lab.seed().wrapping_add(if self == Self::Tune { 1_000_000 } else { 0 })
    }
}

/// The runs of one problem at one setting: a row of a result file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the columns are described in docs/reference.md")]
pub struct Trial {
    pub problem: String,
    pub purpose: Purpose,
    #[serde(serialize_with = "plain")]
    pub sigma: f64,
    #[serde(serialize_with = "plain")]
    pub truncation: f64,
    pub runs: u64,
    pub successes: u64,
    pub median_error: f64,
}

impl Trial {
    /// The row for these `outcomes`.
    pub fn new(problem: &str, purpose: Purpose, setting: Setting, outcomes: &Outcomes) -> Self {
        Self {
            problem: problem.into(),
            purpose,
            sigma: setting.0,
            truncation: setting.1,
            runs: outcomes.runs(),
            successes: outcomes.successes(),
            median_error: outcomes.median_error(),
        }
    }

    /// The cell that was run.
    pub fn cell(&self, problems: &[Problem]) -> Result<Cell> {
        let problem = problems.iter().find(|problem| problem.name == self.problem);
        Ok(problem
            .with_context(|| format!("no problem is called {:?}", self.problem))?
            .at(self.setting()))
    }

    /// σ and M.
    pub fn setting(&self) -> Setting {
        (self.sigma, self.truncation)
    }

    /// successes / runs.
    pub fn rate(&self) -> f64 {
        self.successes as f64 / self.runs as f64
    }

    /// `x` and the rate's 95% interval, as an error bar or a band takes them.
    pub fn interval_at(&self, x: f64) -> (f64, f64, f64) {
        let (low, high) = wilson_interval(self.successes, self.runs);
        (x, low, high)
    }

    /// Whether Fisher's exact test tells the two rates apart, two-sided at this `level`.
    pub fn differs_from(&self, other: &Self, level: f64) -> bool {
        fisher_exact((self.successes, self.runs), (other.successes, other.runs)) < level
    }
}

impl Problem {
    fn at(&self, (sigma, truncation): Setting) -> Cell {
        self.cell.clone().sigma(sigma).truncation(truncation)
    }

    /// Its trial of one purpose at one σ and M.
    pub fn only<'a>(
        &self,
        trials: &'a [Trial],
        purpose: Purpose,
        sigma: f64,
        cap: f64,
    ) -> Result<&'a Trial> {
        let found = self.own(trials, purpose).into_iter().find(|t| t.setting() == (sigma, cap));
        found.with_context(|| format!("the results lack {:?} at σ = {sigma}, M = {cap}", self.name))
    }

    /// Its trials of one purpose.
    pub fn own<'a>(&self, trials: &'a [Trial], purpose: Purpose) -> Vec<&'a Trial> {
        trials.iter().filter(|t| t.problem == self.name && t.purpose == purpose).collect()
    }
}

/// Runs each problem at each of its `settings`.
pub fn run<S: IntoIterator<Item = Setting>>(
    lab: &Lab,
    problems: &[Problem],
    purpose: Purpose,
    runs: u64,
    settings: impl Fn(&Problem) -> S,
) -> Result<Vec<Trial>> {
    let of = |problem| settings(problem).into_iter().map(move |setting| (problem, setting));
    let plan: Vec<(&Problem, Setting)> = problems.iter().flat_map(of).collect();
    let cells: Vec<Cell> = plan.iter().map(|(problem, setting)| problem.at(*setting)).collect();
    let outcomes = lab.run_with_seed(&cells, runs, purpose.seed(lab))?;
    let trial = |((problem, setting), outcomes): ((&Problem, Setting), Outcomes)| {
        Trial::new(&problem.name, purpose, setting, &outcomes)
    };
    Ok(plan.into_iter().zip(outcomes).map(trial).collect())
}

/// A number of a checked cell, such as `dim`.
pub(crate) fn number_of(cell: &Cell, name: &str) -> f64 {
    cell.get(name).and_then(|text| text.parse().ok()).expect("every cell has this number")
}

pub(crate) fn is_isotropic(cell: &Cell) -> bool {
    cell.get("noise").as_deref() == Some("isotropic")
}
