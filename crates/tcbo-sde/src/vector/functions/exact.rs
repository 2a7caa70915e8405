//! Operations on lanes that need no polynomial: choices, roundings, bits and rearrangements.

use std::f64::consts::FRAC_1_SQRT_2;

use fearless_simd::{Simd, f64x8, prelude::*, u64x8};

use crate::vector::lanes::Operand;
use crate::vector::{F64s, LANES, Row, blocks};

const SIGN: u64 = 1 << 63;

impl<S: Simd, const W: usize> F64s<S, W> {
    /// The first of `numbers`, one in each lane.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn from_start_of(simd: S, numbers: &[f64]) -> Self {
        let rows = &numbers.as_chunks::<LANES>().0[..W];
        blocks!(simd, |w| f64x8::load_array_ref(simd, &rows[w]))
    }

    /// `yes` in the lanes that are less than `other`, and `no` in the rest, NaN lanes included.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn if_less(
        self,
        other: impl Operand<S, W>,
        yes: impl Operand<S, W>,
        no: impl Operand<S, W>,
    ) -> Self {
        let simd = self.simd();
        blocks!(simd, |w| {
            self.0[w].simd_lt(other.block(simd, w)).select(yes.block(simd, w), no.block(simd, w))
        })
    }

    /// `yes` in the lanes that equal `other`, and `no` in the rest, NaN lanes included.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn if_equal(
        self,
        other: impl Operand<S, W>,
        yes: impl Operand<S, W>,
        no: impl Operand<S, W>,
    ) -> Self {
        let simd = self.simd();
        blocks!(simd, |w| {
            self.0[w].simd_eq(other.block(simd, w)).select(yes.block(simd, w), no.block(simd, w))
        })
    }

    /// `self`, but NaN in the lanes where `source` is.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn or_nan_of(self, source: Self) -> Self {
        source.if_equal(source, self, source)
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn floor(self) -> Self {
        blocks!(self.simd(), |w| self.0[w].floor())
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn ceil(self) -> Self {
        blocks!(self.simd(), |w| self.0[w].ceil())
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn round_half_away(self) -> Self {
        blocks!(self.simd(), |w| self.0[w].round())
    }

    /// `function(self, other)`, one lane at a time.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn by_lane(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        self.replace_above(Self::splat(self.simd(), 1.0), 0.0, [self, other], function)
    }

    /// `self`, but `function` of the `arguments` in the lanes where `gauge` exceeds `limit`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn replace_above(
        self,
        gauge: Self,
        limit: f64,
        arguments: [Self; 2],
        function: impl Fn(f64, f64) -> f64,
    ) -> Self {
        if !gauge.any_above(limit) {
            return self;
        }
        let mut rows = [[Row::NAN; W]; 4];
        let [results, gauges, lefts, rights] = &mut rows;
        self.store(results);
        gauge.store(gauges);
        arguments[0].store(lefts);
        arguments[1].store(rights);
        replace_lanes(results, gauges, limit, [lefts, rights], &function);
        Self::load(self.simd(), results)
    }

    /// `self`, negated in the lanes where `other` has its sign bit set.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn times_sign_of(self, other: Self) -> Self {
        blocks!(self.simd(), |w| (self.bits(w) ^ (other.bits(w) & SIGN)).bitcast())
    }

    /// `even`, `odd`, −`even` or −`odd`, as the two lowest bits of `self` are 0, 1, 2 or 3.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn by_quadrant(self, even: Self, odd: Self) -> Self {
        let chosen =
            blocks!(self.simd(), |w| (self.bits(w) & 1).simd_eq(0).select(even.0[w], odd.0[w]));
        chosen.times_sign_of(blocks!(self.simd(), |w| (self.bits(w) << 62).bitcast()))
    }

    /// m and k with `self` = m · 2ᵏ and √½ ≤ m < √2. If `self` is not a positive normal number,
    /// |k| is above 1020 and m is meaningless.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn mantissa_and_exponent(self) -> (Self, Self) {
        const LEAST: u64 = FRAC_1_SQRT_2.to_bits();
        const TWO_TO_52: f64 = (1_u64 << 52) as f64;
        let raised: Self =
            blocks!(self.simd(), |w| (self.bits(w) + (1_f64.to_bits() - LEAST)).bitcast());
        let mantissa: Self =
            blocks!(self.simd(), |w| ((raised.bits(w) & ((1 << 52) - 1)) + LEAST).bitcast());
        let exponent: Self =
            blocks!(self.simd(), |w| ((raised.bits(w) >> 52) | TWO_TO_52.to_bits()).bitcast());
        (mantissa, exponent - (TWO_TO_52 + 1023.0))
    }

    #[cfg_attr(optimised, inline(always))]
    fn bits(self, w: usize) -> u64x8<S> {
        self.0[w].bitcast()
    }
}

#[inline(never)]
fn replace_lanes(
    results: &mut [Row],
    gauges: &[Row],
    limit: f64,
    [lefts, rights]: [&[Row]; 2],
    function: &dyn Fn(f64, f64) -> f64,
) {
    // A single point fills every lane, so the last result is worth keeping.
    let mut last = None;
    for (w, results) in results.iter_mut().enumerate() {
        for lane in (0..LANES).filter(|&lane| gauges[w].0[lane] > limit) {
            let (left, right) = (lefts[w].0[lane], rights[w].0[lane]);
            let arguments = (left.to_bits(), right.to_bits());
            results.0[lane] = match last {
                Some((same, result)) if same == arguments => result,
                _ => function(left, right),
            };
            last = Some((arguments, results.0[lane]));
        }
    }
}

/// The square of numbers in which lane j of block i is lane i of block j of `square`.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn transposed<S: Simd>(square: F64s<S, LANES>) -> F64s<S, LANES> {
    let mut blocks = square.0;
    // Each riffle rotates the six bits of (block, lane) by one place.
    for _ in 0..3 {
        let before = blocks;
        for i in 0..LANES / 2 {
            (blocks[2 * i], blocks[2 * i + 1]) = before[i].interleave(before[i + LANES / 2]);
        }
    }
    F64s(blocks)
}
