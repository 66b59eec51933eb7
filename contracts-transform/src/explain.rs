//! The front end's errors, which are about the checked text, as errors about the user's.

mod causes;
mod hints;

use crate::checked::Checked;
use crate::diagnostic::{Diagnostic, Span};
use crate::emit::{Blame, PRELUDE_ALIAS, SET_FUNCTIONS_ALIAS};
use crate::names;
use crate::operation::Operation;
use crate::plan::ill_typed;
pub(crate) use causes::Causes;

/// The lines of a type error that state types. The others quote generated code.
const TYPE_FACTS: [&str; 5] =
    ["Inferred type", "Expected type", "Types ", "Ambiguous", "Type signature"];

impl Checked {
    /// An error of the front end in `text`, at the user's place and with the user's names.
    pub fn explain(&self, line: u32, column: u32, message: &str) -> Diagnostic {
        let error = match self.map.blame(line) {
            Some(blame) => self.in_check(blame, message),
            None => self.in_source(line, column, message),
        };
        self.causes.annotate(error, message)
    }

    /// The user's token at a position that the front end gives in `text`. `None` in generated code.
    pub fn origin(&self, line: u32, column: u32) -> Option<Span> {
        self.map.origin(line, column)
    }

    fn in_source(&self, line: u32, column: u32, message: &str) -> Diagnostic {
        let span = self.origin(line, column).or_else(|| self.first_named(message));
        let error = Diagnostic { span, ..Diagnostic::unplaced(without_generated_names(message)) };
        if let Some(operation) = self.too_general_for_its_check(message) {
            let name = &operation.name;
            let contracts = operation.contracts.iter();
            let related = contracts.map(|(role, span)| (*span, format!("its {}", role.noun())));
            let hint =
                format!("give `{name}` the inferred type, or make its contracts more general");
            return Diagnostic { related: related.collect(), ..error }.with_hint(hint);
        }
        let text = self.text.lines().nth((line as usize).saturating_sub(1)).unwrap_or_default();
        Diagnostic { hint: hints::hint(message, text, &self.operations), ..error }
    }

    /// If the front end names the operation itself, and not its renamed rules, the error is in the
    /// wrapper. So a contract is less general than the signature.
    fn too_general_for_its_check(&self, message: &str) -> Option<&Operation> {
        let mut lines = message.strip_prefix("Type signature too general")?.lines();
        let name = lines.find_map(|line| line.trim().strip_prefix("Function: "))?;
        self.operations.iter().find(|it| it.name == name && !it.contracts.is_empty())
    }

    fn in_check(&self, blame: &Blame, message: &str) -> Diagnostic {
        let mentions = |name: &str| words(message).any(|word| word == name);
        let mut suspects = [blame].into_iter().chain(self.map.blames_of(&blame.operation));
        let blame = suspects.find(|suspect| mentions(&suspect.name)).unwrap_or(blame);
        let error = blamed(blame, &without_generated_names(message).replace("Prelude.", ""));
        match self.operation_span(&blame.operation) {
            Some(span) => {
                error.with_related(span, format!("`{}` is defined here", blame.operation))
            }
            None => error,
        }
    }

    /// For an error in generated code that no contract is to blame for.
    fn first_named(&self, message: &str) -> Option<Span> {
        words(message).filter_map(names::user_name).find_map(|name| self.operation_span(&name))
    }

    fn operation_span(&self, name: &str) -> Option<Span> {
        self.operations.iter().find(|operation| operation.compiled_name == name).map(|it| it.span)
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
            let original = names::original_of(word).unwrap_or(word.into());
            plain.push_str(&names::user_name(&original).unwrap_or("it".into()));
            plain.push_str(&piece[word.len()..]);
        } else {
            plain.push_str(&names::written_name(piece));
        }
    }
    plain
}
