//! Sharing the evaluations among attempts that run side by side.
//!
//! Each kind has a lane with at most one attempt, and a clock that its evaluations move on. The
//! lane whose clock is furthest behind takes the next step. A clock runs slowly while its attempt
//! keeps setting records.

use rand::Rng;
use serde::{Deserialize, Serialize};

use crate::attempt::{Attempt, Context};
use crate::launch::{Hints, Kind, learns_covariance};
use crate::record::Found;
use crate::search::Method;
use crate::space::Space;

/// A search has converged when so many swarms in a row end at its best point.
const AGREEMENT: u64 = 8;
/// Where a scale is only a guess, swarms may agree because all saw one small patch. So this many
/// more attempts, from ever further away, must then find nothing better.
const SWEEPS: u64 = 24;
/// The factor on the share of an attempt that is in the lead.
const LEAD: f64 = 6.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Portfolio {
    /// The attempt whose step is being evaluated.
    pub(crate) current: Attempt,
    kind: Kind,
    /// The kind that last moved the record to another place.
    leader: Kind,
    /// One for each of [`Kind::ALL`].
    lanes: [Lane; 6],
    /// The record as it was after its last gain that was more than rounding.
    milestone: Option<Found>,
    /// The kind that set it, until an attempt has found the bottom of its basin.
    unsettled_by: Option<Kind>,
    /// How many swarms in a row have ended at the record, and beyond [`AGREEMENT`] the sweeps.
    agreeing: u64,
    /// The attempts that have ended, but for descents from the record.
    pub(crate) ended: u64,
    /// See [`Hints`] for these two.
    blindness: Vec<u32>,
    minima: Vec<Found>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Lane {
    paused: Option<Attempt>,
    clock: f64,
    evaluations: u64,
    /// How many of its attempts have ended at a new place.
    generation: u64,
    /// How many evaluations its attempt had made at its last record.
    led_at: Option<u64>,
    /// How many attempts in a row have set no record.
    failures: u64,
}

impl Portfolio {
    pub(crate) fn new(context: &Context, rng: &mut impl Rng) -> Self {
        let blindness = &vec![0; context.space.dim()];
        let hints = Hints { is_first: true, blindness, ..Hints::default() };
        let first = Kind::Wide.launch(context, &hints, rng).expect("a wide swarm needs no record");
        Self::around(first, Kind::Wide, context.space.dim())
    }

    /// A portfolio that has only this attempt so far.
    pub(crate) fn around(current: Attempt, kind: Kind, dim: usize) -> Self {
        Self {
            current,
            kind,
            leader: kind,
            lanes: Default::default(),
            milestone: None,
            unsettled_by: None,
            agreeing: 0,
            ended: 0,
            blindness: vec![0; dim],
            minima: Vec::new(),
        }
    }

    /// Whether the parts of a stored portfolio fit together.
    pub(crate) fn is_sound(&self, dim: usize) -> bool {
        let paused = self.lanes.iter().flat_map(|lane| &lane.paused);
        paused.chain([&self.current]).all(|attempt| attempt.is_sound(dim))
            && self.minima.iter().chain(&self.milestone).all(|found| found.position.len() == dim)
            && self.blindness.len() == dim
    }

    pub(crate) fn has_converged(&self, space: &Space) -> bool {
        let has_guess = space.axes.iter().any(|axis| axis.is_guessed);
        self.agreeing >= AGREEMENT + if has_guess { SWEEPS } else { 0 }
    }

    /// Ends a step that has all its values, and chooses the next one.
    pub(crate) fn advance(
        &mut self,
        context: &Context,
        record: Option<&Found>,
        rng: &mut impl Rng,
    ) {
        self.note_record(&context.space, record);
        let (told, share) = (self.current.told(), self.share());
        let lane = &mut self.lanes[self.kind as usize];
        lane.clock += told as f64 / share;
        lane.evaluations += told as u64;
        let goes_on = self.current.advance(context, record, self.unsettled_by.is_none(), rng);
        if !goes_on {
            self.note_end(context, record);
        }
        self.take_turns(context, record, goes_on, rng);
    }

    fn note_record(&mut self, space: &Space, record: Option<&Found>) {
        let Some(record) = record else { return };
        if self.milestone.as_ref().is_some_and(|old| old.ties(record)) {
            return;
        }
        self.unsettled_by = Some(self.kind);
        let old = self.milestone.replace(record.clone());
        if !old.is_some_and(|old| old.is_at(space, &record.position)) {
            self.agreeing = 0;
            self.leader = self.kind;
            self.lanes[self.kind as usize].led_at = Some(self.current.evaluations);
        }
    }

    /// The share of the current lane.
    fn share(&self) -> f64 {
        let lane = &self.lanes[self.kind as usize];
        // A record earns its attempt as many evaluations again, unless another takes the lead.
        let leads = self.leader == self.kind
            && lane.led_at.is_some_and(|at| self.current.evaluations <= 2 * at);
        let halved = |times: u64| libm::exp2(-(times as f64)).max(0.1);
        let factor = match self.kind {
            // Where finishes come again and again, the landscape is too rough for them.
            Kind::Finish => halved(lane.generation) * if leads { LEAD / 2.0 } else { 1.0 },
            _ if leads => LEAD,
            Kind::Axial => halved(lane.failures),
            _ => 1.0,
        };
        self.kind.share() * factor
    }

    fn note_end(&mut self, context: &Context, record: Option<&Found>) {
        let (space, kind, end) = (&context.space, self.kind, self.current.end());
        let slack = self.current.slack(space);
        let on_plateau = slack.iter().flatten().any(|&slack| slack > 0.01);
        let pair = end.as_ref().zip(record);
        let at_record = pair.is_some_and(|(end, record)| record.matches(space, end));

        let lane = &mut self.lanes[kind as usize];
        let has_led = lane.led_at.take().is_some();
        lane.failures = if has_led { 0 } else { lane.failures + 1 };
        // More particles are no help to a swarm that has seen nothing, or nothing new.
        let never_stepped = self.current.evaluations == self.current.told() as u64;
        let is_sweeping = self.agreeing >= AGREEMENT;
        lane.generation += u64::from(!never_stepped && !is_sweeping && (has_led || !at_record));
        self.ended += u64::from(kind != Kind::Finish);
        if kind == Kind::Wide {
            for (count, &slack) in self.blindness.iter_mut().zip(slack.iter().flatten()) {
                *count = if slack > 1e-5 { count.saturating_add(1) } else { 0 };
            }
        }

        let settles = match Kind::Finish.suits(context) {
            true => kind.descends() && (at_record || self.unsettled_by == Some(kind)),
            false => slack.is_some() && at_record,
        };
        if settles {
            self.unsettled_by = None;
        }
        // A swarm that began at the record proves nothing by staying. Nor is one at odds with it
        // that ends at a twin, as under a symmetry.
        let is_on_face = end.as_ref().is_some_and(|end| space.is_on_face(&end.position));
        let at_twin = pair.is_some_and(|(end, record)| record.ties(end));
        match slack {
            _ if is_sweeping => self.agreeing += u64::from(kind == Kind::sweeper(context)),
            // Without a learned covariance, a swarm may collapse on a face short of the minimum.
            Some(_) if at_record && is_on_face && !learns_covariance(&context.search) => {}
            Some(_) if at_record && kind == Kind::Nearby => {}
            Some(_) if on_plateau || !(at_record || at_twin) => self.agreeing = 0,
            Some(_) if at_record => self.agreeing += 1,
            _ => {}
        }
        if let Some(end) = end.filter(|_| kind != Kind::Axial) {
            self.remember(space, end);
        }
    }

    fn remember(&mut self, space: &Space, end: Found) {
        if !self.minima.iter().any(|known| known.is_near(space, &end)) {
            self.minima.insert(self.minima.partition_point(|known| known.value <= end.value), end);
            self.minima.truncate(16);
        }
    }

    /// The kinds that may take the next step, with the earliest clock first.
    fn queue(&mut self, context: &Context, goes_on: bool) -> Vec<Kind> {
        let runs = |kind: Kind| {
            self.lanes[kind as usize].paused.is_some() || (goes_on && kind == self.kind)
        };
        let has_work = |&kind: &Kind| match (kind, self.unsettled_by) {
            (Kind::Finish, _) if runs(kind) => true,
            (Kind::Finish, Some(by @ (Kind::Axial | Kind::Scout))) => !runs(by),
            (Kind::Finish, by) => by.is_some(),
            _ if self.agreeing >= AGREEMENT => kind == Kind::sweeper(context),
            // Moving one coordinate of a point that is still on its way down shows nothing.
            (Kind::Axial, Some(by)) => by == kind || !(runs(by) || Kind::Finish.suits(context)),
            _ => true,
        };
        let (mut ready, idle): (Vec<_>, Vec<_>) =
            Kind::ALL.into_iter().filter(|kind| kind.suits(context)).partition(has_work);
        // Restarts that are counted, and the paper's scheme, come one after another.
        let search = &context.search;
        let in_turn = search.max_restarts < u64::MAX || matches!(search.method, Method::Scheme(_));
        if in_turn && ready.iter().any(|&kind| kind != Kind::Finish && runs(kind)) {
            ready.retain(|&kind| kind == Kind::Finish || runs(kind));
        }
        let clock = |kind: Kind| self.lanes[kind as usize].clock;
        ready.sort_by(|&a, &b| clock(a).total_cmp(&clock(b)));

        // A lane without work saves up no time.
        let now = clock(ready[0]);
        for kind in idle {
            let lane = &mut self.lanes[kind as usize];
            lane.clock = lane.clock.max(now);
        }
        ready
    }

    /// Makes the attempt of the first lane in the queue the current one.
    fn take_turns(
        &mut self,
        context: &Context,
        record: Option<&Found>,
        goes_on: bool,
        rng: &mut impl Rng,
    ) {
        // A wide swarm can always begin.
        for kind in self.queue(context, goes_on).into_iter().chain([Kind::Wide]) {
            if goes_on && kind == self.kind {
                return;
            }
            let lane = &mut self.lanes[kind as usize];
            let hints = Hints {
                record,
                is_first: false,
                generation: lane.generation,
                evaluations: lane.evaluations,
                sweep: self.agreeing.saturating_sub(AGREEMENT - 1).min(SWEEPS),
                blindness: &self.blindness,
                minima: &self.minima,
            };
            if let Some(next) = lane.paused.take().or_else(|| kind.launch(context, &hints, rng)) {
                let last = std::mem::replace(&mut self.current, next);
                self.lanes[self.kind as usize].paused = goes_on.then_some(last);
                self.kind = kind;
                return;
            }
        }
    }
}
