//! Delimited text: its layout, and then a pass over its body, in which every line is taken,
//! refused or accounted for.

mod header;
mod layout;
mod records;
mod sample;
mod wkt_column;

use std::borrow::Cow;

use super::collector::{Collector, Summary, Wanted};
use super::error::{ReadError, counted, quoted};
use super::number::{Coordinate, Decimal, Notation};
use super::tally::Tally;
use super::wkt;
use crate::numeral::is_json_number;
use crate::place::{Place, line_after};
use crate::shortest::push_float;
use crate::table::{Fields, Table};
use header::{Choice, is_header, units_of};
use layout::{Layout, Source};
use records::{Record, Records};

const TOTAL_LABELS: [&str; 4] = ["total", "totals", "grand total", "sum"];

pub(super) fn read<T: Coordinate>(
    rows: &mut Collector<'_, T>,
    choice: Choice<'_>,
    mut notation: Notation,
) -> Result<Summary, ReadError> {
    let layout = Layout::of(rows.text, choice, rows.wanted)?;
    if !notation.is_stated {
        let shown = decimal_mark(rows.text, &layout);
        notation.decimal = shown.unwrap_or(Decimal::Point);
        notation.is_open = shown.is_none() && layout.separator == b';';
    }
    Body { rows, layout: &layout, notation, fields: Fields::default(), records: 0 }.read()
}

/// A hint at the columns, or none if the usual names suit this table better.
pub(super) fn settle<'c, T>(rows: &Collector<'_, T>, hint: Choice<'c>) -> Choice<'c> {
    let is_by_number = hint.iter().flatten().any(|column| column.parse::<usize>().is_ok());
    let order = if is_by_number { [[None, None], hint] } else { [hint, [None, None]] };
    // With no header there are no usual names, only a guess.
    let suits = |choice: &Choice<'_>| {
        let layout = Layout::of(rows.text, *choice, rows.wanted);
        layout.is_ok_and(|layout| layout.has_header || *choice == hint)
    };
    order.into_iter().find(suits).unwrap_or([None, None])
}

/// The columns that a table with these names would be read by.
pub(crate) fn usual_columns(names: &[String]) -> Option<[usize; 2]> {
    header::coordinate_columns(names, [None; 2]).ok()
}

/// The mark of the first coordinate that can be read in only one way.
fn decimal_mark(text: &str, layout: &Layout) -> Option<Decimal> {
    let Source::Pair(columns) = layout.source else { return None };
    let mut records = Records::new(text, layout.body, layout.separator);
    let mut record = Record::default();
    while records.read(&mut record) == Ok(true) {
        let coordinates = columns.iter().map(|&at| record.fields.get(at));
        let mut marked = coordinates.filter(|field| field.contains(['.', ',']));
        if layout.fits(&record)
            && !layout.is_comment(&record)
            && let Some(decimal) = marked.find_map(Decimal::shown_by)
        {
            return Some(decimal);
        }
    }
    None
}

struct Body<'b, 'a, T> {
    rows: &'b mut Collector<'a, T>,
    layout: &'b Layout,
    notation: Notation,
    /// The records that were taken, and how many they are.
    fields: Fields,
    records: usize,
}

impl<T: Coordinate> Body<'_, '_, T> {
    fn read(mut self) -> Result<Summary, ReadError> {
        let (text, layout) = (self.rows.text, self.layout);
        let place = |start| Place { line: line_after(&text.as_bytes()[..start]), entry: None };
        let mut ignored = Tally(layout.titles.map(|(count, start)| (count, place(start))));
        let mut hashed = Tally::default();
        let mut records = Records::new(text, layout.body, layout.separator);
        let mut record = Record::default();
        while records.read(&mut record)? {
            self.rows.begin(record.start, self.records);
            if layout.is_comment(&record) {
                ignored.add(self.rows.place());
            } else if self.take(&record)? {
                self.records += 1;
                if record.has_hash {
                    hashed.add(self.rows.place());
                }
            }
        }
        if self.ends_with_totals() {
            self.fields.truncate((self.records - 1) * layout.names.len());
            self.rows
                .reject_last_point("this row holds the totals of the rows above, not a site")?;
        }
        let warnings = [
            self.assumption(),
            ignored.warning("passed over", "line", "of title or comment"),
            hashed.warning("read", "line", "starting with # as data"),
        ];
        let (coordinates, units) = match &layout.source {
            Source::Pair(pair) => (&pair[..], units_of(pair.map(|at| layout.names[at].as_str()))),
            Source::Wkt(_) => (&[][..], self.rows.named_units()),
        };
        let notation = self.notation;
        let table = Table::new(&layout.names, coordinates, self.fields, |numeral| {
            (notation.decimal == Decimal::Comma || notation.is_open)
                && Decimal::Comma.groups_thousands(numeral)
        });
        Ok(Summary { table, notation, units, warnings: warnings.into_iter().flatten().collect() })
    }

    /// Whether the record made a valid row.
    fn take(&mut self, record: &Record) -> Result<bool, ReadError> {
        let taken = match self.layout.source {
            _ if !self.layout.fits(record) => {
                let row = quoted(self.rows.text[record.start..record.end].trim_end());
                let (found, width) =
                    (counted(record.fields.len(), "field"), self.layout.names.len());
                Err(format!("{row} has {found}, where the table has {width} columns"))
            }
            Source::Pair(columns) => self.take_pair(record, columns),
            Source::Wkt(column) => return self.take_wkt(record, column),
        };
        taken.map(|()| true).or_else(|fault| self.rows.reject(fault).map(|()| false))
    }

    fn take_pair(&mut self, record: &Record, [x_at, y_at]: [usize; 2]) -> Result<(), String> {
        let (x, x_text) = self.coordinate(record, x_at)?;
        let (y, y_text) = self.coordinate(record, y_at)?;
        self.rows.add_point([x, y]);
        for column in 0..self.layout.names.len() {
            self.fields.push(match column {
                _ if column == x_at => &x_text,
                _ if column == y_at => &y_text,
                _ => record.fields.get(column),
            });
        }
        Ok(())
    }

    fn take_wkt(&mut self, record: &Record, wkt_at: usize) -> Result<bool, ReadError> {
        let made = wkt::collect(self.rows, wkt::parse_field(record.fields.get(wkt_at)))?;
        // Were a multipoint written out with each of its points, output would grow as the square.
        let keeps_wkt = made == 1 && self.rows.shapes.is_empty();
        for column in (0..self.layout.names.len()).filter(|_| made > 0) {
            let is_kept = column != wkt_at || keeps_wkt;
            self.fields.push(if is_kept { record.fields.get(column) } else { "" });
        }
        Ok(made > 0)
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
        let value = T::parse(&plain).map_err(|why| fault(&why))?;
        if !is_json_number(&plain)
            && let Some(double) = plain.parse().ok().filter(|double: &f64| double.is_finite())
        {
            plain.to_mut().clear();
            push_float(plain.to_mut(), double);
        }
        Ok((value, plain))
    }

    /// A shop may be called Total, so the label alone is not enough: the sums must agree too.
    fn ends_with_totals(&self) -> bool {
        let width = self.layout.names.len();
        let (Source::Pair(columns), last @ 2..) =
            (self.layout.source, self.records.saturating_sub(1))
        else {
            return false;
        };
        let field = |row: usize, column: usize| self.fields.get(row * width + column);
        let is_label = |column| TOTAL_LABELS.contains(&&*field(last, column).to_lowercase());
        let is_sum = |&column: &usize| {
            let value = |row| field(row, column).parse().unwrap_or(f64::NAN);
            // A spreadsheet shows the sum rounded.
            ((0..last).map(value).sum::<f64>() - value(last)).abs() <= 1e-3 * value(last).abs()
        };
        (0..width).any(is_label) && columns.iter().all(is_sum)
    }

    /// Which columns were read, where the file leaves room for doubt.
    fn assumption(&self) -> Option<String> {
        let Layout { names, has_header, .. } = self.layout;
        match self.layout.source {
            Source::Pair([x, y]) if !has_header => {
                Some(format!("found no header; x is column {} and y is column {}", x + 1, y + 1))
            }
            Source::Wkt(at) if !has_header => {
                Some(format!("found no header; the geometry is column {}", at + 1))
            }
            Source::Wkt(at)
                if self.rows.wanted == Wanted::Either && is_header(names, [None; 2]) =>
            {
                let name = quoted(&names[at]);
                Some(format!("read the geometry in column {name}; give --x and --y for points"))
            }
            _ => None,
        }
    }
}
