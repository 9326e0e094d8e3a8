//! Why a file was refused, and where.

use std::fmt;

/// A file that could not be read. It displays as one line, naming the cause and, where there are
/// such, the line, the value and the option that settles it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    line: Option<usize>,
    message: String,
}

impl ReadError {
    pub(super) fn new(message: impl fmt::Display) -> Self {
        Self { line: None, message: message.to_string() }
    }

    /// An error at the place that follows `before`.
    pub(super) fn after(before: impl AsRef<[u8]>, message: impl fmt::Display) -> Self {
        Self { line: Some(line_after(before.as_ref())), message: message.to_string() }
    }

    /// The line of the file, counted from 1 as an editor does.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for ReadError {}

/// Lines are counted only when a message needs one. They end in LF, CR LF or a lone CR.
pub(super) fn line_after(before: &[u8]) -> usize {
    let ends = before.iter().filter(|byte| matches!(byte, b'\n' | b'\r')).count();
    1 + ends - before.windows(2).filter(|pair| pair == b"\r\n").count()
}

/// The user's text for a message: in quotes, short, and with no control characters.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
