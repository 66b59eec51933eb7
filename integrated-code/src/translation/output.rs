//! The translated text, and the way back from it to the user's.
//!
//! A translation is one line. The line ends that its quotation held come after the rest of that
//! line, where they disturb no layout:
//!
//! ```text
//! 1  f = g ``xml <a>              1  f = g [(XElem "a" [] [(XElem "b" [] [])])] 0
//! 2               <b>'' 0         2
//! 3  h = 1                        3  h = 1
//! ```

use std::ops::Range;

use crate::curry;
use crate::cursor::Cursor;
use crate::message::Message;
use crate::quotation::Code;
use crate::term::{Piece, Term};

/// A module in plain Curry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Translation {
    pub text: String,
    pub warnings: Vec<Message>,
    /// Where each part of `text` starts, in order.
    parts: Vec<(usize, Origin)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Origin {
    /// Byte for byte, from this offset on.
    CopiedFrom(usize),
    GeneratedFor(Range<usize>),
}

impl Translation {
    /// What the user wrote for `range` of the text. Generated code stands for its whole quotation.
    pub fn origin(&self, range: Range<usize>) -> Range<usize> {
        let start = self.origin_of_byte(range.start).start;
        if range.is_empty() {
            return start..start;
        }
        // The parts of a quotation need not come in the user's order.
        start..self.origin_of_byte(range.end - 1).end.max(start)
    }

    fn origin_of_byte(&self, offset: usize) -> Range<usize> {
        let index = self.parts.partition_point(|(start, _)| *start <= offset) - 1;
        match &self.parts[index] {
            (start, Origin::CopiedFrom(from)) => from + offset - start..from + offset - start + 1,
            (_, Origin::GeneratedFor(range)) => range.clone(),
        }
    }
}

pub(super) struct Output<'a> {
    module: &'a str,
    /// How much of the module has been dealt with.
    done: usize,
    /// The line ends that quotations have swallowed since the last one that was written.
    owed_lines: usize,
    text: String,
    parts: Vec<(usize, Origin)>,
}

impl<'a> Output<'a> {
    pub(super) fn new(module: &'a str) -> Output<'a> {
        Output { module, done: 0, owed_lines: 0, text: String::new(), parts: Vec::new() }
    }

    pub(super) fn copy_up_to(&mut self, end: usize) {
        if self.owed_lines > 0
            && let Some(length) = self.module[self.done..end].find('\n')
        {
            self.copy(self.done + length);
            self.repay_lines();
        }
        self.copy(end);
    }

    pub(super) fn generate(&mut self, text: &str, origin: Range<usize>) {
        self.push(text, Origin::GeneratedFor(origin));
    }

    /// Writes `term` in the place of the quotation at `whole`.
    pub(super) fn replace(&mut self, whole: Range<usize>, term: &Term, code: &Code) {
        self.copy_up_to(whole.start);
        for piece in &term.0 {
            match piece {
                Piece::Generated(text) => self.generate(text, whole.clone()),
                Piece::Embedded(ranges) => self.embed(ranges, code),
            }
        }
        self.owed_lines += self.module[whole.clone()].matches('\n').count();
        self.done = whole.end;
    }

    pub(super) fn finish(mut self, warnings: Vec<Message>) -> Translation {
        self.copy_up_to(self.module.len());
        self.repay_lines();
        Translation { text: self.text, warnings, parts: self.parts }
    }

    /// The front end blames the parentheses for a type error, so they stand for the expression.
    fn embed(&mut self, ranges: &[Range<usize>], code: &Code) {
        let (Some(first), Some(last)) = (ranges.first(), ranges.last()) else { return };
        let whole = code.origin(first.start)..code.origin(last.end);
        self.generate("(", whole.clone());
        for range in ranges {
            let mut cursor = Cursor { text: &code.text[..range.end], offset: range.start };
            while let Some(lexeme) = curry::lexeme(&mut cursor) {
                // On one line, a line comment would swallow all that follows.
                if lexeme.starts_with("--") {
                    continue;
                }
                let mut start = cursor.offset - lexeme.len();
                for line in lexeme.split_inclusive('\n') {
                    self.push(&line.replace('\n', " "), Origin::CopiedFrom(code.origin(start)));
                    start += line.len();
                }
            }
        }
        self.generate(")", whole);
    }

    fn copy(&mut self, end: usize) {
        self.push(&self.module[self.done..end], Origin::CopiedFrom(self.done));
        self.done = end;
    }

    fn repay_lines(&mut self) {
        let lines = "\n".repeat(std::mem::take(&mut self.owed_lines));
        self.generate(&lines, self.done..self.done);
    }

    fn push(&mut self, text: &str, origin: Origin) {
        self.parts.push((self.text.len(), origin));
        self.text.push_str(text);
    }
}
