//! The verdict: which printed rates reproduce, and under which protocol.

use tcbo_plot::{Axis, Chart, Figure, Series};

use super::Part;
use crate::tables::{Compared, Protocol, SIGNIFICANCE};
use crate::text::{capitalised, distinct, how_many, markdown_table, readable};

fn under(protocol: Protocol, cells: &[Compared]) -> impl Iterator<Item = &Compared> + Clone {
    cells.iter().filter(move |cell| cell.ours.protocol == protocol)
}

/// "Table 2 Ackley (3), …": how many of `cells` each objective of each table has.
pub(super) fn tally<'a>(cells: impl Iterator<Item = &'a Compared> + Clone) -> String {
    let key = |cell: &'a Compared| (cell.ours.table, &cell.ours.objective);
    let entry = |row: (u8, &String)| {
        let count = cells.clone().filter(|cell| key(cell) == row).count();
        format!("Table {} {} ({count})", row.0, capitalised(row.1))
    };
    let entries: Vec<_> = distinct(cells.clone().map(key)).into_iter().map(entry).collect();
    if entries.is_empty() { "none".into() } else { entries.join(", ") }
}

/// What the other sections add to the verdict, each in a sentence or two.
pub(super) struct Summaries {
    pub(super) conventions: String,
    pub(super) conclusions: String,
    pub(super) cap: String,
    pub(super) figure: String,
    pub(super) theory: String,
}

pub(super) fn part(cells: &[Compared], summaries: &Summaries) -> Part {
    let Summaries { conventions, conclusions, cap, figure, theory } = summaries;
    let (printed, reconciled) =
        (under(Protocol::AsPrinted, cells), under(Protocol::Reconciled, cells));
    let agreeing = printed.clone().filter(|cell| cell.agrees());
    let isotropic = |capped: bool| {
        let cells = printed.clone();
        cells.filter(move |cell| cell.ours.table <= 3 && cell.ours.truncation.is_finite() == capped)
    };
    let agreeing_among = |capped| isotropic(capped).filter(|cell| cell.agrees());
    let rescued = printed
        .clone()
        .zip(reconciled.clone())
        .filter(|(printed, reconciled)| !printed.agrees() && reconciled.agrees())
        .map(|pair| pair.1);
    let pairs = printed.clone().zip(reconciled.clone());
    let lost =
        pairs.filter(|(printed, reconciled)| printed.agrees() && !reconciled.agrees()).count();
    let failing = reconciled.clone().filter(|cell| !cell.agrees());
    let failure = |cell: &Compared| {
        let (ours, (low, high)) = (&cell.ours, cell.interval());
        [
            ours.table.to_string(),
            capitalised(&ours.objective),
            ours.steps.to_string(),
            readable(ours.truncation),
            ours.particles.to_string(),
            format!("{:.3}", cell.published),
            format!("{:.3} [{low:.3}, {high:.3}]", cell.rate()),
        ]
    };
    let front = format!(
        "## Verdict\n\n\
         - **Reproduced as printed: {} of the {total} rates** in Tables 2 to 5, **but {capped} of the {all_capped} isotropic rates with M = 1**, \
         which carry the paper's main comparison. Of the isotropic rates with M = ∞, {standard} agree, and none of those is above \
         {highest:.3}.\n\
         - **Reproduced only under `reconciled`: {} more**. That protocol meets {} of the {total}, since it loses {lost} that agree as printed.\n\
         - **Not reproduced under `reconciled`: {}.** They are in {}, and are [listed](cells.md#where-the-rates-agree). {conventions}\n\
         - **The paper's conclusions.** {conclusions}\n\
         - **The cap makes CBO more robust to σ, as the paper claims.** {cap} But in the isotropic tables [no noise at all](#when-does-the-cap-help) does about as well as M = 1.\n\
         - **Figure 1.** {figure}\n\
         - **The theory.** {theory} No run can refute Theorem 3, so we [illustrate](theory.md#theorem-3) both of its regimes.\n\
         - **Lemmas 16 and 18 need correcting, and neither affects Theorem 3.** The paper needs from Lemma 16 only a finite \
         bound, which [the corrected lemma](theory.md#the-projection) gives, and [a weaker inequality](theory.md#the-decay-of-the-error) does \
         Lemma 18's job. We checked these uses, not the whole proof, and have [one question](theory.md#heavy-and-sub-gaussian-tails) on the \
         theorem's hypotheses.\n\n\
         Both protocols are our own runs, and *published* marks the paper's numbers. `as-printed` is the set-up that the paper \
         gives, with [what it leaves open](../docs/reproduction.md#what-the-paper-leaves-open) filled in. `reconciled` changes two things: Tables 2 and 3 count a \
         success when the *squared* distance of the particles' mean from the minimiser is at most 0.1, and Tables 3 and 4 use \
         Rastrigin with amplitude 2.5, as in Figure 1, in place of 10. **`reconciled` is our inference from the printed \
         numbers; the authors have not confirmed it.** We set out [the evidence](cells.md#the-evidence-for-reconciled).\n\n\
         A rate *agrees* unless Fisher's exact test against the printed rate gives p < 0.01/140 = {SIGNIFICANCE:.1e}. \
         Many rates are 0 or 1 on both sides, where agreement says little.\n\n\
         ![Our rates against the published ones](agreement.png)\n\n\
         *Our rate against the published one for all {total} cells, with the printed set-up (top) and under `reconciled` (bottom). A title counts the cells that agree.*\n",
        agreeing.clone().count(),
        rescued.clone().count(),
        reconciled.filter(|cell| cell.agrees()).count(),
        failing.clone().count(),
        tally(failing.clone()),
        capped = how_many(agreeing_among(true).count()),
        all_capped = isotropic(true).count(),
        standard = agreeing_among(false).count(),
        highest = agreeing_among(false).map(|cell| cell.published).fold(0.0, f64::max),
        total = printed.clone().count(),
    );
    let page = format!(
        "## Where the rates agree\n\n\
         The rates that agree as printed are in {}.\n\n\
         Those that agree only under `reconciled` are in {}.\n\n\
         These disagree under `reconciled`:\n\n{}",
        tally(agreeing),
        tally(rescued),
        markdown_table(
            &["table", "objective", "K", "M", "N", "published", "ours"],
            failing.map(failure)
        ),
    );
    Part { front, page }
}

pub(super) fn figure(cells: &[Compared]) -> Figure {
    let tables = distinct(cells.iter().map(|cell| cell.ours.table));
    let panel = |protocol: Protocol, table: u8| {
        let cells = under(protocol, cells).filter(|cell| cell.ours.table == table);
        let with = |agrees: bool| cells.clone().filter(move |cell| cell.agrees() == agrees);
        let markers =
            |agrees| Series::markers(with(agrees).map(|cell| (cell.published, cell.rate())));
        let rate = |label: &str| Axis::linear(label).ticks([0.0, 0.5, 1.0]);
        Chart::new(rate("published"), rate(&protocol.label()))
            .title(format!("Table {table}: {} of {}", with(true).count(), cells.clone().count()))
            .series(Series::line([(0.0, 0.0), (1.0, 1.0)]).grey().label("equal rates"))
            .series(markers(false).colour(1).label("disagrees"))
            .series(markers(true).colour(0).label("agrees"))
            .equal_aspect()
    };
    let row = |protocol| tables.iter().map(move |&table| panel(protocol, table));
    Figure::grid(tables.len(), Protocol::BOTH.into_iter().flat_map(row))
}
