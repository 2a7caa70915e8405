//! A swarm that Python steps.

use std::num::NonZero;

use numpy::{PyArray1, PyReadonlyArray2, PyReadonlyArrayDyn};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use tcbo::{Start, Stepper, Supplied};
use tcbo_study::Cell;

use crate::fault::{Fallible, Fault};
use crate::function::Function;
use crate::watch::Watch;
use crate::{Matrix, Vector, matrix, points};

/// It holds no Python object, so it can be part of no cycle: each call brings the objective.
#[pyclass(module = "tcbo._core")]
pub(crate) struct Swarm {
    stepper: Stepper,
    /// While a callable runs, which may read the swarm but not change it.
    is_evaluating: bool,
}

type Numbers<'py> = Option<PyReadonlyArrayDyn<'py, f64>>;

/// The targets, drift, increments and move of a step, each in C order.
type Parts<'py> = [Numbers<'py>; 4];

fn supplied<'a>(parts: &'a Parts<'_>) -> PyResult<Supplied<'a>> {
    let setters = [Supplied::targets, Supplied::drift, Supplied::increments, Supplied::moves];
    let mut supplied = Supplied::default();
    for (part, set) in parts.iter().zip(setters) {
        if let Some(numbers) = part {
            supplied = set(supplied, numbers.as_slice()?);
        }
    }
    Ok(supplied)
}

impl Swarm {
    fn changing(&mut self) -> PyResult<&mut Stepper> {
        if self.is_evaluating {
            let message = "a swarm can be read while its objective runs, but not changed or \
                           stepped; do that between steps";
            return Err(PyRuntimeError::new_err(message));
        }
        Ok(&mut self.stepper)
    }

    /// Gives it all values that it awaits. It is not borrowed while a callable runs.
    fn catch_up(swarm: &Bound<'_, Self>, function: &Function) -> Fallible<()> {
        loop {
            let mut this = swarm.try_borrow_mut().map_err(PyErr::from)?;
            let (stepper, objective) = (this.changing()?, function.objective());
            if !matches!(function, Function::Callable(_)) {
                function.lend(swarm.py(), || stepper.evaluate(function.objective()));
                return Ok(());
            }
            let dim = stepper.dim();
            let Some(points) = stepper.ask().map(<[f64]>::to_vec) else { return Ok(()) };
            this.is_evaluating = true;
            drop(this);

            let mut values = vec![f64::NAN; points.len() / dim];
            objective.values(&points, dim, &mut values);
            let mut this = swarm.borrow_mut();
            this.is_evaluating = false;
            function.check()?;
            this.stepper.tell(&values)?;
        }
    }

    fn matrix<'py>(&self, py: Python<'py>, points: &[f64]) -> PyResult<Matrix<'py>> {
        matrix(py, points, self.stepper.dim())
    }
}

#[pymethods]
impl Swarm {
    #[new]
    fn new(
        typed: Vec<(String, String)>,
        positions: Option<PyReadonlyArray2<'_, f64>>,
        seed: u64,
    ) -> Fallible<Self> {
        let typed: Vec<_> = typed.iter().map(|(name, text)| (&**name, text.clone())).collect();
        let mut setup = Cell::from_text(&typed)?.checked()?.setup();
        if let Some(positions) = positions {
            setup = setup.start(Start::given(points(&positions)?.0));
        }
        Ok(Self { stepper: setup.stepper(seed)?, is_evaluating: false })
    }

    #[staticmethod]
    fn load(saved: &str) -> Fallible<Self> {
        let stepper = serde_json::from_str(saved).map_err(Fault::invalid)?;
        Ok(Self { stepper, is_evaluating: false })
    }

    fn save(&self) -> Fallible<String> {
        serde_json::to_string(&self.stepper).map_err(Fault::invalid)
    }

    /// Makes sure that it has its values, unless the objective itself is asking.
    fn evaluate(this: &Bound<'_, Self>, function: &Bound<'_, PyAny>) -> Fallible<()> {
        if this.try_borrow().map_err(PyErr::from)?.is_evaluating {
            return Ok(());
        }
        Self::catch_up(this, &Function::new(function)?)
    }

    fn run(
        this: &Bound<'_, Self>,
        function: &Bound<'_, PyAny>,
        steps: u64,
        progress: bool,
    ) -> Fallible<()> {
        let (function, mut watch) = (Function::new(function)?, Watch::new(progress));
        Self::catch_up(this, &function)?;
        if matches!(function, Function::Callable(_)) {
            return (0..steps).try_for_each(|done| {
                watch.see(done, steps)?;
                this.try_borrow_mut().map_err(PyErr::from)?.changing()?.step()?;
                Self::catch_up(this, &function)
            });
        }
        let stepper = &mut this.borrow_mut().stepper;
        function.lend(this.py(), || {
            (0..steps).try_for_each(|done| {
                watch.see(done, steps)?;
                Ok(stepper.step_and_evaluate(Supplied::default(), function.objective())?)
            })
        })
    }

    fn step(this: &Bound<'_, Self>, function: &Bound<'_, PyAny>, parts: Parts<'_>) -> Fallible<()> {
        let function = Function::new(function)?;
        Self::catch_up(this, &function)?;
        let supplied = supplied(&parts)?;
        if matches!(function, Function::Callable(_)) {
            this.borrow_mut().stepper.step_with(supplied)?;
            return Self::catch_up(this, &function);
        }
        let stepper = &mut this.borrow_mut().stepper;
        // Without the lock, another thread could change the supplied arrays.
        let mut step = || stepper.step_and_evaluate(supplied, function.objective());
        Ok(if parts.iter().any(Option::is_some) { step() } else { this.py().detach(step) }?)
    }

    fn set_threads(&mut self, threads: NonZero<usize>) {
        self.stepper.set_threads(threads);
    }

    fn noise_term<'py>(&mut self, py: Python<'py>, parts: Parts<'_>) -> Fallible<Matrix<'py>> {
        let noise = self.changing()?.noise_term(supplied(&parts)?)?;
        Ok(self.matrix(py, &noise)?)
    }

    fn set_positions(&mut self, positions: PyReadonlyArray2<'_, f64>) -> Fallible<()> {
        Ok(self.changing()?.set_positions(positions.as_slice().map_err(PyErr::from)?)?)
    }

    fn set(&mut self, name: &str, typed: &str) -> Fallible<()> {
        Ok(self.changing()?.set(name, typed)?)
    }

    fn forget_values(&mut self) -> PyResult<()> {
        self.changing().map(Stepper::forget_values)
    }

    fn get(&self, name: &str) -> Option<String> {
        self.stepper.scheme().get(name)
    }

    fn dim(&self) -> usize {
        self.stepper.dim()
    }

    fn particles(&self) -> usize {
        self.stepper.particles()
    }

    fn steps(&self) -> u64 {
        self.stepper.steps()
    }

    fn time(&self) -> f64 {
        self.stepper.time()
    }

    fn evaluations(&self) -> u64 {
        self.stepper.evaluations()
    }

    fn spread(&self) -> Fallible<f64> {
        Ok(self.stepper.spread()?)
    }

    fn best<'py>(&self, py: Python<'py>) -> Option<(Vector<'py>, f64, f64)> {
        self.stepper.best().map(|best| (PyArray1::from_vec(py, best.x), best.value, best.violation))
    }

    fn alpha(&self) -> f64 {
        self.stepper.alpha()
    }

    fn positions<'py>(&self, py: Python<'py>) -> PyResult<Matrix<'py>> {
        self.matrix(py, &self.stepper.positions())
    }

    fn values<'py>(&self, py: Python<'py>) -> Vector<'py> {
        PyArray1::from_slice(py, &self.stepper.values())
    }

    fn mean<'py>(&self, py: Python<'py>) -> Vector<'py> {
        PyArray1::from_slice(py, &self.stepper.mean())
    }

    fn consensus<'py>(&self, py: Python<'py>) -> Fallible<Vector<'py>> {
        Ok(PyArray1::from_slice(py, self.stepper.consensus()?))
    }

    fn consensus_points<'py>(&self, py: Python<'py>) -> Fallible<Matrix<'py>> {
        Ok(self.matrix(py, &self.stepper.consensus_points()?)?)
    }

    fn best_positions<'py>(&self, py: Python<'py>) -> PyResult<Option<Matrix<'py>>> {
        self.stepper.best_positions().map(|points| self.matrix(py, &points)).transpose()
    }

    fn best_values<'py>(&self, py: Python<'py>) -> Option<Vector<'py>> {
        self.stepper.best_values().map(|values| PyArray1::from_slice(py, &values))
    }

    fn batches(&self) -> Vec<Vec<usize>> {
        self.stepper.batches()
    }

    fn minima<'py>(&self, py: Python<'py>) -> Vec<(Vector<'py>, f64, usize)> {
        let basins = self.stepper.minima().into_iter();
        basins
            .map(|basin| (PyArray1::from_vec(py, basin.x), basin.value, basin.particles))
            .collect()
    }
}
