//! Runs the experiment in `../catalog/other_papers.rs`.

fn main() -> std::process::ExitCode {
    tcbo_experiments::catalog::other_papers::EXPERIMENT.main()
}
