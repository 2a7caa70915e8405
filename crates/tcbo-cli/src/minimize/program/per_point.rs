//! `--per-point`: one run of the program for each point, whose last line is the value.
//!
//! Output may go on after the exit, as from a `tee` that the program started. A child that merely
//! holds the output open looks the same for a while, so the first such child is waited for, and
//! later ones only if it had something to say.

use std::process::Stdio;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::fault::Fault;
use super::{Program, answer};
use crate::output;

/// For how long an open output may be silent after the exit.
const PATIENCE: Duration = Duration::from_secs(5);
/// The same, once the program is known to leave silent children.
const AFTERMATH: Duration = Duration::from_millis(100);

pub(super) fn value(program: &Program, point: &[String]) -> Result<Vec<f64>, Fault> {
    let mut process = program.launch(point, Stdio::null())?;
    let (mut last_line, mut exited_at, mut heard_at) = (None, None, Duration::ZERO);
    let status = loop {
        let line = process.listen().map(|line| line.text);
        let now = process.waited();
        heard_at = if line.is_some() { now } else { heard_at };
        last_line = line.filter(|text| !text.trim().is_empty()).or(last_line);
        match process.exit_status() {
            Some(status) if !status.success() || process.output_has_ended() => break status,
            Some(status) => {
                let exited_at = *exited_at.get_or_insert(now);
                let is_late = heard_at > exited_at + AFTERMATH;
                let is_known = !is_late && program.leaves_silent_children.load(Relaxed);
                if now - heard_at.max(exited_at) > if is_known { AFTERMATH } else { PATIENCE } {
                    break status;
                }
                program.interrupt.check().map_err(Fault::Other)?;
                // Only output that never ends is a matter for the time-out.
                if is_late {
                    program.keep_waiting(&mut process)?;
                }
            }
            None => program.keep_waiting(&mut process)?,
        }
    };
    let lingered = |exited_at| heard_at <= exited_at + AFTERMATH && !process.output_has_ended();
    if exited_at.is_some_and(lingered) && !program.leaves_silent_children.swap(true, Relaxed) {
        output::note(format_args!(
            "warning: a child of {} keeps the output open, and is ended with it; if the value \
             comes through that child, let the program wait for it",
            program.name()
        ));
    }
    program.notice_ctrl_c(&process, status)?;
    let line = last_line.filter(|_| status.success()).ok_or(Fault::Ended(Some(status)))?;
    answer::parse_row(&line, program.outputs).ok_or(Fault::NoNumber(line, Some(status)))
}
