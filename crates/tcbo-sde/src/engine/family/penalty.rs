//! Constraints by an adaptive penalty: the weights go by f + β r, where r is the violation.
//!
//! With the swarm's mean violation v and the growth η, each step ends with
//!
//! ```text
//! θ ← η θ                                        if v ≤ 1/√θ,
//! θ ← min(θ/η, 10⁵),  β ← min(η β, 10¹⁵)         otherwise.
//! ```

use crate::engine::archive::Archive;
use crate::engine::member::{Member, Poll, Site};
use crate::engine::prices::Prices;
use crate::scheme::MAX_PENALTY;
use crate::{Constraints, Scheme};

/// After a long feasible stretch, θ comes back to this at the first violation.
const MAX_STRICTNESS: f64 = 1e5;

#[derive(Clone, Debug)]
pub(in crate::engine) struct Penalty {
    constraints: Constraints,
    prices: Prices,
    /// θ.
    strictness: f64,
}

impl Member for Penalty {
    fn new(old: Option<Self>, site: &Site<'_>) -> Option<Self> {
        let constraints = Some(&site.scheme.constraint).filter(|given| !given.is_empty())?;
        old.filter(|old| old.constraints == *constraints).or_else(|| {
            // The scheme's check has parsed them before.
            let prices = Prices::new(constraints.parse(site.dim).ok()?);
            Some(Self { constraints: constraints.clone(), prices, strictness: 1.0 })
        })
    }

    fn archive(&mut self, archive: &mut Archive) {
        archive.number("penalty.theta", &mut self.strictness);
    }

    fn weigh<'a>(&'a mut self, poll: &mut Poll<'a>) {
        self.prices.price(poll.path, poll.scheme.penalty, poll.swarm);
        poll.prices = Some(&mut self.prices);
    }

    fn finish(&mut self, scheme: &mut Scheme) {
        let (violation, growth) = (self.prices.mean_violation, scheme.penalty_growth);
        if violation <= 1.0 / self.strictness.sqrt() {
            self.strictness *= growth;
        } else if !violation.is_nan() {
            self.strictness = (self.strictness / growth).min(MAX_STRICTNESS);
            scheme.penalty = (scheme.penalty * growth).min(MAX_PENALTY);
        }
    }

    fn moves(&self, _: &Scheme) -> bool {
        false
    }
}
