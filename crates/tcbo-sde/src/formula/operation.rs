//! The operations that formulas are made of, and their values.

use std::ops::Range;

use fearless_simd::Simd;

use crate::vector::{self, F64s, Row};

/// A function of up to three numbers a, b and c.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Copy,
    Add,
    Subtract,
    Multiply,
    Divide,
    /// a b + c, rounded once.
    MulAdd,
    Abs,
    Sqrt,
    Floor,
    Ceil,
    /// Halves go away from zero.
    Round,
    /// Halves go to the even neighbour.
    RoundEven,
    Min,
    Max,
    /// A comparison is 1 or 0, or NaN if a or b is.
    Less,
    Equal,
    /// These comparisons are 0 if a or b is NaN.
    IsLess,
    IsAtMost,
    IsEqual,
    /// b if a ≠ 0, c if a = 0, and NaN if a is.
    Where,
    Long(Long),
}

/// An operation of many instructions. Its code is called, which keeps the machine's loop small.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(unpredictable_function_pointer_comparisons, reason = "at worst, a term is not shared")]
pub(super) enum Long {
    Sin,
    Cos,
    Exp,
    Ln,
    Tanh,
    Power,
    /// A function without vector code.
    ByLane(fn(f64) -> f64),
    ByLanes(fn(f64, f64) -> f64),
}

/// Where an operand's numbers lie among the tiles. With the stride 0, one tile stands for all.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub(super) first: usize,
    pub(super) stride: usize,
}

/// The operands and the results of one operation. A result may take an operand's place.
pub(super) struct Columns<'a, S, const W: usize> {
    pub(super) simd: S,
    pub(super) tiles: &'a mut [[Row; W]],
    pub(super) sources: [Source; 3],
    pub(super) results: Range<usize>,
}

/// Computes each tile of the results from those of as many operands as are named.
macro_rules! each_tile {
    ($columns:ident, |$($operand:ident),+| $result:expr) => {{
        let Columns { simd, tiles, sources: [$($operand),+, ..], results } = $columns;
        for (i, result) in results.enumerate() {
            $(let $operand = F64s::<S, W>::load(simd, &tiles[$operand.first + i * $operand.stride]);)+
            $result.store(&mut tiles[result]);
        }
    }};
}

impl Operation {
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn apply<S: Simd, const W: usize>(&self, on: Columns<S, W>) {
        match self {
            Self::Copy => each_tile!(on, |a| a),
            Self::Add => each_tile!(on, |a, b| a + b),
            Self::Subtract => each_tile!(on, |a, b| a - b),
            Self::Multiply => each_tile!(on, |a, b| a * b),
            Self::Divide => each_tile!(on, |a, b| a / b),
            Self::MulAdd => each_tile!(on, |a, b, c| a.mul_add(b, c)),
            Self::Abs => each_tile!(on, |a| a.abs()),
            Self::Sqrt => each_tile!(on, |a| a.sqrt()),
            Self::Floor => each_tile!(on, |a| a.floor()),
            Self::Ceil => each_tile!(on, |a| a.ceil()),
            Self::Round => each_tile!(on, |a| a.round_half_away()),
            Self::RoundEven => each_tile!(on, |a| a.round()),
            // The processor's own minimum would hide a NaN.
            Self::Min => each_tile!(on, |a, b| a.if_less(b, a, b).or_nan_of(a)),
            Self::Max => each_tile!(on, |a, b| b.if_less(a, a, b).or_nan_of(a)),
            Self::Less => each_tile!(on, |a, b| a.if_less(b, 1.0, 0.0).or_nan_of(a).or_nan_of(b)),
            Self::Equal => each_tile!(on, |a, b| a.if_equal(b, 1.0, 0.0).or_nan_of(a).or_nan_of(b)),
            Self::IsLess => each_tile!(on, |a, b| a.if_less(b, 1.0, 0.0)),
            Self::IsAtMost => each_tile!(on, |a, b| a.if_less(b, 1.0, a.if_equal(b, 1.0, 0.0))),
            Self::IsEqual => each_tile!(on, |a, b| a.if_equal(b, 1.0, 0.0)),
            Self::Where => each_tile!(on, |a, b, c| a.if_equal(0.0, c, b).or_nan_of(a)),
            Self::Long(long) => {
                let Columns { simd, tiles, sources: [a, b, _], results } = on;
                long.apply(simd, tiles, a, b, results);
            }
        }
    }
}

impl Long {
    #[inline(never)]
    fn apply<S: Simd, const W: usize>(
        &self,
        simd: S,
        tiles: &mut [[Row; W]],
        a: Source,
        b: Source,
        results: Range<usize>,
    ) {
        let on = Columns { simd, tiles, sources: [a, b, b], results };
        simd.vectorize(
            #[inline(always)]
            move || match *self {
                Self::Sin => each_tile!(on, |a| vector::sin(a)),
                Self::Cos => each_tile!(on, |a| vector::cos(a)),
                Self::Exp => each_tile!(on, |a| vector::exp(a)),
                Self::Ln => each_tile!(on, |a| vector::ln(a)),
                Self::Tanh => each_tile!(on, |a| vector::tanh(a)),
                Self::Power => each_tile!(on, |a, b| vector::pow(a, b)),
                Self::ByLane(function) => each_tile!(on, |a| a.by_lane(a, |x, _| function(x))),
                Self::ByLanes(function) => each_tile!(on, |a, b| a.by_lane(b, function)),
            },
        );
    }
}
