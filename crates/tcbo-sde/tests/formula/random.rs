//! Random formulas against a plain evaluation of their trees.
//!
//! `floor` or a cancellation can magnify a last bit without limit. So the plain evaluation checks
//! each elementary function against `libm` where it meets it, goes on with the checked value, and
//! must then agree to the bit.

use proptest::prelude::*;
use tcbo_sde::Formula;

use crate::functions::{FUNCTIONS, within};
use crate::{cases, same, values_everywhere};

const DIM: usize = 5;
/// Each operator, with how tightly it binds.
const OPERATORS: [(&str, u8); 11] = [
    ("<", 0),
    (">=", 0),
    ("==", 0),
    ("+", 1),
    ("-", 1),
    ("+", 1),
    ("*", 2),
    ("/", 2),
    ("*", 2),
    ("min", 5),
    ("max", 5),
];

#[derive(Clone, Debug)]
enum Tree {
    Number(f64),
    Coordinate(usize),
    /// Outside a reduction, these two are written as `x[d]` and `d`.
    Neighbour(isize),
    Index,
    Negative(Box<Tree>),
    Cube(Box<Tree>),
    Call(usize, Box<Tree>),
    Binary(usize, Box<[Tree; 2]>),
    /// Its exponent is raised by `0*x1`, so that it is never multiplied out.
    Power(Box<[Tree; 2]>),
    Where(Box<[Tree; 3]>),
    /// Of the tree plus `x`.
    Reduce(&'static str, Box<Tree>),
}
use Tree::*;

fn trees() -> impl Strategy<Value = Tree> {
    let leaf = prop_oneof![
        prop_oneof![0.0..3.0, (0..4).prop_map(f64::from)].prop_map(Number),
        (0..DIM).prop_map(Coordinate),
        (-2..=2_isize).prop_map(Neighbour),
        Just(Index),
    ];
    leaf.prop_recursive(7, 80, 2, |tree| {
        let (one, two) = (tree.clone().prop_map(Box::new), [tree.clone(), tree.clone()]);
        let reductions = prop::sample::select(&["sum", "prod", "mean", "norm", "min", "max"][..]);
        prop_oneof![
            1 => one.clone().prop_map(Negative),
            1 => one.clone().prop_map(Cube),
            3 => (0..FUNCTIONS.len(), one.clone()).prop_map(|(f, a)| Call(f, a)),
            6 => (0..OPERATORS.len(), two.clone()).prop_map(|(o, ab)| Binary(o, ab.into())),
            1 => two.clone().prop_map(|ab| Power(ab.into())),
            1 => [tree.clone(), tree.clone(), tree].prop_map(|abc| Where(abc.into())),
            // Terms that come twice are shared, in and out of loops.
            2 => two.prop_map(|[a, b]| Where([b.clone(), Binary(3, [a.clone(), b].into()), a].into())),
            3 => (reductions, one).prop_map(|(name, body)| Reduce(name, body)),
        ]
    })
}

impl Tree {
    /// The text, in brackets only if it binds less tightly than `least`.
    fn text(&self, inside: bool, least: u8) -> String {
        let text = |tree: &Self, least| tree.text(inside, least);
        let (text, binding) = match self {
            Number(number) => (format!("{number:e}"), 5),
            Coordinate(k) => (format!("x{}", k + 1), 5),
            Neighbour(offset) if inside => (format!("x[i{offset:+}]"), 5),
            Neighbour(_) => ("x[d]".to_owned(), 5),
            Index => (if inside { "i" } else { "d" }.to_owned(), 5),
            Negative(a) => (format!("-{}", text(a, 3)), 3),
            Cube(a) => (format!("{}^3", text(a, 5)), 4),
            Call(f, a) => (format!("{}({})", FUNCTIONS[*f].0, text(a, 0)), 5),
            Binary(o, ab) => match OPERATORS[*o] {
                (name, 5) => (format!("{name}({}, {})", text(&ab[0], 0), text(&ab[1], 0)), 5),
                (sign, binding) => {
                    let (a, b) = (text(&ab[0], binding.max(1)), text(&ab[1], binding + 1));
                    (format!("{a} {sign} {b}"), binding)
                }
            },
            Power(ab) => (format!("{}^({} + 0*x1)", text(&ab[0], 5), text(&ab[1], 1)), 4),
            Where(abc) => (format!("where({})", abc.each_ref().map(|a| text(a, 0)).join(", ")), 5),
            Reduce(name, body) => (format!("{name}({} + x)", body.text(true, 1)), 5),
        };
        if binding < least { format!("({text})") } else { text }
    }

    /// Whether the coordinates that this reduction's body names exist at place `i`.
    fn exists(&self, i: usize) -> bool {
        match self {
            Neighbour(offset) => i.checked_add_signed(*offset).is_some_and(|k| k < DIM),
            Negative(a) | Cube(a) | Call(_, a) => a.exists(i),
            Binary(_, ab) | Power(ab) => ab.iter().all(|a| a.exists(i)),
            Where(abc) => abc.iter().all(|a| a.exists(i)),
            _ => true,
        }
    }

    fn value(&self, x: &[f64], i: Option<usize>) -> f64 {
        let value = |tree: &Self| tree.value(x, i);
        match self {
            Number(number) => *number,
            Coordinate(k) => x[*k],
            Neighbour(offset) => x[i.map_or(DIM - 1, |i| i.wrapping_add_signed(*offset))],
            Index => i.map_or(DIM, |i| i + 1) as f64,
            Negative(a) => -value(a),
            Cube(a) => [value(a); 3].iter().product(),
            Call(f, a) => {
                let ((_, twin, ulps), a) = (FUNCTIONS[*f], value(a));
                checked(*f, [a, 0.0], twin(a), ulps)
            }
            Binary(o, ab) => operate(OPERATORS[*o].0, value(&ab[0]), value(&ab[1])),
            Power(ab) => {
                let (a, b) = (value(&ab[0]), value(&ab[1]) + 0.0 * x[0]);
                checked(FUNCTIONS.len(), [a, b], libm::pow(a, b), 1)
            }
            Where(abc) => match value(&abc[0]) {
                0.0 => value(&abc[2]),
                condition if condition.is_nan() => f64::NAN,
                _ => value(&abc[1]),
            },
            Reduce(name, body) => {
                let places = (0..DIM).filter(|&i| body.exists(i));
                let terms = places.clone().map(|i| body.value(x, Some(i)) + x[i]);
                match *name {
                    "sum" => terms.sum(),
                    "prod" => terms.product(),
                    "mean" => terms.sum::<f64>() / places.count() as f64,
                    "norm" => terms.map(|term| term * term).sum::<f64>().sqrt(),
                    _ => terms.reduce(|a, b| operate(name, a, b)).unwrap(),
                }
            }
        }
    }
}

fn operate(operator: &str, a: f64, b: f64) -> f64 {
    match operator {
        _ if a.is_nan() || b.is_nan() => f64::NAN,
        "<" => f64::from(a < b),
        ">=" => f64::from(a >= b),
        "==" => f64::from(a == b),
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "min" if a < b => a,
        "max" if a > b => a,
        _ => b,
    }
}

/// One of [`FUNCTIONS`], or after them the power, which must be within `ulps` of `expected`.
fn checked(function: usize, arguments: [f64; 2], expected: f64, ulps: u64) -> f64 {
    static ALONE: std::sync::LazyLock<Vec<Formula>> = std::sync::LazyLock::new(|| {
        let calls = FUNCTIONS.iter().map(|function| format!("{}(x)", function.0));
        calls.chain(["x^y".to_owned()]).map(|text| Formula::parse(&text, 2).unwrap()).collect()
    });
    let ours = ALONE[function].value(&arguments);
    assert!(within(ulps, ours, expected), "{} at {arguments:?}", ALONE[function].text());
    ours
}

proptest! {
    #![proptest_config(cases(600))]

    #[test]
    fn a_printed_tree_has_its_value_on_every_path(
        tree in trees(),
        // A whole group of blocks, a single block and a partial one.
        points in prop::collection::vec(prop_oneof![-3.0..3.0, (-2..3).prop_map(f64::from)], 43 * DIM),
    ) {
        let text = tree.text(false, 0);
        for (point, found) in points.chunks(DIM).zip(values_everywhere(&text, DIM, &points)) {
            let expected = tree.value(point, None);
            prop_assert!(same(found, expected), "{text} at {point:?}: {found}, not {expected}");
        }
    }
}
