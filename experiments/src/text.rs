//! Spellings that result files, tables and figures share.

use serde::Serializer;

/// Writes 1 and inf where serde would write 1.0.
pub(crate) fn plain<S: Serializer>(number: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(number)
}

/// A number for a reader, with ∞ as a sign.
pub(crate) fn readable(number: f64) -> String {
    number.to_string().replace("inf", "∞")
}

/// A number for a reader, to three significant digits.
pub(crate) fn short(number: f64) -> String {
    readable(format!("{number:.2e}").parse().unwrap_or(number)).replace('-', "−")
}

/// A count within a sentence.
pub(crate) fn how_many(count: usize) -> String {
    if count == 0 { "none".into() } else { count.to_string() }
}

/// An objective's name as the paper prints it.
pub(crate) fn capitalised(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A link from the report to an experiment's one file.
pub(crate) fn source_link(name: &str) -> String {
    format!("[`{name}`](../experiments/src/catalog/{name}.rs)")
}

/// A Markdown table of text that this package wrote itself, so nothing is escaped.
pub(crate) fn markdown_table<R: AsRef<[String]>>(
    header: &[impl AsRef<str>],
    rows: impl IntoIterator<Item = R>,
) -> String {
    let header: Vec<&str> = header.iter().map(AsRef::as_ref).collect();
    let head = format!("| {} |\n|{}\n", header.join(" | "), " --- |".repeat(header.len()));
    rows.into_iter().fold(head, |table, row| table + &format!("| {} |\n", row.as_ref().join(" | ")))
}

/// The different items, in the order of their first appearance.
pub(crate) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    seen
}
