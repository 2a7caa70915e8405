use tcbo::{Amplitude, Builtin, Noise, Objective, Scheme, Seed, Setup, Start};
use tcbo_study::{Cell, Outcomes, Runner, Shard, Store, Success};

use crate::{bits, small_cell, small_grid, watched};

pub(crate) fn run_one(cell: Cell, runs: u64) -> Outcomes {
    Runner::new(1).run(&[cell], runs).unwrap().remove(0).unwrap()
}

#[test]
fn a_run_is_the_engine_under_the_documented_key() {
    let cell = small_cell();
    let seed = Seed::new(1).derive(cell.trajectory()).run(2);
    let mut swarm = cell.setup().swarm(&Builtin::Ackley, seed).unwrap();
    swarm.run(20).unwrap();
    let outcomes = run_one(cell, 3);
    let distance = swarm.mean().iter().map(|x| x * x).sum::<f64>().sqrt();
    assert_eq!(outcomes.errors().last(), Some(distance));
    let value = Builtin::Ackley.value(swarm.consensus().unwrap());
    assert_eq!(outcomes.judged_by(Success::ConsensusValue, 0.1).errors().last(), Some(value));
}

#[test]
fn the_defaults_are_the_engines() {
    assert_eq!(Cell::new(Builtin::Ackley).setup(), tcbo::Setup::new(15, 600));
}

#[test]
fn every_parameter_reaches_the_engine() {
    // Built by hand, so that nothing on this side passes through the cell.
    let scheme = Scheme::default().dt(0.05).lambda(2.0).sigma(0.7).alpha(3.0).truncation(0.4);
    let scheme = scheme.noise(Noise::Anisotropic).amplitude(Amplitude::AfterDrift);
    let scheme = scheme.radius(0.2).center([-1.0, 0.5]);
    let setup = Setup::new(2, 10).scheme(scheme).start(Start::gaussian(-2.0, 1.5));

    let mut typed = small_cell();
    let settings = "dt=0.05 lambda=2 sigma=0.7 alpha=3 truncation=0.4 noise=anisotropic \
                    amplitude=after-drift radius=0.2 center=-1,0.5 init-mean=-2 init-std=1.5";
    for (name, text) in settings.split(' ').filter_map(|setting| setting.split_once('=')) {
        typed.set(name, text).unwrap();
    }
    let built = small_cell().dt(0.05).lambda(2.0).sigma(0.7).alpha(3.0).truncation(0.4);
    let built = built.noise(Noise::Anisotropic).amplitude(Amplitude::AfterDrift);
    assert_eq!(built.radius(0.2).center([-1.0, 0.5]).init_mean(-2.0).init_std(1.5), typed);

    let seed = Seed::new(1).derive(typed.trajectory()).run(0);
    let mut swarm = setup.swarm(&Builtin::Ackley, seed).unwrap();
    swarm.run(20).unwrap();
    let distance = swarm.mean().iter().map(|x| x * x).sum::<f64>().sqrt();
    assert_eq!(run_one(typed, 1).median_error(), distance);
}

#[test]
fn equal_parameters_have_one_spelling() {
    let spelled = small_cell().center([0.0, -0.0]).init_mean(-0.0).steps(7).tolerance(3.0);
    assert_eq!(spelled.trajectory(), small_cell().trajectory());
    let formula = |text| Cell::formula(text, 0.0).trajectory();
    assert_eq!(formula("x1 ^ 2 + 1"), formula("x1^2+1"));
}

#[test]
fn threads_and_neighbours_change_no_bit() {
    let grid = small_grid();
    let alone: Vec<_> = grid.iter().map(|cell| Some(run_one(cell.clone(), 9))).collect();
    for threads in [1, 2, 7] {
        assert_eq!(bits(&Runner::new(1).threads(threads).run(&grid, 9).unwrap()), bits(&alone));
    }
    assert_ne!(bits(&Runner::new(2).run(&grid, 9).unwrap()), bits(&alone));
}

#[test]
fn shorter_runs_and_other_rules_cost_nothing() {
    let cell = small_cell;
    let cells = [cell(), cell().steps(50), cell().tolerance(1.0).success(Success::ConsensusValue)];
    assert_eq!(watched(&Runner::new(1), &cells, 4).1.updates_total, 2 * 10 * 50 * 4);
}

#[test]
fn the_distance_may_equal_the_tolerance_and_the_value_may_not() {
    // All particles rest at 3, at distance 2 from the minimiser and 4 above the minimum.
    let resting = Cell::formula("(x1-1)^2 + 7", 1.0).particles(1).init_mean(3.0).init_std(0.0);
    let outcomes = run_one(resting.tolerance(2.0), 2);
    assert_eq!((outcomes.successes(), outcomes.median_error()), (2, 2.0));
    let by_value = |tolerance| outcomes.judged_by(Success::ConsensusValue, tolerance);
    assert_eq!((by_value(4.0).successes(), by_value(4.001).successes()), (0, 2));
}

#[test]
fn a_diverged_run_is_a_failure_with_infinite_error() {
    let exploding = small_cell().init_std(1e200).sigma(1e200).truncation(f64::INFINITY);
    let outcomes = run_one(exploding, 4).judged_by(Success::MeanDistance, f64::INFINITY);
    assert_eq!((outcomes.diverged(), outcomes.successes()), (4, 0));
    assert_eq!(outcomes.median_error(), f64::INFINITY);
}

#[test]
fn shards_cover_the_work_once_and_evenly() {
    let cell = || small_cell().particles(64).steps(200);
    let grid = [cell(), cell().steps(2000).sigma(0.5), cell().dim(5), cell().sigma(1.0)];
    let (whole, all) = watched(&Runner::new(1), &grid, 12);
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    let shard = |index| Runner::new(1).store(store.clone()).shard(Shard::new(index, 3).unwrap());
    let [first, second, last] = [2, 0, 1].map(|index| watched(&shard(index), &grid, 12));
    assert!(first.0.iter().any(Option::is_none));
    assert_eq!(bits(&last.0), bits(&whole));
    let work = [first, second, last].map(|(_, progress)| progress.updates_total);
    assert_eq!(work.iter().sum::<u64>(), all.updates_total);
    let longest_run = 2 * 64 * 2000;
    assert!(work.iter().all(|w| w.abs_diff(all.updates_total / 3) < 2 * longest_run), "{work:?}");
}

#[test]
fn bad_requests_are_refused_by_name() {
    let refusal = |cell: Cell, runs| Runner::new(1).run(&[cell], runs).unwrap_err().to_string();
    assert!(refusal(small_cell(), 0).starts_with("runs is 0"));
    assert!(refusal(small_cell(), u64::MAX).contains("at most 100000000"));
    assert!(refusal(small_cell().steps(u64::MAX), 1).contains("at most 1e18"));
    assert!(refusal(small_cell().dim(usize::MAX), 1).contains("limit"));
    assert!(refusal(small_cell().tolerance(f64::NAN), 1).starts_with("tolerance is NaN"));
    assert!(refusal(Cell::formula("ln(x1)", 0.0), 1).contains("expr is finite"));
    assert!(refusal(Cell::formula("x1", [0.0, 1.0]).dim(3), 1).contains("3 coordinates"));
    assert!(Runner::new(1).threads(0).run(&[small_cell()], 1).is_err());
    for typed in ["3/3", "0/0", "-1/2", "1", "a/b", "0/1000001"] {
        assert!(typed.parse::<Shard>().is_err(), "{typed}");
    }
}

#[test]
fn a_later_parameter_enters_the_key_only_when_it_is_changed() {
    let mut cell = small_cell();
    for name in Cell::PARAMETERS.iter().filter(|name| Cell::is_later(name)) {
        cell.set(name, &small_cell().get(name).unwrap()).unwrap();
    }
    assert!(cell == small_cell() && cell.trajectory().ends_with("init-std=1"));
    let cell = cell.scheme(Scheme::default().batch(5).memory(true)).init_box((-3.0, 3.0));
    assert!(cell.trajectory().ends_with("init-std=1 init-box=-3:3 memory=on batch=5"));
}

#[test]
fn a_raised_flag_ends_even_one_endless_run() {
    let runner = Runner::new(1).stop_on(std::sync::Arc::new(true.into()));
    let stopped = runner.run(&[small_cell().steps(10_u64.pow(15))], 1);
    assert!(matches!(stopped, Err(tcbo_study::Error::Interrupted)));
}
