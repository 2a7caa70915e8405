//! The rules by which a run is judged.

use std::fmt;
use std::str::FromStr;

use tcbo::text::{self, Kind, Value};

use crate::Error;

/// When a run counts as a success. x* is the minimiser. A diverged run never does.
///
/// With a domain, a mean or a consensus point is judged by the nearest point of the domain.
/// With constraints, a lower value may come from breaking them, so the rules on values take
/// |f − f(x*)| plus the violation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Success {
    /// `mean-distance`: ‖mean of the particles − x*‖₂ ≤ tolerance, as in the paper's tables.
    #[default]
    MeanDistance,
    /// `consensus-value`: f(c) − f(x*) < tolerance at the consensus point c, as in its Figure 1.
    ConsensusValue,
    /// `consensus-distance`: ‖c − x*‖₂ ≤ tolerance.
    ConsensusDistance,
    /// `consensus-max`: ‖c − x*‖∞ ≤ tolerance.
    ConsensusMax,
    /// `nearest-consensus`: ‖cⁱ − x*‖₂ ≤ tolerance for some particle's own consensus point cⁱ.
    /// It asks whether a polarised swarm has found x*, perhaps among other minima.
    NearestConsensus,
    /// `best-distance`: ‖b − x*‖₂ ≤ tolerance for the best position b of any particle at any step.
    BestDistance,
    /// `best-value`: f(b) − f(x*) < tolerance.
    BestValue,
}

impl Success {
    /// In the order of the variants, which is that of a stored run's numbers.
    pub(crate) const ALL: [Self; 7] = [
        Self::MeanDistance,
        Self::ConsensusValue,
        Self::ConsensusDistance,
        Self::ConsensusMax,
        Self::NearestConsensus,
        Self::BestDistance,
        Self::BestValue,
    ];

    pub(crate) fn accepts(self, error: f64, tolerance: f64) -> bool {
        match self {
            Self::ConsensusValue | Self::BestValue => error < tolerance,
            _ => error.is_finite() && error <= tolerance,
        }
    }
}

impl fmt::Display for Success {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::MeanDistance => "mean-distance",
            Self::ConsensusValue => "consensus-value",
            Self::ConsensusDistance => "consensus-distance",
            Self::ConsensusMax => "consensus-max",
            Self::NearestConsensus => "nearest-consensus",
            Self::BestDistance => "best-distance",
            Self::BestValue => "best-value",
        })
    }
}

impl Value for Success {
    const KIND: Kind = Kind::Text;

    fn read(typed: &str) -> Result<Self, String> {
        text::choose(typed, &Self::ALL)
    }

    fn spell(&self) -> String {
        self.to_string()
    }
}

impl FromStr for Success {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        crate::error::parse("success", typed)
    }
}
