//! The shape of a table, worked out from its first lines: separator, header and first row.
//!
//! One rule keeps this safe: a line that could be a row is never passed over as a title.

use super::error::ReadError;
use super::header::{Choice, coordinate_columns, is_header};
use super::number::looks_numeric;
use super::records::{Record, Records};

/// In order of preference: commas and spaces are the likeliest to be part of a value.
const SEPARATORS: [u8; 5] = *b"\t;|, ";
const SAMPLE_RECORDS: usize = 1000;
/// What a spreadsheet leaves in a cell whose formula failed. These start no comment.
const FORMULA_ERRORS: [&str; 7] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

pub(super) struct Layout {
    pub(super) separator: u8,
    pub(super) names: Vec<String>,
    pub(super) has_header: bool,
    pub(super) coordinates: [usize; 2],
    /// A row may have this many fields, if those past the names are empty.
    pub(super) padded_width: usize,
    /// Where the rows start in the text.
    pub(super) body: usize,
    /// How many lines above the table were passed over, and where the first is.
    pub(super) titles: Option<(usize, usize)>,
}

impl Layout {
    pub(super) fn of(text: &str, choice: Choice<'_>) -> Result<Self, ReadError> {
        let samples = SEPARATORS.map(|separator| Sample::new(text, separator));
        let headers = || samples.iter().flat_map(|sample| sample.named_headers(choice));

        // The best evidence is a header that names the coordinates, above a row that has them.
        let confirmed = headers().find_map(|(sample, at)| {
            let layout = sample.layout(Some(at), at + 1, choice).ok()?;
            sample.confirms(&layout, at).then_some(layout)
        });
        if let Some(layout) = confirmed {
            return Ok(layout);
        }
        // Next best is such a header above a faulty row or none; then the first line with numbers.
        let mut unconfirmed = headers().filter(|(sample, at)| !sample.has_numbers_above(*at));
        if let Some((sample, at)) = unconfirmed.next() {
            return sample.layout(Some(at), at + 1, choice);
        }
        let mut best = &samples[0];
        for sample in &samples[1..] {
            if sample.fitness() > best.fitness() {
                best = sample;
            }
        }
        best.layout_by_numbers(choice)
    }

    pub(super) fn fits(&self, record: &Record) -> bool {
        let (width, len) = (self.names.len(), record.fields.len());
        len == width
            || (width..=self.padded_width).contains(&len) && record.fields.filled_len() <= width
    }

    /// `#1 Store,3,4` and `#N/A,4` are rows; `#3,4` and `# as of May` are comments.
    pub(super) fn is_comment(&self, record: &Record) -> bool {
        if !record.has_hash || FORMULA_ERRORS.contains(&record.fields.get(0)) {
            return record.has_hash && !self.fits(record);
        }
        self.coordinates.contains(&0) || !self.could_be_row(record)
    }

    fn could_be_row(&self, record: &Record) -> bool {
        self.fits(record) && self.coordinates.iter().any(|&at| looks_numeric(record.fields.get(at)))
    }
}

/// The first records, as one separator splits them.
struct Sample<'a> {
    text: &'a str,
    separator: u8,
    records: Vec<Record>,
    /// What cut the sample short.
    fault: Option<ReadError>,
}

impl<'a> Sample<'a> {
    fn new(text: &'a str, separator: u8) -> Self {
        let mut sample = Self { text, separator, records: Vec::new(), fault: None };
        let (mut source, mut record) = (Records::new(text, 0, separator), Record::default());
        while sample.records.len() < SAMPLE_RECORDS {
            match source.read(&mut record) {
                Ok(true) => sample.records.push(record.clone()),
                end => {
                    sample.fault = end.err();
                    break;
                }
            }
        }
        sample
    }

    /// The records from `first` on that do not start with `#`.
    fn rows(&self, first: usize) -> impl Iterator<Item = &Record> {
        self.records[first..].iter().filter(|record| !record.has_hash)
    }

    fn widest(&self, first: usize) -> usize {
        self.rows(first).map(|row| row.fields.filled_len()).max().unwrap_or(0)
    }

    /// A record read as a header. Scripts write one as a comment: `# x y`.
    fn names(&self, at: usize) -> Vec<String> {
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

    fn named_headers(&self, choice: Choice<'_>) -> impl Iterator<Item = (&Self, usize)> {
        let named = (0..self.records.len()).filter(move |&at| is_header(&self.names(at), choice));
        named.map(move |at| (self, at))
    }

    fn confirms(&self, layout: &Layout, header: usize) -> bool {
        let mut above = self.records[..header].iter().filter(|record| !record.has_hash);
        let mut below = self.records[header + 1..].iter().filter(|row| !layout.is_comment(row));
        below.next().is_some_and(|row| layout.could_be_row(row))
            && !above.any(|record| layout.could_be_row(record) || number_count(record) >= 2)
    }

    fn has_numbers_above(&self, at: usize) -> bool {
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
    fn fitness(&self) -> (usize, usize, usize) {
        let pairs = self.rows(0).filter(|row| number_count(row) >= 2).count();
        let numbers: usize = self.rows(0).map(number_count).sum();
        let fields: usize = self.rows(0).map(|row| row.fields.len()).sum();
        (pairs, 1000 * numbers / fields.max(1), fields)
    }

    /// The table starts at the first line with a number. A line as wide above it is its header.
    fn layout_by_numbers(&self, choice: Choice<'_>) -> Result<Layout, ReadError> {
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

    fn layout(
        &self,
        header: Option<usize>,
        first: usize,
        choice: Choice<'_>,
    ) -> Result<Layout, ReadError> {
        let top = &self.records[header.unwrap_or(first)];
        let first_width = self.rows(first).next().map_or(0, |row| row.fields.len());
        let mut names =
            header.map_or_else(|| vec![String::new(); first_width], |at| self.names(at));
        let narrowest = self.rows(first).map(|row| row.fields.len()).min().unwrap_or(0);
        let padded_width = names.len().max(narrowest);

        // Spreadsheets leave columns at the end that have neither name nor values.
        let named = names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        names.truncate(named.max(self.widest(first)));
        if header.is_none() && choice == [None, None] {
            let has_number = |at| self.rows(first).any(|row| looks_numeric(row.fields.get(at)));
            let is_pair = names.len() == 2;
            let numeric: Vec<_> =
                (0..names.len()).filter(|&at| is_pair || has_number(at)).collect();
            if let [x, y] = numeric[..] {
                (names[x], names[y]) = ("x".to_owned(), "y".to_owned());
            }
        }
        for (at, name) in names.iter_mut().enumerate().filter(|(_, name)| name.is_empty()) {
            *name = format!("column_{}", at + 1);
        }

        let coordinates = coordinate_columns(&names, choice).map_err(|fault| {
            let lack = if header.is_none() { "found no header; " } else { "" };
            ReadError::after(&self.text[..top.start], format!("{lack}{fault}"))
        })?;
        let titles = header.unwrap_or(first);
        Ok(Layout {
            separator: self.separator,
            names,
            has_header: header.is_some(),
            coordinates,
            padded_width,
            body: if header.is_some() { top.end } else { top.start },
            titles: (titles > 0).then(|| (titles, self.records[0].start)),
        })
    }
}

fn number_count(record: &Record) -> usize {
    record.fields.iter().filter(|field| looks_numeric(field)).count()
}
