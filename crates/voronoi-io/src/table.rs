//! The user's own columns, kept as text with no allocation per field.

use std::collections::HashMap;

use crate::shortest::push_float;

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

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(crate) name: String,
    /// Every field is empty or can be written, as it stands, as a JSON number.
    pub(crate) is_numeric: bool,
}

/// Rows of equal length under distinct names.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) columns: Vec<Column>,
    fields: Fields,
}

impl Table {
    /// The `coordinates` columns are numbers whatever their digits; the reader has seen to that.
    pub(crate) fn new(names: &[String], coordinates: [usize; 2], fields: Fields) -> Self {
        let mut taken = Names::default();
        let column = |(index, name): (usize, &String)| {
            let values = (index..fields.len()).step_by(names.len()).map(|at| fields.get(at));
            let mut values = values.filter(|value| !value.is_empty()).peekable();
            let is_numeric = coordinates.contains(&index)
                || values.peek().is_some() && values.all(survives_as_number);
            Column { name: taken.claim(name), is_numeric }
        };
        Self { columns: names.iter().enumerate().map(column).collect(), fields }
    }

    pub(crate) fn row(&self, row: usize) -> impl Iterator<Item = &str> {
        let width = self.columns.len();
        (row * width..(row + 1) * width).map(|index| self.fields.get(index))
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

pub(crate) fn is_json_number(text: &str) -> bool {
    /// What follows one or more digits.
    fn after_digits(text: &str) -> Option<&str> {
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        (digits > 0).then(|| &text[digits..])
    }
    fn after_number(text: &str) -> Option<&str> {
        let text = text.strip_prefix('-').unwrap_or(text);
        let mut rest = text.strip_prefix('0').or_else(|| after_digits(text))?;
        if let Some(fraction) = rest.strip_prefix('.') {
            rest = after_digits(fraction)?;
        }
        match rest.strip_prefix(['e', 'E']) {
            Some(exponent) => after_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent)),
            None => Some(rest),
        }
    }
    after_number(text) == Some("")
}

/// Whether a program that reads the text as a double would still show the same digits.
fn survives_as_number(text: &str) -> bool {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, ""));
    // Programs print 1e-07 and 1e+21; 1e7 and 0E8 are more likely to be codes.
    let is_code = text.contains('E') || exponent.starts_with(|c: char| c.is_ascii_digit());
    let is_padded = mantissa.contains('.') && mantissa.ends_with('0') && !mantissa.ends_with(".0");
    if !is_json_number(text) || is_code || is_padded || text == "-0" {
        return false;
    }
    if exponent.is_empty() && text.len() <= f64::DIGITS as usize {
        return true;
    }
    let Some(value) = text.parse().ok().filter(|value: &f64| value.is_finite()) else {
        return false;
    };
    let mut shortest = String::new();
    push_float(&mut shortest, value);
    let is_long_integer = shortest.contains('e') && !text.contains(['e', '.']);
    !is_long_integer && significant_digits(&shortest) == significant_digits(text)
}

fn significant_digits(number: &str) -> String {
    let digits: String = number.chars().take_while(|&c| c != 'e').collect();
    digits.replace(['-', '.'], "").trim_matches('0').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_loses_nothing_is_a_number() {
        for text in ["0", "-12", "3.25", "12.0", "1e-07", "0.30000000000000004", "9007199254740992"]
        {
            assert!(survives_as_number(text), "{text}");
        }
        let codes = ["007", "0E8", "1e5", "NA", "1.10", "+1", "-0", ".5", "5.", "NaN", "-", "1 2"];
        let too_long = ["9007199254740993", "10000000000000000000000", "1e+999", "1e-999"];
        for text in codes.into_iter().chain(too_long) {
            assert!(!survives_as_number(text), "{text}");
        }
    }

    #[test]
    fn clashing_names_take_a_suffix() {
        let mut names = Names::default();
        let claimed = ["Site", "site_2", "site", "site"].map(|name| names.claim(name));
        assert_eq!(claimed, ["Site", "site_2", "site_3", "site_4"]);
    }
}
