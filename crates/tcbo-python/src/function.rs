//! An objective from Python: one that runs in Rust, or a callable.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use numpy::{
    PyArray1, PyArrayMethods, PyReadonlyArray2, PyReadonlyArrayDyn, PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use pyo3::types::PyFloat;
use tcbo::{Builtin, Formula, Objective, Tape};

use crate::fault::Fallible;
use crate::{Vector, matrix, points};

/// A built-in, or a formula from text or from a tape.
#[pyclass(frozen, module = "tcbo._core")]
pub(crate) struct Compiled(Arc<dyn Objective + Send + Sync>);

#[pymethods]
impl Compiled {
    #[staticmethod]
    fn builtin(name: &str) -> Fallible<Self> {
        Ok(Self(Arc::new(name.parse::<Builtin>()?)))
    }

    #[staticmethod]
    fn formula(text: &str, dim: usize) -> Fallible<Self> {
        Ok(Self(Arc::new(Formula::parse(text, dim)?)))
    }

    /// From the records of `_trace/recording.py`.
    #[staticmethod]
    fn taped(
        py: Python<'_>,
        dim: usize,
        records: Vec<(String, Bound<'_, PyAny>)>,
        result: usize,
    ) -> Fallible<Self> {
        let mut tape = Tape::new(dim)?;
        for (name, rows) in records {
            if name == "number" {
                let numbers: PyReadonlyArrayDyn<f64> = rows.extract()?;
                numbers.as_array().iter().try_for_each(|&number| tape.number(number).map(drop))?;
                continue;
            }
            let rows: PyReadonlyArray2<u32> = rows.extract()?;
            let operands: Vec<usize> = rows.as_array().iter().map(|&step| step as usize).collect();
            for operands in operands.chunks(rows.shape()[1].max(1)) {
                tape.call(&name, operands)?;
            }
        }
        Ok(Self(Arc::new(py.detach(|| tape.formula(result))?)))
    }

    fn text(&self) -> &str {
        self.as_formula().map_or("", Formula::text)
    }

    fn values<'py>(&self, array: PyReadonlyArray2<'py, f64>) -> PyResult<Vector<'py>> {
        let ((points, dim), py) = (points(&array)?, array.py());
        let mut values = vec![f64::NAN; array.shape()[0]];
        py.detach(|| self.0.values(&points, dim, &mut values));
        Ok(PyArray1::from_vec(py, values))
    }
}

impl Compiled {
    pub(crate) fn as_formula(&self) -> Option<&Formula> {
        self.0.as_formula()
    }
}

/// The objective, for the length of one call from Python.
pub(crate) enum Function {
    Compiled(Arc<dyn Objective + Send + Sync>),
    Callable(Callable),
}

impl Function {
    /// From a [`Compiled`], or from a callable and whether it is vectorised.
    pub(crate) fn new(given: &Bound<'_, PyAny>) -> PyResult<Self> {
        if let Ok(compiled) = given.cast::<Compiled>() {
            return Ok(Self::Compiled(Arc::clone(&compiled.get().0)));
        }
        let (function, is_vectorized) = given.extract()?;
        Ok(Self::Callable(Callable { function, is_vectorized, exception: Mutex::new(None) }))
    }

    /// For the engine, which knows no exceptions. [`Self::check`] must follow each use.
    pub(crate) fn objective(&self) -> &dyn Objective {
        match self {
            Self::Compiled(objective) => &**objective,
            Self::Callable(callable) => callable,
        }
    }

    /// Raises what the callable raised inside the engine.
    pub(crate) fn check(&self) -> PyResult<()> {
        match self {
            Self::Compiled(_) => Ok(()),
            Self::Callable(callable) => callable.exception().take().map_or(Ok(()), Err),
        }
    }

    pub(crate) fn value(&self, x: &[f64]) -> PyResult<f64> {
        match self {
            Self::Compiled(objective) => Ok(objective.value(x)),
            Self::Callable(callable) => Python::attach(|py| callable.at_point(py, x)),
        }
    }

    /// Does `work` without the interpreter's lock, unless the objective needs it all the time.
    pub(crate) fn lend<T: Send>(&self, py: Python<'_>, work: impl FnOnce() -> T + Send) -> T {
        match self {
            Self::Compiled(_) => py.detach(work),
            Self::Callable(_) => work(),
        }
    }
}

/// Each call gets a new array, which the callable may keep or change.
pub(crate) struct Callable {
    function: Py<PyAny>,
    pub(crate) is_vectorized: bool,
    /// While there is one, every value is NaN and nothing is called.
    exception: Mutex<Option<PyErr>>,
}

impl Callable {
    fn exception(&self) -> MutexGuard<'_, Option<PyErr>> {
        self.exception.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn at_point(&self, py: Python<'_>, x: &[f64]) -> PyResult<f64> {
        // A callable that is written in C would never notice Ctrl-C.
        py.check_signals()?;
        let answer = self.function.bind(py).call1((PyArray1::from_slice(py, x),))?;
        match answer.cast::<PyFloat>() {
            Ok(float) => Ok(float.value()),
            Err(_) => py.import("tcbo._arrays")?.call_method1("value", (answer,))?.extract(),
        }
    }

    /// For a search under constraints, whose callables give lists that Python has checked.
    pub(crate) fn rows(&self, points: &[impl AsRef<[f64]>]) -> PyResult<Vec<Vec<f64>>> {
        Python::attach(|py| {
            py.check_signals()?;
            let flat: Vec<f64> = points.iter().flat_map(AsRef::as_ref).copied().collect();
            self.function
                .bind(py)
                .call1((matrix(py, &flat, flat.len() / points.len())?,))?
                .extract()
        })
    }

    pub(crate) fn at_points(&self, points: &[f64], dim: usize) -> PyResult<Vec<f64>> {
        let count = points.len() / dim;
        Python::attach(|py| {
            if !self.is_vectorized || count == 0 {
                return points.chunks_exact(dim).map(|x| self.at_point(py, x)).collect();
            }
            let answer = self.function.bind(py).call1((matrix(py, points, dim)?,))?;
            let plain = answer.cast_exact::<PyArray1<f64>>().ok().and_then(|a| a.to_vec().ok());
            if let Some(values) = plain.filter(|values| values.len() == count) {
                return Ok(values);
            }
            let values = py.import("tcbo._arrays")?.call_method1("values", (answer, count))?;
            Ok(values.cast::<PyArray1<f64>>()?.to_vec()?)
        })
    }
}

impl Objective for Callable {
    fn value(&self, x: &[f64]) -> f64 {
        let mut value = [f64::NAN];
        self.values(x, x.len(), &mut value);
        value[0]
    }

    fn values(&self, points: &[f64], dim: usize, values: &mut [f64]) {
        values.fill(f64::NAN);
        if self.exception().is_some() {
            return;
        }
        match self.at_points(points, dim) {
            Ok(answers) => values.copy_from_slice(&answers),
            Err(exception) => *self.exception() = Some(exception),
        }
    }
}
