//! The user's own columns, kept as text with no allocation per field.

use std::collections::HashMap;
use std::ops::Range;

use crate::numeral::survives_as_number;
use crate::runs::Runs;

/// Fields laid end to end in one string.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fields {
    text: String,
    ends: Vec<usize>,
}

impl Fields {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn push(&mut self, field: &str) {
        self.text.push_str(field);
        self.ends.push(self.text.len());
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.text.truncate(self.ends.last().copied().unwrap_or(0));
    }

    /// The field, or "" past the last one.
    pub(crate) fn get(&self, index: usize) -> &str {
        let Some(&end) = self.ends.get(index) else { return "" };
        &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..end]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// How many fields there are, up to the last that is not empty.
    pub(crate) fn filled_len(&self) -> usize {
        (0..self.len()).rfind(|&index| !self.get(index).is_empty()).map_or(0, |last| last + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Text, or in a keyed table whatever each field says.
    Text,
    /// Every field is empty or can be written, as it stands, as a JSON number.
    Numeric,
    /// The reader has made every field a JSON number.
    Coordinate,
    /// The `id` of a GeoJSON feature. It comes first in its record.
    Id,
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(crate) name: String,
    pub(crate) kind: Kind,
}

#[derive(Clone, Copy)]
pub(crate) enum Field<'a> {
    Text(&'a str),
    /// A field of a [`Kind::Numeric`] column.
    Numeral(&'a str),
    /// Any JSON value but a string.
    Json(&'a str),
}

impl<'a> Field<'a> {
    /// As a spreadsheet would show it.
    pub(crate) fn text(self) -> &'a str {
        match self {
            Self::Json("null") => "",
            Self::Text(text) | Self::Numeral(text) | Self::Json(text) => text,
        }
    }
}

/// Records under distinct names. Each has every column, unless the table is *keyed*.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub(crate) columns: Vec<Column>,
    /// The columns of x and y, if it has them.
    pub(crate) coordinates: Vec<usize>,
    /// The record of each valid row. The points of a multipoint share one.
    pub(crate) records: Runs,
    fields: Fields,
    keys: Option<Keys>,
}

/// Features have the keys that they please, so a full grid could be the square of the file.
#[derive(Clone, Debug)]
struct Keys {
    /// For each field, its column and whether it is a string.
    labels: Vec<(usize, bool)>,
    /// The fields of record `i` are `bounds[i]..bounds[i + 1]`.
    bounds: Vec<usize>,
}

impl Table {
    /// A column stays text if all its numerals with a point `may_be_thousands`, as `1.234` may.
    pub(crate) fn new(
        names: &[String],
        coordinates: &[usize],
        fields: Fields,
        may_be_thousands: impl Fn(&str) -> bool,
    ) -> Self {
        let mut taken = Names::default();
        let column = |(index, name): (usize, &String)| {
            let values = (index..fields.len()).step_by(names.len()).map(|at| fields.get(at));
            let mut values = values.filter(|value| !value.is_empty()).peekable();
            let mut pointed = values.clone().filter(|value| value.contains('.')).peekable();
            let mut misleads = || pointed.peek().is_some() && pointed.all(&may_be_thousands);
            let kind = if coordinates.contains(&index) {
                Kind::Coordinate
            } else if values.peek().is_some() && values.all(survives_as_number) && !misleads() {
                Kind::Numeric
            } else {
                Kind::Text
            };
            Column { name: taken.claim(name), kind }
        };
        let columns = names.iter().enumerate().map(column).collect();
        Self { columns, coordinates: coordinates.to_vec(), fields, ..Self::default() }
    }

    pub(crate) fn keyed() -> Self {
        Self { keys: Some(Keys { labels: Vec::new(), bounds: vec![0] }), ..Self::default() }
    }

    pub(crate) fn push_keyed(&mut self, column: usize, field: Field<'_>) {
        let (Field::Text(text) | Field::Numeral(text) | Field::Json(text)) = field;
        if let Some(keys) = &mut self.keys {
            keys.labels.push((column, matches!(field, Field::Text(_))));
            self.fields.push(text);
        }
    }

    pub(crate) fn end_keyed_record(&mut self) {
        if let Some(keys) = &mut self.keys {
            keys.bounds.push(keys.labels.len());
        }
    }

    pub(crate) fn record_of(&self, row: usize) -> usize {
        self.records.get(row)
    }

    /// The fields that a row has, each with the index of its column.
    pub(crate) fn fields(&self, row: usize) -> impl Iterator<Item = (usize, Field<'_>)> {
        self.span(row).enumerate().map(|(place, index)| {
            let text = self.fields.get(index);
            match self.keys.as_ref().map(|keys| keys.labels[index]) {
                Some((column, true)) => (column, Field::Text(text)),
                Some((column, false)) => (column, Field::Json(text)),
                None => match self.columns[place].kind {
                    Kind::Text | Kind::Id => (place, Field::Text(text)),
                    Kind::Numeric => (place, Field::Numeral(text)),
                    Kind::Coordinate => (place, Field::Json(text)),
                },
            }
        })
    }

    pub(crate) fn field(&self, row: usize, column: usize) -> Option<Field<'_>> {
        self.fields(row).find(|field| field.0 == column).map(|field| field.1)
    }

    /// The text of every column, which is "" where the row has no field.
    pub(crate) fn row(&self, row: usize) -> impl Iterator<Item = &str> {
        let (mut in_order, mut spread) = (self.span(row), Vec::new());
        if self.keys.is_some() {
            (in_order, spread) = (0..0, vec![""; self.columns.len()]);
            self.fields(row).for_each(|(column, field)| spread[column] = field.text());
        }
        in_order.map(|index| self.fields.get(index)).chain(spread)
    }

    fn span(&self, row: usize) -> Range<usize> {
        let (record, width) = (self.record_of(row), self.columns.len());
        match &self.keys {
            Some(keys) => keys.bounds[record]..keys.bounds[record + 1],
            None => record * width..(record + 1) * width,
        }
    }
}

/// Hands out column names that differ in more than letter case, which databases ignore.
#[derive(Default)]
pub(crate) struct Names {
    last_suffix: HashMap<String, usize>,
}

impl Names {
    /// `name` if it is free, else the first free one of `name_2`, `name_3` and so on.
    pub(crate) fn claim(&mut self, name: &str) -> String {
        let mut free = name.to_owned();
        while self.last_suffix.contains_key(&free.to_lowercase()) {
            let suffix = self.last_suffix.entry(name.to_lowercase()).or_insert(1);
            *suffix += 1;
            free = format!("{name}_{suffix}");
        }
        self.last_suffix.insert(free.to_lowercase(), 1);
        free
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clashing_names_take_a_suffix() {
        let mut names = Names::default();
        let claimed = ["Site", "site_2", "site", "site"].map(|name| names.claim(name));
        assert_eq!(claimed, ["Site", "site_2", "site_3", "site_4"]);
    }
}
