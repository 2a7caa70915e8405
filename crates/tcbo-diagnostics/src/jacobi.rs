//! Singular vectors by Hestenes' one-sided Jacobi method.
//!
//! nalgebra 0.35's own `SVD` returns wrong factors for some nearly singular matrices, which a flat
//! swarm gives. The property tests of the principal axes meet such matrices.

use nalgebra::DMatrix;

/// Convergence is quadratic, and takes about ten sweeps.
const MOST_SWEEPS: usize = 60;

/// (AV, V) for an orthogonal V that makes the columns of AV orthogonal, the longest first.
/// Their lengths are the singular values of A, whose entries must be of moderate size.
pub(crate) fn orthogonalised(mut a: DMatrix<f64>) -> (DMatrix<f64>, DMatrix<f64>) {
    let size = a.ncols();
    let mut v = DMatrix::identity(size, size);
    let negligible = a.norm_squared() * f64::EPSILON * f64::EPSILON;
    let least_cosine = f64::EPSILON * (size as f64).sqrt();
    for _ in 0..MOST_SWEEPS {
        let mut settled = true;
        for (j, k) in (0..size).flat_map(|j| (j + 1..size).map(move |k| (j, k))) {
            let (x, y) = (a.column(j), a.column(k));
            let (xx, yy, xy) = (x.dot(&x), y.dot(&y), x.dot(&y));
            if xx.min(yy) > negligible && xy.abs() > least_cosine * (xx * yy).sqrt() {
                let zeta = (yy - xx) / (2.0 * xy);
                let tangent = zeta.signum() / (zeta.abs() + libm::hypot(1.0, zeta));
                rotate(&mut a, (j, k), tangent);
                rotate(&mut v, (j, k), tangent);
                settled = false;
            }
        }
        if settled {
            break;
        }
    }
    let lengths: Vec<f64> = a.column_iter().map(|column| column.norm()).collect();
    let mut order: Vec<usize> = (0..size).collect();
    order.sort_by(|&j, &k| lengths[k].total_cmp(&lengths[j]));
    (a.select_columns(&order), v.select_columns(&order))
}

fn rotate(matrix: &mut DMatrix<f64>, (j, k): (usize, usize), tangent: f64) {
    let cosine = (1.0 + tangent * tangent).sqrt().recip();
    let (mut first, mut second) = matrix.columns_range_pair_mut(j, k);
    for (x, y) in first.as_mut_slice().iter_mut().zip(second.as_mut_slice()) {
        (*x, *y) = (cosine * (*x - tangent * *y), cosine * (*y + tangent * *x));
    }
}
