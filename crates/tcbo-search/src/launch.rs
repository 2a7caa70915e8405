//! How each kind of attempt begins.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::attempt::{AnyMover, Attempt};
use crate::axial::Axial;
use crate::cloud::Cloud;
use crate::constrained::Constrained;
use crate::covariance::LearnedCovariance;
use crate::descent::Descent;
use crate::findings::Findings;
use crate::mover::Scene;
use crate::noisy::Assessment;
use crate::reach::Reach;
use crate::record::Found;
use crate::search::{Method, Search};
use crate::swarm::Gibbs;
use crate::triangle::Triangle;

/// Swarms stop growing at this many coordinates.
const LARGEST_SWARM: usize = 1 << 20;
/// The first wide swarm's size over a small swarm's.
const WIDE: f64 = 1.5;
/// Without a learned covariance only the particles remember the way, so there are more of them.
const PLAIN: f64 = 3.0;
/// The share of the scouts that begin among the best minima, and the share that begin near the
/// record. The others begin anywhere.
const GUIDED_SCOUTS: f64 = 0.3;
/// Under constraints, the share of the scouts after the first that begin with broad probes.
const BROAD_SCOUTS: f64 = 0.7;
/// Under noise, the first swarm's size over a small swarm's.
const NOISY: f64 = 4.0;
/// The share of a parallel round that the first wide swarm fills.
const WIDE_OF_ROUND: f64 = 0.75;
/// An assessment has one evaluation for so many before it,
const REPEATS_PER: u64 = 100;
/// and at least so many, with which two standard errors cover 94 % of a normal law's means.
const LEAST_REPEATS: u64 = 20;

/// What a new attempt may know of those before it.
pub(crate) struct Hints<'a> {
    /// How many earlier attempts of its kind ended at a new place.
    pub(crate) generation: u64,
    /// The evaluations of its kind so far.
    pub(crate) evaluations: u64,
    pub(crate) findings: &'a Findings,
    /// Under noise, the best consensus point.
    pub(crate) consensus: Option<&'a Found>,
}

/// The size of a small swarm: a few more than CMA-ES's 4 + 3 ln d, since they come in mirrored pairs.
fn small(dim: usize) -> f64 {
    4.0 + 5.0 * libm::log(dim.max(1) as f64)
}

/// The `wanted` size, unless that is too large or the user has chosen one. A swarm that runs alone
/// fills whole rounds.
fn particles(search: &Search, dim: usize, wanted: f64) -> usize {
    let largest = (LARGEST_SWARM / dim.max(1)).max((PLAIN * small(dim)) as usize);
    let round = if search.restarts_in_turn() { search.settings.parallel() } else { 1 };
    search.settings.particles.unwrap_or((wanted as usize).min(largest).next_multiple_of(round))
}

/// It doubles with each generation, as in IPOP-CMA-ES.
pub(crate) fn wide_particles(search: &Search, dim: usize, generation: u64) -> usize {
    let factor = match search.learns_covariance() {
        true if search.settings.noisy() => NOISY,
        true => WIDE,
        false => PLAIN,
    };
    let first = (factor * small(dim)).max(WIDE_OF_ROUND * search.settings.parallel() as f64);
    particles(search, dim, first * libm::exp2(generation as f64))
}

fn small_particles(Scene { search, space, .. }: &Scene) -> usize {
    let factor = if search.learns_covariance() { 1.0 } else { PLAIN };
    particles(search, space.dim(), factor * small(space.dim()))
}

pub(crate) fn wide(scene: &Scene, hints: &Hints, rng: &mut ChaCha8Rng) -> Option<Attempt> {
    let Scene { search, space, .. } = scene;
    let is_first = hints.evaluations == 0;
    let cloud = if is_first && (search.start.is_some() || search.scale.is_some()) {
        let is_given = search.scale.is_some() || matches!(search.method, Method::Scheme(_));
        Cloud::normal(space, space.origin(), |k| {
            let axis = &space.axes[k];
            if is_given { axis.scale } else { axis.own_breadth(axis.origin) }
        })
    } else {
        Cloud::wide(scene, &hints.findings.widening(), rng)
    };
    let mut positions =
        cloud.draw(scene, wide_particles(search, space.dim(), hints.generation), rng);
    if is_first && search.start.is_some() {
        positions[..space.dim()].copy_from_slice(&space.origin());
    }
    Some(swarm(search, cloud, positions))
}

pub(crate) fn local(scene: &Scene, hints: &Hints, rng: &mut ChaCha8Rng) -> Option<Attempt> {
    let widening = hints.findings.widening();
    let cloud = match scene.record {
        // A swarm may have lost the well that one of its particles fell into.
        Some(record) if !scene.is_settled && rng.random() => {
            Cloud::nearby(scene.space, record, rng)
        }
        Some(_) if widening.contains(&1.0) || scene.search.settings.noisy() => {
            Cloud::wide(scene, &widening, rng).spot(scene, rng)
        }
        // Where all is level or undefined, the box may be far too large.
        _ => Cloud::near_zero(scene.space, rng),
    };
    let positions = cloud.draw(scene, small_particles(scene), rng);
    Some(swarm(scene.search, cloud, positions))
}

fn swarm(search: &Search, Cloud { center, spread, .. }: Cloud, positions: Vec<f64>) -> Attempt {
    let covariance = (search.learns_covariance())
        .then(|| LearnedCovariance::new(center, Triangle::diagonal(&spread)));
    match Gibbs::new(spread, covariance, 0) {
        swarm if search.is_constrained() => constrained(search, Some(swarm), false, positions),
        swarm => Attempt::new(AnyMover::Gibbs(swarm), positions),
    }
}

fn constrained(
    search: &Search,
    swarm: Option<Gibbs>,
    is_broad: bool,
    positions: Vec<f64>,
) -> Attempt {
    Attempt::new(
        AnyMover::Constrained(Constrained::new(search.sides(), swarm, is_broad)),
        positions,
    )
}

pub(crate) fn finish(scene: &Scene, _: &Hints, _: &mut ChaCha8Rng) -> Option<Attempt> {
    if scene.search.is_constrained() {
        return Some(constrained(scene.search, None, false, scene.record?.position.clone()));
    }
    let (descent, mut positions) = Descent::from_point(scene, scene.record?)?;
    scene.reach.confine(&mut positions);
    Some(Attempt::new(AnyMover::Descent(descent), positions))
}

pub(crate) fn scout(scene: &Scene, hints: &Hints, rng: &mut ChaCha8Rng) -> Option<Attempt> {
    let (draw, minima) = (rng.random::<f64>(), &hints.findings.minima);
    let cloud = match scene.record {
        _ if draw < GUIDED_SCOUTS && minima.len() > 2 => Cloud::among(scene.space, minima, rng),
        Some(record) if draw >= 1.0 - GUIDED_SCOUTS => Cloud::nearby(scene.space, record, rng),
        _ => Cloud::wide(scene, &hints.findings.widening(), rng),
    };
    let sample = cloud.draw(scene, small_particles(scene), rng);
    if scene.search.is_constrained() {
        let is_first = hints.evaluations == 0;
        let is_broad = !is_first && rng.random_bool(BROAD_SCOUTS);
        let start = (is_first && scene.search.start.is_some()).then(|| scene.space.origin());
        return Some(constrained(scene.search, None, is_broad, start.unwrap_or(sample)));
    }
    Some(Attempt::new(AnyMover::Descent(Descent::from_sample(scene.space)), sample))
}

pub(crate) fn axial(scene: &Scene, hints: &Hints, _: &mut ChaCha8Rng) -> Option<Attempt> {
    let record = scene.record.filter(|_| scene.space.dim() > 0)?;
    let (swarm, mut positions) =
        Axial::new(scene.space, record, small_particles(scene), hints.evaluations);
    scene.reach.confine(&mut positions);
    Some(Attempt::new(AnyMover::Axial(swarm), positions))
}

/// The size of an assessment. It does not depend on the budget, which may change on resuming.
/// A few values show whether an outlier is as low as it seems.
pub(crate) fn repeats(scene: &Scene, findings: &Findings) -> usize {
    let most =
        if findings.outlier.is_some() { 0 } else { LARGEST_SWARM / scene.space.dim().max(1) };
    let repeats = ((scene.evaluations / REPEATS_PER).min(most as u64)).max(LEAST_REPEATS);
    (repeats as usize).next_multiple_of(scene.search.settings.parallel())
}

pub(crate) fn assessment(scene: &Scene, hints: &Hints, _: &mut ChaCha8Rng) -> Option<Attempt> {
    let best = hints.findings.urgent(scene.search).or(hints.consensus)?;
    let mut positions = best.position.repeat(repeats(scene, hints.findings));
    Reach::whole(scene.space).confine(&mut positions);
    Some(Attempt::new(AnyMover::Assessment(Assessment), positions))
}
