//! A lower triangular matrix with so few entries that any dimension stays cheap.
//!
//! Up to d = 200 it is the whole triangle. Above, it is blocks along the diagonal, which narrow
//! as d grows, down to the diagonal itself from about d = 900.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::vectors::{add, dot};

/// The largest dimension with the whole triangle.
const WHOLE: usize = 200;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Triangle {
    dim: usize,
    /// Each column from the diagonal to the end of its block, in `width` places.
    entries: Vec<f64>,
}

impl Triangle {
    /// The matrix with `entry(i, j)` in row i and column j, where it has room.
    pub(crate) fn from_fn(dim: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut matrix = Self { dim, entries: vec![0.0; dim * width(dim)] };
        for (j, places) in columns(dim) {
            matrix.entries[places].iter_mut().zip(j..).for_each(|(a, i)| *a = entry(i, j));
        }
        matrix
    }

    pub(crate) fn diagonal(entries: &[f64]) -> Self {
        Self::from_fn(entries.len(), |i, j| if i == j { entries[j] } else { 0.0 })
    }

    pub(crate) fn width(&self) -> usize {
        width(self.dim)
    }

    pub(crate) fn diagonal_entry(&self, k: usize) -> f64 {
        self.entries[k * self.width()]
    }

    pub(crate) fn is_sound(&self, dim: usize) -> bool {
        (self.dim, self.entries.len()) == (dim, dim * width(dim))
            && self.entries.iter().all(|a| a.is_finite())
    }

    pub(crate) fn scale(&mut self, factor: f64) {
        self.entries.iter_mut().for_each(|a| *a *= factor);
    }

    /// Adds the lower triangle of `weight` · v vᵀ.
    pub(crate) fn add_outer_product(&mut self, weight: f64, v: &[f64]) {
        if self.width() == 1 {
            return self.entries.iter_mut().zip(v).for_each(|(a, v)| *a += weight * v * v);
        }
        for (j, places) in columns(self.dim) {
            add(&mut self.entries[places], weight * v[j], &v[j..]);
        }
    }

    /// v ← L v.
    pub(crate) fn multiply(&self, v: &mut [f64]) {
        if self.width() == 1 {
            return v.iter_mut().zip(&self.entries).for_each(|(v, a)| *v *= a);
        }
        let mut product = vec![0.0; v.len()];
        for (j, places) in columns(self.dim) {
            add(&mut product[j..], v[j], &self.entries[places]);
        }
        v.copy_from_slice(&product);
    }

    /// v ← L⁻¹v, with 0 for a direction that L lacks.
    pub(crate) fn solve(&self, v: &mut [f64]) {
        let quotient = |v: f64, pivot: f64| if pivot > 0.0 { v / pivot } else { 0.0 };
        if self.width() == 1 {
            return v.iter_mut().zip(&self.entries).for_each(|(v, &a)| *v = quotient(*v, a));
        }
        for (j, places) in columns(self.dim) {
            let column = &self.entries[places];
            let solved = quotient(v[j], column[0]);
            v[j] = solved;
            add(&mut v[j + 1..], -solved, &column[1..]);
        }
    }

    /// v ← Lᵀv.
    pub(crate) fn multiply_transposed(&self, v: &mut [f64]) {
        for (j, places) in columns(self.dim) {
            v[j] = dot(&v[j..j + places.len()], &self.entries[places]);
        }
    }

    /// v ← L⁻ᵀv.
    pub(crate) fn solve_transposed(&self, v: &mut [f64]) {
        for (j, places) in columns(self.dim).rev() {
            let column = &self.entries[places];
            v[j] = (v[j] - dot(&v[j + 1..j + column.len()], &column[1..])) / column[0];
        }
    }

    /// The Cholesky factor of the symmetric matrix with this lower triangle. Where that is not
    /// positive definite, a small pivot takes the place of the one that fails.
    pub(crate) fn cholesky(mut self) -> Self {
        let width = self.width();
        let diagonal: Vec<f64> = self.entries.iter().step_by(width).copied().collect();
        for (j, places) in columns(self.dim) {
            let (column, later) = self.entries[places.start..].split_at_mut(width);
            let column = &mut column[..places.len()];
            if column[0] <= 1e-13 * diagonal[j].abs() {
                column.fill(0.0);
                column[0] = 0.1 * diagonal[j].abs().sqrt();
                continue;
            }
            let pivot = column[0].sqrt();
            column.iter_mut().for_each(|a| *a /= pivot);
            for (i, later) in (1..column.len()).zip(later.chunks_exact_mut(width)) {
                add(later, -column[i], &column[i..]);
            }
        }
        self
    }

    /// L ← L · diag(`stretch`) · `other`.
    pub(crate) fn append(&mut self, stretch: &[f64], other: &Self) {
        let width = self.width();
        for (j, places) in columns(self.dim) {
            let (column, later) = self.entries[places.start..].split_at_mut(width);
            let (column, other) = (&mut column[..places.len()], &other.entries[places]);
            column.iter_mut().for_each(|a| *a *= stretch[j] * other[0]);
            for (i, later) in (1..column.len()).zip(later.chunks_exact(width)) {
                add(&mut column[i..], stretch[j + i] * other[i], later);
            }
        }
    }
}

/// The width of the blocks, which are as equal as they can be.
fn width(dim: usize) -> usize {
    let dim = dim.max(1);
    let widest = (0..3).fold(WHOLE, |width, _| width * WHOLE / dim).max(1);
    dim.div_ceil(dim.div_ceil(widest))
}

/// Each column's number and its places among the entries.
fn columns(dim: usize) -> impl DoubleEndedIterator<Item = (usize, Range<usize>)> {
    let width = width(dim);
    (0..dim).step_by(width).flat_map(move |first| {
        let end = dim.min(first + width);
        (first..end).map(move |j| (j, j * width..j * width + end - j))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Dimensions with the whole triangle, with blocks of unequal size, and with the diagonal.
    const DIMS: [usize; 4] = [1, 7, 401, 1000];

    fn example(dim: usize, phase: f64) -> Triangle {
        let entry = |i: usize, j: usize| libm::sin(phase + (3 * i + 7 * j) as f64);
        Triangle::from_fn(dim, |i, j| if i == j { 2.0 + entry(i, j) } else { 0.1 * entry(i, j) })
    }

    fn assert_close(a: &[f64], b: &[f64]) {
        assert!(a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-11), "{a:?} {b:?}");
    }

    #[test]
    fn a_product_undone_factor_by_factor() {
        for dim in DIMS {
            let v: Vec<f64> = (0..dim).map(|k| libm::cos(k as f64)).collect();
            let stretch: Vec<f64> = v.iter().map(|v| 2.0 + v).collect();
            let (first, second) = (example(dim, 0.0), example(dim, 1.0));
            let (mut product, mut w) = (first.clone(), v.clone());
            product.append(&stretch, &second);
            product.multiply(&mut w);
            [first, Triangle::diagonal(&stretch), second].iter().for_each(|l| l.solve(&mut w));
            assert_close(&w, &v);
        }
    }

    #[test]
    fn the_factor_of_l_times_its_transpose_is_l() {
        for dim in DIMS {
            let (factor, mut square) = (example(dim, 0.0), Triangle::diagonal(&vec![0.0; dim]));
            for j in 0..dim {
                let mut column: Vec<f64> = (0..dim).map(|i| f64::from(i == j)).collect();
                factor.multiply(&mut column);
                square.add_outer_product(1.0, &column);
            }
            assert_close(&square.cholesky().entries, &factor.entries);
        }
    }
}
