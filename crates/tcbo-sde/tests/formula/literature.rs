//! The manual's table of test functions.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tcbo_sde::Formula;

/// The table gives minimisers and minima to about this share.
const ROUNDING: f64 = 1e-5;

/// The number that a formula in `d` stands for.
fn number(text: &str, dim: usize) -> f64 {
    Formula::parse(text, dim).unwrap().value(&vec![0.0; dim])
}

fn check(row: &[&str], dim: usize) {
    let &[name, formula, _, search, minimiser, minimum] = row else { panic!("{row:?}") };
    let formula = Formula::parse(formula, dim).unwrap();
    let parts = minimiser.split(", ").cycle().zip(1..=dim);
    let best: Vec<f64> = parts
        .map(|(part, i)| number(&part.replace("pi", "π").replace('i', &i.to_string()), dim))
        .collect();
    let (found, minimum) = (formula.value(&best), number(minimum, dim));
    assert!((found - minimum).abs() <= ROUNDING * minimum.abs() + 1e-12, "{name}: {found}");

    // No point of the box is lower, near or far.
    let (low, high) = search.split_once(" to ").unwrap();
    let (low, high) = (number(low, dim), number(high, dim));
    assert!(best.iter().all(|x| (low..=high).contains(x)), "{name}");
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for share in [1.0, 0.1, 1e-2, 1e-3].repeat(500) {
        let x: Vec<f64> =
            best.iter().map(|x| x + share * (rng.random_range(low..high) - x)).collect();
        assert!(formula.value(&x) >= found - 1e-8 * found.abs(), "{name} at {x:?}");
    }
}

#[test]
fn each_function_is_least_where_the_manual_says() {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/formulas.md");
    let page = std::fs::read_to_string(page).unwrap().replace('`', "");
    let table = page.lines().skip_while(|line| !line.starts_with("| function | formula |")).skip(2);
    let rows: Vec<Vec<&str>> = table
        .map_while(|line| Some(line.strip_prefix("| ")?.strip_suffix(" |")?.split(" | ").collect()))
        .collect();
    assert!(rows.len() >= 20);
    for row in rows {
        for dim in row[2].parse().map_or(vec![2, 5, 30], |dim| vec![dim]) {
            check(&row, dim);
        }
    }
}
