//! What a swarm asks of a user's function, and what it makes of the answers.

use std::cell::RefCell;

use tcbo_sde::{CodePath, Formula, Objective, Scheme, Setup, Start, Supplied};

use crate::same;

/// A swarm's positions and values after a step that throws every `gap`th particle to infinity.
fn after_overflow(objective: &dyn Objective, setup: Setup, gap: usize) -> (Vec<f64>, Vec<f64>) {
    let mut swarm = setup.scheme(Scheme::default().sigma(1e300)).swarm(objective, 1).unwrap();
    let dim = swarm.dim();
    let mut increments = vec![0.0; dim * swarm.particles()];
    for i in (1..swarm.particles()).step_by(gap) {
        increments[i * dim + i % dim] = 1e300;
    }
    let far = vec![100.0; dim];
    swarm.step_with(Supplied::default().increments(&increments).consensus(&far)).unwrap();
    (swarm.positions(), swarm.values())
}

#[test]
fn a_closure_is_asked_for_the_finite_points_in_order_and_a_formula_agrees() {
    let sizes = [(1, 2), (2, 8), (3, 43), (8, 64), (15, 75), (17, 33)];
    for (path, (dim, particles)) in CodePath::available().flat_map(|path| sizes.map(|s| (path, s)))
    {
        for gap in [1, 3, 20] {
            let setup = Setup::new(dim, particles).code_path(path);
            let plain =
                |x: &[f64]| if x[0] > 3.0 { f64::NEG_INFINITY } else { x[dim - 1].min(5.0) };
            let asked = RefCell::new(Vec::new());
            let closure = |x: &[f64]| {
                asked.borrow_mut().extend_from_slice(x);
                plain(x)
            };
            let (positions, values) = after_overflow(&closure, setup.clone(), gap);

            let is_finite = |x: &&[f64]| x.iter().all(|x| x.is_finite());
            let finite: Vec<f64> =
                positions.chunks(dim).filter(is_finite).flatten().copied().collect();
            assert!(finite.len() < positions.len());
            assert_eq!(asked.borrow()[dim * particles..], finite);

            let formula = Formula::parse("where(x1 > 3, -1/0, min(x[d], 5))", dim).unwrap();
            let (_, by_formula) = after_overflow(&formula, setup, gap);
            for ((x, value), by_formula) in positions.chunks(dim).zip(values).zip(by_formula) {
                let usable = is_finite(&x) && plain(x).is_finite();
                let expected = if usable { plain(x) } else { f64::NAN };
                assert!(same(value, expected) && same(by_formula, expected), "{x:?}");
            }
        }
    }
}

#[test]
fn a_formula_of_another_dimension_has_no_values() {
    let formula = Formula::parse("x3", 3).unwrap();
    let swarm = Setup::new(2, 1).start(Start::given([1.0, 2.0])).swarm(&formula, 1).unwrap();
    assert!(swarm.values()[0].is_nan());
}
