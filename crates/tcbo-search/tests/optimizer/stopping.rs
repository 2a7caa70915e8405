//! Each reason to stop, and values that are not finite.

use std::time::Duration;

use tcbo_sde::Error;
use tcbo_search::{Search, Stop};

use crate::{rosenbrock, square, squared, trace};

#[test]
fn a_budget_holds_whatever_the_swarm_size() {
    for particles in [2, 7, 20, 1000] {
        let (best, points) = trace(&square().particles(particles).max_evaluations(20), rosenbrock);
        assert_eq!((points.len(), best.evaluations, best.stop), (20, 20, Stop::MaxEvaluations));
    }
}

#[test]
fn a_constant_stops_by_itself() {
    let best = square().max_evaluations(u64::MAX).minimize(|_| 7.0).unwrap();
    assert_eq!((best.stop.to_string(), best.value), ("constant".into(), 7.0));
    let with_holes = square().max_restarts(3).minimize(|x| if x[0] < 0.0 { f64::NAN } else { 7.0 });
    assert_eq!(with_holes.unwrap().stop, Stop::Constant);
}

#[test]
fn a_stall_counts_from_the_best_value() {
    // The best value is the 22nd, and the gain at the 40th is below the tolerance.
    let stalled = |search: Search| {
        let mut values = (1..)
            .map(|at| [(22, 7.0), (40, 6.99)].iter().find(|it| it.0 == at).map_or(8.0, |it| it.1));
        let best = search.particles(10).stall(25).minimize(|_| values.next().unwrap()).unwrap();
        (best.stop, best.evaluations)
    };
    assert_eq!(stalled(square()), (Stop::Stall, 70));
    assert_eq!(stalled(square().tolerance(0.1)), (Stop::Stall, 50));
}

#[test]
fn a_target_ends_the_step_that_reaches_it() {
    let (best, points) = trace(&square().particles(10).target(0.01), rosenbrock);
    let first = points.iter().position(|x| rosenbrock(x) <= 0.01).unwrap();
    assert_eq!((best.stop, points.len()), (Stop::Target, (first + 1).next_multiple_of(10)));
}

#[test]
fn a_time_limit_that_has_passed() {
    let mut optimizer = square().time_limit(Duration::ZERO).optimizer().unwrap();
    optimizer.tell(&[1.0]).unwrap();
    assert_eq!((optimizer.ask(), optimizer.minimum().unwrap().stop), (None, Stop::TimeLimit));
    assert!(square().time_limit(Duration::MAX).minimize(rosenbrock).is_ok());
}

#[test]
fn a_slope_without_bounds_is_unbounded() {
    let (best, points) = trace(&Search::around(&[0.0], 1.0), |x| x[0]);
    assert!(best.stop == Stop::Unbounded && points.iter().all(|x| x[0].is_finite()), "{best:?}");
}

#[test]
fn failed_values_are_counted_and_passed_over() {
    for failure in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let half =
            |x: &[f64]| if x[0] < 0.0 { failure } else { squared(x[0] - 1.0) + squared(x[1]) };
        let (best, points) = trace(&square(), half);
        let failed = points.iter().filter(|x| x[0] < 0.0).count() as u64;
        assert!(best.value.abs() < 1e-20 && failed > 0 && best.failed_evaluations == failed);
    }
}

#[test]
fn nan_everywhere_is_an_error() {
    let result = square().max_evaluations(u64::MAX).minimize(|_| f64::NAN);
    assert!(matches!(result, Err(Error::NoFiniteValue { .. })));
}

#[test]
fn values_whose_differences_overflow() {
    let best = square().minimize(|x| f64::MAX * (x[0] / 5.0)).unwrap();
    assert_eq!(best.value, f64::MIN);
}
