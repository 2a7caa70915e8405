//! The table of a study, in Markdown and LaTeX: a column for each axis, and a row for each cell.

use tcbo_study::{Measure, Outcomes, Results, Summary};

use super::{escape, on_axes, readable};

const COUNTS: [&str; 5] = ["successes", "rate", INTERVAL, "diverged", "median error"];
const INTERVAL: &str = "95% interval";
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
    /// Of the measure that was asked for. By default it has a sweep's rates, or all that a user's
    /// own runs have measured.
    pub(super) fn new(results: &Results, asked: Option<&Measure>) -> Self {
        let axes = on_axes(results, 0).map(|(name, _)| name.to_owned());
        let counted = results.outcomes().filter(|_| asked.is_none_or(|measure| measure.is_rate));
        let measures = asked.map_or(results.measures(), std::slice::from_ref);
        let (headings, title, intervals): (Vec<String>, _, _) = match counted {
            Some(_) => (COUNTS.map(String::from).into(), "Success rates", "Wilson's"),
            None if measures.is_empty() => (vec!["status".into()], "Results", "not known yet"),
            None => (measures.iter().flat_map(headings).collect(), "Means", intervals(measures)),
        };
        let row = |cell: usize| {
            let mut fields: Vec<String> = match counted {
                _ if !results.is_complete(cell) => vec!["missing".into()],
                Some(outcomes) => outcomes[cell].iter().flat_map(counts).collect(),
                None => {
                    let each =
                        |measure: &Measure| mean(results.summary(cell, &measure.name), measure);
                    measures.iter().flat_map(each).collect()
                }
            };
            fields.resize(headings.len(), String::new());
            on_axes(results, cell).map(|(_, value)| readable(value)).chain(fields).collect()
        };
        let mut notes = format!("Intervals are {intervals}. In all cells: {}.", shared(results));
        notes.extend(results.caveat().map(|caveat| format!(" Warning: {caveat}.")));
        Self {
            title: if results.title().is_empty() { title } else { results.title() }.to_owned(),
            notes,
            rows: (0..results.cells()).map(row).collect(),
            header: axes.chain(headings).collect(),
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

/// The parameters that have one value, if some cell uses it.
fn shared(results: &Results) -> String {
    let parameters = results.parameters().into_iter().enumerate();
    let is_used =
        |place: usize| (0..results.cells()).any(|cell| results.values(cell)[place].is_some());
    let fixed = parameters.filter(|&(place, (_, values))| values.len() == 1 && is_used(place));
    let pairs = fixed.map(|(_, (name, values))| format!("{name} = {}", readable(&values[0])));
    pairs.collect::<Vec<_>>().join("; ")
}

fn headings(measure: &Measure) -> [String; 2] {
    let which = match measure {
        Measure { is_curve: true, .. } => "final ",
        Measure { is_rate: true, .. } => "",
        _ => "mean ",
    };
    [format!("{which}{}", measure.name), INTERVAL.into()]
}

fn intervals(measures: &[Measure]) -> &'static str {
    match measures.iter().filter(|measure| measure.is_rate).count() {
        0 => "Student's",
        rates if rates == measures.len() => "Wilson's",
        _ => "Wilson's for rates and Student's for means",
    }
}

fn mean(summary: Option<Summary>, measure: &Measure) -> [String; 2] {
    let Some(Summary { mean, low, high, .. }) = summary else {
        return ["not measured".into(), String::new()];
    };
    if !mean.is_finite() {
        return [mean.to_string(), String::new()];
    }
    // Enough digits that the ends of the interval differ.
    let size = mean.abs().max(high - mean).min(f64::MAX);
    let order = |x: f64| if x > 0.0 && x.is_finite() { x.log10().floor() as i32 } else { 0 };
    let width = if high > low { order(high - low) } else { order(size) };
    let digits = (order(size) - width + 1).clamp(2, 12);
    let show = |x: f64| match order(size) {
        _ if measure.is_rate => format!("{x:.3}"),
        order @ -3..=6 => format!("{x:.*}", (digits - order).max(0) as usize),
        _ => format!("{x:.*e}", digits as usize),
    };
    [show(mean), format!("{} to {}", show(low), show(high))]
}

fn counts(outcomes: &Outcomes) -> [String; 5] {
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
