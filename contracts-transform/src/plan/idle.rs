//! Warnings for definitions that look like contracts, and have no effect.

use super::attachment::Attachment;
use crate::diagnostic::Diagnostic;
use crate::meaning::{Definition, Program};
use crate::names::{self, Role};
use crate::options::Options;
use crate::spelling::distance;

/// For names that are one slip away from a contract of an operation, like `f'psot`.
pub(super) fn misspelt_suffixes(program: &Program) -> Vec<Diagnostic> {
    let is_used = |name: &str| {
        let mut globals =
            program.units.iter().flat_map(|u| u.globals(u.everything()).map(move |t| u.name(t)));
        globals.any(|global| global == name)
    };
    let warning = |definition: &Definition| {
        let likely = likely_contract(definition.name)?;
        let target =
            program.definition(&Attachment::of(&likely, &Options::default())?.operation)?;
        if program.definition(&likely).is_some() || is_used(definition.name) {
            return None;
        }
        let message = format!("`{}` has no effect on `{}`", definition.name, target.name);
        let warning = Diagnostic::warning(message, definition.span());
        Some(warning.with_hint(format!("did you mean `{likely}`?")))
    };
    program.definitions.iter().filter(|it| it.is_defined()).filter_map(warning).collect()
}

fn likely_contract(name: &str) -> Option<String> {
    if Attachment::of(name, &Options::default()).is_some() || names::is_generated(name) {
        return None;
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
    })?;
    let message = "this module's contracts are not checked: its pragma names only other targets";
    let warning = Diagnostic::warning(message, contract.span());
    Some(warning.with_hint("add `--optF=contracts` to the pragma"))
}
