//! How far a search may go on an open side.
//!
//! Far from the start an objective may overflow, take for ever, or give rounding noise that looks
//! like a better value. So points stay near the start, unless falling values lead further.

use crate::record::Found;
use crate::space::{Axis, Space};

/// The reach about the start, in scales. A normal draw stays within it.
const NEAR: f64 = 8.0;
/// Points may lie this many times as far out as the record, on its side of the start.
const STRIDE: f64 = 4.0;

/// The least and the greatest position of each coordinate.
#[derive(Clone)]
pub(crate) struct Reach(Vec<(f64, f64)>);

impl Reach {
    /// All of the space.
    pub(crate) fn whole(space: &Space) -> Self {
        Self(space.axes.iter().map(|axis| (axis.low, axis.high)).collect())
    }

    /// `widening` has a factor for each coordinate, which is above 1 where the values are level.
    pub(crate) fn new(space: &Space, record: Option<&Found>, widening: &[f64]) -> Self {
        let ends = |(k, axis): (usize, &Axis)| {
            if !axis.is_open {
                return (axis.low, axis.high);
            }
            let best = record.map_or(axis.origin, |record| record.position[k]);
            let scale = axis.scale.max(axis.least_spread(axis.origin));
            let near = NEAR * widening[k] * scale;
            // Along a level coordinate, no value has led the record to where it is.
            let ahead = if widening[k] > 1.0 { 0.0 } else { (STRIDE - 1.0) * (best - axis.origin) };
            let low = (axis.origin - near).min(best + ahead.min(-scale));
            let high = (axis.origin + near).max(best + ahead.max(scale));
            (axis.confine(low), axis.confine(high))
        };
        Self(space.axes.iter().enumerate().map(ends).collect())
    }

    /// Moves each of the positions, which lie one after another, to the nearest point in reach.
    /// NaN goes to the lower end.
    pub(crate) fn confine(&self, positions: &mut [f64]) {
        for position in positions.chunks_exact_mut(self.0.len().max(1)) {
            position.iter_mut().zip(&self.0).for_each(|(t, end)| *t = t.max(end.0).min(end.1));
        }
    }

    pub(crate) fn is_on_face(&self, position: &[f64]) -> bool {
        position.iter().zip(&self.0).any(|(&t, &(low, high))| t <= low || t >= high)
    }

    /// How far coordinate `k` can move from t in the direction of `sign`. It is infinite where the
    /// space itself ends first.
    pub(crate) fn room(&self, space: &Space, k: usize, t: f64, sign: f64) -> f64 {
        let (axis, (low, high)) = (&space.axes[k], self.0[k]);
        match sign > 0.0 {
            true if high < axis.high => (high - t).max(0.0),
            false if low > axis.low => (t - low).max(0.0),
            _ => f64::INFINITY,
        }
    }
}
