//! What is kept of one run of a [`Cell`](crate::Cell).

use crate::Success;
use crate::store::Stored;

const RULES: usize = Success::ALL.len();
/// Stands for all the errors of a diverged run.
const DIVERGED: &str = "diverged";

/// A run's error under each of [`Success::ALL`], its steps and its evaluations. An earlier release
/// kept only the first few. A study holds millions, so NaN marks a number that is not known, and
/// errors of −∞ a diverged run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run([f64; Self::NUMBERS]);

impl Run {
    pub(crate) const NUMBERS: usize = RULES + 2;

    /// A diverged run has no errors. One that is not finite becomes ∞.
    pub(crate) fn new(errors: Option<[f64; RULES]>, steps: u64, evaluations: u64) -> Self {
        let bounded = |error: f64| if error.is_finite() { error } else { f64::INFINITY };
        let errors = errors.map_or([f64::NEG_INFINITY; RULES], |errors| errors.map(bounded));
        Self::beginning_with(errors.into_iter().chain([steps as f64, evaluations as f64]))
    }

    fn beginning_with(numbers: impl Iterator<Item = f64>) -> Self {
        let mut run = Self::default();
        run.0.iter_mut().zip(numbers).for_each(|(slot, number)| *slot = number);
        run
    }

    pub(crate) fn knows(&self, rule: Success) -> bool {
        !self.0[rule as usize].is_nan()
    }

    pub(crate) fn error(&self, rule: Success) -> f64 {
        if self.is_diverged() { f64::INFINITY } else { self.0[rule as usize] }
    }

    pub(crate) fn steps(&self) -> Option<f64> {
        Some(self.0[RULES]).filter(|steps| !steps.is_nan())
    }

    pub(crate) fn evaluations(&self) -> Option<f64> {
        Some(self.0[RULES + 1]).filter(|evaluations| !evaluations.is_nan())
    }

    pub(crate) fn is_diverged(&self) -> bool {
        self.0[0] == f64::NEG_INFINITY
    }
}

impl Default for Run {
    fn default() -> Self {
        Self([f64::NAN; _])
    }
}

impl Stored for Run {
    fn known(&self) -> usize {
        self.0.iter().take_while(|number| !number.is_nan()).count()
    }

    fn to_field(&self) -> String {
        let (errors, counts) = self.0.split_at(RULES);
        let mut parts = match self.is_diverged() {
            true => vec![DIVERGED.to_owned()],
            false => errors.iter().map(|error| format!("{error:e}")).collect(),
        };
        parts.extend(counts.iter().map(f64::to_string));
        parts.join(",")
    }

    fn from_field(field: &str) -> Option<Self> {
        let mut numbers = Vec::new();
        for part in field.split(',') {
            match part {
                DIVERGED => numbers.extend([f64::NEG_INFINITY; RULES]),
                number => numbers.push(number.parse().ok()?),
            }
        }
        Some(Self::beginning_with(numbers.into_iter()))
    }
}
