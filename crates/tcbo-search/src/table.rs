//! The macro behind the table of settings in `search.rs`.

/// Declares `Settings`, with a builder method of `Search` for each row, its parser and its check.
///
/// A row is `"name" "SYMBOL" field: type = default, range;` under the doc comment that is its help.
/// `field(argument): type` gives the builder method another argument type. A row with a default
/// is read through the method `Settings::field`, and any other as an `Option`.
macro_rules! settings {
    ($(
        $(#[$attribute:meta])*
        pub const $group:ident = {$(
            $(#[doc = $help:literal])+
            $name:literal $symbol:literal
            $field:ident $(($argument:ty))?: $type:ty $(= $default:expr)?, $range:expr;
        )+}
    )+) => {
        #[derive(Clone, Debug, Default)]
        pub(crate) struct Settings {
            $($(pub(crate) $field: Option<$type>,)+)+
        }

        impl Settings {
            $($($(pub(crate) fn $field(&self) -> $type {
                self.$field.unwrap_or($default)
            })?)+)+

            /// The spelling of a row's value, unless it is at its default.
            pub(crate) fn spelled(&self, name: &str) -> Option<String> {
                match name {
                    $($($name => self.$field $(.filter(|value| *value != $default))?.map(|value| value.spell()),)+)+
                    _ => None,
                }
            }

            fn check(&self) -> Result<(), Error> {
                $($(self.$field.iter().try_for_each(|value| $range.check($name, value))?;)+)+
                Ok(())
            }
        }

        impl Search {
            $(
                $(#[$attribute])*
                pub const $group: &[Parameter] = &[$(Parameter {
                    name: $name,
                    symbol: $symbol,
                    help: concat!($($help),+).trim_ascii(),
                    kind: <$type>::KIND,
                }),+];

                $(
                    $(#[doc = $help])+
                    pub fn $field(mut self, $field: settings!(@first $($argument,)? $type,)) -> Self {
                        self.settings.$field = Some($field.into());
                        self
                    }
                )+
            )+

            /// Sets a row of [`OPTIONS`](Self::OPTIONS) or [`STOPPING_RULES`](Self::STOPPING_RULES)
            /// from text, as it is typed on the command line.
            ///
            /// # Errors
            /// If there is no such row, or the text is not of its kind.
            pub fn set(mut self, name: &str, typed: &str) -> Result<Self, Error> {
                match name {
                    $($($name => self.settings.$field = Some(parse($name, typed)?),)+)+
                    _ => {
                        let names = [$($($name),+),+].join(", ");
                        return Err(Error::invalid("the setting", quoted(name), format!("one of {names}")));
                    }
                }
                Ok(self)
            }
        }
    };
    (@first $first:ty, $($rest:ty,)?) => { $first };
}

pub(crate) use settings;
