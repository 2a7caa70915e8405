//! What the experiments on the paper's theory share: claims, verdicts, curves and the report.

mod claim;
mod curves;
mod ledger;
mod limit;
mod report;
mod runs;

pub use claim::{Claim, Verdict};
pub use curves::{CONTROL, Curves, THEORY};
pub use ledger::Account;
pub use limit::{Ensemble, Limit};
pub use report::Section;
pub use runs::{column_means, gaussian_points, largest, repeat, squared_distance};

use std::f64::consts::PI;

use tcbo::Builtin;

/// The objective of most experiments here: the Rastrigin function of the paper's Figure 1.
pub const RASTRIGIN: Builtin = Builtin::Rastrigin(2.5);

/// Half the Hessian of [`RASTRIGIN`] at its minimiser. It is also its L_γ in A3, with γ = 1.
pub const CURVATURE: f64 = 1.0 + 5.0 * PI * PI;

/// Six significant digits, as stored in the result files.
pub(crate) fn rounded(x: f64) -> f64 {
    format!("{x:.5e}").parse().unwrap_or(x)
}
