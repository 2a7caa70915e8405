//! The operations that formulas are made of, and their values.

use fearless_simd::Simd;

use crate::vector::{self, F64s};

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

/// An operation of many instructions. Its code is called, so that it is compiled only once.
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

impl Operation {
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn apply<S: Simd, const W: usize>(
        &self,
        a: F64s<S, W>,
        b: F64s<S, W>,
        c: impl Fn() -> F64s<S, W>,
    ) -> F64s<S, W> {
        match self {
            Self::Copy => a,
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::MulAdd => a.mul_add(b, c()),
            Self::Abs => a.abs(),
            Self::Sqrt => a.sqrt(),
            Self::Floor => a.floor(),
            Self::Ceil => a.ceil(),
            Self::Round => a.round_half_away(),
            Self::RoundEven => a.round(),
            // The processor's own minimum would hide a NaN.
            Self::Min => a.if_less(b, a, b).or_nan_of(a),
            Self::Max => b.if_less(a, a, b).or_nan_of(a),
            Self::Less => a.if_less(b, 1.0, 0.0).or_nan_of(a).or_nan_of(b),
            Self::Equal => a.if_equal(b, 1.0, 0.0).or_nan_of(a).or_nan_of(b),
            Self::IsLess => a.if_less(b, 1.0, 0.0),
            Self::IsAtMost => a.if_less(b, 1.0, a.if_equal(b, 1.0, 0.0)),
            Self::IsEqual => a.if_equal(b, 1.0, 0.0),
            Self::Where => a.if_equal(0.0, c(), b).or_nan_of(a),
            Self::Long(long) => {
                let mut arguments = [a, b];
                long.apply(&mut arguments);
                arguments[0]
            }
        }
    }
}

impl Long {
    /// Leaves the result in place of the first argument.
    #[inline(never)]
    fn apply<S: Simd, const W: usize>(&self, arguments: &mut [F64s<S, W>; 2]) {
        arguments[0].simd().vectorize(
            #[inline(always)]
            move || {
                let [a, b] = arguments;
                *a = match *self {
                    Self::Sin => vector::sin(*a),
                    Self::Cos => vector::cos(*a),
                    Self::Exp => vector::exp(*a),
                    Self::Ln => vector::ln(*a),
                    Self::Tanh => vector::tanh(*a),
                    Self::Power => vector::pow(*a, *b),
                    Self::ByLane(function) => a.by_lane(*a, |x, _| function(x)),
                    Self::ByLanes(function) => a.by_lane(*b, function),
                }
            },
        );
    }
}
