//! The move of one step: the paper's fused pass where that will do, and otherwise a sum of terms.

use rand::Rng;

use super::archive::Archive;
use super::covariance::Shaper;
use super::euler::Euler;
use super::family::Members;
use super::increments::Brownian;
use super::large::{Motion, Seen, Sweep};
use super::projection::{confine, onto_ball};
use super::pull::{Move, Pull, Target};
use super::sample::Sample;
use super::supplied::Supplied;
use crate::blocks::Blocks;
use crate::vector::Row;
use crate::{CodePath, Confine, Domain, Noise, Scheme};

/// A caller's own way to turn ΔW into a L ΔW, for covariance noise.
pub(crate) type Shaping<'a> = &'a mut dyn FnMut(&mut Blocks);

/// What a move starts from. There is a consensus point, unless targets or a move are supplied.
#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    pub(super) path: CodePath,
    pub(super) scheme: &'a Scheme,
    pub(super) alpha: f64,
    pub(super) consensus: Option<&'a [f64]>,
    pub(super) supplied: Supplied<'a>,
}

#[derive(Clone, Debug)]
pub(super) struct Mover {
    pub(super) noise: Brownian,
    /// The mirror map's z.
    pub(super) mirror: Option<Blocks>,
    euler: Euler,
    // Scratch space. It is empty until a step needs it, and then kept so that no other allocates.
    shaper: Shaper,
    increments: Blocks,
    moved: Blocks,
    projected: Blocks,
    supplied: [Blocks; 2],
}

impl Scheme {
    /// Whether, members aside, the move is the fused pass on fresh noise and nothing else.
    #[inline]
    pub(super) fn moves_plainly(&self) -> bool {
        self.floor == 0.0
            && self.domain == Domain::All
            && self.confine != Confine::Mirror
            && self.noise != Noise::Covariance
    }
}

impl<'a> Plan<'a> {
    /// The target of all particles, unless the caller has one for each.
    fn shared(self, dim: usize) -> Option<&'a [f64]> {
        self.supplied.targets.or(self.consensus).filter(|c| c.len() == dim)
    }

    /// Whether ΔW must be ready before the move. Otherwise the move draws it as it goes, which is faster.
    fn needs_increments(self) -> bool {
        self.supplied.increments.is_some() || self.scheme.noise == Noise::Covariance
    }

    fn pull(self, target: Target<'a>) -> Pull<'a> {
        let &Scheme { lambda, sigma, floor, .. } = self.scheme;
        Pull { floor, ..Pull::toward(target, lambda, sigma) }
    }
}

impl Mover {
    pub(super) fn new(scheme: &Scheme, dim: usize, particles: usize, rng: &mut impl Rng) -> Self {
        let empty = || Blocks::new(dim, 0);
        Self {
            noise: Brownian::new(dim, particles, rng),
            mirror: None,
            euler: Euler::new(scheme, dim),
            shaper: Shaper::default(),
            increments: empty(),
            moved: empty(),
            projected: empty(),
            supplied: [empty(), empty()],
        }
    }

    /// Follows a change of the scheme or of N. A new mirror map starts from z = x.
    pub(super) fn fit(&mut self, scheme: &Scheme, x: &Blocks) {
        self.noise.fit(x.dim(), x.particles());
        self.euler.center = scheme.center.expand(x.dim());
        let old = self.mirror.take().filter(|z| z.particles() == x.particles());
        self.mirror = (scheme.confine == Confine::Mirror).then(|| old.unwrap_or_else(|| x.clone()));
    }

    pub(super) fn archive(&mut self, archive: &mut Archive) {
        self.noise.archive("noise", archive);
        self.mirror.iter_mut().for_each(|z| archive.blocks("mirror", z));
    }

    /// x ← Π(x + Δ). A large swarm has a `sweep`, which may see the new positions on its way.
    pub(super) fn advance(
        &mut self,
        plan: Plan<'_>,
        swarm: &mut Sample,
        members: &mut Members,
        shaping: Option<Shaping<'_>>,
        sweep: Option<Sweep<'_>>,
    ) -> Option<Seen> {
        let Plan { path, scheme, supplied, .. } = plan;
        self.prepare(plan, swarm, shaping);
        let is_fused = plan.shared(swarm.points.dim()).is_some()
            && supplied.drift.or(supplied.moves).is_none()
            && scheme.floor == 0.0
            && self.mirror.is_none()
            && !members.any(|member| member.moves(scheme));
        if !is_fused {
            self.add_up(plan, swarm, members, true);
            self.mirror.iter_mut().for_each(|z| z.rows.copy_from_slice(&self.moved.rows));
            std::mem::swap(&mut swarm.points, &mut self.moved);
        } else if plan.needs_increments() {
            self.euler.step(path, scheme, &mut swarm.points.rows, &self.increments);
        } else if let Some(sweep) = sweep {
            let motion = Some(Motion { euler: &self.euler, scheme, noise: &mut self.noise });
            if scheme.domain == Domain::All {
                return sweep.run(swarm, motion);
            }
            Sweep { look: None, ..sweep }.run(swarm, motion);
        } else {
            self.euler.step(path, scheme, &mut swarm.points.rows, &mut self.noise);
        }
        confine(path, &mut swarm.points, scheme.domain);
        None
    }

    /// [`advance`](Self::advance) for a scheme that [moves plainly](Scheme::moves_plainly).
    #[inline]
    pub(super) fn advance_plainly(
        &mut self,
        path: CodePath,
        scheme: &Scheme,
        consensus: &[f64],
        x: &mut Blocks,
    ) {
        self.euler.aim(scheme, consensus);
        let noise = self.noise.over(scheme.dt, scheme.sigma == 0.0 || scheme.truncation == 0.0);
        self.euler.step(path, scheme, &mut x.rows, noise);
    }

    /// σ A(x − c) ⊙ ΔW alone.
    pub(super) fn noise_term(
        &mut self,
        plan: Plan<'_>,
        swarm: &Sample,
        members: &mut Members,
    ) -> &Blocks {
        self.prepare(plan, swarm, None);
        self.moved.fit(swarm.size()).rows.fill(Row::ZERO);
        self.add_up(plan, swarm, members, false);
        &self.moved
    }

    /// Aims the fused pass, and makes ΔW ready if it must be.
    fn prepare(&mut self, plan: Plan<'_>, swarm: &Sample, shaping: Option<Shaping<'_>>) {
        let Plan { path, scheme, supplied, .. } = plan;
        let (x, size) = (&swarm.points, swarm.size());
        if let Some(c) = plan.shared(x.dim()) {
            self.euler.aim(scheme, c);
        }
        self.noise.over(scheme.dt, plan.pull(Target::Shared(&[])).is_silent(scheme));
        if !plan.needs_increments() || supplied.moves.is_some() {
            return;
        }
        match supplied.increments {
            Some(increments) => _ = self.increments.assign(size, &increments[..size * x.dim()]),
            None => self.noise.draw(path, self.increments.fit(size)),
        }
        if let Some(shaping) = shaping {
            shaping(&mut self.increments);
        } else if scheme.noise == Noise::Covariance {
            self.shaper.fit(path, plan.alpha, x, swarm.costs());
            self.shaper.apply(path, &self.euler, scheme.truncation, x, &mut self.increments);
        }
    }

    /// Leaves x + Δ in `moved`. Unless `is_whole`, it only adds the consensus point's noise to that.
    fn add_up(&mut self, plan: Plan<'_>, swarm: &Sample, members: &mut Members, is_whole: bool) {
        let Plan { path, scheme, consensus, supplied, .. } = plan;
        let (x, size, [terms, scratch]) = (&swarm.points, swarm.size(), &mut self.supplied);
        let all = size * x.dim();
        let mut step = Move {
            path,
            scheme,
            consensus,
            x,
            from: self.mirror.as_ref().unwrap_or(x),
            to: self.moved.fit(size),
            has_begun: !is_whole,
            is_supplied: supplied.moves.is_some(),
            supplied: supplied.increments.map_or(&[][..], |list| &list[all..]).chunks(all),
            scratch,
        };
        if let Some(moves) = supplied.moves {
            step.add(1.0, &*terms.assign(size, moves));
        } else {
            let mut pull = plan.pull(Target::Shared(consensus.unwrap_or_default()));
            members.each(|member| member.aim(&mut pull, swarm));
            match supplied.targets {
                Some(c) if c.len() == x.dim() => pull.target = Target::Shared(c),
                Some(c) => pull.target = Target::Each(terms.assign(size, c)),
                None => {}
            }
            if scheme.radius.is_finite() {
                match pull.target {
                    Target::Shared(c) => _ = self.projected.assign(size, c),
                    Target::Each(c) => self.projected.fit(size).rows.copy_from_slice(&c.rows),
                }
                onto_ball(path, &mut self.projected, &self.euler.center, scheme.radius);
                pull.projected = Some(&self.projected);
            }
            pull.drifts = is_whole;
            match plan.needs_increments() {
                true => step.pull(pull, &self.increments),
                false => step.pull(pull, &mut self.noise),
            }
        }
        if let Some(drift) = supplied.drift {
            step.add(scheme.dt, &*terms.assign(size, drift));
        }
        if is_whole {
            members.each(|member| member.shift(&mut step));
        }
    }
}
