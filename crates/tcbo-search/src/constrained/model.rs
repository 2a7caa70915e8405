//! A quadratic model of the Lagrangian with linear ones of the constraints, and the steps that
//! it proposes.

use serde::{Deserialize, Serialize};

use super::outputs::Sample;
use super::quadratic::{Program, Row, Solution};
use super::{difference, is_sound, slopes};
use crate::mover::Scene;
use crate::space::Space;
use crate::triangle::Triangle;
use crate::vectors::{add, dot};

/// How far the first step may go, in breadths.
const FIRST_LIMIT: f64 = 1.5;
/// The first B would take a step of this many breadths in each coordinate.
const FIRST_STEP: f64 = 3.0;
/// One step softens all of B by at most this factor,
const SOFTEST: f64 = 0.3;
/// and B along the step by at most this.
const DAMPING: f64 = 0.2;
/// In a step toward feasibility, what the remaining distance counts beside the step's own length.
const URGENCY: f64 = 1e3;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Model {
    /// The point that it is about.
    pub(super) at: Sample,
    /// The value's slope, and then each constraint's.
    slopes: Vec<Vec<f64>>,
    /// The lower triangle of the Lagrangian's Hessian B, once there has been a plan for the value.
    curvature: Option<Triangle>,
    /// Whether B is still the first guess.
    is_guess: bool,
    pub(super) multipliers: Vec<f64>,
    /// How far a step may go in each coordinate, in breadths.
    limits: Vec<f64>,
    /// The step that led here.
    last_step: Vec<f64>,
}

impl Model {
    pub(super) fn new(at: Sample) -> Self {
        let (dim, count) = (at.position.len(), at.constraints.len());
        Self {
            at,
            slopes: vec![vec![0.0; dim]; 1 + count],
            curvature: None,
            is_guess: true,
            multipliers: vec![0.0; count],
            limits: vec![FIRST_LIMIT; dim],
            last_step: vec![0.0; dim],
        }
    }

    pub(super) fn is_sound(&self, dim: usize, count: usize) -> bool {
        let vectors = [&self.at.position, &self.limits, &self.last_step];
        vectors.into_iter().chain(&self.slopes).all(|vector| is_sound(vector, dim))
            && [&self.at.constraints, &self.multipliers].iter().all(|it| is_sound(it, count))
            && self.slopes.len() == 1 + count
            && self.curvature.as_ref().is_none_or(|curvature| curvature.is_sound(dim))
    }

    /// Whether constraint j is one half of an equality.
    pub(super) fn is_paired(&self, j: usize) -> bool {
        let opposes =
            |other: &Vec<f64>| other.iter().zip(&self.slopes[1 + j]).all(|(a, b)| *a == -b);
        (j > 0 && opposes(&self.slopes[j])) || self.slopes.get(2 + j).is_some_and(opposes)
    }

    /// How far rounding may move the value, which is output 0, or a constraint.
    pub(super) fn rounding(&self, space: &Space, output: usize) -> f64 {
        let terms = space.axes.iter().zip(&self.at.position).zip(&self.slopes[output]);
        let terms: f64 = terms.map(|((axis, &t), a)| a.abs() * axis.magnitude(t)).sum();
        f64::EPSILON * (self.at.output(output).unwrap_or(0.0).abs() + terms)
    }

    /// How far rounding may move the Lagrangian.
    pub(super) fn blur(&self, space: &Space) -> f64 {
        self.terms().map(|(output, weight)| weight * self.rounding(space, output)).sum()
    }

    /// The outputs that the Lagrangian has, and their weights.
    fn terms(&self) -> impl Iterator<Item = (usize, f64)> {
        let weights = [1.0].into_iter().chain(self.multipliers.iter().copied());
        weights.enumerate().filter(|&(_, weight)| weight > 0.0)
    }

    /// The Lagrangian's slope, with `map` applied to each term.
    fn slope(&self, map: fn(f64) -> f64) -> Vec<f64> {
        let mut sum = vec![0.0; self.at.position.len()];
        for (output, weight) in self.terms() {
            sum.iter_mut().zip(&self.slopes[output]).for_each(|(sum, &a)| *sum += weight * map(a));
        }
        sum
    }

    pub(super) fn breadths(&self, space: &Space) -> Vec<f64> {
        space.axes.iter().zip(&self.at.position).map(|(axis, &t)| axis.breadth(t)).collect()
    }

    /// The length of a step in breadths.
    pub(super) fn length(&self, space: &Space, step: &[f64]) -> f64 {
        step.iter().zip(self.breadths(space)).map(|(p, b)| p.abs() / b).fold(0.0, f64::max)
    }

    /// The most that an output changes if each coordinate moves by its length.
    pub(super) fn steepness(&self, output: usize, lengths: &[f64]) -> f64 {
        self.slopes[output].iter().zip(lengths).map(|(a, length)| a.abs() * length).sum()
    }

    /// For each coordinate, this share of the distance over which the Lagrangian bends by its own
    /// size. Until that is known, the coordinate's size stands for it.
    pub(super) fn probe_lengths(&self, space: &Space, share: f64) -> Vec<f64> {
        let size = self.blur(space) / f64::EPSILON;
        let length = |(k, breadth): (usize, f64)| {
            let magnitude = space.axes[k].magnitude(self.at.position[k]);
            let distance = match &self.curvature {
                Some(curvature) => {
                    (size / curvature.diagonal_entry(k)).sqrt().max(1e-3 * magnitude)
                }
                None => magnitude.max(1e-2 * breadth),
            };
            let distance = if distance > 1e-280 { distance.min(breadth) } else { breadth };
            (share * distance).max(1e-13 * magnitude)
        };
        self.breadths(space).into_iter().enumerate().map(length).collect()
    }

    /// How far each coordinate can move down and up. An integer stays.
    pub(super) fn room(&self, Scene { space, reach, .. }: &Scene) -> Vec<(f64, f64)> {
        let room = |(k, &t): (usize, &f64)| match &space.axes[k] {
            axis if axis.is_integer => (0.0, 0.0),
            axis => (
                (axis.low - t).max(-reach.room(space, k, t, -1.0)),
                (axis.high - t).min(reach.room(space, k, t, 1.0)),
            ),
        };
        self.at.position.iter().enumerate().map(room).collect()
    }

    /// The room that a step may use.
    fn sides(&self, scene: &Scene) -> Vec<(f64, f64)> {
        let most = self.limits.iter().zip(self.breadths(scene.space)).map(|(limit, b)| limit * b);
        let sides = self.room(scene).into_iter().zip(most);
        sides.map(|((low, high), most)| (low.max(-most), high.min(most))).collect()
    }

    /// Moves to a point, and gives the step. The limits follow it, and shrink most in a coordinate
    /// that goes to and fro between them.
    pub(super) fn move_to(&mut self, space: &Space, to: Sample, was_shortened: bool) -> Vec<f64> {
        let step = difference(&to.position, &self.at.position);
        let lengths: Vec<f64> =
            step.iter().zip(self.breadths(space)).map(|(p, b)| p.abs() / b).collect();
        let used =
            lengths.iter().zip(&self.limits).map(|(own, limit)| own / limit).fold(0.0, f64::max);
        for (k, limit) in self.limits.iter_mut().enumerate() {
            let turns = step[k] * self.last_step[k] < 0.0 && lengths[k] > 0.9 * used * *limit;
            *limit = match (was_shortened, turns) {
                (false, true) if used > 0.9 => 0.7 * *limit,
                (false, _) => limit.max(4.0 * lengths[k]),
                (true, false) => *limit * (10.0 * used).clamp(0.3, 1.0),
                (true, true) => *limit * (3.0 * used).clamp(0.1, 1.0),
            };
        }
        self.at = to;
        self.last_step.clone_from(&step);
        step
    }

    /// Renews the slopes, and corrects B by their change over `step`, by the BFGS formula.
    pub(super) fn learn(&mut self, probes: &[Sample], step: Option<&[f64]>) {
        let before = self.slope(|a| a);
        slopes::read(&self.at, probes, &mut self.slopes);
        let mut y = difference(&self.slope(|a| a), &before);
        let Some((s, curvature)) = step.zip(self.curvature.as_mut()) else { return };
        let (factor, mut bs) = (curvature.clone().cholesky(), s.to_vec());
        factor.multiply_transposed(&mut bs);
        let (sbs, sy) = (dot(&bs, &bs), dot(s, &y));
        factor.multiply(&mut bs);
        if !(sbs.is_normal() && sy.is_finite()) {
            return;
        }
        // A model that is too stiff mends slowly, so all of it gives way (Oren's scaling).
        let stiffest = if std::mem::take(&mut self.is_guess) { f64::MAX } else { 1.0 };
        let tau = if sy > 0.0 { (sy / sbs).clamp(SOFTEST, stiffest) } else { 1.0 };
        curvature.scale(tau);
        bs.iter_mut().for_each(|entry| *entry *= tau);
        let sbs = tau * sbs;
        // Powell's damping keeps B positive where the Lagrangian bends down.
        let share = if sy < DAMPING * sbs { (1.0 - DAMPING) * sbs / (sbs - sy) } else { 1.0 };
        y.iter_mut().zip(&bs).for_each(|(y, bs)| *y = share * *y + (1.0 - share) * bs);
        curvature.add_outer_product(1.0 / dot(s, &y), &y);
        curvature.add_outer_product(-1.0 / sbs, &bs);
    }

    /// Drops B and the limits, which slopes that were only rounding have taught.
    pub(super) fn forget(&mut self) {
        (self.curvature, self.is_guess) = (None, true);
        self.limits.fill(FIRST_LIMIT);
    }

    /// A diagonal B, from how much each coordinate changes the Lagrangian's terms.
    fn guess_curvature(&self, space: &Space) -> Triangle {
        let breadths = self.breadths(space);
        let changes: Vec<f64> =
            self.slope(f64::abs).iter().zip(&breadths).map(|(a, b)| a * b).collect();
        let most = changes.iter().copied().fold(0.0, f64::max);
        let least = if most > 0.0 { 1e-8 * most } else { 1.0 };
        let entries = changes.iter().zip(&breadths).map(|(c, b)| c.max(least) / FIRST_STEP / b / b);
        Triangle::diagonal(&entries.collect::<Vec<_>>())
    }

    /// As [`Self::descend`], and it keeps the multipliers.
    pub(super) fn plan(&mut self, scene: &Scene, excess: &[f64]) -> Option<Vec<f64>> {
        if self.curvature.is_none() {
            // B needs multipliers, and they need a B.
            let guess = self.guess_curvature(scene.space);
            self.multipliers = self.solve(scene, guess, &self.slopes[0], excess)?.multipliers;
            self.curvature = Some(self.guess_curvature(scene.space));
        }
        let solution = self.solve(scene, self.curvature.clone()?, &self.slopes[0], excess)?;
        self.multipliers = solution.multipliers;
        Some(solution.step)
    }

    /// The step to the model's least value where each constraint has fallen by its `excess`, if
    /// there is such a place.
    pub(super) fn descend(&self, scene: &Scene, excess: &[f64]) -> Option<Vec<f64>> {
        Some(self.solve(scene, self.curvature.clone()?, &self.slopes[0], excess)?.step)
    }

    /// The step to the nearest such place.
    pub(super) fn project(&self, scene: &Scene, excess: &[f64]) -> Option<Vec<f64>> {
        let metric: Vec<f64> = self.breadths(scene.space).iter().map(|b| 1.0 / b / b).collect();
        let level = vec![0.0; metric.len()];
        Some(self.solve(scene, Triangle::diagonal(&metric), &level, excess)?.step)
    }

    fn solve(&self, scene: &Scene, b: Triangle, slope: &[f64], excess: &[f64]) -> Option<Solution> {
        let rows = (0..excess.len()).map(|j| self.row(scene.space, j, &self.slopes[1 + j], excess));
        Program { factor: &b.cholesky(), slope, rows: rows.collect(), sides: self.sides(scene) }
            .solve()
    }

    fn row<'a>(&self, space: &Space, j: usize, normal: &'a [f64], excess: &[f64]) -> Row<'a> {
        Row { normal, limit: -excess[j], rounding: self.rounding(space, 1 + j) }
    }

    /// A short step that makes the greatest `excess` / `unit` least. That is one more coordinate.
    pub(super) fn restore(&self, scene: &Scene, excess: &[f64], units: &[f64]) -> Option<Vec<f64>> {
        let (breadths, dim) = (self.breadths(scene.space), scene.space.dim());
        let counted = || (0..units.len()).filter(|&j| units[j] > 0.0);
        let share = |j: usize| excess[j] / units[j];
        let worst = counted().max_by(|&a, &b| share(a).total_cmp(&share(b)))?;
        let normals: Vec<_> =
            counted().map(|j| [&self.slopes[1 + j][..], &[-units[j]]].concat()).collect();
        let rows =
            counted().zip(&normals).map(|(j, normal)| self.row(scene.space, j, normal, excess));
        let mut stiffness: Vec<f64> = breadths.iter().map(|breadth| 1.0 / breadth).collect();
        stiffness.push(URGENCY * units[worst] / self.steepness(1 + worst, &breadths));
        let sides = [self.sides(scene), vec![(0.0, 2.0 * share(worst).max(0.0))]].concat();
        let (factor, slope) = (&Triangle::diagonal(&stiffness), &vec![0.0; dim + 1]);
        Some(Program { factor, slope, rows: rows.collect(), sides }.solve()?.step[..dim].to_vec())
    }

    /// What the linear models expect after a step.
    pub(super) fn predict(&self, step: &[f64]) -> Sample {
        let mut sample = self.at.clone();
        add(&mut sample.position, 1.0, step);
        sample.value = sample.value.map(|value| value + dot(&self.slopes[0], step));
        let constraints = sample.constraints.iter_mut().zip(&self.slopes[1..]);
        constraints.for_each(|(constraint, slope)| *constraint += dot(slope, step));
        sample
    }
}
