//! Results as the rows of `results.csv`.

use tcbo::text::Kind;

use super::{Cells, Measure, Results};
use crate::study::kind;
use crate::{Cell, Outcomes, Study, Summary};

/// The first release's measures, which follow its parameters.
const COUNTS: [(&str, Kind); 7] = [
    ("successes", Kind::Count),
    ("diverged", Kind::Count),
    ("rate", Kind::Number),
    ("low", Kind::Number),
    ("high", Kind::Number),
    ("median_error", Kind::Number),
    ("status", Kind::Text),
];
const MEANS: [&str; 3] = ["mean_error", "mean_steps", "mean_evaluations"];

impl Summary {
    /// The names of its fields, which end the names of their columns.
    pub const FIELDS: [&str; 4] = ["mean", "median", "low", "high"];

    /// Its fields, in the order of [`Summary::FIELDS`].
    pub fn fields(&self) -> [f64; 4] {
        [self.mean, self.median, self.low, self.high]
    }
}

impl Results {
    /// The name and kind of each column of `results.csv`. Curves have none.
    pub fn columns(&self) -> Vec<(String, Kind)> {
        let owned = |(name, kind): (&str, Kind)| (name.to_owned(), kind);
        let parameters = self.parameters().into_iter();
        if let Cells::Swarms(study, _) = &self.cells {
            let parameters = parameters.map(|(name, _)| (name, kind(name)));
            let means = MEANS.map(|name| (name, Kind::Number));
            return arrange(study, parameters, COUNTS, means).into_iter().map(owned).collect();
        }
        let measures = self.numbers().flat_map(|Measure { name, .. }| {
            Summary::FIELDS.map(|field| (format!("{name}_{field}"), Kind::Number))
        });
        let parameters = parameters.map(|(name, values)| (name.to_owned(), kind_of_all(values)));
        parameters.chain(measures).chain([owned(("status", Kind::Text))]).collect()
    }

    /// A cell's fields under those columns, with all digits. What it lacks is empty.
    pub fn row(&self, cell: usize) -> Vec<String> {
        let values =
            self.values(cell).into_iter().map(|value| value.unwrap_or_default().to_owned());
        if let Cells::Swarms(study, outcomes) = &self.cells {
            let outcomes = outcomes[cell].as_ref();
            return arrange(
                study,
                values,
                counts(outcomes),
                outcomes.map(means).unwrap_or_default(),
            );
        }
        let measures = self.numbers().flat_map(|measure| {
            let summary = self.summary(cell, &measure.name);
            summary.map(|summary| summary.fields().map(|x| format!("{x:?}"))).unwrap_or_default()
        });
        let status = if self.is_complete(cell) { "complete" } else { "missing" };
        values.chain(measures).chain([status.to_owned()]).collect()
    }

    fn numbers(&self) -> impl Iterator<Item = &Measure> {
        self.measures.iter().filter(|measure| !measure.is_curve)
    }
}

/// Each release's columns follow those of the releases before it.
fn arrange<T>(
    study: &Study,
    parameters: impl Iterator<Item = T>,
    counts: [T; COUNTS.len()],
    means: [T; MEANS.len()],
) -> Vec<T> {
    let first = study.parameters().iter().filter(|axis| !Cell::is_later(axis.name())).count();
    let mut fields: Vec<T> = parameters.chain(means).collect();
    fields.splice(first..first, counts);
    fields
}

fn kind_of_all(values: &[String]) -> Kind {
    let all = |is: fn(&str) -> bool| values.iter().all(|value| is(value));
    if all(|value| value.parse::<u64>().is_ok()) {
        Kind::Count
    } else if all(|value| value.parse::<f64>().is_ok()) {
        Kind::Number
    } else if all(|value| value.parse::<bool>().is_ok()) {
        Kind::Switch
    } else {
        Kind::Text
    }
}

fn counts(outcomes: Option<&Outcomes>) -> [String; COUNTS.len()] {
    let Some(outcomes) = outcomes else {
        return ["", "", "", "", "", "", "missing"].map(String::from);
    };
    let (low, high) = outcomes.interval();
    [
        outcomes.successes().to_string(),
        outcomes.diverged().to_string(),
        outcomes.rate().to_string(),
        low.to_string(),
        high.to_string(),
        format!("{:e}", outcomes.median_error()),
        if outcomes.is_outdated() { "outdated" } else { "complete" }.to_owned(),
    ]
}

fn means(outcomes: &Outcomes) -> [String; MEANS.len()] {
    let count = |mean: Option<f64>| mean.map(|mean| mean.to_string()).unwrap_or_default();
    let error = format!("{:e}", outcomes.mean_error());
    [error, count(outcomes.mean_steps()), count(outcomes.mean_evaluations())]
}
