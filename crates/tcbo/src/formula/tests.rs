use std::f64::consts::{E, FRAC_PI_2, FRAC_PI_4, PI};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Formula, MAX_DEPTH, MAX_LENGTH};

/// The value at (1, 2, …, 10).
fn value(text: &str) -> f64 {
    let point: Vec<f64> = (1..=10).map(f64::from).collect();
    Formula::parse(text, 10).unwrap().value(&point)
}

fn error(text: &str) -> String {
    Formula::parse(text, 2).unwrap_err().to_string()
}

#[test]
fn operators_follow_mathematical_convention() {
    for (text, expected) in [
        ("-x3^2", -9.0),
        ("(-x3)^2", 9.0),
        ("2^3^2", 512.0),
        ("2**3**2", 512.0),
        ("2^-1", 0.5),
        ("2^-1*4", 2.0),
        ("-2^-2", -0.25),
        ("(-2)^9", -512.0),
        ("4^1.5", 8.0),
        ("0^0", 1.0),
        ("x10", 10.0),
        ("8/4/2", 1.0),
        ("1-2-3", -4.0),
        ("1+2*3", 7.0),
        ("2*-+3", -6.0),
        ("1e-3", 0.001),
        (".5 + 2. + 1E+1", 12.5),
        ("pi", PI),
        ("e", E),
        ("\u{feff}−2 ×\u{a0}x3 ÷ 1e−1\r\n", -60.0),
        ("max(0,1-x3)", 0.0),
        ("min(x3,x2,7)", 2.0),
    ] {
        assert_eq!(value(text), expected, "{text}");
    }
}

#[test]
fn each_function_is_the_one_it_names() {
    for (text, expected) in [
        ("sin(pi/6)", 0.5),
        ("cos(π/3)", 0.5),
        ("tan(pi/4)", 1.0),
        ("asin(1)", FRAC_PI_2),
        ("acos(-1)", PI),
        ("atan(1)", FRAC_PI_4),
        ("sinh(ln(2))", 0.75),
        ("cosh(ln(2))", 1.25),
        ("tanh(ln(2))", 0.6),
        ("exp(1)", E),
        ("log(e^2)", 2.0),
        ("log10(1000)", 3.0),
        ("log2(32)", 5.0),
        ("sqrt(9)", 3.0),
        ("abs(-2)", 2.0),
        ("floor(-1.5)", -2.0),
        ("ceil(-1.5)", -1.0),
        ("round(2.5)", 3.0),
        ("round(2.4)", 2.0),
        ("sign(-3)", -1.0),
        ("sign(0)", 0.0),
        ("max(1, 3, 2)", 3.0),
    ] {
        assert!((value(text) - expected).abs() < 1e-14, "{text}");
    }
}

#[test]
fn undefined_values_are_nan() {
    for text in
        ["min(0/0, 1)", "min(1, 0/0)", "max(0/0, 1)", "max(1, 0/0, 2)", "sign(0/0)", "(-1)^0.5"]
    {
        assert!(value(text).is_nan(), "{text}");
    }
    let formula = Formula::parse("x2", 2).unwrap();
    assert!(formula.value(&[1.0]).is_nan() && formula.value(&[1.0; 3]).is_nan());
}

#[test]
fn a_mistake_is_pointed_at_with_its_remedy() {
    assert_eq!(
        error("1 − sqr(x1)"),
        "unknown name `sqr`: did you mean `sqrt`?\n    1 − sqr(x1)\n        ^^^"
    );
    for (text, column, remedy) in [
        ("", 0, "empty"),
        ("1+x0", 2, "starts at 1"),
        ("x1+x3", 3, "`x1` to `x2`"),
        ("x99999999999999999999999", 0, "beyond"),
        ("2x1", 1, "`2*x1`"),
        ("(x1)(x2)", 4, "`)*(`"),
        ("1,5*x1", 1, "`0.5`"),
        ("sin(0,5)", 5, "`0.5`"),
        ("max(x1, 0,5)", 9, "ambiguous"),
        ("log(x1, 2)", 6, "one argument"),
        ("min(x1)", 0, "two or more"),
        ("sin x1", 0, "`sin(…)`"),
        ("sinx1", 0, "`sin(x1)`"),
        ("Cos(x1)", 0, "`cos`"),
        ("arctan(x1)", 0, "`atan`"),
        ("X_1", 0, "`x1`"),
        ("y", 0, "`x1` to `x2`"),
        ("x[0]", 0, "`x1` to `x2`"),
        ("gamma(x1)", 0, "one of sin, cos"),
        ("2*(x1", 2, "never closed"),
        ("x1)", 2, "never opened"),
        ("x1 + ", 4, "value is missing"),
        ("x1²", 2, "`x1^2`"),
        ("|x1|", 0, "abs"),
        ("1e999", 0, "too large"),
    ] {
        let message = error(text);
        let lines: Vec<&str> = message.lines().collect();
        assert!(lines[0].contains(remedy), "{message}");
        assert_eq!(lines[2].find('^'), Some(4 + column), "{message}");
    }
}

#[test]
fn nesting_is_limited_before_the_stack_is() {
    for (open, close) in [("(", ")"), ("-", ""), ("1^", ""), ("abs(", ")"), ("max(0, 0+1*", ")")] {
        let nested = |depth| open.repeat(depth) + "x1" + &close.repeat(depth);
        assert_eq!(value(&nested(MAX_DEPTH)), 1.0);
        for depth in [MAX_DEPTH + 1, 8000] {
            assert!(error(&nested(depth)).contains("100 deep"));
        }
    }
}

#[test]
fn length_is_limited_but_a_long_sum_is_not_deep() {
    let longest = "+1".repeat(MAX_LENGTH / 2);
    assert_eq!(value(&longest), 50_000.0);
    let message = error(&(longest + "1"));
    assert!(message.contains("longer than 100000") && message.len() < 250);
}

#[test]
fn threads_can_share_a_formula() {
    let formula = std::sync::Arc::new(Formula::parse("2*x1", 1).unwrap());
    let worker = std::thread::spawn(move || formula.value(&[3.0]));
    assert_eq!(worker.join().unwrap(), 6.0);
}

/// A formula with no more brackets than convention needs, how tightly it binds, and its value.
type Sample = (String, u8, f64);

fn samples() -> impl Strategy<Value = Sample> {
    let leaf = prop_oneof![
        (0.0..100.0).prop_map(|x: f64| (format!("{x:e}"), 4, x)),
        (1..=10_u8).prop_map(|k| (format!("x{k}"), 4, f64::from(k))),
    ];
    leaf.prop_recursive(6, 40, 2, |inner| {
        (inner.clone(), inner, 0..7).prop_map(|(a, b, operator)| {
            let at = |(text, binding, _): &Sample, least| match *binding < least {
                true => format!("({text})"),
                false => text.clone(),
            };
            match operator {
                0 => (format!("{} + {}", at(&a, 0), at(&b, 1)), 0, a.2 + b.2),
                1 => (format!("{}-{}", at(&a, 0), at(&b, 1)), 0, a.2 - b.2),
                2 => (format!("{}*{}", at(&a, 1), at(&b, 2)), 1, a.2 * b.2),
                3 => (format!("{}/{}", at(&a, 1), at(&b, 2)), 1, a.2 / b.2),
                4 => (format!("-{}", at(&a, 2)), 2, -a.2),
                5 => (format!("{}^3", at(&a, 4)), 3, a.2 * a.2 * a.2),
                _ => (format!("cos({})", a.0), 4, libm::cos(a.2)),
            }
        })
    })
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_printed_tree_parses_to_its_value((text, _, expected) in samples()) {
        let found = value(&text);
        prop_assert!(found == expected || (found.is_nan() && expected.is_nan()));
    }

    #[test]
    fn any_text_gives_a_value_or_three_clean_lines(
        text in r"(x[0-3]|[-+*/^(),. 0-9eπ−\n\x1b]|max\(|sin|\PC){0,12}"
    ) {
        match Formula::parse(&text, 2) {
            Ok(formula) => {
                formula.value(&[1.0, 2.0]);
                prop_assert_eq!(formula.text(), text);
            }
            Err(error) => prop_assert_eq!(error.to_string().matches(char::is_control).count(), 2),
        }
    }
}
