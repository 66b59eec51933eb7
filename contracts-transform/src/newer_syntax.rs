//! The parts of the language that front end 2 does not have.

use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::{Decl, DeclKind, Type, TypeHead, Unit};

const MULTIPLE_PARAMETERS: &str = "MultiParamTypeClasses";
const DEPENDENCIES: &str = "FunctionalDependencies";
const FLEXIBLE_INSTANCES: &str = "FlexibleInstances";
pub(crate) const FLEXIBLE_CONTEXTS: &str = "FlexibleContexts";
const EXTENSIONS: [&str; 7] = [
    MULTIPLE_PARAMETERS,
    DEPENDENCIES,
    FLEXIBLE_INSTANCES,
    FLEXIBLE_CONTEXTS,
    "NoAnonFreeVars",
    "NoDataDeriving",
    "NoFunctionalPatterns",
];

/// The error to give if a front end before version 3 rejects `unit`.
pub(crate) fn needs_newer_front_end(unit: &Unit) -> Option<Diagnostic> {
    let mut declared = unit.header_pragmas().extensions().into_iter();
    if let Some((name, place)) = declared.find(|(name, _)| EXTENSIONS.contains(name)) {
        return Some(error(&format!("the extension `{name}`"), unit.span_of_bytes(place)));
    }
    unit.tree.decls.iter().find_map(|decl| {
        let (what, extension, head) = undeclared_use(unit, decl)?;
        let label = format!("and the pragma `{{-# LANGUAGE {extension} #-}}`");
        Some(error(what, unit.span_of(head.extent)).with_label(label))
    })
}

/// The extension that lets a signature of `unit` have a constraint with several types, unless
/// `unit` has it.
pub(crate) fn for_multiple_parameters(unit: &Unit) -> Option<&'static str> {
    let has_it =
        unit.extensions().iter().any(|it| [MULTIPLE_PARAMETERS, DEPENDENCIES].contains(it));
    (!has_it).then_some(MULTIPLE_PARAMETERS)
}

fn error(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} needs a newer front end"), span)
}

fn undeclared_use<'d>(
    unit: &Unit,
    decl: &'d Decl,
) -> Option<(&'static str, &'static str, &'d Type)> {
    match &decl.kind {
        DeclKind::Class { head, dependencies, .. } if !dependencies.is_empty() => {
            Some(("a functional dependency", DEPENDENCIES, &head.body))
        }
        DeclKind::Class { head, .. } | DeclKind::Instance { head, .. }
            if head.body.arguments.len() > 1 =>
        {
            Some(("a class with several parameters", MULTIPLE_PARAMETERS, &head.body))
        }
        DeclKind::Instance { head, .. } if is_flexible(unit, head.body.arguments.first()?) => {
            Some(("an instance for a type that is not `T a b ..`", FLEXIBLE_INSTANCES, &head.body))
        }
        _ => None,
    }
}

/// Only the evident cases: Curry does not tell a type from a variable by its case.
fn is_flexible(unit: &Unit, instance_type: &Type) -> bool {
    let is_constructed = |ty: &Type| match ty.head {
        TypeHead::Name(name) => {
            unit.name(name).starts_with(char::is_uppercase) || !ty.arguments.is_empty()
        }
        head => head != TypeHead::Anonymous,
    };
    let is_string = instance_type.name().is_some_and(|name| unit.name(name) == "String");
    is_string
        || !is_constructed(instance_type)
        || instance_type.arguments.iter().any(is_constructed)
}
