//! Variants of CBO from other papers, written on the open swarm and held against the results that
//! their authors store. None of them has a cap, and none is part of the paper on truncated noise.
//!
//! Writes `data/results/other_papers.csv` and `paper-figures/other_papers.*`.

pub mod compressed_sensing;
pub mod mirror_cbx;

use anyhow::Result;
use tcbo::Seed;
use tcbo_plot::{Axis, Chart, Figure, Series};

use crate::theory::Curves;
use crate::{Experiment, Lab};

/// The result file and the figure.
pub const NAME: &str = "other_papers";
/// This experiment.
pub const EXPERIMENT: Experiment = Experiment { name: NAME, compute, draw };

fn compute(lab: &Lab) -> Result<()> {
    let (mut curves, seed) = (Curves::default(), Seed::new(lab.seed()).derive(NAME));
    mirror_cbx::measure(mirror_cbx::runs(lab), seed, &mut curves)?;
    compressed_sensing::measure(compressed_sensing::runs(lab), seed, &mut curves)?;
    curves.write(lab, NAME)
}

fn draw(lab: &Lab) -> Result<()> {
    let curves = Curves::read(lab, NAME)?;
    let mut panels = Vec::new();
    for (stored, letter) in mirror_cbx::published()?.into_iter().zip('a'..) {
        let theirs =
            stored.errors().into_iter().filter_map(|(step, error)| Some((step as f64, error?)));
        let mut chart = Chart::new(Axis::linear("step"), Axis::log("mean ‖c − x*‖₂"))
            .title(format!("({letter}) {}", stored.setup))
            .series(curves.line(&format!("{} error", stored.setup))?.colour(0).label("ours"))
            .series(Series::markers(theirs).colour(1).label("published"));
        if stored.setup == mirror_cbx::PENALTY {
            let line = curves.line(&format!("{} error", mirror_cbx::UNDERFLOW))?;
            chart = chart.series(line.dashed().colour(2).label("ours, with underflow"));
        }
        panels.push(chart);
    }
    let stored = compressed_sensing::published()?;
    for (rows, letter) in compressed_sensing::MEASUREMENTS.into_iter().zip('d'..) {
        let theirs = stored.iter().filter(|cell| cell.0 == rows).map(|cell| (cell.1, cell.2));
        let chart = Chart::new(
            Axis::linear("gradient drift γ"),
            Axis::linear("success rate").range(-0.05, 1.05),
        )
        .title(format!("({letter}) m = {rows}"))
        .series(curves.line(&compressed_sensing::curve(rows))?.colour(0).label("ours"))
        .series(Series::markers(theirs).colour(1).label("published"));
        panels.push(chart);
    }
    lab.save_figure(NAME, &Figure::grid(3, panels))
}
