//! Positions and declarations in the text of a source, whose line ends are line feeds.

use driver::Place;
use lsp_types::{Position, Range, TextEdit};

const MOST_QUOTED_LINES: usize = 20;

/// The protocol counts lines from 0, and columns in UTF-16 units: two for `𝒞`, one for `é`.
fn position(text: &str, offset: usize) -> Position {
    let before = text.get(..offset).unwrap_or(text);
    let line = before.matches('\n').count();
    let column = before.rsplit('\n').next().unwrap_or_default().encode_utf16().count();
    Position::new(line as u32, column as u32)
}

pub(super) fn range(place: &Place) -> Range {
    Range::new(position(&place.file, place.range.start), position(&place.file, place.range.end))
}

/// From `place` to the end of the line in which it starts.
pub(super) fn rest_of_line(place: &Place) -> Range {
    let (text, start) = (&*place.file, place.range.start);
    let length = text.get(start..).and_then(|rest| rest.lines().next()).map_or(0, str::len);
    Range::new(position(text, start), position(text, start + length))
}

pub(super) fn quote(place: &Place) -> &str {
    place.file.get(place.range.clone()).unwrap_or_default()
}

/// What stands before the code of a line: its indentation, with the `>` of a literate source.
fn margin(line: &str) -> &str {
    let code = line.strip_prefix('>').unwrap_or(line).trim_start();
    &line[..line.len() - code.len()]
}

fn starts_with_name(code: &str, name: &str) -> bool {
    let continues = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let rest = code.trim_start_matches('(').strip_prefix(name);
    rest.is_some_and(|rest| !rest.starts_with(continues))
}

/// The rules of the operation whose first rule has its name at `name`.
pub(super) fn rules(name: &Place) -> String {
    rules_at(&name.file, range(name).start.line as usize, quote(name))
}

fn rules_at(text: &str, first: usize, name: &str) -> String {
    let mut lines = text.lines().skip(first);
    let head = lines.next().unwrap_or_default();
    let width = margin(head).len();
    let belongs = |line: &&str| {
        let (margin, code) = line.split_at(margin(line).len());
        code.is_empty()
            || margin.len() > width
            || margin.len() == width && starts_with_name(code, name)
    };
    let all = [head].into_iter().chain(lines.take_while(belongs));
    let mut quoted: Vec<_> = all.map(|line| line.get(width..).unwrap_or_default()).collect();
    if quoted.len() > MOST_QUOTED_LINES {
        quoted.splice(MOST_QUOTED_LINES.., ["…"]);
    }
    quoted.join("\n").trim_end().into()
}

/// Puts `code` and an empty line before the operation whose first rule has its name at `name`, and
/// before the signature and the comments that stand directly above that.
pub(super) fn insert_before(name: &Place, code: &str) -> TextEdit {
    insert_before_line(&name.file, range(name).start.line as usize, quote(name), code)
}

fn insert_before_line(text: &str, rule: usize, name: &str, code: &str) -> TextEdit {
    let lines: Vec<_> = text.lines().take(rule + 1).collect();
    let own_margin = margin(lines.last().unwrap_or(&""));
    let code_of = |index: usize| lines.get(index).and_then(|line| line.strip_prefix(own_margin));
    let is_continued = |index| code_of(index).is_some_and(|it| it.starts_with([' ', '\t']));

    let mut start = rule;
    if let Some(above) = (0..rule).rfind(|index| !is_continued(*index))
        && code_of(above).is_some_and(|code| starts_with_name(code, name))
    {
        start = above;
    }
    while start > 0 && code_of(start - 1).is_some_and(|code| code.starts_with("--")) {
        start -= 1;
    }
    insertion(start, own_margin, &format!("{}\n\n", code.trim_end()))
}

/// On one line. An indented line continues a declaration.
pub(super) fn last_declaration(code: &str) -> String {
    let lines: Vec<_> = code.lines().collect();
    let start = lines.iter().rposition(|line| margin(line).is_empty()).unwrap_or(0);
    Vec::from_iter(lines[start..].iter().map(|line| line.trim())).join(" ")
}

pub(super) fn has_line(text: &str, code: &str) -> bool {
    text.lines().any(|line| line[margin(line).len()..].trim_end() == code)
}

/// Puts `imports` before the `first` import, or else into the header of the module that has a rule
/// at `name`.
pub(super) fn insert_imports(name: &Place, first: Option<&Place>, imports: &str) -> TextEdit {
    let text = &*name.file;
    let own_margin = margin(text.lines().nth(range(name).start.line as usize).unwrap_or_default());
    match first {
        Some(first) => insertion(range(first).start.line as usize, own_margin, imports),
        None => insertion(end_of_header(text), own_margin, &format!("{imports}\n")),
    }
}

/// The first line after `module … where` and the empty lines that follow it. Without those words,
/// it is the first after the pragmas.
fn end_of_header(text: &str) -> usize {
    let code: Vec<_> = text.lines().map(|line| &line[margin(line).len()..]).collect();
    let has_where = |line: &&str| {
        let before_comment = line.split("--").next().unwrap_or_default();
        before_comment.split(|c: char| !c.is_alphanumeric()).any(|word| word == "where")
    };
    // Prose may start with `module` too, but not go on with a module's name.
    let starts_header = |line: &&str| {
        let name = line.strip_prefix("module ").unwrap_or_default().trim_start();
        *line == "module" || name.starts_with(char::is_uppercase)
    };
    let end = match code.iter().position(starts_header) {
        Some(start) => start + code[start..].iter().position(has_where).map_or(0, |it| it + 1),
        None => {
            let is_pragma =
                |line: &&str| line.starts_with("{-# LANGUAGE") || line.starts_with("{-# OPTIONS");
            code.iter().rposition(is_pragma).map_or(0, |last| last + 1)
        }
    };
    end + code[end..].iter().take_while(|line| line.is_empty()).count()
}

fn insertion(line: usize, margin: &str, code: &str) -> TextEdit {
    let indented = |line: &str| match line {
        "" => "\n".to_owned(),
        _ => format!("{margin}{line}\n"),
    };
    let start = Position::new(line as u32, 0);
    TextEdit::new(Range::new(start, start), code.lines().map(indented).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_contract_is_quoted_with_all_its_rules_and_no_more() {
        let text = "> f'pre [] = False\n>\n> f'pre (x : _) =\n>   x > 0\n\n> f'pre' = 1\n";
        assert_eq!(rules_at(text, 0, "f'pre"), "f'pre [] = False\n\nf'pre (x : _) =\n  x > 0");
    }

    #[test]
    fn an_insertion_goes_above_the_signature_and_its_comment() {
        let at = |text, rule| insert_before_line(text, rule, "f", "p = 1").range.start.line;
        assert_eq!(at("g = 1\n--- About f.\nf :: Int\n  -> Int\nf x = x\n", 4), 1);
        assert_eq!(at("f :: Int\nff x\n  | x = 1\nf = 2\n", 3), 3);
    }

    #[test]
    fn a_first_import_goes_after_the_header() {
        assert_eq!(
            end_of_header("-- A.\nmodule A\n  ( f -- where\n  ) where\n\nf = x where x = 1"),
            5
        );
        assert_eq!(end_of_header("{-# LANGUAGE CPP #-}\nf = x where x = 1"), 1);
        assert_eq!(end_of_header("f = 1"), 0);
    }

    #[test]
    fn an_insertion_has_the_margin_of_a_literate_source() {
        let edit = insert_before_line("f is this:\n\n> f = 1\n", 2, "f", "p :: Int\np = 1");
        assert_eq!((edit.range.start.line, &*edit.new_text), (2, "> p :: Int\n> p = 1\n\n"));
    }
}
