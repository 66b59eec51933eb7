//! The front end's error messages, taken apart.

use std::fmt;

use serde::{Deserialize, Serialize};

/// One error of the front end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Message {
    /// The first and the last character, in the text that was compiled.
    pub span: Option<(Position, Position)>,
    /// Its lines, without the quotation of the source.
    pub text: String,
}

/// Both count from 1. A column is a character, but a tab ends at a multiple of 8.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// The errors in `output`. Places in other files than `file`, which are interfaces, are dropped.
pub(crate) fn parse_errors(output: &str, file: &str) -> Vec<Message> {
    let mut errors = Vec::new();
    let mut lines = output.lines().peekable();
    while let Some(heading) = lines.next() {
        let Some(place) = heading.strip_suffix("Error:") else { continue };
        if heading.starts_with(' ') {
            continue;
        }
        let mut text = Vec::new();
        while let Some(line) = lines.next_if(|line| line.starts_with("    ") && line.trim() != "|")
        {
            text.push(line[4..].trim_end());
        }
        let span =
            place.trim_end().strip_prefix(file).and_then(|rest| span(rest.strip_prefix(':')?));
        errors.push(Message { span, text: text.join("\n") });
    }
    errors
}

fn span(text: &str) -> Option<(Position, Position)> {
    let position = |text: &str| {
        let (line, column) = text.split_once(':')?;
        Some(Position { line: line.parse().ok()?, column: column.parse().ok()? })
    };
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let first = position(first)?;
    Some((first, position(last).unwrap_or(first)))
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((first, _)) = self.span {
            write!(f, "{}:{}: ", first.line, first.column)?;
        }
        f.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_keep_their_text_and_lose_the_quotation() {
        let output = "
a-b.curry:2:1 Warning:
    Unused

a-b.curry:1000:1-1001:10 Error:
    Type error in equation
      f x = True
      | 
 1000 | f x = True -- Error:
      | ^^^^^^^^^^

Error:
    Interface for module Prelude not found
";
        let at = |line, column| Position { line, column };
        let located = Message {
            span: Some((at(1000, 1), at(1001, 10))),
            text: "Type error in equation\n  f x = True".into(),
        };
        let bare = Message { span: None, text: "Interface for module Prelude not found".into() };
        assert_eq!(parse_errors(output, "a-b.curry"), [located, bare]);
    }
}
