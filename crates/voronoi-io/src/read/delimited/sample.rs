//! The first records of a table, and the layouts that they allow.

use super::header::{Choice, coordinate_columns, is_header};
use super::layout::{FORMULA_ERRORS, Layout, Source};
use super::records::{MOST_FIELDS, Record, Records};
use crate::read::error::ReadError;
use crate::read::number::looks_numeric;

/// A sample stops short of the most records where they are long, as rows of polygons are.
const MOST_RECORDS: usize = 1000;
const FEWEST_RECORDS: usize = 10;
const MOST_BYTES: usize = 1 << 20;

/// The first records, as one separator splits them.
pub(super) struct Sample<'a> {
    text: &'a str,
    pub(super) separator: u8,
    pub(super) records: Vec<Record>,
    /// What cut the sample short.
    pub(super) fault: Option<ReadError>,
    pub(super) is_too_wide: bool,
}

impl<'a> Sample<'a> {
    pub(super) fn new(text: &'a str, separator: u8) -> Self {
        let mut sample =
            Self { text, separator, records: Vec::new(), fault: None, is_too_wide: false };
        let (mut source, mut record) = (Records::new(text, 0, separator), Record::default());
        let is_enough = |len, end| len >= MOST_RECORDS || len >= FEWEST_RECORDS && end > MOST_BYTES;
        while !is_enough(sample.records.len(), record.end) {
            match source.read(&mut record) {
                Ok(true) => sample.records.push(record.clone()),
                end => {
                    sample.fault = end.err();
                    sample.is_too_wide = record.fields.len() > MOST_FIELDS;
                    break;
                }
            }
        }
        sample
    }

    /// The records from `first` on that do not start with `#`.
    pub(super) fn rows(&self, first: usize) -> impl Iterator<Item = &Record> {
        self.records[first..].iter().filter(|record| !record.has_hash)
    }

    fn widest(&self, first: usize) -> usize {
        self.rows(first).map(|row| row.fields.filled_len()).max().unwrap_or(0)
    }

    /// A record read as a header. Scripts write one as a comment: `# x y`.
    pub(super) fn names(&self, at: usize) -> Vec<String> {
        let record = &self.records[at];
        let mut names: Vec<String> = record.fields.iter().map(|name| name.trim().into()).collect();
        if record.has_hash && !names.is_empty() {
            let width = self.rows(at).next().map(|row| row.fields.len());
            if names[0] != "#" {
                names[0] = names[0].trim_start_matches(['#', ' ']).to_owned();
            } else if width == Some(names.len() - 1) {
                names.remove(0);
            }
        }
        names
    }

    pub(super) fn named_headers(&self, choice: Choice<'_>) -> impl Iterator<Item = (&Self, usize)> {
        let named = (0..self.records.len()).filter(move |&at| is_header(&self.names(at), choice));
        named.map(move |at| (self, at))
    }

    pub(super) fn confirms(&self, layout: &Layout, header: usize) -> bool {
        let mut above = self.records[..header].iter().filter(|record| !record.has_hash);
        let mut below = self.records[header + 1..].iter().filter(|row| !layout.is_comment(row));
        below.next().is_some_and(|row| layout.could_be_row(row))
            && !above.any(|record| layout.could_be_row(record) || number_count(record) >= 2)
    }

    pub(super) fn has_numbers_above(&self, at: usize) -> bool {
        self.first_with_numbers().is_some_and(|first| first < at)
    }

    fn first_with_numbers(&self) -> Option<usize> {
        self.records.iter().position(|record| {
            let is_row = !record.has_hash || FORMULA_ERRORS.contains(&record.fields.get(0));
            is_row && number_count(record) > 0
        })
    }

    /// Grows with the rows that hold two numbers, then with the share of fields that are numbers,
    /// then with the width.
    pub(super) fn fitness(&self) -> (usize, usize, usize) {
        let pairs = self.rows(0).filter(|row| number_count(row) >= 2).count();
        let numbers: usize = self.rows(0).map(number_count).sum();
        let fields: usize = self.rows(0).map(|row| row.fields.len()).sum();
        (pairs, 1000 * numbers / fields.max(1), fields)
    }

    /// The table starts at the first line with a number. A line as wide above it is its header.
    pub(super) fn layout_by_numbers(&self, choice: Choice<'_>) -> Result<Layout, ReadError> {
        let Some(first) = self.first_with_numbers() else {
            return Err(self.fault.clone().unwrap_or_else(|| match self.records.len() {
                0 => ReadError::new("the file is empty"),
                _ => (self.layout(Some(0), 1, choice).err())
                    .unwrap_or_else(|| ReadError::new("found no row with numbers")),
            }));
        };
        let width = self.records[first].fields.filled_len().max(2).min(self.widest(first));
        let header = self.records[..first]
            .iter()
            .position(|record| !record.has_hash && record.fields.filled_len() >= width);
        match header {
            Some(at) => self.layout(Some(at), at + 1, choice),
            None => {
                // Lines above that start with `#` may yet be rows; the main pass will tell.
                let title = self.records[..first].iter().rposition(|record| !record.has_hash);
                self.layout(None, title.map_or(0, |title| title + 1), choice)
            }
        }
    }

    /// The layout with columns of x and y.
    pub(super) fn layout(
        &self,
        header: Option<usize>,
        first: usize,
        choice: Choice<'_>,
    ) -> Result<Layout, ReadError> {
        let mut names = self.column_names(header, first);
        if header.is_none() && choice == [None, None] {
            let has_number = |at| self.rows(first).any(|row| looks_numeric(row.fields.get(at)));
            let is_pair = names.len() == 2;
            let numeric: Vec<_> =
                (0..names.len()).filter(|&at| is_pair || has_number(at)).collect();
            if let [x, y] = numeric[..] {
                (names[x], names[y]) = ("x".to_owned(), "y".to_owned());
            }
        }
        let source = |names: &[String]| coordinate_columns(names, choice).map(Source::Pair);
        self.layout_with(header, first, names, source)
    }

    /// The header's fields, or as many blanks as the first row has fields.
    fn written_names(&self, header: Option<usize>, first: usize) -> Vec<String> {
        let first_width = self.rows(first).next().map_or(0, |row| row.fields.len());
        header.map_or_else(|| vec![String::new(); first_width], |at| self.names(at))
    }

    pub(super) fn column_names(&self, header: Option<usize>, first: usize) -> Vec<String> {
        let mut names = self.written_names(header, first);
        // Spreadsheets leave columns at the end that have neither name nor values.
        let named = names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        names.truncate(named.max(self.widest(first)));
        for (at, name) in names.iter_mut().enumerate().filter(|(_, name)| name.is_empty()) {
            *name = format!("column_{}", at + 1);
        }
        names
    }

    pub(super) fn layout_with(
        &self,
        header: Option<usize>,
        first: usize,
        names: Vec<String>,
        source: impl FnOnce(&[String]) -> Result<Source, String>,
    ) -> Result<Layout, ReadError> {
        let top = &self.records[header.unwrap_or(first)];
        let source = source(&names).map_err(|fault| {
            let lack = if header.is_none() { "found no header; " } else { "" };
            ReadError::after(&self.text[..top.start], format!("{lack}{fault}"))
        })?;
        let narrowest = self.rows(first).map(|row| row.fields.len()).min().unwrap_or(0);
        let titles = header.unwrap_or(first);
        Ok(Layout {
            separator: self.separator,
            names,
            has_header: header.is_some(),
            source,
            padded_width: self.written_names(header, first).len().max(narrowest),
            body: if header.is_some() { top.end } else { top.start },
            titles: (titles > 0).then(|| (titles, self.records[0].start)),
        })
    }
}

pub(super) fn number_count(record: &Record) -> usize {
    record.fields.iter().filter(|field| looks_numeric(field)).count()
}
