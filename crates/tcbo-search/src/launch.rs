//! The kinds of attempt, and how each begins.

use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use crate::attempt::{Attempt, Context, Mover};
use crate::axial::Axial;
use crate::cloud::Cloud;
use crate::covariance::LearnedCovariance;
use crate::descent::Descent;
use crate::record::Found;
use crate::search::{Method, Search};
use crate::swarm::Gibbs;
use crate::triangle::Triangle;
use tcbo_sde::Noise;

/// Swarms stop growing at this many coordinates.
const LARGEST_SWARM: usize = 1 << 20;

/// No one attempt suits every landscape, so a search shares its evaluations among these.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    /// A swarm spread over everything, and larger each time: it sees the trend below many ripples.
    Wide,
    /// A descent from the best point: it finishes a smooth basin quickly.
    Finish,
    /// A swarm that moves single coordinates of the best point.
    Axial,
    /// A descent from somewhere else: it tries one smooth basin of many.
    Scout,
    /// A small swarm at a random place: it tries one rough basin of many.
    Local,
    /// A small swarm around the best point: it tries the neighbouring basins.
    Nearby,
}

/// What a new attempt may know of the search so far.
#[derive(Default)]
pub(crate) struct Hints<'a> {
    pub(crate) record: Option<&'a Found>,
    /// Whether it is the search's first.
    pub(crate) is_first: bool,
    /// How many earlier attempts of its kind ended at a new place.
    pub(crate) generation: u64,
    /// The evaluations of its kind so far.
    pub(crate) evaluations: u64,
    /// Once the swarms have agreed, the number of this look further afield, from 1. Otherwise 0.
    pub(crate) sweep: u64,
    /// For each coordinate, how many swarms in a row could not feel it.
    pub(crate) blindness: &'a [u32],
    /// The lowest of the distinct places where attempts ended, best first.
    pub(crate) minima: &'a [Found],
}

impl Kind {
    pub(crate) const ALL: [Self; 6] =
        [Self::Wide, Self::Finish, Self::Axial, Self::Scout, Self::Local, Self::Nearby];

    /// Its share of the evaluations, against the other kinds'.
    pub(crate) fn share(self) -> f64 {
        match self {
            Self::Wide => 1.0,
            Self::Finish => 4.0,
            Self::Axial => 0.4,
            Self::Scout => 0.2,
            Self::Local => 0.2,
            Self::Nearby => 0.1,
        }
    }

    /// The kind that looks further afield. A descent comes back from there most cheaply.
    pub(crate) fn sweeper(context: &Context) -> Self {
        if Self::Scout.suits(context) { Self::Scout } else { Self::Wide }
    }

    pub(crate) fn descends(self) -> bool {
        matches!(self, Self::Finish | Self::Scout)
    }

    /// Whether the search has this kind. Settings for every swarm rule out what cannot obey them.
    pub(crate) fn suits(self, Context { search, space, .. }: &Context) -> bool {
        let is_free = matches!(search.method, Method::Automatic) && search.alpha.is_none();
        match self {
            Self::Wide | Self::Local | Self::Nearby => true,
            Self::Axial => is_free && space.dim() > 0,
            Self::Finish | Self::Scout => {
                is_free && search.particles.is_none() && space.axes.iter().any(|a| !a.is_integer)
            }
        }
    }

    pub(crate) fn particles(self, search: &Search, dim: usize, generation: u64) -> usize {
        let small = 4.0 + 5.0 * libm::log(dim.max(1) as f64);
        let base = match (learns_covariance(search), self) {
            (true, Self::Wide) => 1.5 * small,
            (true, _) => small,
            (false, _) => 3.0 * small,
        };
        let growth = if self == Self::Wide { libm::exp2(generation as f64) } else { 1.0 };
        let largest = (LARGEST_SWARM / dim.max(1)).max(base as usize);
        search.particles.unwrap_or(((base * growth) as usize).min(largest))
    }

    /// A new attempt, unless this kind has nothing to begin from.
    pub(crate) fn launch(
        self,
        context: &Context,
        hints: &Hints<'_>,
        rng: &mut impl Rng,
    ) -> Option<Attempt> {
        let Context { search, space, .. } = context;
        let particles = self.particles(search, space.dim(), hints.generation);
        let (mover, mut positions) = match self {
            Self::Finish => {
                let (descent, positions) = Descent::from_point(space, hints.record?)?;
                (Mover::Descent(descent), positions)
            }
            Self::Axial => {
                let (swarm, positions) =
                    Axial::new(context, hints.record?, particles, hints.evaluations);
                (Mover::Axial(swarm), positions)
            }
            Self::Scout => {
                let sample = self.cloud(context, hints, rng)?.draw(context, particles, rng);
                (Mover::Descent(Descent::from_sample(space)), sample)
            }
            Self::Wide | Self::Local | Self::Nearby => {
                let cloud = self.cloud(context, hints, rng)?;
                let mut positions = cloud.draw(context, particles, rng);
                if hints.is_first && search.start.is_some() {
                    positions[..space.dim()].copy_from_slice(&space.origin());
                }
                let covariance = learns_covariance(search).then(|| {
                    LearnedCovariance::new(cloud.center, Triangle::diagonal(&cloud.spread))
                });
                (Mover::Gibbs(Gibbs::new(cloud.spread, covariance, 0)), positions)
            }
        };
        space.confine(&mut positions);
        Some(Attempt::new(mover, positions))
    }

    /// The first positions' law, for a swarm with Gibbs weights or a scout.
    fn cloud(self, context: &Context, hints: &Hints<'_>, rng: &mut impl Rng) -> Option<Cloud> {
        let Context { search, space, .. } = context;
        let wide = |rng: &mut _| Cloud::wide(space, hints.record, hints.blindness, rng);
        Some(match (self, hints.record) {
            _ if hints.sweep > 0 => wide(rng).widened(space, 3.0 * hints.sweep as f64),
            (Self::Scout, Some(record)) => match rng.random::<f64>() {
                ..0.3 if hints.minima.len() >= 3 => Cloud::among(space, hints.minima, rng),
                draw @ 0.55..0.7 => wide(rng).widened(space, libm::pow(64.0, (draw - 0.55) / 0.15)),
                0.7.. => Cloud::nearby(space, record, rng),
                _ => wide(rng),
            },
            (Self::Nearby, record) => Cloud::nearby(space, record?, rng),
            // Where all is level or undefined, the box may be far too large.
            (Self::Local, record) if record.is_none() || !hints.blindness.contains(&0) => {
                Cloud::near_zero(space, rng)
            }
            (Self::Local, _) => wide(rng).spot(context, rng),
            _ if hints.is_first && (search.start.is_some() || search.scale.is_some()) => {
                let is_given = search.scale.is_some() || matches!(search.method, Method::Scheme(_));
                Cloud::normal(space, space.origin(), |k| {
                    let axis = &space.axes[k];
                    if is_given { axis.scale } else { axis.own_breadth(axis.origin) }
                })
            }
            _ => wide(rng),
        })
    }
}

pub(crate) fn learns_covariance(search: &Search) -> bool {
    matches!(search.method, Method::Automatic | Method::Noise(Noise::Covariance))
}
