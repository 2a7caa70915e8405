//! Why the program stops early, and its exit status.

use std::fmt::Display;
use std::process::ExitCode;

use crate::output;

#[derive(Debug)]
pub(crate) struct Failure {
    status: u8,
    error: anyhow::Error,
}

impl Failure {
    /// Bad usage or input: exit status 2.
    pub(crate) fn usage(error: impl Into<anyhow::Error>) -> Self {
        Self { status: 2, error: error.into() }
    }

    /// A failed run: exit status 1.
    pub(crate) fn run(error: impl Into<anyhow::Error>) -> Self {
        Self { status: 1, error: error.into() }
    }

    /// Puts `context` in front of the message.
    pub(crate) fn context(self, context: impl Display) -> Self {
        Self { error: self.error.context(context.to_string()), ..self }
    }

    pub(crate) fn report(self) -> ExitCode {
        output::note(format_args!("error: {:#}", self.error));
        ExitCode::from(self.status)
    }
}

impl From<tcbo_study::Error> for Failure {
    fn from(error: tcbo_study::Error) -> Self {
        if error.is_bad_input() { Self::usage(error) } else { Self::run(error) }
    }
}
