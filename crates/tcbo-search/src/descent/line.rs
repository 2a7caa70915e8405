//! A rough search along a line, by parabolas.

use serde::{Deserialize, Serialize};

use crate::mover::Scene;

/// The most rounds of tries, in all and while none gains.
const TRIES: usize = 30;
const VAIN_TRIES: usize = 6;
/// The most lengths that are tried once the minimum is bracketed.
const BRACKETED_TRIES: usize = 5;
/// After a loss, the next length is at least this times the square of the last.
const RETREAT: f64 = 0.03;
/// A gallop has overshot by far if it lost at this multiple of the best length.
const OVERSHOT: f64 = 40.0;
/// Another length is tried if it promises this share of the gain so far.
const WORTHWHILE: f64 = 0.05;
/// In a parallel round, these multiples of the length are tried too,
const BESIDE: [f64; 6] = [0.4, 2.5, 0.1, 8.0, 0.7, 1.5];
/// one for every so many workers.
const WORKERS_PER_LENGTH: usize = 4;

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
    /// Those that are tried beside it, where there are workers for them.
    #[serde(default)]
    beside: Vec<f64>,
    #[serde(default)]
    rounds: usize,
}

impl Line {
    pub(super) fn new(direction: Vec<(usize, f64)>, fall: f64) -> Self {
        Self { direction, fall, tried: Vec::new(), length: 1.0, beside: Vec::new(), rounds: 0 }
    }

    pub(super) fn is_sound(&self, dim: usize) -> bool {
        self.direction.iter().all(|&(k, _)| k < dim)
    }

    /// The positions to try next. The length is cut to what is in reach, unless that has been tried.
    pub(super) fn positions(&mut self, scene: &Scene, from: &[f64]) -> Option<Vec<f64>> {
        let room = |&(k, change): &(usize, f64)| {
            scene.reach.room(scene.space, k, from[k], change) / change.abs()
        };
        let longest = self.direction.iter().map(room).fold(f64::MAX, f64::min);
        self.length = self.length.min(longest);
        let is_new = |length: &f64| {
            *length > 0.0 && *length <= longest && self.tried.iter().all(|tried| tried.0 != *length)
        };
        let beside = BESIDE.iter().take(scene.search.settings.parallel() / WORKERS_PER_LENGTH);
        self.beside = beside.map(|factor| factor * self.length).filter(is_new).collect();
        let lengths = [&self.length].into_iter().chain(&self.beside);
        is_new(&self.length).then(|| lengths.flat_map(|&it| self.position_at(from, it)).collect())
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

    /// Takes the values of the lengths that were tried, and chooses the next. `None` ends the search.
    pub(super) fn tell(&mut self, start: f64, values: &[Option<f64>]) -> Option<()> {
        for (&length, value) in [&self.length].into_iter().chain(&self.beside).zip(values) {
            let place = self.tried.partition_point(|tried| tried.0 < length);
            self.tried.insert(place, (length, value.unwrap_or(f64::MAX)));
        }
        self.rounds += 1;
        self.length = match self.best(start) {
            Some(best) => self.refined(start, best)?,
            None => self.shortened(start)?,
        };
        (self.length.is_normal() && self.rounds < TRIES).then_some(())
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
        let least = RETREAT * shortest.0 * shortest.0;
        let length = self.vertex(start, shortest).0.max(least).min(0.5 * shortest.0);
        let is_visible = self.fall * length > f64::EPSILON * start.abs();
        (is_visible && self.rounds < VAIN_TRIES).then_some(length)
    }

    /// The next length beside the best one, if it promises enough.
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
            Some(after) if after > OVERSHOT * length => return Some(geometric_mean(length, after)),
            Some(_) if bend <= 0.0 || self.tried.len() >= BRACKETED_TRIES => return None,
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
        (next > before && promise > WORTHWHILE * (start - value)).then_some(next)
    }
}

/// √(a b) for a < b, without overflow, and exactly equivariant under powers of two.
pub(super) fn geometric_mean(a: f64, b: f64) -> f64 {
    a * (b / a).min(f64::MAX).sqrt()
}
