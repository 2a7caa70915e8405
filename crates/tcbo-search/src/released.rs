//! Reading the state of strategy 1, which had one swarm at a time in units of the scale.

use serde::Deserialize;

use crate::ask_tell::State;
use crate::attempt::{Attempt, Context, Mover};
use crate::covariance::LearnedCovariance;
use crate::launch::Kind;
use crate::portfolio::Portfolio;
use crate::record::Found;
use crate::space::Axis;
use crate::swarm::Gibbs;
use crate::triangle::Triangle;

#[derive(Deserialize)]
pub(crate) struct ReleasedState {
    evaluations: u64,
    failed_evaluations: u64,
    best: Option<Found>,
    best_at: u64,
    restarts: Restarts,
    swarm: Swarm,
}

#[derive(Deserialize)]
struct Restarts {
    swarms: [u32; 4],
}

#[derive(Deserialize)]
struct Swarm {
    kind: Kind,
    steps: u32,
    positions: Vec<f64>,
    values: Vec<Option<f64>>,
    memory: Option<Memory>,
}

#[derive(Deserialize)]
struct Memory {
    /// The lower triangle, in a d × d array.
    covariance: Vec<f64>,
    center: Option<Vec<f64>>,
}

impl ReleasedState {
    /// The same points and counts, with the swarm as the first attempt of a portfolio. `None` if
    /// the parts do not fit together. Its verdict of `converged` is dropped, as it may be false.
    pub(crate) fn migrated(self, context: &Context) -> Option<State> {
        let (space, swarm) = (&context.space, self.swarm);
        let (dim, axes) = (space.dim(), &space.axes);
        let convert = |units: &[f64]| -> Vec<f64> {
            units.iter().zip(axes.iter().cycle()).map(|(&u, axis)| position(axis, u)).collect()
        };
        let covariance = match swarm.memory {
            Some(Memory { covariance, .. }) if covariance.len() != dim * dim => return None,
            Some(Memory { covariance, center }) => {
                let root = Triangle::from_fn(dim, |i, j| covariance[i * dim + j]).cholesky();
                let mut factor = Triangle::diagonal(&vec![1.0; dim]);
                factor.append(&axes.iter().map(|axis| axis.scale).collect::<Vec<_>>(), &root);
                let center = center.as_deref().or(swarm.positions.get(..dim))?;
                Some(LearnedCovariance::new(convert(center), factor))
            }
            None => None,
        };
        let spread = axes.iter().map(|axis| axis.scale).collect();
        let mover = Mover::Gibbs(Gibbs::new(spread, covariance, swarm.steps.into()));
        let mut attempt = Attempt::new(mover, convert(&swarm.positions));
        for &value in &swarm.values {
            attempt.waiting(dim).next()?;
            attempt.record(space, value);
        }

        // Its axial swarms had anisotropic noise, and began as wide ones do.
        let kind = if swarm.kind == Kind::Axial { Kind::Wide } else { swarm.kind };
        let mut portfolio = Portfolio::around(attempt, kind, dim);
        portfolio.ended = self.restarts.swarms.into_iter().map(u64::from).sum();
        let best = self.best.map(|best| Found { position: convert(&best.position), ..best });
        Some(State {
            evaluations: self.evaluations,
            failed_evaluations: self.failed_evaluations,
            improvements: best.iter().map(|best| (self.best_at, best.value)).collect(),
            // It did not keep the other values, so nothing may be claimed about them.
            has_varied: best.is_some(),
            best,
            portfolio,
        })
    }
}

/// The coordinate that strategy 1 evaluated for u = (x − origin) / scale.
fn position(axis: &Axis, u: f64) -> f64 {
    let is_at = |end: f64| !axis.is_open && u == (end - axis.origin) / axis.scale;
    match u {
        0.0 => axis.origin,
        _ if is_at(axis.low) => axis.low,
        _ if is_at(axis.high) => axis.high,
        _ => axis.confine(axis.origin + axis.scale * u),
    }
}
