//! Finds the quotations of a module, and takes the indentation off their code.
//!
//! ```text
//! f = ``html <p>            the tag is `html`, and the code is "<p>\n  text"
//!              text''
//! ```

use std::ops::Range;

use crate::curry;
use crate::cursor::Cursor;
use crate::message::{Message, Result};

const TAB_STOP: usize = 8;

/// All ranges are of the module's text.
pub(crate) struct Quotation {
    pub(crate) whole: Range<usize>,
    pub(crate) tag: Range<usize>,
    code: Range<usize>,
}

/// The code of a quotation, without its indentation.
pub(crate) struct Code {
    pub(crate) text: String,
    /// Where each line starts, in `text` and in the module.
    lines: Vec<(usize, usize)>,
}

/// The next quotation that is not in a comment or literal.
pub(crate) fn next(cursor: &mut Cursor) -> Result<Option<Quotation>> {
    while !cursor.rest().starts_with("``") {
        if curry::lexeme(cursor).is_none() {
            return Ok(None);
        }
    }
    let start = cursor.offset;
    let opener = cursor.take_while(|c| c == '`');
    let closer = "'".repeat(opener.len());
    let Some(length) = inside_length(cursor.rest(), &closer) else {
        cursor.take_while(char::is_alphanumeric);
        return Err(Message::new(cursor.since(start), "this quotation is never closed")
            .hint(format!("end it with {closer}")));
    };
    let mut inside = Cursor { text: &cursor.text[..cursor.offset + length], ..*cursor };
    if let Some(position) = inside.rest().find(opener) {
        let position = inside.offset + position;
        let text = "a quotation opens here, inside another";
        return Err(Message::new(position..position + opener.len(), text).hint(format!(
            "close the other with {closer}; or, if this is text, give the other longer delimiters"
        )));
    }
    inside.take_while(|c| !c.is_whitespace());
    let tag = inside.since(cursor.offset);
    inside.skip_space();
    cursor.offset += length + closer.len();
    Ok(Some(Quotation { whole: cursor.since(start), tag, code: inside.offset..inside.text.len() }))
}

/// In `'a'''` the first apostrophe of the three still belongs to the code.
fn inside_length(text: &str, closer: &str) -> Option<usize> {
    let length = text.find(closer)?;
    let after = &text[length + closer.len()..];
    let is_stray = after.starts_with('\'') && curry::literal_length(after).is_none();
    Some(length + usize::from(is_stray))
}

impl Quotation {
    /// Each later line loses what is left of the code's first character.
    pub(crate) fn code(&self, module: &str) -> Result<Code> {
        let before = &module[..self.code.start];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        let margin = before[line_start..].chars().fold(0, next_column);

        let mut code = Code { text: String::new(), lines: Vec::new() };
        let mut cursor = Cursor { text: &module[..self.code.end], offset: self.code.start };
        loop {
            code.lines.push((code.text.len(), cursor.offset));
            code.text.push_str(cursor.take_while(|c| c != '\n'));
            if !cursor.eat("\n") {
                return Ok(code);
            }
            code.text.push('\n');
            skip_margin(&mut cursor, margin)?;
        }
    }
}

fn skip_margin(cursor: &mut Cursor, margin: usize) -> Result<()> {
    let mut column = 0;
    while let Some(next) = cursor.peek()
        && next != '\n'
        && column < margin
    {
        if !next.is_whitespace() {
            let text = "this is left of the column at which the quotation's code starts";
            return Err(Message::new(cursor.here(), text).hint(format!(
                "indent it to column {}, or start the code on the line after the tag",
                margin + 1
            )));
        }
        column = next_column(column, next);
        cursor.bump();
    }
    Ok(())
}

fn next_column(column: usize, c: char) -> usize {
    if c == '\t' { (column / TAB_STOP + 1) * TAB_STOP } else { column + 1 }
}

impl Code {
    /// Where an offset of the code is in the module.
    pub(crate) fn origin(&self, offset: usize) -> usize {
        let line = self.lines.partition_point(|(start, _)| *start <= offset) - 1;
        let (in_code, in_module) = self.lines[line];
        in_module + (offset - in_code)
    }

    pub(crate) fn place(&self, message: Message) -> Message {
        Message {
            range: self.origin(message.range.start)..self.origin(message.range.end),
            ..message
        }
    }
}
