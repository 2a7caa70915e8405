//! What each name stands for.

use std::f64::consts::{E, PI, TAU};

use super::operation::{Long, Operation};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    Constant(f64),
    /// An operation, and how many arguments it takes.
    Function(Operation, usize),
    Sign,
    /// `min` or `max`: of several arguments, or of one over the coordinates.
    Extreme(Operation),
    Reduction(Reduction),
}

/// A way to combine one term for each coordinate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reduction {
    Sum,
    Product,
    Mean,
    Norm,
    Min,
    Max,
}

const fn unary(operation: Operation) -> Meaning {
    Meaning::Function(operation, 1)
}

const fn long(long: Long) -> Meaning {
    unary(Operation::Long(long))
}

const fn rare(function: fn(f64) -> f64) -> Meaning {
    long(Long::ByLane(function))
}

const fn binary(long: Long) -> Meaning {
    Meaning::Function(Operation::Long(long), 2)
}

/// `libm`'s is finite for some negative numbers.
fn acosh(x: f64) -> f64 {
    if x < 1.0 { f64::NAN } else { libm::acosh(x) }
}

/// Each meaning with its names, the usual one first.
pub(super) const NAMES: &[(&[&str], Meaning)] = &[
    (&["pi", "π"], Meaning::Constant(PI)),
    (&["e"], Meaning::Constant(E)),
    (&["tau"], Meaning::Constant(TAU)),
    (&["inf", "Inf"], Meaning::Constant(f64::INFINITY)),
    (&["sin"], long(Long::Sin)),
    (&["cos"], long(Long::Cos)),
    (&["tan"], rare(libm::tan)),
    (&["asin", "arcsin"], rare(libm::asin)),
    (&["acos", "arccos"], rare(libm::acos)),
    (&["atan", "arctan"], rare(libm::atan)),
    (&["atan2", "arctan2"], binary(Long::ByLanes(libm::atan2))),
    (&["sinh"], rare(libm::sinh)),
    (&["cosh"], rare(libm::cosh)),
    (&["tanh"], long(Long::Tanh)),
    (&["asinh", "arcsinh", "arsinh"], rare(libm::asinh)),
    (&["acosh", "arccosh", "arcosh"], rare(acosh)),
    (&["atanh", "arctanh", "artanh"], rare(libm::atanh)),
    (&["exp"], long(Long::Exp)),
    (&["expm1"], rare(libm::expm1)),
    (&["ln", "log"], long(Long::Ln)),
    (&["log10"], rare(libm::log10)),
    (&["log2"], rare(libm::log2)),
    (&["log1p"], rare(libm::log1p)),
    (&["sqrt"], unary(Operation::Sqrt)),
    (&["cbrt"], rare(libm::cbrt)),
    (&["square"], unary(Operation::Multiply)),
    (&["pow", "power"], binary(Long::Power)),
    (&["hypot"], binary(Long::ByLanes(libm::hypot))),
    (&["erf"], rare(libm::erf)),
    (&["erfc"], rare(libm::erfc)),
    (&["abs", "fabs", "absolute"], unary(Operation::Abs)),
    (&["floor"], unary(Operation::Floor)),
    (&["ceil"], unary(Operation::Ceil)),
    (&["trunc"], rare(libm::trunc)),
    (&["round"], unary(Operation::Round)),
    (&["rint"], unary(Operation::RoundEven)),
    (&["sign"], Meaning::Sign),
    (&["where", "ifelse"], Meaning::Function(Operation::Where, 3)),
    (&["min", "minimum"], Meaning::Extreme(Operation::Min)),
    (&["max", "maximum"], Meaning::Extreme(Operation::Max)),
    (&["sum"], Meaning::Reduction(Reduction::Sum)),
    (&["prod"], Meaning::Reduction(Reduction::Product)),
    (&["mean"], Meaning::Reduction(Reduction::Mean)),
    (&["norm"], Meaning::Reduction(Reduction::Norm)),
];

/// What a tape knows beside the functions of [`NAMES`].
const ON_TAPE: &[(&[&str], Meaning)] = &[
    (&["add"], Meaning::Function(Operation::Add, 2)),
    (&["subtract"], Meaning::Function(Operation::Subtract, 2)),
    (&["multiply"], Meaning::Function(Operation::Multiply, 2)),
    (&["divide"], Meaning::Function(Operation::Divide, 2)),
    (&["mul_add"], Meaning::Function(Operation::MulAdd, 3)),
    (&["min"], Meaning::Function(Operation::Min, 2)),
    (&["max"], Meaning::Function(Operation::Max, 2)),
    (&["less"], Meaning::Function(Operation::IsLess, 2)),
    (&["less_equal"], Meaning::Function(Operation::IsAtMost, 2)),
    (&["equal"], Meaning::Function(Operation::IsEqual, 2)),
    (&["fmod"], binary(Long::ByLanes(libm::fmod))),
    (&["copysign"], binary(Long::ByLanes(libm::copysign))),
    (&["gamma"], rare(libm::tgamma)),
    (&["lgamma"], rare(libm::lgamma)),
];

/// The usual name of a tape's function, its operation, and how many operands it takes.
pub(super) fn on_tape(name: &str) -> Option<(&'static str, Operation, usize)> {
    match ON_TAPE.iter().chain(NAMES).find(|(names, _)| names.contains(&name))? {
        &(names, Meaning::Function(operation, count)) => Some((names[0], operation, count)),
        _ => None,
    }
}

/// The meaning of a name, which may start with one of Python's modules.
pub(super) fn meaning(name: &str) -> Option<Meaning> {
    let name = match name.split_once('.') {
        None => name,
        Some(("math", name)) => name,
        Some(("np" | "numpy" | "jnp", name)) => match name {
            "linalg.norm" => "norm",
            // NumPy rounds halves to even, and reads a second argument of `min` or `max` as an axis.
            "round" => "rint",
            "min" => return Some(Meaning::Reduction(Reduction::Min)),
            "max" => return Some(Meaning::Reduction(Reduction::Max)),
            name => name,
        },
        Some(_) => return None,
    };
    NAMES.iter().find(|(names, _)| names.contains(&name)).map(|entry| entry.1)
}
