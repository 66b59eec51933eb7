//! Contracts, default rules and `DET` where they have no effect. None may be ignored in silence.

use super::attachment::Attachment;
use crate::diagnostic::Diagnostic;
use crate::meaning::Program;
use crate::options::Options;
use crate::syntax::{Decl, DeclKind, Node, TokenId, Unit};

/// Errors for contracts and default rules, and warnings for `DET`.
pub(super) fn find(program: &Program, options: &Options) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for unit in &program.units {
        let mut visit = |node| {
            let Node::Group(decls) = node else { return };
            found.extend(attachments(program, unit, decls, options));
            if options.default_rules {
                found.extend(decls.iter().filter_map(|decl| det_warning(unit, decl)));
            }
        };
        Node::Group(&unit.tree.decls).each_child(&mut |child| child.walk(&mut visit));
        if options.default_rules {
            found.extend(unit.tree.decls.iter().filter_map(|decl| det_synonym_warning(unit, decl)));
        }
    }
    found
}

fn attachments(
    program: &Program,
    unit: &Unit,
    decls: &[Decl],
    options: &Options,
) -> Vec<Diagnostic> {
    let (mut errors, mut previous) = (Vec::new(), None);
    for decl in decls {
        let (token, takes_arguments) = match &decl.kind {
            DeclKind::Rule(rule) => (rule.name.token, !rule.parameters.is_empty()),
            DeclKind::Signature(signature) => (signature.names[0].token, true),
            _ => continue,
        };
        let name = unit.name(token);
        let Some(attachment) = Attachment::of(name, options) else { continue };
        let operation = attachment.operation.as_str();
        // A variable such as `size'pre` beside a function is more likely a plain value.
        let is_meant = decls.iter().any(|other| declares_function(unit, other, operation))
            || takes_arguments && program.values.contains_key(operation);
        if is_meant && previous.replace(name) != Some(name) {
            errors.push(error(&attachment, unit, token));
        }
    }
    errors
}

fn declares_function(unit: &Unit, decl: &Decl, name: &str) -> bool {
    match &decl.kind {
        DeclKind::Rule(rule) => !rule.parameters.is_empty() && unit.name(rule.name.token) == name,
        DeclKind::Signature(signature) => {
            signature.ty.body.as_function().is_some()
                && signature.names.iter().any(|other| unit.name(other.token) == name)
        }
        _ => false,
    }
}

fn error(attachment: &Attachment, unit: &Unit, name: TokenId) -> Diagnostic {
    let (noun, operation) = (attachment.noun(), &attachment.operation);
    let message = format!("the {noun} `{}` is not at the top level", unit.name(name));
    Diagnostic::error(message, unit.span(name))
        .with_label("it would have no effect here")
        .with_hint(format!("make both it and `{operation}` top-level operations, or rename it"))
}

fn det_warning(unit: &Unit, decl: &Decl) -> Option<Diagnostic> {
    let DeclKind::Signature(signature) = &decl.kind else { return None };
    signature.ty.body.det_arity(unit)?;
    let message = "`DET` has an effect only on a top-level operation";
    let warning = Diagnostic::warning(message, unit.span_of(decl.extent));
    Some(warning.with_label("this keeps all its values"))
}

fn det_synonym_warning(unit: &Unit, decl: &Decl) -> Option<Diagnostic> {
    let DeclKind::Synonym { body, .. } = &decl.kind else { return None };
    body.det_arity(unit)?;
    let warning =
        Diagnostic::warning("`DET` has no effect in a type synonym", unit.span_of(body.extent));
    Some(warning.with_hint("write it in the signature of each operation"))
}
