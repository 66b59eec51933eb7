//! The characters of a regular expression, with escapes resolved and line ends dropped.

use std::ops::Range;

use crate::cursor::Cursor;
use crate::message::{Message, Result};
use crate::term::{Piece, Term};

const OPERATORS: &str = "|*.[]^${}()?+<>";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symbol {
    Operator(char),
    /// Any other character, or an escaped one.
    Plain(char),
}

#[derive(Clone, Copy)]
pub(super) struct Symbols<'a>(pub(super) Cursor<'a>);

impl Symbol {
    pub(super) fn char(self) -> char {
        match self {
            Symbol::Operator(c) | Symbol::Plain(c) => c,
        }
    }
}

impl Iterator for Symbols<'_> {
    type Item = (Symbol, Range<usize>);

    fn next(&mut self) -> Option<(Symbol, Range<usize>)> {
        let cursor = &mut self.0;
        cursor.take_while(|c| c == '\n');
        let start = cursor.offset;
        let can_be_escaped = |c| OPERATORS.contains(c) || "-\\\t\n".contains(c);
        let symbol = match cursor.bump()? {
            '\\' if cursor.peek().is_some_and(can_be_escaped) => Symbol::Plain(cursor.bump()?),
            c if OPERATORS.contains(c) => Symbol::Operator(c),
            c => Symbol::Plain(c),
        };
        Some((symbol, cursor.since(start)))
    }
}

impl Symbols<'_> {
    pub(super) fn eat(&mut self, expected: Symbol) -> bool {
        let mut ahead = *self;
        let is_there = ahead.next().is_some_and(|(symbol, _)| symbol == expected);
        if is_there {
            *self = ahead;
        }
        is_there
    }

    /// The Curry expression after the `<` at `opening`, without the backslashes of its escapes.
    pub(super) fn embedded(&mut self, opening: Range<usize>) -> Result<Term> {
        let (mut ranges, mut start) = (Vec::new(), opening.end);
        while let Some((symbol, range)) = self.next() {
            if symbol == Symbol::Operator('>') {
                if self.0.text[opening.end..range.start].trim().is_empty() {
                    return Err(Message::new(
                        opening.start..range.end,
                        "expected a Curry expression",
                    ));
                }
                ranges.push(start..range.start);
                return Ok(Term(vec![Piece::Embedded(ranges)]));
            }
            let is_escaped = range.len() > symbol.char().len_utf8();
            if is_escaped {
                ranges.push(start..range.start);
                start = range.start + 1;
            }
        }
        Err(unclosed('<', opening))
    }
}

pub(super) fn unclosed(opening: char, range: Range<usize>) -> Message {
    Message::new(range, format!("this `{opening}` is never closed"))
        .hint(format!("write `\\{opening}` for the character"))
}
