//! Reading the states of earlier strategies. Each keeps its record, its counts, its swarms and the
//! very points that it was waiting for. Its verdict of `converged` is dropped, as it may be false.

use serde::Deserialize;

use crate::attempt::{AnyMover, Attempt};
use crate::covariance::LearnedCovariance;
use crate::portfolio::{Lane, Portfolio};
use crate::record::{Evaluation, Found, Ledger};
use crate::space::{Axis, Space};
use crate::state::State;
use crate::strategy::Kind;
use crate::swarm::Gibbs;
use crate::triangle::Triangle;

/// The state of release 0.2.0, which had one attempt in each step.
#[derive(Deserialize)]
pub(crate) struct Strategy2 {
    #[serde(flatten)]
    ledger: Ledger,
    portfolio: Lanes,
}

#[derive(Deserialize)]
struct Lanes {
    current: Attempt,
    kind: Kind,
    /// The last is that of the nearby swarms, which are no more.
    lanes: Vec<Lane>,
    ended: u64,
    minima: Vec<Found>,
}

impl Strategy2 {
    pub(crate) fn migrated(self, space: &Space) -> State {
        let Lanes { current, kind, lanes, ended, minima } = self.portfolio;
        let mut portfolio = Portfolio::new(space.dim());
        portfolio
            .lanes
            .iter_mut()
            .zip(lanes)
            .take(Kind::Local as usize + 1)
            .for_each(|(new, old)| *new = old);
        // A scout may have been sent blindly far away.
        portfolio.lanes[Kind::Scout as usize].attempt = None;
        (portfolio.ended, portfolio.findings.minima) = (ended, minima);
        let turn = (kind as usize, current.waiting(space.dim()).len());
        portfolio.lanes[kind as usize].attempt = Some(current);
        State::with(self.ledger, portfolio, vec![turn])
    }
}

/// The state of release 0.1.0, which had one swarm at a time, in units of the scale.
#[derive(Deserialize)]
pub(crate) struct Strategy1 {
    #[serde(flatten)]
    ledger: Ledger,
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

impl Strategy1 {
    /// Its swarm becomes the wide one. `None` if the parts do not fit together.
    pub(crate) fn migrated(self, space: &Space) -> Option<State> {
        let Self { mut ledger, best_at, restarts, swarm } = self;
        let (dim, axes) = (space.dim(), &space.axes);
        let convert = |units: &[f64]| -> Vec<f64> {
            units.iter().zip(axes.iter().cycle()).map(|(&u, axis)| position(axis, u)).collect()
        };
        let spread: Vec<f64> = axes.iter().map(|axis| axis.scale).collect();
        let covariance = match swarm.memory {
            Some(Memory { covariance, .. }) if covariance.len() != dim * dim => return None,
            Some(Memory { covariance, center }) => {
                let root = Triangle::from_fn(dim, |i, j| covariance[i * dim + j]).cholesky();
                let mut factor = Triangle::diagonal(&vec![1.0; dim]);
                factor.append(&spread, &root);
                let center = center.as_deref().or(swarm.positions.get(..dim))?;
                Some(LearnedCovariance::new(convert(center), factor))
            }
            None => None,
        };
        let mover = AnyMover::Gibbs(Gibbs::new(spread, covariance, swarm.steps.into()));
        let mut current = Attempt::new(mover, convert(&swarm.positions));
        for value in swarm.values {
            current.waiting(dim).next()?;
            current.take(space, &Evaluation { value, outputs: None });
        }
        if let Some(best) = &mut ledger.best {
            best.position = convert(&best.position);
            // It did not keep the other values, so nothing may be claimed about them.
            (ledger.improvements, ledger.has_varied) = (vec![(best_at, best.value)], true);
        }
        let ended = restarts.swarms.into_iter().map(u64::from).sum();
        let (kind, lanes, minima) = (Kind::Wide, Vec::new(), Vec::new());
        let portfolio = Lanes { current, kind, lanes, ended, minima };
        Some(Strategy2 { ledger, portfolio }.migrated(space))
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
