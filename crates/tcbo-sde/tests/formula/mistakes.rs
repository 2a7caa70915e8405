//! What is refused, and the remedy that each refusal names.

use proptest::prelude::*;
use tcbo_sde::{Constraint, Formula};

use crate::{cases, error};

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
        ("X_1", 0, "`x1`"),
        ("z", 0, "`x1` to `x2`"),
        ("w", 0, "`x1` to `x2`"),
        ("x[0]", 0, "`x1` to `x2`"),
        ("gamma(x1)", 0, "one of sin, cos"),
        ("2*(x1", 2, "never closed"),
        ("x1)", 2, "never opened"),
        ("x1 + ", 4, "value is missing"),
        ("|x1|", 0, "abs"),
        ("1e999", 0, "too large"),
        ("x[1]", 0, "`x2` if it counts from 0, as in Python, or `x1` if it counts from 1"),
        ("x(1)", 0, "ambiguous"),
        ("x[d-1]", 0, "`x[d]` for the last"),
        ("sum(x[1:])", 4, "`x[i]`"),
        ("sum(x[i+0.5])", 4, "whole offset"),
        ("sum(x[i+", 4, "whole offset"),
        ("sum(x_i)", 4, "`x[i]`"),
        ("x[i]", 0, "only inside `sum`"),
        ("i*sum(x)", 0, "only inside `sum`"),
        ("x + sum(x)", 0, "`x1` for the first coordinate, or move it inside `sum(…)`"),
        ("norm(x) + x", 10, "ambiguous"),
        ("sum(x*y)", 6, "write `x2`"),
        ("norm(x1 - 3)", 0, "once or d times"),
        ("sum(sum(x))", 0, "once or d times"),
        ("sum(x[i+1] - x[i-1])", 0, "no terms in dimension 2: it needs at least 3"),
        ("sum(x)/n", 7, "`d`"),
        ("x1//2", 3, "`floor(a/b)`"),
        ("1_000*x1", 1, "without `_`"),
        ("norm(x, 1)", 6, "`sum(abs(x))`"),
        ("sum(np.max(x, 0))", 12, "axis"),
        ("log(x1, 10)", 6, "`log(a)/log(b)`"),
        ("log(x1+1,10)", 8, "`log(a)/log(b)`"),
        ("atan(x1, x2)", 7, "`atan2(y, x)`"),
        ("pow(x1, 0,5)", 9, "`0.5`"),
        ("where(x1 > 0, 1)", 0, "three arguments"),
        ("1.0d-3", 3, "`1.0e-3`"),
        ("2D5", 1, "`2e5`"),
        ("10d + 1", 2, "`10*d`"),
        ("0 < x1 < 1", 7, "`(a < b)*(b < c)`"),
        ("(x1 > 0) & (x2 > 0)", 9, "for both"),
        ("1 if x1 > 0 else 2", 2, "`where("),
        ("x1²^3", 3, "ambiguous"),
        ("sin²(x1)", 0, "`sin(…)^2`"),
        ("torch.sin(x1)", 0, "`sin`"),
    ] {
        let message = error(text);
        let lines: Vec<&str> = message.lines().collect();
        assert!(lines[0].contains(remedy), "{message}");
        assert_eq!(lines[2].find('^'), Some(4 + column), "{message}");
    }
}

#[test]
fn a_hint_does_not_mislead() {
    assert!(!error("log(x1, 10)").contains("decimal") && !error("log(x1,10)").contains("decimal"));
    assert!(!error("1.0d-3").contains("1.0*d"));
}

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn any_text_gives_a_value_or_three_clean_lines(
        text in r"(x[0-3]?|[-+*/^(),. 0-9eπ−\n\x1b²<=di\[\];r]|r=|max\(|sum\(|x\[i|sin|np\.|\PC){0,12}",
        dim in 0..4_usize,
    ) {
        let _ = (Constraint::parse(&text, dim), Formula::constant(&text, Some(dim)));
        match Formula::parse(&text, dim) {
            Ok(formula) => {
                formula.value(&vec![1.0; dim]);
                prop_assert_eq!(formula.text(), text);
            }
            Err(error) => prop_assert_eq!(error.to_string().matches(char::is_control).count(), 2),
        }
    }
}
