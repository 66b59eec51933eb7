//! Curry source text for expressions, with no more parentheses than it needs.

use contracts_transform::names;
use flatcurry_parse::{Literal, QName};

use crate::scope::tuple_size;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Source {
    pub(crate) text: String,
    /// How tightly it binds: an operator's precedence, or one of the constants below.
    level: u8,
}

/// Needs parentheses everywhere but on its own or between commas.
const LOOSE: u8 = 0;
const APPLICATION: u8 = 10;
const ATOM: u8 = 11;

impl Source {
    pub(crate) fn atom(text: impl Into<String>) -> Source {
        Source { text: text.into(), level: ATOM }
    }

    /// A lambda, `if`, `case` or annotated expression.
    pub(crate) fn loose(text: String) -> Source {
        Source { text, level: LOOSE }
    }

    pub(crate) fn literal(literal: &Literal) -> Source {
        let text = literal.to_string();
        if text.starts_with('-') { Source::loose(text) } else { Source::atom(text) }
    }

    pub(crate) fn list(elements: &[Source]) -> Source {
        Source::atom(format!("[{}]", commas(elements)))
    }

    pub(crate) fn annotated(&self, ty: &str) -> Source {
        Source::loose(format!("{} :: {ty}", self.within(APPLICATION)))
    }

    /// `name`, which the scope spells as `spelling`, applied to `args`.
    pub(crate) fn apply(name: QName, spelling: &str, args: &[Source]) -> Source {
        let is_operator = names::is_operator(&name.name);
        match args {
            _ if tuple_size(name) == Some(args.len()) => {
                Source::atom(format!("({})", commas(args)))
            }
            [head, tail]
                if name.is_prelude(":") && tail.level == ATOM && tail.text.starts_with('[') =>
            {
                let separator = if tail.text == "[]" { "" } else { ", " };
                Source::atom(format!("[{}{separator}{}", head.text, &tail.text[1..]))
            }
            [left, right] if is_operator => {
                let [left_level, level, right_level] = levels(name);
                let (left, right) = (left.within(left_level), right.within(right_level));
                Source { text: format!("{left} {spelling} {right}"), level }
            }
            [left] if is_operator => {
                Source::atom(format!("({} {spelling})", left.within(APPLICATION)))
            }
            _ if is_operator => Source::atom(format!("({spelling})")).applied_to(args),
            _ => Source::atom(spelling).applied_to(args),
        }
    }

    pub(crate) fn applied_to(self, args: &[Source]) -> Source {
        args.iter().fold(self, |head, argument| Source {
            text: format!("{} {}", head.within(APPLICATION), argument.within(ATOM)),
            level: APPLICATION,
        })
    }

    pub(crate) fn mentions(&self, identifier: &str) -> bool {
        let is_separator = |c: char| !c.is_alphanumeric() && !"_'".contains(c);
        self.text.split(is_separator).any(|word| word == identifier)
    }

    fn within(&self, level: u8) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text.clone() }
    }
}

fn commas(parts: &[Source]) -> String {
    parts.iter().map(|part| part.text.as_str()).collect::<Vec<_>>().join(", ")
}

/// The levels of an operator's left operand, its own, and its right operand's. FlatCurry has no
/// fixities, so all but the Prelude's commonest operators get parentheses on every side.
fn levels(operator: QName) -> [u8; 3] {
    match if operator.module == "Prelude" { operator.name.as_str() } else { "" } {
        "||" => [3, 2, 2],
        "&&" => [4, 3, 3],
        "==" | "/=" | "<" | "<=" | ">" | ">=" => [5, 4, 5],
        ":" | "++" => [6, 5, 5],
        "+" | "-" => [6, 6, 7],
        "*" | "/" => [7, 7, 8],
        _ => [APPLICATION, LOOSE, APPLICATION],
    }
}
