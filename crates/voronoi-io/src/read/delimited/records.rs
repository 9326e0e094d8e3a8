//! From text to records of fields.
//!
//! `csv_core` reads the quoted fields. It is driven a field at a time because on its own it neither
//! allows blanks before a quote nor minds a quote that is never closed, which would swallow rows.

use csv_core::{ReadFieldResult, ReaderBuilder};

use crate::read::{LONGEST_FIELD, ReadError};
use crate::table::Fields;

/// A column costs hundreds of times the one byte that can declare it.
pub(super) const MOST_FIELDS: usize = 100_000;

#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    pub(super) fields: Fields,
    /// Where it starts and ends in the text.
    pub(super) start: usize,
    pub(super) end: usize,
    /// It starts with a bare `#`, so it is a comment unless it proves to be a header or a row.
    pub(super) has_hash: bool,
}

pub(super) struct Records<'a> {
    text: &'a str,
    at: usize,
    /// A space stands for any run of spaces.
    separator: u8,
    /// Built at the first quote, since that takes longer than reading a small file.
    parser: Option<csv_core::Reader>,
    unquoted: Vec<u8>,
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a str, at: usize, separator: u8) -> Self {
        Self { text, at, separator, parser: None, unquoted: vec![0; 256] }
    }

    /// Reads the next record that is not empty, and says whether there was one.
    pub(super) fn read(&mut self, record: &mut Record) -> Result<bool, ReadError> {
        loop {
            self.skip_blanks();
            record.start = self.at;
            record.has_hash = false;
            match &self.text.as_bytes()[self.at..] {
                // Old Windows programs end a file with control-Z.
                [] | [0x1A] => return Ok(false),
                [b'\n' | b'\r', ..] => {
                    self.at += 1;
                    continue;
                }
                [b'#', ..] => {
                    // A comment ends with its line and need not balance its quotes.
                    let rest = &self.text[self.at..];
                    let end = self.at + rest.find(['\n', '\r']).unwrap_or(rest.len());
                    if self.read_fields(&mut record.fields, end).is_err() {
                        record.fields.truncate(0);
                    }
                    (self.at, record.has_hash) = (end, true);
                }
                _ => self
                    .read_fields(&mut record.fields, self.text.len())
                    .map_err(|fault| ReadError::after(&self.text[..record.start], fault))?,
            }
            record.end = self.at;
            if record.has_hash || record.fields.filled_len() > 0 {
                return Ok(true);
            }
        }
    }

    /// Byte-order marks count as blanks: joining files leaves them at the start of a line.
    fn skip_blanks(&mut self) {
        let is_blank = |c| matches!(c, ' ' | '\u{FEFF}') || c == '\t' && self.separator != b'\t';
        self.at = self.text.len() - self.text[self.at..].trim_start_matches(is_blank).len();
    }

    fn read_fields(&mut self, fields: &mut Fields, end: usize) -> Result<(), String> {
        fields.truncate(0);
        loop {
            self.skip_blanks();
            let (raw, unquoted_len, is_last) = self.read_field(end);
            if raw.len() > LONGEST_FIELD {
                let limit = LONGEST_FIELD >> 20;
                return Err(format!("a field is over the limit of {limit} MiB; is a quote open?"));
            }
            let field = raw.trim_ascii_end();
            if is_quoted(field) {
                let inside = &self.unquoted[..unquoted_len.saturating_sub(raw.len() - field.len())];
                fields.push(&String::from_utf8_lossy(inside));
            } else if field.starts_with('"')
                && (field.contains(['\n', '\r']) || field.matches('"').count() % 2 == 1)
            {
                return Err("a quoted field starts here and is not properly closed".to_owned());
            } else if !(field.is_empty() && self.separator == b' ') {
                fields.push(field);
            }
            if fields.len() > MOST_FIELDS {
                return Err(format!("a row is over the limit of {MOST_FIELDS} fields"));
            }
            if is_last {
                return Ok(());
            }
        }
    }

    /// The field as it is written, its length without quotes, and whether it ends the record.
    fn read_field(&mut self, end: usize) -> (&'a str, usize, bool) {
        let (start, mut len, separator) = (self.at, 0, self.separator);
        let rest = &self.text.as_bytes()[start..end];
        if rest.first() != Some(&b'"') {
            let stop = memchr::memchr3(separator, b'\n', b'\r', rest);
            self.at = stop.map_or(end, |len| start + len + 1);
            let is_last = stop.is_none_or(|len| rest[len] != separator);
            return (&self.text[start..stop.map_or(end, |len| start + len)], 0, is_last);
        }
        let build = || ReaderBuilder::new().delimiter(separator).build();
        let parser = self.parser.get_or_insert_with(build);
        parser.reset();
        loop {
            let input = &self.text.as_bytes()[self.at..end];
            let (result, read, written) = parser.read_field(input, &mut self.unquoted[len..]);
            self.at += read;
            len += written;
            let is_last = match result {
                ReadFieldResult::Field { record_end } => record_end,
                ReadFieldResult::End => true,
                ReadFieldResult::InputEmpty => continue,
                ReadFieldResult::OutputFull => {
                    self.unquoted.resize(2 * self.unquoted.len(), 0);
                    continue;
                }
            };
            // Unless the text ran out, the last byte read was a separator or a line end.
            let raw = &self.text[start..self.at - usize::from(!input.is_empty())];
            return (raw, len, is_last);
        }
    }
}

/// In quotes from end to end, with every quote inside doubled.
fn is_quoted(field: &str) -> bool {
    let inside = field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inside.is_some_and(|inside| inside.split("\"\"").all(|part| !part.contains('"')))
}
