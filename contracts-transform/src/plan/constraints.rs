//! Adds to signatures the class constraints that checks cannot do without.
//!
//! `rev'spec` makes the check compare two `[a]`, so `rev :: [a] -> [a]` gains `Eq a`. Then a caller
//! `twice :: [b] -> [b]` gains `Eq b`, and so on until nothing changes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Check;
use crate::analysis::{Constraint, Definition, Inference, Program, Ty};
use crate::diagnostic::Diagnostic;
use crate::names;

type Checks<'c, 'a> = FxHashMap<&'a str, &'c Check<'a>>;

/// A constraint that an operation gains is passed on to its polymorphic callers. Returns a note
/// for each signature that changes.
pub(super) fn add_missing<'a>(program: &mut Program<'a>, checks: &[Check<'a>]) -> Vec<Diagnostic> {
    let checks: Checks = checks.iter().map(|check| (check.operation, check)).collect();
    let mut schemes = program.values.values().filter_map(|value| value.scheme.as_ref());
    let mut changed = schemes.any(|scheme| scheme.ty.has_variables());
    while std::mem::take(&mut changed) {
        let callers = callers_of_constrained(program, &checks);
        for index in 0..program.definitions.len() {
            let definition = &program.definitions[index];
            let name = definition.name;
            let missing = missing(program, &checks, definition, callers.contains(name));
            if !missing.is_empty()
                && let Some(value) = program.values.get_mut(name)
            {
                value.added.extend(missing);
                changed = true;
            }
        }
    }
    let note = |definition: &Definition<'a>| {
        let added = &program.values.get(definition.name)?.added;
        let list: Vec<String> = added.iter().map(|constraint| format!("`{constraint}`")).collect();
        let why = match checks.get(definition.name) {
            Some(check) if check.contracts.is_empty() => "an invariant cannot be checked without",
            Some(_) => "its contract cannot be checked without",
            None => "it calls an operation whose contract needs",
        };
        let message = format!(
            "added {} to the type of `{}`: {why} that",
            list.join(" and "),
            names::written_name(definition.name)
        );
        let span = definition.unit.span_of(definition.signature?.ty.extent);
        let note = Diagnostic::note(message, span);
        (!added.is_empty())
            .then(|| note.with_hint("write it into the signature to silence this note"))
    };
    program.definitions.iter().filter_map(note).collect()
}

/// The operations whose rules may need more than before, because something that they call does.
fn callers_of_constrained<'a>(
    program: &Program<'a>,
    checks: &Checks<'_, 'a>,
) -> FxHashSet<&'a str> {
    let mut pending = Vec::new();
    let mut callers: FxHashMap<&str, Vec<&Definition<'a>>> = FxHashMap::default();
    for definition in &program.definitions {
        for token in definition.globals() {
            let Some(callee) = program.value(definition.unit, token) else { continue };
            let name = definition.unit.name(token);
            match &callee.scheme {
                Some(_) if callee.added.is_empty() => {}
                None if !checks.contains_key(name) => {
                    callers.entry(name).or_default().push(definition)
                }
                _ => pending.push(definition),
            }
        }
    }
    let mut found = FxHashSet::default();
    while let Some(definition) = pending.pop() {
        found.insert(definition.name);
        pending.extend(callers.remove(definition.name).into_iter().flatten());
    }
    found
}

fn missing<'a>(
    program: &Program<'a>,
    checks: &Checks<'_, 'a>,
    definition: &Definition<'a>,
    calls_constrained: bool,
) -> Vec<Constraint> {
    let Some(value) = program.values.get(definition.name) else { return Vec::new() };
    let Some(scheme) = value.scheme.as_ref().filter(|scheme| scheme.ty.has_variables()) else {
        return Vec::new();
    };
    let apply_check = |inference: &mut Inference<'_, 'a>, operation: &Definition<'a>, ty: &Ty| {
        if let Some(check) = checks.get(operation.name) {
            check.apply(inference, ty);
        }
    };
    let mut inference = Inference::new(program);
    inference.after_rules = Some(&apply_check);
    apply_check(&mut inference, definition, &scheme.ty);
    if calls_constrained {
        inference.rules_of(definition, &scheme.ty);
    }
    let mut missing: Vec<Constraint> = Vec::new();
    let given = [scheme.context.as_slice(), &value.added].concat();
    let follows =
        |given: &[Constraint], wanted: &Constraint| program.classes.entails(given, wanted);
    for wanted in inference.take_wanted(&given) {
        for needed in program.classes.on_variables(wanted) {
            if !follows(&given, &needed) && !follows(&missing, &needed) {
                missing.retain(|weaker| !follows(std::slice::from_ref(&needed), weaker));
                missing.push(needed);
            }
        }
    }
    if inference.types.is_reliable() { missing } else { Vec::new() }
}
