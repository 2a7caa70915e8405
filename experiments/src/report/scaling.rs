//! Where only the product σM matters, and the rule for M that follows.

use anyhow::Result;

use super::Part;
use crate::Lab;
use crate::catalog::cap_scaling::{CAPS, NAME, curves, problems, width_over_cap};
use crate::problems::{Problem, Purpose, Trial};
use crate::text::{markdown_table, short, source_link};

/// Classes of w/M, each up to its end.
const CLASSES: [(&str, f64); 3] =
    [("w < 2M", 2.0), ("2M ≤ w < 8M", 8.0), ("w ≥ 8M", f64::INFINITY)];
const RELIABLE: f64 = 0.9;

/// For each class, the cells that differ from the least cap's at the same σM, and all its cells.
fn departures(problem: &Problem, trials: &[Trial], level: f64) -> [(usize, usize); 3] {
    let ([least, others @ ..], mut counts) = (curves(problem, trials), [(0, 0); 3]);
    for (trial, reference) in others.iter().flat_map(|curve| curve.iter().zip(&least)) {
        let ratio = width_over_cap(problem, trial.sigma);
        let (differing, all) = &mut counts[CLASSES.partition_point(|class| class.1 <= ratio)];
        *differing += usize::from(trial.differs_from(reference, level));
        *all += 1;
    }
    counts
}

/// The least and largest σM at which a curve is reliable.
fn window(curve: &[&Trial]) -> String {
    let reliable = curve.iter().filter(|trial| trial.rate() >= RELIABLE);
    match &Vec::from_iter(reliable.map(|trial| short(trial.sigma * trial.truncation)))[..] {
        [] => "none".into(),
        [only] => only.clone(),
        [first, .., last] => format!("{first} to {last}"),
    }
}

pub(super) fn part(lab: &Lab) -> Result<Part> {
    let (trials, problems): (Vec<Trial>, _) = (lab.read_results(NAME)?, problems());
    let tests = trials.len() / CAPS.len() * (CAPS.len() - 1);
    let counts: Vec<_> =
        problems.iter().map(|p| departures(p, &trials, 0.01 / tests as f64)).collect();
    let named = |problem: &Problem, entries: &[String]| {
        [std::slice::from_ref(&problem.name), entries].concat()
    };
    let differing = problems.iter().zip(&counts).map(|(problem, counts)| {
        named(problem, &counts.map(|(differing, all)| format!("{differing} of {all}")))
    });
    let windows =
        problems.iter().map(|p| named(p, &curves(p, &trials).map(|curve| window(&curve))));
    // The last problem is the anisotropic one.
    let total = |class: usize| {
        let isotropic = counts[..counts.len() - 1].iter().map(|counts| counts[class]);
        let (differing, all) =
            isotropic.fold((0, 0), |sum, count| (sum.0 + count.0, sum.1 + count.1));
        format!("{differing} of {all}")
    };
    let ackley = |sigma| problems[0].only(&trials, Purpose::Scan, sigma, 0.1).map(Trial::rate);

    let front = format!(
        "**The success rule sets the size of the cap.** A fully capped isotropic swarm does not collapse. It settles to the width \
         w = σM √(d/2λ), and a rule on the particles' mean asks for a small w. On Figure 1's grid, which begins at M = 0.5, \
         truncation therefore seems to gain little under the tables' rule. With M = 0.1 that rule gives {:.2} at σ = 2 and {:.2} at σ = 3 on \
         Ackley, where standard CBO fails from σ = 1 on.\n\n\
         **For a small isotropic cap only σM matters.** Where w ≥ 8M, the rate differs from that of M = {} at the same σM in {} cells; \
         where w < 2M it differs in {}. So choose the width first, large enough to leave a local minimum and small enough \
         for the accuracy that you need, and get M from it. Anisotropic noise follows no such rule. \
         [The curves](cap.md#how-the-cap-scales) show both, and [the manual](../docs/method.md#choosing-the-cap) has the rule.\n",
        ackley(2.0)?,
        ackley(3.0)?,
        CAPS[0],
        total(2),
        total(0),
    );
    let page = format!(
        "## How the cap scales\n\n\
         Where every particle is capped, the noise is σM dB, and the swarm settles around its consensus point at the root-mean-square \
         distance w = σM √(d/2λ). So the success curves of different caps should fall on one, over σM, where w is much larger than M. \
         For anisotropic noise, read d = 1.\n\n\
         ![Success against σM for five caps]({NAME}.png)\n\n\
         *Success against σM, over {} runs a point, so with a standard error of at most {:.2}. (a to d) Figure 1's set-up with the printed \
         equation; the two rules judge the same runs. (e, f) Two set-ups of the comparison above. The grids were fixed before the run. Made by {}.*\n\n\
         This table counts the cells whose rate differs from that of M = {} at the same σM, by Fisher's exact test at 0.01/{tests}. \
         Many rates are near 0 or 1 on both sides, where agreement says little; in the last row the reference curve is 0 throughout.\n\n{}\n\
         The isotropic curves part in two places. Below σ = √(2λ/(d − 2)) the swarm collapses whatever M is, so σ decides and not σM. \
         And up to a few times that σ, particles within M of the consensus point are not capped and can refine it, so a larger cap \
         tolerates a larger σM, above all under a rule on the consensus point. The anisotropic curves do not fall on one: \
         each cap that succeeds at all does best at a σ of 6 to 8 (the grid of M = 1 ends at 6.4), and here a larger cap does better.\n\n\
         These are the least and largest σM of the grid at which at least {:.0}% of the runs succeed.\n\n{}",
        trials[0].runs,
        0.5 / (trials[0].runs as f64).sqrt(),
        source_link(NAME),
        CAPS[0],
        markdown_table(&[&["set-up"][..], &CLASSES.map(|class| class.0)].concat(), differing),
        100.0 * RELIABLE,
        markdown_table(
            &[&["set-up".to_owned()][..], &CAPS.map(|cap| format!("M = {cap}"))].concat(),
            windows
        ),
    );
    Ok(Part { front, page })
}
