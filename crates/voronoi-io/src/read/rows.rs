//! The pass over the body of a table, in which every line is taken, refused or accounted for.

use std::borrow::Cow;

use super::error::{ReadError, line_after, quoted};
use super::layout::Layout;
use super::number::Notation;
use super::records::{Record, Records};
use crate::Sites;
use crate::shortest::push_float;
use crate::table::{Fields, Table, is_json_number};

/// Reads a plain number. An error completes the sentence `x is "text", ...`.
pub(super) type Parse<T> = fn(&str) -> Result<T, String>;

const TOTAL_LABELS: [&str; 4] = ["total", "totals", "grand total", "sum"];

/// How many lines of some kind there are, and where in the text the first starts.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: usize,
    first: usize,
}

impl Tally {
    fn add(&mut self, start: usize) {
        if self.count == 0 {
            self.first = start;
        }
        self.count += 1;
    }
}

pub(super) struct Rows<'a, T> {
    text: &'a str,
    layout: &'a Layout,
    notation: Notation,
    parse: Parse<T>,
    skip_invalid: bool,
    points: Vec<[T; 2]>,
    fields: Fields,
    skipped: Vec<usize>,
    first_fault: Option<ReadError>,
}

impl<'a, T> Rows<'a, T> {
    pub(super) fn new(
        text: &'a str,
        layout: &'a Layout,
        notation: Notation,
        parse: Parse<T>,
        skip_invalid: bool,
    ) -> Self {
        let (points, fields, skipped, first_fault) = Default::default();
        Self { text, layout, notation, parse, skip_invalid, points, fields, skipped, first_fault }
    }

    pub(super) fn read(mut self) -> Result<Sites<T>, ReadError> {
        let layout = self.layout;
        let (count, first) = layout.titles.unwrap_or_default();
        let (mut ignored, mut hashed) = (Tally { count, first }, Tally::default());
        let mut records = Records::new(self.text, layout.body, layout.separator);
        let (mut record, mut last_taken) = (Record::default(), 0);
        while records.read(&mut record)? {
            if layout.is_comment(&record) {
                ignored.add(record.start);
            } else if let Err(fault) = self.take(&record) {
                self.reject(record.start, &fault)?;
            } else {
                last_taken = record.start;
                if record.has_hash {
                    hashed.add(record.start);
                }
            }
        }
        if self.ends_with_totals() {
            self.points.pop();
            self.fields.truncate(self.points.len() * layout.names.len());
            self.reject(last_taken, "this row holds the totals of the rows above, not a site")?;
        }
        if let (Some(fault), []) = (&self.first_fault, self.points.as_slice()) {
            return Err(fault.clone());
        }
        let warnings = self.warnings(ignored, hashed);
        let table = Table::new(&layout.names, layout.coordinates, self.fields);
        Ok(Sites { points: self.points, table, skipped: self.skipped, warnings })
    }

    fn take(&mut self, record: &Record) -> Result<(), String> {
        let (width, [x_column, y_column]) = (self.layout.names.len(), self.layout.coordinates);
        if !self.layout.fits(record) {
            let row = quoted(self.text[record.start..record.end].trim_end());
            let found = counted(record.fields.len(), "field");
            return Err(format!("{row} has {found}, where the table has {width} columns"));
        }
        let (x, x_text) = self.coordinate(record, x_column)?;
        let (y, y_text) = self.coordinate(record, y_column)?;
        self.points.push([x, y]);
        for column in 0..width {
            self.fields.push(match column {
                _ if column == x_column => &x_text,
                _ if column == y_column => &y_text,
                _ => record.fields.get(column),
            });
        }
        Ok(())
    }

    /// A coordinate, and its digits as typed if JSON allows them.
    fn coordinate<'r>(
        &self,
        record: &'r Record,
        column: usize,
    ) -> Result<(T, Cow<'r, str>), String> {
        let (name, text) = (&self.layout.names[column], record.fields.get(column));
        if text.is_empty() {
            return Err(format!("column {} is empty", quoted(name)));
        }
        let fault = |why: &str| format!("column {} is {}, {why}", quoted(name), quoted(text));
        let mut plain = self.notation.plain(text).map_err(fault)?;
        let value = (self.parse)(&plain).map_err(|why| fault(&why))?;
        if !is_json_number(&plain)
            && let Some(double) = plain.parse().ok().filter(|double: &f64| double.is_finite())
        {
            plain.to_mut().clear();
            push_float(plain.to_mut(), double);
        }
        Ok((value, plain))
    }

    fn reject(&mut self, start: usize, fault: &str) -> Result<(), ReadError> {
        let first =
            self.first_fault.get_or_insert_with(|| ReadError::after(&self.text[..start], fault));
        if !self.skip_invalid {
            return Err(first.clone());
        }
        self.skipped.push(self.points.len());
        Ok(())
    }

    /// A shop may be called Total, so the label alone is not enough: the sums must agree too.
    fn ends_with_totals(&self) -> bool {
        let width = self.layout.names.len();
        let Some(last) = self.points.len().checked_sub(1).filter(|&last| last > 1) else {
            return false;
        };
        let field = |row: usize, column: usize| self.fields.get(row * width + column);
        let is_label = |column| TOTAL_LABELS.contains(&&*field(last, column).to_lowercase());
        let is_sum = |&column: &usize| {
            let value = |row| field(row, column).parse().unwrap_or(f64::NAN);
            // A spreadsheet shows the sum rounded.
            ((0..last).map(value).sum::<f64>() - value(last)).abs() <= 1e-3 * value(last).abs()
        };
        (0..width).any(is_label) && self.layout.coordinates.iter().all(is_sum)
    }

    fn warnings(&self, ignored: Tally, hashed: Tally) -> Vec<String> {
        let line = |start| line_after(&self.text.as_bytes()[..start]);
        let mut warnings = Vec::new();
        if !self.layout.has_header {
            let [x, y] = self.layout.coordinates.map(|column| column + 1);
            warnings.push(format!("found no header; x is column {x} and y is column {y}"));
        }
        if ignored.count > 0 {
            let (lines, first) = (counted(ignored.count, "line"), line(ignored.first));
            warnings.push(format!("passed over {lines} of title or comment, first line {first}"));
        }
        if hashed.count > 0 {
            let (lines, first) = (counted(hashed.count, "line"), line(hashed.first));
            warnings.push(format!("read {lines} starting with # as data, first line {first}"));
        }
        if let Some(fault) = &self.first_fault {
            let rows = counted(self.skipped.len(), "invalid row");
            warnings.push(format!("skipped {rows}, first {fault}"));
        }
        if self.points.is_empty() {
            warnings.push("found no rows below the header".to_owned());
        }
        warnings
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
