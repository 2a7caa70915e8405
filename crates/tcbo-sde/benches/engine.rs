//! The step and its stages on each code path. Criterion's "elements" are updates.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use tcbo_sde::{Amplitude, Builtin, CodePath, Noise, Scheme, Setup, Start, reference, stages};

const RASTRIGIN: Builtin = Builtin::Rastrigin(10.0);

/// Times the work that `prepare` gives for each code path.
fn by_path<F: FnMut()>(
    criterion: &mut Criterion,
    name: &str,
    updates: usize,
    prepare: impl Fn(CodePath) -> F,
) {
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(updates as u64));
    for path in CodePath::available() {
        let mut work = prepare(path);
        group.bench_function(BenchmarkId::from_parameter(path), |bencher| bencher.iter(&mut work));
    }
}

fn single_stages(criterion: &mut Criterion) {
    let (dim, particles) = (15, 600);
    by_path(criterion, "fma", 6000, |path| stages::multiply_adds(path, 6000));
    by_path(criterion, "normals", 2048, |path| stages::normals(path, 2048));
    for &f in Builtin::ALL {
        by_path(criterion, &format!("objective/{f}"), dim * particles, |path| {
            stages::objective(path, f, dim, particles)
        });
    }
    for (name, alpha) in [("consensus/few-weights", 1e5), ("consensus/all-weights", 1.0)] {
        by_path(criterion, name, dim * particles, |path| {
            stages::consensus(path, alpha, dim, particles)
        });
    }
}

/// Whole runs, from drawing the start to the last step.
fn whole_runs(criterion: &mut Criterion) {
    let table3 = (Scheme::default(), Start::default());
    let table4 =
        (Scheme::default().noise(Noise::Anisotropic).sigma(5.0), Start::gaussian(0.0, 10.0));
    let figure1 = (
        Scheme::default().dt(0.01).sigma(1.25).truncation(20.0).amplitude(Amplitude::AfterDrift),
        Start::gaussian(1.0, 2000_f64.sqrt()),
    );
    for (name, objective, dim, particles, steps, (scheme, start)) in [
        ("table3", RASTRIGIN, 15, 600, 200, &table3),
        ("table4", Builtin::Ackley, 20, 75, 1000, &table4),
        ("figure1-rastrigin", Builtin::Rastrigin(2.5), 4, 100, 5000, &figure1),
        ("figure1-ackley", Builtin::Ackley, 4, 100, 5000, &figure1),
        ("many-particles", RASTRIGIN, 15, 15_000, 50, &table3),
        ("many-dimensions", RASTRIGIN, 200, 600, 50, &table3),
    ] {
        let setup = Setup::new(dim, particles).scheme(scheme.clone()).start(start.clone());
        by_path(criterion, &format!("run/{name}"), dim * particles * steps, |path| {
            let setup = setup.clone().code_path(path);
            move || setup.swarm(&objective, 1).unwrap().run(steps as u64).unwrap()
        });
    }
}

fn reference_loop(criterion: &mut Criterion) {
    let start = Setup::new(15, 600).swarm(&RASTRIGIN, 1).unwrap().positions();
    let run =
        || reference::run(RASTRIGIN, &Scheme::default(), 15, &mut start.clone(), 200, 1.into());
    let mut group = criterion.benchmark_group("run/table3");
    group.throughput(Throughput::Elements(15 * 600 * 200));
    group.bench_function("reference", |bencher| bencher.iter(run));
}

fn main() {
    let brief = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
    let mut criterion = brief.measurement_time(Duration::from_secs(1)).configure_from_args();
    single_stages(&mut criterion);
    reference_loop(&mut criterion);
    whole_runs(&mut criterion);
    criterion.final_summary();
}
