//! Conditional compilation. The front end runs it after us, so we read past it and leave it in.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lexer::lex;
use super::pragmas::HeaderPragmas;
use crate::source::push_blanked;

#[derive(Clone, Copy)]
pub(crate) enum Conditionals<'a> {
    /// Read the branches that these symbols select.
    Evaluate(&'a [(String, i64)]),
    /// Read every branch, one after the other.
    AllBranches,
}

/// A text with its directives and unselected branches blanked.
pub(super) struct Selection {
    pub(super) code: String,
    /// The outermost `#if`s, each up to the end of its `#endif`.
    pub(super) regions: Vec<Range<usize>>,
}

struct Branch {
    selected: bool,
    one_was_selected: bool,
}

/// `None` if the front end will run no conditionals on `code`, or they do not nest.
pub(super) fn select(code: &str, conditionals: Conditionals) -> Option<Selection> {
    if !["#if", "#define", "#undef"].iter().any(|directive| code.contains(directive)) {
        return None;
    }
    let mut pragmas = header_pragmas(code, code);
    // After `LANGUAGE CPP`, further pragmas may themselves stand under a conditional.
    if pragmas.has_language("CPP") {
        pragmas = header_pragmas(code, &select_with(code, conditionals, &[])?.code);
    }
    if !pragmas.turn_on_cpp() && !has_directive_outside_comments(code) {
        return None;
    }
    select_with(code, conditionals, &pragmas.defines())
}

/// `selected` is `code` with some lines blanked.
fn header_pragmas<'c>(code: &'c str, selected: &str) -> HeaderPragmas<'c> {
    let header = lex(selected, |_| true);
    HeaderPragmas::new(code, &header.pragmas, header.tokens[0].start)
}

/// Such a module compiles only if the front end's command line turns conditionals on.
fn has_directive_outside_comments(code: &str) -> bool {
    let tokens = lex(code, |_| false).tokens;
    tokens.iter().any(|token| token.starts_line && &code[token.start..token.end] == "#")
}

/// The symbols that the module's pragmas define override those of the command line.
fn select_with(code: &str, conditionals: Conditionals, own: &[(String, i64)]) -> Option<Selection> {
    let (given, read_all) = match conditionals {
        Conditionals::Evaluate(defines) => (defines, false),
        Conditionals::AllBranches => (&[][..], true),
    };
    let mut symbols: FxHashMap<&str, i64> =
        given.iter().chain(own).map(|(name, value)| (name.as_str(), *value)).collect();
    let mut selection = Selection { code: String::with_capacity(code.len()), regions: Vec::new() };
    let mut open: Vec<Branch> = Vec::new();
    for line in code.split_inclusive('\n') {
        let start = selection.code.len();
        let trimmed = line.trim();
        let (word, rest) = trimmed.split_once(char::is_whitespace).unwrap_or((trimmed, ""));
        let rest = rest.trim();
        let active = open.iter().all(|branch| branch.selected);
        match word {
            "#if" | "#ifdef" | "#ifndef" => {
                let selected = match word {
                    "#if" => holds(rest, &symbols),
                    _ => symbols.contains_key(rest) == (word == "#ifdef"),
                };
                if open.is_empty() {
                    selection.regions.push(start..start);
                }
                open.push(Branch { selected, one_was_selected: selected });
            }
            "#elif" | "#else" => {
                let branch = open.last_mut()?;
                branch.selected =
                    !branch.one_was_selected && (word == "#else" || holds(rest, &symbols));
                branch.one_was_selected |= branch.selected;
            }
            "#endif" => {
                open.pop()?;
                selection.regions.last_mut()?.end = start + line.len();
            }
            "#define" if active => {
                let (name, value) = rest.split_once(char::is_whitespace)?;
                symbols.insert(name, value.trim().parse().ok()?);
            }
            "#undef" if active => drop(symbols.remove(rest)),
            "#define" | "#undef" => {}
            _ if active || read_all => {
                selection.code.push_str(line);
                continue;
            }
            _ => {}
        }
        push_blanked(&mut selection.code, line);
    }
    open.is_empty().then_some(selection)
}

fn holds(condition: &str, symbols: &FxHashMap<&str, i64>) -> bool {
    if let Some((test, name)) = condition.split_once('(') {
        return symbols.contains_key(name.trim_end_matches(')').trim()) == (test == "defined");
    }
    let is_relation = |c| "<>=!".contains(c);
    let (name, rest) = condition.split_at(condition.find(is_relation).unwrap_or(0));
    let (relation, number) = rest.split_at(rest.find(|c| !is_relation(c)).unwrap_or(0));
    let value = symbols.get(name.trim()).copied().unwrap_or(0);
    let order = value.cmp(&number.trim().parse().unwrap_or(0));
    match relation {
        "<" => order.is_lt(),
        "<=" => order.is_le(),
        ">" => order.is_gt(),
        ">=" => order.is_ge(),
        "!=" => order.is_ne(),
        _ => order.is_eq(),
    }
}
