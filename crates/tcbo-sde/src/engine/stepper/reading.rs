//! What can be read off a stepper. [`Swarm`](crate::Swarm) documents each method.

#![allow(missing_docs, clippy::missing_errors_doc, reason = "`Swarm` has the same methods")]

use super::Stepper;
use crate::engine::objectives;
use crate::{Diverged, Scheme};

/// A group of particles around one minimum, from [`Swarm::minima`](crate::Swarm::minima).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Basin {
    /// The best point of the group.
    pub x: Vec<f64>,
    /// The objective's value there.
    pub value: f64,
    /// The size of the group. A small one may be a stray that is still on its way.
    pub particles: usize,
}

impl Stepper {
    pub fn scheme(&self) -> &Scheme {
        self.euler.scheme()
    }

    pub fn dim(&self) -> usize {
        self.positions.dim()
    }

    pub fn particles(&self) -> usize {
        self.positions.particles()
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn time(&self) -> f64 {
        self.steps as f64 * self.scheme().dt
    }

    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    pub fn consensus(&self) -> Result<&[f64], Diverged> {
        self.consensus.point().ok_or(Diverged { steps: self.steps })
    }

    pub fn consensus_points(&self) -> Result<Vec<f64>, Diverged> {
        let c = self.consensus()?;
        Ok(self
            .local
            .as_ref()
            .map_or_else(|| c.repeat(self.particles()), |local| local.points.to_vec()))
    }

    pub fn positions(&self) -> Vec<f64> {
        self.positions.to_vec()
    }

    pub fn values(&self) -> Vec<f64> {
        let Some(objective) = self.screened else { return self.values.to_vec() };
        let mut values = self.values.clone();
        objectives::evaluate(objective, self.path, &self.positions, &mut values);
        values.to_vec()
    }

    pub fn best_positions(&self) -> Option<Vec<f64>> {
        Some(self.memory.as_ref()?.positions.to_vec())
    }

    pub fn best_values(&self) -> Option<Vec<f64>> {
        Some(self.memory.as_ref()?.values.to_vec())
    }

    pub fn batches(&self) -> Vec<Vec<usize>> {
        let batches = self.local.as_ref().and_then(|local| local.batches());
        batches.unwrap_or_else(|| vec![(0..self.particles()).collect()])
    }

    pub fn mean(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.dim()];
        for i in 0..self.particles() {
            sums.iter_mut().zip(self.positions.particle(i)).for_each(|(sum, x)| *sum += x);
        }
        sums.into_iter().map(|sum| sum / self.particles() as f64).collect()
    }

    pub fn minima(&self) -> Vec<Basin> {
        let Ok(centers) = self.consensus_points() else { return Vec::new() };
        let points = self.best_positions().unwrap_or_else(|| self.positions());
        let values = self.best_values().unwrap_or_else(|| self.values());
        let mut order: Vec<usize> = (0..values.len()).filter(|&i| values[i].is_finite()).collect();
        order.sort_by(|&i, &j| values[i].total_cmp(&values[j]));

        let (dim, width) = (self.dim(), self.scheme().kernel_width);
        let mut basins: Vec<Basin> = Vec::new();
        for i in order {
            let center = &centers[i * dim..][..dim];
            let is_near = |basin: &&mut Basin| {
                let offsets = basin.x.iter().zip(center).map(|(x, c)| (x - c) / width);
                width.is_infinite() || offsets.map(|offset| offset * offset).sum::<f64>() <= 1.0
            };
            match basins.iter_mut().find(is_near) {
                Some(basin) => basin.particles += 1,
                None => basins.push(Basin {
                    x: points[i * dim..][..dim].to_vec(),
                    value: values[i],
                    particles: 1,
                }),
            }
        }
        basins
    }
}
