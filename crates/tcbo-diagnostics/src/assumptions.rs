//! The constants of the paper's assumptions (Definition 2). Throughout, f stands for f − f(v*).

use libm::{exp, pow};

use crate::Error;
use crate::error::{require, require_positive};

/// A1: v* minimises f, and ‖v‖ exp(−α f(v)) ≤ L_u for every α from α̲ on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Confinement {
    alpha: f64,
    l_u: f64,
}

impl Confinement {
    /// The constants α̲ and L_u.
    ///
    /// # Errors
    /// Unless both are finite and above 0.
    pub fn new(alpha: f64, l_u: f64) -> Result<Self, Error> {
        require_positive("alpha", alpha)?;
        require_positive("L_u", l_u)?;
        Ok(Self { alpha, l_u })
    }

    pub(crate) fn allows(self, norm: f64, excess: f64) -> bool {
        at_most(0.0, excess) && at_most(norm * exp(-self.alpha * excess), self.l_u)
    }
}

/// A2: ‖v − v*‖ ≤ f(v)^ν / L_ν within R₀ of v*, and f(v) > f_∞ beyond.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InverseContinuity {
    nu: f64,
    l_nu: f64,
    pub(crate) r_0: f64,
    pub(crate) f_infinity: f64,
}

impl InverseContinuity {
    /// The constants ν, L_ν, R₀ and f_∞.
    ///
    /// # Errors
    /// Unless all are finite and above 0.
    pub fn new(nu: f64, l_nu: f64, r_0: f64, f_infinity: f64) -> Result<Self, Error> {
        require_positive("nu", nu)?;
        require_positive("L_nu", l_nu)?;
        require_positive("R_0", r_0)?;
        require_positive("f_infinity", f_infinity)?;
        Ok(Self { nu, l_nu, r_0, f_infinity })
    }

    /// How far from v* a point with this value of f can be.
    pub(crate) fn reach(self, excess: f64) -> f64 {
        pow(excess, self.nu) / self.l_nu
    }

    pub(crate) fn allows(self, distance: f64, excess: f64) -> bool {
        if distance <= self.r_0 {
            at_most(pow(distance * self.l_nu, 1.0 / self.nu), excess)
        } else {
            excess > self.f_infinity
        }
    }
}

/// A3: |f(v) − f(w)| ≤ L_γ (‖v − v*‖^γ + ‖w − v*‖^γ) ‖v − w‖, and f(v) ≤ L_γ (1 + ‖v − v*‖^(1+γ)).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Growth {
    gamma: f64,
    l_gamma: f64,
}

impl Growth {
    /// The constants γ and L_γ.
    ///
    /// # Errors
    /// Unless γ is from 0 to 1, and L_γ is finite and above 0.
    pub fn new(gamma: f64, l_gamma: f64) -> Result<Self, Error> {
        require((0.0..=1.0).contains(&gamma), "gamma", gamma, "from 0 to 1")?;
        require_positive("L_gamma", l_gamma)?;
        Ok(Self { gamma, l_gamma })
    }

    pub(crate) fn allows(self, distance: f64, excess: f64) -> bool {
        at_most(excess, self.l_gamma * (1.0 + pow(distance, 1.0 + self.gamma)))
    }

    /// For two points that are `apart` from each other and at `distances` from v*.
    pub(crate) fn allows_pair(self, apart: f64, distances: [f64; 2], excesses: [f64; 2]) -> bool {
        let slope = self.l_gamma * (pow(distances[0], self.gamma) + pow(distances[1], self.gamma));
        at_most(excesses[0].max(excesses[1]), excesses[0].min(excesses[1]) + slope * apart)
    }
}

/// a ≤ b for values of f, up to the rounding errors in computing them.
pub(crate) fn at_most(a: f64, b: f64) -> bool {
    a <= b + 1e-12 * (1.0 + b.abs())
}
