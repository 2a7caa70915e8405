//! One swarm or descent, from its start to its end.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use crate::Search;
use crate::axial::Axial;
use crate::descent::Descent;
use crate::record::Found;
use crate::space::Space;
use crate::swarm::Gibbs;

/// What stays the same throughout a search.
#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub(crate) search: Search,
    pub(crate) space: Space,
}

impl Context {
    /// The randomness of the step that follows so many evaluations.
    pub(crate) fn generator(&self, evaluations: u64) -> ChaCha8Rng {
        ChaCha8Rng::from_seed(self.search.seed.run(evaluations).key())
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Attempt {
    mover: Mover,
    /// The positions of this step, one after another.
    positions: Vec<f64>,
    /// The values told so far at this step; `None` is a failed one.
    values: Vec<Option<f64>>,
    pub(crate) best: Option<Found>,
    pub(crate) evaluations: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Mover {
    Gibbs(Gibbs),
    Axial(Axial),
    Descent(Descent),
}

/// A step that has all its values.
pub(crate) struct Told<'a> {
    pub(crate) positions: &'a [f64],
    pub(crate) values: &'a [Option<f64>],
    /// The best point of the whole search.
    pub(crate) record: Option<&'a Found>,
    /// Whether the record is known to be the bottom of its basin.
    pub(crate) is_settled: bool,
}

impl Attempt {
    pub(crate) fn new(mover: Mover, positions: Vec<f64>) -> Self {
        Self { mover, positions, values: Vec::new(), best: None, evaluations: 0 }
    }

    /// Whether the parts of a stored attempt fit together.
    pub(crate) fn is_sound(&self, dim: usize) -> bool {
        self.positions.len().is_multiple_of(dim)
            && self.values.len() < self.size(dim)
            && self.best.as_ref().is_none_or(|best| best.position.len() == dim)
            && match &self.mover {
                Mover::Gibbs(swarm) => swarm.is_sound(dim),
                Mover::Axial(swarm) => swarm.is_sound(dim),
                Mover::Descent(descent) => descent.is_sound(dim),
            }
    }

    /// The number of points in this step. With every coordinate fixed there is only one.
    fn size(&self, dim: usize) -> usize {
        self.positions.len().checked_div(dim).unwrap_or(1)
    }

    /// The number of values that this step has.
    pub(crate) fn told(&self) -> usize {
        self.values.len()
    }

    /// The positions that this step still needs values for.
    pub(crate) fn waiting(&self, dim: usize) -> impl ExactSizeIterator<Item = &[f64]> {
        (self.told()..self.size(dim)).map(move |i| &self.positions[i * dim..][..dim])
    }

    /// Takes the value of the next position.
    pub(crate) fn record(&mut self, space: &Space, value: Option<f64>) {
        let position = &self.positions[self.values.len() * space.dim()..][..space.dim()];
        if let Some(value) = value {
            Found::offer(&mut self.best, space, position, value);
        }
        self.values.push(value);
        self.evaluations += 1;
    }

    /// Goes on to the next step, or returns `false` if there is nothing more to find.
    pub(crate) fn advance(
        &mut self,
        context: &Context,
        record: Option<&Found>,
        is_settled: bool,
        rng: &mut impl Rng,
    ) -> bool {
        let told = Told { positions: &self.positions, values: &self.values, record, is_settled };
        let next = match &mut self.mover {
            _ if context.space.dim() == 0 => None,
            Mover::Gibbs(swarm) => swarm.advance(context, &told, rng),
            Mover::Axial(swarm) => swarm.advance(context, &told),
            Mover::Descent(descent) => descent.advance(&context.space, &told),
        };
        let Some(mut positions) = next else { return false };
        context.space.confine(&mut positions);
        self.positions = positions;
        self.values.clear();
        // A number that has overflowed could not be stored.
        self.is_sound(context.space.dim())
    }

    /// Where the attempt has come to.
    pub(crate) fn end(&self) -> Option<Found> {
        match &self.mover {
            Mover::Descent(descent) => descent.at().cloned(),
            _ => self.best.clone(),
        }
    }

    /// [`Gibbs::slack`], if this is such a swarm.
    pub(crate) fn slack(&self, space: &Space) -> Option<Vec<f64>> {
        match &self.mover {
            Mover::Gibbs(swarm) => Some(swarm.slack(space, &self.positions, &self.values)),
            _ => None,
        }
    }
}
