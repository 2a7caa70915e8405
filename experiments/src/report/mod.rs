//! The report in `paper-figures/`, generated from `data/results/` and the printed rates.
//!
//! `README.md` has the verdict, and the other [`PAGES`] have the evidence.

mod agreement;
mod baselines;
mod conclusions;
mod conventions;
mod other_papers;
mod phase_diagram;
mod protocol;
mod scaling;
mod stratified;
mod tuned;

use anyhow::Result;
pub use conclusions::RadiusEffect;
pub use conventions::ConventionCount;

use crate::Lab;
use crate::catalog::{TABLES, THEORY, WITH_CELLS, sphere_benchmark, truncation_across_family};
use crate::tables::{self, Compared, Table};
use crate::text::source_link;

/// The report's files.
pub const PAGES: [&str; 5] = ["README.md", "cells.md", "cap.md", "theory.md", "other-papers.md"];

const JOURNAL: &str =
    "https://www.cambridge.org/core/product/F66B036B6CC64010ED0151882E1CC806/core-reader";
const QUICK: &str = "> This is a quick run. With so few runs almost any rate agrees, and the prose describes the full run, so read no verdict from it.\n\n";

const CONTENTS: &str = "\
    ## The evidence\n\n\
    | page | what it has |\n| --- | --- |\n\
    | [The cells](cells.md) | Every rate of Tables 2 to 5, the cells that disagree, the paper's conclusions, the evidence for `reconciled`, and Figure 1 under each reading |\n\
    | [The cap](cap.md) | The baselines, each side at its best, the scaling in σM, and the cap in the other members of the family |\n\
    | [The theory](theory.md) | Every check with its control, the corrections to two lemmas, and our predictions for anisotropic noise |\n\
    | [Other papers](other-papers.md) | Other variants of CBO, held against their authors' stored results |\n\n\
    `just reproduce` generates these pages from `data/results/`; `provenance.json` there has the seed, commit and machine. \
    Every figure is also here as SVG and PDF, and the paper's tables as CSV and LaTeX; `all.tex` sets them in one document.\n";

/// One finding, in Markdown.
pub(crate) struct Part {
    /// What the front page says.
    pub(crate) front: String,
    /// Its section on a page of the evidence.
    pub(crate) page: String,
}

/// Writes the report, its plot of all cells, and a LaTeX document of every table and figure.
pub fn write(lab: &Lab) -> Result<()> {
    let by_table: Vec<Vec<Compared>> =
        TABLES.iter().map(|table| table.compared(lab)).collect::<Result<_>>()?;
    let cells = by_table.concat();
    lab.save_figure("agreement", &agreement::figure(&cells))?;

    let (explanation, conventions) = conventions::summary_and_section(lab)?;
    let (answer, tuned) = tuned::summary_and_part(lab)?;
    let summaries = agreement::Summaries {
        conventions: explanation,
        conclusions: conclusions::summary(&cells),
        cap: answer,
        figure: phase_diagram::summary(lab)?,
        theory: THEORY.summary(lab)?,
    };
    let (verdict, figure) = (agreement::part(&cells, &summaries), phase_diagram::part(lab)?);
    let cap = [
        baselines::part(lab, &cells)?,
        tuned,
        truncation_across_family::part(lab)?,
        scaling::part(lab)?,
    ];

    let head = |title: &str, text: &str| format!("# {title}\n\n{}{text}\n", lab.scale("", QUICK));
    let evidence = |title, text: &str| {
        head(title, &format!("This page is part of the [reproduction report](README.md). {text}"))
    };
    let source = format!(
        "On M. Fornasier, P. Richtárik, K. Riedl and L. Sun, *Consensus-Based Optimization with Truncated Noise*, \
         [arXiv:2310.16610](https://arxiv.org/abs/2310.16610). Statements, tables and figures are numbered as in the arXiv source. \
         The paper also appeared in the *European Journal of Applied Mathematics* ([online 5 April 2024]({JOURNAL})); we have not \
         compared that version, which may differ on any point below. The paper caps the noise of a particle at σM, and M = ∞ is standard CBO."
    );
    let question = "## When does the cap help?\n\n\
        The paper claims that truncation gives more freedom in the choice of σ, and that claim survives. Its tables hold σ fixed, \
        so they cannot say which method is better at its best. The runs below ask that; they go beyond what the paper claims.\n";
    let mut front =
        vec![head("Reproduction report", &source), verdict.front, figure.front, question.into()];
    front.extend(cap.iter().map(|part| part.front.clone()).chain([CONTENTS.into()]));

    let mut rates = vec![
        evidence("The cells", "Its front page defines the two protocols, and when a rate agrees."),
        verdict.page,
    ];
    rates.extend(table_sections(lab, &by_table));
    rates.extend([
        conclusions::section(lab, &cells)?,
        protocol::section(lab)?,
        conventions,
        figure.page,
    ]);

    let mut on_the_cap = vec![evidence(
        "The cap",
        "It has the runs behind our answer to [when the cap helps](README.md#when-does-the-cap-help).",
    )];
    on_the_cap.extend(cap.map(|part| part.page));
    let theory = vec![evidence(THEORY.title, THEORY.introduction) + &THEORY.markdown(lab)?];
    let others = vec![
        evidence(
            "Other papers",
            "The paper makes no claim about what follows, and no verdict on it depends on this.",
        ),
        sphere_benchmark::section(lab)?,
        other_papers::sections(lab)?,
    ];

    let pages = [front, rates, on_the_cap, theory, others].map(|sections| sections.join("\n"));
    lab.save_text("all.tex", &latex_document(&pages.concat()))?;
    PAGES.iter().zip(&pages).try_for_each(|(file, text)| lab.save_text(file, text))
}

fn table_sections(lab: &Lab, by_table: &[Vec<Compared>]) -> Vec<String> {
    let mut sections = vec![format!(
        "## Tables 2 to 5\n\nAll have λ = 1, α = 10⁵, Δt = 0.02, R = ∞ and {} runs a cell. {}\n",
        Table::runs(lab),
        tables::KEY
    )];
    for ((table, cells), experiment) in TABLES.iter().zip(by_table).zip(WITH_CELLS) {
        let Table { number, caption, .. } = table;
        sections.push(format!(
            "### Table {number}\n\n{caption} Made by {}.\n\n{}\n\
             ![Success against N for Table {number}](table{number}_success.png)\n\n\
             *Success rate against the number of particles, for M = 1 (top) and M = ∞ (bottom). Lines are our rates, with 95% \
             intervals, set a little to either side of N where the two protocols differ. Each panel has its own vertical scale.*\n",
            source_link(experiment.name),
            tables::markdown(cells)
        ));
    }
    sections
}

/// A document that inputs each table, and includes the PDF of each figure that the report shows.
fn latex_document(report: &str) -> String {
    let tables = TABLES.map(|table| {
        format!("\\section*{{Table {0}}}\n\\input{{table{0}.tex}}\n\\clearpage\n", table.number)
    });
    let images = report
        .lines()
        .filter(|line| line.starts_with("!["))
        .filter_map(|line| line.rsplit_once("](")?.1.strip_suffix(".png)"));
    let figures: String = images
        .map(|name| format!("\\includegraphics[width=\\linewidth,height=0.95\\textheight,keepaspectratio]{{{name}.pdf}}\\par\\bigskip\n"))
        .collect();
    format!(
        "% Every table and figure of the report: pdflatex all.tex\n\\documentclass{{article}}\n\
         \\usepackage[a4paper,margin=2cm]{{geometry}}\n\\usepackage{{booktabs,graphicx}}\n\\setlength{{\\parindent}}{{0pt}}\n\
         \\begin{{document}}\n{}{figures}\\end{{document}}\n",
        tables.concat()
    )
}
