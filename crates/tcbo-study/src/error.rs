//! What can go wrong in describing, running or storing a study.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

/// Whatever a run of your own can fail with. `?` makes one from any error, or from text.
pub type RunError = Box<dyn std::error::Error + Send + Sync>;

/// Why a study could not be read, run or stored.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter has a value that makes no sense, or passes a limit.
    #[error("{name} is {value}, but must be {requirement}")]
    #[non_exhaustive]
    Invalid {
        /// The parameter, spelled as on the command line.
        name: &'static str,
        /// The value that was given.
        value: String,
        /// What would be accepted.
        requirement: String,
    },
    /// The engine refuses a cell's parameters.
    #[error(transparent)]
    Setup(#[from] tcbo::Error),
    /// A cell's formula cannot be read.
    #[error(transparent)]
    Formula(#[from] tcbo::FormulaError),
    /// A study file has a fault.
    #[error("{}{message}", line.map_or(String::new(), |line| format!("line {line}: ")))]
    #[non_exhaustive]
    StudyFile {
        /// The line of the fault, from 1, if it has one.
        line: Option<usize>,
        /// The fault and its likely fix.
        message: String,
    },
    /// A folder is not a store that this release can use, or lacks what was asked for.
    #[error("{path:?} {problem}")]
    #[non_exhaustive]
    Store {
        /// The folder or file.
        path: PathBuf,
        /// What is wrong with it, and the remedy.
        problem: String,
    },
    /// A file could not be read or written.
    #[error("cannot {action} {path:?}")]
    #[non_exhaustive]
    Io {
        /// What was tried, such as `write`.
        action: &'static str,
        /// The file or folder.
        path: PathBuf,
        /// The operating system's reason.
        source: io::Error,
    },
    /// The system does not grant the memory that the runs need.
    #[error(
        "the runs need about {:.1} GB of memory, for {swarms} swarm(s) at once, which the system \
         refuses; use fewer threads or particles, or allow more",
        *bytes as f64 / 1e9
    )]
    #[non_exhaustive]
    OutOfMemory {
        /// What all threads need together.
        bytes: u64,
        /// How many swarms would run at once.
        swarms: usize,
    },
    /// The function given to [`Runner::study`](crate::Runner::study) failed or panicked.
    #[error("the run with {call} failed")]
    #[non_exhaustive]
    Run {
        /// The run's seed and the cell's parameters, such as `seed=7, sigma=0.3`.
        call: String,
        /// The function's own error.
        source: RunError,
    },
    /// The flag of [`Runner::stop_on`](crate::Runner::stop_on) was raised.
    #[error("interrupted; the runs that had finished are in the store, if there is one")]
    Interrupted,
    /// The operating system refused a thread.
    #[error("cannot start a thread; use fewer")]
    Thread(#[source] io::Error),
}

impl Error {
    /// Whether the fault lies in what was asked for, so that trying again cannot help.
    pub fn is_bad_input(&self) -> bool {
        !matches!(
            self,
            Self::Io { .. }
                | Self::Thread(_)
                | Self::OutOfMemory { .. }
                | Self::Run { .. }
                | Self::Interrupted
        )
    }

    pub(crate) fn invalid(
        name: &'static str,
        value: impl Display,
        requirement: impl Display,
    ) -> Self {
        Self::Invalid { name, value: value.to_string(), requirement: requirement.to_string() }
    }

    /// A refusal of the shared tables and parsers, as this crate's own.
    pub(crate) fn own(error: tcbo::Error) -> Self {
        match error {
            tcbo::Error::Invalid { name, value, requirement, .. } => {
                Self::Invalid { name, value, requirement }
            }
            other => other.into(),
        }
    }

    pub(crate) fn store(path: &Path, problem: impl Into<String>) -> Self {
        Self::Store { path: path.to_owned(), problem: problem.into() }
    }

    /// For `map_err`.
    pub(crate) fn io(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self::Io { action, path: path.to_owned(), source }
    }
}

/// Reads the value of the parameter `name`.
pub(crate) fn parse<T: tcbo::text::Value>(name: &'static str, typed: &str) -> Result<T, Error> {
    tcbo::text::parse(name, typed).map_err(Error::own)
}
