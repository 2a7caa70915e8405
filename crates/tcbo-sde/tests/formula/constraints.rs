//! Text that is no objective: constraints, and numbers.

use tcbo_sde::{Constraint, Formula};

#[test]
fn a_constraint_gives_its_excess_and_its_kind() {
    for (text, excess, is_equality) in [
        ("x1 + x2 <= 1", 4.0, false),
        ("x1 + x2 ≥ 1", -4.0, false),
        ("x + y < 1", 4.0, false),
        ("x1 > x2", 1.0, false),
        ("sum(x^2) == 1", 12.0, true),
        ("x1 = 2*x2", -4.0, true),
        ("0 <= x1 <= 1", 1.0, false),
        ("9 >= x1 >= 7", 5.0, false),
        ("s = sum(x); s = 1", 4.0, true),
        ("(x1 < x2) <= 0", 1.0, false),
    ] {
        let constraint = Constraint::parse(text, 2).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(constraint.formula().value(&[2.0, 3.0]), excess, "{text}");
        assert_eq!((constraint.is_equality(), constraint.formula().text()), (is_equality, text));
    }
}

#[test]
fn a_constraint_with_no_reading_or_two_is_refused() {
    for (text, remedy) in [
        ("x1 + x2 - 1", "needs `<=`"),
        ("2x1 <= 1", "`2*x1`"),
        ("x1 != 0", "keep a distance"),
        ("0 <= x1 >= 1", "of its own"),
        ("x1 == x2 == 1", "of its own"),
        ("x1 >= 0, x2 >= 0", "of its own"),
        ("x >= 0", "`min(x) >= a`"),
        ("x1 <=", "value is missing"),
    ] {
        let message = Constraint::parse(text, 2).expect_err(text).to_string();
        assert!(message.contains(remedy), "{message}");
    }
}

#[test]
fn a_constant_knows_the_dimension_or_asks_for_it() {
    assert_eq!(Formula::constant("-d^2", Some(6)), Ok(-36.0));
    assert_eq!(Formula::constant("max(1, 2^3)", None), Ok(8.0));
    for (text, dim, remedy) in [("-d^2", None, "dimension"), ("sum(x)", Some(2), "coordinates")] {
        assert!(Formula::constant(text, dim).unwrap_err().to_string().contains(remedy));
    }
}

#[test]
fn a_formula_says_whether_it_needs_the_dimension() {
    for text in ["max(abs(x))", "np.min(x)", "sum(x[i+1])", "x[d]^2", "x1/d", "max(1, min(x))"] {
        assert!(Formula::needs_dimension(text), "{text}");
    }
    for text in ["max(x, 0)", "x1^2", "summand = x; summand", ""] {
        assert!(!Formula::needs_dimension(text), "{text}");
    }
}
