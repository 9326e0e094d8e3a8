//! RFC 4180 CSV that is safe to open in a spreadsheet.

use super::Text;
use super::wkt::Wkt;
use crate::layer::{Layer, Value};
use crate::shortest::{push_float, push_integer};

pub(super) struct Csv<'a, 'data>(pub(super) &'a Layer<'data>);

impl Text for Csv<'_, '_> {
    fn head(&self) -> String {
        let mut out = String::new();
        self.0.names().for_each(|name| push_field(&mut out, name));
        if !self.0.is_tabular {
            push_field(&mut out, &self.0.free_name("wkt"));
        }
        out.pop();
        out + "\n"
    }

    fn push_feature(&self, feature: usize, out: &mut String) {
        self.0.user_row(feature).for_each(|field| push_field(out, field));
        for (_, value) in &self.0.computed {
            match value(feature) {
                Value::Integer(integer) => push_integer(out, integer),
                Value::Number(number) if number.is_finite() => push_float(out, number),
                _ => {}
            }
            out.push(',');
        }
        if self.0.is_tabular {
            out.pop();
        } else {
            out.push('"');
            (self.0.geometry)(feature).push::<Wkt>(out);
            out.push('"');
        }
        out.push('\n');
    }
}

/// Appends the user's text and a comma.
fn push_field(out: &mut String, text: &str) {
    // Quotes also keep semicolons and tabs from splitting a field in other locales, and keep
    // blanks and a leading # from being dropped by readers such as ours.
    let needs_quotes = text.contains([',', ';', '\t', '"', '\n', '\r'])
        || text.starts_with([' ', '#'])
        || text.ends_with(' ');
    let guard = if could_be_formula(text) { "'" } else { "" };
    if needs_quotes {
        out.extend(["\"", guard, &text.replace('"', "\"\""), "\","]);
    } else {
        out.extend([guard, text, ","]);
    }
}

fn could_be_formula(text: &str) -> bool {
    let text = text.trim_start();
    let is_signed_number = |rest: &str| {
        rest.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b','))
            || rest.parse().is_ok_and(f64::is_finite)
    };
    text.starts_with(['=', '@'])
        || text.strip_prefix(['+', '-']).is_some_and(|rest| !is_signed_number(rest))
}
