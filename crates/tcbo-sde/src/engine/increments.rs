//! Where a step's Brownian increments ΔW come from.

use std::sync::Arc;

use fearless_simd::Simd;
use rand::Rng;

use super::archive::Archive;
use crate::blocks::{Blocks, GROUP, Pass, Tile};
use crate::vector::{F64s, LANES, Leap, NormalRow, Normals, ROWS_PER_DRAW, Row, inlined, on_path};
use crate::{CodePath, Seed};

/// ΔW for one step, tile by tile.
pub(crate) trait Increments {
    /// ΔW is this number times what [`Self::for_tile`] gives.
    fn unit(&self) -> f64;

    /// The tile's increments by coordinate. Called once for each tile, in order.
    fn for_tile<S: Simd, const W: usize>(
        &mut self,
        simd: S,
        tile: Tile<W>,
    ) -> impl Fn(usize) -> F64s<S, W>;
}

/// ΔW = √Δt ξ for fresh normals ξ, drawn a group at a time so that they stay in cache.
#[derive(Clone, Debug)]
pub(crate) struct Brownian {
    normals: Normals,
    group: Vec<NormalRow>,
    sqrt_dt: f64,
    /// With σ = 0 or M = 0 the noise is multiplied by zero, so none is drawn.
    silent: bool,
    /// Over the piece of a large swarm, whose length follows from the dimension.
    leap: Option<Arc<Leap>>,
}

impl Brownian {
    pub(crate) fn new(dim: usize, particles: usize, seeder: &mut impl Rng) -> Self {
        let normals = Normals::new(seeder);
        let mut noise =
            Self { normals, group: Vec::new(), sqrt_dt: f64::NAN, silent: true, leap: None };
        noise.fit(dim, particles);
        noise
    }

    pub(super) fn fit(&mut self, dim: usize, particles: usize) {
        let rows = GROUP.min(particles.div_ceil(LANES)) * dim;
        self.group.resize(rows.next_multiple_of(ROWS_PER_DRAW), NormalRow::default());
    }

    /// Comes before each step's draws.
    pub(super) fn over(&mut self, dt: f64, silent: bool) -> &mut Self {
        if silent && !self.silent {
            self.group.fill(NormalRow::default());
        }
        (self.sqrt_dt, self.silent) = (dt.sqrt(), silent);
        self
    }

    /// Gives away the noise of the next `rows`, which are whole groups and the same at every call.
    pub(super) fn split_off(&mut self, rows: usize) -> Self {
        let leap = self.leap.get_or_insert_with(|| Arc::new(Leap::over(rows / ROWS_PER_DRAW)));
        let (leap, first) = (Arc::clone(leap), self.clone());
        if !self.silent {
            self.normals.skip(&leap);
        }
        first
    }

    pub(super) fn archive(&mut self, name: &str, archive: &mut Archive) {
        let state = self.normals.state.as_flattened_mut();
        archive.list(name, state, u64::from, |word| word.try_into().ok());
    }

    /// A key for other randomness, which takes nothing from this stream.
    pub(super) fn seed(&self) -> Seed {
        Seed::new(0).derive(self.normals.state_bytes())
    }
}

impl Increments for &mut Brownian {
    #[inline(always)]
    fn unit(&self) -> f64 {
        self.sqrt_dt
    }

    #[inline(always)]
    fn for_tile<S: Simd, const W: usize>(
        &mut self,
        simd: S,
        tile: Tile<W>,
    ) -> impl Fn(usize) -> F64s<S, W> {
        if let (Some(rows), false) = (tile.opens_group(), self.silent) {
            self.normals.fill(simd, &mut self.group[..rows.next_multiple_of(ROWS_PER_DRAW)]);
        }
        let group = &self.group[..];
        inlined!(move |k| tile.within_group().load(simd, group, k))
    }
}

/// The caller's own increments.
impl Increments for &Blocks {
    #[inline(always)]
    fn unit(&self) -> f64 {
        1.0
    }

    #[inline(always)]
    fn for_tile<S: Simd, const W: usize>(
        &mut self,
        simd: S,
        tile: Tile<W>,
    ) -> impl Fn(usize) -> F64s<S, W> {
        let rows = &self.rows[..];
        inlined!(move |k| tile.load(simd, rows, k))
    }
}

impl Brownian {
    /// Writes one step's ΔW to `increments`.
    pub(crate) fn draw(&mut self, path: CodePath, increments: &mut Blocks) {
        let (count, dim) = (increments.count(), increments.dim());
        let mut pass = Draw { noise: self, rows: &mut increments.rows };
        on_path!(path, |simd, W| pass.sweep::<_, W>(simd, count, dim));
    }
}

struct Draw<'a> {
    noise: &'a mut Brownian,
    rows: &'a mut [Row],
}

impl Pass for Draw<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let unit = self.noise.unit();
        let increment = self.noise.for_tile(simd, tile);
        for k in 0..tile.dim() {
            tile.store(self.rows, k, increment(k) * unit);
        }
    }
}
