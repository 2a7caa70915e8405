//! A consensus point cⁱ for each particle: over its batch, under the kernel, or both.

use super::batches::Batches;
use super::polarised::Kernel;
use crate::blocks::Blocks;
use crate::engine::archive::Archive;
use crate::engine::member::{Member, Poll, Site, Tally};
use crate::engine::pull::{Pull, Target};
use crate::engine::sample::Sample;
use crate::{BatchUpdate, CodePath, Scheme};

#[derive(Clone, Debug)]
pub(in crate::engine) struct Local {
    /// cⁱ.
    pub(in crate::engine) points: Blocks,
    batches: Option<Batches>,
    kernel: Option<Kernel>,
    everyone: Vec<usize>,
    /// One batch's positions and consensus points, for the kernel.
    batch: [Blocks; 2],
}

impl Member for Local {
    fn new(old: Option<Self>, site: &Site<'_>) -> Option<Self> {
        let &Site { scheme, dim, particles, .. } = site;
        let size = scheme.batch.filter(|&size| size < particles);
        let (update, has_kernel) = (scheme.batch_update, scheme.kernel_width.is_finite());
        let fits = |old: &Self| {
            let batches = old.batches.as_ref().map(|batches| (batches.size, batches.update));
            (old.everyone.len(), old.kernel.is_some()) == (particles, has_kernel)
                && batches == size.map(|size| (size, update))
        };
        let new = || Self {
            points: Blocks::new(dim, particles),
            batches: size.map(|size| Batches::new(size, update, particles, site.seed("batches"))),
            kernel: has_kernel.then(|| Kernel::new(dim, size.unwrap_or(particles))),
            everyone: (0..particles).collect(),
            batch: [(); 2].map(|()| Blocks::new(dim, size.filter(|_| has_kernel).unwrap_or(0))),
        };
        scheme.is_local(particles).then(|| old.filter(fits).unwrap_or_else(new))
    }

    fn archive(&mut self, archive: &mut Archive) {
        self.batches.iter_mut().for_each(|batches| batches.archive(archive));
    }

    fn weigh<'a>(&'a mut self, poll: &mut Poll<'a>) {
        self.average(poll.path, poll.scheme, &poll.tally());
        poll.local = Some(&self.points);
    }

    fn aim<'a>(&'a mut self, pull: &mut Pull<'a>, _: &Sample) {
        pull.target = Target::Each(&self.points);
    }

    fn finish(&mut self, _: &mut Scheme) {
        self.batches.iter_mut().for_each(Batches::shuffle);
    }
}

impl Local {
    /// Recomputes the points. Where a particle has nobody usable to average, it gets the plain `c`.
    fn average(&mut self, path: CodePath, scheme: &Scheme, tally: &Tally<'_>) {
        let Some(c) = tally.consensus.point() else { return };
        let (positions, voters, alpha) = (tally.positions, tally.voters.voters(), tally.alpha);
        match (&mut self.kernel, &mut self.batches) {
            (Some(kernel), Some(batches)) if batches.update == BatchUpdate::Partial => {
                let [x, centers] = &mut self.batch;
                for batch in batches.iter() {
                    kernel.listen_to(scheme, alpha, voters, batch);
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
                kernel.listen_to(scheme, alpha, voters, batch.unwrap_or(&self.everyone));
                kernel.average(path, positions, c, &mut self.points);
            }
            (None, Some(batches)) => batches.average(path, alpha, voters, c, &mut self.points),
            (None, None) => self.points.fill_blocks(|k| [c[k]; _]),
        }
    }

    pub(in crate::engine) fn batches(&self) -> Option<Vec<Vec<usize>>> {
        Some(self.batches.as_ref()?.iter().map(<[usize]>::to_vec).collect())
    }
}
