//! What the attempts that have ended say about the landscape, and whether they agree.

use serde::{Deserialize, Serialize};

use crate::mover::{Ending, Scene};
use crate::record::{Found, ROUNDING};
use crate::search::Search;

/// A mean is plainly below a number at so many standard errors. One of many means may be lucky.
const PLAINLY: f64 = 3.0;
/// A record is worth a look at so many standard deviations of the noise below the best mean.
const LUCK: f64 = 3.0;
/// The most endings of each sort that are kept.
const MEMORY: usize = 64;
/// The most minima that are kept.
const MINIMA: usize = 16;
/// Endings this close to the record, as a share of its value and of each coordinate, are the same
/// minimum. An ODE solver's changes of step size leave ledges of about this size.
const LEDGE: f64 = 0.01;
/// A level coordinate is looked at this many times more widely after each wide swarm,
const WIDENING: f64 = 4.0;
/// up to this many times over, which keeps every point within 512 scales of the start.
const WIDENINGS: u32 = 3;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Findings {
    /// For the last swarms, the lowest value that each one's minimum may have. A swarm agrees with
    /// the record as long as that is no lower.
    swarms: Vec<f64>,
    /// The same for descents from other places than the record.
    scouts: Vec<f64>,
    /// The coordinates that the descent that settled the record found to have no effect.
    level: Vec<usize>,
    /// For each coordinate, how many wide swarms in a row found it level at the record's value.
    blindness: Vec<u32>,
    /// The lowest of the distinct places where attempts ended, best first.
    pub(crate) minima: Vec<Found>,
    /// Under noise: the best consensus of the swarms that have ended,
    pub(crate) consensus: Option<Found>,
    /// the best point that was assessed, with its mean value and the standard error of that,
    pub(crate) estimate: Option<(Found, f64)>,
    /// the standard error of the estimate before it,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) earlier_error: Option<f64>,
    /// whether the assessment before it was of the same point, and promised the target,
    #[serde(default)]
    pub(crate) was_promised: bool,
    /// the standard deviation of the values in the last assessment,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) noise: Option<f64>,
    /// a point whose value seems too low, and which is to be assessed next,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) outlier: Option<Found>,
    /// the value of the last record that was such a point,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tried: Option<f64>,
    /// and the number of evaluations at which the next assessment is due.
    pub(crate) due: u64,
}

impl Findings {
    pub(crate) fn new(dim: usize) -> Self {
        Self { blindness: vec![0; dim], ..Self::default() }
    }

    pub(crate) fn is_sound(&self, dim: usize) -> bool {
        let estimate = self.estimate.iter().map(|(at, _)| at).chain(&self.outlier);
        self.blindness.len() == dim
            && self.minima.iter().chain(&self.consensus).chain(estimate).all(|at| at.is_sound(dim))
    }

    /// By how many the swarms that agree with the record outnumber the others, in the
    /// latest stretch of swarms in which they do so most.
    pub(crate) fn majority(&self, search: &Search, record: &Found) -> u32 {
        let value = record.value + search.settings.tolerance();
        let count = |lead: u32, &floor: &f64| match floor <= value {
            true => lead + 1,
            false => lead.saturating_sub(1),
        };
        self.swarms.iter().fold(0, count)
    }

    /// How many scouts came down to `value`, and the least height above it at which one did not.
    pub(crate) fn scouts_at(&self, value: f64) -> (usize, f64) {
        let others = self.scouts.iter().map(|floor| floor - value).filter(|&height| height > 0.0);
        (self.scouts.len() - others.clone().count(), others.fold(f64::INFINITY, f64::min))
    }

    /// The estimate's point, if its mean promises the target. A mean that was picked for
    /// being low has a bias, so the point is assessed once more.
    fn promise(&self, search: &Search) -> Option<&Found> {
        let (at, error) = self.estimate.as_ref()?;
        (at.value + PLAINLY * error <= search.goal()).then_some(at)
    }

    /// A point that must be assessed at once, before any consensus point.
    pub(crate) fn urgent(&self, search: &Search) -> Option<&Found> {
        self.outlier.as_ref().or(self.promise(search))
    }

    /// A consensus point replaces the estimate unless it is plainly worse, and an outlier only if it
    /// is plainly better. Close means decide nothing, since choosing by them would bias the value.
    pub(crate) fn note_assessment(&mut self, scene: &Scene, end: Option<&Ending>, repeats: usize) {
        let was_outlier = self.outlier.take().is_some();
        let Some(Ending { at, blur: error, .. }) = end else { return };
        self.was_promised = self.promise(scene.search).is_some();
        let is_replaced = self.estimate.as_ref().is_none_or(|(old, old_error)| {
            let margin = PLAINLY * libm::hypot(*old_error, *error);
            old.position == at.position
                || at.value <= old.value + if was_outlier { -margin } else { margin }
        });
        if is_replaced {
            let old = self.estimate.replace((at.clone(), *error));
            self.earlier_error = old.map(|(_, error)| error);
        } else if !was_outlier {
            // The estimate may only have been lucky.
            self.outlier = self.estimate.clone().map(|(old, _)| old);
        }
        // Fresh values overrule those that a swarm saw.
        if let Some(best) = self.consensus.as_mut().filter(|best| best.position == at.position) {
            best.value = best.value.max(at.value - PLAINLY * error);
        }
        let noise = *self.noise.insert((error * (repeats as f64).sqrt()).min(f64::MAX));
        let (Some(record), Some((estimate, _))) = (scene.record, &self.estimate) else { return };
        let is_new = self.tried != Some(record.value) && record.position != at.position;
        let is_low = record.value + LUCK * noise < estimate.value.min(scene.usual);
        if is_new && is_low && self.urgent(scene.search).is_none() {
            (self.outlier, self.tried) = (Some(record.clone()), Some(record.value));
        }
    }

    /// For each coordinate, the factor by which to look beyond its scale.
    pub(crate) fn widening(&self) -> Vec<f64> {
        self.blindness.iter().map(|&times| (0..times).fold(1.0, |w, _| w * WIDENING)).collect()
    }

    /// Notes a swarm's vote. Equal values on a plateau are no agreement.
    pub(crate) fn note_swarm(&mut self, scene: &Scene, end: &Ending) {
        let is_on_plateau = !(end.level.is_empty() && self.level.is_empty());
        if !(is_on_plateau && agrees(scene, end)) {
            push(&mut self.swarms, floor(scene, end));
        }
    }

    /// Notes which coordinates a wide swarm could not feel.
    pub(crate) fn note_blindness(&mut self, scene: &Scene, end: Option<&Ending>) {
        let level = end.filter(|end| agrees(scene, end)).map(|end| [&end.level, &self.level]);
        for (k, times) in self.blindness.iter_mut().enumerate() {
            let is_level = level.iter().flatten().any(|level| level.binary_search(&k).is_ok());
            *times = if is_level || scene.record.is_none() { WIDENINGS.min(*times + 1) } else { 0 };
        }
    }

    /// Notes a descent. Only one that reached the very record says that the way there is smooth.
    pub(crate) fn note_descent(&mut self, scene: &Scene, end: &Ending, is_scout: bool) {
        let Some(record) = scene.record else { return };
        let is_there = record.is_at(scene.space, &end.at.position)
            || record.ties(&end.at, scene.search.settings.tolerance());
        if is_there && !scene.is_settled {
            self.level.clone_from(&end.level);
        }
        if is_scout {
            let value = if is_there { record.value } else { end.at.value };
            push(&mut self.scouts, value - ROUNDING * value.abs());
        }
    }

    pub(crate) fn note_minimum(&mut self, scene: &Scene, end: Found) {
        if !self.minima.iter().any(|known| known.is_near(scene.space, &end)) {
            self.minima.insert(self.minima.partition_point(|known| known.value <= end.value), end);
            self.minima.truncate(MINIMA);
        }
    }
}

/// Whether an attempt ended at the record, or at an equal minimum as under a symmetry.
pub(crate) fn agrees(scene: &Scene, end: &Ending) -> bool {
    let tolerance = scene.search.settings.tolerance();
    scene.record.is_some_and(|record| floor(scene, end) <= record.value + tolerance)
}

/// The lowest value that the minimum at which an attempt ended may have.
fn floor(Scene { space, record, .. }: &Scene, end: &Ending) -> f64 {
    let (at, record) = (&end.at, record.unwrap_or(&end.at));
    let gap = at.value - record.value;
    let is_same = record.is_at(space, &at.position)
        || (gap <= LEDGE * record.value.abs() && record.is_within(space, &at.position, LEDGE));
    let blur = end.blur.max(ROUNDING * at.value.abs());
    if is_same { record.value - blur.max(gap) } else { at.value - blur }.max(f64::MIN)
}

fn push(floors: &mut Vec<f64>, floor: f64) {
    floors.push(floor.max(f64::MIN));
    floors.drain(..floors.len().saturating_sub(MEMORY));
}
