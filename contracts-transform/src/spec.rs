//! Prepares a module `M_SPEC` to become part of `M`.

use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::names;
use crate::syntax::{DeclKind, Name, TokenId, Unit};

/// Renames in `spec` what would mean something else inside `host`: its helpers whose names `host`
/// uses, and its qualifiers for the two modules.
pub(crate) fn adapt(spec: &mut Unit, host: &Unit, module: &str) -> Result<(), Diagnostic> {
    let mut taken: FxHashSet<&str> = declared(host).map(|token| host.name(token)).collect();
    let defined: FxHashSet<&str> = taken.clone();
    taken.extend(host.globals(host.everything()).map(|token| host.name(token)));
    let mut clashing = FxHashSet::default();
    for token in declared(spec).filter(|&token| taken.contains(spec.name(token))) {
        let name = spec.name(token);
        if names::is_operator(name) || names::contract_of(name).is_some() && defined.contains(name)
        {
            let message =
                format!("`{name}` is defined in {module}_SPEC, but {module} has that name too");
            return Err(
                Diagnostic::error(message, spec.span(token)).with_hint("keep one of the two")
            );
        }
        clashing.extend(names::contract_of(name).is_none().then_some(name));
    }
    let own = format!("{module}_SPEC");
    let imports = spec.tree.imports.iter().filter(|import| spec.text(import.module) == module);
    let aliases: Vec<&str> = imports.filter_map(|import| Some(spec.text(import.alias?))).collect();
    let mut renamed = Vec::new();
    for token in declared(spec).chain(spec.globals(spec.everything())) {
        let (name, is_own) = (spec.name(token), spec.qualifier(token) == Some(&own));
        if clashing.contains(name) && (is_own || spec.qualifier(token).is_none()) {
            renamed.push((token, format!("{name}'pact'helper")));
        } else if is_own {
            renamed.push((token, name.into()));
        }
    }
    let is_aliased = |token: &TokenId| spec.qualifier(*token).is_some_and(|q| aliases.contains(&q));
    renamed.extend(spec.everything().tokens().filter(is_aliased).map(|t| (t, spec.name(t).into())));
    spec.renamed.extend(renamed);
    Ok(())
}

/// The names in top-level rules, signatures and fixity declarations.
fn declared(unit: &Unit) -> impl Iterator<Item = TokenId> {
    let names = unit.tree.decls.iter().flat_map(|decl| -> &[Name] {
        match &decl.kind {
            DeclKind::Rule(rule) => std::slice::from_ref(&rule.name),
            DeclKind::Signature(signature) => &signature.names,
            DeclKind::External(names) | DeclKind::Fixity(_, names) => names,
            _ => &[],
        }
    });
    names.map(|name| name.token)
}
