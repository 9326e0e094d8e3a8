//! Well-known text, as a file of geometries or as one field of a table.

mod parser;
mod tokens;

use super::collector::{Collector, Summary};
use super::crs::Crs;
use super::error::ReadError;
use super::geometry::{EMPTY, Geometry};
use super::number::{Coordinate, Notation};
use super::tally::Tally;
use crate::table::Table;
use parser::{expected, parse};
use tokens::{Tag, Tokens};

/// Whether the text is geometries alone, and not a table whose first column holds them.
pub(super) fn is_wkt(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    while skip_comment(&mut tokens) {}
    let is_row = |mut after: Tokens<'_>| {
        let is_separated = after.split_gap().0.contains('\t') || after.accept("|");
        !after.is_at_line_end()
            && (skip_separator(&mut after) || is_separated)
            && !may_follow_geometry(after)
    };
    tokens.opening().is_some() && !tokens.after_geometry().is_some_and(is_row)
}

pub(super) fn starts_geometry(field: &str) -> bool {
    Tokens::new(field).opening().is_some()
}

/// Whether the field looks like one geometry from end to end.
pub(super) fn is_geometry(field: &str) -> bool {
    Tokens::new(field).after_geometry().is_some_and(|mut after| after.take().is_empty())
}

/// Whether the field has a polygon, in a collection or not.
pub(super) fn has_polygon(field: &str) -> bool {
    field.to_ascii_uppercase().contains("POLYGON")
}

pub(super) fn parse_field<T: Coordinate>(
    field: &str,
) -> Result<(Geometry<T>, Option<Crs>), String> {
    let mut tokens = Tokens::new(field);
    if tokens.split_gap().1.is_empty() {
        return Err(EMPTY.to_owned());
    }
    let parsed = parse(&mut tokens)?;
    if tokens.split_gap().1.is_empty() { Ok(parsed) } else { Err(expected("no more", tokens)) }
}

/// Passes a parsed geometry on, and returns the number of valid rows that it made.
pub(super) fn collect<T>(
    rows: &mut Collector<'_, T>,
    parsed: Result<(Geometry<T>, Option<Crs>), String>,
) -> Result<usize, ReadError> {
    match parsed {
        Ok((geometry, crs)) => rows.note_crs(crs).and_then(|()| rows.add(Ok(geometry))),
        Err(fault) => rows.add(Err(fault)),
    }
}

pub(super) fn read<T: Coordinate>(
    rows: &mut Collector<'_, T>,
    notation: Notation,
) -> Result<Summary, ReadError> {
    let (mut rest, mut record, mut comments) = (rows.text, 0, Tally::default());
    loop {
        let start = Tokens::new(Tokens::new(rest).split_gap().1);
        if start.rest.is_empty() {
            break;
        }
        rows.begin(rows.text.len() - start.rest.len(), record);
        let mut tokens = start;
        if skip_comment(&mut tokens) {
            comments.add(rows.place());
        } else {
            let parsed = parse(&mut tokens).and_then(|parsed| {
                skip_separator(&mut tokens);
                may_follow_geometry(tokens)
                    .then_some(parsed)
                    .ok_or_else(|| expected("no more", tokens))
            });
            if let Err(fault) = &parsed {
                tokens =
                    after_fault(start, tokens).ok_or_else(|| ReadError::at(rows.place(), fault))?;
            }
            collect(rows, parsed)?;
            record += 1;
        }
        rest = tokens.rest;
    }
    let warnings = comments.warning("passed over", "line", "of comment").into_iter().collect();
    Ok(Summary { table: Table::default(), notation, units: rows.named_units(), warnings })
}

fn skip_comment(tokens: &mut Tokens<'_>) -> bool {
    let Some(comment) = tokens.split_gap().1.strip_prefix('#') else { return false };
    tokens.rest = comment.trim_start_matches(|c| !matches!(c, '\n' | '\r'));
    true
}

fn skip_separator(tokens: &mut Tokens<'_>) -> bool {
    tokens.accept(",") || tokens.accept(";")
}

fn may_follow_geometry(tokens: Tokens<'_>) -> bool {
    tokens.is_at_line_end() || tokens.opening().is_some() || tokens.split_gap().1.starts_with('#')
}

/// Where the next record starts, after the one at `start` went wrong at `tokens`.
///
/// There is no telling for a collection that is never closed: any geometry below may be its own.
fn after_fault<'a>(start: Tokens<'a>, mut tokens: Tokens<'a>) -> Option<Tokens<'a>> {
    let is_collection = start.opening() == Some(Tag::Collection);
    let mut has_closed = false;
    if tokens.rest.len() == start.rest.len() {
        tokens.take();
    }
    loop {
        let (is_closed, is_line_end) = (tokens.depth == 0, tokens.is_at_line_end());
        let may_be_next = (is_line_end || has_closed) && (is_closed || !is_collection);
        if is_closed && is_line_end || may_be_next && tokens.opening().is_some() {
            return Some(tokens);
        }
        match tokens.take() {
            "" => return (!is_collection).then_some(tokens),
            token => has_closed |= token == ")",
        }
    }
}
