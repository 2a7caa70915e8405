//! Boxes, and settings that make no sense.

use tcbo_sde::{Noise, Scheme};
use tcbo_search::{Alpha, Search, Stop, minimize};

use crate::{square, squared, trace};

#[test]
fn a_minimum_on_a_face_is_exactly_the_bound() {
    assert_eq!(minimize(|x| x[0], &[(-5.0, 5.0)]).unwrap().x, [-5.0]);
    assert_eq!(minimize(|x| x[0] - x[1], &[(0.1, 0.7), (0.1, 0.3)]).unwrap().x, [0.1, 0.3]);
}

#[test]
fn a_minimum_next_to_a_corner_is_not_mistaken_for_it() {
    for (dim, side) in [(1, 1e3), (1, 1e9), (2, 1e3), (2, 1e9), (5, 1e6)] {
        let best = minimize(|x| x.iter().map(|x| squared(x - 3.0)).sum(), &vec![(0.0, side); dim]);
        assert!(best.as_ref().unwrap().value < 1e-9, "{side}: {best:?}");
    }
}

#[test]
fn every_point_is_finite_and_inside() {
    let boxes = [[(0.001, 0.5), (5.0, 30.0)], [(-8e307, 8e307), (0.0, 5e-324)]];
    let wild = Scheme::default().sigma(1e200).truncation(f64::INFINITY);
    for sides in boxes {
        let search = Search::within(&sides).max_evaluations(3000);
        for search in [search.clone().scheme(wild.clone()), search.clone().scale(1e300), search] {
            for x in trace(&search, |x| x[0].sin() - x[1]).1 {
                assert!(
                    x.iter().zip(sides).all(|(x, (low, high))| (low..=high).contains(x)),
                    "{x:?}"
                );
            }
        }
    }
}

#[test]
fn a_side_without_length_fixes_its_coordinate() {
    let (best, points) = trace(&Search::within(&[(1.0, 1.0), (0.0, 2.0)]), |x| squared(x[1] - 0.3));
    assert!(points.iter().all(|x| x[0] == 1.0) && best.value < 1e-25);
    let only = minimize(|x| x[0], &[(1.0, 1.0)]).unwrap();
    assert_eq!((only.x, only.evaluations, only.stop), (vec![1.0], 1, Stop::Converged));
}

#[test]
fn bad_settings_are_named() {
    let shaped = Scheme::default().noise(Noise::Covariance);
    let cases = [
        (Search::within(&[(5.0, -5.0)]), "5.0:-5.0"),
        (Search::within(&[(-1e308, 1e308)]), "finite length"),
        (Search::within(&[(f64::INFINITY, f64::INFINITY)]), "inf:inf"),
        (Search::within(&[(f64::NAN, 1.0)]), "NaN:1.0"),
        (Search::within(&[]), "dim is 0"),
        (Search::around(&[1e20], 1.0), "large enough"),
        (Search::around(&[0.0; 1001], 1.0).scheme(shaped), "at most 1000"),
        (square().log([0]), "-5.0:5.0"),
        (square().log([2]), "log is 2"),
        (square().integer([usize::MAX]), "from 0 to 1"),
        (Search::from_start(&[0.0]).log([0]), "above 0"),
        (Search::within(&[(0.2, 0.8)]).integer([0]), "whole number"),
        (square().start([0.0, 6.0]), "start is 6.0"),
        (square().start([0.0; 3]), "a list of 3"),
        (square().scale(0.0), "scale is 0.0"),
        (square().particles(1), "particles is 1"),
        (square().particles(usize::MAX), "limit"),
        (square().max_evaluations(0), "max-evals is 0"),
        (square().target(f64::NAN), "target"),
        (square().alpha(Alpha::EffectiveSampleSize(1.0)), "ess is 1.0"),
        (square().alpha(Alpha::Geometric { first: 1.0, factor: 0.5 }), "alpha-growth"),
        (square().scheme(Scheme::default().dt(0.0)), "dt is 0.0"),
    ];
    for (search, expected) in cases {
        let message = search.minimize(|_| panic!("evaluated")).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
