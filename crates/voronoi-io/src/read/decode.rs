//! From bytes to text.

use std::io::Read;
use std::str::FromStr;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use super::error::{ReadError, quoted};

/// A character encoding, parsed from a label such as `utf-8`, `windows-1250` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = ReadError;

    fn from_str(label: &str) -> Result<Self, ReadError> {
        // Windows and Python have names that the Encoding Standard lacks.
        let lower = label.to_ascii_lowercase();
        let standard = match lower.as_str() {
            "cp874" => "windows-874",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            other => other,
        };
        encoding_rs::Encoding::for_label_no_replacement(standard.as_bytes()).map(Self).ok_or_else(
            || ReadError::new(format!("{} is no known encoding; try windows-1252", quoted(label))),
        )
    }
}

/// Reads all the input. A byte-order mark overrules `asked`; a code page is never guessed.
pub(super) fn read_text(
    mut input: impl Read,
    asked: Option<Encoding>,
) -> Result<String, ReadError> {
    // Look at the start first, so that an endless or huge binary input is refused at once.
    let mut bytes = Vec::new();
    input.by_ref().take(512).read_to_end(&mut bytes).map_err(ReadError::new)?;
    let (encoding, mark) = encoding_rs::Encoding::for_bom(&bytes)
        .unwrap_or_else(|| (asked.map_or_else(|| unmarked_encoding(&bytes), |asked| asked.0), 0));
    bytes.drain(..mark);
    refuse_binary(&bytes, &encoding.decode_without_bom_handling(&bytes).0)?;
    input.read_to_end(&mut bytes).map_err(ReadError::new)?;

    let name = encoding.name();
    let malformed = format!("this is not {name} text; give --encoding, such as windows-1252");
    if encoding == UTF_8 {
        return String::from_utf8(bytes).map_err(|error| {
            ReadError::after(&error.as_bytes()[..error.utf8_error().valid_up_to()], malformed)
        });
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut rest) = (String::new(), bytes.as_slice());
    loop {
        text.reserve(rest.len() + 4);
        match decoder.decode_to_string_without_replacement(rest, &mut text, true) {
            (DecoderResult::InputEmpty, _) => return Ok(text),
            (DecoderResult::OutputFull, read) => rest = &rest[read..],
            (DecoderResult::Malformed(..), _) => return Err(ReadError::after(text, malformed)),
        }
    }
}

/// In UTF-16 every other byte of a Latin letter or a digit is zero.
fn unmarked_encoding(start: &[u8]) -> &'static encoding_rs::Encoding {
    match start {
        [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

fn refuse_binary(bytes: &[u8], text: &str) -> Result<(), ReadError> {
    let format = if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        "a workbook or a zip archive"
    } else if bytes.starts_with(b"\x1F\x8B") {
        "compressed with gzip"
    } else if text.chars().take_while(|c| !matches!(c, '\n' | '\r')).any(|c| c == '\0') {
        "binary data or UTF-32"
    } else {
        return Ok(());
    };
    Err(ReadError::new(format!(
        "this is {format}, which is not supported as input; save it as CSV, GeoJSON or WKT"
    )))
}
