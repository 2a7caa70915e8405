//! A program that stays: one point a line in, one value a line out.
//!
//! One stray number sends every later value to the wrong point, and no single exchange shows that.
//! So the answers are counted, to the program's end.

use std::process::{ExitStatus, Stdio};
use std::time::{Duration, Instant};

use super::fault::{FLUSH_HINT, Fault};
use super::process::{Line, Process};
use super::{GRACE, Pairing, Program, answer};
use crate::output;

/// When to mention a first answer that has not come.
const SUSPICIOUS: Duration = Duration::from_secs(10);
/// How long a program has to end after a fault.
const SHORT_GRACE: Duration = Duration::from_millis(300);

pub(super) struct Dialogue<'a> {
    program: &'a Program<'a>,
    process: Process,
    points: u64,
    answers: u64,
    /// Whether the search has been given any of the answers.
    has_delivered: bool,
    /// Text after the last answer is a farewell, and may have numbers in it.
    is_saying_farewell: bool,
    slowest: Duration,
}

impl<'a> Dialogue<'a> {
    pub(super) fn start(program: &'a Program) -> Result<Self, Fault> {
        let (process, slowest) = (program.launch(&[], Stdio::piped())?, Duration::ZERO);
        let (has_delivered, is_saying_farewell) = (false, false);
        Ok(Self {
            program,
            process,
            points: 0,
            answers: 0,
            has_delivered,
            is_saying_farewell,
            slowest,
        })
    }

    /// After a fault only [`Self::abandon`] is left.
    pub(super) fn value(&mut self, point: &[String]) -> Result<Vec<f64>, Fault> {
        let line = match self.process.unread_line() {
            Some(unasked) => unasked,
            None => self.ask(point)?,
        };
        let Some(value) = self.count(&line) else {
            return Err(Fault::NoNumber(line.text, self.wind_down(SHORT_GRACE)));
        };
        if line.more_follows || self.answers > self.points {
            self.wind_down(SHORT_GRACE);
            return Err(Fault::TwoLines);
        }
        self.has_delivered = true;
        Ok(value)
    }

    fn ask(&mut self, point: &[String]) -> Result<Line, Fault> {
        self.points += 1;
        self.process.send(point.join(" ") + "\n");
        self.process.reset_clock();
        let (mut has_warned, mut exited) = (false, None);
        loop {
            if let Some(line) = self.process.listen() {
                self.slowest = self.slowest.max(self.process.waited());
                self.process.group.return_terminal();
                return Ok(line);
            }
            // A child may hold the output open, and may still pass on an answer.
            let exit = self.process.exit_status();
            let since_exit = exit.map(|_| exited.get_or_insert_with(Instant::now).elapsed());
            let has_crashed = exit.is_some_and(|status| !status.success());
            if self.process.output_has_ended() || has_crashed && since_exit > Some(SHORT_GRACE) {
                let status = self.wind_down(GRACE);
                status
                    .map(|status| self.program.notice_ctrl_c(&self.process, status))
                    .transpose()?;
                return Err(Fault::Ended(status));
            }
            if let Err(fault) = self.program.keep_waiting(&mut self.process) {
                if !matches!(fault, Fault::Silent(_)) {
                    self.wind_down(SHORT_GRACE);
                }
                return Err(match (fault, exit) {
                    (Fault::Silent(_), Some(status)) => Fault::Ended(Some(status)),
                    (fault, _) => fault,
                });
            }
            let is_suspicious = self.process.waited() > SUSPICIOUS
                && !(self.program.has_answered() || self.process.group.has_terminal());
            if is_suspicious && !std::mem::replace(&mut has_warned, true) {
                let name = self.program.name();
                output::note(format_args!("warning: {name} has not answered yet; {FLUSH_HINT}"));
            }
        }
    }

    fn count(&mut self, line: &Line) -> Option<Vec<f64>> {
        let value = answer::parse_row(&line.text, self.program.outputs);
        self.is_saying_farewell |= value.is_none() && self.answers >= self.points;
        self.answers += u64::from(value.is_some() && !self.is_saying_farewell);
        value
    }

    /// Closes the input and counts what still comes. Gives the status if the program exits in time.
    fn wind_down(&mut self, grace: Duration) -> Option<ExitStatus> {
        self.process.close_input();
        self.process.reset_clock();
        loop {
            let line = self.process.listen();
            line.iter().for_each(|line| _ = self.count(line));
            // An answer that is overdue matters less than a prompt end.
            let is_settled = self.program.interrupt.is_set() || self.answers > self.points;
            let is_late = self.process.waited() > if is_settled { grace.min(GRACE) } else { grace };
            let status = self.process.exit_status();
            // After an orderly exit, a child may still be passing on what the program printed.
            if status.is_some_and(|status| is_settled || !status.success()) {
                self.process.group.kill();
            }
            if is_late || status.is_some() && self.process.output_has_ended() {
                return status;
            }
        }
    }

    /// Ends a program that has answered every point.
    pub(super) fn finish(mut self) -> Pairing {
        // A program that is one answer behind is still at work on the last point.
        let status = self.wind_down(GRACE + 2 * self.slowest);
        self.pairing(status.is_some() || !self.program.interrupt.is_set())
    }

    /// Ends the program after a fault. Its own faults spoil the count, but an interrupt need not.
    pub(super) fn abandon(mut self, fault: &Fault) -> Pairing {
        let has_exited = self.process.exit_status().is_some_and(|status| status.success());
        self.pairing(has_exited && matches!(fault, Fault::Other(_)))
    }

    fn pairing(&self, has_said_all: bool) -> Pairing {
        if self.answers > self.points {
            Pairing::Broken
        } else if !self.has_delivered || has_said_all && self.answers == self.points {
            Pairing::Sound
        } else {
            Pairing::Unknown
        }
    }
}
