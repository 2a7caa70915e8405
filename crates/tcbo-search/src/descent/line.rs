//! A rough search along a line, by parabolas.

use serde::{Deserialize, Serialize};

use super::gauge::geometric_mean;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Line {
    /// The change of each coordinate that moves, over the length 1.
    direction: Vec<(usize, f64)>,
    /// How fast the value is expected to fall at the length 0.
    fall: f64,
    /// The lengths tried, in order of length, and their values. `f64::MAX` stands for a failed one.
    tried: Vec<(f64, f64)>,
    /// The length that is being tried.
    length: f64,
}

impl Line {
    pub(super) fn new(direction: Vec<(usize, f64)>, fall: f64) -> Self {
        Self { direction, fall, tried: Vec::new(), length: 1.0 }
    }

    pub(super) fn is_sound(&self, dim: usize) -> bool {
        self.direction.iter().all(|&(k, _)| k < dim)
    }

    pub(super) fn position(&self, from: &[f64]) -> Vec<f64> {
        self.position_at(from, self.length)
    }

    pub(super) fn position_at(&self, from: &[f64], length: f64) -> Vec<f64> {
        let mut position = from.to_vec();
        self.direction.iter().for_each(|(k, change)| position[*k] += length * change);
        position
    }

    /// The largest change over the length 1, as a share of its coordinate.
    pub(super) fn relative_size(&self, at: &[f64]) -> f64 {
        self.direction.iter().map(|(k, change)| (change / at[*k]).abs()).fold(0.0, f64::max)
    }

    /// The best length and its value, if that is below the value at 0.
    pub(super) fn best(&self, start: f64) -> Option<(f64, f64)> {
        let gains = self.tried.iter().copied().filter(|&(_, value)| value < start);
        gains.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Takes the value of the length that was tried, and chooses the next. `None` ends the search.
    pub(super) fn tell(&mut self, start: f64, value: Option<f64>) -> Option<()> {
        let place = self.tried.partition_point(|&(length, _)| length < self.length);
        self.tried.insert(place, (self.length, value.unwrap_or(f64::MAX)));
        self.length = match self.best(start) {
            Some(best) => self.refined(start, best)?,
            None => self.shortened(start)?,
        };
        (self.length.is_normal() && self.tried.len() < 30).then_some(())
    }

    /// The vertex of the parabola with the slope at 0 and through one point, and its t² term.
    fn vertex(&self, start: f64, (length, value): (f64, f64)) -> (f64, f64) {
        let bend = (value - start) / length + self.fall;
        (length * (self.fall / (2.0 * bend)), bend / length)
    }

    /// The next length while nothing has gained, if the gain there could be seen.
    fn shortened(&self, start: f64) -> Option<f64> {
        let shortest = self.tried[0];
        // The parabola is trusted more with each try.
        let least = 0.03 * shortest.0 * shortest.0;
        let length = self.vertex(start, shortest).0.max(least).min(0.5 * shortest.0);
        let is_visible = self.fall * length > f64::EPSILON * start.abs();
        (is_visible && self.tried.len() < 6).then_some(length)
    }

    /// The next length beside the best one, if it promises a twentieth more gain.
    fn refined(&self, start: f64, (length, value): (f64, f64)) -> Option<f64> {
        let points: Vec<_> = [(0.0, start)].into_iter().chain(self.tried.iter().copied()).collect();
        let best = points.iter().position(|point| point.0 == length)?;
        let (vertex, bend) = match points[best.min(points.len() - 2).max(1) - 1..] {
            [a, b, c, ..] => {
                let (left, right) = ((b.1 - a.1) / (b.0 - a.0), (c.1 - b.1) / (c.0 - b.0));
                let bend = (right - left) / (c.0 - a.0);
                (a.0.midpoint(b.0) - left / (2.0 * bend), bend)
            }
            _ => self.vertex(start, points[1]),
        };
        let (before, after) = (points[best - 1].0, points.get(best + 1).map(|point| point.0));
        let next = match after {
            // A gallop has overshot by far.
            Some(after) if after > 40.0 * length => return Some(geometric_mean(length, after)),
            Some(_) if bend <= 0.0 || self.tried.len() >= 5 => return None,
            Some(_) => vertex,
            None => {
                let farthest =
                    length * if before > 0.0 { (length / before).max(2.0).powi(2) } else { 4.0 };
                if bend <= 0.0 || vertex > farthest {
                    return Some(farthest);
                }
                vertex
            }
        };
        let promise = bend * (next - length) * (next - length);
        (next > before && promise > 0.05 * (start - value)).then_some(next)
    }
}
