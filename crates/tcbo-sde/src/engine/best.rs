//! The best position so far.

use super::sample::Sample;
use crate::vector::{LANES, Row};

/// The best position that any particle has had at any step, from
/// [`Stepper::best`](crate::Stepper::best).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Best {
    /// The position.
    pub x: Vec<f64>,
    /// The objective's value there, with no penalty.
    pub value: f64,
    /// The constraints' violation there, or 0 without any.
    pub violation: f64,
}

impl Best {
    /// `record` is a sample of one point.
    pub(super) fn of(record: &Sample) -> Option<Self> {
        let (value, violation) = (record.values.number(0), record.violation(0));
        value.is_finite().then(|| Self { x: record.points.to_vec(), value, violation })
    }
}

/// Whether a point of this cost beats the record. Any usable point beats none.
#[inline]
pub(super) fn is_record(record: &Sample, cost: f64) -> bool {
    cost < record.cost(0).min(f64::INFINITY)
}

/// Takes the first of the `voters` whose cost is `least`, if that beats the record.
#[inline]
pub(super) fn note(record: &mut Sample, voters: &Sample, least: f64) {
    if !is_record(record, least) {
        return;
    }
    let rows = &voters.costs().rows;
    // Without a branch for each lane, the search of the rows runs on vectors.
    let has_least = |row: &Row| row.0.iter().fold(false, |has, &cost| has | (cost == least));
    let Some(block) = rows.iter().position(has_least) else { return };
    let i = block * LANES + rows[block].0.iter().take_while(|&&cost| cost != least).count();
    take(record, voters, i, voters.values.number(i));
}

pub(super) fn take(record: &mut Sample, voters: &Sample, i: usize, value: f64) {
    record.points.set_particle(0, voters.points.particle(i));
    record.values.set_number(0, value);
    if let Some(priced) = &mut record.priced {
        priced.violations.set_number(0, voters.violation(i));
    }
}
