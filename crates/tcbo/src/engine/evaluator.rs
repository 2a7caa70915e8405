//! Evaluation of any objective at a swarm's positions.

use super::{Blocks, objectives};
use crate::{CodePath, Objective};

/// Hands the finite positions to an objective, and marks every unusable particle with NaN.
#[derive(Clone, Debug, Default)]
pub(crate) struct Evaluator {
    points: Vec<f64>,
    answers: Vec<f64>,
}

impl Evaluator {
    pub(crate) fn evaluate(
        &mut self,
        objective: &(impl Objective + ?Sized),
        path: CodePath,
        positions: &Blocks,
        values: &mut Blocks,
    ) {
        if let Some(builtin) = objective.as_builtin() {
            return objectives::evaluate(builtin, path, positions, values);
        }
        let dim = positions.dim();
        self.points.clear();
        self.points.reserve(positions.particles() * dim);
        self.answers.clear();
        self.answers.reserve(positions.particles());
        values.fill(|i, _| {
            let before = self.points.len();
            self.points.extend(positions.particle(i));
            if self.points[before..].iter().all(|x| x.is_finite()) {
                self.answers.push(f64::NAN);
                0.0
            } else {
                self.points.truncate(before);
                f64::NAN
            }
        });
        objective.values(&self.points, dim, &mut self.answers);
        // One number per particle lies in particle order, and 0 marks those that were asked.
        let asked = values.rows.iter_mut().flat_map(|row| &mut row.0).filter(|mark| **mark == 0.0);
        for (value, &answer) in asked.zip(&self.answers) {
            *value = if answer.is_finite() { answer } else { f64::NAN };
        }
    }
}
