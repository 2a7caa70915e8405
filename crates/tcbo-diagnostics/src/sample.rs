//! Points in ℝᵈ.

use crate::error::{require, require_finite, require_two};
use crate::{Distances, Error, Estimate};

/// The covariance has d² entries; this keeps it to 32 MiB.
const MAX_COVARIANCE_DIM: usize = 1024;

/// Two or more finite points in ℝᵈ.
#[derive(Clone, Copy, Debug)]
pub struct Sample<'a> {
    coordinates: &'a [f64],
    dim: usize,
}

impl<'a> Sample<'a> {
    /// The points in `coordinates`, which lie one after another.
    ///
    /// # Errors
    /// If the coordinates are not finite, or do not make two or more whole points.
    pub fn new(coordinates: &'a [f64], dim: usize) -> Result<Self, Error> {
        require(dim > 0, "the dimension", dim, "1 or more")?;
        require(
            coordinates.len().is_multiple_of(dim),
            "the number of coordinates",
            coordinates.len(),
            format_args!("a multiple of the dimension, {dim}"),
        )?;
        require_two(coordinates.len() / dim)?;
        require_finite("coordinate", coordinates)?;
        Ok(Self { coordinates, dim })
    }

    pub(crate) fn points(self) -> std::slice::ChunksExact<'a, f64> {
        self.coordinates.chunks_exact(self.dim)
    }

    pub(crate) fn dim(self) -> usize {
        self.dim
    }

    pub(crate) fn check_center(self, center: &[f64]) -> Result<(), Error> {
        require(center.len() == self.dim, "the centre's dimension", center.len(), self.dim)?;
        require_finite("centre coordinate", center)
    }

    pub(crate) fn check_covariance_size(self) -> Result<(), Error> {
        let limit = format_args!("at most {MAX_COVARIANCE_DIM} for a covariance");
        require(self.dim <= MAX_COVARIANCE_DIM, "the dimension", self.dim, limit)
    }

    /// E v, coordinate by coordinate.
    pub fn mean(self) -> Vec<Estimate> {
        let mean = |k: usize| Estimate::mean_of(&self.points().map(|v| v[k]).collect::<Vec<_>>());
        (0..self.dim).map(|k| mean(k).expect("`new` has checked the points")).collect()
    }

    /// The unbiased covariance matrix, by rows. Its intervals need a finite fourth moment.
    ///
    /// # Errors
    /// If the dimension is above 1024, or a product of coordinates overflows.
    pub fn covariance(self) -> Result<Vec<Vec<Estimate>>, Error> {
        self.check_covariance_size()?;
        let n = self.points().len();
        let centre =
            |(k, mean): (usize, Estimate)| self.points().map(|v| v[k] - mean.value()).collect();
        let centred: Vec<Vec<f64>> = self.mean().into_iter().enumerate().map(centre).collect();
        let entry = |j: usize, k: usize| {
            let products: Vec<f64> =
                centred[j].iter().zip(&centred[k]).map(|(a, b)| a * b).collect();
            Ok(Estimate::mean_of(&products)?.map(|x| x * (n as f64 / (n - 1) as f64)))
        };
        (0..self.dim).map(|j| (0..self.dim).map(|k| entry(j, k)).collect()).collect()
    }

    /// The distances ‖v − `center`‖₂.
    ///
    /// # Errors
    /// If `center` is not a finite point of the sample's dimension, or a distance overflows.
    pub fn distances(self, center: &[f64]) -> Result<Distances, Error> {
        self.check_center(center)?;
        Distances::new(self.points().map(|v| distance(v, center)).collect::<Vec<_>>())
    }
}

/// ‖v − w‖₂, also where its square overflows or underflows.
pub(crate) fn distance(v: &[f64], w: &[f64]) -> f64 {
    let offsets = v.iter().zip(w).map(|(v, w)| v - w);
    let square: f64 = offsets.clone().map(|x| x * x).sum();
    if square.is_normal() { square.sqrt() } else { offsets.fold(0.0, libm::hypot) }
}
