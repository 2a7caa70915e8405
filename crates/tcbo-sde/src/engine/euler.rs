//! The Euler–Maruyama step, of strong order ½:
//!
//! ```text
//! x ← x − λ Δt (x − P(c)) + σ a ⊙ ΔW
//! ```

use fearless_simd::Simd;

use super::increments::Increments;
use crate::blocks::{GROUP, Pass, Tile};
use crate::vector::{F64s, Row, inlined, on_path};
use crate::{Amplitude, CodePath, Noise, Scheme};

/// The map x ↦ slope · x + intercept\[k\] in coordinate k: one fused multiply-add.
#[derive(Clone, Debug)]
struct Affine {
    slope: f64,
    intercept: Vec<f64>,
}

/// A step toward one consensus point.
#[derive(Clone, Debug)]
pub(super) struct Euler {
    /// The centre of the ball of P.
    pub(super) center: Vec<f64>,
    /// x ↦ x − λ Δt (x − P(c)).
    drift: Affine,
    /// x ↦ x − c, or with [`Amplitude::AfterDrift`] x ↦ drift(x) − c. It sets the amplitude a.
    offset: Affine,
}

impl Euler {
    pub(super) fn new(scheme: &Scheme, dim: usize) -> Self {
        let map = Affine { slope: 1.0, intercept: vec![0.0; dim] };
        Self { center: scheme.center.expand(dim), drift: map.clone(), offset: map }
    }

    /// Sets the consensus point c for the next step.
    #[inline]
    pub(super) fn aim(&mut self, scheme: &Scheme, consensus: &[f64]) {
        self.drift.slope = 1.0 - scheme.lambda * scheme.dt;
        self.offset.slope = match scheme.amplitude {
            Amplitude::BeforeDrift => 1.0,
            Amplitude::AfterDrift => self.drift.slope,
        };
        // λ Δt as the slope has rounded it, so that a particle at P(c) stays there.
        let rate = 1.0 - self.drift.slope;
        let is_projected = scheme.radius.is_finite();
        if is_projected {
            project(consensus, &self.center, scheme.radius, &mut self.drift.intercept);
        }
        for ((drift, offset), c) in
            self.drift.intercept.iter_mut().zip(&mut self.offset.intercept).zip(consensus)
        {
            *drift = rate * if is_projected { *drift } else { *c };
            *offset = match scheme.amplitude {
                Amplitude::BeforeDrift => -c,
                Amplitude::AfterDrift => *drift - c,
            };
        }
    }

    /// Coordinate k of the offset from c that sets the amplitude of particles at `x`.
    #[inline(always)]
    pub(super) fn offset<S: Simd, const W: usize>(&self, x: F64s<S, W>, k: usize) -> F64s<S, W> {
        x.mul_add(self.offset.slope, self.offset.intercept[k])
    }

    pub(super) fn step(
        &self,
        path: CodePath,
        scheme: &Scheme,
        positions: &mut [Row],
        increments: impl Increments,
    ) {
        let dim = self.center.len();
        let count = positions.len() / dim;
        on_path!(path, |simd, W| {
            let mut pass = Move { euler: self, scheme, positions, increments };
            // Drawing a group's noise then hides the latency of all its square roots.
            pass.sweep::<_, { if W > 1 { GROUP } else { 1 } }>(simd, count, dim)
        });
    }
}

struct Move<'a, I> {
    euler: &'a Euler,
    scheme: &'a Scheme,
    positions: &'a mut [Row],
    increments: I,
}

impl<I: Increments> Pass for Move<'_, I> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let Scheme { sigma, truncation, noise, .. } = *self.scheme;
        let (drift, offset) = (self.euler.drift.on(tile), self.euler.offset.on(tile));
        let positions = &mut *self.positions;
        let strength = sigma * self.increments.unit();

        let mut distance = F64s::splat(simd, 0.0);
        if noise == Noise::Isotropic {
            let mut squares = F64s::splat(simd, 0.0);
            for k in 0..tile.dim() {
                let offset = offset(tile.load(simd, positions, k), k);
                squares = offset.mul_add(offset, squares);
            }
            distance = squares.sqrt();
        }
        // Drawn here, the noise hides the latency of the square root.
        let increment = self.increments.for_tile(simd, tile);

        // The same step for every kind of noise, given σ a as a function of x and k.
        macro_rules! step {
            (|$x:ident, $k:ident| $amplitude:expr) => {
                for $k in 0..tile.dim() {
                    let $x = tile.load(simd, positions, $k);
                    tile.store(positions, $k, increment($k).mul_add($amplitude, drift($x, $k)));
                }
            };
        }
        match noise {
            Noise::Isotropic => {
                let amplitude = distance.min(truncation) * strength;
                step!(|x, k| amplitude)
            }
            Noise::Anisotropic => step!(|x, k| offset(x, k).abs().min(truncation) * strength),
            // A `Shaper` has put the amplitude into the increments.
            Noise::Covariance => step!(|x, k| strength),
        }
    }
}

impl Affine {
    #[inline(always)]
    fn on<S: Simd, const W: usize>(
        &self,
        tile: Tile<W>,
    ) -> impl Fn(F64s<S, W>, usize) -> F64s<S, W> {
        let (slope, intercept) = (self.slope, &self.intercept[..tile.dim()]);
        inlined!(move |x: F64s<S, W>, k: usize| x.mul_add(slope, intercept[k]))
    }
}

/// Writes P(`point`), the nearest point of the ball around `center`, to `nearest`.
fn project(point: &[f64], center: &[f64], radius: f64, nearest: &mut [f64]) {
    nearest.copy_from_slice(point);
    // Offsets are measured in units of the largest, so that their squares cannot overflow.
    let offsets = || point.iter().zip(center).map(|(x, center)| x - center);
    let unit = offsets().fold(0.0, |largest: f64, offset| largest.max(offset.abs()));
    let length = offsets().map(|offset| (offset / unit) * (offset / unit)).sum::<f64>().sqrt();
    if unit * length > radius {
        for ((nearest, center), offset) in nearest.iter_mut().zip(center).zip(offsets()) {
            *nearest = center + radius * (offset / unit / length);
        }
    }
}
