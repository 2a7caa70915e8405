//! The functions with vector code, against `libm`.

use std::f64::consts::{E, FRAC_PI_2, SQRT_2};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{same, value, values_everywhere};

pub(crate) type Function = (&'static str, fn(f64) -> f64, u64);

/// Each function, its twin, and the units in the last place by which the manual lets them differ.
pub(crate) const FUNCTIONS: [Function; 12] = [
    ("sin", libm::sin, 2),
    ("cos", libm::cos, 2),
    ("exp", libm::exp, 1),
    ("ln", libm::log, 1),
    ("tanh", libm::tanh, 4),
    ("sqrt", libm::sqrt, 0),
    ("abs", libm::fabs, 0),
    ("floor", libm::floor, 0),
    ("ceil", libm::ceil, 0),
    ("round", libm::round, 0),
    ("rint", libm::rint, 0),
    ("atan", libm::atan, 0),
];

/// The sign of a zero counts, and ∞ follows the largest number.
pub(crate) fn within(ulps: u64, a: f64, b: f64) -> bool {
    same(a, b) || (!a.is_nan() && !b.is_nan() && a.to_bits().abs_diff(b.to_bits()) <= ulps)
}

/// Numbers of both signs: everyday ones, any at all, and those next to zeros, ties and seams.
fn arguments(count: usize, seed: u64) -> Vec<f64> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut draw = |_| {
        let at_scale = libm::ldexp(rng.random(), rng.random_range(-8..45));
        let size = match rng.random_range(0..7) {
            0 => rng.random_range(0.0..4.0),
            1 => rng.random_range(0.0..760.0),
            2 => at_scale,
            3 => f64::from_bits(rng.random_range(0..f64::INFINITY.to_bits())),
            4 => at_scale.round() * FRAC_PI_2 / 2.0,
            5 => {
                [0.5, 1.0, SQRT_2][rng.random_range(0..3)] + (rng.random::<f64>() - 0.5) / at_scale
            }
            _ => at_scale.round() / 2.0,
        };
        if rng.random() { size } else { -size }
    };
    (0..count).map(&mut draw).collect()
}

#[test]
fn each_function_meets_its_bound() {
    let mut xs = arguments(40_003, 1);
    // The double that is nearest to a multiple of π/2, and the largest of all.
    xs.extend([libm::ldexp(6_381_956_970_095_103.0, 797), f64::MAX]);
    for (name, twin, ulps) in FUNCTIONS {
        for (&x, ours) in xs.iter().zip(values_everywhere(&format!("{name}(x1)"), 1, &xs)) {
            assert!(within(ulps, ours, twin(x)), "{name}({x:e}) is {ours:e}, not {:e}", twin(x));
        }
    }
}

#[test]
fn a_function_is_nan_exactly_outside_its_domain() {
    let mut xs = arguments(4000, 5);
    xs.extend([-8093.0, -1.0, 0.0, 1.0]);
    let inf = f64::INFINITY;
    for (names, domain) in [
        ("acosh", 1.0..=inf),
        ("asin acos atanh", -1.0..=1.0),
        ("ln log2 log10 sqrt", 0.0..=inf),
        ("log1p", -1.0..=inf),
        ("tan atan sinh cosh asinh expm1 cbrt erf erfc trunc", -inf..=inf),
    ] {
        for name in names.split(' ') {
            for (x, ours) in xs.iter().zip(values_everywhere(&format!("{name}(x1)"), 1, &xs)) {
                assert_eq!(ours.is_nan(), !domain.contains(x), "{name}({x:e}) is {ours:e}");
            }
        }
    }
}

#[test]
fn powers_meet_their_bound() {
    let mut points = arguments(40_000, 2);
    // Results all over the range of numbers, where the logarithm's error is magnified most.
    for (x, share) in arguments(20_000, 3).into_iter().zip((-750..750).cycle()) {
        let y = f64::from(share) / libm::log(x.abs());
        points.extend([x.abs(), y, x, y.round()].iter().filter(|_| y.is_finite()));
    }
    // The platform's `pow` is the judge: `libm`'s errs by more for a huge power of a base near 1.
    for (point, ours) in points.chunks(2).zip(values_everywhere("x1^x2", 2, &points)) {
        assert!(within(1, ours, point[0].powf(point[1])), "{point:?}: {ours:e}");
    }
}

#[test]
fn a_fixed_whole_power_meets_its_bound() {
    let xs: Vec<f64> =
        arguments(1000, 4).into_iter().filter(|x| x.abs().ln().abs() < 20.0).collect();
    for n in 1..=33_u8 {
        for (&x, ours) in xs.iter().zip(values_everywhere(&format!("x1^{n}"), 1, &xs)) {
            assert!(within(n.into(), ours, libm::pow(x, n.into())), "{x}^{n}");
        }
    }
}

/// Numerators and denominators of numbers that a swarm's positions cannot all be.
fn special_quotients() -> Vec<[f64; 2]> {
    let finite = [0.0, 5e-324, f64::MIN_POSITIVE, 0.5_f64.next_down(), 0.5, 1.0, 2.0, 3.0, 1e300];
    let positive =
        finite.map(|x| [x, 1.0]).into_iter().chain([[f64::MAX, 1.0], [1.0, 0.0], [0.0; 2]]);
    positive.flat_map(|[a, b]| [[a, b], [-a, b]]).collect()
}

#[test]
fn zeros_infinities_and_nan_are_as_in_c() {
    let singles = special_quotients();
    let pairs: Vec<f64> =
        singles.iter().flat_map(|x| singles.iter().flat_map(move |y| [*x, *y])).flatten().collect();
    let check = |call: &str, twin: &dyn Fn(f64, f64) -> f64, ulps| {
        for (p, ours) in pairs.chunks(4).zip(values_everywhere(call, 4, &pairs)) {
            let expected = twin(p[0] / p[1], p[2] / p[3]);
            let ulps = if expected.is_normal() && expected.abs() != 1.0 { ulps } else { 0 };
            assert!(within(ulps, ours, expected), "{call} at {p:?}: {ours:e}, not {expected:e}");
        }
        // A swarm shows ±∞ as NaN, but their reciprocals as ±0.
        values_everywhere(&format!("1/{call}"), 4, &pairs);
    };
    for (name, twin, ulps) in FUNCTIONS {
        check(&format!("{name}(x1/x2)"), &|x, _| twin(x), ulps);
    }
    check("pow(x1/x2, x3/x4)", &libm::pow, 1);
}

#[test]
fn what_should_be_exact_is() {
    for (base, exponent) in (-20..=20_i64).flat_map(|base| (0..=12).map(move |n| (base, n))) {
        assert_eq!(value(&format!("({base})^(x1*{exponent})")), base.pow(exponent) as f64);
    }
    for (text, expected) in [
        ("2^-1074", 5e-324),
        ("10^22 + 10^-3", 1e22),
        ("10^-3", 0.001),
        ("x9^0.5", 3.0),
        ("exp(x1)", E),
        ("ln(e)", 1.0),
        ("sum(cos(2*pi*x))", 10.0),
        ("sin(pi/2)", 1.0),
    ] {
        assert_eq!(value(text), expected, "{text}");
    }
}
