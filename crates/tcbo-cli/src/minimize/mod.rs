//! `tcbo minimize`: the minimum of a built-in, a formula or an external program.

mod args;
mod files;
mod program;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::ensure;
use indicatif::ProgressBar;
use serde::Serialize;
use signal_hook::consts::{SIGINT, SIGTERM};
use tcbo::{Formula, Minimum, Objective, Optimizer};

pub(crate) use args::Args;
use program::{Program, Surplus};

use crate::failure::Failure;
use crate::output;

const SAVE_INTERVAL: Duration = Duration::from_secs(5);
const SHOW_INTERVAL: Duration = Duration::from_millis(100);

type Worker = Box<dyn FnMut(&[f64]) -> anyhow::Result<f64> + Send>;

/// Set by Ctrl-C, a closed terminal, or the SIGTERM with which a scheduler ends a job.
#[derive(Clone, Default)]
struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    fn listen() -> std::io::Result<Self> {
        let interrupt = Self::default();
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&interrupt.0))?;
        }
        // Only on a terminal: under nohup, which redirects it, a hang-up must stay ignored.
        #[cfg(unix)]
        if std::io::IsTerminal::is_terminal(&std::io::stderr()) {
            signal_hook::flag::register(signal_hook::consts::SIGHUP, Arc::clone(&interrupt.0))?;
        }
        Ok(interrupt)
    }

    fn check(&self) -> anyhow::Result<()> {
        ensure!(!self.0.load(Ordering::Relaxed), "interrupted");
        Ok(())
    }
}

fn worker(args: &Args, interrupt: Interrupt, surplus: Surplus) -> anyhow::Result<Worker> {
    let mut value: Worker = if let Some(builtin) = args.objective {
        Box::new(move |x| Ok(builtin.value(x)))
    } else if let Some(text) = &args.expr {
        let formula = Formula::parse(text, args.dim()?)?;
        Box::new(move |x| Ok(formula.value(x)))
    } else {
        let mut program = Program::start(&args.program, args.timeout, interrupt.clone(), surplus)?;
        Box::new(move |x| program.value(x))
    };
    Ok(Box::new(move |x| interrupt.check().and_then(|()| value(x))))
}

/// Follows a search: shows its progress, notes its improvements, and saves it now and then.
struct Watcher<'a> {
    checkpoint: Option<&'a Path>,
    bar: ProgressBar,
    history: Vec<(u64, f64)>,
    saved: Instant,
    shown: Instant,
}

impl<'a> Watcher<'a> {
    fn new(checkpoint: Option<&'a Path>) -> Self {
        let (bar, now) = (ProgressBar::new_spinner(), Instant::now());
        Self { checkpoint, bar, history: Vec::new(), saved: now, shown: now }
    }

    fn see(&mut self, optimizer: &Optimizer) {
        let evaluations = optimizer.evaluations();
        if let Ok(Minimum { value, .. }) = optimizer.minimum() {
            if self.history.last().is_none_or(|&(_, best)| value < best) {
                self.history.push((evaluations, value));
            }
            if self.shown.elapsed() > SHOW_INTERVAL {
                self.bar.set_message(format!("{evaluations} evaluations, best {value:.6e}"));
                self.bar.tick();
                self.shown = Instant::now();
            }
        }
        if self.saved.elapsed() > SAVE_INTERVAL {
            // A full disk is no reason to give up what has been computed.
            if let Err(error) = self.save(optimizer) {
                self.bar.suspend(|| output::note(format_args!("warning: {error:#}")));
            }
        }
    }

    fn save(&mut self, optimizer: &Optimizer) -> anyhow::Result<()> {
        let saved = self.checkpoint.map_or(Ok(()), |path| files::save(optimizer, path));
        self.saved = Instant::now();
        saved
    }
}

#[derive(Serialize)]
struct Summary<'a> {
    x: &'a [f64],
    value: f64,
    evaluations: u64,
    failed_evaluations: u64,
    stop: String,
}

fn print(best: &Minimum, json: bool) -> Result<(), Failure> {
    let &Minimum { ref x, value, evaluations, failed_evaluations, stop, .. } = best;
    if json {
        let stop = stop.to_string();
        return output::print_json(&Summary { x, value, evaluations, failed_evaluations, stop });
    }
    let x = x.iter().map(|x| format!("{x:?}")).collect::<Vec<_>>().join(",");
    output::print(format_args!(
        "x            {x}\n\
         value        {value:?}\n\
         evaluations  {evaluations}, of which {failed_evaluations} failed\n\
         stop         {stop}"
    ))
}

fn begin(args: &Args) -> anyhow::Result<Optimizer> {
    if let Some(plot) = &args.plot {
        ensure!(args.plot != args.checkpoint, "--plot and --checkpoint must be different files");
        files::check_plot(plot)?;
    }
    let search = args.search()?;
    match &args.checkpoint {
        Some(path) => files::resume(&search, path),
        None => Ok(search.optimizer()?),
    }
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    let mut optimizer = begin(args).map_err(Failure::usage)?;
    let interrupt = Interrupt::listen().map_err(Failure::run)?;
    let surplus = Surplus::default();
    let workers = (0..args.threads).map(|_| worker(args, interrupt.clone(), surplus.clone()));
    let mut workers = workers.collect::<anyhow::Result<Vec<_>>>().map_err(Failure::usage)?;
    let mut watcher = Watcher::new(args.checkpoint.as_deref());
    watcher.save(&optimizer).map_err(Failure::usage)?;
    watcher.see(&optimizer);

    let searched = optimizer.run_parallel(&mut workers, |now| {
        watcher.see(now);
        true
    });
    watcher.see(&optimizer);
    watcher.bar.finish_and_clear();

    // Whatever has gone wrong, everything that can be kept is kept before it is reported.
    // Without a single finite value there is nothing to keep, and a mistyped command should leave
    // no checkpoint that stands in the way of the corrected one.
    let all_failed = searched.is_ok() && optimizer.minimum().is_err();
    let saved = match &args.checkpoint {
        Some(path) if optimizer.evaluations() == 0 || all_failed => {
            std::fs::remove_file(path).map_err(Into::into)
        }
        _ => watcher.save(&optimizer),
    };
    let best = optimizer.minimum();
    let (mut printed, mut plotted) = (Ok(()), Ok(()));
    if let Ok(best) = &best {
        printed = print(best, args.json);
        watcher.history.push((best.evaluations, best.value));
        plotted = args.plot.as_ref().map_or(Ok(()), |path| files::plot(&watcher.history, path));
    }
    let searched = searched.and_then(|()| Ok(best.map(drop)?));
    drop(workers);
    let mut errors =
        [searched, surplus.check(), saved, plotted].into_iter().filter_map(Result::err);
    let first = errors.next();
    errors.for_each(|error| output::note(format_args!("error: {error:#}")));
    first.map_or(printed, |error| Err(Failure::run(error)))
}
