//! A swarm about the best point in which each particle's noise moves one coordinate.
//!
//! Where coordinates are independent it solves them one by one, however rugged each is.

use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use crate::mover::{Mover, Scene, Told};
use crate::record::Found;
use crate::space::{Axis, Space};

/// Multiples of 1 / the golden ratio fill the unit interval more evenly than random numbers.
const GOLDEN: f64 = 0.618_033_988_749_894_9;
/// The longest jump, in scales. It crosses most of a box, whose side is 4 scales.
const LONGEST: f64 = 3.0;
/// The jumps span this many octaves. Finer moves are left to the descents.
const OCTAVES: f64 = 7.0;
/// The swarm ends after so many vain jumps in each coordinate: about 4 to each octave and side.
const PATIENCE: u64 = 60;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Axial {
    particles: usize,
    /// The jumps made so far in the whole search. They go round the coordinates.
    jumps: u64,
    /// The jumps since one was a gain.
    in_vain: u64,
    /// The point that the particles jumped from. Without a value, it is the first particle.
    center: Vec<f64>,
    center_value: Option<f64>,
}

impl Axial {
    /// The swarm and its first positions.
    pub(crate) fn new(
        space: &Space,
        record: &Found,
        particles: usize,
        jumps: u64,
    ) -> (Self, Vec<f64>) {
        let (center, center_value) = (record.position.clone(), Some(record.value));
        let mut swarm = Self { particles, jumps, in_vain: 0, center, center_value };
        let positions = swarm.jump(space);
        (swarm, positions)
    }

    /// The next positions. Jumps of a set length take the place of the Brownian increments.
    fn jump(&mut self, space: &Space) -> Vec<f64> {
        let dim = self.center.len();
        let staying = usize::from(self.center_value.is_none());
        let mut positions = self.center.repeat(self.particles);
        for position in positions.chunks_exact_mut(dim).skip(staying) {
            let (round, k) = (self.jumps / dim as u64, (self.jumps % dim as u64) as usize);
            position[k] += jump(&space.axes[k], self.center[k], round);
            self.jumps += 1;
        }
        positions
    }
}

impl Mover for Axial {
    fn is_sound(&self, dim: usize) -> bool {
        self.center.len() == dim && self.particles > 0
    }

    /// The consensus is taken coordinate by coordinate: each takes its best jump, if one gained.
    fn advance(&mut self, scene: &Scene, told: &Told, _: &mut ChaCha8Rng) -> Option<Vec<f64>> {
        let (record, dim) = (scene.record?, self.center.len());
        let level = self.center_value.or(told.values[0]).unwrap_or(f64::NEG_INFINITY);
        let (mut consensus, mut least) = (self.center.clone(), vec![level; dim]);
        for (x, value) in told.positions.chunks_exact(dim).zip(told.values) {
            let moved = (0..dim).find(|&k| x[k] != self.center[k]);
            if let Some((k, value)) = moved.zip(*value).filter(|&(k, value)| value < least[k]) {
                (consensus[k], least[k]) = (x[k], value);
            }
        }
        let gains: Vec<f64> = least.iter().map(|v| level - v).filter(|&gain| gain > 0.0).collect();
        let promise = level - gains.iter().sum::<f64>();
        (self.center, self.center_value) = if gains.len() > 1 && promise < record.value {
            (consensus, None)
        } else {
            (record.position.clone(), Some(record.value))
        };
        self.in_vain = if gains.is_empty() { self.in_vain + self.particles as u64 } else { 0 };
        (self.in_vain < PATIENCE * dim as u64).then(|| self.jump(scene.space))
    }
}

/// A coordinate's jump from t. Over the rounds, the lengths cover several octaves evenly.
fn jump(axis: &Axis, t: f64, round: u64) -> f64 {
    let phase = 2.0 * ((round as f64 + 0.5) * GOLDEN).fract() - 1.0;
    let breadth = if round.is_multiple_of(3) { axis.breadth(t) } else { axis.own_breadth(t) };
    let length = LONGEST * breadth * libm::exp2(-OCTAVES * phase.abs());
    let jump = length.max(2.0 * axis.least_spread(t)).copysign(phase);
    if (axis.low..=axis.high).contains(&(t + jump)) { jump } else { -jump }
}
