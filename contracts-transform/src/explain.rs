//! The front end's errors, which are about the checked text, as errors about the user's.

use crate::checked::Checked;
use crate::diagnostic::{Diagnostic, Span};
use crate::emit::{Blame, PRELUDE_ALIAS, SET_FUNCTIONS_ALIAS};
use crate::names;
use crate::plan::ill_typed;

/// How the lines of a type error start that are not about the generated expression.
const TYPE_FACTS: [&str; 5] =
    ["Inferred type", "Expected type", "Types ", "Ambiguous", "Type signature"];

impl Checked {
    /// An error of the front end in `text`, at the user's place and with the user's names.
    pub fn explain(&self, line: u32, column: u32, message: &str) -> Diagnostic {
        let plain = without_generated_names(message);
        let Some(blame) = self.map.blame(line) else {
            let span = self.origin(line, column).or_else(|| self.first_named(message));
            let hint = stray_character_hint(message);
            return Diagnostic { span, hint, ..Diagnostic::unplaced(plain) };
        };
        let mentions = |name: &str| words(message).any(|word| word == name);
        let mut suspects = [blame].into_iter().chain(self.map.blames_of(&blame.operation));
        let blame = suspects.find(|suspect| mentions(&suspect.name)).unwrap_or(blame);
        let error = blamed(blame, &plain.replace("Prelude.", ""));
        match self.operation_span(&blame.operation) {
            Some(span) => {
                error.with_related(span, format!("`{}` is defined here", blame.operation))
            }
            None => error,
        }
    }

    /// The user's token at a position that the front end gives in `text`. `None` in generated code.
    pub fn origin(&self, line: u32, column: u32) -> Option<Span> {
        self.map.origin(line, column)
    }

    /// For an error in generated code that no contract is to blame for.
    fn first_named(&self, message: &str) -> Option<Span> {
        words(message).filter_map(names::user_name).find_map(|name| self.operation_span(&name))
    }

    fn operation_span(&self, name: &str) -> Option<Span> {
        self.operations.iter().find(|operation| operation.name == name).map(|it| it.span)
    }
}

/// An error in a wrapper, as one of the contract or default rule that is used there.
fn blamed(Blame { operation, name, role, span }: &Blame, message: &str) -> Diagnostic {
    let lines = || message.lines().map(str::trim);
    if let Some(instance) = lines().find_map(|line| line.strip_prefix("Missing instance for ")) {
        let message = format!("`{name}` needs `{instance}`, which `{operation}` does not have");
        return Diagnostic::error(message, *span).with_hint(format!(
            "declare or derive the instance, or add the constraint to the signature of `{operation}`"
        ));
    }
    let error = match role {
        Some(role) => ill_typed(name, *role, operation, *span),
        None => {
            Diagnostic::error(format!("`{name}` does not have the type of `{operation}`"), *span)
        }
    };
    let is_fact = |line: &&str| TYPE_FACTS.iter().any(|start| line.starts_with(start));
    let facts: Vec<&str> = lines().filter(is_fact).collect();
    error.with_label(if facts.is_empty() { message.into() } else { facts.join("\n") })
}

/// The front end gives only the number of a character, which may well be invisible.
fn stray_character_hint(message: &str) -> Option<String> {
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

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

fn words(message: &str) -> impl Iterator<Item = &str> {
    message.split(|c| !is_name_part(c)).map(|word| word.trim_end_matches('\''))
}

fn without_generated_names(message: &str) -> String {
    let message = message.replace(&format!("{PRELUDE_ALIAS}."), "Prelude.");
    let message = message.replace(&format!("{SET_FUNCTIONS_ALIAS}."), "");
    let mut plain = String::new();
    for piece in message.split_inclusive(|c| !is_name_part(c)) {
        // The front end quotes a name as `name'.
        let word = piece.trim_end_matches(|c| !is_name_part(c)).trim_end_matches('\'');
        if names::is_generated(word) {
            plain.push_str(&names::user_name(word).unwrap_or("it".into()));
            plain.push_str(&piece[word.len()..]);
        } else {
            plain.push_str(piece);
        }
    }
    plain
}
