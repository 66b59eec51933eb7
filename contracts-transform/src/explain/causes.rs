//! Causes of type errors that the front end cannot name.

use std::collections::BTreeMap;

use super::words;
use crate::analysis::Program;
use crate::diagnostic::{Diagnostic, Span};
use crate::spelling::closest;
use crate::syntax::{Decl, Unit};

/// Types of other languages, and Curry's names for them.
const FOREIGN_TYPES: [(&str, &str); 3] =
    [("Integer", "Int"), ("Double", "Float"), ("Boolean", "Bool")];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Causes {
    /// Capitalised names in signatures that are no types, each with the type likely meant.
    unknown_types: BTreeMap<String, Option<String>>,
    constrained_calls: Vec<ConstrainedCall>,
}

/// A use of an operation to whose signature we have added a constraint.
#[derive(Clone, Debug, PartialEq, Eq)]
struct ConstrainedCall {
    declaration: Span,
    call: Span,
    /// Without its module.
    class: String,
    label: String,
}

impl Causes {
    pub(crate) fn of(program: &Program) -> Causes {
        let likely = |name: &str| {
            let foreign = FOREIGN_TYPES.iter().find(|(foreign, _)| *foreign == name);
            foreign.map(|(_, own)| *own).or_else(|| closest(name, program.type_names()))
        };
        let unknown = program.unknown_types().into_iter();
        let units = if program.has_added_constraints() { program.units.as_slice() } else { &[] };
        let decls = units.iter().flat_map(|&unit| unit.tree.decls.iter().map(move |it| (unit, it)));
        Causes {
            unknown_types: unknown.map(|it| (it.into(), likely(it).map(String::from))).collect(),
            constrained_calls: decls
                .flat_map(|(unit, decl)| constrained_calls(program, unit, decl))
                .collect(),
        }
    }

    /// Adds to `error` each cause that the front end's `message` seems to be about.
    pub(super) fn annotate(&self, mut error: Diagnostic, message: &str) -> Diagnostic {
        let encloses = |outer: Span, inner: Span| {
            outer.file == inner.file && (outer.start..outer.end).contains(&inner.start)
        };
        let call = self.constrained_calls.iter().find(|it| {
            error.span.is_some_and(|span| encloses(it.declaration, span))
                && words(message).any(|word| word == it.class)
        });
        error.related.extend(call.map(|it| (it.call, it.label.clone())));
        let Some((name, likely)) = self.unknown_type(message) else { return error };
        let guess = likely.as_ref().map(|it| format!("; did you mean `{it}`?")).unwrap_or_default();
        error.with_hint(format!("no type `{name}` is in scope, so it is a type variable{guess}"))
    }

    fn unknown_type(&self, message: &str) -> Option<(&String, &Option<String>)> {
        let (_, signature) = message.split_once("Type signature:")?;
        words(signature).find_map(|word| self.unknown_types.get_key_value(word))
    }
}

fn constrained_calls(program: &Program, unit: &Unit, decl: &Decl) -> Vec<ConstrainedCall> {
    let mut calls = Vec::new();
    for token in unit.globals(decl.extent) {
        for added in program.value(unit, token).iter().flat_map(|value| &value.added) {
            calls.push(ConstrainedCall {
                declaration: unit.span_of(decl.extent),
                call: unit.span(token),
                class: added.class_name().into(),
                label: format!("`{}` needs `{added}` for a contract", unit.name(token)),
            });
        }
    }
    calls
}
