//! The function to minimise.

use crate::{Builtin, Formula, builtin};

/// A function f: ℝᵈ → ℝ. Every `Fn(&[f64]) -> f64` is one.
///
/// A swarm asks only for finite points. A value that is NaN or infinite gives its particle weight
/// zero for that step.
pub trait Objective {
    /// f(x).
    fn value(&self, x: &[f64]) -> f64;

    /// f at many points, which lie one after another in `points`.
    ///
    /// A swarm calls this once a step. Override it where a batch is cheaper than its points.
    fn values(&self, points: &[f64], dim: usize, values: &mut [f64]) {
        for (value, x) in values.iter_mut().zip(points.chunks_exact(dim)) {
            *value = self.value(x);
        }
    }

    /// The built-in that equals this function, if any. A swarm then uses its vector code.
    fn as_builtin(&self) -> Option<Builtin> {
        None
    }

    /// The formula that equals this function, if any. A swarm then uses its vector code.
    fn as_formula(&self) -> Option<&Formula> {
        None
    }
}

impl<F: Fn(&[f64]) -> f64 + ?Sized> Objective for F {
    fn value(&self, x: &[f64]) -> f64 {
        self(x)
    }
}

impl Objective for Builtin {
    /// Gives the same bits as a swarm computes for this point.
    fn value(&self, x: &[f64]) -> f64 {
        builtin::values::at_point(*self, x)
    }

    fn as_builtin(&self) -> Option<Builtin> {
        Some(*self)
    }
}

impl Objective for Formula {
    fn value(&self, x: &[f64]) -> f64 {
        Formula::value(self, x)
    }

    fn values(&self, points: &[f64], dim: usize, values: &mut [f64]) {
        if dim == self.dim() { self.values_at(points, values) } else { values.fill(f64::NAN) }
    }

    fn as_formula(&self) -> Option<&Formula> {
        Some(self)
    }
}
