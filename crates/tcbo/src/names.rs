//! The names under which choices are typed and stored.

/// Whether a user's spelling means `name`: case, surrounding space and `_` for `-` are forgiven.
pub(crate) fn means(typed: &str, name: &str) -> bool {
    typed.trim().replace('_', "-").eq_ignore_ascii_case(name)
}

/// Implements `Display` and `FromStr` for an enum from one list of names.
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

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(typed: &str) -> Result<Self, Self::Err> {
                let mut choices = Self::ALL.into_iter();
                choices.find(|choice| $crate::names::means(typed, &choice.to_string())).ok_or_else(|| {
                    let remedy = format!("one of {}", [$($name),+].join(", "));
                    $crate::Error::invalid($what, format_args!("{typed:?}"), remedy)
                })
            }
        }
    };
}
pub(crate) use named;
