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
    /// a b + c, rounded twice.
    AddProduct,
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
    /// f(a b) + c, or f(a, b) + c for a function of two numbers.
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

impl Source {
    #[cfg_attr(optimised, inline(always))]
    fn load<S: Simd, const W: usize>(self, simd: S, tiles: &[[Row; W]], i: usize) -> F64s<S, W> {
        F64s::load(simd, &tiles[self.first + i * self.stride])
    }
}

/// The operands and the results of one operation. A result may take an operand's place.
pub(super) struct Columns<'a, S, const W: usize> {
    pub(super) simd: S,
    pub(super) tiles: &'a mut [[Row; W]],
    pub(super) sources: [Source; 3],
    pub(super) results: Range<usize>,
}

/// Computes each tile of the results from those of as many operands as are named. One that is added
/// after a semicolon is loaded last, which leaves its registers to the work before.
macro_rules! each_tile {
    ($on:ident, |$($operand:ident),+| $result:expr $(; + $last:ident)?) => {{
        let ([$($operand,)+ $($last,)? ..], tiles) = ($on.sources, &mut *$on.tiles);
        for (i, result) in $on.results.clone().enumerate() {
            $(let $operand = $operand.load($on.simd, tiles, i);)+
            ($result $(+ $last.load($on.simd, tiles, i))?).store(&mut tiles[result]);
        }
    }};
}

impl Operation {
    /// Whether its last act is to add c.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn ends_by_adding(&self) -> bool {
        matches!(self, Self::AddProduct | Self::Long(_))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn apply<S: Simd, const W: usize>(&self, on: Columns<S, W>) {
        match self {
            Self::Copy => each_tile!(on, |a| a),
            Self::Add => each_tile!(on, |a, b| a + b),
            Self::Subtract => each_tile!(on, |a, b| a - b),
            Self::Multiply => each_tile!(on, |a, b| a * b),
            Self::Divide => each_tile!(on, |a, b| a / b),
            Self::MulAdd => each_tile!(on, |a, b, c| a.mul_add(b, c)),
            Self::AddProduct => each_tile!(on, |a, b, c| a * b + c),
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
            Self::Long(long) => long.apply(&mut { on }),
        }
    }
}

impl Long {
    pub(super) fn is_unary(self) -> bool {
        !matches!(self, Self::Power | Self::ByLanes(_))
    }

    #[inline(never)]
    fn apply<S: Simd, const W: usize>(&self, on: &mut Columns<S, W>) {
        on.simd.vectorize(
            #[inline(always)]
            move || match *self {
                Self::Sin => each_tile!(on, |a, b| vector::sin(a * b); + c),
                Self::Cos => each_tile!(on, |a, b| vector::cos(a * b); + c),
                Self::Exp => each_tile!(on, |a, b| vector::exp(a * b); + c),
                Self::Ln => each_tile!(on, |a, b| vector::ln(a * b); + c),
                Self::Tanh => each_tile!(on, |a, b| vector::tanh(a * b); + c),
                Self::Power => each_tile!(on, |a, b| vector::pow(a, b); + c),
                Self::ByLane(f) => each_tile!(on, |a, b| (a * b).by_lane(a * b, |x, _| f(x)); + c),
                Self::ByLanes(f) => each_tile!(on, |a, b| a.by_lane(b, f); + c),
            },
        );
    }
}
