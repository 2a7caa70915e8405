//! Moments and tails of the distance to a point.

use std::f64::consts::LN_2;

use libm::{exp, log};

use crate::error::{require, require_finite, require_non_negative, require_positive, require_two};
use crate::estimate::Z;
use crate::log_mean::LogMean;
use crate::{Error, Estimate};

/// A sample of distances r = ‖v − v*‖, usually from [`Sample::distances`](crate::Sample::distances).
///
/// A moment is not [reliable](Estimate::is_reliable) if its terms w have an effective size
/// (Σ w)²/Σ w² below 30, or if the largest √n of them have a tail index below 2, as terms of
/// infinite variance do.
#[derive(Clone, Debug, PartialEq)]
pub struct Distances(Vec<f64>);

impl Distances {
    /// Takes distances in any order.
    ///
    /// # Errors
    /// If there are fewer than two, or one is negative or not finite.
    pub fn new(distances: impl Into<Vec<f64>>) -> Result<Self, Error> {
        let mut distances = distances.into();
        require_two(distances.len())?;
        require_finite("distance", &distances)?;
        distances.sort_unstable_by(f64::total_cmp);
        require_non_negative("a distance", distances[0])?;
        Ok(Self(distances))
    }

    /// The distances, in ascending order.
    pub fn as_slice(&self) -> &[f64] {
        &self.0
    }

    /// log E rᵖ, which does not overflow where E rᵖ would.
    ///
    /// # Errors
    /// Unless `p` is above 0 and at most 10³⁰⁰.
    pub fn log_moment(&self, p: f64) -> Result<Estimate, Error> {
        require(p > 0.0 && p <= 1e300, "the order p", p, "above 0 and at most 1e300")?;
        Ok(self.log_mean(|r| p * log(r)))
    }

    /// W_p(ρ, δ_v*) = (E rᵖ)^(1/p).
    ///
    /// # Errors
    /// As [`Distances::log_moment`].
    pub fn wasserstein(&self, p: f64) -> Result<Estimate, Error> {
        Ok(self.log_moment(p)?.map(|log_moment| exp(log_moment / p)))
    }

    /// P(r ≤ `radius`).
    ///
    /// # Errors
    /// Unless `radius` is finite and 0 or more.
    pub fn mass_within(&self, radius: f64) -> Result<Estimate, Error> {
        require_non_negative("the radius", radius)?;
        Estimate::share(self.0.partition_point(|&r| r <= radius), self.0.len())
    }

    /// Hill's estimate of a in P(r > x) ~ x⁻ᵃ, from the `largest` distances; √n is a common choice.
    ///
    /// The interval leaves out the bias from a tail that is not yet a power law. For a lighter
    /// tail the estimate is finite too, and keeps rising as `largest`/n falls.
    ///
    /// # Errors
    /// Unless `largest` is 2 or more and below the number of positive distances.
    pub fn tail_index(&self, largest: usize) -> Result<Estimate, Error> {
        let positive = self.0.len() - self.0.partition_point(|&r| r <= 0.0);
        let range = format_args!("2 or more, and below the {positive} positive distances");
        require((2..positive).contains(&largest), "the size of the tail", largest, range)?;
        let index = 1.0 / self.mean_excess(largest, log);
        // For a power law the excesses sum to a gamma variable: Wilson and Hilferty's quantiles.
        let spread = 1.0 / (9.0 * largest as f64);
        let end = |z: f64| index * libm::pow(1.0 - spread + z * spread.sqrt(), 3.0);
        Ok(Estimate::between(index, end(-Z), end(Z)))
    }

    /// log E exp(r²/κ²). The law is sub-Gaussian if this is finite for some κ.
    ///
    /// # Errors
    /// Unless `kappa` is finite and above 0.
    pub fn log_exp_moment(&self, kappa: f64) -> Result<Estimate, Error> {
        require_positive("kappa", kappa)?;
        Ok(self.log_mean(|r| (r / kappa) * (r / kappa)))
    }

    /// The sub-Gaussian norm ‖r‖_ψ₂: the least κ with E exp(r²/κ²) ≤ 2.
    ///
    /// Only the effective size decides whether it is reliable, because even a Gaussian's terms have
    /// infinite variance at this κ in one or two dimensions. There the interval is too narrow.
    pub fn psi2_norm(&self) -> Estimate {
        let (n, largest) = (self.0.len() as f64, self.0[self.0.len() - 1]);
        if largest == 0.0 {
            return Estimate::exact(0.0);
        }
        let squares = || self.0.iter().map(|r| (r / largest) * (r / largest));
        let value_and_slope = |s: f64| {
            let terms = squares().map(|x| (x, exp(s * x)));
            let (sum, moment) = terms.fold((0.0, 0.0), |(a, b), (x, w)| (a + w, b + x * w));
            (log(sum / n), moment / sum)
        };
        // log E exp(s x) is convex in s = (largest/κ)², so Newton's method descends to the root
        // from the s at which the largest term alone gives 2.
        let (mut s, mut slope) = (log(2.0 * n), 1.0);
        for _ in 0..100 {
            let value;
            (value, slope) = value_and_slope(s);
            s -= (value - LN_2) / slope;
            if value - LN_2 < 1e-9 {
                break;
            }
        }
        let at_root = LogMean::of(squares().map(|x| s * x)).estimate;
        let log_margin = (at_root.value() - at_root.low()) / (2.0 * s * slope);
        Estimate::around(0.0, log_margin)
            .map(|x| exp(x) * largest / s.sqrt())
            .open_above_if(!at_root.is_reliable())
    }

    /// log E exp(g(r)) for a rising function g.
    fn log_mean(&self, g: impl Fn(f64) -> f64 + Copy) -> Estimate {
        let heavy = self.mean_excess(self.0.len().isqrt(), g) > 0.5;
        LogMean::of(self.0.iter().map(|&r| g(r))).estimate.open_above_if(heavy)
    }

    /// By how much g at the `largest` distances exceeds g at the next one, on average. Its inverse
    /// is Hill's tail index of exp(g(r)).
    fn mean_excess(&self, largest: usize, g: impl Fn(f64) -> f64) -> f64 {
        let (body, tail) = self.0.split_at(self.0.len() - largest);
        let next = body[body.len() - 1];
        let excess = |&r: &f64| if r > next { g(r) - g(next) } else { 0.0 };
        tail.iter().map(excess).sum::<f64>() / largest as f64
    }
}
