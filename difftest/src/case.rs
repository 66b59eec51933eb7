//! A generated program, kept in a form that can be shrunk.

use std::collections::HashSet;
use std::fmt;

use contracts_transform::names;

/// The module that imports the other, or the only one.
pub(crate) const MAIN: &str = "Case";
pub(crate) const IMPORTED: &str = "Base";

#[derive(Clone, Debug, Default)]
pub(crate) struct Case {
    /// Each uses only those before it, and those of its own group.
    pub(crate) declarations: Vec<Term>,
    /// This many of the first declarations form the imported module.
    pub(crate) imported: usize,
}

/// Curry text, in which the generated expressions are still marked.
#[derive(Clone, Debug, Default)]
pub(crate) struct Term {
    /// Of an expression; a declaration has none.
    pub(crate) ty: Option<String>,
    pub(crate) pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Text(String),
    Term(Term),
}

impl Case {
    /// The name and the text of each module, imports first.
    pub(crate) fn modules(&self) -> Vec<(String, String)> {
        let module = |name: &str, imports: &str, declarations: &[Term]| {
            let body: String = declarations.iter().map(|it| format!("\n{it}\n")).collect();
            (name.to_owned(), format!("module {name} where\n{imports}{body}"))
        };
        match self.declarations.split_at(self.imported) {
            ([], all) => vec![module(MAIN, "", all)],
            (first, last) => {
                vec![
                    module(IMPORTED, "", first),
                    module(MAIN, &format!("\nimport {IMPORTED}\n"), last),
                ]
            }
        }
    }

    /// Only the declarations that `roots` need, with their contracts.
    pub(crate) fn needed_by<'a>(&self, roots: impl IntoIterator<Item = &'a str>) -> Case {
        let texts: Vec<String> = self.declarations.iter().map(Term::to_string).collect();
        let defined: Vec<Vec<String>> = texts.iter().map(|text| reasons_to_keep(text)).collect();
        let mut wanted: HashSet<&str> = HashSet::new();
        for root in roots {
            wanted.insert(root);
        }
        let mut kept = vec![false; texts.len()];
        while let Some(next) = (0..texts.len())
            .rfind(|&at| !kept[at] && defined[at].iter().any(|name| wanted.contains(name.as_str())))
        {
            kept[next] = true;
            wanted.extend(tokens(&texts[next]));
        }
        self.only(|index| kept[index])
    }

    pub(crate) fn only(&self, keep: impl Fn(usize) -> bool) -> Case {
        let kept = self.declarations.iter().enumerate().filter(|&(index, _)| keep(index));
        Case {
            declarations: kept.map(|(_, declaration)| declaration.clone()).collect(),
            imported: (0..self.imported).filter(|&index| keep(index)).count(),
        }
    }
}

/// The names that a declaration defines; for a contract, its operation too.
fn reasons_to_keep(declaration: &str) -> Vec<String> {
    let tokens: Vec<&str> = tokens(declaration).collect();
    match tokens.as_slice() {
        ["data" | "newtype" | "class", name, ..] => {
            let head = tokens.split(|&token| token == "instance").next().unwrap_or_default();
            let members = head.windows(2).filter_map(|pair| match *pair {
                ["=" | "|", member] | [member, "::"] => Some(member),
                _ => None,
            });
            let is_name = |member: &&str| member.starts_with(char::is_alphabetic);
            members.filter(is_name).chain([*name]).map(str::to_owned).collect()
        }
        [name, ..] => {
            let operation = names::contract_of(name).map(|(operation, _)| operation.into_owned());
            operation.into_iter().chain([(*name).to_owned()]).collect()
        }
        [] => Vec::new(),
    }
}

impl Term {
    pub(crate) fn text(ty: Option<&str>, text: impl Into<String>) -> Term {
        Term { ty: ty.map(str::to_owned), pieces: vec![Piece::Text(text.into())] }
    }

    /// All its text, in order.
    pub(crate) fn texts_mut(&mut self) -> Vec<&mut String> {
        let mut texts = Vec::new();
        for piece in &mut self.pieces {
            match piece {
                Piece::Text(text) => texts.push(text),
                Piece::Term(term) => texts.extend(term.texts_mut()),
            }
        }
        texts
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces.iter().try_for_each(|piece| match piece {
            Piece::Text(text) => out.write_str(text),
            Piece::Term(term) => term.fmt(out),
        })
    }
}

/// The identifiers and operators of Curry text.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = &str> {
    runs(text).filter(|run| run.starts_with(|c| class(c) != Class::Other))
}

/// `text` with each token replaced that `image` has a replacement for.
pub(crate) fn replace_tokens(text: &str, image: impl Fn(&str) -> Option<String>) -> String {
    runs(text).map(|run| image(run).unwrap_or_else(|| run.to_owned())).collect()
}

fn runs(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = class(text.chars().next()?);
        let run;
        (run, text) = text.split_at(text.find(|c| class(c) != first).unwrap_or(text.len()));
        Some(run)
    })
}

#[derive(PartialEq)]
enum Class {
    Name,
    Operator,
    Other,
}

fn class(c: char) -> Class {
    match c {
        '_' | '\'' => Class::Name,
        _ if c.is_ascii_alphanumeric() => Class::Name,
        _ if "~!@#$%^&*+-=<>:?./|\\".contains(c) => Class::Operator,
        _ => Class::Other,
    }
}
