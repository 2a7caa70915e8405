//! The sets that a swarm can be kept in.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::parameter::Range;
use crate::text::{self, Kind, Value, named, normal_name};

/// Where the particles must stay. It is typed and displayed as each variant says.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Domain {
    /// `all`: the whole space.
    #[default]
    All,
    /// `box:LOW:HIGH`: every coordinate between the two. One end may be infinite.
    Box(f64, f64),
    /// `ball:R`: ‖x‖₂ ≤ R.
    Ball(f64),
    /// `sphere:R`: ‖x‖₂ = R.
    Sphere(f64),
    /// `simplex`: the coordinates are 0 or more, and add up to 1.
    Simplex,
}

/// How a particle is kept in its [`Domain`]. Π gives the nearest point of the domain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Confine {
    /// x ← Π(x + Δ).
    #[default]
    Projection,
    /// z ← z + Δ and x = Π(z), from z = x. Unlike x, z is never pulled back.
    Mirror,
}

named!(Confine, "confine", Projection = "projection", Mirror = "mirror");

pub(crate) const NOT_EMPTY: Range<Domain> = Range {
    holds: |domain| match *domain {
        Domain::All | Domain::Simplex => true,
        Domain::Box(low, high) => low <= high && low < f64::INFINITY && high > f64::NEG_INFINITY,
        Domain::Ball(radius) | Domain::Sphere(radius) => radius.is_finite() && radius > 0.0,
    },
    requirement: "a box with LOW ≤ HIGH, or a ball or sphere with a finite radius above 0",
};

impl Domain {
    /// Whether `x` lies in the set, to six digits.
    pub fn contains(self, x: &[f64]) -> bool {
        let length = x.iter().map(|x| x * x).sum::<f64>().sqrt();
        match self {
            Self::All => true,
            Self::Box(low, high) => x.iter().all(|x| (low..=high).contains(x)),
            Self::Ball(radius) => length / radius < 1.0 + 1e-6,
            Self::Sphere(radius) => (length / radius - 1.0).abs() < 1e-6,
            Self::Simplex => {
                x.iter().all(|&x| x >= 0.0) && (x.iter().sum::<f64>() - 1.0).abs() < 1e-6
            }
        }
    }
}

impl Value for Domain {
    const KIND: Kind = Kind::Text;

    fn read(typed: &str) -> Result<Self, String> {
        let mut parts = typed.split(':');
        let name = normal_name(parts.next().unwrap_or_default());
        let numbers: Result<Vec<f64>, _> = parts.map(f64::read).collect();
        match (name.as_str(), numbers.as_deref()) {
            ("all", Ok([])) => Ok(Self::All),
            ("box", Ok(&[low, high])) => Ok(Self::Box(low, high)),
            ("ball", Ok(&[radius])) => Ok(Self::Ball(radius)),
            ("sphere", Ok(&[radius])) => Ok(Self::Sphere(radius)),
            ("simplex", Ok([])) => Ok(Self::Simplex),
            _ => {
                Err("one of all, box:LOW:HIGH, ball:R, sphere:R, simplex, such as box:-1:1".into())
            }
        }
    }

    fn spell(&self) -> String {
        match self {
            Self::All => "all".into(),
            Self::Box(low, high) => format!("box:{}:{}", low.spell(), high.spell()),
            Self::Ball(radius) => format!("ball:{}", radius.spell()),
            Self::Sphere(radius) => format!("sphere:{}", radius.spell()),
            Self::Simplex => "simplex".into(),
        }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.spell())
    }
}

impl FromStr for Domain {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        text::parse("domain", typed)
    }
}
