//! The least of gᵀp + pᵀ L Lᵀ p / 2 in a box and under linear inequalities.
//!
//! This is the dual method of Goldfarb and Idnani (1983). It begins at the free minimum, and takes
//! up one violated row after another. In z = Lᵀp the problem is to find a nearest point, so the
//! active rows need only an orthonormal basis.

use crate::triangle::Triangle;
use crate::vectors::{add, dot, norm};

/// A row holds if it misses by this share of its terms. Slopes from differences are no better, and
/// a constraint that is given twice must not count as two.
const SLOPPINESS: f64 = 1e-7;

pub(super) struct Program<'a> {
    /// L.
    pub(super) factor: &'a Triangle,
    /// g.
    pub(super) slope: &'a [f64],
    pub(super) rows: Vec<Row<'a>>,
    /// The least and greatest value of each coordinate of p.
    pub(super) sides: Vec<(f64, f64)>,
}

/// `normal`ᵀp ≤ `limit`, to within `rounding`.
pub(super) struct Row<'a> {
    pub(super) normal: &'a [f64],
    pub(super) limit: f64,
    pub(super) rounding: f64,
}

pub(super) struct Solution {
    pub(super) step: Vec<f64>,
    /// One for each row.
    pub(super) multipliers: Vec<f64>,
}

/// A row or a side of the box, in terms of z and at the length 1.
struct Face {
    /// The rows come first, and then each coordinate's low and high side.
    index: usize,
    normal: Vec<f64>,
    /// The length that the normal had.
    length: f64,
    multiplier: f64,
    /// The normal's parts along the basis of the faces before it, and the length of the rest.
    parts: Vec<f64>,
    height: f64,
    /// The direction of that rest.
    basis: Vec<f64>,
}

impl Program<'_> {
    /// `None` if the rows contradict each other.
    pub(super) fn solve(&self) -> Option<Solution> {
        let mut step = vec![0.0; self.slope.len()];
        let mut z = self.slope.to_vec();
        self.factor.solve(&mut z);
        self.shift(&mut step, -1.0, z);
        let lengths: Vec<f64> = self.rows.iter().map(|row| self.span(row.normal)).collect();
        let mut active = Vec::new();
        for _ in 0..50 + 10 * step.len() {
            let Some(index) = self.most_violated(&step, &lengths, &active) else {
                return self.solution(step, &active);
            };
            self.take_up(index, &mut step, &mut active)?;
            self.refine(&mut step, &active);
        }
        None
    }

    /// Moves p by `length` · `z`.
    fn shift(&self, step: &mut [f64], length: f64, mut z: Vec<f64>) {
        self.factor.solve_transposed(&mut z);
        add(step, length, &z);
    }

    /// How much a row can change across the box.
    fn span(&self, normal: &[f64]) -> f64 {
        normal.iter().zip(&self.sides).map(|(a, (low, high))| a.abs() * (high - low)).sum()
    }

    /// By how much p misses a face, in the face's own units.
    fn miss(&self, index: usize, step: &[f64]) -> f64 {
        match index.checked_sub(self.rows.len()) {
            None => dot(self.rows[index].normal, step) - self.rows[index].limit,
            Some(side) if side % 2 == 0 => self.sides[side / 2].0 - step[side / 2],
            Some(side) => step[side / 2] - self.sides[side / 2].1,
        }
    }

    fn most_violated(&self, step: &[f64], spans: &[f64], active: &[Face]) -> Option<usize> {
        let mut is_active = vec![false; self.rows.len() + 2 * step.len()];
        active.iter().for_each(|face| is_active[face.index] = true);
        let share = |index: usize| {
            let miss = Some(self.miss(index, step)).filter(|&miss| miss > 0.0)?;
            let (allowed, span) = match self.rows.get(index) {
                Some(row) => {
                    let terms: f64 = row.normal.iter().zip(step).map(|(a, p)| (a * p).abs()).sum();
                    (SLOPPINESS * terms + row.rounding, spans[index])
                }
                None => {
                    let (low, high) = self.sides[(index - self.rows.len()) / 2];
                    (f64::EPSILON * (high - low), high - low)
                }
            };
            (miss > allowed).then_some((index, miss / span))
        };
        let shares = (0..is_active.len()).filter(|&index| !is_active[index]).filter_map(share);
        shares.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }

    fn face(&self, index: usize) -> Face {
        let mut normal = vec![0.0; self.slope.len()];
        match index.checked_sub(self.rows.len()) {
            None => normal.copy_from_slice(self.rows[index].normal),
            Some(side) => normal[side / 2] = if side % 2 == 0 { -1.0 } else { 1.0 },
        }
        self.factor.solve(&mut normal);
        let length = norm(&normal).max(f64::MIN_POSITIVE);
        normal.iter_mut().for_each(|a| *a /= length);
        let (parts, basis) = (Vec::new(), Vec::new());
        Face { index, normal, length, multiplier: 0.0, parts, height: 0.0, basis }
    }

    /// Moves p onto a face and along the active ones. It leaves those whose multipliers reach 0.
    fn take_up(&self, index: usize, step: &mut [f64], active: &mut Vec<Face>) -> Option<()> {
        let mut face = self.face(index);
        loop {
            face.stand_on(active);
            // How fast each multiplier falls as the new one grows.
            let mut rates = face.parts.clone();
            for (i, other) in active.iter().enumerate().rev() {
                rates[i] /= other.height;
                let rate = rates[i];
                add(&mut rates, -rate, &other.parts);
            }
            let falling = rates.iter().enumerate().filter(|(_, rate)| **rate > 1e-13);
            let ends = falling.map(|(i, rate)| (i, active[i].multiplier.max(0.0) / rate));
            let whole = match face.height > 1e-11 {
                true => self.miss(index, step) / face.length / (face.height * face.height),
                false => f64::INFINITY,
            };
            let leaving = ends.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|end| end.1 < whole);
            let growth = Some(leaving.map_or(whole, |end| end.1)).filter(|t| t.is_finite())?;
            if whole.is_finite() {
                self.shift(step, -growth * face.height, face.basis.clone());
            }
            face.multiplier += growth;
            active
                .iter_mut()
                .zip(rates)
                .for_each(|(other, rate)| other.multiplier -= growth * rate);
            let Some((left, _)) = leaving else {
                active.push(face);
                return Some(());
            };
            leave(active, left);
        }
    }

    /// Puts p back on the active faces. The way from a far free minimum has cost it digits.
    fn refine(&self, step: &mut [f64], active: &[Face]) {
        let (mut lengths, mut z) = (Vec::new(), vec![0.0; step.len()]);
        for face in active {
            let miss = self.miss(face.index, step) / face.length;
            let length = (miss - dot(&face.parts, &lengths)) / face.height;
            add(&mut z, length, &face.basis);
            lengths.push(length);
        }
        self.shift(step, -1.0, z);
    }

    fn solution(&self, mut step: Vec<f64>, active: &[Face]) -> Option<Solution> {
        let mut multipliers = vec![0.0; self.rows.len()];
        for face in active {
            match face.index.checked_sub(self.rows.len()) {
                None => multipliers[face.index] = face.multiplier.max(0.0) / face.length,
                Some(side) if side % 2 == 0 => step[side / 2] = self.sides[side / 2].0,
                Some(side) => step[side / 2] = self.sides[side / 2].1,
            }
        }
        let is_finite = step.iter().chain(&multipliers).all(|number| number.is_finite());
        is_finite.then_some(Solution { step, multipliers })
    }
}

/// Removes a face. The later ones turn their basis away from its own, by Givens rotations.
fn leave(active: &mut Vec<Face>, left: usize) {
    let mut spare = active.remove(left).basis;
    for i in left..active.len() {
        let (face, later) = active[i..].split_first_mut().expect("i is in range");
        let part = face.parts.pop().expect("it stood on the face that has left");
        let height = norm(&[part, face.height]);
        let (cos, sin) = (part / height, face.height / height);
        let turn = |a: f64, b: f64| (cos * a + sin * b, cos * b - sin * a);
        face.height = height;
        for (own, spare) in face.basis.iter_mut().zip(&mut spare) {
            (*own, *spare) = turn(*spare, *own);
        }
        for Face { parts, .. } in later {
            (parts[i], parts[i + 1]) = turn(parts[i], parts[i + 1]);
        }
    }
}

impl Face {
    /// Splits the normal along the basis of `others`, by Gram–Schmidt. Twice is enough.
    fn stand_on(&mut self, others: &[Face]) {
        (self.basis, self.parts) = (self.normal.clone(), vec![0.0; others.len()]);
        for _ in 0..2 {
            for (part, other) in self.parts.iter_mut().zip(others) {
                let along = dot(&self.basis, &other.basis);
                add(&mut self.basis, -along, &other.basis);
                *part += along;
            }
        }
        self.height = norm(&self.basis);
        self.basis.iter_mut().for_each(|a| *a /= self.height.max(f64::MIN_POSITIVE));
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const DIM: usize = 4;

    fn program<'a>(factor: &'a Triangle, slope: &'a [f64], rows: &'a [Vec<f64>]) -> Program<'a> {
        let row = |row: &'a Vec<f64>| Row { normal: &row[1..], limit: row[0], rounding: 1e-13 };
        let rows = rows.iter().map(row).collect();
        Program { factor, slope, rows, sides: vec![(-1.0, 1.0); slope.len()] }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        /// Small whole numbers make rows that repeat, oppose each other and meet in one corner.
        #[test]
        fn a_solution_meets_the_conditions_of_karush_kuhn_and_tucker(
            entries in vec(0.2..2.0, DIM * DIM),
            slope in vec(-9.0..9.0, DIM),
            rows in vec((vec(-1..=1, DIM), 0..=1), 0..12),
            inside in vec(-1.0..1.0, DIM),
        ) {
            let rows: Vec<Vec<f64>> = (rows.into_iter())
                .map(|(normal, room)| {
                    let normal: Vec<f64> = normal.into_iter().map(f64::from).collect();
                    [vec![dot(&normal, &inside) + f64::from(room)], normal].concat()
                })
                .collect();
            let factor = Triangle::from_fn(DIM, |i, j| entries[i * DIM + j]);
            let Solution { step, multipliers } = program(&factor, &slope, &rows).solve().unwrap();
            let mut force = step.clone();
            factor.multiply_transposed(&mut force);
            factor.multiply(&mut force);
            add(&mut force, 1.0, &slope);
            for (row, &multiplier) in rows.iter().zip(&multipliers) {
                let miss = dot(&row[1..], &step) - row[0];
                prop_assert!(miss < 1e-6 && multiplier >= 0.0 && multiplier * miss > -1e-6);
                add(&mut force, multiplier, &row[1..]);
            }
            for (p, force) in step.iter().zip(force) {
                prop_assert!(((p - force).clamp(-1.0, 1.0) - p).abs() < 1e-6);
            }
        }
    }

    #[test]
    fn rows_that_contradict_each_other_or_the_box_have_no_solution() {
        let factor = Triangle::diagonal(&[1.0, 1.0]);
        let opposed = vec![vec![-0.1, 1.0, 1.0], vec![-0.1, -1.0, -1.0]];
        for rows in [opposed, vec![vec![-2.1, 1.0, 1.0]], vec![vec![-1.0, 0.0, 0.0]]] {
            assert!(program(&factor, &[0.0, 0.0], &rows).solve().is_none());
        }
    }
}
