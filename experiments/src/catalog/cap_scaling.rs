//! Do the success curves for different caps M fall on one, over σM? Where every particle is capped,
//! the noise is σM dB, and the swarm settles to the width w = σM √(d/2λ). So they should where w ≫ M.
//!
//! The set-ups and grids were fixed before the full run. Writes
//! `data/results/cap_scaling.csv` and `paper-figures/cap_scaling.*`.

use anyhow::Result;
use tcbo::Builtin;
use tcbo_plot::{Axis, Chart, Figure, Series};
use tcbo_study::Success;

use super::{figure1_as_printed, tuned_comparison};
use crate::problems::{self, Problem, Purpose, Trial, is_isotropic, number_of};
use crate::text::capitalised;
use crate::theory::rounded;
use crate::{Experiment, Lab, phase};

/// The result file and the figure.
pub const NAME: &str = "cap_scaling";
/// This experiment.
pub const EXPERIMENT: Experiment = Experiment { name: NAME, compute, draw };

/// The least one gives the curve that the others are held against.
pub const CAPS: [f64; 5] = [0.01, 0.03, 0.1, 0.3, 1.0];
/// σM, in units that suit each set-up.
const PRODUCTS: [f64; 13] = [1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 24.0, 32.0, 48.0, 64.0];
/// Two set-ups of `tuned_comparison`.
const LARGE: [&str; 2] =
    ["isotropic, d = 15, Griewank, centred", "anisotropic, d = 15, Rastrigin-2.5, shifted"];

/// Figure 1 with the printed equation under both success rules, and two set-ups with a larger d.
pub fn problems() -> Vec<Problem> {
    let mut problems = Vec::new();
    for objective in [Builtin::Ackley, Builtin::Rastrigin(2.5)] {
        let cell =
            figure1_as_printed::cell(phase::Place { objective, sigma: 0.0, truncation: 0.0 });
        for (whose, rule) in
            [("tables'", Success::MeanDistance), ("script's", Success::ConsensusValue)]
        {
            let name =
                format!("Figure 1, {}, the {whose} rule", capitalised(&objective.to_string()));
            problems.push(Problem { name, cell: cell.clone().success(rule) });
        }
    }
    let large = tuned_comparison::problems().into_iter().filter(|p| LARGE.contains(&&*p.name));
    problems.into_iter().chain(large).collect()
}

/// w/M = σ √(d/2λ), with d = 1 for anisotropic noise, whose cap is on each coordinate.
pub fn width_over_cap(problem: &Problem, sigma: f64) -> f64 {
    let dim = if is_isotropic(&problem.cell) { number_of(&problem.cell, "dim") } else { 1.0 };
    sigma * (dim / (2.0 * number_of(&problem.cell, "lambda"))).sqrt()
}

/// A problem's curve for each of the [`CAPS`]. All have the same values of σM.
pub fn curves<'a>(problem: &Problem, trials: &'a [Trial]) -> [Vec<&'a Trial>; 5] {
    let own = problem.own(trials, Purpose::Scan);
    CAPS.map(|cap| own.iter().copied().filter(|trial| trial.truncation == cap).collect())
}

fn compute(lab: &Lab) -> Result<()> {
    let settings = |problem: &Problem| {
        let unit = match LARGE.iter().position(|&name| name == problem.name) {
            None => 0.05,
            Some(0) => 0.005,
            Some(_) => 0.1,
        };
        CAPS.map(|cap| PRODUCTS.map(|product| (rounded(unit * product / cap), cap))).concat()
    };
    let trials = problems::run(lab, &problems(), Purpose::Scan, lab.scale(100, 2), settings)?;
    lab.write_results(NAME, &trials)
}

fn draw(lab: &Lab) -> Result<()> {
    let trials: Vec<Trial> = lab.read_results(NAME)?;
    let panel = |(problem, letter): (&Problem, char)| {
        let lines = curves(problem, &trials).into_iter().zip(CAPS).map(|(curve, cap)| {
            let points = curve.iter().map(|trial| (trial.sigma * cap, trial.rate()));
            Series::line_with_markers(points).label(format!("M = {cap}"))
        });
        Chart::new(Axis::log("σM"), Axis::linear("success rate").range(-0.05, 1.05))
            .title(format!("({letter}) {}", problem.name))
            .all_series(lines)
    };
    lab.save_figure(NAME, &Figure::grid(2, problems().iter().zip('a'..).map(panel)))
}
