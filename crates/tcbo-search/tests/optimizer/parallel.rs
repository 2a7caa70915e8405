//! Searches that are planned for many workers.

use tcbo_sde::Noise;
use tcbo_search::{Search, Stop};

use crate::{finish, rosenbrock, square};

#[test]
fn every_round_is_full() {
    for workers in [2, 7, 32, 300] {
        let plain = square().parallel(workers).max_evaluations(40 * workers as u64);
        let others = [
            plain.clone().noisy(true),
            plain.clone().particles(5),
            plain.clone().noise(Noise::Anisotropic),
        ];
        for search in others.into_iter().chain([plain]) {
            let mut optimizer = search.optimizer().unwrap();
            while let Some(points) = optimizer.ask() {
                assert_eq!(points.len(), workers, "{search:?}");
                optimizer.tell(&points.iter().map(|x| rosenbrock(x)).collect::<Vec<_>>()).unwrap();
            }
        }
    }
}

#[test]
fn more_workers_need_fewer_rounds() {
    // One at a time, this takes about a thousand evaluations.
    for seed in 0..5 {
        let search = Search::from_start(&[-1.2; 6]).seed(seed).target(1e-8).parallel(16);
        let best = search.max_evaluations(16 * 250).minimize(rosenbrock).unwrap();
        assert_eq!(best.stop, Stop::Target, "{best:?}");
    }
    assert_eq!(square().parallel(16).minimize(rosenbrock).unwrap().stop, Stop::Converged);
}

#[test]
fn resuming_gives_the_bits_of_an_unbroken_run_in_each_mode() {
    // The noise is a function of the point, so that both runs see the same.
    let f = |x: &[f64]| rosenbrock(x) + (1e9 * x[0]).sin();
    for search in [square().parallel(40), square().noisy(true), square().noisy(true).parallel(7)] {
        let mut checkpoint = search.optimizer().unwrap().checkpoint();
        for budget in (1..=1501).step_by(75) {
            let resumed = search.clone().max_evaluations(budget).resume(&checkpoint).unwrap();
            checkpoint = finish(resumed, f).checkpoint();
        }
        assert!(square().resume(&checkpoint).is_err());
        let unbroken = finish(search.max_evaluations(1501).optimizer().unwrap(), f);
        assert_eq!(checkpoint, unbroken.checkpoint());
    }
}
