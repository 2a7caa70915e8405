//! What is measured of a run, held against the same run stepped by hand.

use tcbo::{Domain, Formula, Scheme, Seed, Swarm};
use tcbo_study::{Cell, Success};

use crate::runner::run_one;

const BOWL: &str = "(x1 - 0.6)^2 + 3*(x2 + 0.8)^2 + 7";
const MINIMIZER: [f64; 2] = [0.6, -0.8];

fn first_run<'f>(cell: &Cell, formula: &'f Formula) -> Swarm<'f, Formula> {
    cell.setup().swarm(formula, Seed::new(1).derive(cell.trajectory()).run(0)).unwrap()
}

fn distance(x: &[f64]) -> f64 {
    (x[0] - MINIMIZER[0]).hypot(x[1] - MINIMIZER[1])
}

/// A noisy polarised swarm, in which no two rules look at the same point. `judged` gives the point
/// of the domain that stands for an average.
fn check_each_rule(domain: Domain, judged: fn(&[f64]) -> Vec<f64>) {
    let scheme = Scheme::default().alpha(1.0).sigma(2.0).kernel_width(1.0).domain(domain);
    let cell = Cell::formula(BOWL, MINIMIZER).particles(6).steps(30).scheme(scheme);
    let f = Formula::parse(BOWL, 2).unwrap();
    let (mut swarm, mut visited) = (first_run(&cell, &f), Vec::new());
    for _ in 0..30 {
        visited.extend(swarm.positions());
        swarm.step().unwrap();
    }
    visited.extend(swarm.positions());
    let best = visited.chunks(2).min_by(|a, b| f.value(a).total_cmp(&f.value(b))).unwrap();
    let (c, own) = (judged(swarm.consensus().unwrap()), swarm.consensus_points().unwrap());
    let expected = [
        (Success::MeanDistance, distance(&judged(&swarm.mean()))),
        (Success::ConsensusValue, f.value(&c) - 7.0),
        (Success::ConsensusDistance, distance(&c)),
        (Success::ConsensusMax, (c[0] - 0.6).abs().max((c[1] + 0.8).abs())),
        (
            Success::NearestConsensus,
            own.chunks(2).map(|c| distance(&judged(c))).fold(9.0, f64::min),
        ),
        (Success::BestDistance, distance(best)),
        (Success::BestValue, f.value(best) - 7.0),
    ];
    let outcomes = run_one(cell, 1);
    for (rule, _) in expected {
        let error = outcomes.judged_by(rule, 0.1).median_error();
        let matching = expected.iter().filter(|(_, other)| (error - other).abs() < 1e-12);
        assert_eq!(matching.map(|&(rule, _)| rule).collect::<Vec<_>>(), [rule]);
    }
}

#[test]
fn each_rule_measures_its_own_distance() {
    check_each_rule(Domain::All, <[f64]>::to_vec);
}

#[test]
fn on_a_sphere_each_rule_judges_a_point_of_the_sphere() {
    check_each_rule(Domain::Sphere(1.0), |x| x.iter().map(|a| a / x[0].hypot(x[1])).collect());
}

#[test]
fn a_run_stops_when_the_spread_is_small() {
    // At α = σ = 0, each step multiplies the spread by 1 − λh.
    let cell = Cell::formula(BOWL, MINIMIZER).particles(9).alpha(0.0).sigma(0.0).dt(0.1);
    let f = Formula::parse(BOWL, 2).unwrap();
    let swarm = first_run(&cell, &f);
    let (x, c) = (swarm.positions(), swarm.mean());
    let squares: f64 = x.iter().zip(c.iter().cycle()).map(|(x, c)| (x - c) * (x - c)).sum();
    let due = ((1e-3 / (squares / 9.0).sqrt()).ln() / 0.9_f64.ln()).ceil();
    for (spread, limit, steps) in
        [(1e-3, 200, due), (1e-3, 20, 20.0), (0.0, 200, 200.0), (9.0, 5, 0.0)]
    {
        let outcomes = run_one(cell.clone().stop_spread(spread).steps(limit), 1);
        let cost = (outcomes.mean_steps(), outcomes.mean_evaluations());
        assert_eq!(cost, (Some(steps), Some(9.0 * (steps + 1.0))), "{spread}");
    }
}

#[test]
fn the_mean_error_is_over_all_runs() {
    let outcomes = run_one(crate::small_cell(), 5);
    assert_eq!(outcomes.mean_error(), outcomes.errors().sum::<f64>() / 5.0);
    assert_ne!(outcomes.mean_error(), outcomes.median_error());
}

#[test]
fn breaking_a_constraint_does_not_pay() {
    // All particles rest at 1.5, where f is 0.75 below its least allowed value.
    let cell = |minimizer: f64| {
        let resting = Cell::formula("(x1 - 2)^2", minimizer).particles(2).init_box((1.5, 1.5));
        resting.scheme(Scheme::default().constraint("x1 <= 1").constraint("x1 >= -5"))
    };
    for rule in [Success::ConsensusValue, Success::BestValue] {
        assert_eq!(run_one(cell(1.0).success(rule), 1).median_error(), 0.75 + 0.5);
    }
    assert!(cell(1.0).caveat().is_none() && cell(2.0).caveat().unwrap().contains("a constraint"));
}
