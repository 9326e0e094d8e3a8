//! The shape of a table, worked out from its first lines: separator, header and first row.
//!
//! One rule keeps this safe: a line that could be a row is never passed over as a title.

use super::header::Choice;
use super::records::Record;
use super::sample::Sample;
use super::wkt_column::WktTable;
use crate::read::collector::{NO_POLYGON, Wanted};
use crate::read::error::ReadError;
use crate::read::number::looks_numeric;
use crate::read::wkt;

/// In order of preference: commas and spaces are the likeliest to be part of a value.
const SEPARATORS: [u8; 5] = *b"\t;|, ";
/// What a spreadsheet leaves in a cell whose formula failed. These start no comment.
pub(super) const FORMULA_ERRORS: [&str; 7] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

/// The columns that hold the geometry.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Pair([usize; 2]),
    Wkt(usize),
}

pub(super) struct Layout {
    pub(super) separator: u8,
    pub(super) names: Vec<String>,
    pub(super) has_header: bool,
    pub(super) source: Source,
    /// A row may have this many fields, if those past the names are empty.
    pub(super) padded_width: usize,
    /// Where the rows start in the text.
    pub(super) body: usize,
    /// How many lines above the table were passed over, and where the first is.
    pub(super) titles: Option<(usize, usize)>,
}

impl Layout {
    pub(super) fn of(text: &str, choice: Choice<'_>, wanted: Wanted) -> Result<Self, ReadError> {
        let samples = SEPARATORS.map(|separator| Sample::new(text, separator));
        let headers = || samples.iter().flat_map(|sample| sample.named_headers(choice));

        if let Some(table) = WktTable::find(&samples)
            && let Some(layout) = table.layout(choice, wanted, headers().next().is_some())?
        {
            return Ok(layout);
        }
        if wanted == Wanted::Polygons {
            let found = match (samples[0].records.len(), headers().next()) {
                (0, _) if samples[0].fault.is_none() => "the file is empty",
                (_, Some(_)) => "found points where polygons are needed",
                _ => "found points or other text where GeoJSON, WKT or a WKT column is needed",
            };
            return Err(ReadError::new(found).followed_by(NO_POLYGON));
        }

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
        let too_wide = samples.iter().find(|sample| sample.is_too_wide);
        let limit = too_wide.and_then(|sample| sample.fault.clone());
        best.layout_by_numbers(choice).map_err(|fault| limit.unwrap_or(fault))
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
        matches!(self.source, Source::Pair([0, _] | [_, 0]) | Source::Wkt(0))
            || !self.could_be_row(record)
    }

    pub(super) fn could_be_row(&self, record: &Record) -> bool {
        self.fits(record)
            && match self.source {
                Source::Pair(pair) => pair.iter().any(|&at| looks_numeric(record.fields.get(at))),
                Source::Wkt(at) => wkt::starts_geometry(record.fields.get(at)),
            }
    }
}
