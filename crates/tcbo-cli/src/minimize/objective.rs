//! The function to minimise, whichever way it was given.

use std::thread;

use tcbo::{Builtin, Formula, Objective as _, Optimizer};

use super::Args;
use super::interrupt::Interrupt;
use super::notation::Notation;
use super::program::{self, Pairing, Program};

pub(super) enum Objective<'a> {
    Builtin(Builtin),
    Formula(Formula),
    Program(Program<'a>),
}

impl<'a> Objective<'a> {
    pub(super) fn new(
        args: &'a Args,
        notation: &'a Notation,
        interrupt: &'a Interrupt,
        outputs: usize,
    ) -> anyhow::Result<Self> {
        anyhow::ensure!(
            outputs == 1 || !args.program.is_empty(),
            "--constraints and --equalities count the numbers that a PROGRAM prints after its \
             value; here, give each as a formula, such as --constraint 'x1 + x2 <= 1'"
        );
        Ok(match (args.objective, &args.expr) {
            (Some(builtin), _) => Self::Builtin(builtin),
            (_, Some(text)) => Self::Formula(Formula::parse(text, notation.dim())?),
            _ => Self::Program(Program::new(
                &args.program,
                &args.running,
                notation,
                interrupt,
                outputs,
            )),
        })
    }

    pub(super) fn worker(&'a self) -> anyhow::Result<Worker<'a>> {
        Ok(match self {
            Self::Builtin(builtin) => Worker::Builtin(*builtin),
            Self::Formula(formula) => Worker::Formula(formula),
            Self::Program(program) => Worker::Program(Box::new(program.worker()?)),
        })
    }

    /// Settles, as far as it can be, whether the best value belongs to its point.
    pub(super) fn recheck(&self, optimizer: &Optimizer) -> anyhow::Result<Pairing> {
        match (self, optimizer.minimum()) {
            // No single value could confirm a mean.
            (Self::Program(program), Ok(best)) if best.standard_error.is_none() => {
                program.recheck(&best)
            }
            _ => Ok(Pairing::Sound),
        }
    }
}

/// One thread's copy of the objective.
pub(super) enum Worker<'a> {
    Builtin(Builtin),
    Formula(&'a Formula),
    Program(Box<program::Worker<'a>>),
}

impl Worker<'_> {
    /// The value, and after it a program's constraints.
    pub(super) fn outputs(&mut self, x: &[f64]) -> anyhow::Result<Vec<f64>> {
        match self {
            Self::Builtin(builtin) => Ok(vec![builtin.value(x)]),
            Self::Formula(formula) => Ok(vec![formula.value(x)]),
            Self::Program(program) => program.value(x),
        }
    }
}

/// Lets all programs end, at the same time since each may take a while.
pub(super) fn finish(workers: Vec<Worker>) -> Pairing {
    thread::scope(|scope| {
        let endings: Vec<_> = (workers.into_iter())
            .filter_map(|worker| match worker {
                Worker::Program(program) => {
                    Some(thread::Builder::new().spawn_scoped(scope, || program.finish()))
                }
                _ => None,
            })
            .collect();
        let pairings = endings.into_iter().map(|ending| ending.ok()?.join().ok());
        pairings.map(|pairing| pairing.unwrap_or(Pairing::Unknown)).max().unwrap_or(Pairing::Sound)
    })
}
