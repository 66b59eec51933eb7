//! From the bytes that an editor saved to the text of a module.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, File, Severity, Span};

/// The largest source file that we read, in bytes.
pub const MAX_SOURCE_BYTES: usize = 8 << 20;

/// The decoded text of a Curry module.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    text: String,
    literate: bool,
    /// Where the first byte that is not UTF-8 went in `text`.
    first_latin1: Option<usize>,
}

impl Source {
    /// Reads UTF-8, UTF-16 or UTF-32, with any kind of line end. Bytes that are none of these are
    /// taken for Latin-1, with a warning when the module is transformed.
    pub fn decode(bytes: &[u8], literate: bool) -> Result<Source, Diagnostic> {
        if bytes.len() > MAX_SOURCE_BYTES {
            let limit = MAX_SOURCE_BYTES >> 20;
            return Err(Diagnostic::unplaced(format!(
                "the file has {} bytes, and the limit for a module is {limit} MiB",
                bytes.len()
            ))
            .with_hint("split it into several modules"));
        }
        let (decoded, first_latin1) = match wide_encoding(bytes) {
            Some(encoding) => (encoding.decode(bytes)?, None),
            None => decode_narrow(bytes),
        };
        let first_latin1 = first_latin1.map(|offset| normalize(&decoded[..offset]).len());
        let mut text = normalize(&decoded).into_owned();
        // The end-of-file mark of DOS editors.
        text.truncate(text.trim_end_matches('\u{1a}').len());
        if let Some(offset) = text.find('\0') {
            let line = Span::of_bytes(File::Module, &text, offset, offset).line;
            return Err(Diagnostic::unplaced(format!(
                "this is not a text file: line {line} holds a NUL byte"
            ))
            .with_hint("save the module as UTF-8"));
        }
        Ok(Source { text, literate, first_latin1 })
    }

    /// The text as the user sees it, with line feeds for line ends. Spans point into this.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// `text` as bytes for a program that wrote this source: Latin-1 if it was, else UTF-8.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let latin1 = || text.chars().map(latin1_byte).collect::<Option<Vec<u8>>>();
        self.first_latin1.and_then(|_| latin1()).unwrap_or_else(|| text.as_bytes().to_vec())
    }

    /// The program without its prose. Every token is at the same offset as in `text`.
    pub(crate) fn code(&self) -> Cow<'_, str> {
        if self.literate { unlit(&self.text).into() } else { self.text.as_str().into() }
    }

    pub(crate) fn encoding_warning(&self, file: File) -> Option<Diagnostic> {
        let start = self.first_latin1?;
        let first = self.text.get(start..)?.chars().next()?;
        let span = Span::of_bytes(file, &self.text, start, start + first.len_utf8());
        let warning = Diagnostic::error("the file is not UTF-8, so it was read as Latin-1", span)
            .with_severity(Severity::Warning)
            .with_label(format!("read as `{first}`"))
            .with_hint("save it as UTF-8");
        Some(warning)
    }
}

fn normalize(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}');
    if !text.contains('\r') {
        return text.into();
    }
    // Converting a CRLF file once more leaves CR CR LF.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into()
}

fn unlit(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let mut in_block = false;
    for line in text.split_inclusive('\n') {
        let delimiter = if in_block { "\\end{code}" } else { "\\begin{code}" };
        if line.trim_end() == delimiter {
            in_block = !in_block;
            push_blanked(&mut code, line);
        } else if in_block {
            code.push_str(line);
        } else if let Some(rest) = line.strip_prefix('>') {
            code.push(' ');
            code.push_str(rest);
        } else {
            push_blanked(&mut code, line);
        }
    }
    code
}

/// Appends as many bytes of white space as `text` has, with its line ends.
pub(crate) fn push_blanked(out: &mut String, text: &str) {
    out.extend(text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
}

/// What Windows puts at 0x80 to 0x9F, where Latin-1 has control codes that no text uses.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

fn decode_narrow(bytes: &[u8]) -> (String, Option<usize>) {
    let mut text = String::with_capacity(bytes.len());
    let mut first_latin1 = None;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            first_latin1.get_or_insert(text.len());
            text.push(WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or(byte.into()));
        }
    }
    (text, first_latin1)
}

fn latin1_byte(c: char) -> Option<u8> {
    let windows = || WINDOWS_1252.chars().position(|other| other == c);
    u8::try_from(c).ok().or_else(|| windows().map(|index| 0x80 + index as u8))
}

struct WideEncoding {
    unit_bytes: usize,
    big_endian: bool,
}

/// Without a byte-order mark, the zero bytes of the first character tell: a module starts in ASCII.
fn wide_encoding(bytes: &[u8]) -> Option<WideEncoding> {
    let (unit_bytes, big_endian) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => (4, false),
        [0, 0, 0xFE, 0xFF, ..] => (4, true),
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => (2, false),
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => (2, true),
        _ => return None,
    };
    Some(WideEncoding { unit_bytes, big_endian })
}

impl WideEncoding {
    fn decode(&self, bytes: &[u8]) -> Result<String, Diagnostic> {
        let join = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        let units = bytes.chunks_exact(self.unit_bytes).map(|unit| match self.big_endian {
            true => unit.iter().fold(0, join),
            false => unit.iter().rev().fold(0, join),
        });
        let chars: Vec<Option<char>> = match self.unit_bytes {
            2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
            _ => units.map(char::from_u32).collect(),
        };
        let text: String = chars.iter().map_while(|c| *c).collect();
        if chars.contains(&None) || !bytes.len().is_multiple_of(self.unit_bytes) {
            let (bits, line) = (self.unit_bytes * 8, text.matches('\n').count() + 1);
            let message =
                format!("the file is UTF-{bits}, but damaged or cut short in line {line}");
            return Err(Diagnostic::unplaced(message).with_hint("save it again, as UTF-8"));
        }
        Ok(text)
    }
}
