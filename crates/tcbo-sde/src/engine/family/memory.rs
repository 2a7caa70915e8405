//! Memory: yⁱ is the best position that particle i has had. It changes only on a strictly lower value.

use fearless_simd::Simd;

use crate::Scheme;
use crate::blocks::{Blocks, Pass, Tile};
use crate::engine::archive::Archive;
use crate::engine::increments::Brownian;
use crate::engine::member::{Member, Poll, Site};
use crate::engine::pull::{Move, Pull, Target};
use crate::engine::sample::Sample;
use crate::vector::{F64s, on_path};

#[derive(Clone, Debug)]
pub(in crate::engine) struct Memory {
    /// y and f(y). Until a particle has had a finite value, y is the particle's position.
    pub(in crate::engine) best: Sample,
    /// The noise η of the pull toward y.
    noise: Brownian,
}

impl Member for Memory {
    fn new(old: Option<Self>, site: &Site<'_>) -> Option<Self> {
        let old = old.filter(|old| old.best.size() == site.particles);
        let new =
            || Self { best: Sample::new(site.dim, site.particles), noise: site.noise("memory") };
        site.scheme.memory.then(|| old.unwrap_or_else(new))
    }

    fn archive(&mut self, archive: &mut Archive) {
        self.best.archive("memory", archive);
        self.noise.archive("memory.noise", archive);
    }

    fn sample(&mut self) -> Option<&mut Sample> {
        Some(&mut self.best)
    }

    fn weigh<'a>(&'a mut self, poll: &mut Poll<'a>) {
        poll.price(&mut self.best);
        let (count, dim) = (self.best.points.count(), self.best.points.dim());
        let mut pass = Remember { now: poll.swarm, best: &mut self.best };
        on_path!(poll.path, |simd, W| pass.sweep::<_, W>(simd, count, dim));
        poll.voters = Some(&self.best);
    }

    fn shift(&mut self, step: &mut Move<'_>) {
        if self.moves(step.scheme) && !step.is_supplied {
            let &Scheme { memory_lambda, memory_sigma, .. } = step.scheme;
            let pull = Pull::toward(Target::Each(&self.best.points), memory_lambda, memory_sigma);
            step.pull_also(pull, &mut self.noise);
        }
    }

    fn moves(&self, scheme: &Scheme) -> bool {
        scheme.memory_lambda > 0.0 || scheme.memory_sigma > 0.0
    }
}

struct Remember<'a> {
    now: &'a Sample,
    best: &'a mut Sample,
}

impl Pass for Remember<'_> {
    #[inline(always)]
    fn visit<S: Simd, const W: usize>(&mut self, simd: S, tile: Tile<W>) {
        let (now, best, each) = (self.now, &mut *self.best, tile.per_particle());
        let cost = each.load(simd, &now.costs().rows, 0);
        let least = each.load(simd, &best.costs().rows, 0);
        // Above 0 where f(x) < f(y), and where y has no value.
        let gain = least.if_below(f64::INFINITY, least - cost, F64s::splat(simd, 1.0));
        if !gain.any_above(0.0) {
            return;
        }
        replace(tile, gain, &now.points, &mut best.points);
        replace(each, gain, &now.values, &mut best.values);
        if let (Some(now), Some(best)) = (&now.priced, &mut best.priced) {
            replace(each, gain, &now.violations, &mut best.violations);
            replace(each, gain, &now.costs, &mut best.costs);
        }
    }
}

/// Takes the `new` numbers where there is a gain.
#[inline(always)]
fn replace<S: Simd, const W: usize>(
    tile: Tile<W>,
    gain: F64s<S, W>,
    new: &Blocks,
    old: &mut Blocks,
) {
    let (simd, new, old) = (gain.simd(), &new.rows[..], &mut old.rows[..]);
    for k in 0..tile.dim() {
        let kept = gain.if_above(0.0, tile.load(simd, new, k), tile.load(simd, old, k));
        tile.store(old, k, kept);
    }
}
