//! What a run of the user's own gives back.

use tcbo::text::quoted;

use super::require_name;
use crate::Error;
use crate::store::Stored;

/// The longest curve.
const MAX_LENGTH: usize = 1_000_000;

/// The named numbers, flags and curves of one run. There must be at least one.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Measures(pub(crate) Vec<(String, Reading)>);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reading {
    Flag(bool),
    Number(f64),
    Curve(Vec<f64>),
}

impl Measures {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a number.
    pub fn number(self, name: &str, value: f64) -> Self {
        self.with(name, Reading::Number(value))
    }

    /// Adds what is true or false, such as success. Its mean is a rate.
    pub fn flag(self, name: &str, value: bool) -> Self {
        self.with(name, Reading::Flag(value))
    }

    /// Adds from 1 to 1 000 000 numbers, one for each step. A curve that is shorter than those of
    /// the cell's other runs keeps its last value.
    pub fn curve(self, name: &str, values: impl IntoIterator<Item = f64>) -> Self {
        self.with(name, Reading::Curve(values.into_iter().take(MAX_LENGTH + 1).collect()))
    }

    fn with(mut self, name: &str, reading: Reading) -> Self {
        self.0.push((name.to_owned(), reading));
        self
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Reading> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, reading)| reading)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.0.is_empty() {
            return Err(Error::invalid("the number of measures", 0, "at least 1"));
        }
        for (place, (name, reading)) in self.0.iter().enumerate() {
            require_name("a measure's name", name)?;
            if self.0[..place].iter().any(|(earlier, _)| earlier == name) {
                return Err(Error::invalid("a measure's name", quoted(name), "given once"));
            }
            if !(1..=MAX_LENGTH).contains(&reading.len()) {
                let requirement = format!("from 1 to {MAX_LENGTH} numbers long");
                return Err(Error::invalid("the curve", quoted(name), requirement));
            }
        }
        Ok(())
    }
}

impl Reading {
    pub(crate) fn len(&self) -> usize {
        if let Self::Curve(values) = self { values.len() } else { 1 }
    }

    /// The value at a step, or else the last one.
    pub(crate) fn at(&self, step: usize) -> f64 {
        match self {
            Self::Flag(flag) => f64::from(*flag),
            Self::Number(number) => *number,
            Self::Curve(values) => values[step.min(values.len() - 1)],
        }
    }

    fn spell(&self) -> String {
        match self {
            Self::Flag(flag) => flag.to_string(),
            Self::Number(number) => format!("{number:e}"),
            Self::Curve(values) => {
                let values: Vec<_> = values.iter().map(|value| format!("{value:e}")).collect();
                format!("[{}]", values.join(","))
            }
        }
    }

    fn read(text: &str) -> Option<Self> {
        let Some(list) = text.strip_prefix('[') else {
            return text.parse().map(Self::Number).ok().or(text.parse().map(Self::Flag).ok());
        };
        let values = list.strip_suffix(']')?.split(',').map(|value| value.parse().ok());
        values.collect::<Option<_>>().map(Self::Curve)
    }
}

/// As `error=2e-1;success=true;mean+spread=[1e0,5e-1]`, with `+` for a space.
impl Stored for Measures {
    fn known(&self) -> usize {
        self.0.len().min(1)
    }

    fn to_field(&self) -> String {
        let pairs = self.0.iter().map(|(name, reading)| format!("{name}={}", reading.spell()));
        pairs.collect::<Vec<_>>().join(";").replace(' ', "+")
    }

    fn from_field(field: &str) -> Option<Self> {
        let pair = |pair: &str| {
            let (name, text) = pair.split_once('=')?;
            Some((name.replace('+', " "), Reading::read(text)?))
        };
        let measures = Self(field.split(';').map(pair).collect::<Option<_>>()?);
        measures.check().is_ok().then_some(measures)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn a_field_reads_back(name in "[a-cσ][a-c0-9 _.-]{0,6}", flag: bool, curve in prop::collection::vec(prop::num::f64::ANY, 1..5)) {
            let measures = Measures::new().number(&name, curve[0]).flag("x", flag).curve("y", curve);
            let field = measures.to_field();
            prop_assert!(!field.contains(' '));
            // Unlike `==`, this holds for NaN.
            prop_assert_eq!(format!("{:?}", Measures::from_field(&field)), format!("{:?}", Some(measures)));
        }
    }
}
