//! A program written against each release. It is only compiled: if that fails, a public item
//! has been broken. Lines are added for each release, and never changed.

#![allow(
    dead_code,
    clippy::all,
    clippy::pedantic,
    reason = "it repeats signatures, and calls nothing"
)]

fn main() {}

fn is_shared<T: Send + Sync + std::fmt::Debug>() {}

#[rustfmt::skip]
mod of_tcbo {
    use tcbo::*;
    use std::time::Duration;
    use crate::is_shared;

    fn builtin_variants(it: Builtin) -> bool { matches!(it, Builtin::Ackley | Builtin::Alpine | Builtin::Griewank | Builtin::Rastrigin(_) | Builtin::Salomon | Builtin::Sphere) }
    fn diverged_steps(it: &Diverged) -> u64 { Diverged::steps(it) }
    fn error_variants(it: Error) -> bool { matches!(it, Error::Invalid { name: _, value: _, requirement: _, .. } | Error::TooLarge { dim: _, particles: _, .. } | Error::Diverged(_) | Error::NoFiniteValue { evaluations: _, .. } | Error::Checkpoint { reason: _, .. }) }
    fn formula_parse(text: &str, dim: usize) -> Result<Formula, FormulaError> { Formula::parse(text, dim) }
    fn formula_value(it: &Formula, point: &[f64]) -> f64 { Formula::value(it, point) }
    fn formula_text(it: &Formula) -> &str { Formula::text(it) }
    fn formula_dim(it: &Formula) -> usize { Formula::dim(it) }
    fn alpha_variants(it: Alpha) -> bool { matches!(it, Alpha::Fixed(_) | Alpha::Geometric { first: _, factor: _, .. } | Alpha::EffectiveSampleSize(_)) }
    fn optimizer_ask(it: &Optimizer) -> Option<Vec<Vec<f64>>> { Optimizer::ask(it) }
    fn optimizer_tell(it: &mut Optimizer, values: &[f64]) -> Result<(), Error> { Optimizer::tell(it, values) }
    fn optimizer_minimum(it: &Optimizer) -> Result<Minimum, Error> { Optimizer::minimum(it) }
    fn optimizer_evaluations(it: &Optimizer) -> u64 { Optimizer::evaluations(it) }
    fn optimizer_checkpoint(it: &Optimizer) -> String { Optimizer::checkpoint(it) }
    fn search_resume(it: &Search, checkpoint: &str) -> Result<Optimizer, Error> { Search::resume(it, checkpoint) }
    fn call_minimize(objective: impl FnMut(&[f64]) -> f64,
    bounds: &[(f64, f64)],
) -> Result<Minimum, Error> { minimize(objective, bounds) }
    fn minimum_fields(it: Minimum) -> (Vec<f64>, f64, u64, u64, Stop,) { (it.x, it.value, it.evaluations, it.failed_evaluations, it.stop,) }
    fn stop_variants(it: Stop) -> bool { matches!(it, Stop::Target | Stop::Converged | Stop::MaxEvaluations | Stop::MaxRestarts | Stop::Stall | Stop::TimeLimit | Stop::Unbounded | Stop::Interrupted) }
    fn optimizer_run<E>(it: &mut Optimizer, objective: impl FnMut(&[f64]) -> Result<f64, E>,
        go_on: impl FnMut(&Optimizer) -> bool,
    ) -> Result<(), E> { Optimizer::run(it, objective, go_on) }
    fn optimizer_run_parallel<E: Send>(it: &mut Optimizer, workers: &mut [impl FnMut(&[f64]) -> Result<f64, E> + Send],
        go_on: impl FnMut(&Optimizer) -> bool,
    ) -> Result<(), E> { Optimizer::run_parallel(it, workers, go_on) }
    fn search_within(bounds: &[(f64, f64)]) -> Search { Search::within(bounds) }
    fn search_around(start: &[f64], scale: impl Into<Point>) -> Search { Search::around(start, scale) }
    fn search_start(it: Search, start: impl Into<Point>) -> Search { Search::start(it, start) }
    fn search_scale(it: Search, scale: impl Into<Point>) -> Search { Search::scale(it, scale) }
    fn search_seed(it: Search, seed: impl Into<Seed>) -> Search { Search::seed(it, seed) }
    fn search_label(it: Search, label: impl Into<String>) -> Search { Search::label(it, label) }
    fn search_particles(it: Search, particles: usize) -> Search { Search::particles(it, particles) }
    fn search_noise(it: Search, noise: Noise) -> Search { Search::noise(it, noise) }
    fn search_scheme(it: Search, scheme: Scheme) -> Search { Search::scheme(it, scheme) }
    fn search_alpha(it: Search, alpha: Alpha) -> Search { Search::alpha(it, alpha) }
    fn search_max_evaluations(it: Search, max_evaluations: u64) -> Search { Search::max_evaluations(it, max_evaluations) }
    fn search_max_restarts(it: Search, max_restarts: u64) -> Search { Search::max_restarts(it, max_restarts) }
    fn search_target(it: Search, target: f64) -> Search { Search::target(it, target) }
    fn search_stall(it: Search, evaluations: u64) -> Search { Search::stall(it, evaluations) }
    fn search_time_limit(it: Search, limit: Duration) -> Search { Search::time_limit(it, limit) }
    fn search_minimize(it: &Search, objective: impl FnMut(&[f64]) -> f64) -> Result<Minimum, Error> { Search::minimize(it, objective) }
    fn search_optimizer(it: &Search) -> Result<Optimizer, Error> { Search::optimizer(it) }
    fn point_as_slice(it: &Point) -> &[f64] { Point::as_slice(it) }
    fn call_value(objective: Builtin, v: &[f64]) -> f64 { reference::value(objective, v) }
    fn call_consensus(objective: Builtin, alpha: f64, dim: usize, positions: &[f64]) -> Vec<f64> { reference::consensus(objective, alpha, dim, positions) }
    fn call_step(objective: Builtin, scheme: &Scheme, dim: usize, positions: &mut [f64], increment: impl FnMut() -> f64,
) { reference::step(objective, scheme, dim, positions, increment) }
    fn call_run(objective: Builtin, scheme: &Scheme, dim: usize, positions: &mut [f64], steps: u64, seed: Seed) { reference::run(objective, scheme, dim, positions, steps, seed) }
    fn scheme_dt(it: Scheme, dt: f64) -> Scheme { Scheme::dt(it, dt) }
    fn scheme_lambda(it: Scheme, lambda: f64) -> Scheme { Scheme::lambda(it, lambda) }
    fn scheme_sigma(it: Scheme, sigma: f64) -> Scheme { Scheme::sigma(it, sigma) }
    fn scheme_alpha(it: Scheme, alpha: f64) -> Scheme { Scheme::alpha(it, alpha) }
    fn scheme_noise(it: Scheme, noise: Noise) -> Scheme { Scheme::noise(it, noise) }
    fn scheme_amplitude(it: Scheme, amplitude: Amplitude) -> Scheme { Scheme::amplitude(it, amplitude) }
    fn scheme_truncation(it: Scheme, truncation: f64) -> Scheme { Scheme::truncation(it, truncation) }
    fn scheme_radius(it: Scheme, radius: f64) -> Scheme { Scheme::radius(it, radius) }
    fn scheme_center(it: Scheme, center: impl Into<Point>) -> Scheme { Scheme::center(it, center) }
    fn noise_variants(it: Noise) -> bool { matches!(it, Noise::Isotropic | Noise::Anisotropic | Noise::Covariance) }
    fn amplitude_variants(it: Amplitude) -> bool { matches!(it, Amplitude::BeforeDrift | Amplitude::AfterDrift) }
    fn seed_new(seed: u64) -> Seed { Seed::new(seed) }
    fn seed_derive(it: Seed, label: impl AsRef<[u8]>) -> Seed { Seed::derive(it, label) }
    fn seed_run(it: Seed, number: u64) -> Seed { Seed::run(it, number) }
    fn setup_new(dim: usize, particles: usize) -> Setup { Setup::new(dim, particles) }
    fn setup_scheme(it: Setup, scheme: Scheme) -> Setup { Setup::scheme(it, scheme) }
    fn setup_start(it: Setup, start: Start) -> Setup { Setup::start(it, start) }
    fn setup_code_path(it: Setup, path: CodePath) -> Setup { Setup::code_path(it, path) }
    fn setup_check(it: &Setup) -> Result<(), Error> { Setup::check(it) }
    fn setup_swarm<'f, F: Objective + ?Sized>(it: &Setup, objective: &'f F, seed: impl Into<Seed>) -> Result<Swarm<'f, F>, Error> { Setup::swarm(it, objective, seed) }
    fn start_gaussian(mean: impl Into<Point>, std: f64) -> Start { Start::gaussian(mean, std) }
    fn start_uniform(low: impl Into<Point>, high: impl Into<Point>) -> Start { Start::uniform(low, high) }
    fn start_given(positions: impl Into<Vec<f64>>) -> Start { Start::given(positions) }
    fn supplied_increments<'a>(it: Supplied<'a>, increments: &'a [f64]) -> Supplied<'a> { Supplied::increments(it, increments) }
    fn supplied_consensus<'a>(it: Supplied<'a>, consensus: &'a [f64]) -> Supplied<'a> { Supplied::consensus(it, consensus) }
    fn swarm_step<'f, F: Objective + ?Sized>(it: &mut Swarm<'f, F>) -> Result<(), Diverged> { Swarm::step(it) }
    fn swarm_run<'f, F: Objective + ?Sized>(it: &mut Swarm<'f, F>, steps: u64) -> Result<(), Diverged> { Swarm::run(it, steps) }
    fn swarm_step_with<'f, F: Objective + ?Sized>(it: &mut Swarm<'f, F>, supplied: Supplied<'_>) -> Result<(), Error> { Swarm::step_with(it, supplied) }
    fn swarm_dim<'f, F: Objective + ?Sized>(it: &Swarm<'f, F>) -> usize { Swarm::dim(it) }
    fn swarm_particles<'f, F: Objective + ?Sized>(it: &Swarm<'f, F>) -> usize { Swarm::particles(it) }
    fn swarm_steps<'f, F: Objective + ?Sized>(it: &Swarm<'f, F>) -> u64 { Swarm::steps(it) }
    fn swarm_time<'f, F: Objective + ?Sized>(it: &Swarm<'f, F>) -> f64 { Swarm::time(it) }
    fn swarm_consensus<'f, F: Objective + ?Sized>(it: &'f Swarm<'f, F>) -> Result<&'f [f64], Diverged> { Swarm::consensus(it) }
    fn swarm_positions<'f, F: Objective + ?Sized>(it: &Swarm<'f, F>) -> Vec<f64> { Swarm::positions(it) }
    fn swarm_values<'f, F: Objective + ?Sized>(it: &Swarm<'f, F>) -> Vec<f64> { Swarm::values(it) }
    fn swarm_mean<'f, F: Objective + ?Sized>(it: &Swarm<'f, F>) -> Vec<f64> { Swarm::mean(it) }
    fn code_path_available() -> impl Iterator<Item = CodePath> { CodePath::available() }
    fn code_path_selected() -> Result<CodePath, Error> { CodePath::selected() }
    fn codepath_variants(it: CodePath) -> bool { matches!(it, CodePath::Scalar | CodePath::Avx2 | CodePath::Avx512) }
    const CONSTANTS: (&[Builtin], u32, usize) = (Builtin::ALL, NUMERICS_VERSION, MAX_COORDINATES);
    fn shared() { is_shared::<(Error, Formula, Optimizer, Scheme, Search, Setup, Swarm<'_, Builtin>)>() }
    struct Own;
    impl Objective for Own { fn value(&self, _: &[f64]) -> f64 { 0.0 } fn values(&self, _: &[f64], _: usize, _: &mut [f64]) {} fn as_builtin(&self) -> Option<Builtin> { None } }
}

#[rustfmt::skip]
mod of_tcbo_study {
    use tcbo_study::*;
    use {std::path::Path, std::time::Duration, tcbo::{Amplitude, Builtin, Noise, Point, Setup}};
    use crate::is_shared;

    fn cell_new(objective: Builtin) -> Cell { Cell::new(objective) }
    fn cell_formula(expr: &str, minimizer: impl Into<Point>) -> Cell { Cell::formula(expr, minimizer) }
    fn cell_set(it: &mut Cell, name: &str, typed: &str) -> Result<(), Error> { Cell::set(it, name, typed) }
    fn cell_get(it: &Cell, name: &str) -> Option<String> { Cell::get(it, name) }
    fn cell_trajectory(it: &Cell) -> String { Cell::trajectory(it) }
    fn cell_setup(it: &Cell) -> Setup { Cell::setup(it) }
    fn success_variants(it: Success) -> bool { matches!(it, Success::MeanDistance | Success::ConsensusValue) }
    fn error_is_bad_input(it: &Error) -> bool { Error::is_bad_input(it) }
    fn error_variants(it: Error) -> bool { matches!(it, Error::Invalid { name: _, value: _, requirement: _, .. } | Error::Setup(_) | Error::Formula(_) | Error::StudyFile { line: _, message: _, .. } | Error::Store { path: _, problem: _, .. } | Error::Io { action: _, path: _, source: _, .. } | Error::Thread(_)) }
    fn call_write_atomically(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result<(), Error> { write_atomically(path, contents) }
    fn outcomes_judged_by(it: &Outcomes, success: Success, tolerance: f64) -> Outcomes { Outcomes::judged_by(it, success, tolerance) }
    fn outcomes_runs(it: &Outcomes) -> u64 { Outcomes::runs(it) }
    fn outcomes_successes(it: &Outcomes) -> u64 { Outcomes::successes(it) }
    fn outcomes_diverged(it: &Outcomes) -> u64 { Outcomes::diverged(it) }
    fn outcomes_rate(it: &Outcomes) -> f64 { Outcomes::rate(it) }
    fn outcomes_interval(it: &Outcomes) -> (f64, f64) { Outcomes::interval(it) }
    fn outcomes_errors(it: &Outcomes) -> impl ExactSizeIterator<Item = f64> { Outcomes::errors(it) }
    fn outcomes_median_error(it: &Outcomes) -> f64 { Outcomes::median_error(it) }
    fn runner_new(seed: u64) -> Runner { Runner::new(seed) }
    fn runner_threads(it: Runner, threads: usize) -> Runner { Runner::threads(it, threads) }
    fn runner_store(it: Runner, store: Store) -> Runner { Runner::store(it, store) }
    fn runner_shard(it: Runner, shard: Shard) -> Runner { Runner::shard(it, shard) }
    fn runner_run(it: &Runner, cells: &[Cell], runs: u64) -> Result<Vec<Option<Outcomes>>, Error> { Runner::run(it, cells, runs) }
    fn runner_run_with_progress(it: &Runner, cells: &[Cell], runs: u64, watch: impl FnMut(Progress)) -> Result<Vec<Option<Outcomes>>, Error> { Runner::run_with_progress(it, cells, runs, watch) }
    fn runner_sweep(it: &Runner, study: &Study, watch: impl FnMut(Progress)) -> Result<Vec<Option<Outcomes>>, Error> { Runner::sweep(it, study, watch) }
    fn runner_estimate(it: &Runner, study: &Study) -> Result<(Progress, Duration), Error> { Runner::estimate(it, study) }
    fn progress_fields(it: Progress) -> (u64, u64, usize, usize,) { (it.updates_done, it.updates_total, it.cells, it.cells_reused,) }
    fn shard_new(index: u32, count: u32) -> Result<Shard, Error> { Shard::new(index, count) }
    fn call_wilson_interval(successes: u64, runs: u64) -> (f64, f64) { wilson_interval(successes, runs) }
    fn call_fisher_exact(first: (u64, u64), second: (u64, u64)) -> f64 { fisher_exact(first, second) }
    fn store_open(folder: impl AsRef<Path>) -> Result<Store, Error> { Store::open(folder) }
    fn store_find(folder: impl AsRef<Path>) -> Result<Option<Store>, Error> { Store::find(folder) }
    fn stored_study_id(it: &StoredStudy) -> &str { StoredStudy::id(it) }
    fn stored_study_numerics_version(it: &StoredStudy) -> u32 { StoredStudy::numerics_version(it) }
    fn stored_study_study(it: &StoredStudy) -> &Study { StoredStudy::study(it) }
    fn store_add_study(it: &Store, study: &Study) -> Result<String, Error> { Store::add_study(it, study) }
    fn store_study_ids(it: &Store) -> Result<Vec<String>, Error> { Store::study_ids(it) }
    fn store_study(it: &Store, id: Option<&str>) -> Result<StoredStudy, Error> { Store::study(it, id) }
    fn store_outcomes(it: &Store, stored: &StoredStudy) -> Result<Vec<Option<Outcomes>>, Error> { Store::outcomes(it, stored) }
    fn parameter_name(it: &Parameter) -> &'static str { Parameter::name(it) }
    fn parameter_values(it: &Parameter) -> &[String] { Parameter::values(it) }
    fn study_read(path: impl AsRef<Path>) -> Result<Study, Error> { Study::read(path) }
    fn study_title(it: &Study) -> &str { Study::title(it) }
    fn study_threads(it: &Study) -> Option<usize> { Study::threads(it) }
    fn study_parameters(it: &Study) -> &[Parameter] { Study::parameters(it) }
    fn study_cells(it: &Study) -> usize { Study::cells(it) }
    fn study_values(it: &Study, cell: usize) -> impl Iterator<Item = &str> { Study::values(it, cell) }
    fn cell_dim(it: Cell, dim: usize) -> Cell { it.dim(dim) }
    fn cell_particles(it: Cell, particles: usize) -> Cell { it.particles(particles) }
    fn cell_steps(it: Cell, steps: u64) -> Cell { it.steps(steps) }
    fn cell_dt(it: Cell, dt: f64) -> Cell { it.dt(dt) }
    fn cell_lambda(it: Cell, lambda: f64) -> Cell { it.lambda(lambda) }
    fn cell_sigma(it: Cell, sigma: f64) -> Cell { it.sigma(sigma) }
    fn cell_alpha(it: Cell, alpha: f64) -> Cell { it.alpha(alpha) }
    fn cell_noise(it: Cell, noise: Noise) -> Cell { it.noise(noise) }
    fn cell_amplitude(it: Cell, amplitude: Amplitude) -> Cell { it.amplitude(amplitude) }
    fn cell_truncation(it: Cell, truncation: f64) -> Cell { it.truncation(truncation) }
    fn cell_radius(it: Cell, radius: f64) -> Cell { it.radius(radius) }
    fn cell_center(it: Cell, center: impl Into<Point>) -> Cell { it.center(center) }
    fn cell_init_mean(it: Cell, init_mean: impl Into<Point>) -> Cell { it.init_mean(init_mean) }
    fn cell_init_std(it: Cell, init_std: f64) -> Cell { it.init_std(init_std) }
    fn cell_success(it: Cell, success: Success) -> Cell { it.success(success) }
    fn cell_tolerance(it: Cell, tolerance: f64) -> Cell { it.tolerance(tolerance) }
    const CONSTANTS: (&[&str], u64, usize, usize) = (Cell::PARAMETERS, MAX_RUNS, MAX_THREADS, MAX_CELLS);
    fn shared() { is_shared::<(Cell, Error, Outcomes, Progress, Runner, Shard, Store, StoredStudy, Study)>() }
}

#[rustfmt::skip]
mod of_tcbo_diagnostics {
    use tcbo_diagnostics::*;
    use tcbo::{Objective, Swarm};

    fn confinement_new(alpha: f64, l_u: f64) -> Result<Confinement, Error> { Confinement::new(alpha, l_u) }
    fn inverse_continuity_new(nu: f64, l_nu: f64, r_0: f64, f_infinity: f64) -> Result<InverseContinuity, Error> { InverseContinuity::new(nu, l_nu, r_0, f_infinity) }
    fn growth_new(gamma: f64, l_gamma: f64) -> Result<Growth, Error> { Growth::new(gamma, l_gamma) }
    fn distances_new(distances: impl Into<Vec<f64>>) -> Result<Distances, Error> { Distances::new(distances) }
    fn distances_as_slice(it: &Distances) -> &[f64] { Distances::as_slice(it) }
    fn distances_log_moment(it: &Distances, p: f64) -> Result<Estimate, Error> { Distances::log_moment(it, p) }
    fn distances_wasserstein(it: &Distances, p: f64) -> Result<Estimate, Error> { Distances::wasserstein(it, p) }
    fn distances_mass_within(it: &Distances, radius: f64) -> Result<Estimate, Error> { Distances::mass_within(it, radius) }
    fn distances_tail_index(it: &Distances, largest: usize) -> Result<Estimate, Error> { Distances::tail_index(it, largest) }
    fn distances_log_exp_moment(it: &Distances, kappa: f64) -> Result<Estimate, Error> { Distances::log_exp_moment(it, kappa) }
    fn distances_psi2_norm(it: &Distances) -> Estimate { Distances::psi2_norm(it) }
    fn error_variants(it: Error) -> bool { matches!(it, Error::TooFewPoints { found: _, .. } | Error::NotFinite { what: _, index: _, value: _, .. } | Error::Invalid { name: _, value: _, requirement: _, .. } | Error::Precondition(_)) }
    fn estimate_exact(value: f64) -> Estimate { Estimate::exact(value) }
    fn estimate_mean_of(observations: &[f64]) -> Result<Estimate, Error> { Estimate::mean_of(observations) }
    fn estimate_share(count: usize, total: usize) -> Result<Estimate, Error> { Estimate::share(count, total) }
    fn estimate_value(it: Estimate) -> f64 { Estimate::value(it) }
    fn estimate_low(it: Estimate) -> f64 { Estimate::low(it) }
    fn estimate_high(it: Estimate) -> f64 { Estimate::high(it) }
    fn estimate_is_reliable(it: Estimate) -> bool { Estimate::is_reliable(it) }
    fn estimate_map(it: Estimate, g: impl Fn(f64) -> f64) -> Estimate { Estimate::map(it, g) }
    fn estimate_max(it: Estimate, other: Estimate) -> Estimate { Estimate::max(it, other) }
    fn weighted_new<'a>(sample: Sample<'a>, values: &'a [f64], alpha: f64) -> Result<Weighted<'a>, Error> { Weighted::new(sample, values, alpha) }
    fn weighted_soft_minimum<'a>(it: &Weighted<'a>) -> Estimate { Weighted::soft_minimum(it) }
    fn weighted_effective_size<'a>(it: &Weighted<'a>) -> f64 { Weighted::effective_size(it) }
    fn weighted_consensus<'a>(it: &'a Weighted<'a>) -> &'a [f64] { Weighted::consensus(it) }
    fn weighted_bound<'a>(it: &Weighted<'a>, minimiser: &[f64], a2: InverseContinuity) -> Result<LaplaceBound, Error> { Weighted::bound(it, minimiser, a2) }
    fn laplace_bound_left(it: &LaplaceBound) -> f64 { LaplaceBound::left(it) }
    fn laplace_bound_right(it: &LaplaceBound, r: f64, f_r: f64, q: f64) -> Result<f64, Error> { LaplaceBound::right(it, r, f_r, q) }
    fn observer_new(minimiser: &[f64], radius: f64, alpha: f64, capacity: usize) -> Result<Observer, Error> { Observer::new(minimiser, radius, alpha, capacity) }
    fn observer_observe<F: Objective + ?Sized>(it: &mut Observer, swarm: &Swarm<'_, F>) -> Result<(), Error> { Observer::observe(it, swarm) }
    fn observer_observe_sample(it: &mut Observer, time: f64, sample: Sample<'_>, values: &[f64]) -> Result<(), Error> { Observer::observe_sample(it, time, sample, values) }
    fn observer_snapshots(it: &Observer) -> &[Snapshot] { Observer::snapshots(it) }
    fn snapshot_fields(it: Snapshot) -> (f64, Estimate, Estimate, Estimate, Estimate, f64,) { (it.time, it.w2, it.psi2_norm, it.mass, it.soft_minimum, it.effective_size,) }
    fn call_power_law_exponent(xs: &[f64], runs: &[impl AsRef<[f64]>]) -> Result<Estimate, Error> { power_law_exponent(xs, runs) }
    fn sample_new<'a>(coordinates: &'a [f64], dim: usize) -> Result<Sample<'a>, Error> { Sample::new(coordinates, dim) }
    fn sample_mean<'a>(it: Sample<'a>) -> Vec<Estimate> { Sample::mean(it) }
    fn sample_covariance<'a>(it: Sample<'a>) -> Result<Vec<Vec<Estimate>>, Error> { Sample::covariance(it) }
    fn sample_distances<'a>(it: Sample<'a>, center: &[f64]) -> Result<Distances, Error> { Sample::distances(it, center) }
    fn finding_is_counter_example(it: &Finding) -> bool { Finding::is_counter_example(it) }
    fn survey_new(minimiser: &[f64], half_width: f64) -> Result<Survey, Error> { Survey::new(minimiser, half_width) }
    fn survey_starts(it: Survey, starts: usize) -> Survey { Survey::starts(it, starts) }
    fn survey_seed(it: Survey, seed: u64) -> Survey { Survey::seed(it, seed) }
    fn survey_a1(it: &Survey, f: &(impl Objective + ?Sized), a1: Confinement) -> Result<Finding, Error> { Survey::a1(it, f, a1) }
    fn survey_a2(it: &Survey, f: &(impl Objective + ?Sized), a2: InverseContinuity) -> Result<Finding, Error> { Survey::a2(it, f, a2) }
    fn survey_a3(it: &Survey, f: &(impl Objective + ?Sized), a3: Growth) -> Result<Finding, Error> { Survey::a3(it, f, a3) }
    fn finding_variants(it: Finding) -> bool { matches!(it, Finding::CounterExample { points: _, .. } | Finding::NotRefuted { tried: _, .. }) }
}

#[rustfmt::skip]
mod of_tcbo_plot {
    use tcbo_plot::*;
    use std::path::Path;

    fn axis_linear(label: impl Into<String>) -> Axis { Axis::linear(label) }
    fn axis_log(label: impl Into<String>) -> Axis { Axis::log(label) }
    fn axis_range(it: Axis, low: f64, high: f64) -> Axis { Axis::range(it, low, high) }
    fn axis_ticks(it: Axis, values: impl IntoIterator<Item = f64>) -> Axis { Axis::ticks(it, values) }
    fn axis_named_ticks<S: Into<String>>(it: Axis, ticks: impl IntoIterator<Item = (f64, S)>) -> Axis { Axis::named_ticks(it, ticks) }
    fn chart_new(x: Axis, y: Axis) -> Chart { Chart::new(x, y) }
    fn chart_title(it: Chart, title: impl Into<String>) -> Chart { Chart::title(it, title) }
    fn chart_series(it: Chart, series: Series) -> Chart { Chart::series(it, series) }
    fn chart_all_series(it: Chart, series: impl IntoIterator<Item = Series>) -> Chart { Chart::all_series(it, series) }
    fn chart_contours(it: Chart, contours: Contours) -> Chart { Chart::contours(it, contours) }
    fn chart_equal_aspect(it: Chart) -> Chart { Chart::equal_aspect(it) }
    fn contours_new(x: (f64, f64), y: (f64, f64), f: impl FnMut(f64, f64) -> f64) -> Contours { Contours::new(x, y, f) }
    fn contours_levels(it: Contours, levels: impl IntoIterator<Item = f64>) -> Contours { Contours::levels(it, levels) }
    fn error_variants(it: Error) -> bool { matches!(it, Error::UnknownFormat(_) | Error::Range { label: _, low: _, high: _, .. } | Error::Empty | Error::TooLarge(_) | Error::Render(_) | Error::Write { path: _, source: _, .. }) }
    fn format_from_path(path: impl AsRef<Path>) -> Result<Format, Error> { Format::from_path(path) }
    fn format_extension(it: Format) -> &'static str { Format::extension(it) }
    fn figure_render(it: &Figure, format: Format) -> Result<Vec<u8>, Error> { Figure::render(it, format) }
    fn figure_save(it: &Figure, stem: impl AsRef<Path>) -> Result<(), Error> { Figure::save(it, stem) }
    fn figure_save_as(it: &Figure, path: impl AsRef<Path>) -> Result<(), Error> { Figure::save_as(it, path) }
    fn format_variants(it: Format) -> bool { matches!(it, Format::Svg | Format::Pdf | Format::Png) }
    fn figure_single(panel: impl Into<Panel>) -> Figure { Figure::single(panel) }
    fn figure_grid<P: Into<Panel>>(columns: usize, panels: impl IntoIterator<Item = P>) -> Figure { Figure::grid(columns, panels) }
    fn figure_title(it: Figure, title: impl Into<String>) -> Figure { Figure::title(it, title) }
    fn cells_numbers(label: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Cells { Cells::numbers(label, values) }
    fn cells_categories<S: Into<String>>(label: impl Into<String>, names: impl IntoIterator<Item = S>) -> Cells { Cells::categories(label, names) }
    fn heat_map_new(columns: Cells, rows: Cells, label: impl Into<String>, value: impl FnMut(usize, usize) -> Option<f64>,
    ) -> HeatMap { HeatMap::new(columns, rows, label, value) }
    fn heat_map_title(it: HeatMap, title: impl Into<String>) -> HeatMap { HeatMap::title(it, title) }
    fn heat_map_range(it: HeatMap, low: f64, high: f64) -> HeatMap { HeatMap::range(it, low, high) }
    fn series_line(points: impl IntoIterator<Item = (f64, f64)>) -> Series { Series::line(points) }
    fn series_markers(points: impl IntoIterator<Item = (f64, f64)>) -> Series { Series::markers(points) }
    fn series_line_with_markers(points: impl IntoIterator<Item = (f64, f64)>) -> Series { Series::line_with_markers(points) }
    fn series_dots(points: impl IntoIterator<Item = (f64, f64)>) -> Series { Series::dots(points) }
    fn series_horizontal(y: f64) -> Series { Series::horizontal(y) }
    fn series_vertical(x: f64) -> Series { Series::vertical(x) }
    fn series_label(it: Series, label: impl Into<String>) -> Series { Series::label(it, label) }
    fn series_colour(it: Series, index: usize) -> Series { Series::colour(it, index) }
    fn series_grey(it: Series) -> Series { Series::grey(it) }
    fn series_dashed(it: Series) -> Series { Series::dashed(it) }
    fn series_hollow(it: Series) -> Series { Series::hollow(it) }
    fn series_error_bars(it: Series, intervals: impl IntoIterator<Item = (f64, f64, f64)>) -> Series { Series::error_bars(it, intervals) }
    fn series_band(it: Series, intervals: impl IntoIterator<Item = (f64, f64, f64)>) -> Series { Series::band(it, intervals) }
}

/// What b66caaf, release 0.2.0, added.
#[rustfmt::skip]
mod of_0_2 {
    use std::sync::{Arc, atomic::AtomicBool};
    use tcbo::*;
    use tcbo_diagnostics::{Error as Fault, theorem as d};
    use tcbo_study::{Cell, Runner, Success};

    fn variants(a: Domain, b: Confine, c: BatchUpdate, e: Stop, f: Error, g: Success) -> bool { matches!((a, b, c, e, f, g), (Domain::All | Domain::Box(_, _) | Domain::Ball(_) | Domain::Sphere(_) | Domain::Simplex, Confine::Projection | Confine::Mirror, BatchUpdate::Partial | BatchUpdate::Full, Stop::Constant, Error::OutOfMemory { bytes: _, .. }, Success::ConsensusDistance | Success::ConsensusMax | Success::NearestConsensus)) }
    fn basin(it: Basin) -> (Vec<f64>, f64, usize) { (it.x, it.value, it.particles) }
    fn domain(it: Domain, x: &[f64]) -> bool { it.contains(x) }
    fn objective(it: &dyn Objective) -> Option<&Formula> { it.as_formula() }
    fn optimizer(it: &Optimizer) -> &[(u64, f64)] { it.improvements() }
    fn search(x: &[f64]) -> Search { Search::from_start(x).log([0]).integer(vec![1]).maximize(true) }
    fn family(f: fn(&[f64]) -> f64, it: &Scheme) -> Vec<f64> { let mut it = reference::Family::new(f, it, 1, &[0.0]); it.step(&[vec![0]], &[0.0], Some(1.0)); it.positions() }
    fn sampler(f: &dyn Objective) -> (Result<Samples, Error>, Result<Option<Samples>, Error>) { let it = Sampler::new(1).particles(2_usize).steps(1_u64).dt(1.0).alpha(1.0).start([0.0]).seed(1); (it.sample(f), it.sample_while(f, || true)) }
    fn samples(it: &Samples) -> (&[f64], &[f64], &[Vec<f64>], bool) { (it.points(), it.mean(), it.covariance(), it.has_settled()) }
    fn scheme(it: Scheme) -> Scheme { it.alpha_growth(1.0).alpha_max(1.0).ess(0.5).memory(true).memory_lambda(1.0).memory_sigma(1.0).batch(1_usize).batch_update(BatchUpdate::Full).kernel_width(1.0).heaviside(true).domain(Domain::All).confine(Confine::Mirror) }
    fn scheme_text(it: &mut Scheme) -> (Option<String>, Result<(), Error>) { (it.get("dt"), it.set("dt", "1")) }
    fn setup(it: &Setup) -> u64 { it.memory() }
    fn swarm(it: &Swarm<'_, dyn Objective>) -> (f64, Result<Vec<f64>, Diverged>, Option<Vec<f64>>, Option<Vec<f64>>, Vec<Vec<usize>>, Vec<Basin>) { (it.alpha(), it.consensus_points(), it.best_positions(), it.best_values(), it.batches(), it.minima()) }
    fn study(cell: Cell, runner: Runner, flag: Arc<AtomicBool>) -> (Cell, Runner) { (cell.scheme(Scheme::default()).init_box((0.0, 1.0)), runner.stop_on(flag)) }
    fn figure(it: &tcbo_plot::Figure) -> Result<Vec<char>, tcbo_plot::Error> { it.missing_characters() }
    fn theorem() -> ([Result<f64, Fault>; 4], Result<bool, Fault>) { ([d::time_horizon(1.0, 1.0, 1.0), d::noise_floor(1.0, 1.0, 1), d::least_radius(1.0, 1.0), d::least_particles(1.0, 1.0, 1.0, 1.0, 1.0)], d::drift_dominates(1.0, 1.0, 1)) }
}
