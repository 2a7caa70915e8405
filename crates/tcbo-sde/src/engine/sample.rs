//! Points with their values.

use super::archive::Archive;
use crate::blocks::Blocks;

/// Points, and the objective's values there: the swarm itself, its memory, or its best point.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub(crate) points: Blocks,
    /// f. It is not finite for a point that is not usable.
    pub(super) values: Blocks,
    /// Whether the values are still to be asked for.
    pub(super) is_open: bool,
    /// Only with constraints.
    pub(super) priced: Option<Priced>,
}

/// What constraints add to the values. It is kept apart from f, so a new β needs no evaluation.
#[derive(Clone, Debug)]
pub(super) struct Priced {
    pub(super) beta: f64,
    /// r.
    pub(super) violations: Blocks,
    /// f + β r.
    pub(super) costs: Blocks,
}

impl Sample {
    /// All its numbers are NaN.
    pub(super) fn new(dim: usize, size: usize) -> Self {
        let (points, values) = (Blocks::new(dim, size), Blocks::new(1, size));
        Self { points, values, is_open: false, priced: None }
    }

    pub(super) fn size(&self) -> usize {
        self.points.particles()
    }

    /// What the weights go by: f, or with constraints f + β r.
    pub(super) fn costs(&self) -> &Blocks {
        self.priced.as_ref().map_or(&self.values, |priced| &priced.costs)
    }

    /// One of the [`costs`](Self::costs), even if its value came after the pricing.
    pub(super) fn cost(&self, i: usize) -> f64 {
        let price = |priced: &Priced| priced.beta * priced.violations.number(i);
        self.values.number(i) + self.priced.as_ref().map_or(0.0, price)
    }

    pub(super) fn violation(&self, i: usize) -> f64 {
        self.priced.as_ref().map_or(0.0, |priced| priced.violations.number(i))
    }

    pub(super) fn voters(&self) -> Voters<'_> {
        Voters { points: &self.points, values: self.costs() }
    }

    pub(super) fn archive(&mut self, name: &str, archive: &mut Archive) {
        archive.blocks(&format!("{name}.points"), &mut self.points);
        archive.blocks(&format!("{name}.values"), &mut self.values);
        archive.flag(&format!("{name}.open"), &mut self.is_open);
    }
}

/// The points p that a consensus is made of, and their costs.
#[derive(Clone, Copy)]
pub(super) struct Voters<'a> {
    pub(super) points: &'a Blocks,
    pub(super) values: &'a Blocks,
}

impl Voters<'_> {
    /// min f over some of them.
    pub(super) fn least(self, members: &[usize]) -> f64 {
        let values = members.iter().map(|&i| self.values.number(i));
        values.fold(f64::INFINITY, |least, value| if value < least { value } else { least })
    }
}
