//! The one number by which a descent judges its steps.

use serde::{Deserialize, Serialize};

use super::outputs::Sample;
use super::{difference, is_sound};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Merit {
    /// What each constraint should be at most.
    pub(super) levels: Vec<f64>,
    pub(super) goal: Goal,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Goal {
    /// The value plus each excess times its weight. The minimum is the constrained one if the
    /// weights are above the multipliers.
    Value { weights: Vec<f64> },
    /// The greatest excess in these units. A constraint with the unit 0 does not count.
    Feasibility { units: Vec<f64> },
}

impl Merit {
    pub(super) fn is_sound(&self, count: usize) -> bool {
        let (Goal::Value { weights: numbers } | Goal::Feasibility { units: numbers }) = &self.goal;
        is_sound(&self.levels, count) && is_sound(numbers, count)
    }

    pub(super) fn seeks_value(&self) -> bool {
        matches!(self.goal, Goal::Value { .. })
    }

    /// `None` if an output that it needs has failed.
    pub(super) fn of(&self, sample: &Sample) -> Option<f64> {
        sample.constraints.first()?;
        let excess = difference(&sample.constraints, &self.levels).into_iter().map(|e| e.max(0.0));
        let merit = match &self.goal {
            Goal::Value { weights } => {
                sample.value? + excess.zip(weights).map(|(excess, w)| excess * w).sum::<f64>()
            }
            Goal::Feasibility { units } => (excess.zip(units).filter(|(_, unit)| **unit > 0.0))
                .fold(0.0, |most, (excess, unit)| (excess / unit).max(most)),
        };
        merit.is_finite().then_some(merit)
    }
}
