//! Random values.

use tcbo_sde::{Seed, normals};
use tcbo_search::{Minimum, Search, Stop};

use crate::{square, squared, trace};

fn bowl(x: &[f64]) -> f64 {
    squared(x[0] - 1.0) + 4.0 * squared(x[0] + x[1])
}

/// Searches `sign` · bowl + N(0, 1).
fn run(search: Search, sign: f64, seed: u64, budget: usize) -> Minimum {
    let mut noise = normals(Seed::new(seed).derive("noise"), budget).unwrap().into_iter();
    let search = search.seed(seed).max_evaluations(budget as u64).maximize(sign < 0.0);
    search.minimize(|x| sign * bowl(x) + noise.next().unwrap()).unwrap()
}

/// With 20 values, two standard errors cover 94 %. A count of 200 then lies outside 174 to 198
/// with probability below 0.001. The luckiest draw lies more than 2 too low, and is never covered.
#[test]
fn the_interval_covers_the_true_value_as_often_as_it_says() {
    let covered = |noisy: bool, runs: u64| {
        let covers = |&seed: &u64| {
            let sign = if seed % 2 == 0 { 1.0 } else { -1.0 };
            let best = run(square().noisy(noisy), sign, seed, 600);
            (best.value - sign * bowl(&best.x)).abs() <= 2.0 * best.standard_error.unwrap_or(0.22)
        };
        (0..runs).filter(covers).count()
    };
    assert!((174..=198).contains(&covered(true, 200)));
    assert_eq!(covered(false, 10), 0);
}

#[test]
fn the_consensus_is_far_better_than_the_luckiest_point() {
    let error = |noisy| {
        (0..10).map(|seed| bowl(&run(square().noisy(noisy), 1.0, seed, 4000).x)).sum::<f64>() / 10.0
    };
    let (consensus, luckiest) = (error(true), error(false));
    assert!(consensus < 0.03 && luckiest > 3.0 * consensus, "{consensus} {luckiest}");
}

/// Wells that are far deeper than the noise, and so many that a swarm's average lies between them.
/// A record is looked at if it is better by 3 times the noise.
#[test]
fn a_landscape_that_is_rougher_than_the_noise_gives_one_of_its_wells() {
    let wells = |x: &[f64]| x.iter().map(|x| 30.0 * squared((40.0 * x).sin())).sum::<f64>();
    for seed in 0..10 {
        let mut noise = normals(Seed::new(seed), 4000).unwrap().into_iter();
        let search = square().noisy(true).max_evaluations(4000).seed(seed);
        let best = search.minimize(|x| wells(x) + noise.next().unwrap()).unwrap();
        assert!(wells(&best.x) < 3.0 && (best.value - wells(&best.x)).abs() < 1.0, "{best:?}");
    }
}

#[test]
fn a_wild_draw_is_not_taken_for_a_well() {
    for seed in 0..10 {
        let mut noise = normals(Seed::new(seed), 4000).unwrap().into_iter().enumerate();
        let mut draw =
            || noise.next().map(|(i, z)| if i % 700 == 10 { -1e-1 * i as f64 } else { z });
        let search = square().noisy(true).max_evaluations(4000).seed(seed);
        let best = search.minimize(|x| bowl(x) + draw().unwrap()).unwrap();
        assert!(bowl(&best.x) < 0.2, "{best:?}");
    }
}

fn chance(x: &[f64]) -> f64 {
    0.8 * (-bowl(x) / 8.0).exp()
}

/// Maximises successes that come with that chance. Φ(z) = 1 − erfc(z / √2) / 2 is uniform.
fn gamble(search: Search, seed: u64) -> Minimum {
    let mut noise = normals(Seed::new(seed).derive("noise"), 8000).unwrap().into_iter();
    let mut uniform = || libm::erfc(noise.next().unwrap() / 2_f64.sqrt()) / 2.0;
    let search = search.noisy(true).maximize(true).max_evaluations(8000).seed(seed);
    search.minimize(|x| f64::from(uniform() < chance(x))).unwrap()
}

/// A small swarm that was lucky can still win now and then.
#[test]
fn successes_and_failures_lead_to_the_greatest_chance() {
    let chances: Vec<f64> = (0..30).map(|seed| chance(&gamble(square(), seed).x)).collect();
    assert!(chances.iter().filter(|&&chance| chance < 0.75).count() <= 2, "{chances:?}");
}

/// A mean of 20 or more has a standard error below 0.09, so without a bias the mean of 100 is off
/// by 0.03 with probability below 0.001. A stop on the mean's own error gives 0.07.
#[test]
fn a_tolerance_does_not_pick_a_lucky_mean_of_successes() {
    let runs = (0..100).map(|seed| gamble(square().tolerance(0.1), seed));
    let bias = runs.map(|best| best.value - chance(&best.x)).sum::<f64>() / 100.0;
    assert!(bias.abs() < 0.03, "{bias}");
}

#[test]
fn noise_is_noticed_where_it_is_not_declared() {
    assert!((0..10).all(|seed| run(square(), 1.0, seed, 500).is_noisy));
    assert!(!square().minimize(bowl).unwrap().is_noisy);
}

#[test]
fn a_lucky_draw_stops_nothing() {
    let noisy = || square().noisy(true);
    assert_eq!(run(noisy().target(-1.0), 1.0, 1, 3000).stop, Stop::MaxEvaluations);
    assert_eq!(run(noisy().target(1.0), 1.0, 1, 3000).stop, Stop::Target);
    assert_eq!(run(noisy().tolerance(0.7), 1.0, 1, 9000).stop, Stop::Converged);
    assert_eq!(run(noisy(), 1.0, 1, 5).standard_error, Some(f64::INFINITY));
}

/// Without a bias, the sum of n scores lies beyond 4 √n with probability below 0.001. That of the
/// means which first met the target does.
#[test]
fn a_mean_that_meets_the_target_has_no_bias() {
    let runs = (0..100).map(|seed| run(square().noisy(true).target(0.4), 1.0, seed, 3000));
    let met: Vec<_> = runs.filter(|best| best.stop == Stop::Target).collect();
    assert!(met.len() > 50 && met.iter().all(|best| best.value <= 0.4), "{}", met.len());
    let sum: f64 = met.iter().map(|it| (it.value - bowl(&it.x)) / it.standard_error.unwrap()).sum();
    assert!(sum.abs() < 4.0 * (met.len() as f64).sqrt(), "{sum} of {}", met.len());
}

/// About 1 run in 200 is that lucky, so more than 4 of 100 are with probability below 0.001.
#[test]
fn a_target_just_below_the_minimum_is_seldom_met() {
    let runs = (0..100).map(|seed| run(square().noisy(true).target(-0.1), 1.0, seed, 3000));
    assert!(runs.filter(|best| best.stop == Stop::Target).count() <= 4);
}

#[test]
fn the_last_swarms_answer_is_assessed_before_the_search_ends() {
    for seed in 0..5 {
        let rough = |x: &[f64]| bowl(x) + (1e9 * x[0]).sin();
        let (best, points) = trace(&square().noisy(true).max_restarts(0).seed(seed), rough);
        let last = &points[points.len() - 1];
        assert!(points.iter().rev().take(20).all(|x| x == last) && best.value <= rough(last));
    }
}

#[test]
fn a_tolerance_above_the_noise_does_not_end_the_search_early() {
    for seed in 0..10 {
        let mut noise = normals(Seed::new(seed), 20_000).unwrap().into_iter();
        let search = square().noisy(true).tolerance(0.1).seed(seed);
        let best = search.minimize(|x| bowl(x) + 0.01 * noise.next().unwrap()).unwrap();
        assert!(best.stop == Stop::Converged && bowl(&best.x) < 0.1, "{best:?}");
    }
}

#[test]
fn values_without_noise_are_minimised_all_the_same() {
    let best = square().noisy(true).max_restarts(0).minimize(bowl).unwrap();
    assert!(best.stop == Stop::MaxRestarts && best.value < 1e-20, "{best:?}");
    assert_eq!((best.value, best.standard_error), (bowl(&best.x), Some(0.0)));
}
