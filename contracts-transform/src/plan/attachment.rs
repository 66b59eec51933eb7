//! Names that attach a definition to an operation, and what to say when they miss.

use crate::diagnostic::Diagnostic;
use crate::meaning::{Definition, Program, ValueKind};
use crate::names::{self, Role};
use crate::options::Options;

/// What a name says of its definition: a contract or the default rule of some operation.
pub(super) struct Attachment {
    pub(super) operation: String,
    /// `None` for a default rule.
    pub(super) role: Option<Role>,
}

impl Attachment {
    pub(super) fn of(name: &str, options: &Options) -> Option<Attachment> {
        let contract = names::contract_of(name).filter(|_| options.contracts);
        let (operation, role) = match contract {
            Some((operation, role)) => (operation, Some(role)),
            None => (names::default_of(name).filter(|_| options.default_rules)?, None),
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
        let error = match (program.definition(name), program.values.get(name).map(|v| &v.kind)) {
            (Some(operation), _) if !operation.rules.is_empty() => return Ok(operation),
            (Some(operation), _) if operation.external.is_some() => {
                cannot("an external operation cannot have one")
                    .with_related(operation.span(), "the back end finds it by this name")
                    .with_hint(wrap_it)
            }
            (Some(operation), _) => cannot("that has no rules")
                .with_related(operation.span(), "only its type is declared"),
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
        let (distance, closest) = stems.map(|stem| (distance(&stem, &wanted), stem)).min()?;
        let suffix = self.role.map_or(names::DEFAULT, Role::suffix);
        (distance <= wanted.chars().count().div_ceil(3)).then(|| format!("{closest}{suffix}"))
    }
}

fn distance(left: &str, right: &str) -> usize {
    strsim::osa_distance(&left.to_lowercase(), &right.to_lowercase())
}

/// Warnings for names that are one slip away from a contract of an operation, like `f'psot`.
pub(super) fn misspelt_suffixes(program: &Program) -> Vec<Diagnostic> {
    let is_used = |name| {
        let mut globals =
            program.units.iter().flat_map(|u| u.globals(u.everything()).map(move |t| u.name(t)));
        globals.any(|global| global == name)
    };
    let mut warnings = Vec::new();
    for definition in program.definitions.iter().filter(|d| d.is_defined()) {
        let name = definition.name;
        if names::contract_of(name).is_some() || names::is_generated(name) {
            continue;
        }
        let Some((stem, suffix)) = name.rsplit_once('\'') else { continue };
        let is_close = |word: &&str| {
            let is_spelt_out = ["cond", "condition", "ification"]
                .iter()
                .any(|end| suffix == format!("{word}{end}"));
            suffix != *word && (suffix.len() >= 3 && distance(suffix, word) <= 1 || is_spelt_out)
        };
        let Some(word) = ["pre", "post", "spec", "observe", "default"].into_iter().find(is_close)
        else {
            continue;
        };
        let likely = format!("{stem}'{word}");
        let target = Attachment::of(&likely, &Options::default())
            .and_then(|a| program.definition(&a.operation));
        if let Some(target) =
            target.filter(|_| program.definition(&likely).is_none() && !is_used(name))
        {
            let message = format!("`{name}` has no effect on `{}`", target.name);
            let warning = Diagnostic::warning(message, definition.span());
            warnings.push(warning.with_hint(format!("did you mean `{likely}`?")));
        }
    }
    warnings
}

/// A warning if the module has contracts, for when its pragma leaves that target out.
pub(crate) fn unchecked_contracts(program: &Program) -> Option<Diagnostic> {
    let contract = program.definitions.iter().find(|definition| {
        names::contract_of(definition.name)
            .is_some_and(|(name, _)| program.definition(&name).is_some())
    })?;
    let message = "this module's contracts are not checked: its pragma names only other targets";
    let warning = Diagnostic::warning(message, contract.span());
    Some(warning.with_hint("add `--optF=contracts` to the pragma"))
}
