//! The one interface behind which swarms and descents stand.

use rand_chacha::ChaCha8Rng;

use crate::constrained::Outputs;
use crate::reach::Reach;
use crate::record::Found;
use crate::search::Search;
use crate::space::Space;

/// A way to go from the values of one step to the positions of the next.
pub(crate) trait Mover {
    /// The next positions, one after another, unless there is nothing more to find.
    fn advance(&mut self, scene: &Scene, told: &Told, rng: &mut ChaCha8Rng) -> Option<Vec<f64>>;

    /// Where it has come to, after its last step.
    fn ending(&self, _scene: &Scene, told: &Told) -> Option<Ending> {
        told.best.map(Ending::at)
    }

    /// Its best guess under noise, with the value that is usual about there.
    fn consensus(&self) -> Option<&Found> {
        None
    }

    /// Where it has come to rest, while it is still making sure.
    fn resting_place(&self) -> Option<&Found> {
        None
    }

    /// Whether its numbers are finite and fit the dimension, so that it can be stored and used.
    fn is_sound(&self, dim: usize) -> bool;
}

/// What every attempt may know of the search.
#[derive(Clone)]
pub(crate) struct Scene<'a> {
    pub(crate) search: &'a Search,
    pub(crate) space: &'a Space,
    /// The best point so far.
    pub(crate) record: Option<&'a Found>,
    /// The evaluations so far.
    pub(crate) evaluations: u64,
    /// Where points may lie for now.
    pub(crate) reach: Reach,
    /// Whether the record is known to be the bottom of its basin.
    pub(crate) is_settled: bool,
    /// The height above the record below which that basin is known to be smooth.
    pub(crate) smooth_height: f64,
    /// Under noise: its standard deviation at the last assessment,
    pub(crate) noise: f64,
    /// and the least value that is usual about any swarm's consensus.
    pub(crate) usual: f64,
}

/// A step that has all its values.
pub(crate) struct Told<'a> {
    pub(crate) positions: &'a [f64],
    /// `None` is a failed one.
    pub(crate) values: &'a [Option<f64>],
    /// Under constraints, what each position gave.
    pub(crate) outputs: &'a [Outputs],
    /// The best point of all the attempt's steps.
    pub(crate) best: Option<&'a Found>,
}

/// What an attempt found.
pub(crate) struct Ending {
    pub(crate) at: Found,
    /// How much lower the bottom of its basin may be, as far as the attempt could tell.
    pub(crate) blur: f64,
    /// The coordinates that had no effect on the value there.
    pub(crate) level: Vec<usize>,
}

impl Ending {
    pub(crate) fn at(found: &Found) -> Self {
        Self { at: found.clone(), blur: 0.0, level: Vec::new() }
    }
}
