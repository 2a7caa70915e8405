//! `tcbo._core`, the private half of the Python package: conversions and errors only.
//!
//! The public half, in `python/tcbo`, has the signatures and docstrings, and turns keywords into
//! the text that the tables of parameters read.

mod diagnostics;
mod fault;
mod film;
mod function;
mod own;
mod sample;
mod search;
mod study;
mod swarm;
mod watch;

use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use tcbo::{Builtin, Scheme};
use tcbo_study::Cell;

type Vector<'py> = Bound<'py, PyArray1<f64>>;
type Matrix<'py> = Bound<'py, PyArray2<f64>>;

/// A new array with a row for each point.
fn matrix<'py>(py: Python<'py>, points: &[f64], dim: usize) -> PyResult<Matrix<'py>> {
    PyArray1::from_slice(py, points).reshape([points.len() / dim, dim])
}

/// The points of an array in C order, one after another, and their dimension.
fn points(array: &PyReadonlyArray2<'_, f64>) -> PyResult<(Vec<f64>, usize)> {
    Ok((array.to_vec()?, array.shape()[1]))
}

/// Each parameter's name, kind, help and default, and whether it belongs to the step.
#[pyfunction]
fn parameters() -> Vec<(&'static str, String, &'static str, Option<String>, bool)> {
    let (defaults, scheme) = (Cell::new(Builtin::Sphere), Scheme::default());
    let rows = Cell::TABLE.iter().map(|row| {
        let default = defaults.get(row.name).filter(|_| row.name != "objective");
        (row.name, format!("{:?}", row.kind), row.help, default, scheme.get(row.name).is_some())
    });
    rows.collect()
}

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("NUMERICS_VERSION", tcbo::NUMERICS_VERSION)?;
    module.add("MAX_COORDINATES", tcbo::MAX_COORDINATES)?;
    module.add("MAX_STEPS", tcbo::Tape::MAX_STEPS)?;
    module.add("Diverged", module.py().get_type::<fault::Diverged>())?;
    module.add_class::<function::Compiled>()?;
    module.add_class::<search::Optimizer>()?;
    module.add_class::<study::Study>()?;
    module.add_class::<swarm::Swarm>()?;
    module.add_function(wrap_pyfunction!(parameters, module)?)?;
    module.add_function(wrap_pyfunction!(search::search_settings, module)?)?;
    module.add_function(wrap_pyfunction!(film::film, module)?)?;
    module.add_function(wrap_pyfunction!(film::film_schedule, module)?)?;
    module.add_function(wrap_pyfunction!(sample::sample, module)?)?;
    module.add_function(wrap_pyfunction!(own::study, module)?)?;
    module.add_function(wrap_pyfunction!(study::load, module)?)?;
    module.add_function(wrap_pyfunction!(diagnostics::moments, module)?)?;
    module.add_function(wrap_pyfunction!(diagnostics::of_distances, module)?)?;
    module.add_function(wrap_pyfunction!(diagnostics::weighted, module)?)?;
    module.add_function(wrap_pyfunction!(diagnostics::principal_axes, module)?)?;
    module.add_function(wrap_pyfunction!(diagnostics::gaussian_wasserstein, module)?)?;
    module.add_function(wrap_pyfunction!(diagnostics::power_law_exponent, module)?)
}
