//! Text with Curry in braces, as it stands between tags and in the values of attributes.

use std::ops::Range;

use crate::curry;
use crate::cursor::Cursor;
use crate::job::Job;
use crate::message::{Message, Result};
use crate::term::Term;

pub(super) enum Part {
    Literal(String),
    /// `{e}`
    String(Term),
    /// `{{e}}`
    Node(Term),
}

/// Reads up to the first character outside braces for which `ends` holds.
pub(super) fn parts(
    job: &mut Job,
    cursor: &mut Cursor,
    ends: impl Fn(char) -> bool,
) -> Result<Vec<Part>> {
    let mut parts = Vec::new();
    while let Some(next) = cursor.peek().filter(|&next| !ends(next)) {
        let start = cursor.offset;
        if next == '{' {
            parts.extend(embedded(job, cursor, &ends)?);
            continue;
        }
        if cursor.eat("\\{") {
            let text = "the backslash of `\\{` stays in the text";
            job.warn(Message::new(cursor.since(start), text).hint("write `{\"{\"}` for a brace"));
        } else {
            cursor.bump();
        }
        push_literal(&mut parts, &job.code[cursor.since(start)]);
    }
    Ok(parts)
}

pub(super) fn push_literal(parts: &mut Vec<Part>, more: &str) {
    match parts.last_mut() {
        Some(Part::Literal(text)) => text.push_str(more),
        _ => parts.push(Part::Literal(more.into())),
    }
}

/// All parts as one expression of type `String`.
pub(super) fn string(parts: Vec<Part>) -> Term {
    let string = |part| match part {
        Part::Literal(text) => Term::string(&text),
        Part::String(term) | Part::Node(term) => term,
    };
    Term::concatenation(parts.into_iter().map(string).collect())
}

fn embedded(
    job: &mut Job,
    cursor: &mut Cursor,
    ends: impl Fn(char) -> bool,
) -> Result<Option<Part>> {
    let start = cursor.offset;
    let is_node = cursor.eat("{{") || !cursor.eat("{");
    let closing = if is_node { "}}" } else { "}" };
    let range = match closed_on_this_line(cursor, closing) {
        Some(range) => range,
        None => {
            let opening = cursor.since(start);
            cursor.take_while(|c| !ends(c) && c != '\n');
            let text = "this brace is not closed on its line, so the rest of the text is Curry";
            job.warn(
                Message::new(opening.clone(), text).hint(format!("close it with `{closing}`")),
            );
            cursor.since(opening.end)
        }
    };
    if range.is_empty() {
        job.warn(Message::new(cursor.since(start), "empty braces stand for nothing"));
        return Ok(None);
    }
    let term = job.embedded(range, cursor.since(start))?;
    Ok(Some(if is_node { Part::Node(term) } else { Part::String(term) }))
}

/// The expression up to `closing`. If there is none, the cursor stays.
fn closed_on_this_line(cursor: &mut Cursor, closing: &str) -> Option<Range<usize>> {
    let line_end = cursor.offset + cursor.rest().find('\n').unwrap_or(cursor.rest().len());
    let mut line = Cursor { text: &cursor.text[..line_end], ..*cursor };
    let range = curry::expression(&mut line, '}');
    if !line.eat(closing) {
        return None;
    }
    cursor.offset = line.offset;
    Some(range)
}
