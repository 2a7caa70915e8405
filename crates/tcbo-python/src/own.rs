//! A study of the user's own runs, for `study`.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use pyo3::prelude::*;
use tcbo_study::{Error, Grid, Measures, Progress, RunError, Trial};

use crate::fault::{Fallible, Fault};
use crate::study::{Table, runner, table};
use crate::watch::Watch;

/// A parameter's value. Rust spells a float, so that a cell has the same seeds in both languages.
#[derive(FromPyObject)]
pub(crate) enum Value {
    Text(String),
    Float(f64),
}

#[derive(FromPyObject)]
enum Reading {
    Flag(bool),
    Number(f64),
    Curve(Vec<f64>),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Settings {
    name: String,
    title: String,
    axes: Vec<(String, Vec<Value>)>,
    seed: u64,
    runs: u64,
    out: Option<PathBuf>,
    shard: Option<String>,
    threads: usize,
    progress: bool,
}

/// Calls `run((cell, seed))` from so many threads. With one, that is the calling thread.
#[pyfunction]
pub(crate) fn study(py: Python<'_>, run: Py<PyAny>, settings: Settings) -> Fallible<Table<'_>> {
    let Settings { name, title, axes, seed, runs, out, shard, threads, progress } = settings;
    let spell = |value| match value {
        Value::Text(text) => text,
        Value::Float(number) => (number + 0.0_f64).to_string(),
    };
    let grid = axes.into_iter().fold(Grid::new(name).title(title), |grid, (name, values)| {
        grid.axis(&name, values.into_iter().map(spell))
    });
    let stop = Arc::new(AtomicBool::new(false));
    let runner = runner(seed, out.as_deref(), shard.as_deref())?.threads(threads);
    let runner = runner.stop_on(Arc::clone(&stop));
    let call = |trial: Trial<'_>| -> Result<Measures, RunError> {
        let readings: Vec<(String, Reading)> =
            Python::attach(|py| run.call1(py, ((trial.cell(), trial.seed()),))?.extract(py))?;
        Ok(readings.into_iter().fold(Measures::new(), |measures, (name, reading)| match reading {
            Reading::Flag(flag) => measures.flag(&name, flag),
            Reading::Number(number) => measures.number(&name, number),
            Reading::Curve(values) => measures.curve(&name, values),
        }))
    };
    let (mut watch, mut interrupt) = (Watch::new(progress), None);
    let see = |now: Progress| {
        if let Err(raised) = watch.see(now.updates_done, now.updates_total) {
            stop.store(true, Ordering::Relaxed);
            interrupt = Some(raised);
        }
    };
    match (py.detach(|| runner.study(&grid, runs, call, see)), interrupt) {
        (_, Some(interrupt)) => Err(interrupt.into()),
        (Err(Error::Run { call, source, .. }), _) => {
            let raised = source.downcast::<PyErr>().map(|raised| *raised);
            let raised = raised.unwrap_or_else(|refusal| Fault::invalid(refusal).into());
            raised.add_note(py, format!("in the run with {call}"))?;
            Err(raised.into())
        }
        (results, _) => Ok(table(py, &results?)?),
    }
}
