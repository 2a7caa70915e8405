//! Mini-batches: each step shuffles the particles, and a consensus point averages one batch.
//!
//! With partial updates every batch serves its own particles. With full updates the first serves all.

use std::f64::consts::LOG2_E;
use std::slice;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::blocks::Blocks;
use crate::engine::archive::Archive;
use crate::engine::sample::Voters;
use crate::engine::weights::to_weights;
use crate::vector::{F64s, LANES, on_path};
use crate::{BatchUpdate, CodePath, Seed};

#[derive(Clone, Debug)]
pub(super) struct Batches {
    pub(super) size: usize,
    pub(super) update: BatchUpdate,
    order: Vec<usize>,
    rng: ChaCha8Rng,
    weights: Blocks,
    /// The batch that serves each particle, and each batch's consensus point.
    served_by: Vec<usize>,
    means: Vec<f64>,
}

impl Batches {
    pub(super) fn new(size: usize, update: BatchUpdate, particles: usize, seed: Seed) -> Self {
        let mut batches = Self {
            size,
            update,
            order: (0..particles).collect(),
            rng: seed.generator(),
            weights: Blocks::new(1, particles),
            served_by: vec![0; particles.next_multiple_of(LANES)],
            means: Vec::new(),
        };
        batches.shuffle();
        batches
    }

    pub(super) fn archive(&mut self, archive: &mut Archive) {
        let mut is_unseen = vec![true; self.order.len()];
        let read = |word: u64| {
            let i = usize::try_from(word).ok()?;
            std::mem::take(is_unseen.get_mut(i)?).then_some(i)
        };
        archive.list("batches.order", &mut self.order, |i| i as u64, read);

        let (mut key, mut drawn) = (self.rng.get_seed(), self.rng.get_word_pos() as u64);
        archive.list("batches.key", &mut key, u64::from, |word| word.try_into().ok());
        archive.count("batches.drawn", &mut drawn);
        self.rng = ChaCha8Rng::from_seed(key);
        self.rng.set_word_pos(drawn.into());
    }

    /// The particles that are in a batch this step.
    fn drawn(&self) -> usize {
        if self.update == BatchUpdate::Full { self.size } else { self.order.len() }
    }

    pub(super) fn iter(&self) -> slice::Chunks<'_, usize> {
        self.order[..self.drawn()].chunks(self.size)
    }

    /// Fisher–Yates, written out so that no release of `rand` can change a seeded run.
    pub(super) fn shuffle(&mut self) {
        let mut bits = 0;
        for i in 0..self.drawn() {
            // What one draw leaves of 64 bits is enough for a second.
            if i % 2 == 0 {
                bits = self.rng.next_u64();
            }
            let scaled = u128::from(bits) * (self.order.len() - i) as u128;
            bits = scaled as u64;
            self.order.swap(i, i + (scaled >> 64) as usize);
        }
    }

    /// Sets each particle's `centers` to its batch's weighted mean, or to `c` if that has none.
    pub(super) fn average(
        &mut self,
        path: CodePath,
        alpha: f64,
        voters: Voters<'_>,
        c: &[f64],
        centers: &mut Blocks,
    ) {
        let (dim, drawn) = (c.len(), self.drawn());
        let batches = self.order[..drawn].chunks(self.size);
        for (number, batch) in batches.clone().enumerate() {
            let least = voters.least(batch);
            for &i in batch {
                self.weights.set_number(i, least - voters.values.number(i));
                self.served_by[i] = number;
            }
        }
        on_path!(path, |simd, W| {
            for row in self.weights.rows.chunks_exact_mut(1) {
                to_weights(F64s::<_, 1>::load(simd, row) * (alpha * LOG2_E)).store(row);
            }
        });

        self.means.clear();
        self.means.resize(batches.len() * dim, 0.0);
        for (batch, mean) in batches.zip(self.means.chunks_exact_mut(dim)) {
            let mut total = 0.0;
            for &i in batch {
                let weight = self.weights.number(i);
                if weight > 0.0 {
                    total += weight;
                    mean.iter_mut()
                        .zip(voters.points.particle(i))
                        .for_each(|(sum, p)| *sum += weight * p);
                }
            }
            let share = 1.0 / total;
            mean.iter_mut()
                .zip(c)
                .for_each(|(sum, c)| *sum = if total > 0.0 { *sum * share } else { *c });
        }
        centers.look_up(&self.means, &self.served_by);
    }
}
