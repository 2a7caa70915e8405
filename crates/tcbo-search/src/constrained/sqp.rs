//! A descent under constraints, by sequential quadratic programming.
//!
//! It first aims at the constraints themselves, so that its points are soon feasible. Then it
//! moves out to the edge of the tolerance, where the best feasible point is, and at last it lands
//! on the near side of that edge.

use serde::{Deserialize, Serialize};

use super::merit::{Goal, Merit};
use super::model::Model;
use super::outputs::{Sample, is_feasible};
use super::trial::Trial;
use super::{difference, is_sound, slopes};
use crate::mover::Scene;
use crate::record::{Found, ROUNDING};

/// A merit's weight is this many times its multiplier,
const HEADROOM: f64 = 1.5;
/// and at least this share of the weight at which the constraint is as steep as the value.
const LEAST_WEIGHT: f64 = 0.3;
/// A step is hopeless if it goes less than this share of the way to the record, or to feasibility.
const HOPELESS: f64 = 0.02;
/// So many hopeless steps in a row end an aim.
const PATIENCE: u32 = 2;
/// Broad probes begin at this share of the breadth, and halve until they are no longer than this.
const BROADEST: f64 = 0.5;
const LEAST_BROAD: f64 = 0.1;
/// How many tries a landing has.
const LANDINGS: u32 = 10;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Sqp {
    model: Model,
    stage: Stage,
    /// The merit's weights. They outlast the steps that seek only feasibility.
    weights: Vec<f64>,
    care: Care,
    /// Whether it aims at the edge of the tolerance.
    is_at_edge: bool,
    /// Whether a value has failed. It may be undefined beyond the constraints, so keep inside.
    is_wary: bool,
    /// How many steps in a row were hopeless.
    hopeless: u32,
    /// Whether it has ended beside the record, from where the way is known.
    #[serde(skip)]
    pub(super) has_joined_record: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Stage {
    /// With the step since the last slopes, if it tells of the curvature.
    Probe(Option<Vec<f64>>),
    Try(Trial),
    /// With the number of tries so far.
    Land(u32),
}

/// How slopes are measured. When a step gains nothing, the next kind is tried.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Care {
    /// Probes of this share of the breadth see the trend below ripples, as in implicit filtering.
    Broad(f64),
    Forward,
    Central,
    /// Long probes see through a value with few digits.
    Coarse,
}

/// The next positions, unless the descent has ended.
type Next = Option<Vec<f64>>;

impl Sqp {
    /// A descent from a point whose constraints are known. It begins with [`Self::probe`].
    pub(super) fn new(at: Sample, is_broad: bool) -> Self {
        Self {
            weights: vec![0.0; at.constraints.len()],
            is_wary: at.value.is_none(),
            model: Model::new(at),
            stage: Stage::Probe(None),
            care: if is_broad { Care::Broad(BROADEST) } else { Care::Forward },
            is_at_edge: false,
            hopeless: 0,
            has_joined_record: false,
        }
    }

    pub(super) fn is_sound(&self, dim: usize, count: usize) -> bool {
        self.model.is_sound(dim, count)
            && is_sound(&self.weights, count)
            && match &self.stage {
                Stage::Probe(step) => step.iter().all(|step| is_sound(step, dim)),
                Stage::Try(trial) => trial.is_sound(dim, count),
                Stage::Land(_) => true,
            }
    }

    pub(super) fn advance(&mut self, scene: &Scene, mut samples: Vec<Sample>) -> Next {
        // The reach follows the record, and may have left this descent behind.
        let mut in_reach = self.model.at.position.clone();
        scene.reach.confine(&mut in_reach);
        (in_reach == self.model.at.position).then_some(())?;
        self.is_wary |= samples.iter().any(|sample| sample.value.is_none());
        match std::mem::replace(&mut self.stage, Stage::Probe(None)) {
            Stage::Probe(step) => {
                self.model.learn(&samples, step.as_deref());
                self.aim(scene)
            }
            Stage::Try(mut trial) => {
                let sample = samples.pop()?;
                match trial.accepts(&self.model, &sample) {
                    Some(gain) => self.arrive(scene, &trial, sample, gain),
                    None if trial.try_again(scene, &self.model, &sample) => self.try_out(trial),
                    None => self.take_more_care(scene),
                }
            }
            Stage::Land(tries) => {
                self.model.at = samples.pop().filter(|sample| sample.value.is_some())?;
                self.land(scene, tries)
            }
        }
    }

    /// The fine ones are about the square root and the cube root of the rounding.
    fn probe_lengths(&self, scene: &Scene) -> Vec<f64> {
        let share = match self.care {
            Care::Broad(share) => {
                return self.model.breadths(scene.space).iter().map(|b| share * b).collect();
            }
            Care::Forward => 3e-8,
            Care::Central => 4e-6,
            Care::Coarse => 1e-2,
        };
        self.model.probe_lengths(scene.space, share)
    }

    pub(super) fn probe(&mut self, scene: &Scene, step: Option<Vec<f64>>) -> Next {
        self.stage = Stage::Probe(step);
        let (lengths, room) = (self.probe_lengths(scene), self.model.room(scene));
        let probes =
            slopes::probes(&self.model.at.position, &lengths, &room, self.care != Care::Forward);
        (!probes.is_empty()).then_some(probes)
    }

    /// What each constraint should be at most.
    fn levels(&self, scene: &Scene) -> Vec<f64> {
        let (lengths, tolerance) = (self.probe_lengths(scene), tolerance(scene));
        let level = |j: usize| {
            let margin = 4.0 * self.model.rounding(scene.space, 1 + j);
            let is_paired = self.model.is_paired(j);
            match (self.is_at_edge, self.is_wary && !is_paired) {
                (false, false) => 0.0,
                // The probes need room too.
                (false, true) => -2.0 * self.model.steepness(1 + j, &lengths),
                (true, true) => -margin,
                (true, false) if is_paired => (tolerance - margin).max(0.0),
                (true, false) => tolerance - margin,
            }
        };
        (0..self.weights.len()).map(level).collect()
    }

    /// Begins a trial of the model's step, or of one toward feasibility if the model has none.
    fn aim(&mut self, scene: &Scene) -> Next {
        let levels = self.levels(scene);
        let excess = difference(&self.model.at.constraints, &levels);
        let plan = self.plan_for_value(scene, &excess);
        let has_plan = plan.is_some();
        let trial = plan.and_then(|plan| self.trial(scene, &levels, plan)).or_else(|| {
            // A value that is level does not pay for the way to feasibility.
            let is_outside = self.model.at.violation() > tolerance(scene);
            let plan =
                self.plan_for_feasibility(scene, &excess).filter(|_| is_outside || !has_plan);
            self.trial(scene, &levels, plan?)
        });
        // A value that seems level may only have too few digits for the probes.
        let seems_level = || self.model.steepness(0, &self.model.breadths(scene.space)) == 0.0;
        match trial {
            Some(trial) => self.try_out(trial),
            None if matches!(self.care, Care::Forward | Care::Broad(_)) || seems_level() => {
                self.take_more_care(scene)
            }
            None => self.move_on(scene),
        }
    }

    /// A trial of a plan, if its gain could be seen through the rounding.
    fn trial(
        &self,
        scene: &Scene,
        levels: &[f64],
        (step, goal): (Vec<f64>, Goal),
    ) -> Option<Trial> {
        let merit = Merit { levels: levels.to_vec(), goal };
        let now = merit.of(&self.model.at)?;
        let fall = now - merit.of(&self.model.predict(&step))?;
        let blur = if merit.seeks_value() { self.model.blur(scene.space) } else { 1e-9 * now };
        (fall > 4.0 * blur).then(|| Trial::new(scene, &self.model, merit, step, fall))
    }

    fn plan_for_value(&mut self, scene: &Scene, excess: &[f64]) -> Option<(Vec<f64>, Goal)> {
        self.model.at.value?;
        let step = self.model.plan(scene, excess)?;
        let breadths = self.model.breadths(scene.space);
        let steepness = |output| self.model.steepness(output, &breadths);
        for (j, weight) in self.weights.iter_mut().enumerate() {
            let even =
                Some(steepness(0) / steepness(1 + j)).filter(|it| it.is_finite()).unwrap_or(0.0);
            let wanted = (HEADROOM * self.model.multipliers[j]).max(LEAST_WEIGHT * even);
            // Powell's rule: a weight rises at once, and falls by halves.
            *weight = wanted.max(wanted.midpoint(*weight));
        }
        Some((step, Goal::Value { weights: self.weights.clone() }))
    }

    /// Each constraint counts by the distance to it. At the edge it counts as the result does.
    fn plan_for_feasibility(&self, scene: &Scene, excess: &[f64]) -> Option<(Vec<f64>, Goal)> {
        let breadths = self.model.breadths(scene.space);
        let unit = |j: usize| match self.model.steepness(1 + j, &breadths) {
            steepness if self.is_at_edge && steepness > 0.0 => 1.0,
            steepness => steepness,
        };
        let units: Vec<f64> = (0..excess.len()).map(unit).collect();
        Some((self.model.restore(scene, excess, &units)?, Goal::Feasibility { units }))
    }

    fn try_out(&mut self, trial: Trial) -> Next {
        let position = trial.position(&self.model);
        self.stage = Stage::Try(trial);
        Some(position)
    }

    /// Moves to an accepted point, and decides what comes next.
    fn arrive(&mut self, scene: &Scene, trial: &Trial, to: Sample, gain: f64) -> Next {
        let (merit, seeks_value) = (trial.merit.of(&to)?, trial.merit.seeks_value());
        let here = Found { position: to.position.clone(), value: merit };
        let step = self.model.move_to(scene.space, to, trial.was_shortened());
        if let Care::Broad(share) = self.care {
            // Probes cannot guide a step that is much shorter than they are.
            return match self.model.length(scene.space, &step) < share / 2.0 {
                true => self.take_more_care(scene),
                false => self.probe(scene, seeks_value.then_some(step)),
            };
        }
        let needed = match (seeks_value, feasible_record(scene)) {
            (true, Some(record)) => {
                if scene.is_settled && merit >= record.value && record.is_near(scene.space, &here) {
                    self.has_joined_record = true;
                    return None;
                }
                HOPELESS * (merit - self.bonus(scene) - record.value)
            }
            (true, None) => 0.0,
            // If nothing is feasible, the least violation is the result.
            (false, None) if self.is_at_edge => 1e-6 * merit,
            (false, _) => HOPELESS * merit,
        };
        let needed = needed.max(0.1 * ROUNDING * merit.abs());
        let is_hopeless =
            gain < needed.max(if seeks_value { scene.search.settings.tolerance() } else { 0.0 });
        self.hopeless = if is_hopeless { self.hopeless + 1 } else { 0 };
        match self.hopeless < PATIENCE {
            true => self.probe(scene, seeks_value.then_some(step)),
            false => self.move_on(scene),
        }
    }

    /// At most about how much the value will fall on the way to the edge.
    fn bonus(&self, scene: &Scene) -> f64 {
        let total: f64 = self.model.multipliers.iter().sum();
        if self.is_at_edge { 0.0 } else { 2.0 * total * tolerance(scene) }
    }

    /// Whether the record is better by more than this share, so that the last digits do not matter.
    fn is_beaten(&self, scene: &Scene, share: f64) -> bool {
        let value =
            self.model.at.value.map(|value| value - self.bonus(scene) - share * value.abs());
        feasible_record(scene).zip(value).is_some_and(|(record, value)| record.value < value)
    }

    /// After a step without gain.
    fn take_more_care(&mut self, scene: &Scene) -> Next {
        self.care = match self.care {
            Care::Broad(share) if share > LEAST_BROAD => Care::Broad(share / 2.0),
            Care::Broad(_) => {
                self.model.forget();
                Care::Forward
            }
            _ if self.hopeless > 0 && self.is_beaten(scene, 1e-6) => return None,
            Care::Forward => Care::Central,
            Care::Central => {
                self.model.forget();
                Care::Coarse
            }
            Care::Coarse => return self.move_on(scene),
        };
        self.probe(scene, None)
    }

    /// After it has done what it can for its aim.
    fn move_on(&mut self, scene: &Scene) -> Next {
        if self.is_at_edge {
            return self.land(scene, 0);
        }
        self.model.at.value.filter(|_| !self.is_beaten(scene, 1e-9))?;
        (self.is_at_edge, self.hopeless) = (true, 0);
        if self.care != Care::Coarse {
            return self.aim(scene);
        }
        self.care = Care::Central;
        self.probe(scene, None)
    }

    /// Steps back over the edge, and further each time, if rounding has left it outside.
    fn land(&mut self, scene: &Scene, tries: u32) -> Next {
        (self.model.at.violation() > tolerance(scene) && tries < LANDINGS).then_some(())?;
        let mut excess = difference(&self.model.at.constraints, &self.levels(scene));
        let overshoot = f64::from(1 << tries) / 2.0;
        for (j, excess) in excess.iter_mut().enumerate().filter(|(_, excess)| **excess > 0.0) {
            let room = if self.model.is_paired(j) { tolerance(scene) } else { f64::INFINITY };
            *excess += (overshoot * *excess).min(room);
        }
        self.stage = Stage::Land(tries + 1);
        Some(self.model.predict(&self.model.project(scene, &excess)?).position)
    }
}

fn tolerance(scene: &Scene) -> f64 {
    scene.search.settings.constraint_tolerance()
}

fn feasible_record<'a>(scene: &Scene<'a>) -> Option<&'a Found> {
    scene.record.filter(|record| is_feasible(record.value))
}
