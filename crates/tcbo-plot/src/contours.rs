//! Filled contours of a function of two variables.

use std::cmp::Reverse;

use contour::ContourBuilder;

use crate::Error;
use crate::canvas::Canvas;
use crate::geometry::{Point, Rect};
use crate::series::View;
use crate::style::{CONTOUR, tint};

const SAMPLES: usize = 161;
const LEVELS: u32 = 7;

/// Filled contours, from white (low) to grey (high), for the background of a [`Chart`](crate::Chart).
#[derive(Clone, Debug)]
pub struct Contours {
    pub(crate) x: (f64, f64),
    pub(crate) y: (f64, f64),
    values: Vec<f64>,
    levels: Vec<f64>,
}

fn along((low, high): (f64, f64), index: f64) -> f64 {
    let t = index / (SAMPLES - 1) as f64;
    low * (1.0 - t) + high * t
}

impl Contours {
    /// Samples `f` on a 161 × 161 grid over the ranges `x` and `y`, each (low, high), for seven
    /// evenly spaced levels. Where `f` is not finite it counts as its largest finite value.
    pub fn new(x: (f64, f64), y: (f64, f64), mut f: impl FnMut(f64, f64) -> f64) -> Self {
        let mut values: Vec<f64> = (0..SAMPLES * SAMPLES)
            .map(|i| f(along(x, (i % SAMPLES) as f64), along(y, (i / SAMPLES) as f64)))
            .collect();
        let finite = || values.iter().copied().filter(|value| value.is_finite());
        let low = finite().reduce(f64::min).unwrap_or(0.0);
        let high = finite().reduce(f64::max).unwrap_or(0.0);
        for value in values.iter_mut().filter(|value| !value.is_finite()) {
            *value = high;
        }
        let fractions = (1..=LEVELS).map(|level| f64::from(level) / f64::from(LEVELS + 1));
        let levels = fractions.filter(|_| low < high).map(|t| low * (1.0 - t) + high * t).collect();
        Self { x, y, values, levels }
    }

    /// Draws these levels instead.
    #[must_use]
    pub fn levels(mut self, levels: impl IntoIterator<Item = f64>) -> Self {
        self.levels = levels.into_iter().filter(|level| level.is_finite()).collect();
        self.levels.sort_by(f64::total_cmp);
        self
    }

    /// Levels that cut the view into equal areas, which shows a valley however steep its walls are.
    pub(crate) fn of_equal_areas(self) -> Self {
        let mut sorted = self.values.clone();
        sorted.sort_by(f64::total_cmp);
        let level = |level| sorted[sorted.len() * level / (LEVELS as usize + 1)];
        let mut levels: Vec<f64> = (1..=LEVELS as usize).map(level).collect();
        levels.dedup();
        levels.retain(|&level| level > sorted[0]);
        self.levels(levels)
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas, view: View) -> Result<(), Error> {
        // The tracer puts sample i at i + ½, and closes each ring outside the samples.
        let builder = ContourBuilder::new(SAMPLES, SAMPLES, true);
        let sampled = Rect::new((0.5, 0.5), (SAMPLES - 1) as f64, (SAMPLES - 1) as f64);
        let regions = builder.contours(&self.values, &self.levels).map_err(Error::render)?;
        let mut rings: Vec<(Vec<Point>, usize)> = Vec::new();
        for (level, region) in regions.iter().enumerate() {
            for polygon in region.geometry() {
                let holes = polygon.interiors().iter().map(|hole| (hole, level));
                for (ring, shade) in holes.chain([(polygon.exterior(), level + 1)]) {
                    rings.push((ring.coords().map(|p| p.x_y()).collect(), shade));
                }
            }
        }
        // Rings never cross, so painting the larger first leaves each one's inside visible.
        rings.sort_by_cached_key(|(ring, _)| Reverse(area(ring).to_bits()));
        let place = |(i, j): Point| view.place((along(self.x, i - 0.5), along(self.y, j - 0.5)));
        for (ring, shade) in rings {
            let placed = sampled.clip_polygon(ring).into_iter().map(place).collect();
            let colour = tint(CONTOUR, shade as f64 / self.levels.len() as f64);
            canvas.polygon(&view.area.clip_polygon(placed), colour);
        }
        Ok(())
    }
}

/// The shoelace formula for a closed ring.
fn area(ring: &[Point]) -> f64 {
    let cross = |pair: &[Point]| pair[0].0 * pair[1].1 - pair[1].0 * pair[0].1;
    ring.windows(2).map(cross).sum::<f64>().abs() / 2.0
}
