//! An external program as the objective.

mod answer;
mod dialogue;
mod fault;
#[cfg_attr(not(unix), path = "no_group.rs")]
mod group;
mod per_point;
mod process;
mod recheck;

use std::process::{ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use anyhow::anyhow;

use super::interrupt::Interrupt;
use super::notation::Notation;
use crate::output;
use dialogue::Dialogue;
use fault::{Circumstances, Fault};
use process::Process;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(600);
/// How long a program may take to end by itself once its input is closed.
const GRACE: Duration = Duration::from_secs(2);
/// The most skipped points that get a warning each.
const NAMED_SKIPS: u64 = 10;

pub(super) const SURPLUS: &str = "the program printed more numbers than it was given points, so values may \
    belong to other points: discard this result, and print all else to standard error";

#[derive(clap::Args)]
#[command(next_help_heading = "With a PROGRAM")]
pub(super) struct Options {
    /// Run PROGRAM once for each point, with the coordinates as further arguments
    #[arg(long, conflicts_with_all = ["objective", "expr"])]
    pub(super) per_point: bool,
    /// What to do when PROGRAM crashes or times out
    #[arg(long, value_name = "ACTION", default_value = "stop")]
    #[arg(conflicts_with_all = ["objective", "expr"])]
    on_failure: OnFailure,
    /// How long PROGRAM may take over one point; inf for no limit [default: 600]
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true)]
    #[arg(value_parser = super::typed::seconds)]
    pub(super) timeout: Option<Duration>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum OnFailure {
    /// End the search with an error
    Stop,
    /// Count the point as failed, and start the program again
    Skip,
}

/// Whether each value went to its own point, from the best case to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pairing {
    Sound,
    /// The program was cut short, so its answers could not be counted.
    Unknown,
    Broken,
}

/// The program could not be run at all, which at the beginning is bad usage.
#[derive(Debug)]
pub(super) struct CannotStart(String);

impl std::fmt::Display for CannotStart {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "cannot start {}", self.0)
    }
}

/// What all threads share.
pub(super) struct Program<'a> {
    words: &'a [String],
    options: &'a Options,
    notation: &'a Notation,
    interrupt: &'a Interrupt,
    /// How many numbers an answer has: the value, and its constraints.
    outputs: usize,
    has_answered: AtomicBool,
    leaves_silent_children: AtomicBool,
    skipped: AtomicU64,
}

impl<'a> Program<'a> {
    pub(super) fn new(
        words: &'a [String],
        options: &'a Options,
        notation: &'a Notation,
        interrupt: &'a Interrupt,
        outputs: usize,
    ) -> Self {
        Self {
            words,
            options,
            notation,
            interrupt,
            outputs,
            has_answered: false.into(),
            leaves_silent_children: false.into(),
            skipped: 0.into(),
        }
    }

    pub(super) fn worker(&'a self) -> anyhow::Result<Worker<'a>> {
        let dialogue = (!self.options.per_point).then(|| Dialogue::start(self)).transpose();
        let dialogue = dialogue.map_err(|fault| self.error(fault, &[]))?;
        Ok(Worker { program: self, dialogue, pairing: Pairing::Sound })
    }

    fn name(&self) -> String {
        format!("the program {:?}", self.words[0])
    }

    fn has_answered(&self) -> bool {
        self.has_answered.load(Relaxed)
    }

    fn launch(&self, arguments: &[String], input: Stdio) -> Result<Process, Fault> {
        Process::start(&[self.words, arguments].concat(), input)
            .map_err(|error| Fault::Other(anyhow!(error).context(CannotStart(self.name()))))
    }

    /// Looks after a process that owes a value, and says when to give up on it.
    fn keep_waiting(&self, process: &mut Process) -> Result<(), Fault> {
        self.interrupt.check().map_err(Fault::Other)?;
        process.group.attend().map_err(|error| Fault::Other(error.context(self.name())))?;
        let timeout = self.options.timeout.unwrap_or(DEFAULT_TIMEOUT);
        if process.waited() > timeout { Err(Fault::Silent(timeout)) } else { Ok(()) }
    }

    fn notice_ctrl_c(&self, process: &Process, status: ExitStatus) -> Result<(), Fault> {
        if process.group.took_ctrl_c(status) {
            self.interrupt.set();
        }
        if status.success() { Ok(()) } else { self.interrupt.check().map_err(Fault::Other) }
    }

    fn describe(&self, fault: &Fault, point: &[String]) -> String {
        let point = point.join(" ");
        let cut = if point.len() > 2000 { "…" } else { "" };
        format!("{} {} for the point {point:.2000}{cut}", self.name(), fault.deed(self.outputs))
    }

    fn error(&self, fault: Fault, point: &[String]) -> anyhow::Error {
        let (per_point, has_answered) = (self.options.per_point, self.has_answered());
        match fault {
            Fault::Other(error) => error,
            _ => {
                let remedy =
                    fault.remedy(Circumstances { per_point, has_answered, outputs: self.outputs });
                anyhow!("{}; {remedy}", self.describe(&fault, point))
            }
        }
    }

    fn warn_of_skip(&self, fault: &Fault, point: &[String]) {
        let what = self.describe(fault, point);
        match self.skipped.fetch_add(1, Relaxed) {
            ..NAMED_SKIPS => output::note(format_args!("warning: {what}, which counts as failed")),
            NAMED_SKIPS => output::note("warning: more points fail, and are only counted"),
            _ => {}
        }
    }
}

/// One thread's use of the program.
pub(super) struct Worker<'a> {
    program: &'a Program<'a>,
    dialogue: Option<Dialogue<'a>>,
    /// The worst of the dialogues that have ended.
    pairing: Pairing,
}

impl Worker<'_> {
    pub(super) fn value(&mut self, x: &[f64]) -> anyhow::Result<Vec<f64>> {
        let (program, point) = (self.program, self.program.notation.words(x));
        let fault = match self.attempt(&point) {
            Ok(value) => return Ok(value),
            Err(fault) => fault,
        };
        // A scheduler signals the whole job, and a program that dies of that is not to blame.
        program.interrupt.check()?;
        let Options { per_point, on_failure, .. } = *program.options;
        if on_failure == OnFailure::Skip
            && fault.is_skippable(per_point)
            && self.pairing != Pairing::Broken
        {
            program.warn_of_skip(&fault, &point);
            return Ok(vec![f64::NAN; program.outputs]);
        }
        Err(program.error(fault, &point))
    }

    fn attempt(&mut self, point: &[String]) -> Result<Vec<f64>, Fault> {
        let value = if self.program.options.per_point {
            per_point::value(self.program, point)?
        } else {
            let mut dialogue =
                self.dialogue.take().map_or_else(|| Dialogue::start(self.program), Ok)?;
            let value = dialogue.value(point);
            match &value {
                Ok(_) => self.dialogue = Some(dialogue),
                Err(fault) => self.pairing = self.pairing.max(dialogue.abandon(fault)),
            }
            value?
        };
        self.program.has_answered.store(true, Relaxed);
        Ok(value)
    }

    /// Lets the program end.
    pub(super) fn finish(self) -> Pairing {
        self.dialogue.map_or(Pairing::Sound, Dialogue::finish).max(self.pairing)
    }
}
