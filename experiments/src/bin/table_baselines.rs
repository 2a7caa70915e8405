//! Runs the experiment in `../catalog/table_baselines.rs`.

fn main() -> std::process::ExitCode {
    tcbo_experiments::catalog::table_baselines::EXPERIMENT.main()
}
