//! What each member must do, by its own theory.

use tcbo_sde::{Builtin, Setup, Start};

use crate::{assert_close, placed, scheme};

#[test]
fn a_memory_holds_the_running_minimum() {
    let setup =
        Setup::new(3, 37).scheme(scheme("memory=on memory-lambda=0.2 memory-sigma=1 sigma=2"));
    let mut swarm = setup.swarm(&Builtin::Ackley, 1).unwrap();
    let mut least = swarm.values();
    for _ in 0..50 {
        swarm.step().unwrap();
        least.iter_mut().zip(swarm.values()).for_each(|(least, value)| *least = least.min(value));
        assert_eq!(swarm.best_values().unwrap(), least);
    }
    let remembered =
        placed(3, &swarm.best_positions().unwrap(), "").swarm(&Builtin::Ackley, 1).unwrap();
    assert!(remembered.values() == least && swarm.values() != least);
}

#[test]
fn an_equal_value_leaves_the_memory_alone() {
    let mut swarm = placed(1, &[0.0, 4.0], "memory=on").swarm(&|_: &[f64]| 1.0, 1).unwrap();
    swarm.run(5).unwrap();
    assert!(swarm.best_positions().unwrap() == [0.0, 4.0] && swarm.positions() != [0.0, 4.0]);
}

#[test]
fn partial_batches_keep_the_mean_and_full_ones_do_not() {
    let shift = |update: &str| {
        let settings = format!("alpha=0 sigma=0 dt=0.3 batch=7 batch-update={update}");
        let mut swarm =
            Setup::new(2, 45).scheme(scheme(&settings)).swarm(&Builtin::Ackley, 1).unwrap();
        let before = swarm.mean();
        swarm.run(10).unwrap();
        (swarm.mean()[0] - before[0]).abs()
    };
    assert!(shift("partial") < 1e-15 && shift("full") > 1e-6);
}

#[test]
fn every_order_of_a_shuffle_is_as_likely() {
    let mut swarm = Setup::new(1, 3).scheme(scheme("batch=1")).swarm(&Builtin::Sphere, 1).unwrap();
    // Counts how each order follows from the last. A shuffle that never leaves a particle in its
    // place would give only two of the six.
    let mut counts = std::collections::HashMap::new();
    for _ in 0..6000 {
        let before = swarm.batches();
        swarm.step().unwrap();
        let places: Vec<_> =
            swarm.batches().iter().map(|i| before.iter().position(|j| i == j)).collect();
        *counts.entry(places).or_insert(0.0) += 1.0;
    }
    let is_even = |counts: &[f64]| {
        counts.iter().map(|n| (n - 1000.0) * (n - 1000.0) / 1000.0).sum::<f64>() < 36.0
    };
    // χ² with 5 degrees of freedom: the false-alarm rate is 10⁻⁶.
    assert!(counts.len() == 6 && is_even(&counts.into_values().collect::<Vec<_>>()));
    // The naive shuffle, which swaps with any place, gives the orders 4/27 and 5/27.
    assert!(!is_even(&[4.0, 5.0, 5.0, 5.0, 4.0, 4.0].map(|share| share * 6000.0 / 27.0)));
}

#[test]
fn a_polarised_gaussian_has_its_closed_form() {
    use statrs::distribution::{ContinuousCDF, Normal};
    let (variance, s, alpha, width) = (4.0_f64, 3.0, 1.5, 0.7);
    // Quantiles in place of a sample, so that nothing is random.
    let law = Normal::new(0.0, variance.sqrt()).unwrap();
    let start: Vec<f64> =
        (0..2000).map(|i| law.inverse_cdf((f64::from(i) + 0.5) / 2000.0)).collect();
    let f = |x: &[f64]| x[0] * x[0] / (2.0 * s);
    let swarm =
        placed(1, &start, &format!("alpha={alpha} kernel-width={width}")).swarm(&f, 1).unwrap();
    let expected: Vec<f64> =
        start.iter().map(|x| x / (1.0 + width * width * (1.0 / variance + alpha / s))).collect();
    assert_close(&swarm.consensus_points().unwrap()[100..1900], &expected[100..1900], 1e-4);
}

#[test]
fn one_polarised_swarm_ends_at_all_four_of_himmelblaus_minima() {
    let f = |x: &[f64]| (x[0] * x[0] + x[1] - 11.0).powi(2) + (x[0] + x[1] * x[1] - 7.0).powi(2);
    let found = |width: &str| {
        let settings = format!("dt=0.1 sigma=1.2 alpha=100 kernel-width={width}");
        let setup = Setup::new(2, 200).scheme(scheme(&settings)).start(Start::uniform(-5.0, 5.0));
        let mut swarm = setup.swarm(&f, 1).unwrap();
        swarm.run(200).unwrap();
        let basins = swarm.minima();
        assert_eq!(basins.iter().map(|basin| basin.particles).sum::<usize>(), 200);
        let is_found = |[x, y]: &[f64; 2]| {
            basins.iter().any(|basin| (basin.x[0] - x).hypot(basin.x[1] - y) < 0.05)
        };
        let minima =
            [[3.0, 2.0], [-2.805118, 3.131312], [-3.779310, -3.283186], [3.584428, -1.848126]];
        (
            basins.iter().filter(|basin| basin.particles > 10).count(),
            minima.into_iter().filter(is_found).count(),
        )
    };
    assert_eq!((found("0.1"), found("inf")), ((4, 4), (1, 1)));
}

#[test]
fn the_switch_stops_the_drift_and_not_the_noise() {
    let after = |sigma: u8| {
        let setup = placed(1, &[1.0, 2.0, 9.0], &format!("alpha=0 heaviside=on sigma={sigma}"));
        let mut swarm = setup.swarm(&Builtin::Sphere, 1).unwrap();
        swarm.step().unwrap();
        swarm.positions()
    };
    assert!(after(0)[..2] == [1.0, 2.0] && after(0)[2] < 9.0);
    assert!(after(1)[0] != 1.0 && after(1)[1] != 2.0);
}

#[test]
fn a_quadratic_form_on_the_sphere_falls_to_its_least_eigenvalue() {
    // The tridiagonal Q with 2 and −1 has the eigenvalues 2 − √2, 2 and 2 + √2.
    let form =
        |x: &[f64]| 2.0 * (x[0] * x[0] + x[1] * x[1] + x[2] * x[2] - x[0] * x[1] - x[1] * x[2]);
    for confine in ["projection", "mirror"] {
        let settings = format!("dt=0.1 sigma=0.7 alpha=1e12 domain=sphere:1 confine={confine}");
        let mut swarm = Setup::new(3, 100).scheme(scheme(&settings)).swarm(&form, 1).unwrap();
        swarm.run(300).unwrap();
        assert_close(&[swarm.minima()[0].value], &[2.0 - 2_f64.sqrt()], 1e-7);
    }
}
