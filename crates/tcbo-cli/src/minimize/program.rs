//! An external program as the objective: one point a line in, one value a line out.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, bail, ensure};

use super::Interrupt;
use crate::output;

/// No number needs a longer line.
const LONGEST_ANSWER: u64 = 2000;
/// How often a wait looks at the clock and for Ctrl-C.
const POLL: Duration = Duration::from_millis(20);
/// How long a program may take to end by itself once its input is closed.
const GRACE: Duration = Duration::from_secs(2);
/// When to mention a first answer that has not come.
const SUSPICIOUS: Duration = Duration::from_secs(10);
const FLUSH_HINT: &str = "it may not be flushing its output (in Python: print(value, flush=True))";

/// Notes that a program had a number left over at its end. It then spoke out of turn at some
/// time, which no single exchange can show, and each value went to the wrong point from there on.
#[derive(Clone, Default)]
pub(super) struct Surplus(Arc<AtomicBool>);

impl Surplus {
    /// Meaningful once the programs have been dropped.
    pub(super) fn check(&self) -> anyhow::Result<()> {
        ensure!(
            !self.0.load(Ordering::Relaxed),
            "the program printed more numbers than it was given points, so values may belong to other \
             points: discard this result and its checkpoint, and print all else to standard error"
        );
        Ok(())
    }
}

pub(super) struct Program {
    name: String,
    /// `None` once it has ended.
    child: Option<Child>,
    /// A thread does the reading and writing, because either can block for ever.
    points: Option<Sender<String>>,
    replies: Receiver<Reply>,
    timeout: Duration,
    warn_of_silence: bool,
    interrupt: Interrupt,
    surplus: Surplus,
}

enum Reply {
    Line { text: String, more_follows: bool },
    Closed,
}

impl Program {
    pub(super) fn start(
        words: &[String],
        timeout: Duration,
        interrupt: Interrupt,
        surplus: Surplus,
    ) -> anyhow::Result<Self> {
        let name = format!("the program {:?}", words[0]);
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdin(Stdio::piped()).stdout(Stdio::piped());
        // In a group of its own it is spared the terminal's Ctrl-C, and its children end with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn().with_context(|| format!("cannot start {name}"))?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let ((points, requests), (answers, replies)) = (mpsc::channel(), mpsc::channel());
        let (child, points) = (Some(child), Some(points));
        let program = Self {
            name,
            child,
            points,
            replies,
            timeout,
            warn_of_silence: true,
            interrupt,
            surplus,
        };
        thread::Builder::new().spawn(move || converse(input, output, &requests, &answers))?;
        Ok(program)
    }

    /// After an error the program has been ended.
    pub(super) fn value(&mut self, x: &[f64]) -> anyhow::Result<f64> {
        // `{:?}` gives the shortest digits that read back exactly.
        let point = x.iter().map(|x| format!("{x:?}")).collect::<Vec<_>>().join(" ");
        self.exchange(&point).inspect_err(|_| {
            self.end(Duration::ZERO);
        })
    }

    fn exchange(&mut self, point: &str) -> anyhow::Result<f64> {
        let sent = self.points.as_ref().is_some_and(|to| to.send(format!("{point}\n")).is_ok());
        let reply = if sent { self.wait()? } else { Reply::Closed };
        let Reply::Line { text, more_follows } = reply else {
            let how = match self.end(GRACE) {
                Some(status) => format!("exited ({status})"),
                None => "closed its input or output".to_owned(),
            };
            bail!(
                "{} {how} without a value for the point {point:.200}; it must answer line after line until its input ends",
                self.name
            );
        };
        let (name, text) = (&self.name, text.trim());
        let remedy = "it must print one number for each point, and all else to standard error";
        let value = text.parse().map_err(|_| {
            let shown: String = text.chars().take(80).collect();
            anyhow!("{name} printed {shown:?}, which is not a number; {remedy}")
        })?;
        if more_follows {
            bail!("{name} printed more than one line for a point; {remedy}");
        }
        Ok(value)
    }

    fn wait(&mut self) -> anyhow::Result<Reply> {
        let began = Instant::now();
        loop {
            match self.replies.recv_timeout(POLL) {
                Err(RecvTimeoutError::Timeout) => self.interrupt.check()?,
                reply => {
                    self.warn_of_silence = false;
                    return Ok(reply.unwrap_or(Reply::Closed));
                }
            }
            let name = &self.name;
            if began.elapsed() > self.timeout {
                let seconds = self.timeout.as_secs_f64();
                bail!(
                    "{name} was silent for {seconds} s; {FLUSH_HINT}, or it needs a longer --timeout"
                );
            }
            if began.elapsed() > SUSPICIOUS && std::mem::take(&mut self.warn_of_silence) {
                output::note(format_args!("warning: {name} has not answered yet; {FLUSH_HINT}"));
            }
        }
    }

    /// Tells the program that no more points will come.
    fn close_input(&mut self) {
        self.points = None;
    }

    /// Ends the program and its children. Gives its status if it exited by itself within `grace`.
    fn end(&mut self, grace: Duration) -> Option<ExitStatus> {
        self.close_input();
        let (mut child, began) = (self.child.take()?, Instant::now());
        let status = loop {
            match child.try_wait() {
                Ok(None) if began.elapsed() < grace => thread::sleep(Duration::from_millis(2)),
                status => break status.ok().flatten(),
            }
        };
        // These fail only where there is nothing left to end.
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            let _ = kill_process_group(Pid::from_child(&child), Signal::KILL);
        }
        let _ = child.kill();
        let _ = child.wait();
        status
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        // A program that was ended for a fault may still owe an answer.
        if self.child.is_some() {
            self.end(GRACE);
            if self.replies.recv_timeout(GRACE).is_ok() {
                self.surplus.0.store(true, Ordering::Relaxed);
            }
        }
    }
}

fn converse(
    mut input: ChildStdin,
    output: ChildStdout,
    points: &Receiver<String>,
    replies: &Sender<Reply>,
) {
    let mut output = BufReader::new(output);
    for point in points {
        let mut line = Vec::new();
        let read = input
            .write_all(point.as_bytes())
            .and_then(|()| (&mut output).take(LONGEST_ANSWER).read_until(b'\n', &mut line));
        let reply = match read {
            Ok(1..) => Reply::Line {
                text: String::from_utf8_lossy(&line).into_owned(),
                more_follows: !output.buffer().is_empty(),
            },
            _ => Reply::Closed,
        };
        if replies.send(reply).is_err() {
            return;
        }
    }
    // A program may print a last word when its input ends; a closed pipe would kill it for that.
    drop(input);
    let mut text = String::new();
    let _ = (&mut output).take(LONGEST_ANSWER).read_line(&mut text);
    if text.trim().parse::<f64>().is_ok() {
        let _ = replies.send(Reply::Line { text, more_follows: false });
    }
    let _ = std::io::copy(&mut output, &mut std::io::sink());
}
