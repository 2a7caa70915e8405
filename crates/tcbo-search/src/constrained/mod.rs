//! Searching under constraints.
//!
//! - [`outputs`] reads what a point gave, and turns it into one number for the search's books.
//! - [`driving`] has the public calls.
//! - A swarm sees the values of an augmented [`lagrangian`].
//! - A descent is [`sqp`]. It keeps a [`model`] from [`slopes`], gets its steps from a
//!   [`quadratic`] program, and judges each [`trial`] by a [`merit`].

mod driving;
mod lagrangian;
mod merit;
mod model;
mod outputs;
mod quadratic;
mod slopes;
mod sqp;
mod trial;

use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use self::lagrangian::Lagrangian;
use self::outputs::Sample;
pub(crate) use self::outputs::{Answer, Outputs, is_feasible};
use self::sqp::Sqp;
use crate::mover::{Ending, Mover, Scene, Told};
use crate::record::Found;
use crate::strategy::can_descend;
use crate::swarm::Gibbs;

/// A descent's matrices are dense, so there is none above this many coordinates.
pub(crate) const LARGEST_DESCENT: usize = 1000;

/// An attempt under constraints: a swarm or a sample, and then a descent from its best point.
/// A swarm may lie close to the minimum without one feasible particle, so it needs a descent too.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Constrained {
    lagrangian: Lagrangian,
    swarm: Option<Gibbs>,
    descent: Option<Box<Sqp>>,
    /// Whether the descent begins with broad probes.
    #[serde(default)]
    is_broad: bool,
    /// These two are from the swarm's [`Ending`].
    blur: f64,
    level: Vec<usize>,
}

impl Constrained {
    pub(crate) fn new(count: usize, swarm: Option<Gibbs>, is_broad: bool) -> Self {
        Self {
            lagrangian: Lagrangian::new(count),
            swarm,
            descent: None,
            is_broad,
            blur: 0.0,
            level: vec![],
        }
    }

    /// The swarm's next positions, from the Lagrangian's `values`, whose least is `leader`.
    fn step_swarm(
        &mut self,
        scene: &Scene,
        told: &Told,
        leader: &Found,
        rng: &mut ChaCha8Rng,
    ) -> Option<Vec<f64>> {
        let swarm = self.swarm.as_mut()?;
        // Its values lie below the record while it is outside, or has found something better.
        // Either way it should go on as if it held the record.
        let leading = scene.record.is_none_or(|record| leader.value < record.value).then(|| {
            Scene { record: Some(leader), is_settled: false, smooth_height: 0.0, ..scene.clone() }
        });
        let scene = leading.as_ref().unwrap_or(scene);
        swarm.advance(scene, told, rng).or_else(|| {
            let ending = swarm.ending(scene, told)?;
            (self.blur, self.level) = (ending.blur, ending.level);
            None
        })
    }
}

impl Mover for Constrained {
    fn advance(&mut self, scene: &Scene, told: &Told, rng: &mut ChaCha8Rng) -> Option<Vec<f64>> {
        let mut samples = Sample::all(told, scene.space.dim(), self.lagrangian.count())?;
        if let Some(descent) = &mut self.descent {
            return descent.advance(scene, samples);
        }
        let values = self.lagrangian.rank(&samples);
        let ranked = values.iter().enumerate().filter_map(|(i, value)| Some((i, (*value)?)));
        let (best, value) = ranked.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let mut start = samples.swap_remove(best);
        start.position = scene.space.rounded(&start.position);
        let leader = Found { position: start.position.clone(), value };
        let told = Told { values: &values, best: Some(&leader), ..*told };
        self.step_swarm(scene, &told, &leader, rng).or_else(|| {
            self.swarm = None;
            let descent = can_descend(scene).then(|| Box::new(Sqp::new(start, self.is_broad)))?;
            self.descent.insert(descent).probe(scene, None)
        })
    }

    fn ending(&self, scene: &Scene, told: &Told) -> Option<Ending> {
        let has_joined = self.descent.as_ref().is_some_and(|descent| descent.has_joined_record);
        let at = if has_joined { scene.record } else { told.best }?.clone();
        Some(Ending { at, blur: self.blur, level: self.level.clone() })
    }

    fn is_sound(&self, dim: usize) -> bool {
        self.lagrangian.is_sound()
            && self.blur.is_finite()
            && self.swarm.as_ref().is_none_or(|swarm| swarm.is_sound(dim))
            && self.descent.as_ref().is_none_or(|it| it.is_sound(dim, self.lagrangian.count()))
    }
}

/// Whether stored numbers are as many as they should be, and finite.
fn is_sound(numbers: &[f64], count: usize) -> bool {
    numbers.len() == count && numbers.iter().all(|number| number.is_finite())
}

fn difference(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}
