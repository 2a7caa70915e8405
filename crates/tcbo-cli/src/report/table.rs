//! The table of a study, in Markdown and LaTeX: a column for each axis, and a row for each cell.

use tcbo_study::{Outcomes, Study};

use super::{escape, readable};

const MEASURES: [&str; 5] = ["successes", "rate", "95% interval", "diverged", "median error"];
/// The most rows of a LaTeX table that floats. A longer one breaks across pages.
const ROWS_ON_A_PAGE: usize = 36;

/// Plain text throughout. It is escaped only as it is written.
pub(super) struct Table {
    title: String,
    /// What all cells share.
    notes: String,
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(super) fn new(study: &Study, outcomes: &[Option<Outcomes>]) -> Self {
        let parameters = study.parameters();
        let (axes, fixed): (Vec<_>, Vec<_>) = parameters.iter().partition(|p| p.values().len() > 1);
        let fixed: Vec<_> = fixed
            .iter()
            .map(|p| format!("{} = {}", p.name(), readable(p.name(), &p.values()[0])))
            .collect();
        let row = |(cell, outcomes): (usize, &Option<Outcomes>)| {
            let values = parameters.iter().zip(study.values(cell));
            let on_axes = values.filter(|(parameter, _)| parameter.values().len() > 1);
            on_axes
                .map(|(axis, value)| readable(axis.name(), value))
                .chain(measures(outcomes.as_ref()))
                .collect()
        };
        Self {
            title: if study.title().is_empty() { "Success rates" } else { study.title() }
                .to_owned(),
            notes: format!("Intervals are Wilson's. In all cells: {}.", fixed.join("; ")),
            header: axes.iter().map(|axis| axis.name()).chain(MEASURES).map(String::from).collect(),
            rows: outcomes.iter().enumerate().map(row).collect(),
        }
    }

    pub(super) fn markdown(&self) -> String {
        let escaped = |row: &Vec<String>| row.iter().map(|text| escape::markdown(text)).collect();
        let mut rows: Vec<Vec<String>> =
            std::iter::once(&self.header).chain(&self.rows).map(escaped).collect();
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
        let widths: Vec<_> =
            (0..self.header.len()).map(|c| width(c).unwrap_or(0).clamp(3, 40)).collect();
        rows.insert(1, widths.iter().map(|width| "-".repeat(width - 1) + ":").collect());
        let line = |row: &Vec<String>| {
            let padded = row.iter().zip(&widths).map(|(text, width)| format!(" {text:>width$} |"));
            format!("|{}\n", padded.collect::<String>())
        };
        let (title, notes) = (escape::markdown(&self.title), escape::markdown(&self.notes));
        format!("# {title}\n\n{}\n{notes}\n", rows.iter().map(line).collect::<String>())
    }

    pub(super) fn latex(&self) -> String {
        let line = |row: &Vec<String>| {
            let cells = row.iter().map(|text| match text.as_str() {
                "inf" => "$\\infty$".to_owned(),
                _ => escape::latex(text),
            });
            cells.collect::<Vec<_>>().join(" & ") + " \\\\\n"
        };
        let (title, notes) = (escape::latex(&self.title), escape::latex(&self.notes));
        let columns = "r".repeat(self.header.len());
        let font = if self.header.len() > 7 { "footnotesize" } else { "small" };
        let size = format!("\\{font}\\setlength{{\\tabcolsep}}{{3.5pt}}");
        let head = format!("\\toprule\n{}\\midrule\n", line(&self.header));
        let body = self.rows.iter().map(line).collect::<String>() + "\\bottomrule\n";
        let notes =
            format!("\\par\\smallskip{{\\footnotesize\\raggedright\\noindent {notes}\\par}}\n");
        if self.rows.len() <= ROWS_ON_A_PAGE {
            format!(
                "% Needs \\usepackage{{booktabs}}.\n\
                 \\begin{{table}}\n\\centering{size}\n\\caption{{{title}}}\n\\smallskip\n\
                 \\begin{{tabular}}{{{columns}}}\n{head}{body}\\end{{tabular}}\n{notes}\\end{{table}}\n"
            )
        } else {
            format!(
                "% Needs \\usepackage{{booktabs,longtable}}.\n\
                 {{{size}\n\\begin{{longtable}}{{{columns}}}\n\\caption{{{title}}} \\\\\n\
                 {head}\\endfirsthead\n{head}\\endhead\n{body}\\end{{longtable}}}}\n{notes}"
            )
        }
    }
}

fn measures(outcomes: Option<&Outcomes>) -> [String; 5] {
    let Some(outcomes) = outcomes else { return ["missing", "", "", "", ""].map(String::from) };
    let (low, high) = outcomes.interval();
    // Enough digits that one run more or less always shows.
    let digits = (outcomes.runs().max(1000) - 1).ilog10() as usize + 1;
    [
        format!("{}/{}", outcomes.successes(), outcomes.runs()),
        format!("{:.digits$}", outcomes.rate()),
        format!("{low:.digits$}–{high:.digits$}"),
        outcomes.diverged().to_string(),
        format!("{:.2e}", outcomes.median_error()),
    ]
}
