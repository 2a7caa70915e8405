//! A covariance C = L Lᵀ, by its Cholesky factor.
//!
//! The loops are written out because a linear algebra library orders its sums by processor.

/// The diagonal of C is raised by this share, so that a flat swarm still has a Cholesky factor.
pub(crate) const RIDGE: f64 = 1e-13;

/// The Cholesky factor L, by rows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Metric {
    dim: usize,
    factor: Vec<f64>,
}

impl Metric {
    /// Factors the `dim` × `dim` matrix whose lower triangle is given. A direction without
    /// variance gets a zero column.
    pub(crate) fn set(&mut self, dim: usize, covariance: &[f64]) {
        self.dim = dim;
        self.factor.resize(dim * dim, 0.0);
        for i in 0..dim {
            let (above, row) = self.factor.split_at_mut(i * dim);
            for (j, earlier) in above.chunks_exact(dim).enumerate() {
                let rest = covariance[i * dim + j] - dot(&row[..j], earlier);
                row[j] = quotient(rest, earlier[j]);
            }
            let rest = covariance[i * dim + i] * (1.0 + RIDGE) - dot(&row[..i], &row[..i]);
            row[i] = rest.max(0.0).sqrt();
        }
    }

    /// Row i of L, up to the diagonal.
    #[inline(always)]
    pub(crate) fn row(&self, i: usize) -> &[f64] {
        &self.factor[i * self.dim..][..=i]
    }

    /// v ← L v.
    pub(crate) fn shape(&self, v: &mut [f64]) {
        for (i, row) in self.factor.chunks_exact(self.dim).enumerate().rev() {
            v[i] = dot(&v[..=i], row);
        }
    }
}

/// Adds `weight` · v vᵀ to the lower triangle of `matrix`.
pub(crate) fn add_outer_product(matrix: &mut [f64], weight: f64, v: &[f64]) {
    for (i, row) in matrix.chunks_exact_mut(v.len()).enumerate() {
        let scaled = weight * v[i];
        row[..=i].iter_mut().zip(v).for_each(|(entry, v)| *entry += scaled * v);
    }
}

/// Σ aₖ bₖ over the shorter slice.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn quotient(numerator: f64, pivot: f64) -> f64 {
    if pivot > 0.0 { numerator / pivot } else { 0.0 }
}
