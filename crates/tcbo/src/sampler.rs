//! The sampler: a search for the mode, and then consensus-based sampling about it.

use tcbo_sde::{Error, Objective, Point, Samples, Sampling, Seed, Start};
use tcbo_search::{Search, Stop};

/// Draws from exp(−f), as in Carrillo, Hoffmann, Stuart and Vaes (2022).
///
/// The samples are exact for a Gaussian target as N → ∞. **For any other target they are a Gaussian
/// approximation**, and may cover only one of its modes. The noise has no cap, which would bias them.
///
/// ```
/// let samples = tcbo::Sampler::new(1).sample(&|x: &[f64]| (x[0] - 30.0).powi(2) / 8.0)?;
/// assert!((samples.mean()[0] - 30.0).abs() < 0.5 && (samples.covariance()[0][0] - 4.0).abs() < 1.5);
/// # Ok::<(), tcbo::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Sampler {
    dim: usize,
    sampling: Sampling,
    start: Point,
    seed: Seed,
}

impl Sampler {
    /// For a function of `dim` coordinates, at most 1000. A step takes N d² operations.
    pub fn new(dim: usize) -> Self {
        Self { dim, sampling: Sampling::new(dim), start: 0.0.into(), seed: Seed::new(1) }
    }

    /// The number of samples, at least 2. Default: 1000, or 50 d if that is more. Fewer than that
    /// are taken from a swarm of that size.
    pub fn particles(self, particles: usize) -> Self {
        Self { sampling: self.sampling.particles(particles), ..self }
    }

    /// The number of steps. Default 300.
    pub fn steps(self, steps: u64) -> Self {
        Self { sampling: self.sampling.steps(steps), ..self }
    }

    /// The time step. It sets how fast the swarm settles, but not where. Default 1.
    pub fn dt(self, dt: f64) -> Self {
        Self { sampling: self.sampling.dt(dt), ..self }
    }

    /// A fixed α above 0. By default α is 1, or less where half the particles would not carry weight.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { sampling: self.sampling.alpha(alpha), ..self }
    }

    /// Where a short [`Search`] for the mode begins. The swarm starts about the mode. Default 0.
    pub fn start(self, start: impl Into<Point>) -> Self {
        Self { start: start.into(), ..self }
    }

    /// Fixes everything random. Default 1.
    pub fn seed(self, seed: impl Into<Seed>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Draws the samples.
    ///
    /// # Errors
    /// If a setting makes no sense, f is nowhere finite or has no lower bound, or the swarm diverges.
    pub fn sample(&self, objective: &(impl Objective + ?Sized)) -> Result<Samples, Error> {
        Ok(self.sample_while(objective, || true)?.expect("nothing interrupts it"))
    }

    /// As [`Sampler::sample`], but `None` as soon as `go_on` says `false`. It is asked at every step.
    ///
    /// # Errors
    /// As [`Sampler::sample`].
    pub fn sample_while(
        &self,
        objective: &(impl Objective + ?Sized),
        mut go_on: impl FnMut() -> bool,
    ) -> Result<Option<Samples>, Error> {
        self.sampling.check()?;
        let Some(mode) = self.mode(objective, &mut go_on)? else { return Ok(None) };
        self.sampling.run(objective, box_about(&mode, objective), self.seed, go_on)
    }

    /// The swarm moves about one standard deviation a step, so a search finds a far mode for it.
    fn mode(
        &self,
        objective: &(impl Objective + ?Sized),
        go_on: &mut impl FnMut() -> bool,
    ) -> Result<Option<Vec<f64>>, Error> {
        let start = self.start.coordinates("start", self.dim)?;
        let scale: Vec<f64> = start.iter().map(|x| (1e-3 * x.abs()).max(1.0)).collect();
        let search = Search::around(&start, scale).seed(self.seed.derive("mode"));
        let mut optimizer = search.max_evaluations(3000 * self.dim as u64).optimizer()?;
        let mut goes_on = true;
        optimizer.run(
            |x| Ok::<_, Error>(objective.value(x)),
            |_| {
                goes_on = go_on();
                goes_on
            },
        )?;
        if !goes_on {
            return Ok(None);
        }
        let best = optimizer.minimum()?;
        if best.stop == Stop::Unbounded {
            let remedy = "bounded below, or exp(−f) is no density; check its sign";
            return Err(Error::invalid(
                "the objective",
                format_args!("falling to {:e}", best.value),
                remedy,
            ));
        }
        Ok(Some(best.x))
    }
}

/// The first swarm fills the box in which, along each axis, f stays near its least value. A swarm
/// that is too narrow grows quickly, but one that is too wide shrinks slowly, or has no weight.
fn box_about(mode: &[f64], objective: &(impl Objective + ?Sized)) -> Start {
    /// A Gaussian's f rises by this over two standard deviations.
    const RISE: f64 = 2.0;
    const LONGEST: f64 = 2.0;
    const HALVINGS: usize = 200;
    let (level, mut x) = (objective.value(mode) + RISE, mode.to_vec());
    let [low, high] = [-LONGEST, LONGEST].map(|longest| {
        let end = |k: usize| {
            let reaches = std::iter::successors(Some(longest), |reach| Some(reach / 2.0));
            let end = reaches.take(HALVINGS).map(|reach| mode[k] + reach).find(|&end| {
                x[k] = end;
                objective.value(&x) <= level
            });
            x[k] = mode[k];
            end.unwrap_or(mode[k])
        };
        (0..mode.len()).map(end).collect::<Vec<_>>()
    });
    Start::uniform(low, high)
}
