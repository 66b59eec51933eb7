//! S-expressions, as SMT-LIB writes them.

use std::fmt;

use num_bigint::BigInt;

/// A value nests no deeper than this, so that plain recursion over it is safe.
const DEEPEST: usize = 400;
/// Expanding `let` can double a value at each level; past this many nodes it is refused.
const LARGEST: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sexp {
    /// A numeral, or a symbol without its `|` quotes.
    Atom(String),
    List(Vec<Sexp>),
}

impl Sexp {
    /// The value of a numeral, or of `(- numeral)`.
    pub fn integer(&self) -> Option<BigInt> {
        match self.application()? {
            (digits, []) if is_numeral(digits) => digits.parse().ok(),
            ("-", [operand]) => operand.integer().map(|value| -value),
            _ => None,
        }
    }

    /// A constructor or a constant with its arguments, whether or not it is written `(as C Sort)`.
    pub(crate) fn application(&self) -> Option<(&str, &[Sexp])> {
        match self {
            Sexp::Atom(name) => Some((name, &[])),
            Sexp::List(items) => match items.as_slice() {
                [Sexp::Atom(word), Sexp::Atom(name), _] if word == "as" => Some((name, &[])),
                [head, arguments @ ..] => match head.application()? {
                    (name, []) => Some((name, arguments)),
                    _ => None,
                },
                [] => None,
            },
        }
    }

    pub(crate) fn items(&self) -> Option<&[Sexp]> {
        match self {
            Sexp::Atom(_) => None,
            Sexp::List(items) => Some(items),
        }
    }

    /// Reads the first expression of `text`.
    pub(crate) fn parse(text: &str) -> Option<Sexp> {
        let mut open: Vec<Vec<Sexp>> = Vec::new();
        for token in tokens(text) {
            let finished = match token {
                Token::Open if open.len() == DEEPEST => return None,
                Token::Open => {
                    open.push(Vec::new());
                    continue;
                }
                Token::Close => Sexp::List(open.pop()?),
                Token::Atom(name) => Sexp::Atom(name.to_owned()),
            };
            match open.last_mut() {
                Some(items) => items.push(finished),
                None => return Some(finished),
            }
        }
        None
    }

    /// This value with each `let` expanded, unless that is too large.
    pub(crate) fn without_lets(&self) -> Option<Sexp> {
        Expansion { scope: Vec::new(), nodes: 0 }.expand(self, 0)
    }
}

impl fmt::Display for Sexp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = |c: char| c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c);
        match self {
            Sexp::Atom(name) if !name.is_empty() && name.chars().all(plain) => out.write_str(name),
            Sexp::Atom(name) => write!(out, "|{name}|"),
            Sexp::List(items) => {
                let items: Vec<String> = items.iter().map(Sexp::to_string).collect();
                write!(out, "({})", items.join(" "))
            }
        }
    }
}

struct Expansion<'a> {
    scope: Vec<(&'a str, Sexp)>,
    nodes: usize,
}

impl<'a> Expansion<'a> {
    fn expand(&mut self, sexp: &'a Sexp, depth: usize) -> Option<Sexp> {
        let items = match sexp {
            Sexp::Atom(name) => {
                let bound = self.scope.iter().rev().find(|(bound, _)| bound == name);
                return copy(bound.map_or(sexp, |(_, value)| value), depth, &mut self.nodes);
            }
            Sexp::List(items) => items.as_slice(),
        };
        if let [Sexp::Atom(word), Sexp::List(bindings), body] = items
            && word == "let"
        {
            let mut values = Vec::new();
            for binding in bindings {
                let [Sexp::Atom(name), value] = binding.items()? else { return None };
                values.push((name.as_str(), self.expand(value, 0)?));
            }
            let outer = self.scope.len();
            self.scope.extend(values);
            let body = self.expand(body, depth);
            self.scope.truncate(outer);
            return body;
        }
        items.iter().map(|item| self.expand(item, depth + 1)).collect::<Option<_>>().map(Sexp::List)
    }
}

fn copy(sexp: &Sexp, depth: usize, nodes: &mut usize) -> Option<Sexp> {
    *nodes += 1;
    match sexp {
        _ if *nodes > LARGEST || depth > DEEPEST => None,
        Sexp::Atom(_) => Some(sexp.clone()),
        Sexp::List(items) => {
            let items = items.iter().map(|item| copy(item, depth + 1, nodes));
            items.collect::<Option<_>>().map(Sexp::List)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    Open,
    Close,
    Atom(&'a str),
}

/// The tokens of `text`, less its comments.
pub(crate) fn tokens(mut text: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        text = text.trim_ascii_start();
        while text.starts_with(';') {
            text = text.split_once('\n')?.1.trim_ascii_start();
        }
        let (token, rest) = match text.as_bytes().first()? {
            b'(' => (Token::Open, &text[1..]),
            b')' => (Token::Close, &text[1..]),
            &quote @ (b'|' | b'"') => {
                let (name, rest) = text[1..].split_once(char::from(quote))?;
                (Token::Atom(name), rest)
            }
            _ => {
                let ends = |byte: u8| byte.is_ascii_whitespace() || b"()|\";".contains(&byte);
                let (name, rest) = text.split_at(text.bytes().position(ends).unwrap_or(text.len()));
                (Token::Atom(name), rest)
            }
        };
        text = rest;
        Some(token)
    })
}

pub(crate) fn is_numeral(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
