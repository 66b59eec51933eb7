//! Warnings for definitions that look like contracts, and have no effect.

use super::attachment::Attachment;
use super::invariants::declares_invariant;
use crate::analysis::{Definition, Program};
use crate::diagnostic::Diagnostic;
use crate::names::{self, Role};
use crate::options::Options;
use crate::spelling::distance;

pub(super) fn warnings(program: &Program) -> Vec<Diagnostic> {
    let mut warnings = misspelt_suffixes(program);
    warnings.extend(program.definitions.iter().filter_map(|it| imported_contract(program, it)));
    warnings
}

/// For `import Other (f'pre)` in a module that has an `f` of its own.
fn imported_contract(program: &Program, operation: &Definition) -> Option<Diagnostic> {
    if operation.unit.tree.imports.iter().all(|import| import.entities.is_none()) {
        return None;
    }
    let mut contracts =
        Role::ALL.into_iter().map(|role| names::contract_name(operation.name, role));
    let (module, contract) = contracts.find_map(|name| {
        let module = program.importer_by_name(&name)?;
        program.definition(&name).is_none().then_some((module, name))
    })?;
    let message = format!("`{contract}` of {module} has no effect on this `{}`", operation.name);
    let hint = format!("to use it, define `{contract} = {module}.{contract}` here");
    Some(Diagnostic::warning(message, operation.span()).with_hint(hint))
}

/// For names that are one slip away from a contract of an operation, like `f'psot`.
fn misspelt_suffixes(program: &Program) -> Vec<Diagnostic> {
    let is_used = |name: &str| {
        let mut globals =
            program.units.iter().flat_map(|u| u.globals(u.everything()).map(move |t| u.name(t)));
        globals.any(|global| global == name)
    };
    let warning = |definition: &Definition| {
        let likely = likely_contract(definition.name)?;
        let target =
            program.definition(&Attachment::of(&likely, &Options::default())?.operation)?;
        if is_used(definition.name) {
            return None;
        }
        let message = format!("`{}` has no effect on `{}`", definition.name, target.name);
        let hint = match program.definition(&likely) {
            Some(_) => format!("only `{likely}` counts; let that call this"),
            None => format!("did you mean `{likely}`?"),
        };
        Some(Diagnostic::warning(message, definition.span()).with_hint(hint))
    };
    program.definitions.iter().filter(|it| it.is_defined()).filter_map(warning).collect()
}

fn likely_contract(name: &str) -> Option<String> {
    if Attachment::of(name, &Options::default()).is_some() || names::is_generated(name) {
        return None;
    }
    let plain = name.trim_end_matches(|c: char| c == '\'' || c == '_' || c.is_ascii_digit());
    if Attachment::of(plain, &Options::default()).is_some() {
        return Some(plain.into());
    }
    if let Some((stem, word @ ("pre" | "post"))) = name.rsplit_once('_') {
        return Some(format!("{stem}'{word}"));
    }
    let (stem, suffix) = name.rsplit_once('\'')?;
    let is_close = |word: &&str| {
        let ending = suffix.strip_prefix(*word);
        suffix.len() >= 3 && distance(suffix, word) <= 1
            || matches!(ending, Some("cond" | "condition" | "ification"))
    };
    Some(match ["pre", "post", "spec", "observe", "default"].into_iter().find(is_close)? {
        "observe" => {
            let operation =
                names::contract_of(stem).map_or(stem.into(), |(operation, _)| operation);
            names::contract_name(&operation, Role::Observe)
        }
        word => format!("{stem}'{word}"),
    })
}

/// For a module that has contracts, and whose pragma leaves that target out.
pub(crate) fn unchecked_contracts(program: &Program) -> Option<Diagnostic> {
    let contract = program.definitions.iter().find(|definition| {
        names::contract_of(definition.name)
            .is_some_and(|(name, _)| program.definition(&name).is_some())
    });
    let place = contract.map(Definition::span).or_else(|| declares_invariant(program.units[0]))?;
    let message = "this module's contracts are not checked: its pragma names only other targets";
    let warning = Diagnostic::warning(message, place);
    Some(warning.with_hint("add `--optF=contracts` to the pragma"))
}
