//! Our runs of other papers' variants, beside their authors' stored results.

use anyhow::Result;
use tcbo_study::fisher_exact;

use crate::Lab;
use crate::catalog::other_papers::{NAME, compressed_sensing as sensing, mirror_cbx};
use crate::catalog::sphere_benchmark::STEPS;
use crate::text::{markdown_table, source_link};
use crate::theory::Curves;

/// Three set-ups and fifteen cells are compared.
const LEVEL: f64 = 0.01 / 18.0;

/// Whether two rates agree, and ours with theirs in brackets. Each comes with its runs.
fn compared(ours: (f64, u64), theirs: (f64, u64), digits: usize) -> (bool, String) {
    let count = |(rate, runs): (f64, u64)| ((rate * runs as f64).round() as u64, runs);
    let agrees = fisher_exact(count(ours), count(theirs)) >= LEVEL;
    let (open, close) = if agrees { ("", "") } else { ("**", "**†") };
    (agrees, format!("{open}{:.digits$}{close} ({:.digits$})", ours.0, theirs.0))
}

fn mirror_cbx_section(lab: &Lab, curves: &Curves) -> Result<String> {
    let (runs, mut rows, mut agreeing, mut largest) =
        (mirror_cbx::runs(lab), Vec::new(), 0, 0.0_f64);
    for stored in mirror_cbx::published()? {
        let is_penalty = stored.setup == mirror_cbx::PENALTY;
        for name in [&*stored.setup].into_iter().chain(is_penalty.then_some(mirror_cbx::UNDERFLOW))
        {
            let rate = curves.at(&format!("{name} success"), STEPS as f64)?;
            let (agrees, entry) = compared((rate, runs), (stored.success, 1000), 3);
            agreeing += usize::from(agrees && name == stored.setup);
            let mut row = vec![name.to_owned(), entry];
            for (step, theirs) in stored.errors() {
                let ours = curves.at(&format!("{name} error"), step as f64)?;
                let gap = theirs.filter(|_| !is_penalty).map(|theirs| (ours / theirs - 1.0).abs());
                largest = largest.max(gap.unwrap_or(0.0));
                row.push(
                    format!("{ours:.3}")
                        + &theirs.map_or(String::new(), |theirs| format!(" ({theirs})")),
                );
            }
            rows.push(row);
        }
    }
    Ok(format!(
        "## Three more set-ups of the same authors\n\n\
         Of their 3 success rates, {agreeing} agree with ours. In the first two set-ups, our mean errors differ from theirs by at most {:.1}%. \
         Their results are in brackets, and a rate with † differs by Fisher's exact test at 0.01/18.\n\n{}\n\
         **The penalty's errors are not comparable.** The rule raises β when the weighted mean violation is too large. In CBXpy 1.0.4, that \
         mean is taken with the unshifted weights exp(−α(f + βr)). They underflow once α is large, the mean becomes 0/0, and β then grows at every \
         step. Our weights cannot underflow. The last row imitates theirs, by raising β at every step at which all such weights are 0.\n\n\
         Set-ups: λ = 1, M = ∞, {STEPS} steps, α growing by 1.05, and {runs} runs, judged as above.\n\n\
         - *Sparse solution*: ½(2x₁ + x₂ − 1)² + 0.001 for each entry above 10⁻⁸ in size, x\\* = (½, 0), N = 150, start N(0, I), isotropic noise, \
         σ = 0.5, Δt = 0.05, α from 10⁶ to 10¹⁵.\n\
         - *Drift to the sphere*: the problem above with the step of [arXiv:2405.00891](https://arxiv.org/abs/2405.00891), ε = 0.01, σ = 1, Δt = 0.1, \
         α from 5000, a start uniform on \\[−3, 3], and a kick of 0.05 when c moves by less than 10⁻⁵.\n\
         - *Penalty*: the same problem with r = (‖x‖ − 1)², β from 3.1, η = 1.01, σ = 2, Δt = 0.05, α from 5, and a start on the sphere. \
         Our rule for β looks at the mean of r, and CBXpy's at that of the distance itself.\n",
        100.0 * largest,
        markdown_table(&["set-up", "success", "error at step 10", "at 100", "at 399"], rows),
    ))
}

fn sensing_section(lab: &Lab, curves: &Curves) -> Result<String> {
    let (runs, mut entries) = (sensing::runs(lab), Vec::new());
    for (rows, gamma, theirs) in sensing::published()? {
        entries.push(compared((curves.at(&sensing::curve(rows), gamma)?, runs), (theirs, 100), 2));
    }
    let header =
        [vec!["m".to_owned()], sensing::DRIFTS.map(|gamma| format!("γ = {gamma}")).into()].concat();
    let rows = sensing::MEASUREMENTS.iter().zip(entries.chunks(sensing::DRIFTS.len())).map(
        |(rows, own)| {
            Vec::from_iter(
                [rows.to_string()].into_iter().chain(own.iter().map(|entry| entry.1.clone())),
            )
        },
    );
    Ok(format!(
        "## Compressed sensing\n\n\
         Riedl ([arXiv:2211.12184](https://arxiv.org/abs/2211.12184)) adds memory and a gradient drift of strength γ, and recovers a sparse vector \
         from m measurements. Of {} stored rates, {} agree with ours, by the same test. That script keeps one solution for all runs, and we \
         draw a new one each time, so the rates need not be equal where they lie between 0 and 1.\n\n{}\n\
         Set-up: f = ‖Ax − b‖² + ¼‖x‖₁, where A has m × 200 entries from N(0, 1/m), and the solution has 8 entries from ±\\[½, 1½]. N = 10, \
         anisotropic noise measured after the drift, σ² = 1.6, M = ∞, Δt = 0.02, α = 100, start N(0, I), 1000 steps, {runs} runs a cell. A run succeeds if least squares \
         on the entries of c above 0.01 gives the solution. We decide that in exact arithmetic, from which entries those are.\n\n\
         ![Our errors and rates beside the stored ones]({NAME}.png)\n\n\
         *(a to c) The mean distance from the consensus point to the minimiser. (d to f) The rate of recovery. Bands are 99% intervals. Made by {}.*\n",
        entries.len(),
        entries.iter().filter(|entry| entry.0).count(),
        markdown_table(&header, rows),
        source_link(NAME),
    ))
}

pub(super) fn sections(lab: &Lab) -> Result<String> {
    let curves = Curves::read(lab, NAME)?;
    Ok([mirror_cbx_section(lab, &curves)?, sensing_section(lab, &curves)?].join("\n"))
}
