//! The reader. It takes any spacing and any redundant parentheses, so it reads the dialect that
//! PAKCS's binding optimiser writes as well as the front end's.

mod declaration;
mod expression;
mod token;
mod types;

use std::cell::{Cell, RefCell};

use nom::bytes::complete::{tag, take_until};
use nom::combinator::opt;
use nom::{Finish, Parser};
use rustc_hash::FxHashMap;

use crate::ast::{Module, QName};
use crate::format::Format;
use token::{Input, Parsed, expected, skip_space, term};

/// Reads a FlatCurry file of any format, and tells which it was.
pub fn read(text: &[u8]) -> Result<(Module, Format), ReadError> {
    match file(text).finish() {
        Ok((_, result)) => Ok(result),
        Err(failure) => {
            let offset = text.len() - failure.remaining;
            Err(ReadError { offset, expected: failure.expected, found: excerpt(&text[offset..]) })
        }
    }
}

/// Where a file stops being FlatCurry.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("invalid FlatCurry at byte {offset}: expected {expected}, found {found}")]
#[non_exhaustive]
pub struct ReadError {
    /// Counted in bytes, from zero.
    pub offset: usize,
    pub expected: &'static str,
    found: String,
}

/// What the parsers of one file share.
struct Reader<'a> {
    format: Format,
    /// Whether `Let` and `Free` have types in a plain file; the first one decides.
    typed_locals: Cell<Option<bool>>,
    /// By their text, which spares nearly all names the global interner and its lock.
    names: RefCell<FxHashMap<Input<'a>, QName>>,
    types: RefCell<types::TypeTable>,
}

fn file(input: Input<'_>) -> Parsed<'_, (Module, Format)> {
    let (input, _) = opt(tag(&b"\xEF\xBB\xBF"[..])).parse(input)?;
    let (input, _) = opt((tag("{-"), take_until("-}"), tag("-}"))).parse(skip_space(input))?;
    let (input, result) = term(input, "`Prog`, `TProg` or `AProg`", |keyword, input| {
        let formats = [Format::Plain, Format::Typed, Format::Annotated];
        let format = formats.into_iter().find(|f| f.keywords().program.as_bytes() == keyword);
        let Some(format) = format else { return token::unknown() };
        let reader = Reader {
            format,
            typed_locals: Cell::new(None),
            names: RefCell::default(),
            types: RefCell::default(),
        };
        let (input, module) = reader.module(input)?;
        let typed_locals = reader.typed_locals.get() == Some(true);
        Ok((input, (module, if typed_locals { Format::TypedLocals } else { format })))
    })?;
    match skip_space(input) {
        [] => Ok((&[], result)),
        rest => expected(rest, "the end of the file"),
    }
}

fn excerpt(rest: &[u8]) -> String {
    if rest.is_empty() {
        return "the end of the file".into();
    }
    let start = String::from_utf8_lossy(&rest[..rest.len().min(24)]);
    format!("`{}`", start.replace(char::is_control, "\u{FFFD}"))
}
