//! Formulas that are recorded, and the loops that are found in them.

use proptest::prelude::*;
use tcbo_sde::{Formula, Tape};

use crate::{cases, everywhere, same};

const DIM: usize = 80;

/// A tape, and beside it the plain value of each step at one point.
struct Twin {
    tape: Tape,
    values: Vec<f64>,
}

impl Twin {
    fn number(&mut self, number: f64) -> usize {
        self.values.push(number);
        self.tape.number(number).unwrap()
    }

    fn call(&mut self, name: &str, operands: &[usize]) -> usize {
        let at = |k: usize| self.values[operands[k]];
        self.values.push(match name {
            "add" => at(0) + at(1),
            "subtract" => at(0) - at(1),
            "multiply" => at(0) * at(1),
            "mul_add" => at(0).mul_add(at(1), at(2)),
            "min" | "max" if at(0).is_nan() || at(1).is_nan() => f64::NAN,
            "min" => at(0).min(at(1)),
            "max" => at(0).max(at(1)),
            "less_equal" => f64::from(at(0) <= at(1)),
            _ => at(0).sqrt(),
        });
        self.tape.call(name, operands).unwrap()
    }

    /// Adds a list of steps, made as NumPy would make it from the lists `a` and `b`.
    fn list(&mut self, kind: usize, a: &[usize], b: &[usize]) -> Vec<usize> {
        let mut total = a[0];
        let mut element = |k: usize| match kind {
            0..=4 => {
                let name = ["add", "subtract", "multiply", "max", "less_equal"][kind];
                self.call(name, &[a[k], b[k]])
            }
            5 => self.number(0.5 + (k + self.values.len()) as f64 / 997.0),
            6 => a[0],
            7 => a[(k + 1) % a.len()],
            8 => self.call("sqrt", &[a[k]]),
            9 => {
                total = self.call("add", &[total, b[k]]);
                total
            }
            _ => [0, 7, b[0], b[1]].into_iter().fold(a[k], |total, factor| {
                let weight = self.number((k + factor % 5) as f64 / 8.0);
                self.call("mul_add", &[weight, factor, total])
            }),
        };
        (0..a.len()).map(&mut element).collect()
    }
}

proptest! {
    #![proptest_config(cases(300))]

    /// Lengths lie on both sides of the shortest loop, and many lists are too irregular for one.
    #[test]
    fn a_tape_has_the_bits_of_its_plain_steps(
        length in 20..DIM - 2,
        moves in prop::collection::vec((0..11_usize, 0..99_usize, 0..99_usize), 1..8),
        sums in prop::collection::vec((0..4_usize, 0..3_usize), 1..7),
        points in prop::collection::vec(-0.01..2.0, 9 * DIM),
    ) {
        let mut twin = Twin { tape: Tape::new(DIM).unwrap(), values: points[..DIM].to_vec() };
        let mut lists: Vec<Vec<usize>> = vec![(0..length).collect(), (2..length + 2).collect()];
        for (kind, a, b) in moves {
            lists.push(twin.list(kind, &lists[a % lists.len()], &lists[b % lists.len()]));
        }
        let mut result = 0;
        for (kind, back) in sums {
            let (name, terms) = (["add", "multiply", "min", "max"][kind], &lists[lists.len() - 1 - back]);
            let total = terms[1..].iter().fold(terms[0], |total, &term| twin.call(name, &[total, term]));
            result = twin.call("add", &[result, total]);
        }
        let found = everywhere(&twin.tape.formula(result).unwrap(), &points)[0];
        prop_assert!(same(found, twin.values[result]), "{found} and {}", twin.values[result]);
    }
}

fn shifted(shift: f64, has_unused_steps: bool) -> Formula {
    let mut tape = Tape::new(2).unwrap();
    if has_unused_steps {
        tape.call("sin", &[0]).unwrap();
    }
    let shift = tape.number(shift).unwrap();
    let offset = tape.call("subtract", &[1, shift]).unwrap();
    tape.formula(offset).unwrap()
}

#[test]
fn the_name_depends_on_the_steps_that_count() {
    // Stores hold runs under such names, so this one must never change.
    assert_eq!(shifted(3.0, false).text(), "compiled:d52e8e3839796c812b59170e04d0f4da");
    assert_eq!(shifted(3.0, true).text(), shifted(3.0, false).text());
    assert_ne!(shifted(3.0_f64.next_up(), false).text(), shifted(3.0, false).text());
}

#[test]
fn a_bad_step_is_an_error() {
    let mut tape = Tape::new(2).unwrap();
    for (name, operands) in [("sum", &[0][..]), ("add", &[0]), ("add", &[0, 2])] {
        assert!(tape.call(name, operands).is_err());
    }
    assert!(tape.formula(2).is_err() && Tape::new(Tape::MAX_STEPS + 1).is_err());
    assert!(Tape::new(Tape::MAX_STEPS).unwrap().number(1.0).is_err());
}

#[test]
fn a_deep_tape_needs_no_deep_stack() {
    let mut tape = Tape::new(40).unwrap();
    let mut terms: Vec<usize> = (0..40).collect();
    for term in &mut terms {
        (0..5000).for_each(|_| *term = tape.call("abs", &[*term]).unwrap());
    }
    let sum = terms.into_iter().reduce(|sum, term| tape.call("add", &[sum, term]).unwrap());
    assert_eq!(tape.formula(sum.unwrap()).unwrap().value(&[-1.0; 40]), 40.0);
}

#[test]
fn a_long_sum_in_text_has_the_same_bits_at_a_point_as_in_a_swarm() {
    for dim in [2, 7, 8, 9, 33, 100, 257, 600] {
        let points: Vec<f64> = (0..9 * dim).map(|k| libm::sin(k as f64)).collect();
        let text =
            "m = mean(x); max(x*i) + min(x[i-1]) + prod(cos(x/sqrt(i))) + sum((x[i+1] - m)^2)";
        everywhere(&Formula::parse(text, dim).unwrap(), &points);
    }
}

/// A swarm is taken 256 particles at a time, and a point's loop 256 rounds at a time.
#[test]
fn a_matrix_product_is_right_at_every_size_of_swarm_and_loop() {
    for (dim, data, particles) in
        [(3, 5, 1), (7, 7, 43), (2, 256, 257), (5, 300, 600), (70, 33, 20)]
    {
        let points: Vec<f64> = (0..particles * dim).map(|k| libm::sin(k as f64)).collect();
        let last = points[points.len() - dim..].to_vec();
        let mut twin = Twin { tape: Tape::new(dim).unwrap(), values: last };
        let shifted: Vec<usize> = (0..dim).map(|k| twin.call("add", &[k, 0])).collect();
        let mut total = twin.number(0.0);
        for row in 0..data {
            let mut sum = twin.number(row as f64);
            for (k, factor) in (0..dim).chain(shifted.iter().copied()).enumerate() {
                let weight = twin.number(libm::cos((row * k + k) as f64));
                sum = twin.call("mul_add", &[weight, factor, sum]);
            }
            let square = twin.call("multiply", &[sum, sum]);
            total = twin.call("add", &[total, square]);
        }
        let found = everywhere(&twin.tape.formula(total).unwrap(), &points);
        assert_eq!(found[particles - 1], twin.values[total]);
    }
}

#[test]
fn operations_that_are_fused_keep_their_roundings_and_the_sign_of_zero() {
    let points: Vec<f64> = (0..18).map(|k| 1.0 + libm::sin(k as f64) / 3.0).collect();
    let values = |text| everywhere(&Formula::parse(text, 2).unwrap(), &points);
    let products: Vec<f64> = points.chunks(2).flat_map(|x| [x[0] * x[1], x[0]]).collect();
    let cosines = everywhere(&Formula::parse("cos(x1)", 2).unwrap(), &products);
    for (i, x) in points.chunks(2).enumerate() {
        assert_eq!(values("x1*x2 + x1")[i], x[0] * x[1] + x[0]);
        assert_eq!(values("cos(x1*x2) + x1 + x2")[i], cosines[i] + x[0] + x[1]);
        assert_eq!(values("p = x1*x2; cos(p) + p")[i], cosines[i] + x[0] * x[1]);
        assert_eq!(values("c = cos(x1*x2); c + c")[i], 2.0 * cosines[i]);
        assert_eq!(values("sum(x*x)")[i], x[0] * x[0] + x[1] * x[1]);
        assert_eq!(values("sum(hypot(x*3, 0))")[i], x[0] * 3.0 + x[1] * 3.0);
    }
    assert!(everywhere(&Formula::parse("sin(x1)", 1).unwrap(), &[-0.0])[0].is_sign_negative());
}
