//! Markup as a list of tags, runs of text and white space, each with its column.

use std::ops::Range;

use super::tag::{self, StartTag};
use super::text::{self, Part};
use crate::cursor::Cursor;
use crate::job::Job;
use crate::message::Result;

/// The width of a tab between tokens, wherever it stands.
const TAB_WIDTH: usize = 8;

pub(super) struct Token<'a> {
    pub(super) kind: MarkupToken<'a>,
    pub(super) column: usize,
    pub(super) range: Range<usize>,
}

pub(super) enum MarkupToken<'a> {
    Start(StartTag),
    End(&'a str),
    Text(Vec<Part>),
    /// Blanks, tabs or one line end, at the start of a line or right after a tag.
    Space(&'a str),
}

pub(super) fn tokens<'a>(job: &mut Job<'a>) -> Result<Vec<Token<'a>>> {
    let (mut cursor, mut tokens, mut column) = (Cursor::new(job.code), Vec::new(), 0);
    while cursor.peek().is_some() {
        let start = cursor.offset;
        let kind = token(job, &mut cursor)?;
        let written = &job.code[cursor.since(start)];
        tokens.push(Token { kind, column, range: cursor.since(start) });
        column = match written.rsplit_once('\n') {
            Some((_, last_line)) => last_line.chars().count(),
            None if written.starts_with('\t') => column + TAB_WIDTH * written.len(),
            None => column + written.chars().count(),
        };
    }
    Ok(tokens)
}

fn token<'a>(job: &mut Job, cursor: &mut Cursor<'a>) -> Result<MarkupToken<'a>> {
    let rest = cursor.rest();
    let names = |opening| {
        rest.strip_prefix(opening)
            .is_some_and(|it: &str| it.starts_with(|c: char| c.is_ascii_alphanumeric()))
    };
    Ok(match cursor.peek() {
        Some('\n') if cursor.eat("\n") => MarkupToken::Space("\n"),
        Some(blank @ (' ' | '\t')) => MarkupToken::Space(cursor.take_while(|c| c == blank)),
        Some('<') if names("<") => MarkupToken::Start(tag::start_tag(job, cursor)?),
        Some('<') if names("</") => MarkupToken::End(tag::end_tag(job, cursor)?),
        // A comment, a doctype or a processing instruction.
        Some('<') => MarkupToken::Text(text_through(job, cursor, ">", |c| c == '>')?),
        _ => MarkupToken::Text(text_through(job, cursor, "\n", |c| c == '\n' || c == '<')?),
    })
}

/// Text up to where `ends` holds, with `last` if that comes next.
fn text_through(
    job: &mut Job,
    cursor: &mut Cursor,
    last: &str,
    ends: impl Fn(char) -> bool,
) -> Result<Vec<Part>> {
    let mut parts = text::parts(job, cursor, ends)?;
    if cursor.eat(last) {
        text::push_literal(&mut parts, last);
    }
    Ok(parts)
}
