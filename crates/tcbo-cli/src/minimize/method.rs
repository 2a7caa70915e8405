//! The options of `tcbo minimize` that choose the method.

use clap::Arg;
use tcbo::parameter::Parameter;
use tcbo::{Alpha, Scheme, Search, text};

use crate::flags::{Flags, Table, flag};

#[derive(clap::Args)]
#[command(next_help_heading = "Method (the defaults need no tuning)")]
pub(super) struct Method {
    /// Choose α at each step for this effective share of the particles [default: by --noise]
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true, conflicts_with = "alpha")]
    #[arg(value_parser = super::typed::number)]
    ess: Option<f64>,
    /// Multiply --alpha by this at each step
    #[arg(long, value_name = "FACTOR", allow_hyphen_values = true, requires = "alpha")]
    #[arg(value_parser = super::typed::number)]
    alpha_growth: Option<f64>,
    /// Step with the paper's scheme, in units of --scale and about the start, and with the defaults of `tcbo trials`
    #[arg(long)]
    pub(super) paper: bool,
    #[command(flatten)]
    scheme: Flags<Scheme>,
}

impl Table for Scheme {
    fn flags() -> Vec<Arg> {
        let flag = |parameter: &Parameter| match parameter.name {
            // The search has its own use for these two.
            "alpha" => flag(parameter, Some("by --ess, or 1e5 with --paper".into())),
            "noise" => flag(parameter, Some("mixed, or isotropic with --paper".into())),
            name => flag(parameter, Self::default().get(name))
                .requires("paper")
                .help_heading("With --paper"),
        };
        Self::PARAMETERS[..Self::PAPER_PARAMETERS].iter().map(flag).collect()
    }
}

impl Method {
    pub(super) fn apply(&self, search: Search) -> Result<Search, tcbo::Error> {
        let (mut scheme, mut alpha, mut noise) = (Scheme::default(), None, None);
        for (name, typed) in self.scheme.given() {
            match name {
                "alpha" => alpha = Some(text::parse("alpha", &typed)?),
                "noise" => noise = Some(text::parse("noise", &typed)?),
                _ => {}
            }
            scheme.set(name, &typed)?;
        }
        let alpha = match (alpha, self.alpha_growth) {
            (Some(first), Some(factor)) => Some(Alpha::Geometric { first, factor }),
            (Some(alpha), None) => Some(Alpha::Fixed(alpha)),
            (None, _) => self.ess.map(Alpha::EffectiveSampleSize),
        };
        let search = search.with(Search::alpha, alpha);
        Ok(if self.paper { search.scheme(scheme) } else { search.with(Search::noise, noise) })
    }
}

/// Calls a builder's setter if its option was given.
pub(super) trait SetIfGiven: Sized {
    fn with<T>(self, setter: fn(Self, T) -> Self, option: Option<T>) -> Self {
        option.into_iter().fold(self, setter)
    }
}

impl SetIfGiven for Search {}
