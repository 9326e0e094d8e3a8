//! Why a file was refused, and where.

use std::fmt;

use crate::place::{Place, line_after};

/// A file that could not be read. It displays as one line, naming the cause and, where there are
/// such, the line, the feature, the value and the option that settles it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    place: Option<Place>,
    message: String,
}

impl ReadError {
    pub(super) fn new(message: impl fmt::Display) -> Self {
        Self { place: None, message: message.to_string() }
    }

    pub(super) fn at(place: Place, message: impl fmt::Display) -> Self {
        Self { place: Some(place), message: message.to_string() }
    }

    /// An error at the place that follows `before`.
    pub(super) fn after(before: impl AsRef<[u8]>, message: impl fmt::Display) -> Self {
        Self::at(Place { line: line_after(before.as_ref()), entry: None }, message)
    }

    pub(super) fn followed_by(self, more: &str) -> Self {
        Self { message: format!("{}; {more}", self.message), ..self }
    }

    /// The line of the file, counted from 1 as an editor does.
    pub fn line(&self) -> Option<usize> {
        self.place.map(|place| place.line)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Some(place) => write!(f, "{place}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for ReadError {}

/// The user's text for a message: in quotes, short, and with no control characters.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}

/// The first few names, each in quotes.
pub(super) fn listed(mut names: impl Iterator<Item = impl AsRef<str>>) -> String {
    let mut shown: Vec<_> = names.by_ref().take(20).map(|name| quoted(name.as_ref())).collect();
    shown.extend(names.next().map(|_| "...".to_owned()));
    shown.join(", ")
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
