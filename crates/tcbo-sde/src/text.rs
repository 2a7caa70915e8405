//! Values as people type them, and the one spelling in which they are stored.
//!
//! Seeds and store keys are derived from that spelling, so it can never change.

use crate::{Error, Point};

/// What sort of value a parameter takes, for the front ends that treat them differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A real number.
    Number,
    /// A whole number.
    Count,
    /// One number, or one for each coordinate.
    Point,
    /// On or off.
    Switch,
    /// A name, or other text.
    Text,
}

/// A type that a parameter can have.
pub trait Value: Sized {
    /// Its sort.
    const KIND: Kind;

    /// Reads what a user typed.
    ///
    /// # Errors
    /// What the text must be, to follow "but must be".
    fn read(typed: &str) -> Result<Self, String>;

    /// The stored spelling, which [`Value::read`] takes back.
    fn spell(&self) -> String;

    /// The spelling in a message.
    fn shown(&self) -> String {
        self.spell()
    }

    /// What it means to give this value and then a `later` one. Only a list keeps both.
    #[must_use]
    fn followed_by(self, later: Self) -> Self {
        later
    }
}

/// Reads the value of the parameter `name`.
///
/// # Errors
/// An [`Error::Invalid`] that quotes the text.
pub fn parse<T: Value>(name: &'static str, typed: &str) -> Result<T, Error> {
    T::read(typed).map_err(|requirement| Error::invalid(name, quoted(typed), requirement))
}

/// A name without the differences that are forgiven: case, surrounding space, and `_` for `-`.
pub fn normal_name(typed: &str) -> String {
    typed.trim().replace('_', "-").to_lowercase()
}

/// A user's text for a message: in quotes, escaped, and cut short.
pub fn quoted(typed: &str) -> String {
    let mut characters = typed.chars();
    let mut shown: String = characters.by_ref().take(40).collect();
    shown.extend(characters.next().map(|_| '…'));
    format!("{shown:?}")
}

/// The one of `choices` whose name was typed.
///
/// # Errors
/// As [`Value::read`].
pub fn choose<T: Value + Copy>(typed: &str, choices: &[T]) -> Result<T, String> {
    let name = normal_name(typed);
    choices.iter().copied().find(|choice| choice.spell() == name).ok_or_else(|| {
        format!("one of {}", choices.iter().map(T::spell).collect::<Vec<_>>().join(", "))
    })
}

impl Value for f64 {
    const KIND: Kind = Kind::Number;

    fn read(typed: &str) -> Result<Self, String> {
        let plain = typed.trim().replace('−', "-").replace('∞', "inf");
        plain.parse().map_err(|_| match plain.replace(',', ".").parse::<f64>() {
            Ok(meant) => format!("one number, with a decimal point: did you mean {meant}?"),
            Err(_) => "a number, such as 0.3, 1e5 or inf".to_owned(),
        })
    }

    /// The shortest text that reads back as the number. It has no `.0`, and −0 is 0.
    fn spell(&self) -> String {
        if *self == 0.0 || (1e-4..1e6).contains(&self.abs()) {
            (self + 0.0).to_string()
        } else {
            format!("{self:e}")
        }
    }

    fn shown(&self) -> String {
        format!("{self:?}")
    }
}

/// It may be written as `200.0` or `1e3` too.
impl Value for u64 {
    const KIND: Kind = Kind::Count;

    fn read(typed: &str) -> Result<Self, String> {
        whole(typed.trim()).ok_or_else(|| "a whole number, 0 or more and below 2^64".to_owned())
    }

    fn spell(&self) -> String {
        self.to_string()
    }
}

/// Works on the decimal digits, since an `f64` would round a seed above 2⁵³.
fn whole(typed: &str) -> Option<u64> {
    if typed.parse::<f64>().ok()? == 0.0 && !typed.contains(['e', 'E']) {
        return Some(0);
    }
    let (mantissa, exponent) = typed.split_once(['e', 'E']).unwrap_or((typed, "0"));
    let (integer, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{integer}{fraction}");
    let significant = digits.trim_end_matches('0');
    if significant.trim_start_matches('+').is_empty() {
        return Some(0);
    }
    let shift = (digits.len() - significant.len()) as i64 - fraction.len() as i64;
    let zeros = u32::try_from(exponent.parse::<i64>().ok()?.checked_add(shift)?).ok()?;
    significant.parse::<u64>().ok()?.checked_mul(10_u64.checked_pow(zeros)?)
}

impl Value for usize {
    const KIND: Kind = Kind::Count;

    fn read(typed: &str) -> Result<Self, String> {
        u64::read(typed)?.try_into().map_err(|_| format!("at most {}", Self::MAX))
    }

    fn spell(&self) -> String {
        self.to_string()
    }
}

impl Value for bool {
    const KIND: Kind = Kind::Switch;

    fn read(typed: &str) -> Result<Self, String> {
        match normal_name(typed).as_str() {
            "on" | "true" | "yes" => Ok(true),
            "off" | "false" | "no" => Ok(false),
            _ => Err("on or off".to_owned()),
        }
    }

    fn spell(&self) -> String {
        if *self { "on" } else { "off" }.to_owned()
    }
}

impl Value for Point {
    const KIND: Kind = Kind::Point;

    fn read(typed: &str) -> Result<Self, String> {
        let coordinates: Result<Vec<_>, _> = typed.split(',').map(f64::read).collect();
        let requirement = "a number, or numbers separated by commas";
        coordinates.map(Self::from).map_err(|_| requirement.to_owned())
    }

    /// Coordinates separated by commas, or one number if they are all the same.
    fn spell(&self) -> String {
        match self.as_slice() {
            [first, rest @ ..] if rest.iter().all(|x| x == first) => first.spell(),
            coordinates => coordinates.iter().map(f64::spell).collect::<Vec<_>>().join(","),
        }
    }
}

/// Lets a value be absent, under a word of its own.
macro_rules! optional {
    ($($type:ty = $word:literal),+) => {$(
        impl Value for Option<$type> {
            const KIND: Kind = <$type>::KIND;

            fn read(typed: &str) -> Result<Self, String> {
                if normal_name(typed) == $word {
                    return Ok(None);
                }
                <$type>::read(typed).map(Some).map_err(|requirement| format!("{} or {requirement}", $word))
            }

            fn spell(&self) -> String {
                self.as_ref().map_or_else(|| $word.to_owned(), Value::spell)
            }
        }
    )+};
}
optional!(f64 = "off", usize = "all", (f64, f64) = "off");

/// An interval, `LOW:HIGH`.
impl Value for (f64, f64) {
    const KIND: Kind = Kind::Text;

    fn read(typed: &str) -> Result<Self, String> {
        let ends = typed.split_once(':').map(|(low, high)| (f64::read(low), f64::read(high)));
        match ends {
            Some((Ok(low), Ok(high))) => Ok((low, high)),
            _ => Err("LOW:HIGH, such as -3:3".to_owned()),
        }
    }

    fn spell(&self) -> String {
        format!("{}:{}", self.0.spell(), self.1.spell())
    }
}

/// Gives an enum its names from one list: as a [`Value`], and for `Display` and `FromStr`.
macro_rules! named {
    ($type:ident, $what:literal, $($variant:ident = $name:literal),+) => {
        impl $type {
            const ALL: [Self; [$($name),+].len()] = [$(Self::$variant),+];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { $(Self::$variant => $name),+ })
            }
        }

        impl $crate::text::Value for $type {
            const KIND: $crate::text::Kind = $crate::text::Kind::Text;

            fn read(typed: &str) -> Result<Self, String> {
                $crate::text::choose(typed, &Self::ALL)
            }

            fn spell(&self) -> String {
                self.to_string()
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(typed: &str) -> Result<Self, Self::Err> {
                $crate::text::parse($what, typed)
            }
        }
    };
}
pub(crate) use named;

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn counts_are_read_exactly() {
        for (typed, count) in [
            (" 200.0", 200),
            ("+1E3", 1000),
            ("2.50e1", 25),
            ("100e-2", 1),
            ("0e9", 0),
            ("1e18", 10_u64.pow(18)),
            ("9007199254740993.0", (1 << 53) + 1),
            ("1.8446744073709551615e19", u64::MAX),
        ] {
            assert_eq!(u64::read(typed), Ok(count), "{typed}");
        }
        for typed in ["", ".", "-1", "0.5", "1e-400", "2e19", "1e99999999999", "inf", "nan", "1e"] {
            assert!(u64::read(typed).is_err(), "{typed}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn a_spelling_reads_back(x: f64, count: u64) {
            prop_assert_eq!(f64::read(&x.spell()), Ok(x));
            prop_assert_eq!(u64::read(&format!("{count:e}")), Ok(count));
        }

        #[test]
        fn a_count_is_the_number_that_was_typed(typed in "[-+]?[0-9.]{0,6}(e-?[0-9]{1,2})?") {
            let number = f64::read(&typed).ok().filter(|x| x.fract() == 0.0 && (0.0..1.8e19).contains(x));
            prop_assume!(!(typed.starts_with('-') && number.is_some()));
            prop_assert_eq!(u64::read(&typed).ok().map(|count| count as f64), number);
        }
    }
}
