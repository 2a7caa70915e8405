//! Parts with a name.

use crate::{error, same, value};

#[test]
fn a_named_part_has_the_bits_of_its_text() {
    for (named, spelled) in [
        ("r = norm(x); 1 - cos(2*pi*r) + r/10", "1 - cos(2*pi*norm(x)) + norm(x)/10"),
        ("r = sqrt(x^2 + y^2); sin(r)/r;", "sin(sqrt(x^2 + y^2))/sqrt(x^2 + y^2)"),
        ("z = x - 0.3; w = z^2; sum(w)*prod(cos(z))", "sum((x - 0.3)^2)*prod(cos(x - 0.3))"),
        ("m = mean(x); u = x[i+1] - m; mean(u*x)", "mean((x[i+1] - mean(x))*x)"),
        ("a = 2; unused = sum(x); a*x3", "2*x3"),
    ] {
        assert!(same(value(named), value(spelled)), "{named}");
    }
}

#[test]
fn a_part_cannot_change_what_a_name_means() {
    for name in ["d", "i", "e", "x", "y", "x1", "sin", "r = 1; r"] {
        assert!(error(&format!("{name} = 2; x1")).contains("another name"), "{name}");
    }
    for (text, remedy) in [
        ("u = x - 1; u + sum(u)", "for each coordinate"),
        ("r = x1; norm(r)", "once or d times"),
        ("r = r + 1; r", "unknown name"),
        ("x1; x2", "must name a part"),
        ("f = x1^2;", "unknown name"),
    ] {
        assert!(error(text).contains(remedy), "{}", error(text));
    }
}

#[test]
fn parts_cannot_make_a_short_text_a_huge_program() {
    let doubled: String = (1..1000).map(|k| format!("a{k} = a{0} + a{0};", k - 1)).collect();
    assert_eq!(value(&format!("a0 = x1; {doubled} a999")), 2_f64.powi(999));
    let repeated = format!("u = x{}; 0{}", "+x".repeat(20_000), "+sum(u)".repeat(5000));
    assert!(error(&repeated).contains("too many sums"));
}
