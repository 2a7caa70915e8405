//! Standard output and standard error. `println!` would panic on a closed pipe; these do not.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use serde::{Serialize, Serializer};

use crate::failure::Failure;

/// Prints a result and a line break. A reader that has stopped listening is no failure.
pub(crate) fn print(text: impl Display) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match writeln!(stdout, "{text}").and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::run(error).context("cannot write to standard output"))
        }
        _ => Ok(()),
    }
}

/// Prints one JSON object on one line.
pub(crate) fn print_json(object: &impl Serialize) -> Result<(), Failure> {
    print(serde_json::to_string(object).map_err(Failure::run)?)
}

/// Prints progress or a warning to standard error.
pub(crate) fn note(text: impl Display) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "{text}");
}

/// A number in JSON, with all its digits. JSON has no ∞, so that is the string `"inf"`.
pub(crate) struct JsonNumber(pub(crate) f64);

impl Serialize for JsonNumber {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_finite() {
            serializer.serialize_f64(self.0)
        } else {
            serializer.collect_str(&self.0)
        }
    }
}
