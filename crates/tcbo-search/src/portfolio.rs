//! Sharing the evaluations among attempts that run side by side, by the rules of the strategy.
//!
//! Each kind has a lane with at most one attempt, and a clock that its evaluations move on, the
//! more slowly the greater its share. The lane whose clock is furthest behind goes next. A parallel
//! round takes points from lane after lane until it is full, and at last from spare local swarms.

use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use crate::attempt::Attempt;
use crate::findings::{Findings, agrees};
use crate::launch::Hints;
use crate::mover::Scene;
use crate::reach::Reach;
use crate::record::{Found, Ledger};
use crate::search::{Method, Search};
use crate::space::Space;
use crate::strategy::{self, Kind, Merit, Standing};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Portfolio {
    /// One for each of [`Kind::ALL`], and then the spare ones.
    pub(crate) lanes: Vec<Lane>,
    /// The kind that last moved the record to another place.
    leader: Kind,
    /// The record as it was after its last gain that mattered.
    milestone: Option<Found>,
    /// The kind that set it, until an attempt has found the bottom of its basin.
    unsettled_by: Option<Kind>,
    /// The attempts that have ended and count as restarts.
    pub(crate) ended: u64,
    pub(crate) findings: Findings,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Lane {
    #[serde(alias = "paused")]
    pub(crate) attempt: Option<Attempt>,
    clock: f64,
    pub(crate) evaluations: u64,
    /// How many evaluations its attempt had made at its last record.
    led_at: Option<u64>,
    #[serde(flatten)]
    merit: Merit,
}

/// So many of the waiting points of a lane's attempt, as its part of a round.
pub(crate) type Turn = (usize, usize);

fn kind_of(lane: usize) -> Kind {
    Kind::ALL.get(lane).copied().unwrap_or(Kind::Local)
}

impl Portfolio {
    pub(crate) fn new(dim: usize) -> Self {
        Self {
            lanes: vec![Lane::default(); Kind::ALL.len()],
            leader: Kind::Wide,
            milestone: None,
            unsettled_by: None,
            ended: 0,
            findings: Findings::new(dim),
        }
    }

    /// With each clock where it begins.
    pub(crate) fn wound_for(mut self, search: &Search) -> Self {
        Kind::ALL
            .into_iter()
            .for_each(|kind| self.lanes[kind as usize].clock = strategy::delay(search, kind));
        self
    }

    /// Whether the parts of a stored portfolio fit together.
    pub(crate) fn is_sound(&self, dim: usize) -> bool {
        self.attempts().all(|it| it.is_sound(dim))
            && self.milestone.iter().all(|found| found.position.len() == dim)
            && self.lanes.len() >= Kind::ALL.len()
            && self.findings.is_sound(dim)
    }

    pub(crate) fn attempt(&self, lane: usize) -> Option<&Attempt> {
        self.lanes.get(lane)?.attempt.as_ref()
    }

    /// Whether an attempt has found `record` to be the bottom of its basin.
    pub(crate) fn has_settled(&self, search: &Search, record: &Found) -> bool {
        let is_noted = |old: &Found| old.ties(record, search.settings.tolerance());
        self.unsettled_by.is_none() && self.milestone.as_ref().is_some_and(is_noted)
    }

    /// Whether a descent has come to rest at `record`, though it is still making sure.
    pub(crate) fn rests_at(&self, record: &Found) -> bool {
        self.attempts().filter_map(|it| it.mover().resting_place()).any(|at| record.ties(at, 0.0))
    }

    fn attempts(&self) -> impl Iterator<Item = &Attempt> {
        self.lanes.iter().flat_map(|lane| &lane.attempt)
    }

    /// Under noise, the best consensus point of all swarms, whether or not they have ended.
    fn consensus(&self) -> Option<&Found> {
        let running = self.attempts().filter_map(|attempt| attempt.mover().consensus());
        running.chain(&self.findings.consensus).min_by(|a, b| a.value.total_cmp(&b.value))
    }

    /// Moves on the attempts that had a turn in the last round, and shares out the next one.
    pub(crate) fn advance(
        &mut self,
        (search, space): (&Search, &Space),
        ledger: &Ledger,
        turns: &[Turn],
        rng: &mut ChaCha8Rng,
    ) -> Vec<Turn> {
        if let Some(record) = ledger.best.as_ref().filter(|_| !turns.is_empty()) {
            self.note_record(search, space, record, turns);
        }
        let mut scene = self.scene(search, space, ledger);
        for &(index, count) in turns {
            let (lane, kind) = (&mut self.lanes[index], kind_of(index));
            let Some(attempt) = &mut lane.attempt else { continue };
            // A record earns its attempt as many evaluations again, unless another takes the lead.
            let has_record = |at| self.leader == kind && attempt.evaluations <= 2 * at;
            lane.merit.leads = match attempt.mover().consensus() {
                // Under noise a record is mere luck.
                Some(own) => own.value <= scene.usual,
                None => lane.led_at.is_some_and(has_record),
            };
            lane.clock += count as f64 / (kind.rules().share)(&scene, &lane.merit);
            lane.evaluations += count as u64;
            if attempt.waiting(space.dim()).is_empty() && !attempt.advance(&scene, rng) {
                self.note_end(&scene, index);
                scene = self.scene(search, space, ledger);
            }
        }
        self.share_out(&scene, rng)
    }

    fn scene<'a>(&self, search: &'a Search, space: &'a Space, ledger: &'a Ledger) -> Scene<'a> {
        let (record, evaluations) = (ledger.best.as_ref(), ledger.evaluations);
        let reach = match search.method {
            // The user has said how each particle moves.
            Method::Scheme(_) => Reach::whole(space),
            _ => Reach::new(space, record, &self.findings.widening()),
        };
        let smooth_height =
            record.map_or(0.0, |best| strategy::smooth_height(search, &self.findings, best));
        Scene {
            search,
            space,
            record,
            reach,
            is_settled: self.unsettled_by.is_none(),
            smooth_height,
            evaluations,
            noise: self.findings.noise.unwrap_or(f64::INFINITY),
            usual: self.consensus().map_or(f64::INFINITY, |best| best.value),
        }
    }

    fn note_record(&mut self, search: &Search, space: &Space, record: &Found, turns: &[Turn]) {
        if self.milestone.as_ref().is_some_and(|old| old.ties(record, search.settings.tolerance()))
        {
            return;
        }
        let best = |lane| self.attempt(lane).and_then(|attempt| attempt.best.as_ref());
        let has_record = |turn: &&Turn| best(turn.0).is_some_and(|it| it.value == record.value);
        let lane = turns.iter().find(has_record).unwrap_or(&turns[0]).0;
        let kind = kind_of(lane);
        self.unsettled_by = Some(kind);
        let old = self.milestone.replace(record.clone());
        if !old.is_some_and(|old| old.is_at(space, &record.position)) {
            self.leader = kind;
            self.lanes[lane].led_at = self.attempt(lane).map(|it| it.evaluations);
        }
    }

    fn note_end(&mut self, scene: &Scene, index: usize) {
        let Some(attempt) = self.lanes[index].attempt.take() else { return };
        if let Some(Found { position, value }) = attempt.mover().consensus() {
            if self.consensus().is_none_or(|other| *value < other.value) {
                self.findings.due = 0;
            }
            Found::offer(&mut self.findings.consensus, scene.space, position, *value);
        }
        let (lane, kind, rules) = (&mut self.lanes[index], kind_of(index), kind_of(index).rules());
        let has_stepped = attempt.evaluations > attempt.waiting(scene.space.dim()).end as u64;
        let end = attempt.ending(scene);
        let at_record = end.as_ref().is_some_and(|end| agrees(scene, end));
        let has_led = lane.led_at.take().is_some();
        lane.merit.failures = if has_led { 0 } else { lane.merit.failures + 1 };
        // More particles are no help to a swarm that has seen nothing, or nothing new.
        let is_known = scene.record.is_some_and(|it| self.findings.majority(scene.search, it) > 0);
        lane.merit.generation += u64::from(has_stepped && (!at_record || (has_led && !is_known)));
        self.ended += u64::from(rules.is_restart);
        let vouches = (rules.report)(&mut self.findings, scene, end.as_ref());
        let is_there =
            end.zip(scene.record).is_some_and(|(end, record)| record.ties(&end.at, end.blur));
        if vouches && (is_there || self.unsettled_by == Some(kind)) {
            self.unsettled_by = None;
        }
    }

    /// The kinds that have work, with the earliest clock first.
    fn queue(&mut self, scene: &Scene) -> Vec<Kind> {
        let running =
            Kind::ALL.into_iter().filter(|&kind| self.attempt(kind as usize).is_some()).collect();
        let now = Standing {
            running,
            unsettled_by: self.unsettled_by,
            is_due: scene.evaluations >= self.findings.due,
        };
        let (mut ready, idle): (Vec<_>, Vec<_>) =
            Kind::ALL.into_iter().partition(|kind| (kind.rules().has_work)(scene, &now));
        let is_restarting = |kind: &Kind| kind.rules().is_restart && now.running.contains(kind);
        if scene.search.restarts_in_turn() && ready.iter().any(is_restarting) {
            ready.retain(|kind| !kind.rules().is_restart || is_restarting(kind));
        }
        let is_polishing = scene.evaluations >= scene.search.settings.polish_after();
        if is_polishing && !scene.is_settled && strategy::can_descend(scene) {
            ready = vec![Kind::Finish];
        }
        let clock = |kind: Kind| self.lanes[kind as usize].clock;
        ready.sort_by(|&a, &b| clock(a).total_cmp(&clock(b)));

        // A lane without work saves up no time.
        let time = clock(ready[0]);
        for kind in idle {
            let lane = &mut self.lanes[kind as usize];
            lane.clock = lane.clock.max(time);
        }
        ready
    }

    /// Gives the next round to the first lanes in the queue that have an attempt or can begin one.
    fn share_out(&mut self, scene: &Scene, rng: &mut ChaCha8Rng) -> Vec<Turn> {
        let (workers, in_turn) =
            (scene.search.settings.parallel(), scene.search.restarts_in_turn());
        let queue = self.queue(scene).into_iter().map(|kind| kind as usize);
        let (mut turns, mut room) = (Vec::new(), workers);
        for lane in queue.chain(Kind::ALL.len()..) {
            let Some(waiting) = self.waiting(scene, lane, rng) else { continue };
            turns.push((lane, if workers == 1 { waiting } else { waiting.min(room) }));
            room = room.saturating_sub(waiting);
            if room == 0 || (in_turn && kind_of(lane).rules().is_restart) {
                break;
            }
        }
        turns
    }

    /// How many points a lane has waiting, after it has begun an attempt if it had none.
    fn waiting(&mut self, scene: &Scene, index: usize, rng: &mut ChaCha8Rng) -> Option<usize> {
        self.lanes.resize_with(self.lanes.len().max(index + 1), Lane::default);
        if self.lanes[index].attempt.is_none() {
            let Lane { merit: Merit { generation, .. }, evaluations, .. } = self.lanes[index];
            let (findings, consensus) = (&self.findings, self.consensus());
            let hints = Hints { generation, evaluations, findings, consensus };
            self.lanes[index].attempt = (kind_of(index).rules().launch)(scene, &hints, rng);
        }
        Some(self.attempt(index)?.waiting(scene.space.dim()).len())
    }
}
