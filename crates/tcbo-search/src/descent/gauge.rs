//! Finding, for each coordinate, a length over which the value changes visibly but not much.
//!
//! The size of the coordinate is the first guess. A guess that is wrong by any power of ten is
//! mended in a few rounds, by galloping and bisecting in the exponent.

use serde::{Deserialize, Serialize};

use super::line::geometric_mean;
use super::model::{BATCH, Model};
use crate::mover::Scene;
use crate::record::Found;
use crate::space::{Axis, Space};

/// The first probe's share of the coordinate's size.
const FIRST: f64 = 1.0 / 8192.0;
/// A change of the value by this share of it is well above rounding.
const VISIBLE: f64 = 16384.0 * f64::EPSILON;
/// The search for a length ends when it is known to within this factor.
const CLOSE: f64 = 256.0;
/// The first factor to gallop by. It is squared each time.
const STRIDE: f64 = 16.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Gauge(Vec<Reading>);

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Reading {
    /// The length to try, the longest that was too short, the shortest that was too long, and the
    /// next factor to gallop by.
    Open { length: f64, short: Option<f64>, long: Option<f64>, stride: f64 },
    /// The first and second difference over a length.
    Taken { length: f64, slope: f64, curvature: f64 },
    /// The coordinate is an integer, or presses against a bound.
    Held,
    /// The coordinate has no effect.
    Level,
}

impl Gauge {
    /// With `from_below`, the first guess is the shortest length there is.
    pub(super) fn new(scene: &Scene, at: &Found, from_below: bool) -> Self {
        let first = |(k, &t): (usize, &f64)| {
            let axis = &scene.space.axes[k];
            let size = axis.magnitude(t);
            let guide = if size > 0.0 { size.min(axis.breadth(t)) } else { axis.breadth(t) };
            let least =
                if size > 0.0 { 16.0 * f64::EPSILON * size } else { (1e-200 * guide).min(1e-100) };
            let least = least.max(f64::MIN_POSITIVE);
            let length =
                if from_below { least } else { least.max(FIRST * guide) }.min(longest(scene, k, t));
            match axis.is_integer || length == 0.0 {
                true => Reading::Held,
                false => Reading::Open { length, short: None, long: None, stride: STRIDE },
            }
        };
        Self(at.position.iter().enumerate().map(first).collect())
    }

    pub(super) fn is_sound(&self, dim: usize) -> bool {
        self.0.len() == dim
    }

    /// The coordinates that are probed next, and their lengths.
    fn open(&self) -> Vec<(usize, f64)> {
        let open = self.0.iter().enumerate().filter_map(|(k, reading)| match reading {
            Reading::Open { length, .. } => Some((k, *length)),
            _ => None,
        });
        open.take(BATCH).collect()
    }

    /// Two positions for each open coordinate, unless there is none.
    pub(super) fn probes(&self, space: &Space, at: &Found) -> Option<Vec<f64>> {
        let mut positions = Vec::new();
        for (k, length) in self.open() {
            for offset in offsets(&space.axes[k], at.position[k], length) {
                let first = positions.len();
                positions.extend(&at.position);
                positions[first + k] += offset * length;
            }
        }
        (!positions.is_empty()).then_some(positions)
    }

    pub(super) fn tell(&mut self, scene: &Scene, at: &Found, values: &[Option<f64>]) {
        for ((k, _), values) in self.open().into_iter().zip(values.chunks_exact(2)) {
            let changes = [0, 1].map(|i| values[i].map(|v| v - at.value).filter(|c| c.is_finite()));
            self.0[k] = self.0[k].next(scene, k, at, changes);
        }
    }

    pub(super) fn level(&self) -> Vec<usize> {
        (0..self.0.len()).filter(|&k| matches!(self.0[k], Reading::Level)).collect()
    }

    /// The model that the readings give, unless every coordinate is held.
    pub(super) fn model(&self, space: &Space, at: &Found) -> Option<Model> {
        let readings = self.0.iter().enumerate().filter_map(|(k, reading)| {
            let &Reading::Taken { length, slope, curvature } = reading else { return None };
            // Where the graph is straight or bends down, the step is as long as the scale allows.
            let longest_step = (space.axes[k].breadth(at.position[k]) / length).max(1.0 / FIRST);
            let rounding = f64::EPSILON * at.value.abs().max(slope.abs());
            let curvature =
                curvature.abs().max(rounding).max(slope.abs() / longest_step.min(1e100));
            (curvature.is_normal() && slope.is_finite()).then_some((k, length, slope, curvature))
        });
        Model::new(&readings.collect::<Vec<_>>())
    }
}

impl Reading {
    fn next(&self, scene: &Scene, k: usize, at: &Found, changes: [Option<f64>; 2]) -> Self {
        let (axis, t, value) = (&scene.space.axes[k], at.position[k], at.value);
        let &Self::Open { length, mut short, mut long, stride } = self else { return self.clone() };
        let change = changes.iter().flatten().map(|change| change.abs()).reduce(f64::max);
        let is_too_short = change.is_some_and(|c| c <= (VISIBLE * value.abs()).max(1e-290));
        let is_too_long = change.is_none() || short.is_some_and(|short| length > CLOSE * short);
        if is_too_short {
            short = Some(length);
        } else if is_too_long {
            long = Some(length);
        } else {
            return Self::taken(offsets(axis, t, length), length, changes, t, axis);
        }
        let next = match (short, long) {
            (Some(short), Some(long)) if long <= CLOSE * short && is_too_short => long,
            (Some(short), Some(long)) if long <= CLOSE * short => return Self::Held,
            (Some(short), Some(long)) => geometric_mean(short, long),
            (Some(_), None) if length >= longest(scene, k, t) => return Self::Level,
            (Some(_), None) => (length * stride).min(longest(scene, k, t)),
            (None, _) => (length / stride).max(f64::MIN_POSITIVE),
        };
        match next == length {
            true => Self::Held,
            false => Self::Open { length: next, short, long, stride: (stride * stride).min(1e30) },
        }
    }

    /// The parabola through the changes at the offsets a and b.
    fn taken(
        [a, b]: [f64; 2],
        length: f64,
        changes: [Option<f64>; 2],
        t: f64,
        axis: &Axis,
    ) -> Self {
        let (slope, curvature) = match changes {
            [Some(p), Some(q)] => {
                let curvature = 2.0 * (p / a - q / b) / (a - b);
                (p / a - curvature * a / 2.0, curvature)
            }
            // Failed values are a wall, like a bound.
            [Some(p), None] if p < 0.0 => (p / a, 0.0),
            [None, Some(q)] if q < 0.0 => (q / b, 0.0),
            _ => return Self::Held,
        };
        let is_pressed = t == if slope > 0.0 { axis.low } else { axis.high };
        match is_pressed || !(slope + curvature).is_finite() {
            true => Self::Held,
            false => Self::Taken { length, slope, curvature },
        }
    }
}

/// Where the two probes lie, in lengths from t: on both sides if the box has room.
fn offsets(axis: &Axis, t: f64, length: f64) -> [f64; 2] {
    match (t - length < axis.low, t + length > axis.high) {
        (true, _) => [1.0, 2.0],
        (_, true) => [-1.0, -2.0],
        _ => [1.0, -1.0],
    }
}

/// The longest probe for which two fit on one side.
fn longest(Scene { space, reach, .. }: &Scene, k: usize, t: f64) -> f64 {
    let room = reach.room(space, k, t, 1.0).min(reach.room(space, k, t, -1.0));
    (space.axes[k].high / 4.0 - space.axes[k].low / 4.0).min(room / 2.0)
}
