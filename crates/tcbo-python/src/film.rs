//! Animations of swarms.

use numpy::PyReadonlyArray2;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use tcbo_plot::{Film, Take};

use crate::fault::{Fallible, Fault};
use crate::function::Function;
use crate::points;

/// The step, the time, the positions, the consensus point and the error.
type Shot<'py> = (u64, f64, PyReadonlyArray2<'py, f64>, Option<Vec<f64>>, f64);

/// The steps that are filmed, of so many, once the swarms' sizes are known to fit.
#[pyfunction]
pub(crate) fn film_schedule(steps: u64, sizes: Vec<usize>) -> Fallible<Vec<u64>> {
    let (swarms, particles) = (Film::MAX_TAKES, Take::MAX_PARTICLES);
    if !(1..=swarms).contains(&sizes.len()) || sizes.iter().any(|&size| size > particles) {
        return Err(Fault::invalid(format!(
            "the swarms have the sizes {sizes:?}, but a film takes 1 to {swarms} swarms \
             of at most {particles} particles"
        )));
    }
    Ok(Take::schedule(steps))
}

/// The GIF of labelled takes, whose positions have only the first two of `dim` coordinates.
#[pyfunction]
pub(crate) fn film<'py>(
    function: &Bound<'py, PyAny>,
    dim: usize,
    takes: Vec<(String, Vec<Shot<'py>>)>,
    error_label: &str,
    minimizer: Option<Vec<f64>>,
) -> Fallible<Bound<'py, PyBytes>> {
    let take = |(label, shots): (String, Vec<Shot<'py>>)| {
        let mut take = Take::new(label, dim);
        for (step, time, positions, consensus, error) in shots {
            let (positions, given) = points(&positions)?;
            take.record((step, time), positions.chunks(given), consensus.as_deref(), error);
        }
        Ok(take)
    };
    let film = Film::new(takes.into_iter().map(take).collect::<PyResult<Vec<_>>>()?, error_label);
    let film = minimizer.into_iter().fold(film, Film::minimizer);
    let (py, function) = (function.py(), Function::new(function)?);
    let bytes = function.lend(py, || film.render(|x| function.objective().value(x)));
    function.check()?;
    Ok(PyBytes::new(py, &bytes.map_err(Fault::invalid)?))
}
