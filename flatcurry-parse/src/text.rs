//! Curry source text for expressions, with no more parentheses than it needs.
//!
//! A text knows how tightly it binds: `a + b` at 6, so it stands bare beside `==` and gets
//! parentheses beside `*` or as an argument.

use std::fmt;

use crate::ast::{Fixity, Literal, QName};
use crate::mangling::{is_operator, tuple_size};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    pub text: String,
    /// That of its outermost operator, or one of the constants of this type.
    pub precedence: u8,
}

impl Text {
    /// Needs parentheses everywhere but on its own or between commas.
    pub const LOOSE: u8 = 0;
    pub const APPLICATION: u8 = 10;
    pub const ATOM: u8 = 11;

    pub fn atom(text: impl ToString) -> Text {
        Text { text: text.to_string(), precedence: Text::ATOM }
    }

    /// A lambda, `if`, `case` or annotated expression.
    pub fn loose(text: String) -> Text {
        Text { text, precedence: Text::LOOSE }
    }

    pub fn literal(literal: &Literal) -> Text {
        let text = literal.to_string();
        if text.starts_with('-') { Text::loose(text) } else { Text::atom(text) }
    }

    pub fn list(elements: &[Text]) -> Text {
        Text::atom(format!("[{}]", commas(elements)))
    }

    pub fn tuple(components: &[Text]) -> Text {
        Text::atom(format!("({})", commas(components)))
    }

    pub fn infix(left: &Text, operator: &str, fixity: (Fixity, u8), right: &Text) -> Text {
        let (side, precedence) = fixity;
        let left = left.within(precedence + u8::from(side != Fixity::Left));
        let right = right.within(precedence + u8::from(side != Fixity::Right));
        Text { text: format!("{left} {operator} {right}"), precedence }
    }

    /// `name`, which the reader's scope spells as `spelling`, applied to `args`.
    pub fn apply(name: QName, spelling: &str, args: &[Text]) -> Text {
        if tuple_size(name) == Some(args.len()) {
            return Text::tuple(args);
        }
        if !is_operator(&name.name) {
            return Text::atom(spelling).applied_to(args);
        }
        match (args, common_fixity(name)) {
            ([head, tail], _) if name.is_prelude(":") && tail.is_list() => {
                let separator = if tail.text == "[]" { "" } else { ", " };
                Text::atom(format!("[{head}{separator}{}", &tail.text[1..]))
            }
            ([left, right], Some(fixity)) => Text::infix(left, spelling, fixity, right),
            // With no fixity to go by, every side gets parentheses.
            ([left, right], None) => {
                Text::loose(Text::infix(left, spelling, (Fixity::None, 9), right).text)
            }
            ([left], _) => Text::atom(format!("({} {spelling})", left.within(Text::APPLICATION))),
            _ => Text::atom(format!("({spelling})")).applied_to(args),
        }
    }

    pub fn applied_to(self, args: &[Text]) -> Text {
        args.iter().fold(self, |head, argument| Text {
            text: format!("{} {}", head.within(Text::APPLICATION), argument.within(Text::ATOM)),
            precedence: Text::APPLICATION,
        })
    }

    pub fn annotated(&self, ty: &str) -> Text {
        Text::loose(format!("{} :: {ty}", self.within(Text::APPLICATION)))
    }

    /// In parentheses, unless it binds at least as tightly as `precedence`.
    pub fn within(&self, precedence: u8) -> String {
        if self.precedence < precedence { format!("({self})") } else { self.text.clone() }
    }

    fn is_list(&self) -> bool {
        self.precedence == Text::ATOM && self.text.starts_with('[')
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

fn commas(parts: &[Text]) -> String {
    parts.iter().map(|part| part.text.as_str()).collect::<Vec<_>>().join(", ")
}

/// The fixities of the Prelude's commonest operators, which every system shares.
fn common_fixity(operator: QName) -> Option<(Fixity, u8)> {
    if operator.module != "Prelude" {
        return None;
    }
    Some(match operator.name.as_str() {
        "||" => (Fixity::Right, 2),
        "&&" => (Fixity::Right, 3),
        "==" | "/=" | "<" | "<=" | ">" | ">=" => (Fixity::None, 4),
        ":" | "++" => (Fixity::Right, 5),
        "+" | "-" => (Fixity::Left, 6),
        "*" | "/" => (Fixity::Left, 7),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn call(name: &str, args: &[Text]) -> Text {
        Text::apply(QName::prelude(name), name, args)
    }

    #[test]
    fn only_the_needed_parentheses_are_written() {
        let x = || Text::atom("x");
        let difference = || call("-", &[x(), x()]);
        assert_eq!(call("-", &[difference(), difference()]).text, "x - x - (x - x)");
        assert_eq!(
            call("==", &[difference(), call("f", &[difference()])]).text,
            "x - x == f (x - x)"
        );
        assert_eq!(call("+", &[call("<>", &[difference(), x()]), x()]).text, "((x - x) <> x) + x");
        assert_eq!(call(":", &[difference(), Text::list(&[x()])]).text, "[x - x, x]");
        assert_eq!(call("(,)", &[call("+", &[x()]), call("+", &[])]).text, "((x +), (+))");
    }
}
