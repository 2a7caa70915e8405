//! The paper's test functions (its Table 1), by name.

pub(crate) mod bounds;
pub(crate) mod values;

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::text::normal_name;

/// A test function with vector code. Each is 0 at the origin, its minimiser; r is ‖x‖₂.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Builtin {
    /// `ackley`: 20 + e − 20 exp(−0.2 r/√d) − exp(Σ cos(2πxₖ)/d).
    Ackley,
    /// `alpine`: 10 Σ |xₖ sin(10xₖ) − 0.1xₖ|. It has other zeros too, where sin(10xₖ) = 0.1.
    Alpine,
    /// `griewank`: 1 + r²/4000 − Π cos(xₖ/k), with the paper's k in place of the usual √k.
    Griewank,
    /// r² + A Σ (1 − cos 2πxₖ): `rastrigin` for A = 10, and `rastrigin-A` for any other A.
    Rastrigin(f64),
    /// `salomon`: 1 − cos(200πr) + 10r.
    Salomon,
    /// `sphere`: r².
    Sphere,
}

impl Builtin {
    /// The paper's six functions and the sphere.
    pub const ALL: &[Self] = &[
        Self::Ackley,
        Self::Alpine,
        Self::Griewank,
        Self::Rastrigin(10.0),
        Self::Rastrigin(2.5),
        Self::Salomon,
        Self::Sphere,
    ];
}

impl fmt::Display for Builtin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ackley => f.pad("ackley"),
            Self::Alpine => f.pad("alpine"),
            Self::Griewank => f.pad("griewank"),
            Self::Rastrigin(10.0) => f.pad("rastrigin"),
            Self::Rastrigin(amplitude) => f.pad(&format!("rastrigin-{amplitude}")),
            Self::Salomon => f.pad("salomon"),
            Self::Sphere => f.pad("sphere"),
        }
    }
}

impl FromStr for Builtin {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        let listed = Self::ALL.iter().copied().find(|f| normal_name(typed) == f.to_string());
        listed.or_else(|| rastrigin_with_amplitude(typed)).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(Self::to_string).collect();
            Error::invalid(
                "objective",
                format_args!("{typed:?}"),
                format!("one of {}", names.join(", ")),
            )
        })
    }
}

fn rastrigin_with_amplitude(typed: &str) -> Option<Builtin> {
    let (name, amplitude) = typed.trim().split_once(['-', '_'])?;
    let amplitude =
        amplitude.parse().ok().filter(|a: &f64| a.is_finite() && a.is_sign_positive())?;
    (normal_name(name) == "rastrigin").then_some(Builtin::Rastrigin(amplitude))
}
