//! Runs the experiment in `../catalog/tuned_comparison.rs`.

fn main() -> std::process::ExitCode {
    tcbo_experiments::catalog::tuned_comparison::EXPERIMENT.main()
}
