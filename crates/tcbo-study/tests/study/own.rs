//! Studies of the user's own runs.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use tcbo_study::{Error, Grid, Measures, Results, RunError, Runner, Shard, Store, Trial};

fn grid() -> Grid {
    Grid::new("fixture-1").axis("scale", [0.5, 1e-9]).axis("kind", ["plain", "a = b, c"])
}

fn run(trial: Trial<'_>) -> Result<Measures, RunError> {
    let (seed, scale) = (trial.seed(), trial.get::<f64>("scale")?);
    let curve = (0..=seed % 3).map(|step| scale * step as f64);
    let measures = Measures::new().number("last digits", scale * (seed % 1000) as f64);
    Ok(measures.flag("even", seed % 2 == 0).curve("ramp", curve))
}

/// Every field and curve.
fn all(results: &Results) -> String {
    let cells = (0..results.cells()).map(|cell| (results.row(cell), results.curve(cell, "ramp")));
    format!("{:?} {:?}", results.columns(), cells.collect::<Vec<_>>())
}

fn stored(folder: &Path) -> Runner {
    Runner::new(1).store(Store::open(folder).unwrap())
}

/// The results, and how many runs were made.
fn counted(runner: &Runner, grid: &Grid, runs: u64) -> (String, u64) {
    let (calls, mut shown) = (AtomicU64::new(0), 0);
    let counting = |trial: Trial<'_>| {
        calls.fetch_add(1, Ordering::Relaxed);
        run(trial)
    };
    let results = runner.study(grid, runs, counting, |now| shown = now.updates_done).unwrap();
    assert_eq!(calls.into_inner(), shown);
    (all(&results), shown)
}

fn seeds(runner: Runner, grid: &Grid, runs: u64) -> Vec<u64> {
    let seen = Mutex::new(Vec::new());
    let note = |trial: Trial<'_>| {
        seen.lock().unwrap().push(trial.seed());
        Ok(Measures::new().flag("ran", true))
    };
    runner.threads(1).study(grid, runs, note, |_| {}).unwrap();
    seen.into_inner().unwrap()
}

/// The results of one cell whose runs give these measures in turn.
fn results_of(runs: Vec<Measures>) -> Results {
    let (count, runs) = (runs.len() as u64, Mutex::new(runs.into_iter()));
    let next = |_: Trial<'_>| Ok(runs.lock().unwrap().next().unwrap());
    Runner::new(1).threads(1).study(&Grid::new("given"), count, next, |_| {}).unwrap()
}

#[test]
fn a_seed_depends_on_the_parameters_and_not_on_their_order_or_the_name() {
    let cell = Grid::new("a").axis("x", [1.0]).axis("y", [2]);
    let first = seeds(Runner::new(1), &cell, 3);
    let wider = Grid::new("b").axis("y", [2.0, 3.0]).axis("x", [1]);
    let all = seeds(Runner::new(1), &wider, 500);
    assert_eq!(all[..3], first);
    assert_eq!(all.iter().collect::<HashSet<_>>().len(), 1000);
    assert_ne!(seeds(Runner::new(2), &cell, 3), first);
}

#[test]
fn threads_shards_and_the_store_change_no_number() {
    let (whole, _) = counted(&Runner::new(1).threads(1), &grid(), 9);
    assert_eq!(counted(&Runner::new(1).threads(5), &grid(), 9), (whole.clone(), 36));
    let folder = tempfile::tempdir().unwrap();
    let shard = |index| stored(folder.path()).shard(Shard::new(index, 3).unwrap());
    let [first, _, last] = [2, 0, 1].map(|index| counted(&shard(index), &grid(), 9));
    assert!(first.0.contains("missing") && first.1 == 12);
    assert_eq!(last, (whole.clone(), 12));
    assert_eq!(all(&Store::open(folder.path()).unwrap().results(None).unwrap()), whole);
}

#[test]
fn only_new_runs_are_made_and_a_new_name_makes_all() {
    let folder = tempfile::tempdir().unwrap();
    let made = |name: &str, scales: &[f64], runs| {
        counted(&stored(folder.path()), &Grid::new(name).axis("scale", scales), runs).1
    };
    let counts = [made("a", &[1.0], 5), made("a", &[2.0, 1.0], 6), made("a", &[2.0], 3)];
    assert_eq!((counts, made("b", &[2.0], 3)), ([5, 7, 0], 3));
}

#[test]
fn a_failure_names_its_run_and_loses_no_other() {
    let (whole, _) = counted(&Runner::new(1), &grid(), 9);
    let unlucky = seeds(Runner::new(1), &grid(), 9)[20];
    for (threads, panics) in [(1, false), (4, false), (4, true)] {
        let (folder, finished) = (tempfile::tempdir().unwrap(), AtomicU64::new(0));
        let runner = stored(folder.path()).threads(threads);
        let fragile = |trial: Trial<'_>| {
            if trial.seed() == unlucky {
                return if panics { panic!("unlucky") } else { Err("unlucky".into()) };
            }
            finished.fetch_add(1, Ordering::Relaxed);
            run(trial)
        };
        let Err(Error::Run { call, source, .. }) = runner.study(&grid(), 9, fragile, |_| {}) else {
            panic!("the failure was not passed on");
        };
        assert_eq!(call, format!("seed={unlucky}, scale=1e-9, kind=plain"));
        assert!(source.to_string().ends_with("unlucky"));
        assert_eq!(counted(&runner, &grid(), 9), (whole.clone(), 36 - finished.into_inner()));
    }
}

#[test]
fn a_summary_worked_by_hand() {
    let run = |(x, curve): (f64, &[f64])| {
        Measures::new().number("x", x).flag("large", x > 5.0).curve("path", curve.iter().copied())
    };
    let runs = [(1.0, &[3.0, 2.0, 1.0][..]), (2.0, &[5.0, 4.0]), (9.0, &[1.0])];
    let results = results_of(runs.map(run).into());
    // s² = 19, and the quantile for 2 degrees of freedom is 0.95 √(2 / (1 − 0.95²)).
    let margin = 0.95 * (2.0_f64 / (1.0 - 0.95 * 0.95)).sqrt() * (19.0_f64 / 3.0).sqrt();
    let found = results.summary(0, "x").unwrap().fields();
    let expected = [4.0, 2.0, 4.0 - margin, 4.0 + margin];
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-7), "{found:?}");
    let large = results.summary(0, "large").unwrap();
    assert_eq!((large.low, large.high), tcbo_study::wilson_interval(1, 3));
    let means: Vec<_> = results.curve(0, "path").unwrap().iter().map(|at| at.mean).collect();
    assert_eq!(means, [3.0, 7.0 / 3.0, 2.0]);
}

#[test]
fn no_run_is_left_out_of_a_mean() {
    let summary = |values: &[f64]| {
        let results = results_of(values.iter().map(|&x| Measures::new().number("x", x)).collect());
        results.row(0)[2..6].join(" ")
    };
    assert_eq!(summary(&[1.0, f64::NAN, 2.0]), "NaN NaN NaN NaN");
    assert_eq!(summary(&[1.0, f64::INFINITY, 2.0]), "inf 2.0 inf inf");
    assert_eq!(summary(&[0.1; 3]), "0.1 0.1 0.1 0.1");
    assert_eq!(summary(&[3.0]), "3.0 3.0 -inf inf");

    let always = Measures::new().flag("success", true);
    let partial = results_of(vec![always.clone().number("steps", 7.0), always]);
    assert_eq!(partial.summary(0, "steps"), None);
    assert!(partial.caveat().unwrap().contains("\"steps\""));
}

#[test]
fn bad_grids_and_measures_are_refused_by_name() {
    let grid = || Grid::new("a");
    for (grid, part) in [
        (Grid::new(" "), "name is \" \""),
        (grid().axis("seed", [1]), "none of seed, runs"),
        (grid().axis("x", [1]).axis("x", [2]), "given once"),
        (grid().axis("=x", [1]), "a letter first"),
        (grid().axis("x", [1, 1]), "only once for x"),
        (grid().axis("x", ["a\nb"]), "one line"),
        (grid().axis("x", 0..0), "is 0 with the values of x"),
        (grid().axis("x", 0..1001).axis("y", 0..1000), "from 1 to 1000000"),
    ] {
        let refusal = Runner::new(1).study(&grid, 1, run, |_| {}).unwrap_err();
        assert!(refusal.is_bad_input() && refusal.to_string().contains(part), "{refusal}");
    }
    for (measures, part) in [
        (Measures::new(), "at least 1"),
        (Measures::new().number("../x", 1.0), "a letter first"),
        (Measures::new().number("x", 1.0).flag("x", true), "given once"),
        (Measures::new().curve("x", []), "from 1 to"),
        (Measures::new().number("noise", 1.0), "noise_low is a parameter's"),
    ] {
        let grid = grid().axis("noise_low", [1]);
        let refusal = Runner::new(1).study(&grid, 1, |_| Ok(measures.clone()), |_| {});
        assert!(format!("{refusal:?}").contains(part), "{refusal:?}");
    }
}

/// The fixture is never regenerated. It pins the seeds, the keys and the files.
#[test]
fn a_study_in_format_3_is_read_back() {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/format-3");
    let results = Store::find(fixture).unwrap().unwrap().results(None).unwrap();
    assert_eq!(all(&results), counted(&Runner::new(1), &grid(), 3).0);
}
