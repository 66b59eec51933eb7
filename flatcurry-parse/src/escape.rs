//! Character and string literals, which FlatCurry files spell as Curry source does.

use std::fmt::Write;

/// The names of the control characters, by code.
pub(crate) const CONTROL_NAMES: [&str; 32] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "a", "b", "t", "n", "v", "f", "r", "SO", "SI",
    "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS",
    "RS", "US",
];
const SHIFT_OUT: u32 = 14;
pub(crate) const DELETE: u32 = 127;

/// The literal for a code point, quotes included, in ASCII.
pub fn show_char(code: u32) -> String {
    let mut text = String::from('\'');
    push_escaped(&mut text, code, '\'');
    text.push('\'');
    text
}

/// The literal for a string of code points, quotes included, in ASCII.
pub fn show_string(codes: impl IntoIterator<Item = u32>) -> String {
    let mut text = String::from('"');
    let mut previous = 0;
    for code in codes {
        let is_digit = char::from_u32(code).is_some_and(|c| c.is_ascii_digit());
        // Without a separator these would read as part of the escape before them.
        if (previous > DELETE && is_digit) || (previous == SHIFT_OUT && code == u32::from('H')) {
            text.push_str("\\&");
        }
        push_escaped(&mut text, code, '"');
        previous = code;
    }
    text.push('"');
    text
}

fn push_escaped(text: &mut String, code: u32, quote: char) {
    match char::from_u32(code) {
        Some(c) if c == quote || c == '\\' => text.extend(['\\', c]),
        Some(c @ ' '..='~') => text.push(c),
        Some('\0'..' ') => text.extend(["\\", CONTROL_NAMES[code as usize]]),
        _ if code == DELETE => text.push_str("\\DEL"),
        _ => _ = write!(text, "\\{code}"),
    }
}
