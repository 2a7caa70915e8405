//! Runs the experiment in `../catalog/anisotropic_moments.rs`.

fn main() -> std::process::ExitCode {
    tcbo_experiments::catalog::anisotropic_moments::EXPERIMENT.main()
}
