//! How long the tasks will take, from short samples of them.

use std::time::Instant;

use super::plan::{Stop, Task};
use super::{Job, simulate};
use crate::{Cell, Error};

const SAMPLES: u128 = 16;
/// The most coordinates and cost of one sample, which then takes tens of milliseconds.
const SAMPLE_COORDINATES: usize = 200_000;
const SAMPLE_COST: u128 = 20_000_000;

/// Seconds on one thread. Tasks are sampled in proportion to their cost.
pub(super) fn seconds(tasks: &[Task<'_, Cell>]) -> Result<f64, Error> {
    let total: u128 = tasks.iter().map(Task::cost).sum();
    let marks_below = |cost: u128| (cost * SAMPLES + total / 2) / total;
    let (mut cost, mut seconds) = (0, 0.0);
    for task in tasks {
        let marks = marks_below(cost + task.cost()) - marks_below(cost);
        cost += task.cost();
        if marks > 0 {
            seconds += seconds_per_cost(task)? * (total * marks / SAMPLES) as f64;
        }
    }
    Ok(seconds)
}

fn seconds_per_cost(task: &Task<'_, Cell>) -> Result<f64, Error> {
    let particles = task.cell.particles.min(SAMPLE_COORDINATES.div_ceil(task.cell.dim));
    let cell = &task.cell.clone().particles(particles);
    let steps = task.steps().min((SAMPLE_COST / cell.cost(0)).max(1) as u64);
    let stops = vec![Stop { steps, ..task.stops[0] }];
    let sample = Task { cell, seed: task.seed, runs: 0..task.runs.len().min(2), stops };
    let started = Instant::now();
    simulate(&sample, 1, &false.into())?;
    Ok(started.elapsed().as_secs_f64() / sample.cost() as f64)
}
