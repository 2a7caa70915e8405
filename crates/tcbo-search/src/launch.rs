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

/// What a new attempt may know of those before it.
pub(crate) struct Hints<'a> {
    /// How many earlier attempts of its kind ended at a new place.
    pub(crate) generation: u64,
    /// The evaluations of its kind so far.
    pub(crate) evaluations: u64,
    pub(crate) findings: &'a Findings,
}

/// The size of a swarm that is `factor` times a small one. A small one has 4 + 5 ln d particles,
/// a few more than the 4 + 3 ln d of CMA-ES, since they come in mirrored pairs.
fn particles(search: &Search, dim: usize, factor: f64) -> usize {
    let small = 4.0 + 5.0 * libm::log(dim.max(1) as f64);
    let largest = (LARGEST_SWARM / dim.max(1)).max((PLAIN * small) as usize);
    search.settings.particles.unwrap_or(((factor * small) as usize).min(largest))
}

/// It doubles with each generation, as in IPOP-CMA-ES.
pub(crate) fn wide_particles(search: &Search, dim: usize, generation: u64) -> usize {
    let first = if search.learns_covariance() { WIDE } else { PLAIN };
    particles(search, dim, first * libm::exp2(generation as f64))
}

fn small_particles(Scene { search, space, .. }: &Scene) -> usize {
    particles(search, space.dim(), if search.learns_covariance() { 1.0 } else { PLAIN })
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
        Some(_) if widening.contains(&1.0) => Cloud::wide(scene, &widening, rng).spot(scene, rng),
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
        swarm if search.is_constrained() => constrained(search, Some(swarm), positions),
        swarm => Attempt::new(AnyMover::Gibbs(swarm), positions),
    }
}

fn constrained(search: &Search, swarm: Option<Gibbs>, positions: Vec<f64>) -> Attempt {
    Attempt::new(AnyMover::Constrained(Constrained::new(search.sides(), swarm)), positions)
}

pub(crate) fn finish(scene: &Scene, _: &Hints, _: &mut ChaCha8Rng) -> Option<Attempt> {
    if scene.search.is_constrained() {
        return Some(constrained(scene.search, None, scene.record?.position.clone()));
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
        let is_opening = hints.evaluations == 0 && scene.search.start.is_some();
        return Some(constrained(
            scene.search,
            None,
            if is_opening { scene.space.origin() } else { sample },
        ));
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
