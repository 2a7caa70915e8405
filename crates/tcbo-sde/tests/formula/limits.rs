//! Long, deep and wide formulas, and the memory that they take.

use allocation_counter::measure;
use tcbo_sde::{Formula, Setup};

use crate::{error, value};

const MAX_LENGTH: usize = 100_000;
const MAX_DEPTH: usize = 100;

#[test]
fn nesting_is_limited_before_the_stack_is() {
    for (open, close) in
        [("(", ")"), ("-", ""), ("1^", ""), ("abs(", ")"), ("max(0, 0+1*", ")"), ("mean(x*0+", ")")]
    {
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

/// Two sums over the same `count` terms, which are all kept from the first for the second.
fn with_shared_terms(count: usize) -> String {
    let terms: Vec<String> = (0..count).map(|k| format!("(x1+{k})")).collect();
    format!("{0} + 2*({0}+1)", terms.join("+")).replacen('(', "1+(", 1)
}

#[test]
fn memory_is_linear_in_the_length() {
    let bytes = |count| {
        let text = with_shared_terms(count);
        measure(|| drop(Formula::parse(&text, 1).unwrap())).bytes_total
    };
    assert!(bytes(4000) < 10 * bytes(500));
}

#[test]
fn memory_is_bounded_in_the_dimension() {
    let griewank = "1 + sum(x^2)/4000 - prod(cos(x/sqrt(i)))";
    for dim in [1000, 250_000, 1 << 27, usize::MAX] {
        assert!(measure(|| drop(Formula::parse(griewank, dim).unwrap())).bytes_max < 5_000_000);
    }
    // Here the first term in i is tabulated, and the second finds no space.
    let formula = Formula::parse("sum(x*(2*i - 1))", 200_000).unwrap();
    assert_eq!(formula.value(&vec![1.0; 200_000]), 4e10);
}

#[test]
fn neither_a_value_nor_a_step_allocates() {
    for (text, at_one) in [("sum(i*x^2)".to_owned(), 1.0), (with_shared_terms(100), 15_153.0)] {
        let formula = Formula::parse(&text, 1).unwrap();
        let mut swarm = Setup::new(1, 43).swarm(&formula, 1).unwrap();
        let allocated = measure(|| {
            assert_eq!(formula.value(&[1.0]), at_one);
            swarm.run(5).unwrap();
        });
        assert_eq!(allocated.count_total, 0);
    }
}
