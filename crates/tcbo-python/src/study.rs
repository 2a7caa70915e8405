//! Grids of runs, for `trials`, `sweep` and `load`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};
use tcbo::Point;
use tcbo::text::{Kind, Value};
use tcbo_study::{Error, Results, Runner, Shard, Store, Summary};

use crate::fault::{Fallible, Fault};
use crate::function::{Compiled, Function};
use crate::watch::{Watch, in_background};

/// A row for each cell, and a caveat to warn of.
pub(crate) type Table<'py> = (Vec<Bound<'py, PyDict>>, Option<String>);

#[pyclass(frozen, module = "tcbo._core")]
pub(crate) struct Study {
    grid: Arc<tcbo_study::Study>,
    #[pyo3(get)]
    caveat: Option<String>,
}

impl Study {
    fn new(grid: tcbo_study::Study) -> Self {
        Self { caveat: grid.caveat(), grid: Arc::new(grid) }
    }
}

#[pymethods]
impl Study {
    /// From the text that `_study.py` makes of keywords, whose line numbers mean nothing to users.
    #[staticmethod]
    fn parse(py: Python<'_>, text: String, compiled: Vec<PyRef<'_, Compiled>>) -> Fallible<Self> {
        let formulas: Vec<_> =
            compiled.iter().filter_map(|one| one.as_formula().cloned()).collect();
        in_background(py, false, move |_| match text.parse::<tcbo_study::Study>() {
            Err(Error::StudyFile { message, .. }) => Err(Fault::invalid(message)),
            parsed => {
                let grid = formulas.into_iter().try_fold(parsed?, tcbo_study::Study::with_formula);
                Ok(Self::new(grid?))
            }
        })
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> Fallible<Self> {
        in_background(py, false, move |_| Ok(Self::new(tcbo_study::Study::read(path)?)))
    }

    fn run<'py>(
        &self,
        py: Python<'py>,
        out: Option<PathBuf>,
        shard: Option<&str>,
        threads: Option<usize>,
        progress: bool,
    ) -> Fallible<Table<'py>> {
        let runner = runner(1, out.as_deref(), shard)?;
        let runner = threads.or(self.grid.threads()).into_iter().fold(runner, Runner::threads);
        let grid = Arc::clone(&self.grid);
        let results = in_background(py, progress, move |link| {
            if let Some(out) = out {
                Store::open(store_folder(&out))?.add_study(&grid)?;
            }
            let outcomes =
                runner.stop_on(Arc::clone(&link.stop)).sweep(&grid, |now| link.report(now))?;
            Ok(Results::new(Arc::unwrap_or_clone(grid), outcomes))
        })?;
        Ok(table(py, &results)?)
    }

    /// Runs the cells on this thread, with a callable in place of their objective.
    fn run_with<'py>(&self, function: &Bound<'py, PyAny>, progress: bool) -> Fallible<Table<'py>> {
        let (py, function) = (function.py(), Function::new(function)?);
        let mut watch = Watch::new(progress);
        let outcomes = self.grid.run_with(function.objective(), |now| -> Fallible<()> {
            function.check()?;
            Ok(watch.see(now.updates_done, now.updates_total)?)
        });
        function.check()?;
        Ok(table(py, &Results::new((*self.grid).clone(), outcomes?))?)
    }
}

/// The rows of a stored study. Nothing is computed.
#[pyfunction]
pub(crate) fn load(py: Python<'_>, out: PathBuf, id: Option<String>) -> Fallible<Table<'_>> {
    let results = in_background(py, false, move |_| {
        let absent = || Fault::invalid(format!("{out:?} has no store: give the `out` of a sweep"));
        let store = Store::find(store_folder(&out))?.ok_or_else(absent)?;
        Ok(store.results(id.as_deref())?)
    })?;
    Ok(table(py, &results)?)
}

fn store_folder(out: &Path) -> PathBuf {
    out.join("store")
}

pub(crate) fn runner(seed: u64, out: Option<&Path>, shard: Option<&str>) -> Fallible<Runner> {
    let shard: Option<Shard> = shard.map(str::parse).transpose()?;
    let store = out.map(store_folder).map(Store::open).transpose()?;
    Ok(store.into_iter().fold(Runner::new(seed).shard(shard.unwrap_or_default()), Runner::store))
}

/// The rows of `results.csv`, and in each its curves as lists.
pub(crate) fn table<'py>(py: Python<'py>, results: &Results) -> PyResult<Table<'py>> {
    let columns = results.columns();
    let keys: Vec<_> = columns.iter().map(|(name, _)| PyString::new(py, name)).collect();
    let row = |cell: usize| {
        py.check_signals()?;
        let row = PyDict::new(py);
        for ((key, (_, kind)), text) in keys.iter().zip(&columns).zip(results.row(cell)) {
            row.set_item(key, field(py, *kind, &text)?)?;
        }
        for measure in results.measures().iter().filter(|measure| measure.is_curve) {
            let curve = results.curve(cell, &measure.name);
            for (place, field) in Summary::FIELDS.iter().enumerate() {
                let list =
                    |curve: &Vec<Summary>| curve.iter().map(|at| at.fields()[place]).collect();
                let list: Option<Vec<f64>> = curve.as_ref().map(list);
                row.set_item(format!("{}_{field}", measure.name), list)?;
            }
        }
        Ok(row)
    };
    Ok(((0..results.cells()).map(row).collect::<PyResult<_>>()?, results.caveat()))
}

/// What is absent, as in a missing cell or in `batch = all`, is `None`.
fn field<'py>(py: Python<'py>, kind: Kind, text: &str) -> PyResult<Bound<'py, PyAny>> {
    match kind {
        _ if text.is_empty() => Ok(py.None().into_bound(py)),
        Kind::Number => text.parse::<f64>().ok().into_bound_py_any(py),
        Kind::Count => text.parse::<u64>().ok().into_bound_py_any(py),
        Kind::Switch => bool::read(text).ok().into_bound_py_any(py),
        Kind::Point => match Point::read(text).as_ref().map_or(&[][..], Point::as_slice) {
            [every] => every.into_bound_py_any(py),
            coordinates => Ok(PyTuple::new(py, coordinates)?.into_any()),
        },
        Kind::Text => text.into_bound_py_any(py),
    }
}
