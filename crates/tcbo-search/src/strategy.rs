//! The strategy: which attempts run, with which share of the evaluations, and when the search has
//! converged. The shares are tuned on instances 1 to 15 of COCO's bbob suite.

use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use crate::attempt::Attempt;
use crate::constrained::LARGEST_DESCENT;
use crate::findings::{Findings, agrees};
use crate::launch::{self, Hints};
use crate::mover::{Ending, Scene};
use crate::record::{Found, Ledger};
use crate::search::{Method, Search};

/// A search has converged when the swarms that end at its record outnumber the others by this.
const AGREEMENT: u32 = 8;
/// The record's basin counts as smooth when so many scouts have come down to the record. Swarms
/// then need not go all the way.
const SMOOTH: usize = 3;
/// It is smooth only up to this share of the height at which any other scout ended.
const CLEARANCE: f64 = 0.1;
/// The factor on the share of an attempt that keeps setting records.
const LEAD: f64 = 6.0;
/// A share that halves with each disappointment keeps this much of itself.
const LAST_SHARE: f64 = 0.1;
/// Under noise, swarms get this many evaluations for each one that assesses their answer.
const UNASSESSED: u64 = 8;
/// A mean is taken to lie within so many standard errors of the truth.
const CONFIDENCE: f64 = 2.0;

/// Swarms are slow to find a corner of the constraints, so there scouts have this share,
const CONSTRAINED_SCOUTS: f64 = 2.0;
/// and swarms begin this much later for each coordinate.
const OPENING: f64 = 20.0;

/// No one attempt suits every landscape, so a search shares its evaluations among these.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    /// A swarm spread over everything, and larger each time: it sees the trend below many ripples.
    Wide,
    /// A descent from the record: it finishes a smooth basin quickly.
    Finish,
    /// A swarm that moves single coordinates of the record.
    Axial,
    /// A descent from somewhere else: it tries one smooth basin of many.
    Scout,
    /// A small swarm at a random place: it tries one rough basin of many.
    #[serde(alias = "nearby")]
    Local,
    /// Under noise, fresh evaluations at the best consensus point: they say what it is worth.
    Assess,
}

/// All that tells one kind from another.
pub(crate) struct Rules {
    /// Whether an attempt should begin or go on now.
    pub(crate) has_work: fn(&Scene, &Standing) -> bool,
    /// Its share of the evaluations, against the other kinds'.
    pub(crate) share: fn(&Scene, &Merit) -> f64,
    /// A new attempt, unless there is nothing to begin from.
    pub(crate) launch: fn(&Scene, &Hints, &mut ChaCha8Rng) -> Option<Attempt>,
    /// Notes how an attempt ended, and says whether it can vouch for the bottom of a basin.
    pub(crate) report: fn(&mut Findings, &Scene, Option<&Ending>) -> bool,
    /// Whether an attempt counts as a restart.
    pub(crate) is_restart: bool,
}

/// Who is doing what.
pub(crate) struct Standing {
    /// The kinds that have an attempt under way.
    pub(crate) running: Vec<Kind>,
    /// The kind that set the record, until an attempt has found the bottom of its basin.
    pub(crate) unsettled_by: Option<Kind>,
    /// Whether it is time for an assessment.
    pub(crate) is_due: bool,
}

/// How a kind has done.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Merit {
    /// Whether its attempt keeps setting records.
    #[serde(skip)]
    pub(crate) leads: bool,
    /// How many of its attempts have ended at a new place.
    pub(crate) generation: u64,
    /// How many in a row have set no record.
    pub(crate) failures: u64,
}

impl Kind {
    pub(crate) const ALL: [Self; 6] =
        [Self::Wide, Self::Finish, Self::Axial, Self::Scout, Self::Local, Self::Assess];

    pub(crate) fn rules(self) -> Rules {
        match self {
            Self::Wide => Rules {
                has_work: |_, _| true,
                // Under noise it leads nearly all the time, and would leave the others nothing.
                share: |scene, merit| {
                    if merit.leads && !scene.search.settings.noisy() { LEAD } else { 1.0 }
                },
                launch: launch::wide,
                report: |findings, scene, end| {
                    findings.note_blindness(scene, end);
                    report_swarm(findings, scene, end)
                },
                is_restart: true,
            },
            Self::Finish => Rules {
                has_work: |scene, now| match now.unsettled_by {
                    _ if now.running.contains(&Self::Finish) => true,
                    // These go on down by themselves.
                    Some(by @ (Self::Axial | Self::Scout)) if now.running.contains(&by) => false,
                    by => by.is_some() && can_descend(scene),
                },
                // Where finishes come again and again, the landscape is too rough for them.
                share: |_, merit| {
                    4.0 * halved(merit.generation) * if merit.leads { LEAD / 2.0 } else { 1.0 }
                },
                launch: launch::finish,
                report: |findings, scene, end| report_descent(findings, scene, end, false),
                is_restart: false,
            },
            Self::Axial => Rules {
                // Moving one coordinate of a point that is still on its way down shows nothing.
                has_work: |scene, now| {
                    let is_falling = |by| can_descend(scene) || now.running.contains(&by);
                    is_automatic(scene.search)
                        && now.unsettled_by.is_none_or(|by| by == Self::Axial || !is_falling(by))
                },
                share: |_, merit| 0.4 * if merit.leads { LEAD } else { halved(merit.failures) },
                launch: launch::axial,
                report: |_, _, _| false,
                is_restart: true,
            },
            Self::Scout => Rules {
                has_work: |scene, _| can_descend(scene),
                // While all end at the record, a few more will soon show that its basin is smooth.
                share: |scene, merit| {
                    let is_promising = merit.generation == 0 && scene.smooth_height == 0.0;
                    let share =
                        if scene.search.is_constrained() { CONSTRAINED_SCOUTS } else { 0.2 };
                    share * if merit.leads || is_promising { LEAD } else { 1.0 }
                },
                launch: launch::scout,
                report: |findings, scene, end| report_descent(findings, scene, end, true),
                is_restart: true,
            },
            Self::Local => Rules {
                has_work: |_, _| true,
                share: |_, merit| 0.2 * if merit.leads { LEAD } else { 1.0 },
                launch: launch::local,
                // Under noise it ends too soon to have a vote.
                report: |findings, scene, end| {
                    !scene.search.settings.noisy() && report_swarm(findings, scene, end)
                },
                is_restart: true,
            },
            Self::Assess => Rules {
                has_work: |scene, now| scene.search.settings.noisy() && now.is_due,
                // It goes first whenever it is due.
                share: |_, _| f64::INFINITY,
                launch: launch::assessment,
                report: |findings, scene, end| {
                    findings.note_assessment(scene, end, launch::repeats(scene, findings));
                    let is_urgent = end.and(findings.urgent(scene.search)).is_some();
                    let pause = if is_urgent { 0 } else { UNASSESSED };
                    findings.due =
                        scene.evaluations + pause * launch::repeats(scene, findings) as u64;
                    false
                },
                is_restart: false,
            },
        }
    }
}

/// Swarms agree. Or, under noise, a swarm has gone all its way, the value is known to within the
/// tolerance, and the later half of the evaluations has gained no more than that.
pub(crate) fn has_converged(search: &Search, findings: &Findings, ledger: &Ledger) -> bool {
    let tolerance = search.settings.tolerance();
    // Not the estimate's own error: among skewed values, a small one goes with a lucky mean.
    let is_exact = findings.consensus.is_some()
        && findings.earlier_error.is_some_and(|error| CONFIDENCE * error < tolerance);
    ledger.best.as_ref().is_some_and(|record| findings.majority(search, record) >= AGREEMENT)
        || (is_exact && 2 * ledger.stalled_for(tolerance) > ledger.evaluations)
}

/// [`Scene::smooth_height`].
pub(crate) fn smooth_height(search: &Search, findings: &Findings, record: &Found) -> f64 {
    let (count, trouble) = findings.scouts_at(record.value + search.settings.tolerance());
    if count >= SMOOTH { CLEARANCE * trouble } else { 0.0 }
}

/// Where a kind's clock begins. Under constraints a search opens with descents.
pub(crate) fn delay(search: &Search, kind: Kind) -> f64 {
    let waits = search.is_constrained() && !matches!(kind, Kind::Scout | Kind::Finish);
    if waits { OPENING * search.dim as f64 } else { 0.0 }
}

/// Settings for every swarm rule out the attempts that cannot obey them. Noise rules out those
/// that trust a single difference of values.
fn is_automatic(search: &Search) -> bool {
    matches!(search.method, Method::Automatic) && search.alpha.is_none() && !search.settings.noisy()
}

pub(crate) fn can_descend(Scene { search, space, .. }: &Scene) -> bool {
    is_automatic(search)
        && search.settings.particles.is_none()
        && !(search.is_constrained() && space.dim() > LARGEST_DESCENT)
        && space.axes.iter().any(|axis| !axis.is_integer)
}

fn halved(times: u64) -> f64 {
    libm::exp2(-(times as f64)).max(LAST_SHARE)
}

fn report_swarm(findings: &mut Findings, scene: &Scene, end: Option<&Ending>) -> bool {
    let Some(end) = end else { return false };
    // Without a learned covariance, a swarm may collapse on a face short of the minimum.
    let is_doubtful = !scene.search.learns_covariance()
        && scene.reach.is_on_face(&end.at.position)
        && agrees(scene, end);
    // One that was lost on a plateau has seen no other minimum.
    if !is_doubtful && end.level.len() < scene.space.dim() {
        findings.note_swarm(scene, end);
    }
    findings.note_minimum(scene, end.at.clone());
    !can_descend(scene) && end.level.is_empty()
}

fn report_descent(
    findings: &mut Findings,
    scene: &Scene,
    end: Option<&Ending>,
    is_scout: bool,
) -> bool {
    if let Some(end) = end {
        findings.note_descent(scene, end, is_scout);
        findings.note_minimum(scene, end.at.clone());
    }
    true
}
