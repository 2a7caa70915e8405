//! Polarised CBO: each particle listens mostly to its neighbours.
//!
//! ```text
//! cⁱ = Σⱼ wᵢⱼ pʲ / Σⱼ wᵢⱼ,      wᵢⱼ = exp(−‖xⁱ − pʲ‖² / 2κ² − α f(pʲ))
//! ```

use std::f64::consts::LOG2_E;

use fearless_simd::Simd;

use crate::blocks::{Blocks, GROUP, Pass, Tile};
use crate::engine::sample::Voters;
use crate::engine::weights::{NEGLIGIBLE_LOG2_WEIGHT, to_weights};
use crate::vector::{F64s, Row, on_path};
use crate::{CodePath, Scheme};

/// It keeps the weights of one tile of particles at a time, so its memory is linear in N.
#[derive(Clone, Debug)]
pub(super) struct Kernel {
    /// −log₂e / 2κ², times α if the kernel narrows with it.
    scale: f64,
    /// The usable pʲ, one after another, and their −α (f(pʲ) − min f) log₂e.
    points: Vec<f64>,
    merits: Vec<f64>,
    weights: Vec<Row>,
    /// The j that carry weight for some particle of the tile.
    heard: Vec<usize>,
}

impl Kernel {
    /// For up to `voters` points at once.
    pub(super) fn new(dim: usize, voters: usize) -> Self {
        Self {
            scale: f64::NAN,
            points: Vec::with_capacity(voters * dim),
            merits: Vec::with_capacity(voters),
            weights: vec![Row::ZERO; voters * GROUP],
            heard: Vec::with_capacity(voters),
        }
    }

    /// Chooses the j to sum over.
    pub(super) fn listen_to(
        &mut self,
        scheme: &Scheme,
        alpha: f64,
        voters: Voters<'_>,
        members: &[usize],
    ) {
        let (width, factor) = (scheme.kernel_width, if scheme.kernel_alpha { alpha } else { 1.0 });
        self.scale = (-LOG2_E / (2.0 * width * width) * factor).max(f64::MIN);
        self.points.clear();
        self.merits.clear();
        let least = voters.least(members);
        for &j in members.iter().filter(|&&j| voters.values.number(j).is_finite()) {
            self.points.extend(voters.points.particle(j));
            self.merits.push((least - voters.values.number(j)).max(f64::MIN) * (alpha * LOG2_E));
        }
    }

    /// Sets cⁱ for each of `positions`, or `c` for a particle that hears nobody.
    pub(super) fn average(
        &mut self,
        path: CodePath,
        positions: &Blocks,
        c: &[f64],
        centers: &mut Blocks,
    ) {
        let mut pass = Average { kernel: self, x: &positions.rows, c, centers: &mut centers.rows };
        on_path!(path, |simd, W| pass.sweep::<_, W>(simd, positions.count(), positions.dim()));
    }
}

struct Average<'a> {
    kernel: &'a mut Kernel,
    x: &'a [Row],
    c: &'a [f64],
    centers: &'a mut [Row],
}

impl Pass for Average<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let Kernel { scale, points, merits, weights, heard } = self.kernel;
        let (dim, zero) = (tile.dim(), F64s::<S, W>::splat(simd, 0.0));
        let weights = weights.as_chunks_mut::<W>().0;

        let mut largest = F64s::splat(simd, f64::NEG_INFINITY);
        for ((p, &merit), slot) in points.chunks_exact(dim).zip(&*merits).zip(&mut *weights) {
            let mut squares = zero;
            for (k, &p) in p.iter().enumerate() {
                let offset = tile.load(simd, self.x, k) - p;
                squares = offset.mul_add(offset, squares);
            }
            let exponent = squares.mul_add(*scale, merit);
            largest = largest.max(exponent);
            exponent.store(slot);
        }

        // With its row's largest exponent taken out, no particle's weights all underflow.
        let mut total = zero;
        heard.clear();
        for j in 0..merits.len() {
            let exponent = F64s::<S, W>::load(simd, &weights[j]) - largest;
            if exponent.any_above(NEGLIGIBLE_LOG2_WEIGHT) {
                let weight = to_weights(exponent);
                total = total + weight;
                weight.store(&mut weights[heard.len()]);
                heard.push(j);
            }
        }

        for k in 0..dim {
            let mut sum = zero;
            for (&j, weight) in heard.iter().zip(&*weights) {
                sum = F64s::load(simd, weight).mul_add(points[j * dim + k], sum);
            }
            // 0 x keeps spare lanes NaN.
            let fallback = tile.load(simd, self.x, k).mul_add(0.0, self.c[k]);
            tile.store(self.centers, k, total.if_above(0.0, sum / total, fallback));
        }
    }
}
