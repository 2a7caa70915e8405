//! The violation r = Σ |gⱼ| over equalities + Σ max(0, gⱼ) over inequalities, and the cost f + β r.

use std::slice;

use super::evaluator::Evaluator;
use super::sample::{Priced, Sample};
use super::weights::{Gibbs, to_weights};
use crate::blocks::Blocks;
use crate::vector::{F64s, Row, on_path};
use crate::{CodePath, Constraint};

#[derive(Clone, Debug)]
pub(super) struct Prices {
    constraints: Vec<Constraint>,
    evaluator: Evaluator,
    /// v = Σ wⁱ rⁱ / Σ wⁱ at the last weighing.
    pub(super) mean_violation: f64,
}

impl Prices {
    pub(super) fn new(constraints: Vec<Constraint>) -> Self {
        Self { constraints, evaluator: Evaluator::default(), mean_violation: f64::NAN }
    }

    /// A point at which a constraint is not defined gets the cost NaN, and so no weight.
    pub(super) fn price(&mut self, path: CodePath, beta: f64, sample: &mut Sample) {
        let blank = || Blocks::new(1, sample.points.particles());
        let new = || Priced { beta, violations: blank(), costs: blank() };
        let priced = sample.priced.get_or_insert_with(new);
        priced.beta = beta;
        priced.violations.rows.fill(Row::ZERO);
        for constraint in &self.constraints {
            self.evaluator.evaluate(constraint.formula(), path, &sample.points, &mut priced.costs);
            let below_zero = if constraint.is_equality() { -1.0 } else { 0.0 };
            for (r, g) in priced.violations.rows.iter_mut().zip(&priced.costs.rows) {
                for (r, g) in r.0.iter_mut().zip(g.0) {
                    *r += if g < 0.0 { below_zero * g } else { g };
                }
            }
        }
        let terms = sample.values.rows.iter().zip(&priced.violations.rows);
        for (cost, (f, r)) in priced.costs.rows.iter_mut().zip(terms) {
            cost.0 = std::array::from_fn(|lane| f.0[lane] + beta * r.0[lane]);
        }
    }

    pub(super) fn average(&mut self, path: CodePath, alpha: f64, voters: &Sample) {
        let Some(Priced { violations, costs, .. }) = &voters.priced else { return };
        let mut sums = [Row::ZERO; 2];
        on_path!(path, |simd, W| {
            let gibbs = Gibbs::new(simd, alpha, &costs.rows);
            let zero = F64s::<_, 1>::splat(simd, 0.0);
            let (mut sum, mut total) = (zero, zero);
            for (cost, r) in costs.rows.iter().zip(&violations.rows) {
                let weight =
                    to_weights(gibbs.log2_weights(F64s::load(simd, slice::from_ref(cost))));
                let added = weight.mul_add(F64s::load(simd, slice::from_ref(r)), sum);
                (sum, total) = (weight.if_above(0.0, added, sum), total + weight);
            }
            sum.store(&mut sums);
            total.store(&mut sums[1..]);
        });
        self.mean_violation = sums[0].sum() / sums[1].sum();
    }
}
