use std::{io, path::PathBuf};

/// Why a figure could not be drawn or saved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file name does not end in the extension of a [`Format`](crate::Format).
    #[error("cannot tell the image format of {0:?}: end the name in .svg, .pdf or .png")]
    UnknownFormat(PathBuf),
    /// A fixed range is empty, reversed, not finite, or not positive on a log axis.
    #[error(
        "{low:?} to {high:?} is no range for {label:?}: give finite, distinct ends \
         in increasing order, both positive on a log axis"
    )]
    Range {
        /// The label of the axis or colour bar.
        label: String,
        /// The lower end as given.
        low: f64,
        /// The upper end as given.
        high: f64,
    },
    /// A figure has no panel, or a heat map no cell.
    #[error("there is nothing to draw: give the figure a panel, and each heat map a cell")]
    Empty,
    /// A side of the figure would be longer than 3000 pt, about a metre.
    #[error("the figure would measure {0:.0} pt, more than 3000: use fewer panels or series")]
    TooLarge(f64),
    /// A drawing library failed.
    #[error("cannot draw the figure: {0}")]
    Render(String),
    /// A file could not be written.
    #[error("cannot write {path:?}")]
    Write {
        /// The file.
        path: PathBuf,
        /// The operating system's reason.
        source: io::Error,
    },
}

impl Error {
    pub(crate) fn render(cause: impl ToString) -> Self {
        Self::Render(cause.to_string())
    }
}
