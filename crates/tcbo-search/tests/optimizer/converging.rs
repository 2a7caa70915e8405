//! A solved problem ends, and a rugged one goes on.

use tcbo_sde::{Builtin, Objective};
use tcbo_search::{Search, Stop};

use crate::{rosenbrock, square, squared};

fn bowl(x: &[f64]) -> f64 {
    7.0 + x.iter().zip(1..).map(|(x, k)| f64::from(k) * squared(x - 1.3)).sum::<f64>()
}

#[test]
fn a_bowl_ends_within_1500_evaluations_for_each_coordinate() {
    for (dim, seed) in [1, 2, 5, 12].into_iter().flat_map(|dim| (0..5).map(move |seed| (dim, seed)))
    {
        for search in [Search::within(&vec![(-5.0, 5.0); dim]), Search::from_start(&vec![3.0; dim])]
        {
            let best = search.seed(seed).max_evaluations(1500 * dim as u64).minimize(bowl).unwrap();
            assert!(best.stop == Stop::Converged && best.value < 7.0 + 1e-12, "{best:?}");
        }
    }
}

#[test]
fn rounded_values_and_equal_minima_agree() {
    let objectives: [fn(&[f64]) -> f64; 4] = [
        |x| f64::from((1.0 + rosenbrock(x)) as f32),
        |x| {
            f64::from(
                x.iter().map(|&x| (x as f32 - 0.3).powi(2) + 0.1 * x as f32 + 1.0).sum::<f32>(),
            ) / 3.0
        },
        |x| squared(x[0] * x[1] - 2.0) + squared(x[0] + x[1] - 3.0),
        |x| 5.0 + squared(x[0] * x[0] - 2.0) + squared(x[1] * x[1] - 3.0),
    ];
    for (f, seed) in objectives.into_iter().flat_map(|f| (0..5).map(move |seed| (f, seed))) {
        assert_eq!(square().seed(seed).minimize(f).unwrap().stop, Stop::Converged);
    }
}

#[test]
fn a_rugged_function_is_not_left_at_a_local_minimum() {
    let problems =
        [(Builtin::Rastrigin(10.0), 5.0), (Builtin::Griewank, 600.0), (Builtin::Salomon, 100.0)];
    for ((f, side), seed) in problems.into_iter().flat_map(|it| (0..5).map(move |seed| (it, seed)))
    {
        let turned =
            |x: &[f64]| 100.0 + f.value(&[0.6 * x[0] + 0.8 * x[1] - 2.0, 0.8 * x[0] - 0.6 * x[1]]);
        let best = Search::within(&[(-side, side); 2]).seed(seed).minimize(turned).unwrap();
        assert!(best.stop == Stop::MaxEvaluations || best.value < 100.0 + 1e-6, "{f}: {best:?}");
    }
}

#[test]
fn a_tolerance_saves_the_last_digits() {
    let kinked = |x: &[f64]| (x[0] + x[1] - 1.0).abs() + 3.0 * (x[0] - x[1]).abs().sqrt();
    for seed in 0..5 {
        let [rough, fine] =
            [1e-2, 0.0].map(|it| square().seed(seed).tolerance(it).minimize(kinked).unwrap());
        assert!(rough.stop == Stop::Converged && rough.value < 1e-2, "{rough:?}");
        assert!(2 * rough.evaluations < fine.evaluations, "{rough:?} {fine:?}");
    }
}

#[test]
fn a_result_says_whether_it_is_the_bottom_of_its_basin() {
    for budget in (1..600).step_by(7) {
        let best = square().max_evaluations(budget).minimize(rosenbrock).unwrap();
        assert!(if best.is_local_minimum { best.value < 1e-15 } else { budget < 500 }, "{best:?}");
    }
    assert!(!square().max_evaluations(500).minimize(|_| 7.0).unwrap().is_local_minimum);
}

#[test]
fn a_short_polish_vouches_for_the_bottom_of_a_ripple() {
    let ripple = |x: &f64| x * x + 10.0 - 10.0 * (std::f64::consts::TAU * x).cos();
    for seed in 0..100 {
        let search = square().seed(seed).polish_after(100).max_evaluations(200);
        let best = search.minimize(|x| x.iter().map(ripple).sum()).unwrap();
        assert!(best.is_local_minimum, "{seed}: {best:?}");
    }
}
