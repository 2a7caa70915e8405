//! A parsed formula and its value.

use std::f64::consts::{E, PI};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
}

#[derive(Clone, Debug)]
pub(super) enum Expression {
    Number(f64),
    /// Counted from 0.
    Coordinate(usize),
    Call(fn(f64) -> f64, Box<Self>),
    /// Applied from left to right. Being a list, a long sum does not make the tree deep.
    Chain(Box<Self>, Vec<(Operator, Self)>),
}

/// What a name stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Constant(f64),
    Function(fn(f64) -> f64),
    Fold(Operator),
}

pub(super) const NAMES: &[(&str, Meaning)] = &[
    ("pi", Meaning::Constant(PI)),
    ("π", Meaning::Constant(PI)),
    ("e", Meaning::Constant(E)),
    ("sin", Meaning::Function(libm::sin)),
    ("cos", Meaning::Function(libm::cos)),
    ("tan", Meaning::Function(libm::tan)),
    ("asin", Meaning::Function(libm::asin)),
    ("acos", Meaning::Function(libm::acos)),
    ("atan", Meaning::Function(libm::atan)),
    ("sinh", Meaning::Function(libm::sinh)),
    ("cosh", Meaning::Function(libm::cosh)),
    ("tanh", Meaning::Function(libm::tanh)),
    ("exp", Meaning::Function(libm::exp)),
    ("ln", Meaning::Function(libm::log)),
    ("log", Meaning::Function(libm::log)),
    ("log10", Meaning::Function(libm::log10)),
    ("log2", Meaning::Function(libm::log2)),
    ("sqrt", Meaning::Function(libm::sqrt)),
    ("abs", Meaning::Function(libm::fabs)),
    ("floor", Meaning::Function(libm::floor)),
    ("ceil", Meaning::Function(libm::ceil)),
    ("round", Meaning::Function(libm::round)),
    ("sign", Meaning::Function(sign)),
    ("min", Meaning::Fold(Operator::Min)),
    ("max", Meaning::Fold(Operator::Max)),
];

impl Expression {
    pub(super) fn chain(first: Self, rest: Vec<(Operator, Self)>) -> Self {
        if rest.is_empty() { first } else { Self::Chain(Box::new(first), rest) }
    }

    pub(super) fn value(&self, point: &[f64]) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Coordinate(index) => point[*index],
            Self::Call(function, argument) => function(argument.value(point)),
            Self::Chain(first, rest) => {
                rest.iter().fold(first.value(point), |left, (operator, right)| {
                    operator.apply(left, right.value(point))
                })
            }
        }
    }
}

impl Operator {
    fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Power => power(a, b),
            // `f64::min` would hide a NaN, and may return either of 0 and −0.
            Self::Min if a < b || a.is_nan() => a,
            Self::Max if a > b || a.is_nan() => a,
            Self::Min | Self::Max => b,
        }
    }
}

fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}

/// Small whole powers are products: `x^2` has the bits of `x*x`, at a fraction of `pow`'s cost.
fn power(base: f64, exponent: f64) -> f64 {
    let whole = exponent as u8;
    if (1..=8).contains(&whole) && f64::from(whole) == exponent {
        (1..whole).fold(base, |product, _| product * base)
    } else {
        libm::pow(base, exponent)
    }
}
