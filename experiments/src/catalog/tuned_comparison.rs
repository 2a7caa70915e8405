//! No noise, standard CBO at its best σ, and truncated CBO at its best (σ, M). Each side has as many
//! candidates and runs to tune with, and is then judged on fresh seeds.
//!
//! The set-ups, grids and measures were fixed before the full run, after one small pilot on another
//! seed. Writes `data/results/tuned_comparison.csv`, and in `paper-figures/` `tuned_comparison.*`
//! and `tuned_comparison_ranges.*`.

use anyhow::{Context, Result};
use tcbo::{Amplitude, Builtin, Noise};
use tcbo_plot::{Axis, Chart, Figure, Series};
use tcbo_study::{Cell, Success};

use super::{TABLES, figure1_phase_diagram as figure1, table_baselines};
use crate::problems::{self, NO_NOISE, Problem, Purpose, Setting, Trial, is_isotropic, number_of};
use crate::text::capitalised;
use crate::theory::rounded;
use crate::{Experiment, Lab, phase};

/// The result file and the main figure.
pub const NAME: &str = "tuned_comparison";
/// This experiment.
pub const EXPERIMENT: Experiment = Experiment { name: NAME, compute, draw };

const OBJECTIVES: [Builtin; 3] = [Builtin::Ackley, Builtin::Rastrigin(2.5), Builtin::Griewank];
/// The noise, d, N and the start's standard deviation. Larger anisotropic swarms nearly always succeed.
pub const SWARMS: [(Noise, usize, usize, f64); 4] = [
    (Noise::Isotropic, 4, 40, 3.0),
    (Noise::Isotropic, 15, 200, 1.0),
    (Noise::Anisotropic, 4, 16, 3.0),
    (Noise::Anisotropic, 15, 40, 1.0),
];
/// The start's mean in each coordinate, in its standard deviations.
const STARTS: [(&str, f64); 2] = [("centred", 0.0), ("shifted", 1.0)];
/// The caps that are tried.
pub const CAPS: [f64; 4] = [0.1, 0.3, 1.0, 3.0];
/// The scan over σ has this many points to a doubling.
pub const PER_DOUBLING: i32 = 3;

/// Successive halving: the candidates that each side has left in a round, and their runs.
pub fn rounds(lab: &Lab) -> [(usize, u64); 3] {
    lab.scale([(48, 10), (12, 40), (3, 160)], [(48, 1), (12, 2), (3, 3)])
}

/// Each swarm on each objective from each start, and then three set-ups of the paper's own.
pub fn problems() -> Vec<Problem> {
    let mut problems = Vec::new();
    for (noise, dim, particles, std) in SWARMS {
        for (start, shift) in STARTS {
            for objective in OBJECTIVES {
                let swarm = Cell::new(objective).noise(noise).dim(dim).particles(particles);
                let run = swarm.init_mean(shift * std).init_std(std).dt(0.02).steps(1000);
                problems.push(Problem {
                    name: format!(
                        "{noise}, d = {dim}, {}, {start}",
                        capitalised(&objective.to_string())
                    ),
                    cell: run.alpha(1e5).success(Success::ConsensusMax).tolerance(0.1),
                });
            }
        }
    }
    let far = phase::Place { objective: Builtin::Rastrigin(2.5), sigma: 0.0, truncation: 0.0 };
    let far = figure1::cell(far).amplitude(Amplitude::BeforeDrift);
    let griewank = (TABLES[2].cell)(Builtin::Griewank).particles(150).steps(1000);
    let [_, shifted] = table_baselines::two_starts();
    problems.push(Problem { name: "Figure 1, Rastrigin-2.5".into(), cell: far });
    problems.push(shifted);
    problems.push(Problem { name: "Table 4, Griewank, N = 150".into(), cell: griewank });
    problems
}

/// σ₀ · 2^(`step`/`per_doubling`). σ₀ is where standard isotropic noise stops contracting, or Table 4's σ.
fn sigma(problem: &Problem, step: i32, per_doubling: i32) -> f64 {
    let edge = (2.0 / (number_of(&problem.cell, "dim") - 2.0)).sqrt();
    let unit = if is_isotropic(&problem.cell) { edge } else { 5.0 };
    rounded(unit * libm::exp2(f64::from(step) / f64::from(per_doubling)))
}

/// 48 values of σ from σ₀/4 without a cap, and 12 from σ₀/2 with each of the four caps.
fn candidates(problem: &Problem) -> Vec<Setting> {
    let standard = (-24..24).map(|step| (sigma(problem, step, 12), f64::INFINITY));
    let capped = |cap| (-3..9).map(move |step| (sigma(problem, step, 3), cap));
    standard.chain(CAPS.into_iter().flat_map(capped)).collect()
}

/// The `count` best settings of each side in one `round`, the standard ones first. A tie goes to
/// the lesser median error.
fn best(problem: &Problem, round: &[Trial], count: usize) -> Vec<Setting> {
    let mut trials = problem.own(round, Purpose::Tune);
    trials.sort_by(|a, b| {
        b.successes.cmp(&a.successes).then(a.median_error.total_cmp(&b.median_error))
    });
    let side =
        |capped| trials.iter().filter(move |t| t.truncation.is_finite() == capped).take(count);
    side(false).chain(side(true)).map(|trial| trial.setting()).collect()
}

fn compute(lab: &Lab) -> Result<()> {
    let (problems, [(_, runs), later @ ..]) = (problems(), rounds(lab));
    let mut round = problems::run(lab, &problems, Purpose::Tune, runs, candidates)?;
    let mut trials = round.clone();
    for (count, runs) in later {
        round = problems::run(lab, &problems, Purpose::Tune, runs, |p| best(p, &round, count))?;
        trials.extend_from_slice(&round);
    }
    let judged = |problem: &Problem| [vec![NO_NOISE], best(problem, &round, 1)].concat();
    trials.extend(problems::run(lab, &problems, Purpose::Judge, lab.scale(500, 5), judged)?);
    let scanned = |problem: &Problem| {
        let curve = |(_, cap)| (-9..=9).map(move |step| (sigma(problem, step, PER_DOUBLING), cap));
        best(problem, &round, 1).into_iter().flat_map(curve).collect::<Vec<_>>()
    };
    trials.extend(problems::run(lab, &problems, Purpose::Scan, lab.scale(40, 1), scanned)?);
    lab.write_results(NAME, &trials)
}

/// One problem's results on the fresh seeds.
pub struct Outcome<'a> {
    /// Without noise.
    pub quiet: &'a Trial,
    /// Standard CBO at its best σ.
    pub standard: &'a Trial,
    /// Truncated CBO at its best σ and M.
    pub capped: &'a Trial,
    /// The rate over σ, for M = ∞ and for the best M.
    pub curves: [Vec<&'a Trial>; 2],
}

impl<'a> Outcome<'a> {
    /// One for each of the [`problems()`].
    pub fn all(trials: &'a [Trial]) -> Result<Vec<Self>> {
        let outcome = |problem: &Problem| {
            let judged = problem.own(trials, Purpose::Judge).try_into().ok();
            let [quiet, standard, capped] =
                judged.with_context(|| format!("{NAME}.csv lacks {:?}", problem.name))?;
            let scan = problem.own(trials, Purpose::Scan).into_iter();
            let curves =
                <[_; 2]>::from(scan.partition::<Vec<_>, _>(|t| t.truncation.is_infinite()));
            Ok(Self { quiet, standard, capped, curves })
        };
        problems().iter().map(outcome).collect()
    }

    /// The points of each curve that *work*: they reach half of the better tuned rate. If that
    /// rate is below 0.2, the scan has too few runs to tell.
    pub fn working(&self) -> Option<[Vec<&'a Trial>; 2]> {
        let best = self.standard.rate().max(self.capped.rate());
        let works = |curve: &Vec<&'a Trial>| {
            curve.iter().copied().filter(|t| t.rate() >= best / 2.0).collect()
        };
        (best >= 0.2).then(|| self.curves.each_ref().map(works))
    }
}

fn rates(title: String, labels: &[String], outcomes: &[Outcome<'_>]) -> Chart {
    let ticks = labels.iter().zip(0..).map(|(label, x)| (f64::from(x), label.clone()));
    let across = Axis::linear("").named_ticks(ticks).range(-0.5, labels.len() as f64 - 0.5);
    let series = |side: usize, label: &str| {
        let placed = outcomes.iter().zip(0..).map(|(outcome, x)| {
            (
                f64::from(x) + 0.22 * (side as f64 - 1.0),
                [outcome.quiet, outcome.standard, outcome.capped][side],
            )
        });
        let markers = Series::markers(placed.clone().map(|(x, trial)| (x, trial.rate())));
        markers.error_bars(placed.map(|(x, trial)| trial.interval_at(x))).label(label)
    };
    Chart::new(across, Axis::linear("success rate").range(-0.05, 1.05))
        .title(title)
        .series(series(0, "no noise").colour(2))
        .series(series(1, "standard, best σ").colour(1))
        .series(series(2, "truncated, best σ and M").colour(0))
}

fn ranges(outcome: &Outcome<'_>) -> Chart {
    let line = |curve: &[&Trial]| {
        let band = curve.iter().map(|trial| trial.interval_at(trial.sigma));
        Series::line(curve.iter().map(|trial| (trial.sigma, trial.rate()))).band(band)
    };
    Chart::new(Axis::log("σ"), Axis::linear("success").range(-0.05, 1.05).ticks([0.0, 0.5, 1.0]))
        .title(outcome.quiet.problem.replace("tropic", "."))
        .series(line(&outcome.curves[1]).label("truncated, best M"))
        .series(line(&outcome.curves[0]).dashed().label("standard"))
}

fn draw(lab: &Lab) -> Result<()> {
    let trials: Vec<Trial> = lab.read_results(NAME)?;
    let outcomes = Outcome::all(&trials)?;
    let labels =
        OBJECTIVES.map(|objective| capitalised(&objective.to_string()).replace("-2.5", ""));
    let titles = SWARMS.iter().flat_map(|(noise, dim, ..)| {
        STARTS.map(|(start, _)| format!("{noise}, d = {dim}, {start}"))
    });
    let panels = titles
        .zip(outcomes.chunks(OBJECTIVES.len()))
        .map(|(title, own)| rates(title, &labels, own));
    lab.save_figure(NAME, &Figure::grid(2, panels))?;
    lab.save_figure(&format!("{NAME}_ranges"), &Figure::grid(3, outcomes.iter().map(ranges)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_side_has_48_candidates_and_keeps_its_own_best() {
        let problem = &problems()[0];
        let settings = candidates(problem);
        assert_eq!(settings.iter().filter(|(_, cap)| cap.is_finite()).count(), 48);
        assert_eq!(settings.len(), 96);

        let trial = |(sigma, truncation, successes, median_error)| {
            let (problem, purpose) = (problem.name.clone(), Purpose::Tune);
            Trial { problem, purpose, sigma, truncation, runs: 10, successes, median_error }
        };
        let none = f64::INFINITY;
        let round =
            [(1.0, 1.0, 9, 0.2), (2.0, 1.0, 9, 0.1), (3.0, none, 1, 0.0), (4.0, none, 2, 5.0)];
        assert_eq!(best(problem, &round.map(trial), 1), [(4.0, none), (2.0, 1.0)]);
    }
}
