//! Names that attach a definition to an operation, and what to say when they miss.

use crate::analysis::{Definition, Program, ValueKind};
use crate::diagnostic::{Diagnostic, Span};
use crate::names::{self, Role};
use crate::options::Options;
use crate::spelling::closest;

/// What a name says of its definition: a contract or the default rule of some operation.
pub(super) struct Attachment {
    pub(super) operation: String,
    /// `None` for a default rule.
    pub(super) role: Option<Role>,
}

impl Attachment {
    pub(super) fn of(name: &str, options: &Options) -> Option<Attachment> {
        // A copy of a contract is a plain function.
        if names::original_of(name).is_some() {
            return None;
        }
        let (operation, role) = match (names::contract_of(name), names::default_of(name)) {
            (Some((operation, role)), _) if options.contracts => (operation, Some(role)),
            (_, Some(operation)) if options.default_rules => (operation, None),
            _ => return None,
        };
        Some(Attachment { operation: operation.into_owned(), role })
    }

    pub(super) fn noun(&self) -> &'static str {
        self.role.map_or("default rule", Role::noun)
    }

    pub(super) fn target<'p, 'a>(
        &self,
        program: &'p Program<'a>,
        attached: &Definition,
    ) -> Result<&'p Definition<'a>, Diagnostic> {
        let (name, noun) = (self.operation.as_str(), self.noun());
        let cannot = |what: &str| {
            let message = format!("`{}` is the {noun} of `{name}`, but {what}", attached.name);
            Diagnostic::error(message, attached.span())
        };
        let wrap_it =
            format!("define an operation that calls `{name}`, and give the {noun} to that");
        if names::is_operator(name)
            && let Some(namesake) = program.definition(&names::stem(name))
        {
            return Err(cannot(&format!("it could also be that of `{}`", namesake.name))
                .with_related(namesake.span(), "this is how a contract spells the operator")
                .with_hint(format!("rename `{}`", namesake.name)));
        }
        let error = match (program.definition(name), program.values.get(name).map(|v| &v.kind)) {
            (Some(operation), _) if !operation.rules.is_empty() => return Ok(operation),
            (Some(operation), _) if operation.external.is_some() => {
                cannot("an external operation cannot have one")
                    .with_related(operation.span(), "the back end finds it by this name")
                    .with_hint(wrap_it)
            }
            (Some(operation), _) => {
                let mut error = cannot("that has no rules")
                    .with_related(operation.span(), "only its type is declared");
                error.related.extend(rule_of_an_operator(program, name));
                error
            }
            (_, Some(ValueKind::Method(_))) => {
                cannot("a class method cannot have one").with_hint(wrap_it)
            }
            (_, Some(ValueKind::Field(_))) => {
                cannot("a record field cannot have one").with_hint(wrap_it)
            }
            (_, Some(_)) => cannot("a constructor cannot have one").with_hint(wrap_it),
            _ => {
                let orphan = cannot("this module defines no such operation at its top level");
                match (program.imported_value(None, name), self.likely_name(program)) {
                    (Some(imported), _) => orphan.with_hint(format!(
                        "`{name}` is defined in {}; {wrap_it}",
                        imported.module
                    )),
                    (_, Some(likely)) => orphan.with_hint(format!("did you mean `{likely}`?")),
                    _ => orphan
                        .with_hint(format!("define `{name}` here, or rename `{}`", attached.name)),
                }
            }
        };
        Err(error.with_label(format!("not attached to `{name}`")))
    }

    /// This name with the closest operation in the place of the one that is missing.
    fn likely_name(&self, program: &Program) -> Option<String> {
        let wanted = names::stem(&self.operation);
        let stems = program.definitions.iter().map(|definition| definition.name);
        let stems = stems
            .filter(|name| Attachment::of(name, &Options::default()).is_none())
            .map(names::stem);
        let suffix = self.role.map_or(names::DEFAULT, Role::suffix);
        Some(format!("{}{suffix}", closest(&wanted, stems)?))
    }
}

/// `f !x = ..` and `f -1 = ..` look like rules of `f`.
fn rule_of_an_operator(program: &Program, name: &str) -> Option<(Span, String)> {
    let mut operators = program.definitions.iter().filter(|it| names::is_operator(it.name));
    operators.find_map(|Definition { unit, rules, name: operator, .. }| {
        let (_, rule) = rules.iter().find(|(extent, _)| unit.name(extent.first) == name)?;
        Some((unit.span(rule.name.token), format!("this rule defines the operator `{operator}`")))
    })
}
