//! As much of Curry's lexical syntax as it takes to see where a piece of Curry ends.

use std::ops::Range;

use crate::cursor::Cursor;
use crate::message::{Message, Result};

/// Moves past one comment, literal, name or operator, or else one character. Returns that text.
pub(crate) fn lexeme<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let (start, rest) = (cursor.offset, cursor.rest());
    let first = cursor.peek()?;
    if rest.starts_with("--") {
        cursor.take_while(|c| c != '\n');
    } else if rest.starts_with("{-") {
        skip_block_comment(cursor);
    } else if first.is_alphabetic() || first == '_' {
        cursor.take_while(is_name_part);
    } else if is_symbol(first) {
        cursor.take_while(is_symbol);
    } else {
        cursor.offset += literal_length(rest).unwrap_or(first.len_utf8());
    }
    Some(&cursor.text[start..cursor.offset])
}

pub(crate) fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

fn is_symbol(c: char) -> bool {
    "~!@#$%^&*+-=<>:?./|\\".contains(c)
}

fn skip_block_comment(cursor: &mut Cursor) {
    let mut depth = 0;
    loop {
        if cursor.eat("{-") {
            depth += 1;
        } else if cursor.eat("-}") {
            depth -= 1;
        } else if cursor.bump().is_none() {
            return;
        }
        if depth == 0 {
            return;
        }
    }
}

/// Of the string or character literal that `text` starts with.
pub(crate) fn literal_length(text: &str) -> Option<usize> {
    let mut cursor = Cursor::new(text);
    match cursor.bump()? {
        '\'' => {
            if cursor.bump()? == '\\' {
                cursor.bump();
                cursor.take_while(|c| c.is_ascii_alphanumeric());
            }
            cursor.eat("'").then_some(cursor.offset)
        }
        '"' => loop {
            match cursor.bump()? {
                '"' => return Some(cursor.offset),
                '\n' => return None,
                '\\' => {
                    // A gap of white space ends in another backslash.
                    cursor.skip_space();
                    cursor.bump();
                }
                _ => {}
            }
        },
        _ => None,
    }
}

/// Moves over an expression, up to the first `end` that is outside brackets, literals and comments,
/// or to the end of the text. Returns its range.
pub(crate) fn expression(cursor: &mut Cursor, end: char) -> Range<usize> {
    let (start, mut depth) = (cursor.offset, 0_usize);
    while depth > 0 || cursor.peek() != Some(end) {
        match lexeme(cursor) {
            Some("(" | "[" | "{") => depth += 1,
            Some(")" | "]" | "}") => depth = depth.saturating_sub(1),
            Some(_) => {}
            None => break,
        }
    }
    cursor.since(start)
}

/// Reads an escape sequence, with its backslash. `\&` stands for nothing.
pub(crate) fn escape(cursor: &mut Cursor) -> Result<Option<char>> {
    let start = cursor.offset;
    cursor.eat("\\");
    let escaped = if cursor.peek().is_some_and(|c| c.is_ascii_digit()) {
        code_point(cursor, 10)
    } else {
        match cursor.bump() {
            Some('&') => return Ok(None),
            Some('x') => code_point(cursor, 16),
            Some('o') => code_point(cursor, 8),
            Some('a') => Some('\x07'),
            Some('b') => Some('\x08'),
            Some('f') => Some('\x0c'),
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            Some('v') => Some('\x0b'),
            Some(c @ ('"' | '\'' | '?' | '\\')) => Some(c),
            _ => None,
        }
    };
    escaped.map(Some).ok_or_else(|| {
        Message::new(cursor.since(start), "this is no escape sequence")
            .hint("write `\\\\` for a backslash")
    })
}

fn code_point(cursor: &mut Cursor, radix: u32) -> Option<char> {
    let digits = cursor.take_while(|c| c.is_digit(radix));
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}
