//! x ← Π(x), the nearest point of a [`Domain`]. A NaN stays NaN.

use fearless_simd::Simd;

use crate::blocks::{Blocks, Pass, Tile};
use crate::vector::{F64s, Row, inlined, on_path};
use crate::{CodePath, Domain};

impl Domain {
    /// Moves `x` to the nearest point of the set, as a swarm does with its particles.
    ///
    /// ```
    /// let mut x = [3.0, -4.0];
    /// tcbo_sde::Domain::Box(0.0, 1.0).project(&mut x);
    /// assert_eq!(x, [1.0, 0.0]);
    /// ```
    pub fn project(self, x: &mut [f64]) {
        let mut point = Blocks::new(x.len(), 1);
        point.set_particle(0, x.iter().copied());
        confine(CodePath::selected().unwrap_or(CodePath::Scalar), &mut point, self);
        x.iter_mut().zip(point.particle(0)).for_each(|(x, nearest)| *x = nearest);
    }
}

pub(super) fn confine(path: CodePath, points: &mut Blocks, domain: Domain) {
    if domain != Domain::All {
        project(path, points, domain, &[]);
    }
}

/// The paper's P, for a consensus point for each particle.
pub(super) fn onto_ball(path: CodePath, points: &mut Blocks, center: &[f64], radius: f64) {
    project(path, points, Domain::Ball(radius), center);
}

fn project(path: CodePath, points: &mut Blocks, domain: Domain, center: &[f64]) {
    let (count, dim) = (points.count(), points.dim());
    let mut pass = Project { domain, center, rows: &mut points.rows };
    on_path!(path, |simd, W| pass.sweep::<_, W>(simd, count, dim));
}

struct Project<'a> {
    domain: Domain,
    /// Of a ball. It is empty for the origin.
    center: &'a [f64],
    rows: &'a mut [Row],
}

impl Pass for Project<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        match self.domain {
            Domain::All => {}
            Domain::Box(low, high) => {
                for k in 0..tile.dim() {
                    let x = tile.load(simd, self.rows, k);
                    let x = x.if_above(high, F64s::splat(simd, high), x);
                    tile.store(self.rows, k, x.if_below(low, F64s::splat(simd, low), x));
                }
            }
            Domain::Ball(radius) | Domain::Sphere(radius) => self.rescale(simd, tile, radius),
            Domain::Simplex => self.onto_simplex(simd, tile),
        }
    }
}

impl Project<'_> {
    /// x ← R x / ‖x‖, for a ball only from outside. The origin goes to (R, 0, …, 0) of a sphere.
    #[inline(always)]
    fn rescale<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>, radius: f64) {
        let center = inlined!(|k: usize| self.center.get(k).copied().unwrap_or(0.0));
        // Lengths are measured in units of the largest coordinate, so that no square overflows.
        let mut unit = F64s::splat(simd, 1e-300);
        for k in 0..tile.dim() {
            unit = unit.max((tile.load(simd, self.rows, k) - center(k)).abs());
        }
        let (per_unit, mut squares) = (1.0 / unit, F64s::splat(simd, 0.0));
        for k in 0..tile.dim() {
            let offset = (tile.load(simd, self.rows, k) - center(k)) * per_unit;
            squares = offset.mul_add(offset, squares);
        }
        let length = squares.sqrt();
        let (stretch, is_sphere) = (radius / length, matches!(self.domain, Domain::Sphere(_)));
        for k in 0..tile.dim() {
            let x = tile.load(simd, self.rows, k);
            let onto = ((x - center(k)) * per_unit).mul_add(stretch, center(k));
            let nearest = if is_sphere {
                let pole = F64s::splat(simd, if k == 0 { radius } else { 0.0 });
                length.if_below(f64::MIN_POSITIVE, pole, onto)
            } else {
                (length * unit).if_above(radius, onto, x)
            };
            tile.store(self.rows, k, nearest);
        }
    }

    /// xₖ ← max(xₖ − τ, 0), with the τ that makes the sum 1, by Michelot's iteration.
    #[inline(always)]
    fn onto_simplex<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let zero = F64s::splat(simd, 0.0);
        // Measured from the largest coordinate, τ lies between −1 and 0 however far away x is.
        let mut largest = F64s::splat(simd, f64::NEG_INFINITY);
        for k in 0..tile.dim() {
            largest = largest.max(tile.load(simd, self.rows, k));
        }
        for k in 0..tile.dim() {
            let below_largest = tile.load(simd, self.rows, k) - largest;
            tile.store(self.rows, k, below_largest);
        }
        let mut level = zero - 1.0;
        loop {
            let (mut sum, mut count) = (zero, zero);
            for k in 0..tile.dim() {
                let x = tile.load(simd, self.rows, k);
                sum = (x - level).if_above(0.0, sum + x, sum);
                count = (x - level).if_above(0.0, count + 1.0, count);
            }
            // τ only rises, so a lane that is done stays as it is while its neighbours go on.
            let raised = level.max((sum - 1.0) / count);
            if !(raised - level).any_above(0.0) {
                break;
            }
            level = raised;
        }
        for k in 0..tile.dim() {
            let x = tile.load(simd, self.rows, k) - level;
            tile.store(self.rows, k, x.if_below(0.0, zero, x));
        }
    }
}
