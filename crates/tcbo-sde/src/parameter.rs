//! Tables of parameters, in which each is declared once.
//!
//! Flags, study keys, store keys, result columns, checkpoint settings and Python keywords all come
//! from the tables of [`Scheme`](crate::Scheme) and of `tcbo_study::Cell`.

pub use crate::error::{require, require_memory};
use crate::text::{Kind, Value};
use crate::{Error, MAX_COORDINATES};

/// One row of a table.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// Its flag, key and column.
    pub name: &'static str,
    /// What stands for its value in a usage line.
    pub symbol: &'static str,
    /// A sentence or two, without the default.
    pub help: &'static str,
    /// The sort of its value.
    pub kind: Kind,
}

/// Which numbers make sense for a parameter.
pub struct Range<T> {
    /// Whether this one does. It is false for NaN.
    pub holds: fn(&T) -> bool,
    /// The same in words, to follow "but must be".
    pub requirement: &'static str,
}

/// Any value of the type.
pub const fn any<T: Value>() -> Range<T> {
    Range { holds: |_| true, requirement: "" }
}

/// Above 0 and finite.
pub const POSITIVE: Range<f64> =
    Range { holds: |x| x.is_finite() && *x > 0.0, requirement: "a finite number above 0" };
/// 0 or more, and finite.
pub const NON_NEGATIVE: Range<f64> =
    Range { holds: |x| x.is_finite() && *x >= 0.0, requirement: "a finite number, 0 or more" };
/// 0 or more, where ∞ is no limit.
pub const LIMIT: Range<f64> = Range { holds: |x| *x >= 0.0, requirement: "0 or more, or inf" };

/// The largest α. Times log₂e it is still finite.
pub const MAX_ALPHA: f64 = 1e300;

/// From 0 to [`MAX_ALPHA`].
pub const ALPHA: Range<f64> =
    Range { holds: |alpha| (0.0..=MAX_ALPHA).contains(alpha), requirement: "from 0 to 1e300" };

/// Refuses a swarm that is empty, or passes [`MAX_COORDINATES`].
pub fn require_size(dim: usize, particles: usize) -> Result<(), Error> {
    require(dim >= 1, "dim", dim, "at least 1")?;
    require(particles >= 1, "particles", particles, "at least 1")?;
    let padded = particles.checked_next_multiple_of(crate::vector::LANES);
    match padded.and_then(|padded| padded.checked_mul(dim)) {
        Some(coordinates) if coordinates <= MAX_COORDINATES => Ok(()),
        _ => Err(Error::TooLarge { dim, particles }),
    }
}

/// Declares a struct from a table, with its defaults, its builder methods, and access by name.
///
/// A row is `"name" "SYMBOL" field: type = default, range;` under the doc comment that is its help.
/// `field(argument): type` gives the builder method another argument type. Fields that are no
/// parameters go in the struct's braces.
#[macro_export]
macro_rules! parameters {
    (
        $(#[$attribute:meta])*
        pub struct $owner:ident { $($other:ident: $other_type:ty = $other_default:expr,)* }
        $(
            $(#[doc = $help:literal])+
            $name:literal $symbol:literal
            $field:ident $(($argument:ty))?: $type:ty = $default:expr, $range:expr;
        )+
    ) => {
        $(#[$attribute])*
        pub struct $owner {
            $(pub(crate) $other: $other_type,)*
            $(pub(crate) $field: $type,)+
        }

        impl $owner {
            const ROWS: &[$crate::parameter::Parameter] = &[$($crate::parameter::Parameter {
                name: $name,
                symbol: $symbol,
                help: concat!($($help),+).trim_ascii(),
                kind: <$type as $crate::text::Value>::KIND,
            }),+];

            fn defaults() -> Self {
                Self { $($other: $other_default,)* $($field: $default,)+ }
            }

            $(
                $(#[doc = $help])+
                #[doc = concat!("\n\nDefault: `", stringify!($default), "`.")]
                pub fn $field(self, $field: $crate::parameters!(@first $($argument,)? $type,)) -> Self {
                    Self { $field: $crate::text::Value::followed_by(self.$field, $field.into()), ..self }
                }
            )+

            /// The stored spelling of a row's value.
            fn spell_row(&self, name: &str) -> Option<String> {
                match name {
                    $($name => Some($crate::text::Value::spell(&self.$field)),)+
                    _ => None,
                }
            }

            /// A row's value.
            #[allow(dead_code, reason = "not every table is read by type")]
            fn row(&self, name: &str) -> Option<&dyn std::any::Any> {
                match name {
                    $($name => Some(&self.$field),)+
                    _ => None,
                }
            }

            /// Sets a row's value from text. `None` if there is no such row.
            fn read_row(&mut self, name: &str, typed: &str) -> Option<Result<(), $crate::Error>> {
                match name {
                    $($name => Some($crate::text::parse($name, typed).map(|value| self.$field = value)),)+
                    _ => None,
                }
            }

            /// The rows that are not at their defaults.
            fn changed_rows(&self) -> impl Iterator<Item = &'static str> + use<> {
                let defaults = Self::defaults();
                [$((self.$field != defaults.$field).then_some($name)),+].into_iter().flatten()
            }

            /// Checks each value against its range.
            fn check_rows(&self) -> Result<(), $crate::Error> {
                $($range.check($name, &self.$field)?;)+
                Ok(())
            }
        }
    };
    (@first $first:ty, $($rest:ty,)?) => { $first };
}

impl<T: Value> Range<T> {
    /// Checks the value of the parameter `name`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if it is out of range.
    pub fn check(&self, name: &'static str, value: &T) -> Result<(), crate::Error> {
        if (self.holds)(value) {
            return Ok(());
        }
        Err(crate::Error::invalid(name, value.shown(), self.requirement))
    }
}
