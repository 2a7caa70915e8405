//! Points with their values, and the best of a whole search.

use serde::{Deserialize, Serialize};

use crate::space::{Axis, Space};

/// A position and its finite value. Under `maximize` the sign has been turned.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Found {
    pub(crate) position: Vec<f64>,
    pub(crate) value: f64,
}

impl Found {
    /// Puts the point in `best` if it is strictly better, and says whether it was.
    pub(crate) fn offer(best: &mut Option<Self>, space: &Space, at: &[f64], value: f64) -> bool {
        let better = best.as_ref().is_none_or(|best| value < best.value);
        if better {
            *best = Some(Self { position: space.rounded(at), value });
        }
        better
    }

    /// Whether `position` is this place, to ten digits of each coordinate.
    pub(crate) fn is_at(&self, space: &Space, position: &[f64]) -> bool {
        self.is_within(space, position, |axis, t| match axis.magnitude(t) {
            0.0 => 1e-12 * axis.breadth(t),
            size => (1e-10 * size.min(axis.breadth(t))).max(4.0 * f64::EPSILON * size),
        })
    }

    /// Whether the values differ only by rounding.
    pub(crate) fn ties(&self, other: &Self) -> bool {
        (self.value - other.value).abs() <= 1e-12 * self.value.abs()
    }

    /// Whether both are one minimum. Rounded values blur its place, but equal values far apart
    /// may be a plateau.
    pub(crate) fn matches(&self, space: &Space, other: &Self) -> bool {
        self.is_at(space, &other.position) || (self.ties(other) && self.is_near(space, other))
    }

    /// Whether the two are close together for the size of the search.
    pub(crate) fn is_near(&self, space: &Space, other: &Self) -> bool {
        self.is_within(space, &other.position, |axis, t| 1e-3 * axis.breadth(t))
    }

    fn is_within(&self, space: &Space, other: &[f64], reach: impl Fn(&Axis, f64) -> f64) -> bool {
        let mut coordinates = space.axes.iter().zip(&self.position).zip(other);
        coordinates.all(|((axis, &t), other)| (t - other).abs() <= reach(axis, t))
    }
}

/// Adds a point to a best-so-far curve. It replaces the last one where three would lie within 1 %
/// in their evaluation numbers, which keeps the first and the last, and fewer than 9000 in all.
pub(crate) fn extend_curve(curve: &mut Vec<(u64, f64)>, evaluation: u64, value: f64) {
    if matches!(curve[..], [.., (before, _), _] if evaluation - before <= before / 100) {
        curve.pop();
    }
    curve.push((evaluation, value));
}
