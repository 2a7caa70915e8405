//! The value and the constraints at a point.

use serde::{Deserialize, Serialize};

use crate::mover::Told;
use crate::record::Found;
use crate::search::Search;

/// Every feasible point stands at or below this, and every other one above.
const LAST_FEASIBLE: f64 = 1e290;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Outputs {
    /// The value to minimise, unless it or a constraint has failed.
    value: Option<f64>,
    /// Each should be 0 or less, and an equality makes two. There are none if one has failed.
    constraints: Vec<f64>,
}

impl Outputs {
    /// From what was told of the point `x`: its value, its inequalities and its equalities.
    pub(crate) fn new(search: &Search, x: &[f64], told: &[f64]) -> Self {
        let inequalities = search.settings.constraints();
        let given = told[1..].iter().enumerate().map(|(j, &g)| (g, j >= inequalities));
        let formulas = search.formulas.iter().map(|it| (it.formula().value(x), it.is_equality()));
        let sides =
            |(g, is_equality): (f64, bool)| [g].into_iter().chain(is_equality.then_some(-g));
        let constraints: Vec<f64> = given.chain(formulas).flat_map(sides).collect();
        match constraints.iter().all(|g| g.is_finite()) {
            true => {
                Self { value: told[0].is_finite().then(|| search.signed(told[0])), constraints }
            }
            false => Self { value: None, constraints: Vec::new() },
        }
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.value.is_none()
    }

    /// `None` if a constraint has failed.
    pub(super) fn violation(&self) -> Option<f64> {
        (!self.constraints.is_empty()).then(|| violation(&self.constraints))
    }

    /// One number that orders all points, so that the search's books need not know of constraints.
    /// It is a feasible point's value. The others come after those, in the order of their violation,
    /// even where the value has failed.
    pub(crate) fn standing(&self, search: &Search) -> Option<f64> {
        let violation = self.violation()?;
        Some(match violation <= search.settings.constraint_tolerance() {
            true => self.value?.min(LAST_FEASIBLE),
            // The root of any number above 0 lies between 10⁻⁶ and 10⁵.
            false => 1e6 * LAST_FEASIBLE * (0..6).fold(violation, |root, _| root.sqrt()),
        })
    }
}

pub(crate) fn is_feasible(standing: f64) -> bool {
    standing <= LAST_FEASIBLE
}

/// The greatest constraint, or 0.
fn violation(constraints: &[f64]) -> f64 {
    constraints.iter().fold(0.0, |most, &g| if g > most { g } else { most })
}

/// The best feasible point, or while there is none the least violating one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Answer {
    /// With its true value.
    pub(crate) at: Found,
    pub(crate) violation: f64,
    /// The number of its evaluation.
    pub(crate) number: u64,
}

impl Answer {
    /// Puts a point in `best` if it is strictly better.
    pub(crate) fn offer(
        best: &mut Option<Self>,
        search: &Search,
        (number, position): (u64, &[f64]),
        outputs: &Outputs,
    ) {
        let (Some(value), violation) = (outputs.value, violation(&outputs.constraints)) else {
            return;
        };
        let rank =
            |violation: f64, value| (violation.max(search.settings.constraint_tolerance()), value);
        if best.as_ref().is_none_or(|it| rank(violation, value) < rank(it.violation, it.at.value)) {
            *best =
                Some(Self { at: Found { position: position.to_vec(), value }, violation, number });
        }
    }
}

/// A position and its [`Outputs`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Sample {
    pub(super) position: Vec<f64>,
    pub(super) value: Option<f64>,
    pub(super) constraints: Vec<f64>,
}

impl Sample {
    /// Those of a step, unless a stored one has not `count` constraints.
    pub(super) fn all(told: &Told, dim: usize, count: usize) -> Option<Vec<Self>> {
        let sample = |(i, position): (usize, &[f64])| {
            let Outputs { value, constraints } = told.outputs.get(i)?.clone();
            let is_sound = [0, count].contains(&constraints.len());
            is_sound.then(|| Self { position: position.to_vec(), value, constraints })
        };
        told.positions.chunks_exact(dim).enumerate().map(sample).collect()
    }

    /// The value is output 0, and the constraints follow.
    pub(super) fn output(&self, output: usize) -> Option<f64> {
        output.checked_sub(1).map_or(self.value, |j| self.constraints.get(j).copied())
    }

    pub(super) fn violation(&self) -> f64 {
        violation(&self.constraints)
    }
}
