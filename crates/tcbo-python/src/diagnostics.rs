//! The estimators of `tcbo-diagnostics`.

use numpy::PyReadonlyArray2;
use pyo3::prelude::*;
use tcbo_diagnostics::{Estimate, Sample, Weighted};

use crate::fault::{Fallible, Fault};
use crate::points;
use crate::watch::in_background;

/// The value, the ends of its interval, and whether it is reliable.
type Fields = (f64, f64, f64, bool);

fn fields(estimate: Estimate) -> Fields {
    (estimate.value(), estimate.low(), estimate.high(), estimate.is_reliable())
}

fn on_sample<T: Send + 'static>(
    array: &PyReadonlyArray2<'_, f64>,
    estimate: impl FnOnce(Sample<'_>) -> Fallible<T> + Send + 'static,
) -> Fallible<T> {
    let (coordinates, dim) = points(array)?;
    in_background(array.py(), false, move |_| estimate(Sample::new(&coordinates, dim)?))
}

/// The entries of the mean, or those of the covariance by rows.
#[pyfunction]
pub(crate) fn moments(array: PyReadonlyArray2<'_, f64>, second: bool) -> Fallible<Vec<Fields>> {
    on_sample(&array, move |sample| {
        let entries = if second { sample.covariance()?.concat() } else { sample.mean() };
        Ok(entries.into_iter().map(fields).collect())
    })
}

/// The method `name` of the distances to `center`.
#[pyfunction]
pub(crate) fn of_distances(
    array: PyReadonlyArray2<'_, f64>,
    center: Vec<f64>,
    name: String,
    argument: f64,
) -> Fallible<Fields> {
    on_sample(&array, move |sample| {
        let distances = sample.distances(&center)?;
        Ok(fields(match name.as_str() {
            "log_moment" => distances.log_moment(argument)?,
            "wasserstein" => distances.wasserstein(argument)?,
            "mass_within" => distances.mass_within(argument)?,
            "tail_index" => distances.tail_index(argument as usize)?,
            "log_exp_moment" => distances.log_exp_moment(argument)?,
            "psi2_norm" => distances.psi2_norm(),
            _ => return Err(Fault::invalid(format!("{name} is no estimator"))),
        }))
    })
}

/// The directions by rows, the variances, the condition number, each axis's norm, and the worst.
type Axes = (Vec<Vec<f64>>, Vec<f64>, f64, Vec<Fields>, Fields);

#[pyfunction]
pub(crate) fn principal_axes(array: PyReadonlyArray2<'_, f64>) -> Fallible<Axes> {
    on_sample(&array, |sample| {
        let axes = sample.principal_axes()?;
        let norms = axes.psi2_norms().into_iter().map(fields).collect();
        let worst = fields(axes.worst_psi2_norm());
        Ok((axes.directions().into(), axes.variances(), axes.condition_number(), norms, worst))
    })
}

#[pyfunction]
pub(crate) fn gaussian_wasserstein(
    first: PyReadonlyArray2<'_, f64>,
    second: PyReadonlyArray2<'_, f64>,
) -> Fallible<f64> {
    let (other, dim) = points(&second)?;
    on_sample(&first, move |sample| Ok(sample.gaussian_wasserstein(Sample::new(&other, dim)?)?))
}

/// The soft minimum, the effective size and the consensus point.
#[pyfunction]
pub(crate) fn weighted(
    array: PyReadonlyArray2<'_, f64>,
    values: Vec<f64>,
    alpha: f64,
) -> Fallible<(Fields, f64, Vec<f64>)> {
    on_sample(&array, move |sample| {
        let weighted = Weighted::new(sample, &values, alpha)?;
        Ok((
            fields(weighted.soft_minimum()),
            weighted.effective_size(),
            weighted.consensus().into(),
        ))
    })
}

#[pyfunction]
pub(crate) fn power_law_exponent(xs: Vec<f64>, runs: Vec<Vec<f64>>) -> Fallible<Fields> {
    Ok(fields(tcbo_diagnostics::power_law_exponent(&xs, &runs)?))
}
