//! The Laplace principle on a sample.

use libm::exp;

use crate::assumptions::at_most;
use crate::error::{require, require_finite, require_non_negative, require_positive};
use crate::log_mean::LogMean;
use crate::sample::distance;
use crate::{Error, Estimate, InverseContinuity, Sample};

/// A sample under the weights w = exp(−α f).
#[derive(Clone, Debug)]
pub struct Weighted<'a> {
    sample: Sample<'a>,
    values: &'a [f64],
    alpha: f64,
    least: f64,
    /// log E exp(−α (f − `least`)).
    log_mean: Estimate,
    effective_size: f64,
    consensus: Vec<f64>,
}

/// Lemma 14 for a sample's own empirical measure ρ, so without sampling error:
///
/// ```text
/// ‖v_α(ρ) − v*‖ ≤ (q + f_r)^ν / L_ν + exp(−α q) / ρ(B_r(v*)) · ∫ ‖v − v*‖ dρ,      f(v*) = 0.
/// ```
#[derive(Clone, Debug)]
pub struct LaplaceBound {
    a2: InverseContinuity,
    alpha: f64,
    left: f64,
    mean_distance: f64,
    /// The distances up to R₀ in ascending order, each with the largest f up to it.
    near: Vec<(f64, f64)>,
    size: usize,
}

impl<'a> Weighted<'a> {
    /// Weighs the `sample`, at whose points f has the given `values`.
    ///
    /// # Errors
    /// Unless there is one finite value for each point, and `alpha` is finite and 0 or more.
    pub fn new(sample: Sample<'a>, values: &'a [f64], alpha: f64) -> Result<Self, Error> {
        let size = sample.points().len();
        require(values.len() == size, "the number of values", values.len(), size)?;
        require_finite("objective value", values)?;
        require_non_negative("alpha", alpha)?;
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let logs = values.iter().map(|value| -alpha * (value - least).min(f64::MAX));
        let LogMean { estimate: log_mean, effective_size } = LogMean::of(logs.clone());
        let mut consensus = vec![0.0; sample.dim()];
        for (point, log_weight) in sample.points().zip(logs) {
            let share = exp(log_weight - log_mean.value()) / size as f64;
            consensus.iter_mut().zip(point).for_each(|(sum, x)| *sum += share * x);
        }
        Ok(Self { sample, values, alpha, least, log_mean, effective_size, consensus })
    }

    /// −(1/α) log E exp(−α f), which falls from E f at α = 0 to inf f as α → ∞.
    ///
    /// On a sample it falls only to the least value drawn. It is not
    /// [reliable](Estimate::is_reliable) once the effective size is below 30.
    pub fn soft_minimum(&self) -> Estimate {
        if self.alpha == 0.0 {
            return Estimate::mean_of(self.values).expect("`new` has checked the values");
        }
        self.log_mean.map(|log_mean| self.least - log_mean / self.alpha)
    }

    /// (Σ w)² / Σ w²: n for equal weights, and 1 if one point has all the weight.
    pub fn effective_size(&self) -> f64 {
        self.effective_size
    }

    /// The consensus point v_α = Σ w v / Σ w.
    pub fn consensus(&self) -> &[f64] {
        &self.consensus
    }

    /// Lemma 14, for an objective that is 0 at its `minimiser`.
    ///
    /// # Errors
    /// [`Error::Precondition`] if a point of the sample breaks A2; another if the minimiser is not a
    /// finite point of the sample's dimension.
    pub fn bound(&self, minimiser: &[f64], a2: InverseContinuity) -> Result<LaplaceBound, Error> {
        self.sample.check_center(minimiser)?;
        let size = self.values.len();
        let (mut near, mut mean_distance) = (Vec::new(), 0.0);
        for (point, &value) in self.sample.points().zip(self.values) {
            let distance = distance(point, minimiser);
            precondition(a2.allows(distance, value), || {
                format!("A2 fails at {point:?}, where f is {value}")
            })?;
            mean_distance += distance / size as f64;
            if distance <= a2.r_0 {
                near.push((distance, value));
            }
        }
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut largest = 0.0;
        for (_, value) in &mut near {
            largest = value.max(largest);
            *value = largest;
        }
        let left = distance(&self.consensus, minimiser);
        Ok(LaplaceBound { a2, alpha: self.alpha, left, mean_distance, near, size })
    }
}

impl LaplaceBound {
    /// The left side, ‖v_α(ρ) − v*‖.
    pub fn left(&self) -> f64 {
        self.left
    }

    /// The right side, where `f_r` is the supremum of f within `r` of v*. It is ∞ if no point is there.
    ///
    /// # Errors
    /// [`Error::Precondition`] if r > R₀, q + f_r > f_∞, or f exceeds `f_r` at a point within r;
    /// another unless the three numbers are finite and above 0.
    pub fn right(&self, r: f64, f_r: f64, q: f64) -> Result<f64, Error> {
        require_positive("r", r)?;
        require_positive("f_r", f_r)?;
        require_positive("q", q)?;
        let InverseContinuity { r_0, f_infinity, .. } = self.a2;
        precondition(r <= r_0, || format!("r = {r} is above R_0 = {r_0}"))?;
        precondition(q + f_r <= f_infinity, || {
            format!("q + f_r = {} is above f_infinity = {f_infinity}", q + f_r)
        })?;
        let within = &self.near[..self.near.partition_point(|&(distance, _)| distance <= r)];
        let Some(&(_, largest)) = within.last() else { return Ok(f64::INFINITY) };
        precondition(at_most(largest, f_r), || {
            format!("f reaches {largest} within r = {r}, above f_r = {f_r}")
        })?;
        let mass = within.len() as f64 / self.size as f64;
        Ok(self.a2.reach(q + f_r) + exp(-self.alpha * q) / mass * self.mean_distance)
    }
}

fn precondition(holds: bool, failure: impl FnOnce() -> String) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Precondition(failure())) }
}
