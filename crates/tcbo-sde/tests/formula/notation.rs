//! What formulas mean.

use std::f64::consts::{E, FRAC_PI_2, FRAC_PI_4, LN_2, PI, SQRT_2};

use tcbo_sde::Formula;

use crate::value;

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
        ("arcsin(1) + arccos(-1) + arctan(1)", 1.75 * PI),
        ("asinh(0.75) + arccosh(1.25) + arctanh(0.6)", 3.0 * LN_2),
        ("atan2(1, -1)", 0.75 * PI),
        ("hypot(3, 4)", 5.0),
        ("pow(2, 0.5)", SQRT_2),
        ("erf(1)", 0.842700792949715),
        ("erfc(1)", 0.157299207050285),
        ("expm1(1e-20) * 1e20", 1.0),
        ("log1p(1e-20) * 1e20", 1.0),
        ("cbrt(-8)", -2.0),
        ("square(-3)", 9.0),
        ("trunc(-1.5)", -1.0),
        ("rint(2.5)", 2.0),
        ("tau", 2.0 * PI),
    ] {
        assert!((value(text) - expected).abs() < 1e-14, "{text}");
    }
}

#[test]
fn undefined_values_are_nan() {
    for text in [
        "min(0/0, 1)",
        "min(1, 0/0)",
        "max(0/0, 1)",
        "max(1, 0/0, 2)",
        "sign(0/0)",
        "(-1)^0.5",
        "0/0 < 1",
        "1 >= 0/0",
        "0/0 != 1",
        "where(0/0, 1, 1)",
        "max(sqrt(x - 2))",
    ] {
        assert!(value(text).is_nan(), "{text}");
    }
    let formula = Formula::parse("x2", 2).unwrap();
    assert!(formula.value(&[1.0]).is_nan() && formula.value(&[1.0; 3]).is_nan());
}

#[test]
fn formulas_are_taken_as_people_type_them() {
    for (text, expected) in [
        ("x + 10*y + 100*z + 1000*x4", 4321.0),
        ("np.sqrt(x4) + math.sqrt(x9) + numpy.abs(-x1) + np.pi - math.pi", 6.0),
        ("np.power(x2, 3) + np.maximum(x1, x2)", 10.0),
        ("np.round(x5/2)", 2.0),
        ("-x3² + x2⁻¹ + x2¹⁰", 1015.5),
        ("2^x2³", 256.0),
        ("x3.^2.*x2./x4 .+ 2.^x1", 6.5),
        ("abs.(x1 .- x3)", 2.0),
        ("where(x1 + 1 < x2 * 2, 5, 7)", 5.0),
        ("np.where(x1>1,1,0)", 0.0),
        ("ifelse(x1 > 0, x1, sqrt(-x1))", 1.0),
        ("(x1 < 1) + 2*(x1 <= 1) + 4*(x1 > 1) + 8*(x1 >= 1) + 16*(x1 == 1) + 32*(x1 != 1)", 26.0),
        ("(x1 < 2) + 2*(x1 ≤ 2) + 4*(x1 > 2) + 8*(x1 ≥ 2) + 16*(x1 == 2) + 32*(x1 ~= 2)", 35.0),
    ] {
        assert_eq!(value(text), expected, "{text}");
    }
}

#[test]
fn reductions_run_over_the_coordinates_that_exist() {
    for (text, expected) in [
        ("d", 10.0),
        ("sum(x)", 55.0),
        ("sum(1)", 10.0),
        ("sum(where(x > 0, 1, np.inf))", 10.0),
        ("prod(x[i])", 3_628_800.0),
        ("mean(x^2)", 38.5),
        ("np.linalg.norm(x - 1)", 285_f64.sqrt()),
        ("max(abs(x - 8)) + 10*np.min(x)", 17.0),
        ("sum(max(x, 9))", 91.0),
        ("sum(i*x)", 385.0),
        ("sum(x/i^2*i)", 10.0),
        ("sum(i*x[i+1])", 330.0),
        ("sum(i*x[i-1])", 330.0),
        ("mean(x[i+2] * x[i-1])", 32.0),
        ("sum(x[i+9])", 10.0),
        ("x[d] + x2*sum(x - x1)", 100.0),
        ("mean((x - mean(x))^2)", 8.25),
        ("sum(x[i+1]*0 + sum(i))", 495.0),
        ("sum(x^2) - sum(x^2 + 0*x[i-1])", 1.0),
    ] {
        assert_eq!(value(text), expected, "{text}");
    }
}
