//! Searches under constraints. Every seed is fixed, and every minimum is known.

use tcbo_sde::{Constraint, Error, Noise};
use tcbo_search::{Minimum, Search, Stop};

/// Problem 71 of Hock and Schittkowski: one inequality and one equality.
fn hs71(x: &[f64]) -> [f64; 3] {
    let squares: f64 = x.iter().map(|x| x * x).sum();
    [x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2], 25.0 - x.iter().product::<f64>(), squares - 40.0]
}

const HS71: f64 = 17.014_017_3;

fn hs71_search() -> Search {
    Search::within(&[(1.0, 5.0); 4]).constraints(1).equalities(1)
}

/// CEC 2006's g10, whose constraints differ in size by a factor of a million.
fn g10(x: &[f64]) -> [f64; 7] {
    [
        x[0] + x[1] + x[2],
        0.0025 * (x[3] + x[5]) - 1.0,
        0.0025 * (x[4] + x[6] - x[3]) - 1.0,
        0.01 * (x[7] - x[4]) - 1.0,
        833.332_52 * x[3] + 100.0 * x[0] - x[0] * x[5] - 83_333.333,
        1250.0 * (x[4] - x[3]) + x[1] * (x[3] - x[6]),
        1_250_000.0 + x[2] * (x[4] - x[7]) - 2500.0 * x[4],
    ]
}

/// The least sum in the unit ball, which is −√d.
fn ball(x: &[f64]) -> [f64; 2] {
    [x.iter().sum(), x.iter().map(|x| x * x).sum::<f64>() - 1.0]
}

fn ball_search(dim: usize) -> Search {
    Search::within(&vec![(-2.0, 2.0); dim]).constraints(1)
}

#[track_caller]
fn assert_solved(best: &Minimum, minimum: f64) {
    assert!(best.is_feasible && best.violation <= 1e-6, "{best:?}");
    assert!((best.value - minimum).abs() <= 1e-5 * minimum.abs().max(1.0), "{best:?}");
}

type Seen<const N: usize> = (Vec<f64>, [f64; N]);

/// The result, and every point with its outputs.
fn recorded<const N: usize>(
    search: &Search,
    objective: impl Fn(&[f64]) -> [f64; N],
) -> (Minimum, Vec<Seen<N>>) {
    let mut seen = Vec::new();
    let best = search.minimize_constrained(|x| {
        seen.push((x.to_vec(), objective(x)));
        objective(x)
    });
    (best.unwrap(), seen)
}

#[test]
fn classic_problems_take_a_hundred_evaluations_for_each_coordinate() {
    let sides = [[(100.0, 1e4)].as_slice(), &[(1e3, 1e4); 2], &[(10.0, 1e3); 5]].concat();
    for seed in 1..=5 {
        let best = hs71_search().seed(seed).max_evaluations(400).minimize_constrained(hs71);
        assert_solved(&best.unwrap(), HS71);
        let search = Search::within(&sides).constraints(6).seed(seed).max_evaluations(800);
        assert_solved(&search.minimize_constrained(g10).unwrap(), 7049.248);
        let best = ball_search(25).seed(seed).max_evaluations(2500).minimize_constrained(ball);
        assert_solved(&best.unwrap(), -5.0);
    }
}

#[test]
fn the_result_is_the_best_feasible_point_that_was_evaluated() {
    let search = hs71_search();
    let (best, seen) = recorded(&search, hs71);
    let feasible = seen.iter().filter(|(_, [_, g, h])| g.max(h.abs()) <= 1e-6);
    let (x, outputs) = feasible.min_by(|a, b| a.1[0].total_cmp(&b.1[0])).unwrap();
    assert_eq!((&best.x, best.value), (x, outputs[0]));
    assert_eq!(best.violation, outputs[1].max(outputs[2].abs()));
    assert_eq!(best.violation, search.violation(x, outputs));
    assert_eq!((best.stop, best.evaluations), (Stop::Converged, seen.len() as u64));
}

#[test]
fn without_a_feasible_point_it_is_the_least_violating_one() {
    let apart = |x: &[f64]| [x[1], 2.0 - x[0], 3.0 * (x[0] - 1.0) + x[1] * x[1]];
    let search = Search::within(&[(-5.0, 5.0); 2]).constraints(2).max_evaluations(2000);
    let (best, seen) = recorded(&search.clone().target(1e9), apart);
    assert_eq!(
        (best.stop, best.is_feasible, best.is_local_minimum),
        (Stop::Infeasible, false, false)
    );
    let least = seen.iter().map(|(_, [_, g, h])| g.max(*h)).fold(f64::INFINITY, f64::min);
    assert_eq!((best.violation, best.value), (least, best.x[1]));
    assert!((least - 0.75).abs() < 1e-5, "{best:?}");
    let loose = search.constraint_tolerance(1.0).minimize_constrained(apart).unwrap();
    assert!(loose.is_feasible && (loose.value + 1.0).abs() < 1e-6, "{loose:?}");
}

#[test]
fn the_units_of_a_constraint_change_no_point() {
    let search = ball_search(3).constraints(2).start(0.0).constraint_tolerance(0.0);
    let points = |a: f64, b: f64| {
        let objective = |x: &[f64]| [ball(x)[0], a * ball(x)[1], b * (-0.25 - x[0])];
        let (best, seen) = recorded(&search.clone().max_evaluations(300), objective);
        assert_eq!(best.violation, 0.0);
        assert_solved(&best, -0.25 - 1.875_f64.sqrt());
        seen.into_iter().map(|(x, _)| x).collect::<Vec<_>>()
    };
    assert_eq!(points(1.0, 1.0), points(2_f64.powi(40), 2_f64.powi(-40)));
}

#[test]
fn constraints_may_repeat_or_have_no_effect() {
    let repeated = |x: &[f64]| {
        let [value, g, h] = hs71(x);
        [value, g, 3.0 * g, -1.0, 0.0, h, -h, h, 0.7 * h]
    };
    let search = hs71_search().constraints(6).equalities(2).max_evaluations(600);
    assert_solved(&search.minimize_constrained(repeated).unwrap(), HS71);
}

#[test]
fn a_constant_value_leaves_the_constraints_to_be_met() {
    let best =
        hs71_search().max_evaluations(400).minimize_constrained(|x| [1e9, hs71(x)[1], hs71(x)[2]]);
    assert!(best.unwrap().is_feasible);
}

#[test]
fn the_value_or_everything_may_be_undefined_outside() {
    for (failing, side) in [(1, 100.0), (2, 1.0)] {
        let objective = |x: &[f64]| {
            let mut outputs = ball(x);
            if outputs[1] > 0.0 {
                outputs[..failing].fill(f64::NAN);
            }
            outputs
        };
        let search = Search::within(&[(-side, side); 4]).constraints(1).max_evaluations(3000);
        let best = search.minimize_constrained(objective).unwrap();
        assert_solved(&best, -2.0);
        assert!(best.failed_evaluations > 0);
    }
    let never = ball_search(2).minimize_constrained(|x| [x[0], f64::NAN]);
    assert!(matches!(never, Err(Error::NoFiniteValue { .. })), "{never:?}");
}

#[test]
fn a_violation_leads_far_from_the_start() {
    let far = Constraint::parse("x1 + x2 >= 2e6", 2).unwrap();
    let search = Search::from_start(&[0.0, 0.0]).constraint(far).max_evaluations(2000);
    assert_solved(&search.minimize(|x| x[0] * x[0] + x[1] * x[1]).unwrap(), 2e12);
}

#[test]
fn log_and_integer_coordinates_and_maximize_go_with_constraints() {
    let budget = Constraint::parse("1e6*x1 + x2 <= 10.5", 2).unwrap();
    let search = Search::within(&[(1e-12, 1.0), (0.0, 20.0)]).log([0]).integer([1]).maximize(true);
    let best = search.constraint(budget).minimize(|x| 1e6 * x[0] * x[1]).unwrap();
    assert_solved(&best, 27.5);

    let knapsack = |x: &[f64]| {
        [-5.0 * x[0] - 4.0 * x[1] - 3.0 * x[2], 4.0 * x[0] + 3.0 * x[1] + 2.0 * x[2] - 17.0]
    };
    let search = Search::within(&[(0.0, 3.0); 3]).integer(0..3).constraints(1);
    assert_solved(&search.max_evaluations(3000).minimize_constrained(knapsack).unwrap(), -23.0);
}

#[test]
fn swarms_alone_meet_the_constraints_too() {
    let search = hs71_search().noise(Noise::Covariance).target(HS71 + 1e-5);
    assert_solved(&search.minimize_constrained(hs71).unwrap(), HS71);
}

#[test]
fn a_search_resumes_to_the_bit_from_any_point_and_in_any_order() {
    let search = hs71_search().max_evaluations(900);
    let mut optimizer = search.optimizer().unwrap();
    while let Some(mut points) = optimizer.ask() {
        let last = points.pop().unwrap();
        optimizer.tell_constrained(&[&last], &[hs71(&last)]).unwrap();
        optimizer = search.resume(&optimizer.checkpoint()).unwrap();
    }
    let unbroken = search.minimize_constrained(hs71).unwrap();
    assert_eq!(optimizer.minimum().unwrap(), unbroken);

    let mut threaded = search.optimizer().unwrap();
    let worker = |x: &[f64]| Ok::<_, Error>(hs71(x));
    threaded.run_parallel_constrained(&mut [worker; 2], |_| true).unwrap();
    assert_eq!(threaded.minimum().unwrap(), unbroken);

    let formula = Constraint::parse("x1 <= 4", 4).unwrap();
    for other in [
        search.clone().equalities(0),
        search.clone().constraint_tolerance(0.1),
        search.constraint(formula),
    ] {
        assert!(matches!(other.resume(&optimizer.checkpoint()), Err(Error::Checkpoint { .. })));
    }
}

#[test]
fn mistakes_are_errors() {
    let message = |result: Result<Minimum, Error>| result.unwrap_err().to_string();
    assert!(message(hs71_search().minimize_constrained(ball)).contains("is 2, but must be 3"));
    assert!(message(hs71_search().minimize(|x| x[0])).contains("is 1, but must be 3"));
    let mut optimizer = hs71_search().optimizer().unwrap();
    assert!(optimizer.tell(&[1.0]).is_err());
    optimizer.run(|x| Ok::<_, ()>(x[0]), |_| true).unwrap();
    assert!(message(optimizer.minimum()).contains("is 1, but must be 3"));

    let plain = Search::within(&[(0.0, 1.0); 3]);
    let flat = Constraint::parse("x1 <= x2", 2).unwrap();
    assert!(message(plain.clone().constraint(flat).minimize(|x| x[0])).contains("dimension is 2"));
    assert!(message(plain.constraint_tolerance(0.1).minimize(|x| x[0])).contains("no constraints"));
    assert!(hs71_search().constraint_tolerance(-1.0).optimizer().is_err());
    assert!(hs71_search().constraints(usize::MAX).optimizer().is_err());
}

/// The box has 10⁴ feasible wells, and the least is the corner (1, 1, 1, 1). Without broad probes,
/// 15 of these runs find it.
#[test]
fn descents_see_the_trend_below_ripples() {
    let rippled = |x: &[f64]| {
        let term = |x: &f64| x * x + 10.0 * (1.0 - (std::f64::consts::TAU * x).cos());
        [x.iter().map(term).sum(), 1.0 - x[0], 1.0 - x[1], 1.0 - x[2], 1.0 - x[3]]
    };
    let solves = |&seed: &u64| {
        let search = Search::within(&[(-9.0, 11.0); 4]).constraints(4).max_evaluations(300);
        search.seed(seed).minimize_constrained(rippled).unwrap().value < 4.001
    };
    let solved = (0..20).filter(solves).count();
    assert!(solved >= 18, "{solved}");
}
