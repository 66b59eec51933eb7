//! Finds the contracts and default rules by their names, and those that belong to nothing.

use std::collections::BTreeMap;

use super::attachment::Attachment;
use super::{Check, Plan, Search};
use crate::analysis::{Definition, Program};
use crate::diagnostic::Diagnostic;
use crate::names::{self, Role};
use crate::options::Options;

impl<'a> Plan<'a> {
    pub(super) fn discover(&mut self, program: &Program<'a>, options: &Options) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        // By the place of the operation, so that wrappers come in the order of the text.
        let mut checks: BTreeMap<_, Check<'a>> = BTreeMap::new();
        let mut defaults = BTreeMap::new();
        for definition in program.definitions.iter().filter(|d| d.is_defined()) {
            let Some(attachment) = Attachment::of(definition.name, options) else { continue };
            match (attachment.target(program, definition), attachment.role) {
                (Err(error), _) => errors.push(error),
                (Ok(operation), None) => {
                    errors.extend(default_rule_error(definition, operation));
                    defaults.insert(operation.name, definition.name);
                }
                (Ok(operation), Some(role)) => {
                    let check = checks
                        .entry(operation.span())
                        .or_insert_with(|| Check::new(operation.name));
                    if let Some(other) = check.contract(role).and_then(|c| program.definition(c)) {
                        let message = format!("`{}` has a second {}", operation.name, role.noun());
                        let error = Diagnostic::error(message, definition.span());
                        errors.push(error.with_related(other.span(), "the first is here"));
                    }
                    check.contracts.push((role, definition.name));
                }
            }
        }
        let is_new = |generated: String| program.definition(&generated).is_none();
        for mut check in checks.into_values() {
            check.contracts.sort();
            self.remarks.extend(check.drop_unused_observer(program));
            if !check.contracts.is_empty() && is_new(names::body_name(check.operation)) {
                self.checks.push(check);
            }
        }
        for operation in program.definitions.iter().filter(|d| !d.rules.is_empty()) {
            let search = Search::of(operation, defaults.get(operation.name).copied(), options);
            if search.is_some() && is_new(names::rules_name(operation.name)) {
                self.searches.extend(search);
            }
        }
        errors
    }
}

impl<'a> Search<'a> {
    fn of(
        operation: &Definition<'a>,
        default_rule: Option<&'a str>,
        options: &Options,
    ) -> Option<Self> {
        let name = operation.name;
        // Our own output repeats signatures, with their `DET`.
        let is_users = names::default_of(name).is_none()
            && names::original_of(name).is_none()
            && names::body_of(name).is_none()
            && !names::is_rules(name);
        let det_arity =
            if options.default_rules && is_users { operation.det_arity() } else { None };
        let is_needed = det_arity.is_some() || default_rule.is_some();
        is_needed.then_some(Search { operation: name, default_rule, det_arity })
    }
}

fn default_rule_error(default: &Definition, operation: &Definition) -> Option<Diagnostic> {
    let error = if let Some((_, second)) = default.rules.get(1) {
        let message = format!("`{}` has more than one default rule", operation.name);
        Diagnostic::error(message, default.unit.span(second.name.token))
            .with_related(default.span(), "the first is here")
            .with_hint("join them into one rule with a `case` or with guards")
    } else if default.rule_arity() > operation.rule_arity() {
        let message = format!(
            "`{}` has more parameters than the rules of `{}`",
            default.name, operation.name
        );
        Diagnostic::error(message, default.span())
            .with_related(operation.span(), format!("this rule has {}", operation.rule_arity()))
    } else {
        return None;
    };
    Some(error)
}

impl<'a> Check<'a> {
    fn drop_unused_observer(&mut self, program: &Program) -> Option<Diagnostic> {
        let observer = program.definition(self.contract(Role::Observe)?)?;
        if self.contract(Role::Post).or(self.contract(Role::Spec)).is_some() {
            return None;
        }
        self.contracts.retain(|(role, _)| *role != Role::Observe);
        let message = format!(
            "`{}` has no effect: `{}` has no postcondition and no specification",
            observer.name, self.operation
        );
        Some(Diagnostic::warning(message, observer.span()))
    }
}
