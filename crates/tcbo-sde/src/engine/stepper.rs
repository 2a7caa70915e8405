//! The one stepper. It shows points, is told their values, and steps:
//!
//! ```text
//! the paper                              file              the family
//!
//! wʲ = exp(−α (f(xʲ) − min f))           weights.rs        α, σ and M by step: schedule.rs
//!                                                          f + β r for f: family/penalty.rs
//! c  = Σ wʲ xʲ / Σ wʲ                    consensus.rs      best positions for xʲ: family/memory.rs
//!                                                          a c for each particle: family/local.rs
//! ΔW ~ N(0, Δt I)                        increments.rs
//! a  = min(‖x − c‖, M)                   euler.rs          shaped noise: covariance/
//! x  ← x − λ Δt (x − P(c)) + σ a ⊙ ΔW    euler.rs          as a sum of terms: mover.rs, pull.rs
//!                                                          family/{heaviside,inertia,kick}.rs
//!                                                          x ← Π(x): projection.rs
//! ```
//!
//! For a built-in objective, `screen.rs` spares the values that cannot change c. `large.rs` shares
//! a large swarm among threads.

mod changing;
mod plain;
mod reading;
mod saving;
mod sweeping;

use rand::Rng;
pub use reading::Basin;

use super::best;
use super::consensus::Consensus;
use super::evaluator::Evaluator;
use super::family::Members;
use super::large::{Look, Seen};
use super::member::Poll;
use super::mover::{Mover, Plan, Shaping};
use super::projection::confine;
use super::sample::Sample;
use super::schedule::Schedule;
use super::screen::{Screen, Verdict};
use super::supplied::Supplied;
use crate::error::require;
use crate::{Builtin, CodePath, Diverged, Error, Objective, Scheme, Start};

/// A swarm without its objective: it shows points, is told their values, and steps.
///
/// [`Setup::stepper`](crate::Setup::stepper) makes one. It suits an objective that cannot be lent
/// for a [`Swarm`](crate::Swarm)'s lifetime, that can fail, or that runs elsewhere.
///
/// ```
/// let mut stepper = tcbo_sde::Setup::new(2, 50).stepper(1)?;
/// for _ in 0..500 {
///     while let Some(points) = stepper.ask() {
///         let values: Vec<f64> = points.chunks(2).map(|x| x[0].abs() + x[1].abs()).collect();
///         stepper.tell(&values)?;
///     }
///     stepper.step()?;
/// }
/// assert!(stepper.best().is_some_and(|best| best.value < 0.05));
/// # Ok::<(), tcbo_sde::Error>(())
/// ```
///
/// After its making, a step or a change, it awaits values, and refuses to step without them. Until
/// it has them, the values, the consensus points and the best positions are still the earlier ones.
///
/// A clone goes on to the same bits, and so does a stepper that was saved with serde, on any machine.
#[derive(Clone, Debug)]
pub struct Stepper {
    path: CodePath,
    scheme: Scheme,
    steps: u64,
    evaluations: u64,
    /// The particles.
    pub(crate) swarm: Sample,
    /// The one best point so far.
    best: Sample,
    /// Whether α, the consensus points and `best` belong to the present values.
    is_weighed: bool,
    alpha: f64,
    consensus: Consensus,
    schedule: Schedule,
    members: Members,
    mover: Mover,
    screen: Option<Screen>,
    /// The objective, while the screen has left the swarm's values incomplete.
    screened: Option<Builtin>,
    evaluator: Evaluator,
    /// How many points the evaluator has laid out for the open question, if it has.
    asked: Option<usize>,
}

impl Stepper {
    /// The caller places the particles next.
    pub(crate) fn new(
        scheme: &Scheme,
        dim: usize,
        particles: usize,
        path: CodePath,
        rng: &mut impl Rng,
    ) -> Self {
        let mut stepper = Self {
            path,
            scheme: scheme.clone(),
            steps: 0,
            evaluations: 0,
            swarm: Sample::new(dim, particles),
            best: Sample::new(dim, 1),
            is_weighed: false,
            alpha: scheme.alpha.min(scheme.alpha_max),
            consensus: Consensus::new(dim),
            schedule: Schedule::new(scheme),
            members: Members::default(),
            mover: Mover::new(scheme, dim, particles, rng),
            screen: None,
            screened: None,
            evaluator: Evaluator::default(),
            asked: None,
        };
        stepper.fit();
        stepper
    }

    pub(crate) fn place(&mut self, start: &Start, rng: &mut impl Rng) {
        start.place(&mut self.swarm.points, self.path, rng);
        self.settle();
    }

    /// Projects new positions into the domain, and starts the mirror map from there.
    fn settle(&mut self) {
        confine(self.path, &mut self.swarm.points, self.scheme.domain);
        self.mover.mirror.iter_mut().for_each(|z| z.clone_from(&self.swarm.points));
        self.swarm.is_open = true;
    }

    /// The points whose values it awaits, one after another, or `None` once it can step.
    ///
    /// These are the particles, less those that are not finite. The Heaviside switch then asks for
    /// the consensus points, and [`forget_values`](Self::forget_values) leads to further questions.
    pub fn ask(&mut self) -> Option<&[f64]> {
        if self.asked.is_none() {
            let path = self.path;
            self.asked =
                self.with_open_sample(|sample, evaluator| evaluator.ask(path, &sample.points));
        }
        Some(&self.evaluator.points()[..self.asked? * self.dim()])
    }

    /// Takes the values at the points of [`ask`](Self::ask). One that is not finite is a failed one.
    ///
    /// # Errors
    /// If their number is wrong, or none are awaited.
    pub fn tell(&mut self, values: &[f64]) -> Result<(), Error> {
        self.ask();
        let (name, told) = ("the number of values", values.len());
        let asked =
            self.asked.ok_or_else(|| Error::invalid(name, told, "0 until the next step"))?;
        require(told == asked, name, told, asked)?;
        self.answer(|sample, evaluator| evaluator.tell(values, &mut sample.values));
        // Weighs, once it has all that it needs for that.
        self.with_open_sample(|_, _| ());
        Ok(())
    }

    /// Takes all values that it awaits from `objective`, in vector code if that has any.
    pub fn evaluate(&mut self, objective: &(impl Objective + ?Sized)) {
        self.evaluate_after(None, objective);
    }

    /// The move of a large swarm may have `seen` its positions already.
    fn evaluate_after(&mut self, mut seen: Option<Seen>, objective: &(impl Objective + ?Sized)) {
        if seen.is_none() {
            let look = self.first_look(objective);
            seen = self.see(look);
        }
        let suspects = if let Some(Seen::Suspects(list)) = &seen { Some(&list[..]) } else { None };
        if objective
            .as_builtin()
            .is_some_and(|builtin| self.weigh_through_screen(builtin, suspects))
        {
            return;
        }
        if suspects.is_some() {
            seen = self.see(Look::at_values(objective, self.dim()));
        }
        if seen.is_some() {
            self.answer(|_, _| ());
        }
        self.answer_all(objective);
    }

    fn answer_all(&mut self, objective: &(impl Objective + ?Sized)) {
        let path = self.path;
        while self.answer(|Sample { points, values, .. }, evaluator| {
            evaluator.evaluate(objective, path, points, values);
        }) {}
    }

    /// Lets `give` set the values of the first open sample. `false` if there is none.
    fn answer(&mut self, give: impl FnOnce(&mut Sample, &mut Evaluator)) -> bool {
        self.asked = None;
        let size = self.with_open_sample(|sample, evaluator| {
            give(sample, evaluator);
            sample.is_open = false;
            sample.size()
        });
        self.evaluations += size.unwrap_or(0) as u64;
        size.is_some()
    }

    /// Works on the first sample that awaits values. If none does it weighs, which may open one.
    fn with_open_sample<T>(
        &mut self,
        work: impl FnOnce(&mut Sample, &mut Evaluator) -> T,
    ) -> Option<T> {
        if self.swarm.is_open {
            (self.is_weighed, self.screened) = (false, None);
        }
        loop {
            let mut open = [&mut self.swarm, &mut self.best].into_iter().find(|own| own.is_open);
            self.members.each(|member| {
                open = open.take().or(member.sample().filter(|sample| sample.is_open));
            });
            match open {
                Some(sample) => return Some(work(sample, &mut self.evaluator)),
                None if self.is_weighed => return None,
                None => self.weigh(),
            }
        }
    }

    /// Finds α, the consensus points and the best position from the values.
    fn weigh(&mut self) {
        let mut poll = Poll {
            path: self.path,
            scheme: &self.scheme,
            swarm: &mut self.swarm,
            voters: None,
            prices: None,
            local: None,
            schedule: &mut self.schedule,
            consensus: &mut self.consensus,
            alpha: None,
        };
        self.members.each(|member| member.weigh(&mut poll));
        poll.price(&mut self.best);
        let tally = poll.tally();
        best::note(&mut self.best, tally.voters, tally.consensus.least);
        (self.alpha, self.is_weighed) = (tally.alpha, true);
        self.screen.iter_mut().for_each(Screen::forget);
    }

    /// Finds the consensus point from a few exact values, or returns `false`.
    fn weigh_through_screen(&mut self, objective: Builtin, suspects: Option<&[usize]>) -> bool {
        let Self { path, alpha, swarm, best, consensus, screen: Some(screen), .. } = self else {
            return false;
        };
        if !swarm.is_open || best.is_open {
            return false;
        }
        match screen.sift(objective, *path, consensus.least, &swarm.points, suspects) {
            Verdict::Undecided => return false,
            Verdict::Unchanged => {}
            Verdict::Alone(i, value) => {
                consensus.settle_on(swarm.points.particle(i), value);
                if best::is_record(best, value) {
                    best::take(best, swarm, i, value);
                }
            }
            Verdict::Few => {
                screen.write(&mut swarm.values);
                consensus.update(*path, *alpha, &swarm.points, &swarm.values);
                best::note(best, swarm, consensus.least);
            }
        }
        self.count_values(Some(objective));
        true
    }

    /// The swarm has its values, or those that the screen needs, and has been weighed.
    #[inline]
    fn count_values(&mut self, screened: Option<Builtin>) {
        self.evaluations += self.swarm.size() as u64;
        (self.swarm.is_open, self.is_weighed) = (false, true);
        (self.screened, self.asked) = (screened, None);
    }

    /// Takes one step of the [`Scheme`].
    ///
    /// # Errors
    /// If it awaits values, or there is no consensus point to step toward. It is then unchanged.
    pub fn step(&mut self) -> Result<(), Error> {
        self.step_with(Supplied::default())
    }

    /// Takes one step with the caller's increments, targets, drift or whole move.
    ///
    /// # Errors
    /// As [`step`](Self::step), and if a supplied slice has the wrong length or a non-finite number.
    pub fn step_with(&mut self, supplied: Supplied<'_>) -> Result<(), Error> {
        self.check(supplied)?;
        Ok(self.advance(supplied, None)?)
    }

    /// The capped noise σ A(x − c) ⊙ ΔW of each particle, for a move that you write yourself.
    ///
    /// It takes supplied targets and increments. Otherwise ΔW is drawn, as the next step would have.
    ///
    /// # Errors
    /// As [`step_with`](Self::step_with), and if a drift or a move is supplied.
    pub fn noise_term(&mut self, supplied: Supplied<'_>) -> Result<Vec<f64>, Error> {
        if supplied.drift.or(supplied.moves).is_some() {
            let remedy = "left out of the noise term, and given to the step";
            return Err(Error::invalid("a drift or a move", "supplied", remedy));
        }
        self.check(supplied)?;
        self.require_target(supplied)?;
        let Self { path, alpha, ref scheme, .. } = *self;
        let plan = Plan { path, scheme, alpha, consensus: self.consensus.point(), supplied };
        Ok(self.mover.noise_term(plan, &self.swarm, &mut self.members).to_vec())
    }

    fn check(&mut self, supplied: Supplied<'_>) -> Result<(), Error> {
        if self.with_open_sample(|_, _| ()).is_some() {
            let remedy = "told until ask gives no more points";
            return Err(Error::invalid("a value", "missing", remedy));
        }
        supplied.check(&self.scheme, self.dim(), self.particles())
    }

    fn require_target(&self, supplied: Supplied<'_>) -> Result<(), Diverged> {
        if supplied.targets.or(supplied.moves).is_some() {
            Ok(())
        } else {
            self.consensus().map(drop)
        }
    }

    /// The step, of a stepper that has its values and with parts that have been checked.
    pub(crate) fn advance(
        &mut self,
        supplied: Supplied<'_>,
        shaping: Option<Shaping<'_>>,
    ) -> Result<(), Diverged> {
        self.advance_with(supplied, shaping, None).map(drop)
    }

    fn advance_with(
        &mut self,
        supplied: Supplied<'_>,
        shaping: Option<Shaping<'_>>,
        look: Option<Look<'_>>,
    ) -> Result<Option<Seen>, Diverged> {
        self.require_target(supplied)?;
        let Self { path, alpha, ref scheme, .. } = *self;
        let plan = Plan { path, scheme, alpha, consensus: self.consensus.point(), supplied };
        let sweep = self.sweep(look);
        let seen = self.mover.advance(plan, &mut self.swarm, &mut self.members, shaping, sweep);
        self.members.each(|member| member.finish(&mut self.scheme));
        self.count_step();
        Ok(seen)
    }

    #[inline]
    fn count_step(&mut self) {
        self.steps += 1;
        self.schedule.advance(&mut self.scheme, self.steps);
        self.swarm.is_open = true;
    }
}
