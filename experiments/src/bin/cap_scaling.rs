//! Runs the experiment in `../catalog/cap_scaling.rs`.

fn main() -> std::process::ExitCode {
    tcbo_experiments::catalog::cap_scaling::EXPERIMENT.main()
}
