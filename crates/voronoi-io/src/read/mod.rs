//! The one reader: bytes, then text, then a layout, then rows, then coordinates.

mod decode;
mod error;
mod header;
mod layout;
mod number;
mod records;
mod rows;
#[cfg(test)]
mod tests;

use std::io::Read;

use voronoi_geom::BigRational;

pub use decode::Encoding;
pub use error::ReadError;
pub use number::Decimal;

use crate::Sites;
use layout::Layout;
use number::Notation;
use records::{Record, Records};
use rows::{Parse, Rows};

/// Reads sites from delimited text.
///
/// It finds the separator, the header, the coordinate columns and the decimal mark for itself.
/// Where a file could mean two things it returns an error that names the setting to give.
///
/// ```
/// use voronoi_io::Reader;
///
/// let file = "Towns\n\nName;Lat;Lon\nŁódź;51,77;19,47\n";
/// assert_eq!(Reader::new().read(file.as_bytes())?.points(), [[19.47, 51.77]]);
///
/// let error = Reader::new().read("x,y\n1,2\n3,n/a\n".as_bytes()).unwrap_err();
/// assert_eq!(error.to_string(), r#"line 3: column "y" is "n/a", which is not a number"#);
/// # Ok::<(), voronoi_io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    x: Option<String>,
    y: Option<String>,
    encoding: Option<Encoding>,
    decimal: Option<Decimal>,
    skip_invalid: bool,
}

impl Reader {
    /// A reader that works everything out from the file and stops at the first invalid row.
    pub fn new() -> Self {
        Self::default()
    }

    /// The column of x, by name or by number from 1.
    pub fn x(self, column: impl Into<String>) -> Self {
        Self { x: Some(column.into()), ..self }
    }

    /// The column of y, by name or by number from 1.
    pub fn y(self, column: impl Into<String>) -> Self {
        Self { y: Some(column.into()), ..self }
    }

    /// The encoding of a file with no byte-order mark. The default is UTF-8 or UTF-16.
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// The decimal mark of the coordinates.
    pub fn decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// Whether to leave out invalid rows, with a warning, instead of stopping at the first.
    pub fn skip_invalid(self, skip_invalid: bool) -> Self {
        Self { skip_invalid, ..self }
    }

    /// Reads each coordinate as the nearest double.
    ///
    /// # Errors
    /// If the input cannot be read, is not delimited text or is ambiguous, or if a row has the
    /// wrong number of fields or a coordinate that is not a finite number.
    pub fn read(&self, input: impl Read) -> Result<Sites, ReadError> {
        self.read_with(input, number::parse_double)
    }

    /// Reads each coordinate as the very rational that it spells: `0.1`, `1e-3` or `1/3`.
    ///
    /// # Errors
    /// As [`read`](Self::read), and for a number of over 2000 digits or an exponent beyond ±2000.
    pub fn read_exact(&self, input: impl Read) -> Result<Sites<BigRational>, ReadError> {
        self.read_with(input, number::parse_rational)
    }

    fn read_with<T>(&self, input: impl Read, parse: Parse<T>) -> Result<Sites<T>, ReadError> {
        let text = decode::read_text(input, self.encoding)?;
        let layout = Layout::of(&text, [self.x.as_deref(), self.y.as_deref()])?;
        let notation = Notation {
            decimal: self.decimal.unwrap_or_else(|| decimal_mark(&text, &layout)),
            is_stated: self.decimal.is_some(),
        };
        Rows::new(&text, &layout, notation, parse, self.skip_invalid).read()
    }
}

/// The mark of the first coordinate that can be read in only one way.
fn decimal_mark(text: &str, layout: &Layout) -> Decimal {
    let mut records = Records::new(text, layout.body, layout.separator);
    let mut record = Record::default();
    while records.read(&mut record) == Ok(true) {
        let coordinates = layout.coordinates.iter().map(|&at| record.fields.get(at));
        let mut marked = coordinates.filter(|field| field.contains(['.', ',']));
        if layout.fits(&record)
            && !layout.is_comment(&record)
            && let Some(decimal) = marked.find_map(Decimal::shown_by)
        {
            return decimal;
        }
    }
    Decimal::Point
}
