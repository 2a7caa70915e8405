//! The left side of the paper's Theorem 3, E‖mean − v*‖² at the horizon T*, against ε, N and Δt.
//!
//! Writes `data/results/main_theorem.csv`, its rows of `claims.csv`, and `paper-figures/main_theorem.*`.

use anyhow::{Result, ensure};
use tcbo::{Scheme, Seed, Setup, Start};
use tcbo_diagnostics::{Estimate, theorem};
use tcbo_plot::{Axis, Chart, Figure, Series};

use crate::theory::{
    Account, CONTROL, CURVATURE, Claim, Curves, RASTRIGIN, THEORY, largest, repeat,
    squared_distance,
};
use crate::{Experiment, Lab};

const NAME: &str = "main_theorem";
/// This experiment.
pub const EXPERIMENT: Experiment = Experiment { name: NAME, compute, draw };

const DIM: usize = 2;
const LAMBDA: f64 = 1.0;
const SIGMA: f64 = 0.5;
const M: f64 = 1.0;
/// A σ with λ < 2σ²d, which leaves the theorem only its other regime.
const STRONG: f64 = 2.0;
const RADIUS: f64 = 10.0;
const START_MEAN: f64 = 1.0;
const START_STD: f64 = 2.0;
const INITIAL_ERROR: f64 = DIM as f64 * (START_MEAN * START_MEAN + START_STD * START_STD);

/// The main case. Each panel varies one of its values.
const BASE: Case =
    Case { regime: Regime::WeakNoise, alpha: 10.0, epsilon: 0.01, particles: 4000, dt: 0.01 };
/// A larger α, with the larger swarm that the theorem then needs.
const SHARPER: Case = Case { alpha: 30.0, particles: 8000, ..BASE };
/// The control, whose α is not "sufficiently large".
const BLUNT: Case = Case { alpha: 0.3, ..BASE };
/// The other regime, with a swarm that is large enough for ε = 1.
const SMALL_CAP: Case = Case { regime: Regime::SmallCap, particles: 4096, ..BASE };
const NO_CAP: Case = Case { regime: Regime::NoCap, ..SMALL_CAP };
const EPSILONS: [f64; 5] = [1.0, 0.1, 0.01, 1e-3, 1e-4];
const SIZES: [usize; 5] = [250, 1000, 4000, 16000, 32000];
const TIME_STEPS: [f64; 5] = [0.003, 0.01, 0.03, 0.1, 0.3];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Regime {
    /// λ ≥ 2σ²d.
    WeakNoise,
    /// σ²M²d = ε.
    SmallCap,
    /// The same σ with M = ∞, which the theorem does not cover.
    NoCap,
}

#[derive(Clone, Copy, Debug)]
struct Case {
    regime: Regime,
    alpha: f64,
    epsilon: f64,
    particles: usize,
    /// The step is the largest up to this that divides T*.
    dt: f64,
}

impl Case {
    fn label(self) -> String {
        match self.regime {
            Regime::WeakNoise => format!("α = {}", self.alpha),
            Regime::SmallCap => format!("σ = {STRONG}, σ²M²d = ε"),
            Regime::NoCap => format!("σ = {STRONG}, M = ∞"),
        }
    }

    /// σ and M.
    fn noise(self) -> (f64, f64) {
        match self.regime {
            Regime::WeakNoise => (SIGMA, M),
            Regime::SmallCap => (STRONG, (self.epsilon / DIM as f64).sqrt() / STRONG),
            Regime::NoCap => (STRONG, f64::INFINITY),
        }
    }

    fn least_particles(self) -> Result<f64> {
        let (sigma, cap) = self.noise();
        Ok(theorem::least_particles(LAMBDA, sigma, cap, self.alpha, CURVATURE)?)
    }

    fn meets_the_conditions(self) -> Result<bool> {
        Ok((self.regime == Regime::SmallCap
            || theorem::drift_dominates(LAMBDA, self.noise().0, DIM)?)
            && RADIUS > theorem::least_radius(0.0, self.epsilon)?
            && self.particles as f64 >= self.least_particles()?)
    }

    /// E‖mean − v*‖² after the K steps with KΔt = T*.
    fn error(self, runs: u64, seed: Seed) -> Result<Estimate> {
        let (Self { alpha, epsilon, particles, dt, .. }, (sigma, cap)) = (self, self.noise());
        let horizon = theorem::time_horizon(LAMBDA, INITIAL_ERROR, epsilon)?;
        let steps = (horizon / dt).ceil();
        let scheme = Scheme::default().dt(horizon / steps).lambda(LAMBDA).sigma(sigma).alpha(alpha);
        let setup = Setup::new(DIM, particles)
            .scheme(scheme.truncation(cap).radius(RADIUS))
            .start(Start::gaussian(START_MEAN, START_STD));
        let errors =
            repeat(runs, seed.derive(format!("{alpha} {epsilon} {particles} {dt}")), |seed| {
                let mut swarm = setup.swarm(&RASTRIGIN, seed)?;
                swarm.run(steps as u64)?;
                Ok(squared_distance(&swarm.mean(), &[0.0; DIM]))
            })?;
        Ok(Estimate::mean_of(&errors)?)
    }
}

/// The largest ratio of the error to ε, down to the base case's ε.
fn against_epsilon(case: Case, runs: u64, seed: Seed, curves: &mut Curves) -> Result<Estimate> {
    let mut ratios = Vec::new();
    for epsilon in EPSILONS {
        let case = Case { epsilon, ..case };
        ensure!(
            case.regime == Regime::NoCap || case.meets_the_conditions()?,
            "{case:?} lies outside Theorem 3"
        );
        let error = case.error(runs, seed)?;
        curves.measured(format!("epsilon {}", case.label()), epsilon, error);
        ratios.extend((epsilon >= BASE.epsilon).then(|| error.map(|error| error / epsilon)));
    }
    largest(ratios)
}

fn compute(lab: &Lab) -> Result<()> {
    let (runs, seed) = (lab.scale(100, 4), Seed::new(lab.seed()).derive(NAME));
    let few_runs = lab.scale(20, 3);
    let mut curves = Curves::default();
    let ratio = against_epsilon(BASE, runs, seed, &mut curves)?;
    let control = against_epsilon(BLUNT, few_runs, seed, &mut curves)?;
    against_epsilon(SHARPER, few_runs, seed, &mut curves)?;
    let small_cap = against_epsilon(SMALL_CAP, few_runs, seed, &mut curves)?;
    let no_cap = against_epsilon(NO_CAP, few_runs, seed, &mut curves)?;
    for particles in SIZES {
        let error = Case { particles, ..BASE }.error(runs, seed)?;
        curves.measured("particles", particles as f64, error);
    }
    for dt in TIME_STEPS {
        curves.measured("time step", dt, Case { dt, ..BASE }.error(runs, seed)?);
    }
    curves.write(lab, NAME)?;

    let Case { alpha, epsilon, particles, dt, .. } = BASE;
    let claim = Claim::at_most("theorem-3", ratio, 1.0)
        .quantity(format!(
            "Theorem 3 for λ ≥ 2σ²d: largest ratio of E‖mean − v*‖² at T* to ε, for ε ≥ {epsilon}"
        ))
        .illustration(
            "No run can refute the theorem, and we chose α and the range of ε: at this α, a smaller ε \
             would put the ratio above 1. The runs show that the theorem's conclusion can be met at a moderate α and N.",
        )
        .control(format!("{}, which is not sufficiently large", BLUNT.label()), control);
    let other_regime = Claim::at_most("theorem-3-small-cap", small_cap, 1.0)
        .quantity("Theorem 3 for σ²M²d = ε: the same ratio")
        .illustration(format!(
            "The same reasons apply. This is the regime that needs the cap, since for λ ≥ 2σ²d standard noise contracts \
             too. With the same σ and no cap, the ratio in our sample is about {:.0e}, and a few far particles carry it.",
            no_cap.value()
        ));
    // E exp(4αL_γ r₀²/N) is finite for a Gaussian start only if N is above this.
    let for_lemma_8 = 8.0 * alpha * CURVATURE * START_STD * START_STD;
    Account {
        experiment: NAME.into(),
        title: "Theorem 3".into(),
        caption: format!(
            "The theorem bounds E‖mean − v*‖² at T* by C Δt + C′/N + ε, up to a constant, if α is \
             sufficiently large. It gives no value for the constants or for α, so no run can refute \
             it. We hold the error against ε itself, in set-ups that \
             meet all its explicit conditions. (a) The error against ε. At a fixed α the error levels off, so it exceeds a \
             small enough ε. That is why the theorem lets α grow as ε falls, and {} lowers the level. \
             The ratios in the table are for α = {alpha} and ε ≥ {epsilon}. \
             (b) The error against N. The theorem needs N ≥ {}, and smaller swarms are shown only for \
             comparison. Its proof also uses Lemma 8, whose hypothesis this start meets only for \
             N > {for_lemma_8:.0} (see the question on that lemma below). (c) The error against Δt. \
             In (b) and (c) the level that α sets outweighs the terms in N and Δt, so they show that \
             those terms are small here, and not their rates. (d) The theorem's other regime, in which σ is \
             large and the cap shrinks with ε, beside the same σ without a cap.",
            SHARPER.label(),
            BASE.least_particles()?
        ),
        setup: format!(
            "{RASTRIGIN} (γ = 1, L_γ = 1 + 5π²), d = {DIM}, λ = {LAMBDA}, σ = {SIGMA}, so that \
             λ ≥ 2σ²d, M = {M}, v_b = v*, R = {RADIUS}, start N({START_MEAN}, {START_STD}² I). Unless a \
             panel varies them, α = {alpha}, ε = {epsilon}, N = {particles} and Δt = {dt}, rounded down \
             to divide T*. {runs} runs a point ({few_runs} for the other α). {} has N = {}. \
             (d) σ = {STRONG}, N = {}, {few_runs} runs a point.",
            SHARPER.label(), SHARPER.particles, SMALL_CAP.particles
        ),
    }
    .record(lab, [claim, other_regime])
}

fn draw(lab: &Lab) -> Result<()> {
    let curves = Curves::read(lab, NAME)?;
    let measured = BASE.label();
    let panel = |title: &str, x: &str, curve: &str, target: fn(f64) -> f64| -> Result<Chart> {
        let targets = curves.points(curve)?.into_iter().map(|(x, _)| (x, target(x)));
        Ok(Chart::new(Axis::log(x), Axis::log("E‖mean − v*‖² at T*").range(3e-6, 2.0))
            .title(title)
            .series(Series::line(targets).dashed().colour(THEORY).label("ε"))
            .all_series(curves.markers(curve, &measured, 0)?))
    };
    let other = |case: Case, colour| {
        curves.markers(&format!("epsilon {}", case.label()), &case.label(), colour)
    };
    // A few particles carry these means, so their intervals say nothing.
    let uncapped = Series::markers(curves.points(&format!("epsilon {}", NO_CAP.label()))?);
    let panels = [
        panel("(a) The target", "target ε", &format!("epsilon {measured}"), |epsilon| epsilon)?
            .all_series(other(SHARPER, 2)?)
            .all_series(other(BLUNT, CONTROL)?),
        panel("(b) The swarm's size", "particles N", "particles", |_| BASE.epsilon)?
            .series(Series::vertical(BASE.least_particles()?).label("least N")),
        panel("(c) The time step", "time step Δt", "time step", |_| BASE.epsilon)?,
        Chart::new(Axis::log("target ε"), Axis::log("E‖mean − v*‖² at T*"))
            .title("(d) The other regime")
            .series(Series::line(EPSILONS.map(|x| (x, x))).dashed().colour(THEORY).label("ε"))
            .all_series(other(SMALL_CAP, 1)?)
            .series(uncapped.hollow().colour(3).label(NO_CAP.label())),
    ];
    lab.save_figure(NAME, &Figure::grid(2, panels))
}
