//! A Curry data term of strings, lists, tuples and constructors, as `show` writes it.

use std::ops::Range;

use crate::curry;
use crate::cursor::Cursor;
use crate::message::{MAX_NESTING, Message, Result};

pub(super) struct Data<'a> {
    shape: Shape<'a>,
    pub(super) range: Range<usize>,
}

enum Shape<'a> {
    String(String),
    List(Vec<Data<'a>>),
    Tuple(Vec<Data<'a>>),
    Constructor(&'a str, Vec<Data<'a>>),
}

impl<'a> Data<'a> {
    pub(super) fn read(text: &'a str) -> Result<Data<'a>> {
        let mut cursor = Cursor::new(text);
        let data = application(&mut cursor, 0)?;
        match cursor.peek() {
            None => Ok(data),
            Some(_) => Err(Message::new(cursor.here(), "expected the end of the file")),
        }
    }

    pub(super) fn string(&self) -> Result<&str> {
        match &self.shape {
            Shape::String(text) => Ok(text),
            Shape::List(items) if items.is_empty() => Ok(""),
            _ => Err(self.expected("a string")),
        }
    }

    pub(super) fn list(&self) -> Result<&[Data<'a>]> {
        match &self.shape {
            Shape::List(items) => Ok(items),
            _ => Err(self.expected("a list")),
        }
    }

    pub(super) fn tuple<const N: usize>(&self) -> Result<&[Data<'a>; N]> {
        let components = match &self.shape {
            Shape::Tuple(components) => components.as_slice(),
            _ => &[],
        };
        components.try_into().map_err(|_| self.expected(&format!("a tuple of {N}")))
    }

    /// The meaning that `constructors` gives to this one, and its `N` arguments.
    pub(super) fn constructor<T: Copy, const N: usize>(
        &self,
        constructors: &[(&str, T)],
    ) -> Result<(T, &[Data<'a>; N])> {
        if let Shape::Constructor(name, arguments) = &self.shape
            && let Some((_, meaning)) = constructors.iter().find(|(other, _)| other == name)
            && let Ok(arguments) = arguments.as_slice().try_into()
        {
            return Ok((*meaning, arguments));
        }
        let names: Vec<_> = constructors.iter().map(|(name, _)| format!("`{name}`")).collect();
        Err(self.expected(&format!("{} with {N} arguments", names.join(" or "))))
    }

    pub(super) fn expected(&self, what: &str) -> Message {
        Message::new(self.range.clone(), format!("expected {what}"))
    }
}

/// Also moves past the white space that follows.
fn application<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Data<'a>> {
    cursor.skip_space();
    let mut head = atom(cursor, depth)?;
    loop {
        cursor.skip_space();
        match &mut head.shape {
            Shape::Constructor(_, arguments)
                if cursor.peek().is_some_and(|c| !",)]".contains(c)) =>
            {
                arguments.push(atom(cursor, depth)?);
            }
            _ => return Ok(head),
        }
    }
}

fn atom<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Data<'a>> {
    let start = cursor.offset;
    if depth == MAX_NESTING {
        return Err(Message::too_deep(cursor.here()));
    }
    let shape = if cursor.eat("\"") {
        Shape::String(string(cursor)?)
    } else if cursor.eat("[") {
        Shape::List(items(cursor, "]", depth)?)
    } else if cursor.eat("(") {
        match <[Data; 1]>::try_from(items(cursor, ")", depth)?) {
            Ok([only]) => return Ok(only),
            Err(components) => Shape::Tuple(components),
        }
    } else if cursor.peek().is_some_and(char::is_uppercase) {
        let qualified = cursor.take_while(|c| curry::is_name_part(c) || c == '.');
        Shape::Constructor(qualified.rsplit('.').next().unwrap_or(qualified), Vec::new())
    } else {
        return Err(Message::new(cursor.here(), "expected a string, list, tuple or constructor"));
    };
    Ok(Data { shape, range: cursor.since(start) })
}

fn items<'a>(cursor: &mut Cursor<'a>, closing: &str, depth: usize) -> Result<Vec<Data<'a>>> {
    let mut items = Vec::new();
    cursor.skip_space();
    while !cursor.eat(closing) {
        if !items.is_empty() && !cursor.eat(",") {
            return Err(Message::new(cursor.here(), format!("expected `,` or `{closing}`")));
        }
        items.push(application(cursor, depth + 1)?);
    }
    Ok(items)
}

fn string(cursor: &mut Cursor) -> Result<String> {
    let (opening, mut text) = (cursor.offset - 1..cursor.offset, String::new());
    while !cursor.eat("\"") {
        match cursor.peek() {
            None | Some('\n') => return Err(Message::new(opening, "this string is never closed")),
            Some('\\') => text.extend(curry::escape(cursor)?),
            Some(_) => text.extend(cursor.bump()),
        }
    }
    Ok(text)
}
