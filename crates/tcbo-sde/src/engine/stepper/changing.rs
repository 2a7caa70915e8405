//! Changes between steps.

use super::Stepper;
use crate::engine::family::Members;
use crate::engine::member::Site;
use crate::engine::sample::Sample;
use crate::engine::screen::Screen;
use crate::engine::supplied::require_finite;
use crate::parameter::{require, require_memory, require_size};
use crate::text::quoted;
use crate::{Domain, Error, Noise, Scheme, builtin};

impl Stepper {
    /// Puts any number of particles at `positions`, which lie one after another, and are projected
    /// into the domain. It is no step.
    ///
    /// With the same N, particle i keeps its memory, velocity and batch, and if it has moved its
    /// mirror map starts anew from z = x. With another N, these four start anew for all particles.
    ///
    /// # Errors
    /// If they are not finite, not whole points, or too many. The swarm is then unchanged.
    pub fn set_positions(&mut self, positions: &[f64]) -> Result<(), Error> {
        let (dim, count) = (self.dim(), positions.len());
        let whole = format_args!("a multiple of the dimension {dim}");
        require(count.is_multiple_of(dim), "the number of coordinates", count, whole)?;
        let particles = count / dim;
        require_size(dim, particles)?;
        require_finite("a coordinate", positions)?;

        let mut earlier = None;
        if particles != self.particles() {
            require_memory(self.scheme.bytes(dim, particles))?;
            (self.swarm, self.screened) = (Sample::new(dim, particles), None);
            self.fit();
        } else if self.scheme.domain != Domain::All {
            earlier = Some((self.swarm.points.clone(), self.mover.mirror.clone()));
        }
        self.swarm.points.assign(particles, positions);
        self.settle();
        self.asked = None;

        // A second projection may change the last bits, so a particle that stays is left alone.
        let Some((x, z)) = earlier else { return Ok(()) };
        for (i, position) in positions.chunks(dim).enumerate() {
            if x.particle(i).eq(position.iter().copied()) {
                self.swarm.points.set_particle(i, x.particle(i));
                if let (Some(mirror), Some(z)) = (&mut self.mover.mirror, &z) {
                    mirror.set_particle(i, z.particle(i));
                }
            }
        }
        Ok(())
    }

    /// Changes the parameters from the next step on. Start from a clone of [`scheme`](Self::scheme).
    ///
    /// A schedule whose value or factor changes goes on from the new value. A member that is turned
    /// on starts from the present positions, and one that is turned off loses its state. Other
    /// batches are drawn at once. A new domain projects the particles, and starts every member and
    /// the best position anew, since they may lie outside it.
    ///
    /// # Errors
    /// As [`Scheme::check`]. The swarm is then unchanged.
    pub fn set_scheme(&mut self, scheme: Scheme) -> Result<(), Error> {
        scheme.check(self.dim())?;
        let weighs_alike = scheme.weighs_like(&self.scheme);
        if !weighs_alike {
            require_memory(scheme.bytes(self.dim(), self.particles()))?;
        }
        self.schedule.change(&self.scheme, &scheme, self.steps);
        let old = std::mem::replace(&mut self.scheme, scheme);
        if weighs_alike {
            self.scheme.truncation += 0.0;
            return Ok(());
        }
        self.complete_values();
        if old.domain != self.scheme.domain {
            (self.members, self.best) = (Members::default(), Sample::new(self.dim(), 1));
            self.settle();
        }
        self.fit();
        Ok(())
    }

    /// Changes one parameter by the name and text of its flag. `ess` takes the place of `alpha`
    /// while it is on, and leaves its last α behind.
    ///
    /// # Errors
    /// As [`Scheme::set`] and [`set_scheme`](Self::set_scheme).
    pub fn set(&mut self, name: &str, typed: &str) -> Result<(), Error> {
        let mut scheme = self.scheme.clone();
        scheme.set(name, typed)?;
        match (self.scheme.ess, scheme.ess) {
            (Some(_), _) if name == "alpha" => {
                return Err(Error::invalid("alpha", quoted(typed), "left to ess while that is on"));
            }
            (None, Some(_)) => scheme.alpha = Scheme::default().alpha,
            (Some(_), None) => scheme.alpha = self.alpha,
            _ => {}
        }
        self.set_scheme(scheme)
    }

    /// Takes note that the objective has changed. It then awaits all values anew: the particles',
    /// the memory's, and that of the best position.
    pub fn forget_values(&mut self) {
        let (voters, best) = (&self.memory().unwrap_or(&self.swarm).points, &self.best.points);
        let is_voter = (0..voters.particles()).any(|i| voters.particle(i).eq(best.particle(0)));
        // The weighing finds a voter again, with no evaluation of its own.
        if is_voter || !self.best.values.number(0).is_finite() {
            self.best = Sample::new(self.dim(), 1);
        } else {
            self.best.is_open = true;
        }
        self.members.memory.iter_mut().for_each(|memory| memory.best.is_open = true);
        self.screen.iter_mut().for_each(Screen::forget);
        (self.swarm.is_open, self.asked) = (true, None);
    }

    /// Gives every part of the stepper the present scheme and N.
    pub(super) fn fit(&mut self) {
        // Adding 0 turns −0 into 0, on whose order the code paths may differ.
        self.scheme.truncation += 0.0;
        self.scheme.floor += 0.0;
        let (scheme, dim, particles) = (&self.scheme, self.dim(), self.particles());
        self.mover.fit(scheme, &self.swarm.points);
        let (steps, noise) = (self.steps, &self.mover.noise);
        self.members.fit(&Site { scheme, dim, particles, steps, noise });

        self.alpha = scheme.alpha.min(scheme.alpha_max);
        let needs_all_values = self.members.any(|member| member.weighs())
            || scheme.alpha_growth > 1.0
            || scheme.ess.is_some()
            || scheme.noise == Noise::Covariance;
        self.screen = (!needs_all_values).then(|| Screen::new(self.alpha, dim, particles));
        (self.swarm.priced, self.is_weighed, self.asked) = (None, false, None);
    }

    /// Fills in the values that the screen has spared.
    pub(super) fn complete_values(&mut self) {
        if let Some(objective) = self.screened.take() {
            let Sample { points, values, .. } = &mut self.swarm;
            builtin::values::evaluate(objective, self.path, points, values);
        }
    }
}
