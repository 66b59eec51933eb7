//! A generated program, kept in a form that can be shrunk.

use std::collections::HashSet;
use std::fmt;

use contracts_transform::names::{self, Role};

/// The module that imports the others, or the only one.
pub(crate) const MAIN: &str = "Case";
pub(crate) const IMPORTED: &str = "Base";
const REEXPORTER: &str = "Relay";

/// What the grammar uses beside the Prelude: the names that a module has on various systems, and
/// what is imported from it.
const LIBRARY: [(&[&str], &[&str]); 3] = [
    (&names::SET_FUNCTIONS, &["set0", "set1", "set2", "sortValues", "isEmpty", "valueOf"]),
    (&ALL_VALUES, &["allValues", "oneValue"]),
    (&["Test.Prop"], &COMBINATORS),
];
const COMBINATORS: [&str; 16] = [
    "Prop",
    "always",
    "eventually",
    "uniquely",
    "failing",
    "is",
    "isAlways",
    "isEventually",
    "forAll",
    "label",
    "classify",
    "collect",
    "-=-",
    "<~>",
    "~>",
    "==>",
];
pub(crate) const ALL_VALUES: [&str; 2] = ["Control.Search.Unsafe", "Control.AllValues"];

#[derive(Clone, Debug, Default)]
pub(crate) struct Case {
    /// Each uses only those before it, and those of its own group.
    pub(crate) declarations: Vec<Term>,
    pub(crate) layout: Layout,
}

/// How the declarations are made into modules. By default they are one plain module.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Layout {
    /// This many of the first declarations form the imported module.
    pub(crate) imported: usize,
    /// The main module sees those through a third one.
    pub(crate) is_reexported: bool,
    /// The postconditions of the main module stand in its `M_SPEC`.
    pub(crate) has_spec_module: bool,
    /// For currypp's pragma.
    pub(crate) option: Option<&'static str>,
}

/// The name and the text of each module, imports first.
pub type Modules = Vec<(String, String)>;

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
    /// `is_installed` tells whether the library has a module.
    pub(crate) fn modules(&self, is_installed: &dyn Fn(&str) -> bool) -> Modules {
        let Layout { imported, is_reexported, has_spec_module, option } = self.layout;
        let pragma = option.map(|option| {
            let targets = "--optF=defaultrules --optF=contracts";
            format!("{{-# OPTIONS_FRONTEND -F --pgmF=currypp {targets} --optF={option} #-}}\n")
        });
        let module =
            |name: &str, pragma: Option<&str>, imports: &[&str], declarations: &[String]| {
                let body: String = declarations.iter().map(|it| format!("\n{it}\n")).collect();
                let own: String = imports.iter().map(|name| format!("import {name}\n")).collect();
                let (pragma, library) =
                    (pragma.unwrap_or_default(), library_imports(&body, is_installed));
                (name.to_owned(), format!("{pragma}module {name} where\n{own}{library}{body}"))
            };
        let mut main: Vec<String> = self.declarations.iter().map(Term::to_string).collect();
        let base: Vec<String> = main.drain(..imported).collect();
        let (mut modules, mut imports) = (Vec::new(), Vec::new());
        if !base.is_empty() {
            modules.push(module(IMPORTED, pragma.as_deref(), &[], &base));
            imports = vec![IMPORTED];
        }
        // Front end 2.0.0 crashes on a field label that it sees through a re-export.
        let is_record = |text: &String| {
            matches!(tokens(text).next(), Some("data" | "newtype")) && text.contains('{')
        };
        if !base.is_empty() && is_reexported && !base.iter().any(is_record) {
            let text =
                format!("module {REEXPORTER} (module {IMPORTED}) where\nimport {IMPORTED}\n");
            modules.push((REEXPORTER.to_owned(), text));
            imports = vec![REEXPORTER];
        }
        if has_spec_module {
            let is_postcondition = |text: &mut String| {
                let contract = tokens(text).next().and_then(names::contract_of);
                contract.is_some_and(|(_, role)| role == Role::Post)
            };
            let contracts: Vec<String> = main.extract_if(.., is_postcondition).collect();
            let imports = [&imports[..], &[MAIN]].concat();
            modules.push(module(&format!("{MAIN}_SPEC"), None, &imports, &contracts));
        }
        modules.push(module(MAIN, pragma.as_deref(), &imports, &main));
        modules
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
        let imported = (0..self.layout.imported).filter(|&index| keep(index)).count();
        Case {
            declarations: kept.map(|(_, declaration)| declaration.clone()).collect(),
            layout: Layout { imported, ..self.layout },
        }
    }
}

fn library_imports(body: &str, is_installed: &dyn Fn(&str) -> bool) -> String {
    let used: HashSet<&str> = tokens(body).collect();
    let mut imports = String::new();
    for (modules, exports) in LIBRARY {
        let spelt = |name: &&str| match names::is_operator(name) {
            true => format!("({name})"),
            false => (*name).to_owned(),
        };
        let wanted: Vec<String> =
            exports.iter().filter(|it| used.contains(*it)).map(spelt).collect();
        if !wanted.is_empty() {
            let module = modules.iter().find(|name| is_installed(name)).unwrap_or(&modules[0]);
            imports += &format!("import {module} ({})\n", wanted.join(", "));
        }
    }
    imports
}

/// The names that a declaration defines; for a contract, its operation too.
fn reasons_to_keep(declaration: &str) -> Vec<String> {
    let tokens: Vec<&str> = tokens(declaration).collect();
    match tokens.as_slice() {
        ["class", _, _, "=>", name, ..] | ["data" | "newtype" | "class", name, ..] => {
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
            // A property may be a lemma about the operation that it is named after.
            let subject = name.strip_suffix("Law").map(str::to_owned);
            operation.into_iter().chain(subject).chain([(*name).to_owned()]).collect()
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
