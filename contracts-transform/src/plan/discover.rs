//! Finds the contracts and default rules by their names, and those that belong to nothing.

use std::collections::BTreeMap;

use super::attachment::Attachment;
use super::{Check, Plan, Search};
use crate::diagnostic::{Diagnostic, Severity};
use crate::meaning::{Definition, Program};
use crate::names::{self, Role};
use crate::options::Options;
use crate::syntax::{Decl, DeclKind, Node, Unit};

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
                    let check =
                        checks.entry(operation.span()).or_insert_with(|| Check::new(operation));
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
            self.remarks.extend(check.drop_idle_observer(program));
            if !check.contracts.is_empty() && is_new(names::body_name(check.operation)) {
                self.checks.push(check);
            }
        }
        for operation in program.definitions.iter().filter(|d| !d.rules.is_empty()) {
            let default_rule = defaults.get(operation.name).copied();
            let is_users =
                names::default_of(operation.name).is_none() && !names::is_generated(operation.name);
            let det_arity = operation.det_arity().filter(|_| options.default_rules && is_users);
            let is_contracts_only = det_arity.is_none() && default_rule.is_none();
            if !is_contracts_only && is_new(names::rules_name(operation.name)) {
                self.searches.push(Search { operation: operation.name, default_rule, det_arity });
            }
        }
        for unit in &program.units {
            errors.extend(self.inner_declarations(program, unit, options));
        }
        errors
    }

    /// Nothing inside a class, an instance or a rule can be wrapped, and nothing may be ignored.
    fn inner_declarations(
        &mut self,
        program: &Program,
        unit: &Unit,
        options: &Options,
    ) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        let mut visit = |node| {
            let Node::Group(decls) = node else { return };
            let mut previous = None;
            for decl in decls {
                let name = match &decl.kind {
                    DeclKind::Rule(rule) => rule.name.token,
                    DeclKind::Signature(signature) => {
                        if options.default_rules && signature.ty.body.det_arity(unit).is_some() {
                            self.remarks.push(local_det_warning(unit, decl));
                        }
                        signature.names[0].token
                    }
                    _ => continue,
                };
                let Some(attachment) = Attachment::of(unit.name(name), options) else { continue };
                let is_function = |decl: &Decl| {
                    matches!(&decl.kind, DeclKind::Rule(rule)
                    if !rule.parameters.is_empty() && unit.name(rule.name.token) == attachment.operation)
                };
                let is_method = |decl: &Decl| {
                    matches!(&decl.kind, DeclKind::Signature(signature)
                    if signature.ty.body.as_function().is_some()
                        && signature.names.iter().any(|n| unit.name(n.token) == attachment.operation))
                };
                let takes_arguments =
                    !matches!(&decl.kind, DeclKind::Rule(r) if r.parameters.is_empty());
                // A variable such as `size'pre` beside a function is more likely a plain value.
                let is_meant = decls.iter().any(|other| is_function(other) || is_method(other))
                    || takes_arguments
                        && program.values.contains_key(attachment.operation.as_str());
                if is_meant && previous.replace(unit.name(name)) != Some(unit.name(name)) {
                    errors.push(attachment.inner_error(unit, name));
                }
            }
        };
        Node::Group(&unit.tree.decls).each_child(&mut |child| child.walk(&mut visit));
        errors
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

fn local_det_warning(unit: &Unit, signature: &Decl) -> Diagnostic {
    Diagnostic::error(
        "`DET` has an effect only on a top-level operation",
        unit.span_of(signature.extent),
    )
    .with_severity(Severity::Warning)
    .with_label("this keeps all its values")
}

impl<'a> Check<'a> {
    fn new(operation: &Definition<'a>) -> Check<'a> {
        Check {
            operation: operation.name,
            contracts: Vec::new(),
            arity: 0,
            after_io: false,
            parameter_types: Vec::new(),
            observed_type: None,
        }
    }

    fn drop_idle_observer(&mut self, program: &Program) -> Option<Diagnostic> {
        let observer = program.definition(self.contract(Role::Observe)?)?;
        if self.contract(Role::Post).or(self.contract(Role::Spec)).is_some() {
            return None;
        }
        self.contracts.retain(|(role, _)| *role != Role::Observe);
        let message = format!(
            "`{}` has no effect: `{}` has no postcondition and no specification",
            observer.name, self.operation
        );
        Some(Diagnostic::error(message, observer.span()).with_severity(Severity::Warning))
    }
}
