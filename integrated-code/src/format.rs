//! `format` and `printf`: a string with conversions as in C, and their arguments.
//!
//! ```text
//! "n=%-4d!",k+1      ("n=" ++ (showInt 'd' (Just "-") (Just 4) Nothing (k+1)) ++ "!")
//! ```

use std::ops::Range;

use crate::curry;
use crate::cursor::Cursor;
use crate::job::Job;
use crate::message::{Message, Result};
use crate::term::{Term, call};

pub(crate) const LIBRARY: &str = "Data.Format";

enum Part<'a> {
    Text(String),
    Conversion(Conversion<'a>),
}

struct Conversion<'a> {
    range: Range<usize>,
    flags: &'a str,
    width: Option<Count<'a>>,
    precision: Option<Count<'a>>,
    letter: char,
    /// The library's operation for `letter`.
    operation: &'static str,
}

enum Count<'a> {
    Digits(&'a str),
    NextArgument,
}

pub(crate) fn translate(job: &Job) -> Result<Term> {
    let mut cursor = Cursor::new(job.code);
    let parts = string(&mut cursor)?;
    let mut arguments = arguments(job, &mut cursor)?.into_iter();

    let library = job.qualifier(LIBRARY).unwrap_or_default();
    let mut strings = Vec::new();
    for part in parts {
        strings.push(match part {
            Part::Text(text) => Term::string(&text),
            Part::Conversion(conversion) => conversion.apply(&library, &mut arguments)?,
        });
    }
    match arguments.next() {
        Some((range, _)) => Err(Message::new(range, "no conversion is left for this argument")),
        None => Ok(Term::concatenation(strings)),
    }
}

fn string<'a>(cursor: &mut Cursor<'a>) -> Result<Vec<Part<'a>>> {
    let opening = cursor.here();
    if !cursor.eat("\"") {
        return Err(Message::new(opening, "expected a format string in double quotes"));
    }
    let mut parts = Vec::new();
    loop {
        let next = match cursor.peek() {
            None => return Err(Message::new(opening, "this format string is never closed")),
            Some('"') => break,
            Some('\\') => curry::escape(cursor)?,
            Some('%') if cursor.eat("%%") => Some('%'),
            Some('%') => {
                parts.push(Part::Conversion(conversion(cursor)?));
                None
            }
            Some(_) => cursor.bump(),
        };
        match (next, parts.last_mut()) {
            (Some(next), Some(Part::Text(text))) => text.push(next),
            (Some(next), _) => parts.push(Part::Text(next.into())),
            (None, _) => {}
        }
    }
    cursor.bump();
    Ok(parts)
}

fn conversion<'a>(cursor: &mut Cursor<'a>) -> Result<Conversion<'a>> {
    let start = cursor.offset;
    cursor.bump();
    let flags = cursor.take_while(|c| "-+0 #".contains(c));
    // `**` is another spelling of `.*`, so of `***` only the first star is the width.
    let is_precision = cursor.rest().starts_with("**") && !cursor.rest().starts_with("***");
    let width = if is_precision { None } else { count(cursor) };
    let precision = if cursor.eat("**") {
        Some(Count::NextArgument)
    } else if cursor.eat(".") {
        count(cursor).or(Some(Count::Digits("0")))
    } else {
        None
    };
    let letter = cursor.bump().unwrap_or_default();
    let range = cursor.since(start);
    let operation = match letter {
        'c' => "showChar",
        'd' | 'i' | 'o' | 'x' | 'X' => "showInt",
        'e' | 'E' | 'f' => "showFloat",
        's' => "showString",
        _ => {
            let text = format!("there is no conversion `{}`", cursor.text[range.clone()].trim());
            return Err(Message::new(range, text)
                .hint("a conversion ends in one of c d i o x X e E f s; write `%%` for `%`"));
        }
    };
    Ok(Conversion { range, flags, width, precision, letter, operation })
}

fn count<'a>(cursor: &mut Cursor<'a>) -> Option<Count<'a>> {
    if cursor.eat("*") {
        return Some(Count::NextArgument);
    }
    let digits = cursor.digits();
    (!digits.is_empty()).then_some(Count::Digits(digits))
}

type Argument = (Range<usize>, Term);

fn arguments(job: &Job, cursor: &mut Cursor) -> Result<Vec<Argument>> {
    let mut arguments = Vec::new();
    cursor.skip_space();
    while cursor.peek().is_some() {
        let separator = cursor.here();
        if !cursor.eat(",") {
            return Err(Message::new(separator, "expected `,` after the format string"));
        }
        cursor.skip_space();
        let range = curry::expression(cursor, ',');
        arguments.push((range.clone(), job.embedded(range, separator)?));
    }
    Ok(arguments)
}

impl Conversion<'_> {
    fn apply(self, library: &str, arguments: &mut impl Iterator<Item = Argument>) -> Result<Term> {
        let mut next = || match arguments.next() {
            Some((_, argument)) => Ok(argument),
            None => {
                Err(Message::new(self.range.clone(), "no argument is left for this conversion"))
            }
        };
        let mut count = |count: &Option<Count>| match count {
            None => Ok(None),
            Some(Count::Digits(digits)) => Ok(Some(Term::from(*digits))),
            Some(Count::NextArgument) => next().map(Some),
        };
        let (width, precision) = (count(&self.width)?, count(&self.precision)?);
        let flags = (!self.flags.is_empty()).then(|| Term::string(self.flags));
        Ok(call!(
            format!("{library}{}", self.operation),
            Term::char(self.letter),
            Term::maybe(flags),
            Term::maybe(width),
            Term::maybe(precision),
            next()?
        ))
    }
}
