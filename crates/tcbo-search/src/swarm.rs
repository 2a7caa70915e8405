//! A swarm with Gibbs weights: how it steps.

use rand::{Rng, RngExt};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};
use tcbo_sde::{Noise, Point, Scheme, Setup, Start};

use crate::alpha::{Alpha, Weighting};
use crate::covariance::{LearnedCovariance, Lesson};
use crate::draws::{normals, spread_out};
use crate::mover::{Ending, Mover, Scene, Told};
use crate::noisy::Average;
use crate::progress::Progress;
use crate::record::{Found, ROUNDING};
use crate::search::{Method, parameter};
use crate::vectors::add;

/// The cap M on the amplitude of the learned noise.
const TRUNCATION: f64 = 0.25;
/// A coordinate is level if particles of equal value lie apart by this share of its first spread.
const SLACK: f64 = 0.01;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Gibbs {
    steps: u64,
    /// The standard deviation of each coordinate at the start.
    spread: Vec<f64>,
    /// Without one, the noise is the engine's own.
    covariance: Option<LearnedCovariance>,
    #[serde(flatten)]
    progress: Progress,
    /// Only under noise.
    average: Option<Average>,
}

impl Mover for Gibbs {
    fn is_sound(&self, dim: usize) -> bool {
        self.spread.len() == dim
            && self.consensus().is_none_or(|at| at.is_sound(dim))
            && self.covariance.as_ref().is_none_or(|c| c.is_sound(dim))
    }

    fn advance(&mut self, scene: &Scene, told: &Told, rng: &mut ChaCha8Rng) -> Option<Vec<f64>> {
        let mut sorted: Vec<f64> = told.values.iter().flatten().copied().collect();
        sorted.sort_by(f64::total_cmp);
        sorted.first()?;
        let scheme = self.covariance.is_none().then(|| plain_scheme(scene));
        let noise = scheme.as_ref().map_or(Noise::Covariance, |scheme| parameter(scheme, "noise"));
        let alpha = scene.search.chosen_alpha().unwrap_or(Alpha::suited_to(noise));
        let weighting = alpha.weigh(self.steps, told.values, &sorted);
        let dim = scene.space.dim();
        let best = told.values.iter().position(|&value| value == Some(sorted[0]))?;
        let best = &told.positions[best * dim..][..dim];
        let (weights, mut consensus) = (weighting.weights(), vec![0.0; dim]);
        for (x, weight) in told.positions.chunks_exact(dim).zip(&weights) {
            consensus.iter_mut().zip(x).zip(best).for_each(|((c, x), b)| *c += weight * (x - b));
        }
        add(&mut consensus, 1.0, best);

        let mut growth = 1;
        if scene.search.settings.noisy() {
            growth = self
                .average
                .get_or_insert_with(|| Average::new(dim))
                .take(scene, &consensus, &sorted)?;
        }
        if self.progress.is_over(scene, told, &sorted, self.steps) {
            return None;
        }
        self.steps += 1;
        if let Some(scheme) = scheme {
            return self.plain_step(scene, scheme, told, best, &weighting, rng);
        }
        let blame = weighting.blame();
        let lesson =
            Lesson { positions: told.positions, weights: &weights, blame, consensus: &consensus };
        self.learning_step(
            scene,
            lesson,
            scene.search.settings.particles.unwrap_or(growth * weights.len()),
            rng,
        )
    }

    fn consensus(&self) -> Option<&Found> {
        self.average.as_ref().map(|average| &average.at)
    }

    fn ending(&self, scene: &Scene, told: &Told) -> Option<Ending> {
        let (at, space) = (told.best?.clone(), scene.space);
        let least = told.values.iter().flatten().fold(f64::INFINITY, |least, &v| least.min(v));
        let ties = |value: &Option<f64>| value.is_some_and(|v| v - least <= ROUNDING * v.abs());
        let particles = told.positions.chunks_exact(space.dim().max(1)).zip(told.values);
        let tied: Vec<_> =
            particles.filter(|(_, v)| ties(v)).map(|(x, _)| space.rounded(x)).collect();
        let is_level =
            |&k: &usize| tied.iter().any(|x| (x[k] - tied[0][k]).abs() > SLACK * self.spread[k]);
        let level = (0..space.dim()).filter(is_level).collect();
        Some(Ending { blur: self.progress.blur(scene, at.value), at, level })
    }
}

impl Gibbs {
    pub(crate) fn new(spread: Vec<f64>, covariance: Option<LearnedCovariance>, steps: u64) -> Self {
        Self { steps, spread, covariance, progress: Progress::default(), average: None }
    }

    /// The scheme's own step. It acts on offsets from the best particle, which lose no digits.
    fn plain_step(
        &self,
        Scene { search, space, .. }: &Scene,
        scheme: Scheme,
        told: &Told,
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
        scene: &Scene,
        mut lesson: Lesson,
        particles: usize,
        rng: &mut impl Rng,
    ) -> Option<Vec<f64>> {
        let (covariance, dim) = (self.covariance.as_mut()?, scene.space.dim());
        // A particle on a face is not where its draw put it. It would be blamed for a direction
        // that it did not take, and if it met c there it would lose its noise for good.
        let on_face: Vec<bool> =
            lesson.positions.chunks_exact(dim).map(|x| scene.reach.is_on_face(x)).collect();
        lesson
            .blame
            .iter_mut()
            .zip(&on_face)
            .filter(|(_, on)| **on)
            .for_each(|(blame, _)| *blame = 0.0);
        let distances = covariance.learn(&lesson);

        // With λΔt = 1 and σ²M²Δt = 1, the step puts each particle at c plus its noise.
        let mut draws = normals(particles * dim, rng);
        spread_out(&mut draws, dim);
        for (i, draw) in (0..distances.len()).cycle().zip(draws.chunks_exact_mut(dim)) {
            let amplitude = if on_face[i] { 1.0 } else { (distances[i] / TRUNCATION).min(1.0) };
            covariance.shape(draw);
            draw.iter_mut().zip(lesson.consensus).for_each(|(x, c)| *x = c + amplitude * *x);
        }
        Some(draws)
    }
}

/// The step of a swarm without a learned covariance. Its numbers are tuned on bbob.
fn plain_scheme(Scene { search, space, .. }: &Scene) -> Scheme {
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
