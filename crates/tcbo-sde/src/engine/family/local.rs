//! A consensus point cⁱ for each particle: over its batch, under the kernel, or both.

use super::Voters;
use super::batches::Batches;
use super::polarised::Kernel;
use crate::engine::Blocks;
use crate::{BatchUpdate, CodePath, Scheme, Seed};

#[derive(Clone, Debug)]
pub(crate) struct LocalConsensus {
    /// cⁱ.
    pub(crate) points: Blocks,
    batches: Option<Batches>,
    kernel: Option<Kernel>,
    everyone: Vec<usize>,
    /// One batch's positions and consensus points, for the kernel.
    batch: [Blocks; 2],
}

impl LocalConsensus {
    /// `None` if all particles share the plain consensus point.
    pub(crate) fn new(
        scheme: &Scheme,
        dim: usize,
        particles: usize,
        seed: impl Fn() -> Seed,
    ) -> Option<Self> {
        let size = scheme.batch.filter(|&size| size < particles);
        let batches = size.map(|size| Batches::new(size, scheme.batch_update, particles, seed()));
        let width = scheme.kernel_width;
        let kernel = width.is_finite().then(|| Kernel::new(width, dim, size.unwrap_or(particles)));
        (batches.is_some() || kernel.is_some()).then(|| Self {
            points: Blocks::new(dim, particles),
            batch: [(); 2]
                .map(|()| Blocks::new(dim, size.filter(|_| kernel.is_some()).unwrap_or(0))),
            everyone: (0..particles).collect(),
            batches,
            kernel,
        })
    }

    /// Recomputes the points. Where a particle has nobody usable to average, it gets the plain `c`.
    pub(crate) fn update(
        &mut self,
        path: CodePath,
        alpha: f64,
        positions: &Blocks,
        voters: Voters<'_>,
        c: &[f64],
    ) {
        match (&mut self.kernel, &mut self.batches) {
            (Some(kernel), Some(batches)) if batches.update == BatchUpdate::Partial => {
                let [x, centers] = &mut self.batch;
                for batch in batches.iter() {
                    kernel.listen_to(alpha, voters, batch);
                    for (slot, &i) in batch.iter().enumerate() {
                        x.set_particle(slot, positions.particle(i));
                    }
                    kernel.average(path, x, c, centers);
                    for (slot, &i) in batch.iter().enumerate() {
                        self.points.set_particle(i, centers.particle(slot));
                    }
                }
            }
            (Some(kernel), batches) => {
                let batch = batches.as_ref().and_then(|batches| batches.iter().next());
                kernel.listen_to(alpha, voters, batch.unwrap_or(&self.everyone));
                kernel.average(path, positions, c, &mut self.points);
            }
            (None, Some(batches)) => batches.average(path, alpha, voters, c, &mut self.points),
            (None, None) => self.points.fill_blocks(|k| [c[k]; _]),
        }
    }

    /// Draws the batches of the next step.
    pub(crate) fn shuffle(&mut self) {
        self.batches.iter_mut().for_each(Batches::shuffle);
    }

    pub(crate) fn batches(&self) -> Option<Vec<Vec<usize>>> {
        Some(self.batches.as_ref()?.iter().map(<[usize]>::to_vec).collect())
    }
}
