//! Projection and the mirror map on a sphere, beside the results that Bungert, Hoffmann, Kim and
//! Roith store with arXiv:2501.12189. It is not part of the paper on truncated noise.
//!
//! Writes `data/results/sphere_benchmark.csv` and `paper-figures/sphere_benchmark.*`.

use anyhow::Result;
use tcbo::{Confine, Domain, Formula, Noise, Objective, Scheme, Seed, Setup, Swarm};
use tcbo_diagnostics::Estimate;
use tcbo_plot::{Axis, Chart, Figure, Series};

use crate::text::{markdown_table, source_link};
use crate::theory::{Curves, column_means, repeat, squared_distance};
use crate::{Experiment, Lab};

const NAME: &str = "sphere_benchmark";
/// This experiment.
pub const EXPERIMENT: Experiment = Experiment { name: NAME, compute, draw };

pub(crate) const ACKLEY: &str =
    "20 + e - 20*exp(-0.1*sqrt(mean((x-0.4)^2))) - exp(mean(cos(2*pi*(x-0.4))))";
pub(crate) const DIM: usize = 20;
pub(crate) const PARTICLES: usize = 100;
pub(crate) const STEPS: u64 = 400;
/// Each way of staying on the sphere, with the σ that its authors chose.
const METHODS: [(Confine, f64); 2] = [(Confine::Projection, 2.0), (Confine::Mirror, 1.25)];
/// The steps of the published errors.
const COMPARED: [u64; 3] = [50, 100, 399];

/// Where [`ACKLEY`] is least on the unit sphere.
pub(super) fn minimizer() -> [f64; DIM] {
    [(DIM as f64).sqrt().recip(); DIM]
}

/// Adds the curves `NAME error` and `NAME success` of a method, as its authors measure them.
pub(super) fn watch<'f, F: Objective + 'f>(
    name: &str,
    minimizer: &[f64],
    (runs, seed): (u64, Seed),
    start: impl Fn(Seed) -> Result<Swarm<'f, F>> + Sync,
    step: impl Fn(&mut Swarm<'f, F>) -> Result<()> + Sync,
    curves: &mut Curves,
) -> Result<()> {
    let is_watched = |steps: &u64| steps.is_multiple_of(10) || *steps == STEPS - 1;
    let outcomes = repeat(runs, seed.derive(name), |seed| {
        let (mut swarm, mut errors) = (start(seed)?, Vec::new());
        for steps in 0..STEPS {
            if is_watched(&steps) {
                errors.push(squared_distance(swarm.consensus()?, minimizer).sqrt());
            }
            step(&mut swarm)?;
        }
        let found = swarm.consensus()?.iter().zip(minimizer).all(|(c, x)| (c - x).abs() < 0.1);
        Ok((errors, found))
    })?;
    let (errors, found): (Vec<_>, Vec<_>) = outcomes.into_iter().unzip();
    for (steps, error) in (0..STEPS).filter(is_watched).zip(column_means(&errors)?) {
        curves.measured(format!("{name} error"), steps as f64, error);
    }
    let success = Estimate::share(found.iter().filter(|&&found| found).count(), found.len())?;
    curves.measured(format!("{name} success"), STEPS as f64, success);
    Ok(())
}

fn compute(lab: &Lab) -> Result<()> {
    let (ackley, mut curves) = (Formula::parse(ACKLEY, DIM)?, Curves::default());
    let runs = (lab.scale(1000, 20), Seed::new(lab.seed()).derive(NAME));
    for (confine, sigma) in METHODS {
        let step = Scheme::default().dt(0.1).lambda(1.0).sigma(sigma).noise(Noise::Anisotropic);
        let scheme = step.truncation(f64::INFINITY).alpha(5.0).alpha_growth(1.05).alpha_max(1e12);
        // The default Gaussian start is uniform once it is projected.
        let setup =
            Setup::new(DIM, PARTICLES).scheme(scheme.domain(Domain::Sphere(1.0)).confine(confine));
        let start = |seed| Ok(setup.swarm(&ackley, seed)?);
        watch(
            &confine.to_string(),
            &minimizer(),
            runs,
            start,
            |swarm| Ok(swarm.step()?),
            &mut curves,
        )?;
    }
    curves.write(lab, NAME)
}

/// Each method's published success rate, and its mean errors at the `COMPARED` steps.
fn published() -> Result<Vec<(String, f64, [f64; 3])>> {
    let text = include_bytes!("../../../data/published/sphere.csv");
    Ok(csv::Reader::from_reader(&text[..]).deserialize().collect::<Result<_, _>>()?)
}

fn draw(lab: &Lab) -> Result<()> {
    let curves = Curves::read(lab, NAME)?;
    let mut chart = Chart::new(Axis::linear("step"), Axis::log("mean ‖c − x*‖₂"));
    for (colour, (method, _, errors)) in published()?.into_iter().enumerate() {
        let ours = curves.line(&format!("{method} error"))?.label(format!("{method}, ours"));
        let theirs = Series::markers(COMPARED.map(|step| step as f64).into_iter().zip(errors));
        let theirs = theirs.label(format!("{method}, published"));
        chart = chart.series(ours.colour(colour)).series(theirs.colour(colour));
    }
    lab.save_figure(NAME, &Figure::single(chart))
}

/// Its part of the report.
pub fn section(lab: &Lab) -> Result<String> {
    let curves = Curves::read(lab, NAME)?;
    let (mut rows, mut largest) = (Vec::new(), 0.0_f64);
    for (method, success, errors) in published()? {
        let rate = curves.at(&format!("{method} success"), STEPS as f64)?;
        let mut row = vec![method.clone(), format!("{rate:.3} ({success:.3})")];
        for (step, theirs) in COMPARED.into_iter().zip(errors) {
            let error = curves.at(&format!("{method} error"), step as f64)?;
            largest = largest.max((error / theirs - 1.0).abs());
            row.push(format!("{error:.2e} ({theirs:.2e})"));
        }
        rows.push(row);
    }
    Ok(format!(
        "## CBO on a sphere\n\n\
         Bungert, Hoffmann, Kim and Roith ([arXiv:2501.12189](https://arxiv.org/abs/2501.12189)) compare two ways of \
         keeping a swarm on a set. Their stored results are in brackets. Our mean errors differ from theirs by at most {:.1}%.\n\n{}\n\
         ![The error on the sphere against the step]({NAME}.png)\n\n\
         *The mean distance from the consensus point to the minimiser. Bands are 99% intervals.*\n\n\
         Set-up: `{ACKLEY}` on the unit sphere, d = {DIM}, N = {PARTICLES}, λ = 1, Δt = 0.1, anisotropic noise with σ = {} (projection) or \
         {} (mirror), M = ∞, α = 5 growing by 1.05 up to 10¹², a uniform start. Success is ‖c − x\\*‖∞ < 0.1 after {STEPS} steps, \
         over {} runs. Made by {}.\n",
        100.0 * largest,
        markdown_table(&["method", "success", "error at step 50", "at 100", "at 399"], rows),
        METHODS[0].1,
        METHODS[1].1,
        lab.scale(1000, 20),
        source_link(NAME),
    ))
}
