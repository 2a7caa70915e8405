//! The verdict: which printed rates reproduce, and under which protocol.

use tcbo_plot::{Axis, Chart, Figure, Series};

use crate::tables::{Compared, Protocol, SIGNIFICANCE};
use crate::text::{capitalised, distinct, markdown_table, readable};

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

pub(super) fn verdict(cells: &[Compared], explanation: &str, theory: &str) -> String {
    let (printed, reconciled) =
        (under(Protocol::AsPrinted, cells), under(Protocol::Reconciled, cells));
    let agreeing = printed.clone().filter(|cell| cell.agrees());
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
    format!(
        "## Verdict\n\n\
         - **Reproduced as printed: {} of the {total} rates** in Tables 2 to 5. They are in {}.\n\
         - **Reproduced only under `reconciled`: {} more**. That protocol meets {} of the {total}, since it loses {lost} that agree as printed. The gains are in {}.\n\
         - **Not reproduced under `reconciled`: {}.** They are in {}, and are listed below. {explanation}\n\
         - **The theory.** {theory}\n\n\
         `as-printed` is the set-up exactly as the paper gives it. `reconciled` changes two things: Tables 2 and 3 count a \
         success when the *squared* distance of the particles' mean from the minimiser is at most 0.1, and Tables 3 and 4 use \
         Rastrigin with amplitude 2.5, as in Figure 1, in place of 10. **`reconciled` is our inference from the printed \
         numbers; the authors have not confirmed it.** [The evidence](#the-evidence-for-reconciled) is below.\n\n\
         A rate *agrees* unless Fisher's exact test against the printed rate gives p < 0.01/140 = {SIGNIFICANCE:.1e}. \
         Many rates are 0 or 1 on both sides, where agreement says little.\n\n\
         ![Our rates against the published ones](agreement.png)\n\n\
         *Our rate against the published one for all {total} cells. Hollow markers disagree. Made by {}.*\n\n\
         The cells that disagree under `reconciled`:\n\n{}",
        agreeing.clone().count(),
        tally(agreeing),
        rescued.clone().count(),
        reconciled.filter(|cell| cell.agrees()).count(),
        tally(rescued),
        failing.clone().count(),
        tally(failing.clone()),
        super::binary("reproduce"),
        markdown_table(
            &["table", "objective", "K", "M", "N", "published", "ours"],
            failing.map(failure)
        ),
        total = printed.count(),
    )
}

pub(super) fn figure(cells: &[Compared]) -> Figure {
    let panel = |protocol| {
        let cells = under(protocol, cells);
        let title = format!(
            "{protocol}: {} of {} agree",
            cells.clone().filter(|cell| cell.agrees()).count(),
            cells.clone().count()
        );
        let markers = |table: u8, agrees: bool| {
            let chosen = cells
                .clone()
                .filter(move |cell| cell.ours.table == table && cell.agrees() == agrees);
            Series::markers(chosen.map(|cell| (cell.published, cell.rate())))
                .colour(usize::from(table) - 2)
        };
        let tables = distinct(cells.clone().map(|cell| cell.ours.table)).into_iter();
        Chart::new(Axis::linear("published rate"), Axis::linear("our rate"))
            .title(title)
            .series(Series::line([(0.0, 0.0), (1.0, 1.0)]).grey())
            .all_series(tables.flat_map(|table| {
                [
                    markers(table, true).label(format!("Table {table}")),
                    markers(table, false).hollow(),
                ]
            }))
            .equal_aspect()
    };
    Figure::grid(2, Protocol::BOTH.map(panel))
}
