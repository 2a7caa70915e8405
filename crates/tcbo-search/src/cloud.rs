//! Where an attempt's first positions lie.

use rand::{Rng, RngExt};

use crate::attempt::Context;
use crate::draws::normals;
use crate::record::Found;
use crate::space::{Axis, Space};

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
    /// number of octaves where swarms have found the values level.
    pub(crate) fn wide(
        space: &Space,
        record: Option<&Found>,
        blindness: &[u32],
        rng: &mut impl Rng,
    ) -> Self {
        let daring = rng.random::<f64>();
        let middle = |a: &Axis| if a.is_open { a.origin } else { a.low.midpoint(a.high) };
        let cloud = Self::normal(space, space.axes.iter().map(middle).collect(), |k| {
            let (axis, blindness) = (&space.axes[k], f64::from(blindness[k]));
            if !axis.is_open {
                return (axis.high - axis.low) / 12_f64.sqrt();
            }
            let breadth = record.map_or(axis.scale, |best| axis.breadth(best.position[k]));
            let octaves = libm::pow(libm::pow(4.0, blindness).min(1000.0), daring) - 1.0;
            (breadth * libm::exp2(octaves)).min(breadth.max(axis.widest_spread()))
        });
        Self { fills_box: true, ..cloud }
    }

    /// Wider by so many octaves, where the scale is only a guess.
    pub(crate) fn widened(mut self, space: &Space, octaves: f64) -> Self {
        for (spread, axis) in self.spread.iter_mut().zip(&space.axes).filter(|(_, a)| a.is_guessed)
        {
            *spread = (*spread * libm::exp2(octaves)).min(spread.max(axis.widest_spread()));
        }
        self
    }

    /// Narrow, at a random place of this cloud.
    pub(crate) fn spot(&self, context: &Context, rng: &mut impl Rng) -> Self {
        let mut center = self.draw(context, 1, rng);
        context.space.confine(&mut center);
        let share = libm::exp10(-1.5 * rng.random::<f64>());
        Self::normal(&context.space, center, |k| share * self.spread[k])
    }

    /// About 0, and narrower than the scale by 1 to 1000 octaves.
    pub(crate) fn near_zero(space: &Space, rng: &mut impl Rng) -> Self {
        let share = libm::exp2(-libm::pow(1000.0, rng.random()));
        let center = space.axes.iter().map(|axis| axis.confine(0.0)).collect();
        Self::normal(space, center, |k| share * space.axes[k].scale)
    }

    /// Narrow, about the record.
    pub(crate) fn nearby(space: &Space, record: &Found, rng: &mut impl Rng) -> Self {
        let share = libm::exp10(-2.0 * rng.random::<f64>());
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
        Self::normal(space, center.clone(), |k| 0.15 * mean(&|x| (x[k] - center[k]).abs()))
    }

    /// The positions, one after another. They may lie outside the box.
    pub(crate) fn draw(&self, context: &Context, particles: usize, rng: &mut impl Rng) -> Vec<f64> {
        let axes = &context.space.axes;
        let coordinates =
            normals(axes.len() * particles, rng).into_iter().zip(axes.iter().enumerate().cycle());
        let place = |(normal, (k, axis)): (f64, (usize, &Axis))| match self.fills_box {
            true if !axis.is_open => axis.low + rng.random::<f64>() * (axis.high - axis.low),
            _ => self.center[k] + self.spread[k] * normal,
        };
        coordinates.map(place).collect()
    }
}
