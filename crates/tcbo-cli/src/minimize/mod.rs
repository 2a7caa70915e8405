//! `tcbo minimize`: the minimum of a built-in, a formula or an external program.

mod args;
mod checkpoint;
mod history;
mod idleness;
mod interrupt;
mod method;
mod notation;
mod objective;
mod plot;
mod program;
mod summary;
mod typed;
mod watcher;

use anyhow::anyhow;
use tcbo::{Optimizer, Search};

pub(crate) use args::Args;
use checkpoint::Checkpoint;
use history::{History, Inbox};
use idleness::Idleness;
use interrupt::Interrupt;
use notation::Notation;
use objective::{Objective, Worker};
use program::{CannotStart, Pairing};
use watcher::Watcher;

use crate::failure::Failure;
use crate::output;

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    args.check().map_err(Failure::usage)?;
    let searches = args.searches().map_err(Failure::usage)?;
    let notation = args.notation().map_err(Failure::usage)?;
    let interrupt = Interrupt::listen().map_err(Failure::run)?;
    let objective = Objective::new(args, &notation, &interrupt, searches[0].outputs())
        .map_err(Failure::usage)?;
    let checkpoint = args.checkpoint.as_deref().map(Checkpoint::at);
    let job =
        Job { args, notation: &notation, interrupt: &interrupt, objective: &objective, checkpoint };
    let (optimizer, pairing) = job.begin(&searches)?;
    job.search(optimizer, pairing)
}

struct Job<'a> {
    args: &'a Args,
    notation: &'a Notation,
    interrupt: &'a Interrupt,
    objective: &'a Objective<'a>,
    checkpoint: Option<Checkpoint<'a>>,
}

impl Job<'_> {
    /// The search as it was left, unless its values turn out to be misplaced.
    fn begin(&self, searches: &[Search]) -> Result<(Optimizer, Pairing), Failure> {
        let Some(checkpoint) = &self.checkpoint else {
            return Ok((searches[0].optimizer().map_err(Failure::usage)?, Pairing::Sound));
        };
        let resume = || checkpoint.resume(searches).map_err(Failure::usage);
        let optimizer = resume()?;
        if self.args.has_dialogue() && checkpoint.is_of_first_release() {
            checkpoint.doubt_all(&optimizer).map_err(Failure::run)?;
        }
        if !checkpoint.is_in_doubt() {
            return Ok((optimizer, Pairing::Sound));
        }
        match self.objective.recheck(&optimizer).map_err(Failure::run)? {
            Pairing::Broken => {
                let what =
                    checkpoint.go_back(self.args.history.as_deref()).map_err(Failure::run)?;
                output::note(format_args!("warning: {what}"));
                Ok((resume()?, Pairing::Sound))
            }
            pairing => Ok((optimizer, pairing)),
        }
    }

    fn search(&self, mut optimizer: Optimizer, pairing: Pairing) -> Result<(), Failure> {
        let inbox = self.args.history.as_ref().map(|_| Inbox::default());
        let (mut workers, mut watcher) =
            self.prepare(&optimizer, pairing, inbox.as_ref()).map_err(Failure::usage)?;
        let before = optimizer.evaluations();
        let evaluate = |worker: &mut Worker, x: &[f64]| {
            self.interrupt.check()?;
            worker
                .outputs(x)
                .inspect(|outputs| inbox.iter().for_each(|inbox| inbox.put(x, outputs)))
        };
        let mut threads: Vec<_> =
            workers.iter_mut().map(|worker| move |x: &[f64]| evaluate(worker, x)).collect();
        let searched = optimizer.run_parallel_constrained(&mut threads, |now| {
            watcher.see(now);
            true
        });

        // Whatever has gone wrong, everything that can be kept is kept before it is reported.
        let unsaved = watcher.finish(&optimizer);
        let best = optimizer.minimum();
        let printed = best.iter().try_for_each(|best| {
            summary::print(best, optimizer.search(), self.notation, self.args.json)
        });
        let pairing = pairing.max(objective::finish(workers));
        let is_complete = searched.is_ok();
        let mut errors: Vec<_> =
            searched.and_then(|()| Ok(best.map(drop)?)).err().into_iter().collect();
        errors.extend(self.conclude(&optimizer, pairing, is_complete));
        errors.extend(unsaved);

        let Some(last) = errors.pop() else { return printed };
        errors.iter().for_each(|error| output::note(format_args!("error: {error:#}")));
        let never_began = last.is::<CannotStart>() && optimizer.evaluations() == before;
        Err(if never_began { Failure::usage(last) } else { Failure::run(last) })
    }

    /// Starts the programs and opens the files, so that a mistake shows before any work is done.
    fn prepare<'b>(
        &'b self,
        optimizer: &Optimizer,
        pairing: Pairing,
        inbox: Option<&'b Inbox>,
    ) -> anyhow::Result<(Vec<Worker<'b>>, Watcher<'b>)> {
        let workers = (0..self.args.threads()).map(|_| self.objective.worker());
        let workers = workers.collect::<Result<_, _>>()?;
        let history = self.args.history.as_ref().zip(inbox);
        let history =
            history.map(|(path, inbox)| History::open(path, optimizer, inbox, self.notation));
        let history = history.transpose()?;
        if let Some(checkpoint) = &self.checkpoint {
            checkpoint.save(optimizer)?;
            if self.args.has_dialogue() && pairing == Pairing::Sound {
                checkpoint.begin_doubt(optimizer)?;
            }
        }
        let idle = self.args.unplanned_threads().map(|threads| Idleness::new(threads, optimizer));
        Ok((workers, Watcher::new(self.checkpoint.as_ref(), history, idle)))
    }

    /// Settles the checkpoint and draws the plot, now that the programs have ended.
    fn conclude(
        &self,
        optimizer: &Optimizer,
        pairing: Pairing,
        is_complete: bool,
    ) -> Vec<anyhow::Error> {
        let mut errors = Vec::new();
        let pairing = match pairing {
            // A search that was cut short leaves that to the one that resumes it.
            Pairing::Unknown if is_complete => match self.objective.recheck(optimizer) {
                Ok(Pairing::Broken) => {
                    errors.push(anyhow!(
                        "the best value does not belong to its point: discard this result"
                    ));
                    Pairing::Broken
                }
                Ok(Pairing::Unknown) => {
                    errors.push(anyhow!(
                        "the best value could not be confirmed: do not rely on this result"
                    ));
                    Pairing::Unknown
                }
                rechecked => rechecked.map_err(|error| errors.push(error)).unwrap_or(pairing),
            },
            Pairing::Broken => {
                errors.push(anyhow!(program::SURPLUS));
                pairing
            }
            _ => pairing,
        };
        let has_value = optimizer.minimum().is_ok();
        let settled = self.checkpoint.iter().try_for_each(|checkpoint| match pairing {
            // A mistyped command should leave nothing in the way of the corrected one.
            _ if optimizer.evaluations() == 0 || is_complete && !has_value => checkpoint.discard(),
            Pairing::Sound => checkpoint.end_doubt(),
            Pairing::Unknown => Ok(()),
            Pairing::Broken => checkpoint
                .go_back(self.args.history.as_deref())
                .map(|what| output::note(format_args!("note: {what}"))),
        });
        if has_value && self.args.plot.is_some() && optimizer.improvements().is_empty() {
            output::note("warning: there is no plot, since no point was feasible");
        }
        let plotted = (self.args.plot.iter())
            .filter(|_| !optimizer.improvements().is_empty() && pairing != Pairing::Broken)
            .try_for_each(|path| {
                plot::draw(optimizer.improvements(), optimizer.evaluations(), path)
            });
        errors.into_iter().chain(settled.err()).chain(plotted.err()).collect()
    }
}
