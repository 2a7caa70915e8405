//! A search for counter-examples to the paper's assumptions.

use std::fmt;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tcbo::Objective;

use crate::error::{require, require_finite, require_positive};
use crate::sample::distance;
use crate::{Confinement, Error, Growth, InverseContinuity};

/// Each descent takes at most this many steps for each dimension.
const STEPS_PER_DIM: usize = 200;

/// Looks for points at which an objective breaks A1, A2 or A3. It can refute an assumption with
/// the given constants; it can never prove one.
///
/// It starts at random points, at scales from a thousandth of the box to all of it, and descends
/// from each, because the points that break A1 and A2 are other minimisers. Differences in f
/// below 10⁻¹² (1 + |f − f(v*)|) count as rounding, so subtract a large f(v*) inside the objective.
///
/// ```
/// use tcbo::Builtin;
/// use tcbo_diagnostics::{InverseContinuity, Survey};
///
/// let survey = Survey::new(&[0.0, 0.0], 5.0)?;
/// let lenient = InverseContinuity::new(0.5, 0.01, 1.0, 1e-4)?;
/// assert!(survey.a2(&Builtin::Alpine, lenient)?.is_counter_example());
/// assert!(!survey.a2(&Builtin::Ackley, lenient)?.is_counter_example());
/// # Ok::<(), tcbo_diagnostics::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Survey {
    minimiser: Vec<f64>,
    half_width: f64,
    starts: usize,
    seed: u64,
}

/// The outcome of a [`Survey`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Finding {
    /// The assumption fails with the given constants.
    #[non_exhaustive]
    CounterExample {
        /// The point at which it fails, or the two points for A3's first inequality.
        points: Vec<Vec<f64>>,
    },
    /// No point that was tried breaks the assumption. Another one still may.
    #[non_exhaustive]
    NotRefuted {
        /// How many points were tried.
        tried: usize,
    },
}

impl Finding {
    /// Whether the assumption was refuted.
    pub fn is_counter_example(&self) -> bool {
        matches!(self, Self::CounterExample { .. })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CounterExample { points } => write!(f, "counter-example at {points:?}"),
            Self::NotRefuted { tried } => {
                write!(f, "no counter-example among {tried} points, which is not a proof")
            }
        }
    }
}

struct Probe {
    point: Vec<f64>,
    /// ‖v − v*‖.
    distance: f64,
    /// f(v) − f(v*).
    excess: f64,
}

impl Survey {
    /// A search of the box that reaches `half_width` from the `minimiser` in each coordinate.
    ///
    /// # Errors
    /// Unless the minimiser is a finite point, and the half-width finite and above 0.
    pub fn new(minimiser: &[f64], half_width: f64) -> Result<Self, Error> {
        require(!minimiser.is_empty(), "the minimiser's dimension", 0, "1 or more")?;
        require_finite("minimiser coordinate", minimiser)?;
        require_positive("the half-width", half_width)?;
        Ok(Self { minimiser: minimiser.to_vec(), half_width, starts: 100, seed: 1 })
    }

    /// The number of descents, each of up to 200 d + 1 evaluations. Default 100.
    pub fn starts(self, starts: usize) -> Self {
        Self { starts, ..self }
    }

    /// The seed of the starting points. Default 1.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Tries to refute A1.
    ///
    /// # Errors
    /// If the objective is not finite at a point of the box, as the paper's continuous ones are.
    pub fn a1(&self, f: &(impl Objective + ?Sized), a1: Confinement) -> Result<Finding, Error> {
        let origin = vec![0.0; self.minimiser.len()];
        self.explore(f, |v| a1.allows(distance(&v.point, &origin), v.excess), |_, _| true)
    }

    /// Tries to refute A2.
    ///
    /// # Errors
    /// As [`Survey::a1`].
    pub fn a2(
        &self,
        f: &(impl Objective + ?Sized),
        a2: InverseContinuity,
    ) -> Result<Finding, Error> {
        self.explore(f, |v| a2.allows(v.distance, v.excess), |_, _| true)
    }

    /// Tries to refute A3.
    ///
    /// # Errors
    /// As [`Survey::a1`].
    pub fn a3(&self, f: &(impl Objective + ?Sized), a3: Growth) -> Result<Finding, Error> {
        let allows_pair = |v: &Probe, w: &Probe| {
            let apart = distance(&v.point, &w.point);
            a3.allows_pair(apart, [v.distance, w.distance], [v.excess, w.excess])
        };
        self.explore(f, |v| a3.allows(v.distance, v.excess), allows_pair)
    }

    fn explore(
        &self,
        f: &(impl Objective + ?Sized),
        allows: impl Fn(&Probe) -> bool,
        allows_pair: impl Fn(&Probe, &Probe) -> bool,
    ) -> Result<Finding, Error> {
        let value = |point: &[f64]| {
            let value = f.value(point);
            let finite = format_args!("finite at {point:?}; search a smaller box");
            require(value.is_finite(), "the objective", value, finite).map(|()| value)
        };
        let least = value(&self.minimiser)?;
        let probe = |point: Vec<f64>| {
            let excess = value(&point)? - least;
            Ok::<_, Error>(Probe { distance: distance(&point, &self.minimiser), excess, point })
        };
        let refuted = |points| Ok(Finding::CounterExample { points });

        let dim = self.minimiser.len();
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        let mut tried = 0;
        for start in 0..self.starts {
            let scale = self.half_width * [1.0, 0.1, 1.0, 0.01, 1.0, 0.001][start % 6];
            let around = |x: &f64| x + scale * (2.0 * rng.random::<f64>() - 1.0);
            let mut best = probe(self.minimiser.iter().map(around).collect())?;
            tried += 1;
            if !allows(&best) {
                return refuted(vec![best.point]);
            }
            // Coordinate descent: a stride that fails turns round and shrinks.
            let mut strides = vec![scale / 10.0; dim];
            for k in (0..dim).cycle().take(STEPS_PER_DIM * dim) {
                let (mut point, middle) = (best.point.clone(), self.minimiser[k]);
                point[k] = (point[k] + strides[k])
                    .clamp(middle - self.half_width, middle + self.half_width);
                let next = probe(point)?;
                tried += 1;
                if !allows(&next) {
                    return refuted(vec![next.point]);
                } else if !allows_pair(&best, &next) {
                    return refuted(vec![best.point, next.point]);
                } else if next.excess < best.excess {
                    best = next;
                } else {
                    strides[k] *= -0.7;
                }
            }
        }
        Ok(Finding::NotRefuted { tried })
    }
}
