//! Conditional compilation. The front end runs it after us, so we read past it and leave it in.

use std::ops::Range;

use rustc_hash::FxHashMap;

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

/// `None` if `code` has no directives, or they do not nest.
pub(super) fn select(code: &str, conditionals: Conditionals) -> Option<Selection> {
    if !code.contains("#if") && !code.contains("#define") {
        return None;
    }
    let (mut symbols, read_all): (FxHashMap<&str, i64>, _) = match conditionals {
        Conditionals::Evaluate(defines) => {
            (defines.iter().map(|(name, value)| (name.as_str(), *value)).collect(), false)
        }
        Conditionals::AllBranches => (FxHashMap::default(), true),
    };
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
