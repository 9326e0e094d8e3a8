//! One warning for many records.

use super::error::counted;
use crate::place::Place;

/// How many records of some kind there are, and where the first is.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally(pub(super) Option<(usize, Place)>);

impl Tally {
    pub(super) fn add(&mut self, place: Place) {
        self.0.get_or_insert((0, place)).0 += 1;
    }

    /// Such as "passed over 2 lines of comment, first line 7".
    pub(super) fn warning(self, verb: &str, noun: &str, rest: &str) -> Option<String> {
        self.0
            .map(|(count, first)| format!("{verb} {} {rest}, first {first}", counted(count, noun)))
    }
}
