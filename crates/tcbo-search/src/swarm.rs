//! A swarm with Gibbs weights: how it steps, and when it ends.

use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use crate::Alpha;
use crate::alpha::Weighting;
use crate::attempt::{Context, Told};
use crate::covariance::{LearnedCovariance, Lesson};
use crate::draws::{normals, spread_out};
use crate::search::Method;
use crate::space::Space;
use crate::vectors::add;
use tcbo_sde::text::Value;
use tcbo_sde::{Noise, Point, Scheme, Setup, Start};

/// The cap M on the amplitude of the learned noise.
const TRUNCATION: f64 = 0.25;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Gibbs {
    steps: u64,
    /// The standard deviation of each coordinate at the start.
    spread: Vec<f64>,
    /// Without one, the noise is the engine's own.
    covariance: Option<LearnedCovariance>,
    /// The lowest median value so far, and its step.
    progress: Option<(f64, u64)>,
    /// For how many steps in a row the values have been level.
    level_steps: u64,
    /// The widest that most of its values have lain apart.
    widest_range: f64,
}

impl Gibbs {
    pub(crate) fn new(spread: Vec<f64>, covariance: Option<LearnedCovariance>, steps: u64) -> Self {
        Self { steps, spread, covariance, progress: None, level_steps: 0, widest_range: 0.0 }
    }

    pub(crate) fn is_sound(&self, dim: usize) -> bool {
        self.spread.len() == dim && self.covariance.as_ref().is_none_or(|c| c.is_sound(dim))
    }

    /// The next positions, unless the swarm has nothing more to find or its numbers overflow.
    pub(crate) fn advance(
        &mut self,
        context: &Context,
        told: &Told<'_>,
        rng: &mut impl Rng,
    ) -> Option<Vec<f64>> {
        let mut sorted: Vec<f64> = told.values.iter().flatten().copied().collect();
        sorted.sort_by(f64::total_cmp);
        if sorted.is_empty()
            || self.has_levelled(&context.space, told, &sorted)
            || self.has_stagnated(&sorted, told.values.len())
        {
            return None;
        }
        let scheme = self.covariance.is_none().then(|| plain_scheme(context));
        let noise = scheme.as_ref().map_or(Noise::Covariance, |scheme| parameter(scheme, "noise"));
        let alpha = context.search.chosen_alpha().unwrap_or(Alpha::suited_to(noise));
        let weighting = alpha.weigh(self.steps, told.values, &sorted);
        self.steps += 1;
        let dim = context.space.dim();
        let best = told.values.iter().position(|&value| value == Some(sorted[0]))?;
        let best = &told.positions[best * dim..][..dim];
        match scheme {
            Some(scheme) => self.plain_step(context, scheme, told, best, &weighting, rng),
            None => self.learning_step(context, told, best, &weighting, rng),
        }
    }

    /// The scheme's own step. It acts on offsets from the best particle, which lose no digits.
    fn plain_step(
        &self,
        Context { search, space }: &Context,
        scheme: Scheme,
        told: &Told<'_>,
        best: &[f64],
        weighting: &Weighting,
        rng: &mut impl Rng,
    ) -> Option<Vec<f64>> {
        let (dim, axes) = (space.dim(), &space.axes);
        let is_chosen = matches!(search.method, Method::Scheme(_));
        let unit = |k: usize| axes[k].scale.max(if is_chosen { 0.0 } else { self.spread[k] });
        let ball = parameter::<Point>(&scheme, "center").coordinates("center", search.dim).ok()?;
        let ball = (0..dim).map(|k| ball[axes[k].index] + (axes[k].origin - best[k]) / unit(k));
        let scheme = scheme.center(ball.collect::<Vec<_>>()).alpha(weighting.alpha);

        let offsets = told.positions.iter().zip((0..dim).cycle());
        let offsets: Vec<f64> = offsets.map(|(t, k)| (t - best[k]) / unit(k)).collect();
        let setup = Setup::new(dim, told.values.len()).scheme(scheme).start(Start::given(offsets));
        let mut stepper = setup.stepper(rng.random::<u64>()).ok()?;
        stepper.tell(&weighting.gaps).ok()?;
        stepper.step().ok()?;
        let offsets = stepper.positions().into_iter().zip((0..dim).cycle());
        // Particles that met the best one on a face would lose their noise for good, so they rebound.
        let inward = |u: f64, k: usize| match best[k] {
            t if !is_chosen && t <= axes[k].low => u.abs(),
            t if !is_chosen && t >= axes[k].high => -u.abs(),
            _ => u,
        };
        Some(offsets.map(|(u, k)| best[k] + unit(k) * inward(u, k)).collect())
    }

    /// The step with the noise min(‖L⁻¹(x − c)‖ / √d, M) · L ξ, for the learned L.
    fn learning_step(
        &mut self,
        context: &Context,
        told: &Told<'_>,
        best: &[f64],
        weighting: &Weighting,
        rng: &mut impl Rng,
    ) -> Option<Vec<f64>> {
        let (covariance, dim) = (self.covariance.as_mut()?, best.len());
        let (positions, weights) = (told.positions, &weighting.weights());
        let mut consensus = vec![0.0; dim];
        for (x, weight) in positions.chunks_exact(dim).zip(weights) {
            consensus.iter_mut().zip(x).zip(best).for_each(|((c, x), b)| *c += weight * (x - b));
        }
        add(&mut consensus, 1.0, best);

        // A particle on a face is not where its draw put it. It would be blamed for a direction
        // that it did not take, and if it met c there it would lose its noise for good.
        let on_face: Vec<bool> =
            positions.chunks_exact(dim).map(|x| context.space.is_on_face(x)).collect();
        let mut blame = weighting.blame();
        blame.iter_mut().zip(&on_face).filter(|(_, on)| **on).for_each(|(blame, _)| *blame = 0.0);
        let lesson = Lesson { positions, weights, blame: &blame, consensus: &consensus };
        let distances = covariance.learn(&lesson);

        // With λΔt = 1 and σ²M²Δt = 1, the step puts each particle at c plus its noise.
        let mut draws = normals(weights.len() * dim, rng);
        spread_out(&mut draws, dim);
        for (i, draw) in draws.chunks_exact_mut(dim).enumerate() {
            let amplitude = if on_face[i] { 1.0 } else { (distances[i] / TRUNCATION).min(1.0) };
            covariance.shape(draw);
            draw.iter_mut().zip(&consensus).for_each(|(x, c)| *x = c + amplitude * *x);
        }
        Some(draws)
    }

    /// For some steps the swarm has been at one place, or most of its values have differed only
    /// by rounding, or by far less than they lie above the record.
    fn has_levelled(&mut self, space: &Space, told: &Told<'_>, sorted: &[f64]) -> bool {
        let Some(record) = told.record else { return true };
        let (least, range) = (sorted[0], sorted[sorted.len() * 3 / 4] - sorted[0]);
        self.widest_range = self.widest_range.max(range.min(f64::MAX));
        // In many dimensions even a healthy swarm's values lie close together.
        let hopeless = (least - record.value) * (0.5 / space.dim() as f64).min(0.1);
        let particles = || told.positions.chunks_exact(space.dim());
        let has_collapsed = particles().all(|x| {
            let mut coordinates = space.axes.iter().zip(x).zip(told.positions);
            coordinates.all(|((axis, t), &u)| (t - u).abs() <= f64::EPSILON * axis.magnitude(u))
        });
        let has_arrived =
            told.is_settled && least >= record.value && particles().all(|x| record.is_at(space, x));
        let is_flat = range <= 1e-14 * least.abs();
        let level = (range < hopeless && range < 0.3 * self.widest_range)
            || is_flat
            || has_collapsed
            || has_arrived;
        self.level_steps = if level { self.level_steps + 1 } else { 0 };
        let is_lost = self.steps == 0 && sorted.len() > 1 && sorted.last() == Some(&least);
        self.level_steps >= 3 || is_lost
    }

    /// The median value has not fallen for a long time.
    fn has_stagnated(&mut self, sorted: &[f64], particles: usize) -> bool {
        // Ties for the best, as in a corner of the box, would hide that the others still close in.
        let others = &sorted[sorted.partition_point(|&value| value == sorted[0]) - 1..];
        let median = others[others.len() / 2];
        let (_, since) = *self.progress.insert(match self.progress {
            Some((lowest, since)) if lowest <= median => (lowest, since),
            _ => (median, self.steps),
        });
        // Swarms that learn a covariance have λΔt = 1, and the others take shorter steps.
        let least_patience = if self.covariance.is_some() { 15 } else { 100 };
        let patience = least_patience + 50 * self.spread.len() / particles;
        self.steps - since > (patience as u64).max(since / 4)
    }

    /// How far the particles that tie for the best lie apart in each coordinate, as a share of
    /// the first spread.
    pub(crate) fn slack(
        &self,
        space: &Space,
        positions: &[f64],
        values: &[Option<f64>],
    ) -> Vec<f64> {
        let least = values.iter().flatten().fold(f64::INFINITY, |least, &value| least.min(value));
        let is_level = |value: &Option<f64>| value.is_some_and(|v| v - least <= 1e-12 * v.abs());
        let particles = positions.chunks_exact(space.dim().max(1)).zip(values);
        let level: Vec<_> =
            particles.filter(|(_, v)| is_level(v)).map(|(x, _)| space.rounded(x)).collect();
        let slack = |(k, spread): (usize, &f64)| {
            level.iter().map(|x| (x[k] - level[0][k]).abs() / spread).fold(0.0, f64::max)
        };
        self.spread.iter().enumerate().map(slack).collect()
    }
}

/// The step of a swarm without a learned covariance.
fn plain_scheme(Context { search, space, .. }: &Context) -> Scheme {
    let (scheme, d) = (Scheme::default(), space.dim() as f64);
    match &search.method {
        Method::Scheme(scheme) => scheme.clone(),
        Method::Noise(Noise::Isotropic) => scheme.dt(0.3).sigma(1.2 / d.sqrt()).truncation(4.0),
        // With more coordinates, more of them jump in one step, so each must jump less.
        _ => {
            let sigma = 4.0 * libm::cbrt(5.0 / d).clamp(0.5, 1.0);
            scheme.noise(Noise::Anisotropic).dt(0.1).sigma(sigma)
        }
    }
}

pub(crate) fn parameter<T: Value>(scheme: &Scheme, name: &str) -> T {
    scheme.get(name).and_then(|text| T::read(&text).ok()).expect("a scheme reads its own spelling")
}
