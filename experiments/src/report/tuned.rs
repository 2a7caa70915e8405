//! Standard and truncated CBO, each at its best.

use anyhow::Result;

use super::Part;
use crate::Lab;
use crate::catalog::tuned_comparison::{
    CAPS, NAME, Outcome, PER_DOUBLING, SWARMS, problems, rounds,
};
use crate::problems::{Trial, is_isotropic};
use crate::text::{how_many, markdown_table, readable, short, source_link};

/// A gain beyond what a poor choice in the tuning was seen to cost.
const LARGE: f64 = 0.1;

fn gain(outcome: &Outcome<'_>) -> f64 {
    outcome.capped.rate() - outcome.standard.rate()
}

/// By how many points of the scan the cap widens the range of σ, if the scan can tell.
fn widening(outcome: &Outcome<'_>) -> Option<i32> {
    outcome.working().map(|[standard, capped]| capped.len() as i32 - standard.len() as i32)
}

/// The least and largest σ that work, and the width in doublings.
fn range(working: &[&Trial], curve: &[&Trial]) -> String {
    let (Some(first), Some(last)) = (working.first(), working.last()) else { return "none".into() };
    let open = if first.sigma == curve[0].sigma { "≤ " } else { "" };
    let width = working.len() as f64 / f64::from(PER_DOUBLING);
    format!("{open}{} to {} ({width:.1})", short(first.sigma), short(last.sigma))
}

fn row(outcome: &Outcome<'_>, level: f64) -> Vec<String> {
    let Outcome { quiet, standard, capped, curves } = outcome;
    let rate = |own: &Trial, other: &Trial| match own.rate() > other.rate()
        && own.differs_from(other, level)
    {
        true => format!("**{:.2}**", own.rate()),
        false => format!("{:.2}", own.rate()),
    };
    let ranges = match outcome.working() {
        Some(working) => [0, 1].map(|side| range(&working[side], &curves[side])),
        None => ["too few successes".into(), String::new()],
    };
    let rates = [
        quiet.problem.clone(),
        format!("{:.2}", quiet.rate()),
        format!("{} ({})", rate(standard, capped), short(standard.sigma)),
        format!("{} ({}, {})", rate(capped, standard), short(capped.sigma), capped.truncation),
    ];
    rates.into_iter().chain(ranges).collect()
}

/// The answer in a sentence or two, and the part of the report.
pub(super) fn summary_and_part(lab: &Lab) -> Result<(String, Part)> {
    let (trials, problems): (Vec<Trial>, _) = (lab.read_results(NAME)?, problems());
    let (outcomes, all) = (Outcome::all(&trials)?, problems.len());
    let level = 0.01 / all as f64;
    let gains = || outcomes.iter().filter(|o| o.capped.differs_from(o.standard, level)).map(gain);
    let (better, worse) =
        (gains().filter(|&g| g > 0.0).count(), gains().filter(|&g| g < 0.0).count());
    let large = gains().filter(|&gain| gain > LARGE).count();
    let (most, loss) = (gains().fold(0.0, f64::max), gains().map(|gain| -gain).fold(0.0, f64::max));
    let widenings = |isotropic: bool| {
        let own =
            problems.iter().zip(&outcomes).filter(|(p, _)| is_isotropic(&p.cell) == isotropic);
        own.filter_map(|(_, outcome)| widening(outcome)).collect::<Vec<_>>()
    };
    let [isotropic, anisotropic] = [true, false].map(widenings);
    let wider = |points: &[i32]| {
        format!("{} of {}", points.iter().filter(|&&by| by > 1).count(), points.len())
    };
    let narrower = isotropic.iter().chain(&anisotropic).filter(|&&by| by < -1).count();
    let (isotropic, anisotropic) = (wider(&isotropic), wider(&anisotropic));
    let [.., figure, shifted, griewank] = &outcomes[..] else {
        unreachable!("the paper's set-ups come last")
    };
    let pair = |outcome: &Outcome<'_>| {
        format!("{:.2} against {:.2}", outcome.capped.rate(), outcome.standard.rate())
    };

    let summary = format!(
        "With both sides tuned, it widens the range of σ that works in {isotropic} isotropic and {anisotropic} anisotropic \
         set-ups, and raises the best rate by more than {LARGE} in {large} of {all}."
    );
    let front = format!(
        "**With each side at its best, the cap wins some set-ups and loses little.** We tuned σ for standard CBO, and σ and M for truncated CBO, \
         with as many candidates each, and judged both on fresh seeds. Of {all} set-ups the cap is clearly better in {better}, by more than {LARGE} in \
         {large}, and by up to {most:.2}. It is clearly worse in {worse}, by at most {loss:.2}. The large gains are on Rastrigin and Griewank, \
         where the swarm must keep leaving local minima; on Ackley, standard CBO at its best σ does about as well. In 15 dimensions from a shifted \
         start we found no large gain, nor in most anisotropic set-ups, where standard CBO already succeeds nearly always. In Figure 1's Rastrigin set-up the rates are {}.\n\n\
         ![The success rate without noise, and of each side at its best]({NAME}.png)\n\n\
         *The success rate on fresh seeds, with 95% intervals. A shifted start has its mean one standard deviation off the minimiser in \
         each coordinate. [The full comparison](cap.md#each-side-at-its-best) has the settings, and three set-ups of the paper's own.*\n\n\
         **The range of σ is wider mainly for isotropic noise.** Any way of weakening the noise stretches the range of σ that works, \
         so we measure its width in doublings of σ, which a mere rescaling leaves alone. At its best M the cap widens it in {isotropic} isotropic \
         set-ups and {anisotropic} anisotropic ones, and narrows it in {}.\n",
        pair(figure),
        how_many(narrower),
    );

    let swarms = SWARMS.map(|(noise, dim, particles, std)| {
        format!("N = {particles} and s = {std} for {noise} noise with d = {dim}")
    });
    let [first, second, third] = rounds(lab);
    let header = [
        "set-up",
        "no noise",
        "standard (σ)",
        "truncated (σ, M)",
        "σ that works, standard",
        "σ that works, truncated",
    ];
    let page = format!(
        "## Each side at its best\n\n\
         **Set-ups.** The first {} have λ = 1, α = 10⁵, Δt = 0.02 and K = 1000, and a run succeeds if ‖c − v\\*‖∞ ≤ 0.1 for its final consensus \
         point c. They start from N(0, s² I) if centred, and from N(s, s² I) if shifted. They have {}. We chose these sizes and the grids after one small \
         pilot on another seed, so that few rates would all be 0 or 1, and fixed them and the measures before the full run. The last three \
         set-ups are the paper's, with their own success rules: Figure 1 with the printed step and the script's rule, the shifted Ackley above, and \
         Table 4 as printed.\n\n\
         **Tuning.** Let σ₀ be √(2λ/(d − 2)) for isotropic noise, and 5 for anisotropic noise. Standard CBO has {} values of σ from σ₀/4 on, 12 to a \
         doubling. Truncated CBO has 12 from σ₀/2 on, 3 to a doubling, with each M of {}. Every candidate gets {} runs, the best {} of each side get {}, and \
         the best {} get {}; a tie goes to the lesser median error. The winner is then judged by {} runs on another seed.\n\n\
         **Measures.** A rate in bold is clearly higher than the other side's, by Fisher's exact test at 0.01/{all}. A σ *works* if its rate over {} \
         runs reaches half of the better tuned rate. The width, in brackets, counts such points in doublings of σ; \"≤\" marks a range that reaches \
         the scan's lower end. A range counts as wider if it has at least two more points. Both sides are held to one level, so a higher curve also tends to count as wider. \
         On the other hand M was chosen for its rate, and a smaller one may give a wider range.\n\n{}\n\
         **The test compares the chosen settings, and tuning is not exact.** Truncated CBO contains standard CBO as a limit, so where it loses, its coarser \
         grid of σ is to blame. It can also win through a poor choice on the other side. On Table 2's shifted Ackley the rates are {}, but \
         the table's own σ = 0.3 would have served standard CBO better, and leaves [no difference](#the-tables-without-noise-and-from-a-shifted-start). \
         Having seen that, we read little into a difference below {LARGE}. The gain on Table 4's Griewank, {}, survives tuning.\n\n\
         ![Success against σ in each set-up]({NAME}_ranges.png)\n\n\
         *Success against σ for standard CBO, and for truncated CBO at its best M. Bands are 95% intervals. Made by {}.*\n",
        all - 3,
        swarms.join("; "),
        first.0,
        CAPS.map(readable).join(", "),
        first.1,
        second.0,
        second.1,
        third.0,
        third.1,
        figure.quiet.runs,
        figure.curves[0].first().map_or(0, |trial| trial.runs),
        markdown_table(&header, outcomes.iter().map(|outcome| row(outcome, level))),
        pair(shifted),
        pair(griewank),
        source_link(NAME),
    );
    Ok((summary, Part { front, page }))
}
