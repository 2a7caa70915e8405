//! The shape of a sample: its principal axes, and the Gaussian with its moments.
//!
//! Everything comes from the singular values of the centred points, which resolve an axis 10¹² times
//! shorter than the longest. The covariance's eigenvalues would lose it at 10⁸. Products are
//! `tr_mul`, a plain loop: nalgebra's `*` picks a kernel for each CPU, and with it the last bits.

use nalgebra::{DMatrix, DVector};

use crate::error::{require, require_finite};
use crate::jacobi::orthogonalised;
use crate::sample::distance;
use crate::{Distances, Error, Estimate, Sample};

/// The eigenvectors of a sample's covariance, from the widest direction to the narrowest.
///
/// Where two variances are nearly equal, sampling noise picks the directions in their plane.
///
/// ```
/// // The corners of a rectangle that is three times as tall as it is wide.
/// let corners = [1.0, 3.0, -1.0, 3.0, 1.0, -3.0, -1.0, -3.0];
/// let axes = tcbo_diagnostics::Sample::new(&corners, 2)?.principal_axes()?;
/// assert!((axes.directions()[0][1] - 1.0).abs() < 1e-12);
/// assert!((axes.condition_number() - 9.0).abs() < 1e-12);
/// # Ok::<(), tcbo_diagnostics::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PrincipalAxes<'a> {
    sample: Sample<'a>,
    mean: Vec<f64>,
    directions: Vec<Vec<f64>>,
    /// Standard deviations, which neither overflow nor underflow where variances would.
    deviations: Vec<f64>,
}

impl<'a> Sample<'a> {
    /// The directions in which the sample is widest and narrowest.
    ///
    /// # Errors
    /// If the dimension is above 1024, or a distance from the mean overflows.
    pub fn principal_axes(self) -> Result<PrincipalAxes<'a>, Error> {
        self.check_covariance_size()?;
        let (count, dim) = (self.points().len(), self.dim());
        let mean: Vec<f64> = self.mean().into_iter().map(Estimate::value).collect();
        let radii: Vec<f64> = self.points().map(|v| distance(v, &mean)).collect();
        require_finite("distance from the mean", &radii)?;
        let unit = radii.into_iter().fold(f64::MIN_POSITIVE, f64::max);

        // Rows of zeros change no moment, and let fewer than d points have d axes.
        let offsets = self.points().flat_map(|v| v.iter().zip(&mean).map(|(v, m)| (v - m) / unit));
        let rows = offsets.chain(std::iter::repeat(0.0));
        let centred = DMatrix::from_row_iterator(count.max(dim), dim, rows);
        let (spread, axes) = orthogonalised(centred.qr().unpack_r());

        // The usual tolerance of a numerical rank. Besides, n points span at most n − 1 axes.
        let rounding = spread.column(0).norm() * f64::EPSILON * ((count * dim) as f64).sqrt();
        let deviation = |axis: usize| match spread.column(axis).norm() {
            length if axis + 1 < count && length > rounding => {
                length / ((count - 1) as f64).sqrt() * unit
            }
            _ => 0.0,
        };
        let deviations = (0..dim).map(deviation).collect();
        let directions = axes.column_iter().map(|axis| oriented(axis.as_slice()));
        Ok(PrincipalAxes { sample: self, mean, directions: directions.collect(), deviations })
    }

    /// W₂ between the two Gaussians that have the samples' means and unbiased covariances.
    ///
    /// It is a lower bound on W₂ between any two laws with those moments. It has no interval: two
    /// samples of one law are of the order of their width times √(d/n) apart.
    ///
    /// # Errors
    /// If the dimensions differ, or as [`Sample::principal_axes`].
    pub fn gaussian_wasserstein(self, other: Sample<'_>) -> Result<f64, Error> {
        let dim = self.dim();
        require(other.dim() == dim, "the second sample's dimension", other.dim(), dim)?;
        let (first, second) = (self.principal_axes()?, other.principal_axes()?);
        let unit = first.deviations[0].max(second.deviations[0]).max(f64::MIN_POSITIVE);
        let (a, b) = (first.factor(unit), second.factor(unit));
        // With Σ₁ = AAᵀ and Σ₂ = BBᵀ, the covariances' part is the least ‖A − BQ‖ over rotations Q,
        // reached at Q = UVᵀ for BᵀA = USVᵀ. The usual formula in traces cancels for Σ₁ ≈ Σ₂.
        let (us, v) = orthogonalised(b.tr_mul(&a));
        let gap = a.transpose().tr_mul(&v) - b.transpose().tr_mul(&us.qr().q());
        Ok(libm::hypot(distance(&first.mean, &second.mean), gap.norm() * unit))
    }
}

impl PrincipalAxes<'_> {
    /// The d orthogonal unit vectors. The largest coordinate of each is positive.
    pub fn directions(&self) -> &[Vec<f64>] {
        &self.directions
    }

    /// The unbiased variance along each axis, or 0 where rounding hides it.
    ///
    /// Sampling noise spreads them: n points of a round law give about (1 ± √(d/n))² times the truth.
    pub fn variances(&self) -> Vec<f64> {
        self.deviations.iter().map(|deviation| deviation * deviation).collect()
    }

    /// The largest variance over the least. It is ∞ for a flat sample, as one of d points or fewer is.
    pub fn condition_number(&self) -> f64 {
        let (widest, narrowest) = (self.deviations[0], self.deviations[self.deviations.len() - 1]);
        if narrowest == 0.0 { f64::INFINITY } else { (widest / narrowest) * (widest / narrowest) }
    }

    /// The [sub-Gaussian norm](Distances::psi2_norm) of ⟨v − E v, axis⟩ for each axis. A Gaussian's
    /// is √(8/3) standard deviations. As always in one dimension, the intervals are too narrow.
    pub fn psi2_norms(&self) -> Vec<Estimate> {
        let along = |(axis, &deviation): (&Vec<f64>, &f64)| {
            if deviation == 0.0 {
                return Estimate::exact(0.0);
            }
            let offset = |v: &[f64]| {
                let terms = v.iter().zip(&self.mean).zip(axis).map(|((v, m), a)| (v - m) * a);
                terms.sum::<f64>().abs().min(f64::MAX)
            };
            let offsets: Vec<f64> = self.sample.points().map(offset).collect();
            Distances::new(offsets).expect("the offsets are finite").psi2_norm()
        };
        self.directions.iter().zip(&self.deviations).map(along).collect()
    }

    /// The largest of [`psi2_norms`](Self::psi2_norms), which a heavy tail can put on a narrow axis.
    /// It is reliable only if all of them are. A direction between the axes may be worse still.
    pub fn worst_psi2_norm(&self) -> Estimate {
        self.psi2_norms().into_iter().fold(Estimate::exact(0.0), Estimate::max)
    }

    /// A with AAᵀ = Σ/`unit`².
    fn factor(&self, unit: f64) -> DMatrix<f64> {
        let column = |(axis, deviation): (&Vec<f64>, &f64)| {
            DVector::from_column_slice(axis) * (deviation / unit)
        };
        DMatrix::from_columns(&Vec::from_iter(
            self.directions.iter().zip(&self.deviations).map(column),
        ))
    }
}

/// The one of ±`axis` whose largest coordinate is positive.
fn oriented(axis: &[f64]) -> Vec<f64> {
    let largest = axis.iter().fold(0.0_f64, |top, &x| if x.abs() > top.abs() { x } else { top });
    axis.iter().map(|x| x * largest.signum()).collect()
}
