//! The tables' swarms without noise, and from a start that is off the minimiser.

use anyhow::{Context, Result};
use tcbo_study::fisher_exact;

use super::Part;
use crate::Lab;
use crate::catalog::table_baselines::{NAME, SETTINGS, centred, two_starts};
use crate::problems::{Problem, Purpose, Trial};
use crate::tables::{Compared, Place, Protocol};
use crate::text::{how_many, markdown_table, source_link};

/// The rows that the front page shows.
const SHOWN: [&str; 3] =
    ["Table 2, Ackley, N = 300", "Table 2, Griewank, N = 600", "Table 3, Rastrigin-2.5, N = 600"];
const HEADER: [&str; 5] = ["cell", "K", "no noise", "M = 1", "M = ∞"];

/// Our `reconciled` count at `place`, but with this `truncation`.
fn stored(cells: &[Compared], place: Place, truncation: f64) -> Result<&Compared> {
    let wanted =
        (place.table, place.objective.to_string(), place.steps, place.particles, truncation);
    let is_wanted = |Compared { ours, .. }: &&Compared| {
        let key = (ours.table, ours.objective.clone(), ours.steps, ours.particles, ours.truncation);
        ours.protocol == Protocol::Reconciled && key == wanted
    };
    cells.iter().find(is_wanted).with_context(|| format!("the tables lack {place:?}"))
}

pub(super) fn part(lab: &Lab, cells: &[Compared]) -> Result<Part> {
    let (trials, places): (Vec<Trial>, _) = (lab.read_results(NAME)?, centred());
    let isotropic = places.iter().filter(|(place, _)| place.table <= 3).count();
    let (mut rows, mut differing, mut most_anisotropic) = (Vec::new(), 0, 0.0_f64);
    for (place, problem) in places {
        let quiet = problem.only(&trials, Purpose::Judge, 0.0, f64::INFINITY)?;
        let (capped, standard) = (stored(cells, place, 1.0)?, stored(cells, place, f64::INFINITY)?);
        let p_value =
            fisher_exact((quiet.successes, quiet.runs), (capped.ours.successes, capped.ours.runs));
        if place.table > 3 {
            most_anisotropic = most_anisotropic.max(quiet.rate());
        } else if p_value < 0.01 / isotropic as f64 {
            differing += 1;
        }
        let [quiet, capped, standard] =
            [quiet.rate(), capped.rate(), standard.rate()].map(|rate| format!("{rate:.2}"));
        rows.push([problem.name, place.steps.to_string(), quiet, capped, standard]);
    }

    let rates = |problem: &Problem| -> Result<Vec<String>> {
        let rate = |(sigma, cap)| {
            Ok(format!("{:.2}", problem.only(&trials, Purpose::Judge, sigma, cap)?.rate()))
        };
        SETTINGS.into_iter().map(rate).collect()
    };
    let [from_centre, shifted] = two_starts().each_ref().map(rates);
    let (from_centre, shifted) = (from_centre?, shifted?);
    let front = format!(
        "**The tables have no baseline.** Their swarms start centred on the minimiser, and there the isotropic ones do about as \
         well with no noise at all as with M = 1. We ran {isotropic} such cells under `reconciled`, and the two differ clearly in {}. \
         These cells show that the cap removes the harm that standard noise does at σ = 0.3, but not that the capped \
         noise helps. The anisotropic swarms do need their noise: without it, none of the cells that we ran exceeds {most_anisotropic:.2}.\n\n{}\n\
         **A shifted start can reverse the order.** Take Table 2's Ackley with N = 600 and K = 500, and move the start's mean to (1, …, 1). \
         The rate is then {} for M = 1, {} for M = ∞, and {} for M = 2. Without noise it is {}, so here the noise is needed, and a cap that is too small \
         lets the swarm shrink before it has arrived.\n",
        how_many(differing),
        markdown_table(&HEADER, rows.iter().filter(|row| SHOWN.contains(&&*row[0]))),
        shifted[1],
        shifted[3],
        shifted[2],
        shifted[0],
    );
    let starts = [("N(0, I)", from_centre), ("N(1, I)", shifted)]
        .map(|(start, rates)| [vec![start.into()], rates].concat());
    let page = format!(
        "## The tables without noise, and from a shifted start\n\n\
         {} runs cells of Tables 2 to 5 with σ = 0, under `reconciled` and {} times each. The other two columns are [our rates for those \
         cells](cells.md). A difference is *clear* if Fisher's exact test finds it at 0.01/{isotropic}.\n\n{}\n\
         This is Table 2's Ackley with N = 600 and K = 500, from two starts. The columns with noise have the table's σ = 0.3.\n\n{}",
        source_link(NAME),
        trials.first().map_or(0, |trial| trial.runs),
        markdown_table(&HEADER, rows),
        markdown_table(&["start", "no noise", "M = 1", "M = 2", "M = ∞"], starts),
    );
    Ok(Part { front, page })
}
