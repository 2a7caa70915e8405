//! Where an attempt's first positions lie.

use rand::{Rng, RngExt};

use crate::draws::normals;
use crate::mover::Scene;
use crate::record::Found;
use crate::space::{Axis, Space};

/// A local swarm is narrower than a wide one by up to this many decades.
const LOCAL_DECADES: f64 = 1.5;
/// A cloud about the record is narrower than the scale by up to this many decades.
const NEARBY_DECADES: f64 = 2.0;
/// A cloud about 0 is narrower than the scale by up to this many octaves: the range of an `f64`.
const ZERO_OCTAVES: f64 = 1000.0;
/// The spread of a cloud among minima, over their mean distance from its centre.
const AMONG: f64 = 0.15;

/// The law of each coordinate of the first positions.
pub(crate) struct Cloud {
    pub(crate) center: Vec<f64>,
    /// The standard deviations.
    pub(crate) spread: Vec<f64>,
    /// Whether the coordinates with two bounds are uniform between them, and not normal.
    fills_box: bool,
}

impl Cloud {
    pub(crate) fn normal(space: &Space, center: Vec<f64>, spread: impl Fn(usize) -> f64) -> Self {
        let axes = space.axes.iter().zip(&center).enumerate();
        let spread = axes.map(|(k, (axis, &t))| {
            spread(k).max(axis.least_spread(t)).clamp(5e-324, f64::MAX / 16.0)
        });
        Self { spread: spread.collect(), center, fills_box: false }
    }

    /// All over the box. On an open side it lies about the start, and it is wider by a random
    /// power of `widening`.
    pub(crate) fn wide(scene: &Scene, widening: &[f64], rng: &mut impl Rng) -> Self {
        let (space, daring) = (scene.space, rng.random::<f64>());
        let middle = |a: &Axis| if a.is_open { a.origin } else { a.low.midpoint(a.high) };
        let cloud = Self::normal(space, space.axes.iter().map(middle).collect(), |k| {
            let axis = &space.axes[k];
            if !axis.is_open {
                return (axis.high - axis.low) / 12_f64.sqrt();
            }
            let breadth = scene.record.map_or(axis.scale, |best| axis.breadth(best.position[k]));
            breadth.max(axis.scale * libm::pow(widening[k], daring))
        });
        Self { fills_box: true, ..cloud }
    }

    /// Narrow, at a random place of this cloud.
    pub(crate) fn spot(&self, scene: &Scene, rng: &mut impl Rng) -> Self {
        let center = self.draw(scene, 1, rng);
        let share = libm::exp10(-LOCAL_DECADES * rng.random::<f64>());
        Self::normal(scene.space, center, |k| share * self.spread[k])
    }

    /// Narrow, about 0.
    pub(crate) fn near_zero(space: &Space, rng: &mut impl Rng) -> Self {
        let share = libm::exp2(-libm::pow(ZERO_OCTAVES, rng.random()));
        let center = space.axes.iter().map(|axis| axis.confine(0.0)).collect();
        Self::normal(space, center, |k| share * space.axes[k].scale)
    }

    /// Narrow, about the record.
    pub(crate) fn nearby(space: &Space, record: &Found, rng: &mut impl Rng) -> Self {
        let share = libm::exp10(-NEARBY_DECADES * rng.random::<f64>());
        let breadth = if rng.random() { Axis::breadth } else { Axis::own_breadth };
        let at = &record.position;
        Self::normal(space, at.clone(), |k| share * breadth(&space.axes[k], at[k]))
    }

    /// About the mean of the best few minima. They often surround a better one.
    pub(crate) fn among(space: &Space, minima: &[Found], rng: &mut impl Rng) -> Self {
        let minima = &minima[..rng.random_range(2..=minima.len())];
        let mean = |term: &dyn Fn(&[f64]) -> f64| {
            minima.iter().map(|found| term(&found.position) / minima.len() as f64).sum::<f64>()
        };
        let center: Vec<f64> = (0..space.dim()).map(|k| mean(&|x| x[k])).collect();
        Self::normal(space, center.clone(), |k| AMONG * mean(&|x| (x[k] - center[k]).abs()))
    }

    /// The positions, one after another, and within reach.
    pub(crate) fn draw(&self, scene: &Scene, particles: usize, rng: &mut impl Rng) -> Vec<f64> {
        let axes = &scene.space.axes;
        let coordinates =
            normals(axes.len() * particles, rng).into_iter().zip(axes.iter().enumerate().cycle());
        let place = |(normal, (k, axis)): (f64, (usize, &Axis))| match self.fills_box {
            true if !axis.is_open => axis.low + rng.random::<f64>() * (axis.high - axis.low),
            _ => self.center[k] + self.spread[k] * normal,
        };
        let mut positions: Vec<f64> = coordinates.map(place).collect();
        scene.reach.confine(&mut positions);
        positions
    }
}
