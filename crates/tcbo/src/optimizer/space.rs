//! The change between the user's coordinates x and the swarm's, u = (x − origin) / scale.

use super::Search;
use crate::Error;
use crate::error::require;

/// Without bounds |u| stays below this, so that its square cannot overflow.
const FAR: f64 = 1e100;

/// The swarm has one coordinate for each side that is not a single point.
#[derive(Clone, Debug)]
pub(super) struct Space {
    origin: Vec<f64>,
    axes: Vec<Axis>,
    bounded: bool,
}

#[derive(Clone, Debug)]
struct Axis {
    index: usize,
    scale: f64,
    x_range: (f64, f64),
    u_range: (f64, f64),
}

impl Space {
    pub(super) fn new(search: &Search) -> Result<Self, Error> {
        let dim = search.dim;
        for &(low, high) in search.bounds.iter().flatten() {
            if !(low <= high && (high - low).is_finite()) {
                let remedy = "low:high with low ≤ high, and a finite length";
                return Err(Error::invalid("a bound", format_args!("{low:?}:{high:?}"), remedy));
            }
        }
        let sides = search.bounds.clone().unwrap_or_else(|| vec![(f64::MIN, f64::MAX); dim]);
        let origin = match &search.start {
            Some(start) => start.check("start", dim).map(|()| start.expand(dim))?,
            None => sides.iter().map(|&(low, high)| low.midpoint(high)).collect(),
        };
        let scales = match &search.scale {
            Some(scale) => scale.check("scale", dim).map(|()| scale.expand(dim))?,
            None => sides.iter().map(|(low, high)| ((high - low) / 4.0).max(5e-324)).collect(),
        };

        let mut axes = Vec::new();
        for (index, &(low, high)) in sides.iter().enumerate() {
            let (origin, scale) = (origin[index], scales[index]);
            let inside = format_args!("within the bounds {low:?}:{high:?}");
            require((low..=high).contains(&origin), "start", origin, inside)?;
            if low < high {
                let visible = scale > 0.0 && (origin + scale != origin || search.scale.is_none());
                let remedy = format_args!("above 0, and large enough to change {origin:?}");
                require(visible, "scale", scale, remedy)?;
                let u = |x: f64| ((x - origin) / scale).clamp(-FAR, FAR);
                axes.push(Axis { index, scale, x_range: (low, high), u_range: (u(low), u(high)) });
            }
        }
        Ok(Self { origin, axes, bounded: search.bounds.is_some() })
    }

    /// The dimension of the swarm.
    pub(super) fn dim(&self) -> usize {
        self.axes.len()
    }

    /// The sides of the box in the swarm's coordinates, if there is a box.
    pub(super) fn sides(&self) -> Option<Vec<(f64, f64)>> {
        self.bounded.then(|| self.axes.iter().map(|axis| axis.u_range).collect())
    }

    /// The numbers that belong to the swarm's coordinates, out of one for each of the user's.
    pub(super) fn free(&self, numbers: &[f64]) -> Vec<f64> {
        self.axes.iter().map(|axis| numbers[axis.index]).collect()
    }

    /// The nearest number to `u` that coordinate k may take. NaN goes to the lower end.
    pub(super) fn confine(&self, k: usize, u: f64) -> f64 {
        let (low, high) = self.axes[k].u_range;
        u.max(low).min(high)
    }

    /// Whether `u` has gone as far as it can, with no bound of the user's to stop it.
    pub(super) fn has_escaped(&self, u: &[f64]) -> bool {
        let at_end = |(axis, u): (&Axis, &f64)| *u <= axis.u_range.0 || *u >= axis.u_range.1;
        !self.bounded && self.axes.iter().zip(u).any(at_end)
    }

    /// The user's point. It is exactly the start at u = 0, and exactly a bound at the box's face.
    pub(super) fn point(&self, u: &[f64]) -> Vec<f64> {
        let mut x = self.origin.clone();
        for (axis, &u) in self.axes.iter().zip(u).filter(|(_, u)| **u != 0.0) {
            let (low, high) = axis.x_range;
            x[axis.index] = match u {
                u if u == axis.u_range.0 && u > -FAR => low,
                u if u == axis.u_range.1 && u < FAR => high,
                u => (x[axis.index] + axis.scale * u).clamp(low, high),
            };
        }
        x
    }
}
