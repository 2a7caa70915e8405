//! The α → ∞ process with anisotropic noise, of which the paper's theory says nothing. Each coordinate
//! follows dY = −λY dt + σ min(|Y|, M) dB on its own. The predictions are ours.
//!
//! Writes `data/results/anisotropic_moments.csv`, its rows of `claims.csv`, and
//! `paper-figures/anisotropic_moments.*`.

use anyhow::Result;
use libm::exp;
use tcbo::{Noise, Seed};
use tcbo_diagnostics::{Distances, Estimate, Sample};
use tcbo_plot::{Axis, Chart, Figure, Series};

use crate::theory::{Account, CONTROL, Claim, Curves, Limit, THEORY, largest};
use crate::{Experiment, Lab};

const NAME: &str = "anisotropic_moments";
/// This experiment.
pub const EXPERIMENT: Experiment = Experiment { name: NAME, compute, draw };

const START: [f64; DIM] = [1.0, 2.0, 4.0, FARTHEST];
const DIM: usize = 4;
const FARTHEST: f64 = 8.0;
/// One coordinate is the isotropic process in one dimension.
const STANDARD: Limit = Limit { dim: 1, lambda: 1.0, sigma: 1.0, truncation: f64::INFINITY };
const TRUNCATED: Limit = Limit { sigma: 2.0, truncation: 1.0, ..STANDARD };
/// The control, whose cap is twice the one in the ceilings.
const LOOSE: Limit = Limit { truncation: 2.0, ..TRUNCATED };
const DT: f64 = 0.002;
/// The first time is early enough that a sample still resolves the moments of order 4.
const EARLY: [f64; 4] = [0.1, 0.2, 0.4, 0.6];
const LATE: [f64; 8] = [0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0];
/// Until then the farthest coordinate is nearly always capped, and the ceilings are equalities.
const SETTLED: f64 = 2.0;
const ORDERS: [f64; 2] = [2.0, 4.0];
/// The condition number has no interval of its own, so it is averaged over this many groups of paths.
const GROUPS: usize = 20;

/// The variance σ²M² (1 − e^(−2λt))/(2λ) of a coordinate that is always capped.
fn capped_variance(t: f64) -> f64 {
    let kappa = TRUNCATED.critical_kappa();
    kappa * kappa * (1.0 - exp(-2.0 * TRUNCATED.lambda * t)) / 2.0
}

fn moment_ceiling(p: f64, t: f64) -> f64 {
    (exp(-2.0 * TRUNCATED.lambda * t) * FARTHEST * FARTHEST + (p - 1.0) * capped_variance(t)).sqrt()
}

fn norm_ceiling(t: f64) -> f64 {
    (8.0 / 3.0 * capped_variance(t)).sqrt()
}

/// The growth rate of each of the `ORDERS`, and the condition number, at the first early time.
fn early(noise: Noise, paths: usize, seed: Seed, curves: &mut Curves) -> Result<[Estimate; 3]> {
    let mut ensemble =
        STANDARD.simulate_from(&START, noise, paths, DT, seed.derive(noise.to_string()))?;
    let points = ensemble.positions_at(EARLY[0])?;
    let scaled = points.iter().zip(START.iter().cycle()).map(|(y, start)| (y / start).abs());
    let growth = Distances::new(scaled.collect::<Vec<_>>())?;
    let rate = |p: f64| growth.log_moment(p).map(|moment| moment.map(|x| x / (p * EARLY[0])));
    if noise == Noise::Anisotropic {
        for p in (2..=10).map(|k| f64::from(k) / 2.0) {
            curves.measured("rate", p, rate(p)?);
            curves.exact("rate exact", p, STANDARD.growth_rate(p));
        }
    }
    let mut conditions = Vec::new();
    for t in EARLY {
        let condition = |group| Ok(Sample::new(group, DIM)?.principal_axes()?.condition_number());
        let points = ensemble.positions_at(t)?;
        let groups = points.chunks(points.len() / GROUPS).map(condition);
        let mean =
            Estimate::mean_of(&groups.collect::<Result<Vec<_>, tcbo_diagnostics::Error>>()?)?;
        curves.measured(format!("condition {noise}"), t, mean);
        conditions.push(mean);
    }
    Ok([rate(ORDERS[0])?, rate(ORDERS[1])?, conditions[0]])
}

/// The largest ratios of the moments and of the worst sub-Gaussian norm to their ceilings.
fn late(
    name: &str,
    process: Limit,
    paths: usize,
    seed: Seed,
    curves: &mut Curves,
) -> Result<[Estimate; 2]> {
    let mut ensemble =
        process.simulate_from(&START, Noise::Anisotropic, paths, DT, seed.derive(name))?;
    let (mut moments, mut norms) = (Vec::new(), Vec::new());
    for t in LATE {
        let points = ensemble.positions_at(t)?;
        let farthest =
            Distances::new(Vec::from_iter(points.chunks(DIM).map(|y| y[DIM - 1].abs())))?;
        for p in ORDERS {
            let w = farthest.wasserstein(p)?;
            curves.measured(format!("{name} W{p}"), t, w);
            moments.extend((t >= SETTLED).then(|| w.map(|w| w / moment_ceiling(p, t))));
        }
        let norm = Sample::new(&points, DIM)?.principal_axes()?.worst_psi2_norm();
        curves.measured(format!("{name} norm"), t, norm);
        norms.extend((t >= SETTLED).then(|| norm.map(|norm| norm / norm_ceiling(t))));
    }
    Ok([largest(moments)?, largest(norms)?])
}

fn compute(lab: &Lab) -> Result<()> {
    let (paths, seed) = (lab.scale(100_000, 4000), Seed::new(lab.seed()).derive(NAME));
    let mut curves = Curves::default();
    let [decay, growth, shape] = early(Noise::Anisotropic, paths, seed, &mut curves)?;
    let isotropic = early(Noise::Isotropic, paths, seed, &mut curves)?;
    let [moments, norms] = late("truncated", TRUNCATED, paths, seed, &mut curves)?;
    let loose = late("control", LOOSE, paths / 4, seed, &mut curves)?;
    curves.write(lab, NAME)?;

    let (t, stretch) = (EARLY[0], FARTHEST * FARTHEST);
    let rate = |name, p: f64, measured, control| {
        Claim::equals(name, measured, STANDARD.growth_rate(p), 0.05)
            .quantity(format!(
                "standard anisotropic noise: growth rate of a coordinate's W_{p} up to t = {t}"
            ))
            .control("isotropic noise", control)
    };
    let ceiling = |name, what: &str, measured, control| {
        Claim::at_most(name, measured, 1.0)
            .quantity(format!("truncated anisotropic noise: largest ratio of {what} to the ceiling, for t ≥ {SETTLED}"))
            .remark(
                "This is a limit of sampling. A coordinate that comes within M of 0 tends to stay there, so at the late times a few \
                 paths carry the estimate. The figure shows which estimates are reliable, and how they lie against the ceiling.",
            )
            .control("the cap is 2M", control)
    };
    let claims = [
        rate("coordinate-decay", ORDERS[0], decay, isotropic[0]),
        rate("coordinate-growth", ORDERS[1], growth, isotropic[1]),
        Claim::equals("shape-kept", shape, stretch, 0.05 * stretch)
            .quantity(format!(
                "standard anisotropic noise: the covariance's condition number at t = {t}"
            ))
            .control("isotropic noise", isotropic[2]),
        ceiling("coordinate-ceiling", "a coordinate's W_2 and W_4", moments, loose[0]),
        ceiling("axis-norm-ceiling", "the worst ψ₂ norm along a principal axis", norms, loose[1]),
    ];
    Account {
        experiment: NAME.into(),
        title: "Anisotropic noise".into(),
        caption: format!(
            "The paper's theory is isotropic, so these predictions are ours. In the α → ∞ process each coordinate \
             follows dY = −λY dt + σ min(|Y|, M) dB on its own. For p ≥ 2, Itô's formula gives \
             (E|Y|ᵖ)′ = −λp E|Y|ᵖ + p(p − 1) σ² E(|Y|ᵖ⁻² min(Y², M²))/2. \
             (a) With M = ∞, W_p = (E|Y|ᵖ)^(1/p) therefore grows at the rate −λ + σ²(p − 1)/2. That changes sign at \
             p* = 1 + 2λ/σ² = {}, whatever d is. (b) Each coordinate's variance is then its start squared times one \
             common factor, so the law keeps its shape, where isotropic noise makes it round. \
             (c) With a cap, Hölder's inequality gives (W_p²)′ ≤ −2λW_p² + (p − 1)σ²M². Hence \
             W_p² ≤ e^(−2λt) Y₀² + (p − 1)s², where s² = σ²M²(1 − e^(−2λt))/(2λ). \
             (d) In any direction, Y − E Y is a stochastic integral whose quadratic variation is at most s², so its sub-Gaussian \
             norm is at most √(8/3) s, a Gaussian's. Neither ceiling depends on d. Both are nearly reached while a coordinate \
             is far outside the cap, so we judge them from t = {SETTLED} on.",
            STANDARD.critical_order()
        ),
        setup: format!(
            "d = {DIM}, λ = {}, Δt = {DT}, {paths} paths from (1, 2, 4, 8). (a, b) σ = {}; (a) pools the four coordinates, each \
             divided by its start, and (b) averages over {GROUPS} groups of paths. (c, d) σ = {}, M = {}, a quarter of the paths \
             for the control; (c) shows the last coordinate.",
            STANDARD.lambda, STANDARD.sigma, TRUNCATED.sigma, TRUNCATED.truncation
        ),
    }
    .record(lab, claims.map(Claim::derived))
}

fn draw(lab: &Lab) -> Result<()> {
    let curves = Curves::read(lab, NAME)?;
    let over_time = |title: &str, y: Axis| Chart::new(Axis::linear("time t"), y).title(title);
    let ceiling = |bound: &dyn Fn(f64) -> f64| {
        Series::line((5..=40).map(|k| f64::from(k) / 10.0).map(|t| (t, bound(t)))).dashed()
    };
    let rates = Chart::new(Axis::linear("order p"), Axis::linear("growth rate of Wₚ"))
        .title("(a) Standard noise: moments")
        .series(curves.line("rate exact")?.colour(THEORY).label("exact"))
        .all_series(curves.markers("rate", "measured", 2)?);
    let kept = Series::line(EARLY.map(|t| (t, FARTHEST * FARTHEST)));
    let shape = over_time("(b) Standard noise: shape", Axis::log("condition number"))
        .series(kept.colour(THEORY).label("exact"))
        .all_series(curves.markers("condition anisotropic", "measured", 2)?)
        .all_series(curves.markers("condition isotropic", "isotropic noise", CONTROL)?);
    let mut moments = over_time("(c) Truncated noise: moments", Axis::linear("Wₚ"));
    for (colour, p) in ORDERS.into_iter().enumerate() {
        moments = moments
            .series(
                ceiling(&|t| moment_ceiling(p, t))
                    .colour(colour)
                    .label(format!("ceiling, p = {p}")),
            )
            .all_series(curves.markers(&format!("truncated W{p}"), &format!("p = {p}"), colour)?);
    }
    let moments = moments.all_series(curves.markers("control W4", "cap 2M, p = 4", CONTROL)?);
    let norms = over_time("(d) Truncated noise: tails", Axis::linear("worst ψ₂ norm"))
        .series(ceiling(&norm_ceiling).colour(THEORY).label("ceiling"))
        .all_series(curves.markers("truncated norm", "measured", 2)?)
        .all_series(curves.markers("control norm", "cap 2M", CONTROL)?);
    lab.save_figure(NAME, &Figure::grid(2, [rates, shape, moments, norms]))
}
