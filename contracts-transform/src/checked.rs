//! The result of a transformation, and the way back from it to the user's text.

use flatcurry_parse::{Label, Module};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, File, Span};
use crate::emit::{Marks, SourceMap};
use crate::locate::Site;
use crate::meaning::{Definition, Program, Summary};
use crate::names::{self, Role};
use crate::plan::{Plan, ill_typed};
use crate::syntax::{ExprKind, Unit};

/// A module with its checks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Checked {
    /// Plain Curry, never literate.
    pub text: String,
    /// For the transformation of its importers.
    pub summary: Summary,
    /// The modules that `text` imports and the source did not.
    pub added_imports: Vec<String>,
    /// Warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
    /// Every top-level operation, in the order of the text.
    pub operations: Vec<Operation>,
    /// Marks can stop a local binding from being generalised. So if `text` does not compile,
    /// transform the module again without them, and report the errors of that.
    pub has_marks: bool,
    /// We could not parse the module, and `text` has no checks though it may need some. The front
    /// end's error is the better one; should it have none, this is the error.
    pub unparsed: Option<Diagnostic>,
    pub(crate) map: SourceMap,
    pub(crate) marks: Marks,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Operation {
    pub name: String,
    /// Of the name in its first rule.
    pub span: Span,
    /// Each with the name in its first rule.
    pub contracts: Vec<(Role, Span)>,
    /// That of its contracts if it has any, else that of its rules.
    pub arity: usize,
    /// For each argument, the first variable that a rule or a contract has for it.
    pub parameters: Vec<Option<String>>,
    pub has_default_rule: bool,
    /// Its result type is `DET t`.
    pub keeps_one_value: bool,
}

impl Checked {
    /// Removes the marks from what the front end made of `text`, and labels each call of an
    /// operation with a precondition and each conjunct of a contract. Returns the labels' places.
    pub fn locate(&self, module: &mut Module) -> Vec<(Label, Site)> {
        self.marks.locate(module)
    }

    /// The user's token at a position that the front end gives in `text`. `None` in generated code.
    pub fn origin(&self, line: u32, column: u32) -> Option<Span> {
        self.map.origin(line, column)
    }

    /// An error of the front end in `text`, at the user's place and with the user's names.
    pub fn explain(&self, line: u32, column: u32, message: &str) -> Diagnostic {
        let plain = without_generated_names(message);
        let Some(blame) = self.map.blame(line) else {
            let span = self.origin(line, column).or_else(|| self.first_named(message));
            return Diagnostic {
                span,
                hint: stray_character_hint(message),
                ..Diagnostic::unplaced(plain)
            };
        };
        let mentions = |name: &str| words(message).any(|word| word == name);
        let mut suspects = [blame].into_iter().chain(self.map.blames_of(&blame.operation));
        let blame = suspects.find(|suspect| mentions(&suspect.name)).unwrap_or(blame);
        let (name, operation) = (&blame.name, &blame.operation);
        let missing =
            plain.lines().find_map(|line| line.trim().strip_prefix("Missing instance for "));
        let mut error = match (missing, blame.role) {
            (Some(instance), _) => {
                let instance = instance.replace("Prelude.", "");
                Diagnostic::error(format!("`{name}` needs `{instance}`, which `{operation}` does not have"), blame.span)
                    .with_hint(format!("declare or derive the instance, or add the constraint to the signature of `{operation}`"))
            }
            (None, Some(role)) => ill_typed(name, role, operation, blame.span),
            (None, None) => Diagnostic::error(
                format!("`{name}` does not have the type of `{operation}`"),
                blame.span,
            ),
        };
        let is_about_types = |line: &&str| {
            ["Inferred type", "Expected type", "Types ", "Ambiguous", "Type signature"]
                .iter()
                .any(|start| line.starts_with(start))
        };
        let details: Vec<&str> = plain.lines().map(str::trim).filter(is_about_types).collect();
        if missing.is_none() {
            let details = if details.is_empty() { plain.clone() } else { details.join("\n") };
            error = error.with_label(details.replace("Prelude.", ""));
        }
        let place = self.operations.iter().find(|other| other.name == *operation);
        error
            .related
            .extend(place.map(|found| (found.span, format!("`{operation}` is defined here"))));
        error
    }

    /// For an error in generated code that no contract is to blame for.
    fn first_named(&self, message: &str) -> Option<Span> {
        let mut named = words(message).filter_map(names::user_name);
        named.find_map(|name| self.operations.iter().find(|o| o.name == name)).map(|o| o.span)
    }

    pub(crate) fn unchanged(text: String, unit: &Unit, unparsed: Option<Diagnostic>) -> Checked {
        Checked {
            text,
            summary: Summary::default(),
            added_imports: Vec::new(),
            diagnostics: Vec::new(),
            operations: Vec::new(),
            has_marks: false,
            unparsed,
            map: SourceMap::unchanged(unit),
            marks: Marks::default(),
        }
    }
}

impl Operation {
    pub(crate) fn all(program: &Program, plan: &Plan) -> Vec<Operation> {
        let checks: FxHashMap<_, _> = plan.checks.iter().map(|c| (c.operation, c)).collect();
        let searches: FxHashMap<_, _> = plan.searches.iter().map(|s| (s.operation, s)).collect();
        let place = |&(role, name): &(Role, &str)| Some((role, program.definition(name)?.span()));
        let describe = |definition: &Definition| {
            let (check, search) = (checks.get(definition.name), searches.get(definition.name));
            let arity = check.map_or(definition.rule_arity(), |check| check.arity);
            let contracts =
                check.iter().flat_map(|c| &c.contracts).filter(|(role, _)| *role != Role::Observe);
            let sources = [definition]
                .into_iter()
                .chain(contracts.filter_map(|(_, name)| program.definition(name)));
            Some(Operation {
                parameters: (0..arity)
                    .map(|at| sources.clone().find_map(|it| variable_at(it, at)))
                    .collect(),
                name: match definition.unit.file {
                    File::Module => definition.name.into(),
                    _ => names::user_name(definition.name)?.into_owned(),
                },
                span: definition.span(),
                contracts: check.iter().flat_map(|c| &c.contracts).filter_map(place).collect(),
                arity,
                has_default_rule: search.is_some_and(|search| search.default_rule.is_some()),
                keeps_one_value: search.is_some_and(|search| search.det_arity.is_some()),
            })
        };
        program.definitions.iter().filter(|d| d.is_defined()).filter_map(describe).collect()
    }
}

fn variable_at(definition: &Definition, position: usize) -> Option<String> {
    let names = definition.rules.iter().filter_map(|(_, rule)| {
        match &rule.parameters.get(position)?.kind {
            ExprKind::Name(name) => Some(definition.unit.text(name.token)),
            _ => None,
        }
    });
    names.into_iter().find(|name| name.starts_with(char::is_lowercase)).map(String::from)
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
    let message = message.replace("Pact'P.", "Prelude.").replace("Pact'S.", "");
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
