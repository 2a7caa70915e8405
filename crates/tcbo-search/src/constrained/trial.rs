//! Trying a step: where the constraints' curvature spoils it, it is bent, and otherwise shortened.
//!
//! A bend costs one evaluation and new slopes cost d, so a descent follows a curved constraint
//! far more cheaply than by short straight steps.

use serde::{Deserialize, Serialize};

use super::merit::{Goal, Merit};
use super::model::Model;
use super::outputs::Sample;
use super::{difference, is_sound};
use crate::mover::Scene;
use crate::vectors::{add, dot};

/// A point is accepted if it gains this share of what was expected.
const ENOUGH: f64 = 0.01;
/// A step is bent if that should gain this share,
const PROMISING: f64 = 0.05;
/// up to so many times at each length.
const BENDS: u32 = 4;
/// How often a step is shortened.
const RETREATS: u32 = 8;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Trial {
    pub(super) merit: Merit,
    /// How much the linear models expect the merit to fall at the length 1.
    fall: f64,
    /// The step as it was planned, and as it is now, both at the length 1.
    straight: Vec<f64>,
    step: Vec<f64>,
    length: f64,
    /// How far the last bend moved the step. Each must move it less.
    change: f64,
    bends: u32,
    retreats: u32,
}

impl Trial {
    pub(super) fn new(
        scene: &Scene,
        model: &Model,
        merit: Merit,
        step: Vec<f64>,
        fall: f64,
    ) -> Self {
        let change = model.length(scene.space, &step);
        Self {
            merit,
            fall,
            straight: step.clone(),
            step,
            length: 1.0,
            change,
            bends: 0,
            retreats: 0,
        }
    }

    pub(super) fn is_sound(&self, dim: usize, count: usize) -> bool {
        self.merit.is_sound(count)
            && is_sound(&[self.fall, self.length, self.change], 3)
            && [&self.straight, &self.step].iter().all(|step| is_sound(step, dim))
    }

    pub(super) fn position(&self, model: &Model) -> Vec<f64> {
        let mut position = model.at.position.clone();
        add(&mut position, self.length, &self.step);
        position
    }

    pub(super) fn was_shortened(&self) -> bool {
        self.retreats > 0
    }

    /// By how much `sample` lowers the merit, unless it has failed.
    fn gain(&self, model: &Model, sample: &Sample) -> Option<f64> {
        Some(self.merit.of(&model.at)? - self.merit.of(sample)?)
    }

    /// The gain, if it is enough.
    pub(super) fn accepts(&self, model: &Model, sample: &Sample) -> Option<f64> {
        self.gain(model, sample).filter(|&gain| gain > ENOUGH * self.length * self.fall)
    }

    /// Goes on after a point that was not accepted, or returns `false` if that is no use.
    pub(super) fn try_again(&mut self, scene: &Scene, model: &Model, sample: &Sample) -> bool {
        let (space, expected) = (scene.space, self.length * self.fall);
        let linear = model.predict(&difference(&sample.position, &model.at.position));
        let errors = self.errors(scene, model, sample, &linear);
        // What it would gain once it was bent: the Lagrangian's gain.
        let mended = (sample.value.zip(linear.value).filter(|_| self.merit.seeks_value()))
            .map(|(value, linear)| expected - (value - linear) - dot(&model.multipliers, &errors));
        let distance = |a: &[f64], b: &[f64]| model.length(space, &difference(a, b));
        if self.bends < BENDS
            && mended.is_none_or(|gain| gain > PROMISING * expected)
            && let Some(step) = self.bent(scene, model, &errors, 1.0)
            && let change = distance(&step, &self.step)
            && change > 0.0
            && (change < self.change || (sample.constraints.is_empty() && self.bends < 2))
        {
            (self.step, self.change, self.bends) = (step, change, self.bends + 1);
            return true;
        }

        let vertex = |gain: f64| expected / (2.0 * (expected - gain).max(0.0));
        let factor = mended.or(self.gain(model, sample)).map_or(0.3, vertex).clamp(0.1, 0.5);
        let is_mild =
            |step: &Vec<f64>| distance(step, &self.straight) < model.length(space, &self.straight);
        let bent = self.bent(scene, model, &errors, factor).filter(is_mild);
        self.step = bent.unwrap_or_else(|| self.straight.clone());
        (self.length, self.change) = (factor * self.length, model.length(space, &self.step));
        (self.bends, self.retreats) = (0, self.retreats + 1);
        let is_visible = !self.merit.seeks_value() || self.length * self.fall > model.blur(space);
        is_visible && self.retreats <= RETREATS
    }

    /// How far each constraint lay above its `linear` model. Where the value has failed they are
    /// made larger, so that the next point lies inside.
    fn errors(&self, scene: &Scene, model: &Model, sample: &Sample, linear: &Sample) -> Vec<f64> {
        let length = self.length * model.length(scene.space, &self.step);
        let breadths = model.breadths(scene.space);
        let error = |(j, linear): (usize, &f64)| match sample.constraints.get(j).map(|g| g - linear)
        {
            error if sample.value.is_some() || model.is_paired(j) => error.unwrap_or(0.0),
            Some(error) => error.max(1.5 * error),
            // Nothing is known of this point, so guess at a round boundary, and a rounder one next.
            None => {
                let angle = 0.1 * (length * f64::from(1 << (2 * self.bends.min(BENDS)))).min(1.0);
                angle * length * model.steepness(1 + j, &breadths)
            }
        };
        linear.constraints.iter().enumerate().map(error).collect()
    }

    /// The step that makes up for `errors` at `factor` times the present length. They grow with
    /// the square of the length.
    fn bent(&self, scene: &Scene, model: &Model, errors: &[f64], factor: f64) -> Option<Vec<f64>> {
        let mut excess = difference(&model.at.constraints, &self.merit.levels);
        add(&mut excess, factor / self.length, errors);
        match &self.merit.goal {
            Goal::Value { .. } => model.descend(scene, &excess),
            Goal::Feasibility { units } => model.restore(scene, &excess, units),
        }
    }
}
