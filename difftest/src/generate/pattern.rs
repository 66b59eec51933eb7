//! The pattern language of the files in `grammar/`, which is Curry with holes.
//!
//! | in a pattern | becomes |
//! | --- | --- |
//! | `«T»` | a random expression of the type `T` |
//! | `«T; e :: U; …»` | the same, and it may use `e`, which may itself be a pattern |
//! | `«name = T»`, then `«name»` | one expression, written twice |
//! | `⟦a¦b¦c⟧` | one of the alternatives |
//! | `%name` | a fresh name, the same throughout the pattern |
//! | `%0`, `%1` | a small number, the same throughout the pattern |
//! | `@a`, `@b`, `@c` | a type, the same throughout the pattern; `@a` is the one that is wanted |
//! | `@element` | a function from `Int` to a type with `Eq` and `Ord`, the same throughout the pattern |
//!
//! A type is its text, in parentheses unless it is atomic.

use std::collections::HashMap;

use fastrand::Rng;

use super::grammar::{GRAMMAR, Production};
use crate::case::{Piece, Term};

/// How likely each type is where any will do.
const TYPES: [(u32, &str); 15] = [
    (46, "Int"),
    (22, "[Int]"),
    (12, "Bool"),
    (4, "(Int, Int)"),
    (4, "(Maybe Int)"),
    (3, "Tree"),
    (2, "Nat"),
    (1, "Stream"),
    (1, "Box"),
    (1, "Odd"),
    (4, "Float"),
    (4, "Char"),
    (1, "[Char]"),
    (4, "Age"),
    (2, "Form"),
];

pub(super) struct Expander {
    pub(super) rng: Rng,
    /// Whether expressions may fail, loop or choose.
    pub(super) wild: bool,
    /// Calls of the operations so far.
    pub(super) calls: Vec<Production>,
    names: usize,
}

/// What the holes of a pattern may use.
#[derive(Clone)]
pub(super) struct Scope {
    /// Patterns with their types, the innermost last.
    pub(super) entries: Vec<(String, String)>,
    /// How much deeper expressions may nest.
    pub(super) depth: u32,
}

impl Expander {
    pub(super) fn new(seed: u64) -> Expander {
        Expander { rng: Rng::with_seed(seed), wild: false, calls: Vec::new(), names: 0 }
    }

    pub(super) fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    pub(super) fn weighted<T>(&mut self, options: impl IntoIterator<Item = (u32, T)>) -> Option<T> {
        let mut total = 0;
        options.into_iter().filter(|(weight, _)| *weight > 0).fold(None, |chosen, (weight, it)| {
            total += weight;
            if self.rng.u32(..total) < weight { Some(it) } else { chosen }
        })
    }

    pub(super) fn any_type(&mut self) -> &'static str {
        self.weighted(TYPES).unwrap_or("Int")
    }

    /// Settles all that is the same throughout `pattern`, and the alternatives.
    pub(super) fn instantiate(&mut self, pattern: &str, ty: &str) -> String {
        let mut pattern = pattern.replace("@a", ty);
        for variable in ["@b", "@c"] {
            if pattern.contains(variable) {
                pattern = pattern.replace(variable, self.any_type());
            }
        }
        if pattern.contains("@element") {
            let elements = GRAMMAR.expressions.iter().filter(|it| it.ty == "element");
            let element = self.weighted(elements.map(|it| (it.weight, it.pattern.as_str())));
            pattern = pattern.replace("@element", &self.instantiate(element.unwrap_or("id"), ty));
        }
        // The last to open has no alternatives inside it.
        while let Some((before, rest)) = pattern.rsplit_once('⟦')
            && let Some((inside, after)) = rest.split_once('⟧')
        {
            let chosen = self.rng.choice(inside.split('¦').collect::<Vec<_>>()).unwrap_or_default();
            pattern = format!("{before}{chosen}{after}");
        }
        let mut parts = pattern.split('%');
        let mut text = parts.next().unwrap_or_default().to_owned();
        let mut images = HashMap::new();
        for part in parts {
            let end = part.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(part.len());
            let (name, rest) = part.split_at(end);
            text.push_str(images.entry(name).or_insert_with(|| self.image(name)));
            text.push_str(rest);
        }
        text
    }

    fn image(&mut self, name: &str) -> String {
        if name.starts_with(|c: char| c.is_ascii_digit()) {
            let numbers = [(1, -3), (1, -2), (3, -1), (6, 0), (6, 1), (4, 2), (2, 3), (1, 5)];
            return literal(self.weighted(numbers).unwrap_or(0));
        }
        self.names += 1;
        format!("{name}{}", self.names)
    }

    /// Fills the holes of an instantiated pattern.
    pub(super) fn fill(&mut self, mut text: &str, scope: &Scope) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut named: HashMap<&str, Term> = HashMap::new();
        while let Some((before, rest)) = text.split_once('«') {
            pieces.push(Piece::Text(before.to_owned()));
            let hole = split_outside_brackets(rest, "»")[0];
            text = &rest[hole.len() + '»'.len_utf8()..];
            let parts = split_outside_brackets(hole, "; ");
            let mut inner = scope.clone();
            let entries = parts[1..].iter().filter_map(|entry| entry.rsplit_once(" :: "));
            inner.entries.extend(entries.map(|(entry, ty)| (entry.to_owned(), ty.to_owned())));
            let (name, ty) = parts[0].split_once(" = ").unwrap_or(("", parts[0]));
            let term = named.get(ty).cloned().unwrap_or_else(|| self.expression(ty, &inner));
            named.insert(name, term.clone());
            pieces.push(Piece::Term(term));
        }
        pieces.push(Piece::Text(text.to_owned()));
        pieces
    }

    fn expression(&mut self, ty: &str, scope: &Scope) -> Term {
        let is_leaf = scope.depth == 0 || self.chance(if scope.depth == 1 { 30 } else { 12 });
        let fits = |pattern: &str| !is_leaf || !pattern.contains('«');
        // Constants make a dull program, so a leaf may look at variables of other types.
        let has_only_variables = |pattern: &str| {
            let is_other =
                |hole: &str| hole != ty && scope.entries.iter().any(|(_, it)| it == hole);
            pattern
                .split('«')
                .skip(1)
                .all(|rest| rest.split_once('»').is_some_and(|it| is_other(it.0)))
        };
        let local = scope.entries.iter().filter(|(_, entry_ty)| entry_ty == ty).enumerate();
        // A call in scope, or else what came into scope last, is what the pattern is about.
        let local = local.map(|(index, (entry, _))| match entry.starts_with('(') {
            true => (150, entry.as_str()),
            false => (if is_leaf { 60 } else { 4 } * (2 + index as u32), entry.as_str()),
        });
        let local = local.filter(|(_, entry)| scope.depth > 0 || fits(entry));
        let calls = std::mem::take(&mut self.calls);
        let of_type = || calls.iter().filter(|call| call.ty == ty);
        // Calls together keep their share, however many operations there are.
        let all_calls: u32 = of_type().map(|call| call.weight).sum();
        let called = of_type().filter(|call| fits(&call.pattern));
        let called = called.map(|call| ((call.weight * 70).div_ceil(all_calls), &*call.pattern));
        let wild = self.wild;
        let general = GRAMMAR.expressions.iter().filter(|it| it.ty == ty || it.ty == "@a");
        let general = general
            .filter(|it| (wild || !it.wild) && (!is_leaf || has_only_variables(&it.pattern)));
        let general = general.map(|it| (it.weight, &*it.pattern));
        let pattern = self.weighted(local.chain(called).chain(general));
        let pattern = pattern.unwrap_or(GRAMMAR.simplest(ty)).to_owned();
        self.calls = calls;
        self.expand(&pattern, ty, &Scope { depth: scope.depth.saturating_sub(1), ..scope.clone() })
    }

    /// An expression of the type `ty` from its pattern.
    pub(super) fn expand(&mut self, pattern: &str, ty: &str, scope: &Scope) -> Term {
        let pattern = self.instantiate(pattern, ty);
        Term { ty: Some(ty.to_owned()), pieces: self.fill(&pattern, scope) }
    }
}

pub(super) fn literal(number: i64) -> String {
    if number < 0 { format!("({number})") } else { number.to_string() }
}

/// Splits at each `separator` that is in no hole and no parentheses.
pub(super) fn split_outside_brackets<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, c) in text.char_indices() {
        if depth == 0 && at >= start && text[at..].starts_with(separator) {
            parts.push(&text[start..at]);
            start = at + separator.len();
        }
        depth += i32::from("(«".contains(c)) - i32::from(")»".contains(c));
    }
    parts.push(&text[start..]);
    parts
}
