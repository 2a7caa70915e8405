//! Figure 1, with the conventions of the authors' script and without them.

use anyhow::Result;

use super::Part;
use crate::Lab;
use crate::catalog::figure1_as_printed::{NAME as AS_PRINTED, SCRIPT_RULE};
use crate::phase::Count;
use crate::text::{capitalised, distinct, markdown_table, readable, source_link};

const SHOWN: [f64; 6] = [0.5, 2.5, 5.0, 10.0, 40.0, f64::INFINITY];
const RELIABLE: f64 = 0.9;

/// The largest of `sigmas` at which the rate is reliable.
fn largest_sigma(counts: &[Count], sigmas: &[f64], objective: &str, truncation: f64) -> String {
    let column = counts.iter().filter(|count| {
        count.objective == objective
            && count.truncation == truncation
            && sigmas.contains(&count.sigma)
    });
    let reliable = column.filter(|count| count.rate() >= RELIABLE).map(|count| count.sigma);
    reliable.reduce(f64::max).map_or("none".into(), readable)
}

fn rows(reading: &str, counts: &[Count], sigmas: &[f64]) -> Vec<Vec<String>> {
    let row = |objective: &String| {
        let largest = SHOWN.map(|truncation| largest_sigma(counts, sigmas, objective, truncation));
        [capitalised(objective), reading.into()].into_iter().chain(largest).collect()
    };
    distinct(counts.iter().map(|count| &count.objective)).into_iter().map(row).collect()
}

fn sigmas(counts: &[Count]) -> Vec<f64> {
    distinct(counts.iter().map(|count| count.sigma))
}

/// What truncation gains under each success rule, in a sentence.
pub(super) fn summary(lab: &Lab) -> Result<String> {
    let gain = |file| -> Result<String> {
        let counts: Vec<Count> = lab.read_results(file)?;
        let largest = |truncation| largest_sigma(&counts, &sigmas(&counts), "ackley", truncation);
        Ok(format!("from {} to {}", largest(f64::INFINITY), largest(SHOWN[0])))
    };
    Ok(format!(
        "How much a given cap gains [depends on the success rule](cells.md#figure-1-under-each-reading), which the paper does not state for this figure. On Ackley \
         with the printed equation, M = {} raises the largest σ with {:.0}% success {} under the rule of the authors' script, \
         and {} under that of the tables, which asks for a smaller cap than this grid has.",
        SHOWN[0],
        100.0 * RELIABLE,
        gain(SCRIPT_RULE)?,
        gain(AS_PRINTED)?
    ))
}

pub(super) fn part(lab: &Lab) -> Result<Part> {
    let read = |file| lab.read_results::<Count>(file);
    let (script, printed) = (read("figure1")?, read(AS_PRINTED)?);
    let (fine, coarse) = (sigmas(&script), sigmas(&printed));
    let mut rows = [
        rows("the script's step and rule, fine grid", &script, &fine),
        rows("the script's step and rule", &script, &coarse),
        rows("the printed step, the script's rule", &read(SCRIPT_RULE)?, &coarse),
        rows("the printed step, the tables' rule", &printed, &coarse),
    ]
    .concat();
    rows.sort_by(|a, b| a[0].cmp(&b[0]));
    let mut header = vec!["objective".into(), "run with".into()];
    header.extend(SHOWN.map(|m| format!("M = {}", readable(m))));
    let front = format!(
        "## Figure 1\n\n![Success rate over σ and M, with the conventions of the authors' script](figure1.png)\n\n\
         *Success rate of isotropic CBO over the noise level σ and the truncation M; the separate column is standard CBO. \
         d = 4, N = 100, λ = 1, α = 10⁵, R = ∞, Δt = 0.01, K = 5000, start N((1, 1, 1, 1), 2000 I), {} runs in each of {} cells. \
         Two conventions come from the authors' script and not from the paper: the noise amplitude is measured after the \
         drift, and a run succeeds if f(c) < 0.1 at its final consensus point c. Made by {}.*\n\n\
         The paper prints no numbers for this figure. The [reproduction notes](../docs/reproduction.md#figure-1-against-the-authors-grid) \
         hold our grid against the authors' raw counts; they agree to sampling noise.\n",
        script.first().map_or(0, |count| count.runs),
        script.len(),
        source_link("figure1_phase_diagram"),
    );
    let page = format!(
        "## Figure 1 under each reading\n\n\
         ![Success rate over σ and M, with the printed equation]({AS_PRINTED}.png)\n\n\
         *[Figure 1's set-up](README.md#figure-1) with the printed equation, on {} cells; the columns are not evenly spaced in M. (a, b) A run succeeds by the only rule \
         that the paper states, that of its tables: the particles' mean ends within 0.1 of the minimiser. The paper does not \
         say that Figure 1 uses it. (c, d) The same runs under the script's rule. Made by {}.*\n\n\
         The table gives the largest σ (up to 4) at which at least {:.0}% of the runs succeed, on the coarse grid unless it says \
         otherwise. Where a rate lies near that level, as on Rastrigin, sampling noise can change an entry. Like the authors' grid, ours has no cap \
         between 0 and 0.5, where [the tables' rule gains much more](cap.md#how-the-cap-scales).\n\n{}",
        printed.len(),
        source_link(AS_PRINTED),
        100.0 * RELIABLE,
        markdown_table(&header, rows),
    );
    Ok(Part { front, page })
}
