//! Moments, tails and Laplace-principle checks for samples of points.
