//! One run of a cell, and how it is judged.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering};

use tcbo::{Constraints, Domain, Objective, Seed, Setup, Swarm};

use crate::run::Run;
use crate::{Cell, Error, Success};

/// A cell made ready to run.
pub(crate) struct Problem {
    objective: Box<dyn Objective>,
    course: Course,
}

impl Problem {
    /// The cell's set-up must have been checked.
    pub(crate) fn new(cell: &Cell, seed: u64) -> Result<Self, Error> {
        let (objective, minimum) = cell.function.build(cell.dim, &cell.minimizer)?;
        Ok(Self { objective, course: Course::new(cell, seed, minimum) })
    }

    /// Lets so many threads share each run of a large swarm.
    pub(crate) fn threads(mut self, threads: NonZero<usize>) -> Self {
        self.course.setup = self.course.setup.threads(threads);
        self
    }

    /// As [`Course::follow`], until `stop` is raised.
    pub(crate) fn run(
        &self,
        number: usize,
        steps: &[u64],
        stop: &AtomicBool,
    ) -> Result<Vec<Run>, Error> {
        let go_on = |_| if stop.load(Ordering::Relaxed) { Err(Error::Interrupted) } else { Ok(()) };
        self.course.follow(&*self.objective, number, steps, go_on)
    }
}

/// All of a cell but its objective: how its runs start and end, and what they are measured against.
pub(crate) struct Course {
    setup: Setup,
    seed: Seed,
    stop_spread: f64,
    minimizer: Vec<f64>,
    minimum: f64,
    domain: Domain,
    constraints: Constraints,
    shares_consensus: bool,
}

impl Course {
    /// `minimum` is the objective's value at the cell's minimiser.
    pub(crate) fn new(cell: &Cell, seed: u64, minimum: f64) -> Self {
        Self {
            setup: cell.setup().threads(NonZero::<usize>::MIN),
            seed: cell.seed(seed),
            stop_spread: cell.stop_spread,
            minimizer: cell.minimizer.as_slice().to_vec(),
            minimum,
            domain: cell.domain(),
            constraints: cell.constraints(),
            shares_consensus: cell.scheme.departures().next().is_none(),
        }
    }

    /// Follows one trajectory, and reads it off after each of the rising numbers of `steps`.
    /// `watch` is told the steps so far, after every evaluation of the swarm.
    pub(crate) fn follow<E: From<Error>>(
        &self,
        objective: &dyn Objective,
        number: usize,
        steps: &[u64],
        mut watch: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<Vec<Run>, E> {
        let seed = self.seed.run(number as u64);
        let mut swarm = self.setup.swarm(objective, seed).map_err(Error::from)?;
        watch(0)?;
        let read_off = |&steps: &u64| {
            while self.advances(&mut swarm, steps) {
                watch(swarm.steps())?;
            }
            Ok(self.read_off(objective, &swarm))
        };
        steps.iter().map(read_off).collect()
    }

    /// Takes a step, unless the swarm has had so many, has gathered, or has diverged.
    pub(crate) fn advances<F: Objective + ?Sized>(
        &self,
        swarm: &mut Swarm<'_, F>,
        steps: u64,
    ) -> bool {
        let has_gathered =
            self.stop_spread > 0.0 && swarm.spread().is_ok_and(|spread| spread < self.stop_spread);
        swarm.steps() < steps && !has_gathered && swarm.step().is_ok()
    }

    pub(crate) fn read_off<F: Objective + ?Sized>(
        &self,
        objective: &F,
        swarm: &Swarm<'_, F>,
    ) -> Run {
        Run::new(self.errors(objective, swarm), swarm.steps(), swarm.evaluations())
    }

    /// The swarm's error under each success rule, unless it has diverged.
    fn errors<F: Objective + ?Sized>(
        &self,
        objective: &F,
        swarm: &Swarm<'_, F>,
    ) -> Option<[f64; Success::ALL.len()]> {
        let (c, best) = (self.in_domain(swarm.consensus().ok()?), swarm.best()?);
        let centers =
            if self.shares_consensus { c.clone() } else { swarm.consensus_points().ok()? };
        let offsets = |x: &[f64]| -> Vec<f64> {
            x.iter().zip(self.minimizer.iter().cycle()).map(|(x, best)| (x - best).abs()).collect()
        };
        let distance =
            |x: &[f64]| offsets(x).iter().map(|offset| offset * offset).sum::<f64>().sqrt();
        Some(Success::ALL.map(|rule| match rule {
            Success::MeanDistance => distance(&self.in_domain(&swarm.mean())),
            Success::ConsensusValue => self.excess(&c, objective.value(&c)),
            Success::ConsensusDistance => distance(&c),
            Success::ConsensusMax => offsets(&c).into_iter().fold(0.0, f64::max),
            Success::NearestConsensus => {
                let each = centers.chunks(c.len()).map(|center| distance(&self.in_domain(center)));
                each.fold(f64::INFINITY, f64::min)
            }
            Success::BestDistance => distance(&best.x),
            Success::BestValue => self.excess(&best.x, best.value),
        }))
    }

    /// How far the `value` at `x` is from the minimum. Breaking a constraint must not pay.
    fn excess(&self, x: &[f64], value: f64) -> f64 {
        let excess = value - self.minimum;
        if self.constraints == Constraints::default() {
            excess
        } else {
            excess.abs() + self.constraints.violation(x).unwrap_or(f64::NAN)
        }
    }

    /// The nearest point of the domain. An average stays in a convex one but for rounding, and
    /// there keeps its bits.
    fn in_domain(&self, average: &[f64]) -> Vec<f64> {
        let mut x = average.to_vec();
        if matches!(self.domain, Domain::Sphere(_)) || !self.domain.contains(&x) {
            self.domain.project(&mut x);
        }
        x
    }
}
