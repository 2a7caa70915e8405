//! One swarm or descent, from its start to its end.

use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use crate::axial::Axial;
use crate::constrained::{Constrained, Outputs};
use crate::descent::Descent;
use crate::mover::{Ending, Mover, Scene, Told};
use crate::noisy::Assessment;
use crate::record::{Evaluation, Found};
use crate::space::Space;
use crate::swarm::Gibbs;

macro_rules! movers {
    ($($name:ident),+) => {
        /// Every [`Mover`], under its name in a checkpoint.
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[serde(rename_all = "kebab-case")]
        pub(crate) enum AnyMover {
            $($name($name),)+
        }

        impl AnyMover {
            fn get(&self) -> &dyn Mover {
                match self { $(Self::$name(mover) => mover,)+ }
            }

            fn get_mut(&mut self) -> &mut dyn Mover {
                match self { $(Self::$name(mover) => mover,)+ }
            }
        }
    };
}
movers!(Gibbs, Axial, Descent, Constrained, Assessment);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Attempt {
    mover: AnyMover,
    /// The positions of this step, one after another.
    positions: Vec<f64>,
    /// The values of its first positions.
    values: Vec<Option<f64>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    outputs: Vec<Outputs>,
    pub(crate) best: Option<Found>,
    pub(crate) evaluations: u64,
}

impl Attempt {
    pub(crate) fn new(mover: AnyMover, positions: Vec<f64>) -> Self {
        Self {
            mover,
            positions,
            values: Vec::new(),
            outputs: Vec::new(),
            best: None,
            evaluations: 0,
        }
    }

    /// Whether the parts of a stored attempt fit together.
    pub(crate) fn is_sound(&self, dim: usize) -> bool {
        self.positions.len().is_multiple_of(dim)
            && self.best.as_ref().is_none_or(|best| best.position.len() == dim)
            && self.mover().is_sound(dim)
    }

    /// The numbers of this step's positions that lack a value. With every coordinate fixed there
    /// is only one position.
    pub(crate) fn waiting(&self, dim: usize) -> std::ops::Range<usize> {
        self.values.len()..self.positions.len().checked_div(dim).unwrap_or(1)
    }

    pub(crate) fn position(&self, index: usize, dim: usize) -> &[f64] {
        &self.positions[index * dim..][..dim]
    }

    /// Takes the evaluation of the first waiting position.
    pub(crate) fn take(&mut self, space: &Space, evaluation: &Evaluation) {
        let position = &self.positions[self.values.len() * space.dim()..][..space.dim()];
        if let Some(value) = evaluation.value {
            Found::offer(&mut self.best, space, position, value);
        }
        self.values.push(evaluation.value);
        self.outputs.extend(evaluation.outputs.clone());
        self.evaluations += 1;
    }

    /// Goes on to the next step, or returns `false` if there is nothing more to find.
    pub(crate) fn advance(&mut self, scene: &Scene, rng: &mut ChaCha8Rng) -> bool {
        let dim = scene.space.dim();
        let (mover, told) = self.parts();
        let next = (dim > 0).then(|| mover.advance(scene, &told, rng)).flatten();
        // A number that has overflowed could not be stored.
        let Some(mut positions) = next.filter(|_| mover.is_sound(dim)) else { return false };
        scene.reach.confine(&mut positions);
        self.positions = positions;
        self.values.clear();
        self.outputs.clear();
        true
    }

    /// What it found, unless every value failed.
    pub(crate) fn ending(mut self, scene: &Scene) -> Option<Ending> {
        let (mover, told) = self.parts();
        mover.ending(scene, &told)
    }

    pub(crate) fn mover(&self) -> &dyn Mover {
        self.mover.get()
    }

    fn parts(&mut self) -> (&mut dyn Mover, Told<'_>) {
        let Self { mover, positions, values, outputs, best, .. } = self;
        (mover.get_mut(), Told { positions, values, outputs, best: best.as_ref() })
    }
}
