//! A search, for `minimize` and for ask and tell.

use numpy::PyArray1;
use pyo3::prelude::*;
use tcbo::parameter::Parameter;
use tcbo::text::parse;
use tcbo::{Alpha, Constraint, Point, Scheme, Search};

use crate::fault::{Fallible, Fault};
use crate::function::Function;
use crate::watch::Watch;
use crate::{Matrix, Vector, matrix};

/// The dictionary that `_settings.py` makes, and that a pickle holds.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Settings {
    dim: usize,
    bounds: Option<Vec<(f64, f64)>>,
    start: Option<Vec<f64>>,
    log: Vec<usize>,
    integer: Vec<usize>,
    maximize: bool,
    paper: bool,
    seed: u64,
    /// The constraints that are text.
    #[pyo3(default)]
    formulas: Vec<String>,
    /// The other flags, as they would be typed.
    typed: Vec<(String, String)>,
}

impl Settings {
    fn space(&self) -> Search {
        let origin = vec![0.0; self.dim];
        let search = match &self.bounds {
            Some(bounds) => Search::within(bounds),
            // The paper's lengths are in units of the scale, so that does not follow the start.
            None if self.start.is_none() || self.paper => Search::around(&origin, 1.0),
            None => Search::from_start(&origin),
        };
        let search = self.start.iter().fold(search, |search, start| search.start(&start[..]));
        search.log(self.log.clone()).integer(self.integer.clone())
    }

    fn search(&self) -> Fallible<Search> {
        let mut search = self.space().maximize(self.maximize).seed(self.seed);
        for text in &self.formulas {
            search = search.constraint(Constraint::parse(text, self.dim)?);
        }
        let (mut scheme, mut alpha, mut growth, mut ess) = (Scheme::default(), None, None, None);
        for (name, text) in &self.typed {
            match name.as_str() {
                "scale" => search = search.scale(parse::<Point>("scale", text)?),
                _ if rows().any(|row| row.name == name) => search = search.set(name, text)?,
                "alpha" => alpha = Some(parse("alpha", text)?),
                "alpha-growth" => growth = Some(parse("alpha-growth", text)?),
                "ess" => ess = parse("ess", text)?,
                _ if self.paper => scheme.set(name, text)?,
                "noise" => search = search.noise(parse("noise", text)?),
                _ => return Err(Fault::invalid(format!("{name} is given, but needs paper=True"))),
            }
        }
        let rule = match (alpha, growth, ess) {
            (Some(_), _, Some(_)) => return Err(Fault::invalid("give alpha or ess, not both")),
            (None, Some(_), _) => return Err(Fault::invalid("alpha_growth needs alpha")),
            (Some(first), Some(factor), _) => Some(Alpha::Geometric { first, factor }),
            (Some(alpha), None, _) => Some(Alpha::Fixed(alpha)),
            (None, None, ess) => ess.map(Alpha::EffectiveSampleSize),
        };
        search = rule.into_iter().fold(search, Search::alpha);
        Ok(if self.paper { search.scheme(scheme) } else { search })
    }
}

fn rows() -> impl Iterator<Item = &'static Parameter> {
    Search::OPTIONS.iter().chain(Search::STOPPING_RULES)
}

/// Each setting's name, kind and help.
#[pyfunction]
pub(crate) fn search_settings() -> Vec<(&'static str, String, &'static str)> {
    rows().map(|row| (row.name, format!("{:?}", row.kind), row.help)).collect()
}

#[pyclass(module = "tcbo._core")]
pub(crate) struct Optimizer {
    inner: tcbo::Optimizer,
    dim: usize,
    #[pyo3(get)]
    budget: u64,
    #[pyo3(get)]
    steps: u64,
}

#[pymethods]
impl Optimizer {
    #[new]
    fn new(settings: Settings, checkpoint: Option<&str>, steps: u64) -> Fallible<Self> {
        let search = settings.search()?;
        let inner = checkpoint.map_or_else(|| search.optimizer(), |text| search.resume(text))?;
        Ok(Self { dim: settings.dim, budget: inner.max_evaluations(), inner, steps })
    }

    fn ask<'py>(&self, py: Python<'py>) -> PyResult<Option<Matrix<'py>>> {
        self.inner.ask().map(|points| matrix(py, &points.concat(), self.dim)).transpose()
    }

    /// Takes the outputs at some of the points that were asked for. A step counts when it is complete.
    fn tell_at(&mut self, points: Vec<Vec<f64>>, values: Vec<Vec<f64>>) -> Fallible<()> {
        let is_rest = self.inner.ask().is_some_and(|waiting| waiting.len() == values.len());
        self.inner.tell_constrained(&points, &values)?;
        self.steps += u64::from(is_rest);
        Ok(())
    }

    /// Whether the best point is known to be the bottom of its basin.
    fn is_local_minimum(&self) -> bool {
        self.inner.minimum().is_ok_and(|best| best.is_local_minimum)
    }

    fn violation(&self) -> Fallible<f64> {
        Ok(self.inner.minimum()?.violation)
    }

    /// The standard error under `noisy`, and whether the best point has given two values.
    fn noise(&self) -> Fallible<(Option<f64>, bool)> {
        Ok(self.inner.minimum().map(|best| (best.standard_error, best.is_noisy))?)
    }

    fn checkpoint(&self) -> String {
        self.inner.checkpoint()
    }

    /// x, its value, the evaluations, the failed ones, and why the search stopped.
    fn minimum<'py>(&self, py: Python<'py>) -> Fallible<(Vector<'py>, f64, u64, u64, String)> {
        let best = self.inner.minimum()?;
        let x = PyArray1::from_slice(py, &best.x);
        Ok((x, best.value, best.evaluations, best.failed_evaluations, best.stop.to_string()))
    }

    fn improvements(&self) -> Vec<(u64, f64)> {
        self.inner.improvements().to_vec()
    }

    /// Evaluates until the search stops, or until `is_enough(x, value, evaluations, steps, violation)`.
    fn run(
        &mut self,
        py: Python<'_>,
        function: &Bound<'_, PyAny>,
        threads: usize,
        progress: bool,
        is_enough: Option<Py<PyAny>>,
    ) -> Fallible<()> {
        let (function, Self { inner, dim, budget, steps }) = (&Function::new(function)?, self);
        let (mut watch, mut ending) = (Watch::new(progress), Ok(false));
        let mut go_on = |now: &tcbo::Optimizer| {
            *steps += 1;
            ending = watch.see(now.evaluations(), *budget).and_then(|()| {
                let Some(is_enough) = &is_enough else { return Ok(false) };
                let Ok(best) = now.minimum() else { return Ok(false) };
                Python::attach(|py| {
                    let x = PyArray1::from_slice(py, &best.x);
                    let now = (x, best.value, best.evaluations, *steps, best.violation);
                    is_enough.bind(py).call1(now)?.is_truthy()
                })
            });
            matches!(ending, Ok(false))
        };
        let value = |x: &[f64]| function.value(x);
        match function {
            Function::Callable(callable) if inner.search().outputs() > 1 => {
                let row = |x: &[f64]| Ok::<_, Fault>(callable.rows(&[x])?.concat());
                if !callable.is_vectorized {
                    py.detach(|| {
                        inner.run_parallel_constrained(&mut vec![row; threads], &mut go_on)
                    })?;
                }
                while let Some(points) = inner.ask().filter(|_| callable.is_vectorized) {
                    inner.tell_constrained(&points, &callable.rows(&points)?)?;
                    if !go_on(inner) {
                        break;
                    }
                }
            }
            Function::Callable(callable) if callable.is_vectorized => {
                while let Some(points) = inner.ask() {
                    inner.tell(&callable.at_points(&points.concat(), *dim)?)?;
                    if !go_on(inner) {
                        break;
                    }
                }
            }
            _ if threads > 1 => {
                py.detach(|| inner.run_parallel(&mut vec![value; threads], go_on))?
            }
            _ => function.lend(py, || inner.run(value, go_on))?,
        }
        Ok(ending.map(drop)?)
    }
}
