//! What the search finds.

use tcbo_sde::{Builtin, Noise, Objective, Scheme, reference};
use tcbo_search::{Alpha, Search, Stop, minimize};

use crate::{rosenbrock, square, squared, trace};

#[test]
fn a_parabola_in_one_dimension() {
    let best = minimize(|x| squared(x[0] - 3.0), &[(-5.0, 5.0)]).unwrap();
    assert_eq!((best.x, best.value, best.stop), (vec![3.0], 0.0, Stop::Converged));
}

#[test]
fn a_curved_valley_and_a_field_of_ripples() {
    for seed in 0..3 {
        let search = Search::within(&[(-5.0, 7.0); 4]).seed(seed).target(1e-9);
        assert_eq!(search.minimize(rosenbrock).unwrap().stop, Stop::Target);
        assert_eq!(search.minimize(|x| Builtin::Ackley.value(x)).unwrap().stop, Stop::Target);
    }
}

#[test]
fn a_bowl_in_many_dimensions() {
    for noise in [Noise::Covariance, Noise::Anisotropic] {
        let search = Search::within(&[(-4.0, 5.0); 30]).noise(noise).target(1e-6);
        assert_eq!(search.minimize(|x| Builtin::Sphere.value(x)).unwrap().stop, Stop::Target);
    }
}

#[test]
fn a_minimum_far_beyond_the_scale() {
    let best = Search::around(&[0.0; 2], 1e-3).minimize(|x| squared(x[0] - 1e3) + squared(x[1]));
    assert!(best.unwrap().value < 1e-12);
}

#[test]
fn every_noise_and_every_alpha_rule_finds_a_bowl() {
    let searches = [
        square().noise(Noise::Isotropic),
        square().noise(Noise::Anisotropic),
        square().noise(Noise::Covariance),
        square().alpha(Alpha::Fixed(1e9)),
        square().alpha(Alpha::Geometric { first: 1.0, factor: 1.2 }),
        square().scheme(Scheme::default().alpha(1e12).dt(0.1).sigma(0.8)).particles(50),
    ];
    for search in searches {
        // One of 20 000 uniform points comes this close with probability 6e-6.
        let best = search.minimize(|x| squared(x[0] - 1.0) + squared(x[1])).unwrap();
        assert!(best.value < 1e-8, "{search:?}: {best:?}");
    }
}

#[test]
fn a_seed_fixes_the_run_and_the_value_belongs_to_the_point() {
    let run = |seed| trace(&square().seed(seed).max_evaluations(300), rosenbrock);
    assert_eq!(run(0), run(0));
    assert_ne!(run(0), run(1));
    let (best, points) = run(0);
    assert_eq!(rosenbrock(&best.x), best.value);
    assert!(points.iter().all(|x| rosenbrock(x) >= best.value));
}

#[test]
fn a_start_at_the_optimum_is_never_lost() {
    let start = [0.1, -4.7];
    let needle = |x: &[f64]| if x == start { -1.0 } else { rosenbrock(x) };
    for search in [square().start(start), Search::around(&start, 0.3)] {
        for budget in [1, 3000] {
            assert_eq!(search.clone().max_evaluations(budget).minimize(needle).unwrap().x, start);
        }
    }
}

#[test]
fn units_change_nothing() {
    // Powers of 2 scale without rounding, so the runs agree to the bit.
    let (tiny, huge) = (2_f64.powi(-200), 2_f64.powi(300));
    let plain = square().minimize(rosenbrock).unwrap();
    let bounds = [(-5.0 * tiny, 5.0 * tiny), (-5.0 * huge, 5.0 * huge)];
    let scaled = minimize(|x| tiny * rosenbrock(&[x[0] / tiny, x[1] / huge]), &bounds).unwrap();
    assert_eq!(scaled.x, [plain.x[0] * tiny, plain.x[1] * huge]);
    assert_eq!(scaled.evaluations, plain.evaluations);
}

#[test]
fn a_chosen_scheme_is_the_papers_step_in_every_swarm() {
    // Without noise each step follows from the last, unless a new swarm has begun.
    let scheme = Scheme::default().sigma(0.0).dt(0.5).alpha(0.7).radius(0.5).center([1.0, 0.0]);
    let search = Search::around(&[0.0; 2], 1.0).scheme(scheme.clone()).particles(9).max_restarts(3);
    let (best, points) = trace(&search, |x| Builtin::Sphere.value(x));
    let steps: Vec<Vec<f64>> = points.chunks(9).map(<[_]>::concat).collect();
    let follows = |pair: &&[Vec<f64>]| {
        let mut expected = pair[0].clone();
        reference::step(Builtin::Sphere, &scheme, 2, &mut expected, || 0.0);
        expected.iter().zip(&pair[1]).all(|(a, b)| (a - b).abs() < 1e-13)
    };
    assert_eq!(best.stop, Stop::MaxRestarts);
    assert_eq!(steps.windows(2).filter(|pair| !follows(pair)).count(), 3);
}

#[test]
fn a_thousand_dimensions_take_a_number_of_evaluations_linear_in_d() {
    let search = Search::around(&[1.0; 1000], 0.5).target(1e-6);
    for (condition, budget) in [(1.0, 150_000), (1e4_f64, 1_000_000)] {
        let weights: Vec<f64> = (0..1000).map(|k| condition.powf(f64::from(k) / 999.0)).collect();
        let f = |x: &[f64]| x.iter().zip(&weights).map(|(x, weight)| weight * x * x).sum();
        assert_eq!(search.clone().max_evaluations(budget).minimize(f).unwrap().stop, Stop::Target);
    }
}

#[test]
fn a_swarm_alone_learns_the_scales_and_the_turn_of_a_valley() {
    let alone = |dim, budget| {
        let search = Search::around(&vec![1.0; dim], 0.5).noise(Noise::Covariance);
        search.max_restarts(0).max_evaluations(budget).target(1e-6)
    };
    // At d = 250 the covariance is in blocks.
    let scaled = |x: &[f64]| x.iter().zip(0..).map(|(x, k)| 1.04_f64.powi(k) * x * x).sum();
    assert_eq!(alone(250, 100_000).minimize(scaled).unwrap().stop, Stop::Target);
    let turned = |x: &[f64]| 1e6 * squared(x.iter().sum()) + Builtin::Sphere.value(x);
    assert_eq!(alone(10, 5000).minimize(turned).unwrap().stop, Stop::Target);
}

#[test]
fn a_smooth_valley_takes_few_evaluations() {
    for seed in 0..20 {
        let search = Search::from_start(&[-1.2, 1.0]).seed(seed).target(1e-8).max_evaluations(400);
        assert_eq!(search.minimize(rosenbrock).unwrap().stop, Stop::Target);
    }
}

#[test]
fn independent_coordinates_are_solved_one_by_one() {
    let search = Search::within(&[(-4.0, 5.0); 20]).target(1e-8).max_evaluations(20_000);
    assert_eq!(search.minimize(|x| Builtin::Rastrigin(10.0).value(x)).unwrap().stop, Stop::Target);
}
