//! Generated Curry expressions.

use std::ops::Range;

use flatcurry_parse::{show_char, show_string};

/// An expression that needs no parentheses as an argument.
#[derive(Clone, Debug, Default)]
pub(crate) struct Term(pub(crate) Vec<Piece>);

#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Generated(String),
    /// The user's Curry: these ranges of the quotation's code, joined and put in parentheses.
    Embedded(Vec<Range<usize>>),
}

/// `call!(f, x, y)` is the term `(f x y)`. Each part is a term or a name.
macro_rules! call {
    ($($part:expr),+ $(,)?) => {
        $crate::term::Term::joined("(", [$($crate::term::Term::from($part)),+], " ", ")")
    };
}
pub(crate) use call;

impl Term {
    pub(crate) fn embedded(range: Range<usize>) -> Term {
        Term(vec![Piece::Embedded(vec![range])])
    }

    pub(crate) fn string(text: &str) -> Term {
        show_string(text.chars().map(u32::from)).into()
    }

    pub(crate) fn char(c: char) -> Term {
        show_char(c.into()).into()
    }

    pub(crate) fn list(items: impl IntoIterator<Item = Term>) -> Term {
        Term::joined("[", items, ", ", "]")
    }

    pub(crate) fn pair(first: Term, second: Term) -> Term {
        Term::joined("(", [first, second], ", ", ")")
    }

    pub(crate) fn maybe(term: Option<Term>) -> Term {
        term.map_or("Nothing".into(), |term| call!("Just", term))
    }

    /// The strings joined by `++`.
    pub(crate) fn concatenation(mut strings: Vec<Term>) -> Term {
        match strings.len() {
            0 => Term::string(""),
            1 => strings.remove(0),
            _ => Term::joined("(", strings, " ++ ", ")"),
        }
    }

    pub(crate) fn joined(
        opening: &str,
        items: impl IntoIterator<Item = Term>,
        separator: &str,
        closing: &str,
    ) -> Term {
        let mut whole = Term::from(opening);
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                whole.push(separator);
            }
            whole.push(item);
        }
        whole.push(closing);
        whole
    }

    /// Appends text. The caller sees to it that the whole is an expression in the end.
    pub(crate) fn push(&mut self, more: impl Into<Term>) {
        for piece in more.into().0 {
            match (self.0.last_mut(), piece) {
                (Some(Piece::Generated(text)), Piece::Generated(more)) => text.push_str(&more),
                (_, piece) => self.0.push(piece),
            }
        }
    }
}

impl From<String> for Term {
    fn from(curry: String) -> Term {
        Term(vec![Piece::Generated(curry)])
    }
}

impl From<&str> for Term {
    fn from(curry: &str) -> Term {
        curry.to_owned().into()
    }
}
