//! Open sides, log and integer coordinates, and maximising.

use tcbo_search::{Search, Stop};

use crate::{assert_finds, finish, rosenbrock, square, squared, trace};

const INF: f64 = f64::INFINITY;

#[test]
fn open_and_mixed_sides() {
    let sides = [(0.0, INF), (-INF, -2.0), (-INF, INF), (1.0, 2.0), (1e6, INF)];
    let f = |x: &[f64]| {
        assert!(x.iter().zip(sides).all(|(x, s)| x.is_finite() && (s.0..=s.1).contains(x)));
        x.iter().zip([4e3, 5.0, -70.0, 1.5, 0.0]).map(|(x, to)| (x - to).abs().ln_1p()).sum()
    };
    assert_finds(&Search::within(&sides), f, &[4e3, -2.0, -70.0, 1.5, 1e6], 1e-9);
}

#[test]
fn only_an_open_side_is_unbounded() {
    let search = Search::within(&[(0.0, INF)]);
    assert_eq!(search.minimize(|x| -x[0]).unwrap().stop, Stop::Unbounded);
    let best = search.minimize(|x| x[0]).unwrap();
    assert_eq!((best.x, best.stop), (vec![0.0], Stop::Converged));
    assert_eq!(search.log([0]).minimize(|x| -x[0].ln()).unwrap().stop, Stop::Unbounded);
}

#[test]
fn a_log_coordinate_spans_decades() {
    let f = |x: &[f64]| squared(x[0].log10() + 17.0) + squared(x[1] + 1.0);
    for side in [(1e-20, 1.0), (1e-300, 1e300), (0.0, 1.0), (0.0, INF), (-INF, INF)] {
        assert_finds(&Search::within(&[side, (-5.0, 5.0)]).log([0]), f, &[1e-17, -1.0], 1e-9);
    }
    let (_, points) = trace(&Search::from_start(&[0.3, 1.0]).log([0]), f);
    assert!(points[0] == [0.3, 1.0] && points.iter().all(|x| x[0] > 0.0));
    let faces = Search::within(&[(3e-7, 0.7); 2]).log([0, 1]).minimize(|x| x[0] / x[1]).unwrap();
    assert_eq!(faces.x, [3e-7, 0.7]);
}

#[test]
fn integer_coordinates_are_whole() {
    // The best whole x₁ is not the one nearest to the best real x₁.
    let coupled = |x: &[f64]| {
        assert!(x[0].fract() == 0.0 && x[2].fract() == 0.0 && (-7.0..=20.0).contains(&x[0]));
        squared(x[0] - 3.4) + 50.0 * squared(x[1] - x[0]) + 9.0 * squared(x[2] - x[0] / 2.0)
    };
    let search = Search::within(&[(-7.5, 20.2), (-9.0, 9.0), (-INF, INF)]).integer([0, 2]);
    assert_finds(&search, coupled, &[4.0, 4.0, 2.0], 1e-6);
    assert_finds(&search.start(0.4), coupled, &[4.0, 4.0, 2.0], 1e-6);

    let bits = [1.0, 0.0, 0.0, 1.0, 1.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 0.0];
    let wrong = |x: &[f64]| x.iter().zip(bits).map(|(x, bit)| (x - bit).abs()).sum();
    let search = Search::within(&[(0.0, 1.0); 12]).integer(0..12).max_evaluations(1000);
    assert_finds(&search, wrong, &bits, 0.0);
    let count = Search::within(&[(1.0, 1e9)]).integer([0]).log([0]);
    assert_finds(&count, |x| squared((x[0] / 12_345.2).ln()), &[12_345.0], 0.0);
}

#[test]
fn maximising_is_minimising_with_the_sign_turned() {
    let least = finish(square().target(1e-9).optimizer().unwrap(), rosenbrock);
    let search = square().target(-1e-9).maximize(true);
    let most = finish(search.optimizer().unwrap(), |x| -rosenbrock(x));
    let turned: Vec<_> = least.improvements().iter().map(|&(at, value)| (at, -value)).collect();
    assert_eq!(most.improvements(), turned);
    let (least, most) = (least.minimum().unwrap(), most.minimum().unwrap());
    assert_eq!((most.x, -most.value, most.stop), (least.x, least.value, Stop::Target));
    assert_eq!(square().maximize(true).minimize(|x| x[0] - x[1]).unwrap().value, 10.0);
}
