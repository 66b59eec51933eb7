//! Start tags and end tags.

use super::text::{self, Part};
use crate::cursor::Cursor;
use crate::job::Job;
use crate::message::{Message, Result};
use crate::term::Term;

pub(super) struct StartTag {
    pub(super) name: String,
    pub(super) attributes: Term,
    /// It ends in `/>`.
    pub(super) is_void: bool,
}

pub(super) fn start_tag(job: &mut Job, cursor: &mut Cursor) -> Result<StartTag> {
    let start = cursor.offset;
    cursor.eat("<");
    let written = cursor.take_while(|c| !ends_word(c));
    let opening = cursor.since(start);
    let mut name: String = written.chars().filter(char::is_ascii_alphanumeric).collect();
    if name.starts_with(|c: char| c.is_ascii_digit()) {
        name.remove(0);
    }
    if name != written {
        let text = format!("the element `{written}` gets the name `{name}`");
        job.warn(Message::new(opening.clone(), text).hint(
            "a name is a letter, then letters and digits; build any other element in `{{…}}`",
        ));
    }
    let mut attributes = Vec::new();
    loop {
        cursor.skip_space();
        if cursor.peek().is_none_or(|c| "/>=".contains(c)) {
            break;
        }
        attributes.push(attribute(job, cursor)?);
    }
    let is_void = cursor.eat("/");
    close(job, cursor, Message::new(opening, "this tag is never closed"))?;
    Ok(StartTag { name, attributes: Term::list(attributes), is_void })
}

/// Returns the name.
pub(super) fn end_tag<'a>(job: &mut Job, cursor: &mut Cursor<'a>) -> Result<&'a str> {
    let start = cursor.offset;
    cursor.eat("</");
    let name = cursor.take_while(|c| !c.is_whitespace() && c != '>');
    close(job, cursor, Message::new(cursor.since(start), "this tag is never closed"))?;
    Ok(name)
}

fn close(job: &mut Job, cursor: &mut Cursor, unclosed: Message) -> Result<()> {
    cursor.skip_space();
    let start = cursor.offset;
    if !cursor.take_while(|c| c != '>').is_empty() {
        job.warn(Message::new(cursor.since(start), "this is ignored at the end of a tag"));
    }
    if !cursor.eat(">") {
        return Err(unclosed.hint("end it with `>`, or write `{\"<\"}` for the character"));
    }
    Ok(())
}

fn attribute(job: &mut Job, cursor: &mut Cursor) -> Result<Term> {
    let name = cursor.take_while(|c| !ends_word(c) && c != '=');
    cursor.skip_space();
    let parts = if cursor.eat("=") { value(job, cursor)? } else { Vec::new() };
    Ok(Term::pair(Term::string(name), text::string(parts)))
}

fn value(job: &mut Job, cursor: &mut Cursor) -> Result<Vec<Part>> {
    cursor.skip_space();
    let opening = cursor.here();
    let Some(quote @ ('"' | '\'')) = cursor.peek() else { return unquoted_value(job, cursor) };
    cursor.bump();
    let parts = text::parts(job, cursor, |c| c == quote)?;
    if cursor.bump().is_none() {
        return Err(Message::new(opening, "this value is never closed"));
    }
    if !cursor.peek().is_none_or(ends_word) {
        job.warn(Message::new(cursor.here(), "expected a blank between two attributes"));
    }
    Ok(parts)
}

fn unquoted_value(job: &mut Job, cursor: &mut Cursor) -> Result<Vec<Part>> {
    const DROPPED: [char; 3] = ['"', '\'', '='];
    let start = cursor.offset;
    let mut parts = text::parts(job, cursor, ends_word)?;
    let mut problem = None;
    if cursor.offset == start {
        problem = Some("this attribute's value is empty");
    }
    for part in &mut parts {
        if let Part::Literal(text) = part
            && text.contains(DROPPED)
        {
            *text = text.replace(DROPPED, "");
            problem = Some("a value without quotes loses each `=` and each quote in it");
        }
    }
    if let Some(problem) = problem {
        job.warn(Message::new(cursor.since(start), problem).hint("put the value in quotes"));
    }
    Ok(parts)
}

fn ends_word(c: char) -> bool {
    c.is_whitespace() || c == '/' || c == '>'
}
