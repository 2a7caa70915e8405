//! The Heaviside switch: Hⁱ = 1 if f(xⁱ) > f(cⁱ), else 0. A failed value counts as +∞.

use crate::blocks::Blocks;
use crate::engine::archive::Archive;
use crate::engine::member::{Member, Poll, Site};
use crate::engine::pull::Pull;
use crate::engine::sample::Sample;

#[derive(Clone, Debug)]
pub(in crate::engine) struct Heaviside {
    /// H.
    gates: Blocks,
    /// The shared c, or cⁱ for each particle.
    centers: Sample,
}

impl Member for Heaviside {
    fn new(old: Option<Self>, &Site { scheme, dim, particles, .. }: &Site<'_>) -> Option<Self> {
        let size = if scheme.is_local(particles) { particles } else { 1 };
        let old =
            old.filter(|old| (old.gates.particles(), old.centers.size()) == (particles, size));
        let new = || Self { gates: Blocks::new(1, particles), centers: Sample::new(dim, size) };
        scheme.heaviside.then(|| old.unwrap_or_else(new))
    }

    fn archive(&mut self, archive: &mut Archive) {
        self.centers.archive("heaviside", archive);
    }

    fn sample(&mut self) -> Option<&mut Sample> {
        Some(&mut self.centers)
    }

    fn weigh<'a>(&'a mut self, poll: &mut Poll<'a>) {
        let local = poll.local;
        let Some(c) = poll.tally().consensus.point() else { return };
        match local {
            Some(local) => self.centers.points.rows.copy_from_slice(&local.rows),
            None => self.centers.points.set_particle(0, c.iter().copied()),
        }
        poll.price(&mut self.centers);
        self.centers.is_open = true;
    }

    fn aim<'a>(&'a mut self, pull: &mut Pull<'a>, swarm: &Sample) {
        for i in 0..swarm.size() {
            let threshold = self.centers.cost(i.min(self.centers.size() - 1));
            let is_worse = swarm.cost(i).min(f64::INFINITY) > threshold.min(f64::INFINITY);
            self.gates.set_number(i, f64::from(is_worse));
        }
        pull.gates = Some(&self.gates);
    }
}
