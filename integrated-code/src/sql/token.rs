//! The tokens of SQL. A keyword is a word like any other, so a column may be called `Count`.

use std::ops::Range;

use super::syntax::{Embedded, Value};
use crate::curry;
use crate::cursor::Cursor;
use crate::message::{Message, Result};

/// Longer ones first.
const SYMBOLS: [&str; 12] = ["!=", "<=", ">=", "<", ">", "=", "(", ")", ",", ";", ".", "*"];

#[derive(Clone)]
pub(super) struct Token<'a> {
    pub(super) kind: SqlToken<'a>,
    pub(super) text: &'a str,
    pub(super) range: Range<usize>,
}

#[derive(Clone, PartialEq)]
pub(super) enum SqlToken<'a> {
    Word,
    Symbol,
    Value(Value<'a>),
    End,
}

/// The last is [`SqlToken::End`].
pub(super) fn tokens(code: &str) -> Result<Vec<Token<'_>>> {
    let (mut cursor, mut tokens) = (Cursor::new(code.trim_end()), Vec::new());
    loop {
        cursor.skip_space();
        let start = cursor.offset;
        let kind = kind(&mut cursor)?;
        let is_last = kind == SqlToken::End;
        tokens.push(Token { kind, text: &code[cursor.since(start)], range: cursor.since(start) });
        if is_last {
            return Ok(tokens);
        }
    }
}

fn kind<'a>(cursor: &mut Cursor<'a>) -> Result<SqlToken<'a>> {
    let (here, rest) = (cursor.here(), cursor.rest());
    let Some(first) = cursor.peek() else { return Ok(SqlToken::End) };
    if first.is_alphabetic() {
        let word = cursor.take_while(|c| c.is_alphanumeric() || c == '_');
        return Ok(match word.to_ascii_lowercase().as_str() {
            "true" => SqlToken::Value(Value::Bool(true)),
            "false" => SqlToken::Value(Value::Bool(false)),
            "null" => SqlToken::Value(Value::Null),
            _ => SqlToken::Word,
        });
    }
    if starts_with_digit(rest.strip_prefix('-').unwrap_or(rest)) {
        return number(cursor).map(SqlToken::Value);
    }
    if matches!(first, '"' | '\'' | '{') {
        return delimited(cursor, first).map(SqlToken::Value);
    }
    if rest.starts_with("<>") {
        return Err(Message::new(here.start..here.end + 1, "there is no `<>`").hint("write `!=`"));
    }
    if SYMBOLS.iter().any(|symbol| cursor.eat(symbol)) {
        return Ok(SqlToken::Symbol);
    }
    Err(Message::new(here, format!("`{}` cannot stand in SQL", first.escape_debug())))
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn number<'a>(cursor: &mut Cursor<'a>) -> Result<Value<'a>> {
    let start = cursor.offset;
    cursor.eat("-");
    cursor.digits();
    if eat_part(cursor, ".") {
        return Ok(Value::Float(&cursor.text[cursor.since(start)]));
    }
    while eat_part(cursor, ":") {}
    let text = &cursor.text[cursor.since(start)];
    if !text.contains(':') {
        return Ok(Value::Int(text));
    }
    let mut date = [0; 6];
    for (index, part) in text.split(':').enumerate() {
        let (Some(place), Ok(part)) = (date.get_mut(index), part.parse()) else {
            let text = "expected a date as year:month:day:hour:minute:second";
            return Err(Message::new(cursor.since(start), text));
        };
        *place = part;
    }
    Ok(Value::Date(date))
}

/// Moves past `separator` and the digits after it, if there are any.
fn eat_part(cursor: &mut Cursor, separator: &str) -> bool {
    let has_part = cursor.rest().strip_prefix(separator).is_some_and(starts_with_digit);
    if has_part {
        cursor.eat(separator);
        cursor.digits();
    }
    has_part
}

/// Quoted text has no escapes.
fn delimited<'a>(cursor: &mut Cursor<'a>, opening: char) -> Result<Value<'a>> {
    let here = cursor.here();
    cursor.bump();
    let value = if opening == '{' {
        Value::Embedded(Embedded(here.start..curry::expression(cursor, '}').end + 1))
    } else {
        let text = cursor.take_while(|c| c != opening);
        let mut chars = text.chars();
        match (opening, chars.next(), chars.next()) {
            ('\'', only, None) => Value::Char(only.unwrap_or(' ')),
            _ => Value::String(text),
        }
    };
    match cursor.bump() {
        Some(_) => Ok(value),
        None => Err(Message::new(here, format!("this `{opening}` is never closed"))),
    }
}
