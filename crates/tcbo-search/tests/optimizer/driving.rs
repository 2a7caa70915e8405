//! Ask and tell, threads, errors and callbacks all take the same path.

use tcbo_search::Stop;

use crate::{finish, rosenbrock, square};

#[test]
fn values_may_be_told_one_at_a_time() {
    let search = square().target(1e-3);
    let mut optimizer = search.optimizer().unwrap();
    while let Some(points) = optimizer.ask() {
        assert!(optimizer.tell(&vec![0.0; points.len() + 1]).is_err());
        optimizer.tell(&[rosenbrock(&points[0])]).unwrap();
    }
    assert!(optimizer.tell(&[0.0]).is_err());
    assert_eq!(optimizer.minimum(), search.minimize(rosenbrock));
}

#[test]
fn values_may_be_told_by_their_points_in_any_order() {
    for search in [square(), square().integer([0, 1])].map(|it| it.max_evaluations(403)) {
        let mut optimizer = search.optimizer().unwrap();
        let (mut count, mut least) = (0, f64::INFINITY);
        while let Some(points) = optimizer.ask() {
            let last = &points[points.len() - 1];
            assert!(optimizer.tell_at(&[last, &vec![0.1, 9.0]], &[0.0; 2]).is_err());
            assert!(optimizer.tell_at(&[last], &[]).is_err());
            optimizer.tell_at(&[last], &[rosenbrock(last)]).unwrap();
            optimizer = search.resume(&optimizer.checkpoint()).unwrap();
            (count, least) = (count + 1, least.min(rosenbrock(last)));
            assert_eq!(
                (optimizer.evaluations(), optimizer.minimum().unwrap().value),
                (count, least)
            );
        }
        assert_eq!(optimizer.minimum(), search.minimize(rosenbrock));
    }
}

#[test]
fn threads_give_the_serial_result_up_to_an_error_too() {
    for threshold in [0.0, 0.01] {
        let f = |x: &[f64]| Some(rosenbrock(x)).filter(|&v| v >= threshold).ok_or(x.to_vec());
        let begin = || square().max_evaluations(1001).optimizer().unwrap();
        let mut serial = begin();
        let outcome = serial.run(f, |_| true);
        assert_eq!(outcome.is_err(), threshold > 0.0);
        for threads in [1, 3, 40] {
            let mut parallel = begin();
            assert_eq!(parallel.run_parallel(&mut vec![f; threads], |_| true), outcome);
            assert_eq!(parallel.checkpoint(), serial.checkpoint());
        }
    }
}

#[test]
fn a_search_goes_on_after_an_error_or_a_callback() {
    let mut optimizer = square().optimizer().unwrap();
    let mut calls = 0..33;
    let failing = |x: &[f64]| calls.next().map(|_| rosenbrock(x)).ok_or("broken");
    assert_eq!(optimizer.run(failing, |_| true), Err("broken"));
    assert_eq!(optimizer.evaluations(), 33);

    optimizer.run(|x| Ok::<_, ()>(rosenbrock(x)), |now| now.evaluations() < 100).unwrap();
    assert_eq!(optimizer.minimum().unwrap().stop, Stop::Interrupted);
    assert_eq!(finish(optimizer, rosenbrock).minimum(), square().minimize(rosenbrock));
}

#[test]
fn the_curve_of_records_is_thinned_but_keeps_its_ends() {
    let mut optimizer = square().max_evaluations(50_000).optimizer().unwrap();
    let mut values = (1..).map(|evaluation: u32| -f64::from(evaluation));
    optimizer.run(|_| values.next().ok_or(()), |_| true).unwrap();
    let (curve, last) = (optimizer.improvements(), optimizer.evaluations());
    assert!(last > 10_000 && curve.len() < 1500, "{last} {}", curve.len());
    assert_eq!((curve[0].0, curve[curve.len() - 1].0), (1, last));
    assert!(curve.iter().all(|&(at, value)| value == -(at as f64)));
    assert!(curve.windows(2).all(|pair| pair[1].0 <= pair[0].0 + pair[0].0 / 100 + 1));
}
