//! Several vectors that compute like one number.

use std::ops::{Add, Div, Mul, Sub};

use fearless_simd::{Simd, f64x8, prelude::*, u64x8};

use super::{blocks, fused, inlined, operation};

/// Particles in a block, one in each lane.
pub(crate) const LANES: usize = 8;

/// One number for each particle of a block, on a cache line of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(64))]
pub(crate) struct Row(pub(crate) [f64; LANES]);

impl Row {
    pub(crate) const ZERO: Self = Self([0.0; LANES]);
    pub(crate) const NAN: Self = Self([f64::NAN; LANES]);

    /// The sum of the lanes, in an order that is the same on every code path.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn sum(&self) -> f64 {
        let [a, b, c, d, e, f, g, h] = self.0;
        ((a + e) + (c + g)) + ((b + f) + (d + h))
    }

    /// The smallest lane. None may be NaN.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn least(&self) -> f64 {
        let min = |x: f64, y: f64| if x < y { x } else { y };
        let [a, b, c, d, e, f, g, h] = self.0;
        min(min(min(a, e), min(c, g)), min(min(b, f), min(d, h)))
    }
}

/// A row that can be read in double precision.
pub(crate) trait Widen {
    fn widen<S: Simd>(&self, simd: S) -> f64x8<S>;
}

impl Widen for Row {
    #[cfg_attr(optimised, inline(always))]
    fn widen<S: Simd>(&self, simd: S) -> f64x8<S> {
        f64x8::load_array_ref(simd, &self.0)
    }
}

/// One number for each particle of `W` blocks.
///
/// Each operation is issued for all blocks before the next, so the processor overlaps their
/// latencies. No result depends on `W`.
#[derive(Clone, Copy)]
pub(crate) struct F64s<S: Simd, const W: usize>(pub(super) [f64x8<S>; W]);

impl<S: Simd, const W: usize> F64s<S, W> {
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn splat(simd: S, value: f64) -> Self {
        operation(simd, inlined!(|| Self([f64x8::splat(simd, value); W])))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn load(simd: S, rows: &[impl Widen]) -> Self {
        blocks!(simd, |w| rows[w].widen(simd))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn store(self, rows: &mut [Row]) {
        for (row, vector) in rows[..W].iter_mut().zip(&self.0) {
            vector.store_array(&mut row.0);
        }
    }

    /// Block `w` alone.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn only(self, w: usize) -> F64s<S, 1> {
        F64s([self.0[w]])
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn simd(self) -> S {
        self.0[0].simd
    }

    /// `self * factor + term`, rounded once.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn mul_add(self, factor: impl Operand<S, W>, term: impl Operand<S, W>) -> Self {
        let simd = self.simd();
        blocks!(self.simd(), |w| fused(self.0[w], factor.block(simd, w), term.block(simd, w)))
    }

    /// Σ coefficients\[i\] · selfⁱ, by Horner's rule.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn polynomial<const N: usize>(self, coefficients: [f64; N]) -> Self {
        let mut sum = Self::splat(self.simd(), coefficients[N - 1]);
        for i in (0..N - 1).rev() {
            sum = sum.mul_add(self, coefficients[i]);
        }
        sum
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn abs(self) -> Self {
        blocks!(self.simd(), |w| self.0[w].abs())
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn sqrt(self) -> Self {
        blocks!(self.simd(), |w| self.0[w].sqrt())
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn round(self) -> Self {
        blocks!(self.simd(), |w| self.0[w].round_ties_even())
    }

    /// The smaller number. As with `f64::min`, a NaN is passed over.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn min(self, other: impl Operand<S, W>) -> Self {
        blocks!(self.simd(), |w| self.0[w].min_precise(other.block(self.simd(), w)))
    }

    /// The larger number. As with `f64::max`, a NaN is passed over.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn max(self, other: impl Operand<S, W>) -> Self {
        blocks!(self.simd(), |w| self.0[w].max_precise(other.block(self.simd(), w)))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn any_above(self, threshold: f64) -> bool {
        operation(
            self.simd(),
            inlined!(|| {
                let mut above = self.0[0].simd_gt(threshold);
                for vector in &self.0[1..] {
                    above |= vector.simd_gt(threshold);
                }
                above.any_true()
            }),
        )
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn all_above(self, threshold: f64) -> bool {
        operation(
            self.simd(),
            inlined!(|| {
                let mut above = self.0[0].simd_gt(threshold);
                for vector in &self.0[1..] {
                    above &= vector.simd_gt(threshold);
                }
                above.all_true()
            }),
        )
    }

    /// A bit for each particle, set where its number is `threshold` or less.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn lanes_at_most(self, threshold: f64) -> u64 {
        operation(
            self.simd(),
            inlined!(|| {
                let mut bits = 0;
                for (w, vector) in self.0.iter().enumerate() {
                    bits |= vector.simd_le(threshold).to_bitmask() << (w * LANES);
                }
                bits
            }),
        )
    }

    /// `yes` in the lanes that exceed `threshold`, and `no` in the rest, NaN lanes included.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn if_above(self, threshold: f64, yes: Self, no: impl Operand<S, W>) -> Self {
        let simd = self.simd();
        blocks!(self.simd(), |w| self.0[w].simd_gt(threshold).select(yes.0[w], no.block(simd, w)))
    }

    /// `yes` in the lanes that are below `threshold`, and `no` in the rest, NaN lanes included.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn if_below(self, threshold: f64, yes: Self, no: impl Operand<S, W>) -> Self {
        let simd = self.simd();
        blocks!(self.simd(), |w| self.0[w].simd_lt(threshold).select(yes.0[w], no.block(simd, w)))
    }

    /// The number whose exponent field is the low bits of `self`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn low_bits_as_exponent(self) -> Self {
        blocks!(self.simd(), |w| (self.0[w].bitcast::<u64x8<S>>() << 52).bitcast())
    }
}

/// The right-hand side of an operation: lanes, or one number for all of them.
pub(crate) trait Operand<S: Simd, const W: usize>: Copy {
    fn block(self, simd: S, w: usize) -> f64x8<S>;
}

impl<S: Simd, const W: usize> Operand<S, W> for f64 {
    #[cfg_attr(optimised, inline(always))]
    fn block(self, simd: S, _: usize) -> f64x8<S> {
        f64x8::splat(simd, self)
    }
}

impl<S: Simd, const W: usize> Operand<S, W> for F64s<S, W> {
    #[cfg_attr(optimised, inline(always))]
    fn block(self, _: S, w: usize) -> f64x8<S> {
        self.0[w]
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd, const W: usize, R: Operand<S, W>> $operator<R> for F64s<S, W> {
            type Output = Self;

            #[cfg_attr(optimised, inline(always))]
            fn $method(self, other: R) -> Self {
                blocks!(self.simd(), |w| self.0[w].$method(other.block(self.simd(), w)))
            }
        }

        impl<S: Simd, const W: usize> $operator<F64s<S, W>> for f64 {
            type Output = F64s<S, W>;

            #[cfg_attr(optimised, inline(always))]
            fn $method(self, other: F64s<S, W>) -> F64s<S, W> {
                F64s::splat(other.simd(), self).$method(other)
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);
