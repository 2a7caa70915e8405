//! Points with their values, and the books of a whole search.

use serde::{Deserialize, Serialize};

use crate::constrained::{Answer, Outputs, is_feasible};
use crate::search::Search;
use crate::space::{Axis, Space};

/// Values that differ by this share may be one number, summed in another order.
pub(crate) const ROUNDING: f64 = 1e-12;
/// Values at one point may differ by this share, as those of a sum over threads do, and not be noisy.
const REPEATABLE: f64 = 1e-9;
/// Positions that differ by this share of each coordinate are the same place.
const SAME_PLACE: f64 = 1e-10;
/// Positions that differ by this share of the scale are not worth keeping both.
const NEAR: f64 = 1e-3;
/// The size of a coordinate at 0, as a share of its scale.
const SIZE_OF_ZERO: f64 = 0.01;

/// What the objective gave at one point.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Evaluation {
    /// The value to minimise, unless the point failed. Under constraints it is the
    /// [standing](Outputs::standing), as is the value of every [`Found`].
    pub(crate) value: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) outputs: Option<Outputs>,
}

impl Evaluation {
    /// From the value and the constraints that were told of the point `x`.
    pub(crate) fn new(search: &Search, x: impl FnOnce() -> Vec<f64>, told: &[f64]) -> Self {
        if !search.is_constrained() {
            return Self {
                value: told[0].is_finite().then(|| search.signed(told[0])),
                outputs: None,
            };
        }
        let outputs = Outputs::new(search, &x(), told);
        Self { value: outputs.standing(search), outputs: Some(outputs) }
    }
}

/// A position and its finite value. Under `maximize` the sign has been turned.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Found {
    pub(crate) position: Vec<f64>,
    pub(crate) value: f64,
}

impl Found {
    /// Puts the point in `best` if it is strictly better, and says whether it was.
    pub(crate) fn offer(best: &mut Option<Self>, space: &Space, at: &[f64], value: f64) -> bool {
        let better = best.as_ref().is_none_or(|best| value < best.value);
        if better {
            *best = Some(Self { position: space.rounded(at), value });
        }
        better
    }

    pub(crate) fn is_sound(&self, dim: usize) -> bool {
        self.position.len() == dim
            && self.position.iter().chain([&self.value]).all(|x| x.is_finite())
    }

    /// Whether the values differ only by rounding, or by less than matters.
    pub(crate) fn ties(&self, other: &Self, tolerance: f64) -> bool {
        (self.value - other.value).abs() <= tolerance.max(ROUNDING * self.value.abs())
    }

    pub(crate) fn is_at(&self, space: &Space, position: &[f64]) -> bool {
        self.is_within(space, position, SAME_PLACE)
    }

    /// Whether each coordinate differs by at most this share of its size, and of its scale.
    pub(crate) fn is_within(&self, space: &Space, position: &[f64], share: f64) -> bool {
        self.differs_by(space, position, |axis, t| match axis.magnitude(t) {
            0.0 => share * SIZE_OF_ZERO * axis.breadth(t),
            size => (share * size.min(axis.breadth(t))).max(4.0 * f64::EPSILON * size),
        })
    }

    /// Whether the two are close together for the size of the search.
    pub(crate) fn is_near(&self, space: &Space, other: &Self) -> bool {
        self.differs_by(space, &other.position, |axis, t| NEAR * axis.breadth(t))
    }

    fn differs_by(&self, space: &Space, other: &[f64], most: impl Fn(&Axis, f64) -> f64) -> bool {
        let mut coordinates = space.axes.iter().zip(&self.position).zip(other);
        coordinates.all(|((axis, &t), other)| (t - other).abs() <= most(axis, t))
    }
}

/// The counts and the record.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Ledger {
    pub(crate) evaluations: u64,
    pub(crate) failed_evaluations: u64,
    pub(crate) best: Option<Found>,
    /// The best-so-far curve, in the user's sign. It ends at `best`, and has feasible points only.
    /// Under noise it has means.
    #[serde(default)]
    pub(crate) improvements: Vec<(u64, f64)>,
    /// Whether two finite values have differed.
    #[serde(default)]
    pub(crate) has_varied: bool,
    /// Under constraints, the result.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) answer: Option<Answer>,
    /// Whether the record's point has given another value.
    #[serde(default)]
    pub(crate) is_noisy: bool,
}

impl Ledger {
    pub(crate) fn is_sound(&self, dim: usize) -> bool {
        self.failed_evaluations <= self.evaluations
            && self.improvements.iter().all(|&(at, _)| at <= self.evaluations)
            && self.best.as_ref().is_none_or(|best| best.position.len() == dim)
            && self
                .answer
                .iter()
                .all(|it| it.at.position.len() == dim && it.number <= self.evaluations)
    }

    pub(crate) fn enter(&mut self, search: &Search, space: &Space, at: &[f64], told: &Evaluation) {
        self.evaluations += 1;
        let has_failed = told.outputs.as_ref().map_or(told.value.is_none(), Outputs::has_failed);
        self.failed_evaluations += u64::from(has_failed);
        let Some(value) = told.value else { return };
        self.has_varied |= self.best.as_ref().is_some_and(|best| best.value != value);
        if let Some(outputs) = &told.outputs {
            Answer::offer(&mut self.answer, search, (self.evaluations, at), outputs);
        }
        let is_curved = told.outputs.is_none() || is_feasible(value);
        self.is_noisy |= self.best.as_ref().is_some_and(|best| {
            let matters = search.settings.tolerance().max(REPEATABLE * value.abs());
            best.position == at && (best.value - value).abs() > matters
        });
        if Found::offer(&mut self.best, space, at, value) && is_curved && !search.settings.noisy() {
            self.extend_curve(search, value);
        }
    }

    /// Adds a value to the curve if it is the best so far. No three points of the curve lie within
    /// 1 % in their evaluation numbers. That keeps the first and the last, and fewer than 9000 in all.
    pub(crate) fn extend_curve(&mut self, search: &Search, value: f64) {
        let (curve, now) = (&mut self.improvements, self.evaluations);
        if curve.last().is_some_and(|&(_, last)| search.signed(last) <= value) {
            return;
        }
        if matches!(curve[..], [.., (before, _), _] if now - before <= before / 100) {
            curve.pop();
        }
        curve.push((now, search.signed(value)));
    }

    /// The evaluations since the record was last more than `tolerance` above what it is now.
    pub(crate) fn stalled_for(&self, tolerance: f64) -> u64 {
        let last = self.improvements.last().map_or(0.0, |&(_, value)| value);
        let level =
            self.improvements.iter().rev().take_while(|it| (it.1 - last).abs() <= tolerance);
        self.evaluations
            - level.last().map_or(self.answer.as_ref().map_or(0, |it| it.number), |it| it.0)
    }
}
