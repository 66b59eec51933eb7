//! What to do about the errors that newcomers meet most, which the front end only names.

use crate::analysis::Summary;
use crate::names::{self, Role};
use crate::operation::Operation;
use crate::spelling::closest;

/// `line` is the line that `message` is about.
pub(super) fn hint(message: &str, line: &str, operations: &[Operation]) -> Option<String> {
    stray_character(message)
        .or_else(|| undefined_name(message, operations))
        .or_else(|| offside_branch(message, line))
        .or_else(|| operator_with_suffix(line))
}

/// The front end gives only the number of a character, which may well be invisible.
fn stray_character(message: &str) -> Option<String> {
    let number = message.strip_prefix("Illegal character '\\")?.split('\'').next()?;
    let stray = char::from_u32(number.parse().ok()?)?;
    let advice = match stray {
        '\u{300}'..='\u{36f}' => {
            "an accent saved apart from its letter; save the file in Unicode form NFC"
        }
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => {
            "an invisible character; delete it"
        }
        '‘' | '’' | '´' => "a typographic quote; write `'`",
        '“' | '”' | '„' => "a typographic quote; write `\"`",
        '–' | '—' | '−' => "a dash; write `-`",
        _ => "allowed only in strings and comments",
    };
    Some(format!("this is U+{:04X}, {advice}", u32::from(stray)))
}

fn undefined_name(message: &str, operations: &[Operation]) -> Option<String> {
    let name = message.trim().strip_prefix('`')?.strip_suffix("' is undefined")?;
    if let Some(hint) = integrated_code::import_hint(name) {
        return Some(hint.into());
    }
    let exports = |summary: &&Summary| summary.value_names().any(|it| it == name);
    if let Some(module) = Summary::libraries().find(exports).map(Summary::module) {
        return Some(format!("import it from `{module}`"));
    }
    let own = operations.iter().map(|operation| operation.name.as_str());
    let prelude = Summary::of_library("Prelude").into_iter().flat_map(Summary::value_names);
    let likely = closest(name, own.chain(prelude.map(|name| -> &str { name })))?;
    Some(format!("did you mean `{likely}`?"))
}

fn offside_branch(message: &str, line: &str) -> Option<String> {
    let word =
        message.trim().strip_suffix(" expected").filter(|it| matches!(*it, "then" | "else"))?;
    let starts_line = line.split_whitespace().next() == Some(word);
    starts_line.then(|| format!("indent `{word}` further than the line of its `if`"))
}

/// `(++)'pre` or `++'pre` at the start of a line.
fn operator_with_suffix(line: &str) -> Option<String> {
    let word = line.split_whitespace().next()?;
    let (operator, suffix) = word.split_at(word.find('\'')?);
    let operator = operator.trim_matches(['(', ')']);
    let is_suffix = suffix == names::DEFAULT || Role::ALL.iter().any(|it| it.suffix() == suffix);
    (is_suffix && names::is_operator(operator)).then(|| {
        format!("an operator is spelt in hexadecimal here: `{}{suffix}`", names::stem(operator))
    })
}
