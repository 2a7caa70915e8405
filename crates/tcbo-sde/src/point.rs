//! A point given before the dimension is known.

use crate::Error;
use crate::error::require;

/// One number for all coordinates, or a number for each. Made with `into()` from either.
#[derive(Clone, Debug, PartialEq)]
pub struct Point(Vec<f64>);

impl Point {
    /// The numbers as given.
    pub fn as_slice(&self) -> &[f64] {
        &self.0
    }

    /// Its `dim` coordinates.
    ///
    /// # Errors
    /// If one is not finite or their number does not fit. The error calls the point `name`.
    pub fn coordinates(&self, name: &'static str, dim: usize) -> Result<Vec<f64>, Error> {
        self.check(name, dim).map(|()| self.expand(dim))
    }

    /// Checks that the parameter `name` is finite and fits dimension `dim`.
    pub(crate) fn check(&self, name: &'static str, dim: usize) -> Result<(), Error> {
        let count = self.0.len();
        if count != 1 && count != dim {
            let remedy = format!("one number, or one for each of the {dim} coordinates");
            return Err(Error::invalid(name, format_args!("a list of {count} numbers"), remedy));
        }
        self.0.iter().try_for_each(|x| require(x.is_finite(), name, x, "finite"))
    }

    /// The `dim` coordinates of a checked point.
    pub(crate) fn expand(&self, dim: usize) -> Vec<f64> {
        self.0.iter().copied().cycle().take(dim).collect()
    }
}

impl From<f64> for Point {
    fn from(every_coordinate: f64) -> Self {
        Self(vec![every_coordinate])
    }
}

impl From<Vec<f64>> for Point {
    fn from(coordinates: Vec<f64>) -> Self {
        Self(coordinates)
    }
}

impl From<&[f64]> for Point {
    fn from(coordinates: &[f64]) -> Self {
        Self(coordinates.to_vec())
    }
}

impl<const D: usize> From<[f64; D]> for Point {
    fn from(coordinates: [f64; D]) -> Self {
        Self(coordinates.to_vec())
    }
}
