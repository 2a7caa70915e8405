//! The memory layout of a swarm.

use std::ops::Range;

use fearless_simd::Simd;

use crate::vector::{F64s, LANES, Row, Widen};

/// Blocks that lie side by side in memory. Every code path's width divides it.
pub(crate) const GROUP: usize = 4;

/// `dim` numbers for each particle.
///
/// Particles fill the lanes of blocks, and blocks fill groups. A group stores coordinate 0 of its
/// blocks, then coordinate 1, and so on; the last group may have fewer blocks. Lanes without a
/// particle hold NaN, so the policy for non-finite particles gives them weight zero.
#[derive(Clone, Debug)]
pub(crate) struct Blocks {
    dim: usize,
    particles: usize,
    pub(crate) rows: Vec<Row>,
}

impl Blocks {
    pub(crate) fn new(dim: usize, particles: usize) -> Self {
        Self { dim, particles, rows: vec![Row::NAN; particles.div_ceil(LANES) * dim] }
    }

    pub(crate) fn dim(&self) -> usize {
        self.dim
    }

    pub(crate) fn particles(&self) -> usize {
        self.particles
    }

    pub(crate) fn count(&self) -> usize {
        self.particles.div_ceil(LANES)
    }

    /// The rows that hold particle `i`, by coordinate.
    fn rows_of(&self, i: usize) -> impl Iterator<Item = usize> + use<> {
        let block = i / LANES;
        let first_of_group = block - block % GROUP;
        let width = GROUP.min(self.count() - first_of_group);
        let first = first_of_group * self.dim + block % GROUP;
        (0..self.dim).map(move |k| first + k * width)
    }

    /// The coordinates of particle `i`.
    pub(crate) fn particle(&self, i: usize) -> impl Iterator<Item = f64> {
        self.rows_of(i).map(move |row| self.rows[row].0[i % LANES])
    }

    /// Particle `i`'s number, where each has one.
    pub(crate) fn number(&self, i: usize) -> f64 {
        self.rows[i / LANES].0[i % LANES]
    }

    pub(crate) fn set_number(&mut self, i: usize, number: f64) {
        self.rows[i / LANES].0[i % LANES] = number;
    }

    /// Every particle's [`number`](Self::number).
    pub(crate) fn numbers(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().flat_map(|row| row.0).take(self.particles)
    }

    /// Changes the number of particles, and leaves their numbers undefined.
    pub(crate) fn resize(&mut self, particles: usize) {
        self.particles = particles;
        self.rows.resize(self.count() * self.dim, Row::NAN);
    }

    /// Takes this number of particles. If it had another, all their numbers become NaN.
    pub(crate) fn fit(&mut self, particles: usize) -> &mut Self {
        if particles != self.particles {
            *self = Self::new(self.dim, particles);
        }
        self
    }

    /// Becomes the `chosen` particles of `all`. Spare lanes are left undefined.
    pub(crate) fn pick(&mut self, all: &Self, chosen: &[usize]) {
        self.resize(chosen.len());
        for (slot, &i) in chosen.iter().enumerate() {
            self.set_particle(slot, all.particle(i));
        }
    }

    /// Sets particle i to point number `choices[i]` of `table`. There is a choice for every lane.
    pub(crate) fn look_up(&mut self, table: &[f64], choices: &[usize]) {
        let dim = self.dim;
        for (block, choices) in choices.as_chunks::<LANES>().0.iter().enumerate() {
            let mut points = [&table[..dim]; LANES];
            for (point, choice) in points.iter_mut().zip(choices) {
                *point = &table[choice * dim..][..dim];
            }
            for (k, row) in (0..dim).zip(self.rows_of(block * LANES)) {
                self.rows[row].0 = std::array::from_fn(|lane| points[lane][k]);
            }
        }
        for spare in self.particles..choices.len() {
            self.set_particle(spare, std::iter::repeat(f64::NAN));
        }
    }

    /// All numbers, one particle after another.
    pub(crate) fn to_vec(&self) -> Vec<f64> {
        let mut points = vec![0.0; self.particles * self.dim];
        for (block, points) in points.chunks_mut(LANES * self.dim).enumerate() {
            for (k, row) in self.rows_of(block * LANES).enumerate() {
                let column = points[k..].iter_mut().step_by(self.dim);
                column.zip(self.rows[row].0).for_each(|(number, x)| *number = x);
            }
        }
        points
    }

    /// Takes the numbers of `particles` particles, one after another, or of one for them all.
    pub(crate) fn assign(&mut self, particles: usize, points: &[f64]) -> &mut Self {
        self.fit(particles);
        if points.len() == self.dim {
            self.fill_blocks(|k| [points[k]; _]);
            return self;
        }
        for (block, points) in points.chunks(LANES * self.dim).enumerate() {
            for (k, row) in self.rows_of(block * LANES).enumerate() {
                let mut lanes = Row::NAN;
                let column = points[k..].iter().step_by(self.dim);
                lanes.0.iter_mut().zip(column).for_each(|(x, number)| *x = *number);
                self.rows[row] = lanes;
            }
        }
        self
    }

    /// Sets the coordinates of particle `i`.
    pub(crate) fn set_particle(&mut self, i: usize, coordinates: impl Iterator<Item = f64>) {
        for (row, x) in self.rows_of(i).zip(coordinates) {
            self.rows[row].0[i % LANES] = x;
        }
    }

    /// Sets coordinate k of a block's particles to `row(k)`, one block after another.
    pub(crate) fn fill_blocks(&mut self, mut row: impl FnMut(usize) -> [f64; LANES]) {
        for first in (0..self.particles).step_by(LANES) {
            for (k, index) in self.rows_of(first).enumerate() {
                self.rows[index].0 = row(k);
                if let Some(padding) = self.rows[index].0.get_mut(self.particles - first..) {
                    padding.fill(f64::NAN);
                }
            }
        }
    }

    /// Sets coordinate k of particle i to `number(i, k)`, one particle after another.
    pub(crate) fn fill(&mut self, mut number: impl FnMut(usize, usize) -> f64) {
        for i in 0..self.particles {
            for (k, row) in self.rows_of(i).enumerate() {
                self.rows[row].0[i % LANES] = number(i, k);
            }
        }
    }
}

/// Where `W` neighbouring blocks of one group lie among the rows.
#[derive(Clone, Copy)]
pub(crate) struct Tile<const W: usize> {
    /// The number of the first block.
    block: usize,
    dim: usize,
    group_width: usize,
}

impl<const W: usize> Tile<W> {
    #[inline(always)]
    pub(crate) fn dim(self) -> usize {
        self.dim
    }

    #[inline(always)]
    pub(crate) fn first_block(self) -> usize {
        self.block
    }

    #[inline(always)]
    fn rows(self, k: usize) -> Range<usize> {
        let offset = self.block % GROUP;
        let first = (self.block - offset) * self.dim + k * self.group_width + offset;
        first..first + W
    }

    /// The same tile in a buffer that has one number for each particle.
    #[inline(always)]
    pub(crate) fn per_particle(self) -> Self {
        Self { dim: 1, ..self }
    }

    /// The same tile in a buffer that holds only its group.
    #[inline(always)]
    pub(crate) fn within_group(self) -> Self {
        Self { block: self.block % GROUP, ..self }
    }

    /// The number of rows in the group, if this tile is its first.
    #[inline(always)]
    pub(crate) fn opens_group(self) -> Option<usize> {
        if self.block.is_multiple_of(GROUP) { Some(self.group_width * self.dim) } else { None }
    }

    #[inline(always)]
    pub(crate) fn load<S: Simd>(self, simd: S, rows: &[impl Widen], k: usize) -> F64s<S, W> {
        F64s::load(simd, &rows[self.rows(k)])
    }

    #[inline(always)]
    pub(crate) fn store<S: Simd>(self, rows: &mut [Row], k: usize, numbers: F64s<S, W>) {
        numbers.store(&mut rows[self.rows(k)]);
    }
}

/// Work that is done on a swarm tile by tile.
pub(crate) trait Pass {
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>);

    /// Visits all blocks in order: `W` at a time, and those of a last, narrow group singly.
    #[inline(always)]
    fn sweep<S: Simd, const W: usize>(&mut self, simd: S, count: usize, dim: usize) {
        let wide = if W == 1 { 0 } else { count - count % GROUP };
        for tile in 0..wide / W {
            self.visit(simd, Tile::<W> { block: tile * W, dim, group_width: GROUP });
        }
        for block in wide..count {
            let group_width = GROUP.min(count - (block - block % GROUP));
            self.visit(simd, Tile::<1> { block, dim, group_width });
        }
    }
}
