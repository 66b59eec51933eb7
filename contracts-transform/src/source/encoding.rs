//! The encodings that editors save in.

use crate::diagnostic::Diagnostic;

/// The text, and where in it the first byte went that was taken for Latin-1.
pub(super) fn decode(bytes: &[u8]) -> Result<(String, Option<usize>), Diagnostic> {
    match wide_encoding(bytes) {
        Some(encoding) => Ok((encoding.decode(bytes)?, None)),
        None => Ok(decode_narrow(bytes)),
    }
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

pub(super) fn latin1_byte(c: char) -> Option<u8> {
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
