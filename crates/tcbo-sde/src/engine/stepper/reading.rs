//! What can be read off a stepper.

use super::Stepper;
use crate::engine::best::Best;
use crate::engine::sample::Sample;
use crate::engine::spread::spread;
use crate::{Diverged, Scheme, builtin};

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
    /// The parameters of the next step. Where α, σ, M or β follows a schedule, it has its present value.
    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// The dimension d.
    pub fn dim(&self) -> usize {
        self.swarm.points.dim()
    }

    /// The number of particles N.
    pub fn particles(&self) -> usize {
        self.swarm.size()
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The time reached: the sum of the steps' Δt.
    pub fn time(&self) -> f64 {
        self.schedule.time(&self.scheme, self.steps)
    }

    /// The values of f that the method has needed: N at the start and N for each step, and more
    /// with the Heaviside switch or after a change. It counts those that the engine could skip too.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// The α of the weights at this step.
    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    /// The consensus point c = Σ wⁱ xⁱ / Σ wⁱ, with wⁱ = exp(−α (f(xⁱ) − min f)).
    /// With memory it averages the best positions. It knows no batch and no kernel.
    ///
    /// # Errors
    /// If the swarm has diverged.
    pub fn consensus(&self) -> Result<&[f64], Diverged> {
        self.consensus.point().ok_or(Diverged { steps: self.steps })
    }

    /// The consensus point that each particle will step toward, one after another. They differ
    /// only with mini-batches or a kernel.
    ///
    /// # Errors
    /// If the swarm has diverged.
    pub fn consensus_points(&self) -> Result<Vec<f64>, Diverged> {
        let (c, local) = (self.consensus()?, self.members.local.as_ref());
        Ok(local.map_or_else(|| c.repeat(self.particles()), |local| local.points.to_vec()))
    }

    /// √(Σ ‖xⁱ − c‖² / N) for the plain consensus point. It is ∞ if a particle is not finite.
    ///
    /// # Errors
    /// If the swarm has diverged.
    pub fn spread(&self) -> Result<f64, Diverged> {
        Ok(spread(self.path, &self.swarm.points, self.consensus()?))
    }

    /// The positions, one particle after another.
    pub fn positions(&self) -> Vec<f64> {
        self.swarm.points.to_vec()
    }

    /// Each particle's objective value, with no penalty. It is not finite for one that is not usable.
    pub fn values(&self) -> Vec<f64> {
        let Some(objective) = self.screened else { return self.swarm.values.to_vec() };
        let mut values = self.swarm.values.clone();
        builtin::values::evaluate(objective, self.path, &self.swarm.points, &mut values);
        values.to_vec()
    }

    /// The best position of any particle at any step, unless none was usable.
    ///
    /// With constraints, each step's positions compete with it under that step's f + β r.
    pub fn best(&self) -> Option<Best> {
        Best::of(&self.best)
    }

    /// With memory, the best position that each particle has had, one after another.
    pub fn best_positions(&self) -> Option<Vec<f64>> {
        Some(self.memory()?.points.to_vec())
    }

    /// With memory, the values at those positions.
    pub fn best_values(&self) -> Option<Vec<f64>> {
        Some(self.memory()?.values.to_vec())
    }

    pub(super) fn memory(&self) -> Option<&Sample> {
        Some(&self.members.memory.as_ref()?.best)
    }

    /// The particles of each batch of the next step.
    pub fn batches(&self) -> Vec<Vec<usize>> {
        let batches = self.members.local.as_ref().and_then(|local| local.batches());
        batches.unwrap_or_else(|| vec![(0..self.particles()).collect()])
    }

    /// The unweighted mean of all particles. It is not finite if one of them is not.
    pub fn mean(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.dim()];
        for i in 0..self.particles() {
            sums.iter_mut().zip(self.swarm.points.particle(i)).for_each(|(sum, x)| *sum += x);
        }
        sums.into_iter().map(|sum| sum / self.particles() as f64).collect()
    }

    /// The places where a polarised swarm has gathered, best first. A particle belongs to the best
    /// point that lies within one kernel width of its consensus point. Without a kernel there is one.
    pub fn minima(&self) -> Vec<Basin> {
        let Ok(centers) = self.consensus_points() else { return Vec::new() };
        let points = self.best_positions().unwrap_or_else(|| self.positions());
        let values = self.best_values().unwrap_or_else(|| self.values());
        let priced = self.memory().unwrap_or(&self.swarm).priced.as_ref();
        let costs = priced.map_or_else(|| values.clone(), |priced| priced.costs.to_vec());
        let mut order: Vec<usize> = (0..costs.len()).filter(|&i| costs[i].is_finite()).collect();
        order.sort_by(|&i, &j| costs[i].total_cmp(&costs[j]));

        let narrowing = if self.scheme.kernel_alpha { self.alpha.sqrt() } else { 1.0 };
        let (dim, width) = (self.dim(), self.scheme.kernel_width / narrowing);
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
