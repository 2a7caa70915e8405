//! The results of a study of either kind, for tables and figures.

mod rows;

use std::sync::Arc;

use crate::own::{OwnStudy, Reading};
use crate::run::Run;
use crate::study::values_in;
use crate::{Measures, Outcomes, Study, Summary};

/// A parameter, and another that takes its place unless it is `off`.
const REPLACED: [(&str, &str); 3] =
    [("init-mean", "init-box"), ("init-std", "init-box"), ("alpha", "ess")];

/// A grid, and what its runs have measured. Cells are numbered from 0, and the last parameter
/// varies fastest. A method that is given the number of no cell panics.
#[derive(Clone, Debug)]
pub struct Results {
    cells: Cells,
    measures: Vec<Measure>,
    id: Option<String>,
    numerics_version: u32,
}

/// A cell that lacks any of its runs is `None`.
#[derive(Clone, Debug)]
enum Cells {
    Swarms(Study, Vec<Option<Outcomes>>),
    Own(OwnStudy, Vec<Option<Arc<Vec<Measures>>>>),
}

/// Something that runs have measured.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measure {
    /// `rate`, `error`, `steps` or `evaluations` for a [`Study`], and otherwise the runs' own name.
    pub name: String,
    /// Whether it is true or false in every run.
    pub is_rate: bool,
    /// Whether it has a value for each step.
    pub is_curve: bool,
}

impl Results {
    /// From what [`Runner::sweep`](crate::Runner::sweep) gave for this study.
    ///
    /// # Panics
    /// Unless there is one entry for each cell.
    pub fn new(study: Study, outcomes: Vec<Option<Outcomes>>) -> Self {
        assert_eq!(study.cells(), outcomes.len(), "the outcomes are those of another study");
        let measure =
            |name: &str| Measure { name: name.into(), is_rate: name == "rate", is_curve: false };
        let measures = ["rate", "error", "steps", "evaluations"].map(measure);
        Self::unstored(Cells::Swarms(study, outcomes), measures.into())
    }

    pub(crate) fn of_own(study: OwnStudy, cells: Vec<Option<Arc<Vec<Measures>>>>) -> Self {
        let mut measures: Vec<Measure> = Vec::new();
        for (name, reading) in
            cells.iter().flatten().flat_map(|runs| runs.iter()).flat_map(|run| &run.0)
        {
            let is_rate = matches!(reading, Reading::Flag(_));
            let is_curve = matches!(reading, Reading::Curve(_));
            match measures.iter_mut().find(|measure| measure.name == *name) {
                Some(known) => {
                    known.is_rate &= is_rate;
                    known.is_curve |= is_curve;
                }
                None => measures.push(Measure { name: name.clone(), is_rate, is_curve }),
            }
        }
        Self::unstored(Cells::Own(study, cells), measures)
    }

    fn unstored(cells: Cells, measures: Vec<Measure>) -> Self {
        Self { cells, measures, id: None, numerics_version: tcbo::NUMERICS_VERSION }
    }

    pub(crate) fn stored_as(self, id: String, numerics_version: u32) -> Self {
        Self { id: Some(id), numerics_version, ..self }
    }

    /// The study's id in its store, if it has one.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// The [`tcbo::NUMERICS_VERSION`] of the release that ran it.
    pub fn numerics_version(&self) -> u32 {
        self.numerics_version
    }

    /// The title, on one line. It may be empty.
    pub fn title(&self) -> &str {
        match &self.cells {
            Cells::Swarms(study, _) => study.title(),
            Cells::Own(study, _) if study.title.is_empty() => &study.name,
            Cells::Own(study, _) => &study.title,
        }
    }

    /// The name and the values of each parameter. `seed` and `runs` are among them.
    pub fn parameters(&self) -> Vec<(&str, &[String])> {
        match &self.cells {
            Cells::Swarms(study, _) => {
                study.parameters().iter().map(|axis| (axis.name(), axis.values())).collect()
            }
            Cells::Own(study, _) => {
                study.axes.iter().map(|axis| (&*axis.name, &axis.values[..])).collect()
            }
        }
    }

    /// The number of cells.
    pub fn cells(&self) -> usize {
        self.parameters().iter().map(|(_, values)| values.len()).product()
    }

    /// The value of each parameter in a cell. It is `None` where another parameter takes its place,
    /// as `init-box` does for `init-std`.
    pub fn values(&self, cell: usize) -> Vec<Option<&str>> {
        let (names, axes): (Vec<_>, Vec<_>) = self.parameters().into_iter().unzip();
        let pairs: Vec<_> = names.into_iter().zip(values_in(axes.into_iter(), cell)).collect();
        let is_on = |wanted| pairs.iter().any(|&(name, value)| name == wanted && value != "off");
        let is_replaced = |name| {
            self.outcomes().is_some()
                && REPLACED.iter().any(|&(old, new)| old == name && is_on(new))
        };
        pairs.iter().map(|&(name, value)| (!is_replaced(name)).then_some(value)).collect()
    }

    /// Whether all runs of a cell are there.
    pub fn is_complete(&self, cell: usize) -> bool {
        match &self.cells {
            Cells::Swarms(_, outcomes) => outcomes[cell].is_some(),
            Cells::Own(_, runs) => runs[cell].is_some(),
        }
    }

    /// The outcomes of each cell, if the runs are those of a [`Study`].
    pub fn outcomes(&self) -> Option<&[Option<Outcomes>]> {
        if let Cells::Swarms(_, outcomes) = &self.cells { Some(outcomes) } else { None }
    }

    /// What the complete cells have measured, in the order in which the runs gave it.
    pub fn measures(&self) -> &[Measure] {
        &self.measures
    }

    /// A measure in one cell, and of a curve its end. It is `None` unless every run has it.
    pub fn summary(&self, cell: usize, measure: &str) -> Option<Summary> {
        let values = match &self.cells {
            Cells::Own(..) => {
                self.readings(cell, measure)?.iter().map(|reading| reading.at(usize::MAX)).collect()
            }
            Cells::Swarms(_, outcomes) => {
                let outcomes = outcomes[cell].as_ref()?;
                match measure {
                    "rate" => outcomes.verdicts().map(f64::from).collect(),
                    "error" => outcomes.errors().collect(),
                    "steps" => outcomes.each(Run::steps)?,
                    "evaluations" => outcomes.each(Run::evaluations)?,
                    _ => return None,
                }
            }
        };
        let is_rate = self.measures.iter().any(|known| known.name == measure && known.is_rate);
        Some(if is_rate {
            Summary::of_rate(values)
        } else {
            Summary::of_samples(values.len())(values)
        })
    }

    /// A curve in one cell, step by step. It is `None` unless every run has it.
    pub fn curve(&self, cell: usize, measure: &str) -> Option<Vec<Summary>> {
        let readings = self.readings(cell, measure)?;
        let (steps, summarise) = (
            readings.iter().map(|reading| reading.len()).max()?,
            Summary::of_samples(readings.len()),
        );
        let at = |step| summarise(readings.iter().map(|reading| reading.at(step)).collect());
        Some((0..steps).map(at).collect())
    }

    fn readings(&self, cell: usize, measure: &str) -> Option<Vec<&Reading>> {
        let Cells::Own(_, runs) = &self.cells else { return None };
        runs[cell].as_ref()?.iter().map(|run| run.get(measure)).collect()
    }

    /// Why some of these results may not be what their reader thinks.
    pub fn caveat(&self) -> Option<String> {
        match &self.cells {
            Cells::Swarms(_, outcomes) => {
                let outdated = outcomes.iter().flatten().filter(|cell| cell.is_outdated()).count();
                (outdated > 0).then(|| format!(
                    "{outdated} of {} cells are outdated: an earlier release stored them, which misjudged \
                     runs on a sphere and miscomputed acosh; sweep again to correct them",
                    outcomes.len()
                ))
            }
            Cells::Own(_, cells) => {
                let is_partial = |measure: &&Measure| {
                    let has = |run: &Measures| run.get(&measure.name).is_some();
                    cells.iter().flatten().any(|runs| runs.iter().any(has) && !runs.iter().all(has))
                };
                self.measures.iter().find(is_partial).map(|Measure { name, .. }| format!(
                    "only some runs of a cell have the measure {name:?}, so that cell has no mean \
                     of it; return it from every run, and give a changed function a new name"
                ))
            }
        }
    }
}
