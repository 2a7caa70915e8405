use std::ops::Range;

/// Characters shown on each side of where a fault starts.
const CONTEXT: usize = 30;

/// Why a text is no [`Formula`](crate::Formula). It prints the likely fix and points at the place:
///
/// ```text
/// unknown name `sqr`: did you mean `sqrt`?
///     1 + sqr(x1)
///         ^^^
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}\n    {excerpt}\n    {carets}")]
pub struct FormulaError {
    message: String,
    excerpt: String,
    carets: String,
}

impl FormulaError {
    /// A fault in the bytes `span` of `text`.
    pub(super) fn new(text: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        let mut before: Vec<char> = shortened(text[..span.start].chars().rev()).chars().collect();
        before.reverse();
        let width = text[span.clone()].chars().count().clamp(1, CONTEXT);
        Self {
            message: message.into(),
            carets: " ".repeat(before.len()) + &"^".repeat(width),
            excerpt: String::from_iter(before) + &shortened(text[span.start..].chars()),
        }
    }
}

/// The first few characters, on one line and without any that would act on a terminal.
pub(super) fn shortened(mut characters: impl Iterator<Item = char>) -> String {
    let printable = |c: char| match c {
        _ if c.is_whitespace() => ' ',
        _ if c.is_ascii_graphic() || c.escape_debug().len() == 1 => c,
        _ => char::REPLACEMENT_CHARACTER,
    };
    let mut shown: String = characters.by_ref().take(CONTEXT).map(printable).collect();
    shown.extend(characters.next().map(|_| '…'));
    shown
}
