//! Tables whose geometry is a column of WKT, which is known by its values or else by its name.

use std::collections::BTreeMap;

use super::header::{Choice, is_geometry_name};
use super::layout::{Layout, Source};
use super::records::Record;
use super::sample::{Sample, number_count};
use crate::read::collector::Wanted;
use crate::read::column::{chosen_columns, positions};
use crate::read::error::{ReadError, listed};
use crate::read::wkt;

pub(super) struct WktTable<'s, 'a> {
    sample: &'s Sample<'a>,
    header: Option<usize>,
    first_row: usize,
    /// The columns with WKT, and whether each has polygons.
    columns: BTreeMap<usize, bool>,
}

impl<'s, 'a> WktTable<'s, 'a> {
    pub(super) fn find(samples: &'s [Sample<'a>]) -> Option<Self> {
        let rows_with_wkt = |sample: &&Sample<'_>| {
            sample.rows(0).filter(|row| wkt_fields(row).next().is_some()).count()
        };
        // The last of equals wins, so the preferred separators go last.
        let best = samples.iter().rev().max_by_key(rows_with_wkt)?;
        Self::by_values(best).or_else(|| samples.iter().find_map(Self::by_name))
    }

    fn by_values(sample: &'s Sample<'a>) -> Option<Self> {
        let (at, column) = (sample.records.iter().enumerate())
            .filter(|(_, record)| !record.has_hash)
            .find_map(|(at, record)| Some((at, wkt_fields(record).next()?)))?;
        let width = sample.records[at].fields.len();
        let mut columns = BTreeMap::new();
        for row in sample.rows(at).filter(|row| row.fields.len() == width) {
            for column in wkt_fields(row) {
                *columns.entry(column).or_default() |= wkt::has_polygon(row.fields.get(column));
            }
        }

        // A line above that is as wide is the header if it reads like one, and else a faulty row.
        let is_as_wide = |above: &usize| {
            let record = &sample.records[*above];
            !record.has_hash && record.fields.len() >= sample.records[at].fields.filled_len()
        };
        let is_named = |above: &usize| {
            sample.names(*above).get(column).is_some_and(|name| is_geometry_name(name))
        };
        let is_words = |above: &usize| {
            let (record, name) =
                (&sample.records[*above], sample.records[*above].fields.get(column));
            let is_broken_wkt = name.contains('(') && name.contains(|c: char| c.is_ascii_digit());
            number_count(record) == 0 && !name.is_empty() && !is_broken_wkt
        };
        let header = (0..at).find(is_named).or_else(|| (0..at).filter(is_as_wide).find(is_words));
        let first_row = header.map_or_else(|| (0..at).find(is_as_wide).unwrap_or(at), |at| at + 1);
        Some(Self { sample, header, first_row, columns })
    }

    /// With no geometry in sight, the rows are read so that the message can show what they have.
    fn by_name(sample: &'s Sample<'a>) -> Option<Self> {
        let header = sample.records.iter().position(|record| !record.has_hash)?;
        let names = sample.names(header);
        let columns: BTreeMap<_, _> =
            positions(&names, is_geometry_name).into_iter().map(|at| (at, false)).collect();
        let is_title = sample.separator == b' ' && names.len() > 1;
        let table = Self { sample, header: Some(header), first_row: header + 1, columns };
        (!table.columns.is_empty() && !is_title).then_some(table)
    }

    /// The layout, unless columns of x and y are to be read instead.
    pub(super) fn layout(
        &self,
        choice: Choice<'_>,
        wanted: Wanted,
        names_x_and_y: bool,
    ) -> Result<Option<Layout>, ReadError> {
        let names = self.sample.column_names(self.header, self.first_row);
        let chosen = choice[0].filter(|_| choice[1].is_none()).and_then(|chosen| {
            chosen_columns(&names, chosen).into_iter().find(|at| self.columns.contains_key(at))
        });
        let having = |polygons: bool| -> Vec<usize> {
            self.columns.iter().filter(|(_, has)| **has == polygons).map(|(&at, _)| at).collect()
        };
        let candidates = match (chosen, wanted) {
            (Some(chosen), _) => vec![chosen],
            (None, Wanted::Polygons) => having(true),
            _ if choice != [None, None] => return Ok(None),
            (None, Wanted::Either) if !having(true).is_empty() => having(true),
            _ if names_x_and_y => return Ok(None),
            _ => having(false),
        };
        let all = || self.columns.keys().copied().collect();
        let candidates: Vec<usize> = if candidates.is_empty() { all() } else { candidates };
        let source = |names: &[String]| match candidates[..] {
            [column] if column < names.len() => Ok(Source::Wkt(column)),
            [_] => Err("a row has its WKT past the last column".to_owned()),
            _ => {
                let names = listed(candidates.iter().filter_map(|&at| names.get(at)));
                Err(format!("the geometry could be any of {names}; choose one with --x"))
            }
        };
        self.sample.layout_with(self.header, self.first_row, names, source).map(Some)
    }
}

/// The columns in which a record has a whole geometry, its SRID included.
fn wkt_fields(record: &Record) -> impl Iterator<Item = usize> {
    let follows_srid = |at: usize| {
        let before = record.fields.get(at.wrapping_sub(1)).to_ascii_uppercase();
        before.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with("SRID=")
    };
    (0..record.fields.len())
        .filter(move |&at| wkt::is_geometry(record.fields.get(at)) && !follows_srid(at))
}
