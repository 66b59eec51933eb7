//! Prepares a module `M_SPEC` to become part of `M`, so that each name keeps what it stands for.
//!
//! | in `M_SPEC` | if `M` has that name too | becomes |
//! | --- | --- | --- |
//! | a helper `aux`, and its `aux'pre` | yes | `aux'in'SPEC`, `aux'in'SPEC'pre` |
//! | `sort`, from `import Data.List (sort)` | yes | `Data.List.sort` |
//! | `M_SPEC.f`, or `X.f` after `import M as X` | | `f`, or `M.f` if a variable has that name |

use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::names;
use crate::syntax::{DeclKind, Entity, MisleadingNames, Name, Spelling, TokenId, Unit, Use};

pub(crate) fn adapt(
    spec: &mut Unit,
    host: &Unit,
    module: &str,
    misleading: &MisleadingNames,
) -> Result<(), Diagnostic> {
    let defined = declared(host).chain(members(host)).map(|token| host.name(token));
    let defined: FxHashSet<&str> = defined.collect();
    let helpers = clashing_helpers(spec, host, &defined, module)?;
    let own_qualifier = format!("{module}_SPEC");
    let unqualified = |text: String| Spelling { text, name_start: 0 };

    let mut renamed = Vec::new();
    for token in declared(spec).chain(spec.globals(spec.everything())) {
        let (name, qualifier) = (spec.name(token), spec.qualifier(token));
        if qualifier.is_some_and(|it| it != own_qualifier) {
            continue;
        }
        if let Some(new_name) = helper_name(name, &helpers) {
            renamed.push((token, unqualified(new_name)));
        } else if qualifier.is_some() {
            renamed.push((token, unqualified(name.into())));
        } else if defined.contains(name)
            && let Some(qualifier) = import_that_lists(spec, name, module)
        {
            let text = format!("{qualifier}.{name}");
            renamed.push((token, Spelling { text, name_start: qualifier.len() + 1 }));
        }
    }
    let imports = spec.tree.imports.iter().filter(|import| spec.text(import.module) == module);
    let aliases: Vec<&str> = imports.filter_map(|import| Some(spec.text(import.alias?))).collect();
    for token in spec.everything().tokens() {
        if spec.qualifier(token).is_some_and(|it| aliases.contains(&it)) {
            renamed.push((token, unqualified(spec.name(token).into())));
        }
    }
    let variables = spec.everything().tokens().filter(|&token| spec.uses[token] == Use::Binds);
    let variables: FxHashSet<&str> = variables.map(|token| spec.name(token)).collect();
    let own: FxHashSet<&str> =
        declared(spec).chain(members(spec)).map(|it| spec.name(it)).collect();
    for (token, spelling) in &mut renamed {
        let name = spelling.text.as_str();
        // The scopes take a constructor without arguments in a pattern for a variable.
        if spec.qualifier(*token).is_none()
            || !variables.contains(name)
            || misleading.is_constructor(name)
        {
            continue;
        }
        if !defined.contains(name) && !own.contains(name) {
            let message = format!(
                "`{name}` names both a variable here and something that {module} only re-exports"
            );
            return Err(
                Diagnostic::error(message, spec.span(*token)).with_hint("rename the variable")
            );
        }
        *spelling = Spelling { text: format!("{module}.{name}"), name_start: module.len() + 1 };
    }
    spec.renamed.extend(renamed);
    Ok(())
}

/// The operations of `spec` whose names `host` defines or uses. It is an error if one of them
/// cannot be renamed.
fn clashing_helpers<'s>(
    spec: &'s Unit,
    host: &Unit,
    defined: &FxHashSet<&str>,
    module: &str,
) -> Result<FxHashSet<&'s str>, Diagnostic> {
    // Also in its export list, or as the name of a method that an instance defines.
    let is_free = |token: &TokenId| matches!(host.uses[*token], Use::Global | Use::Other);
    let used: FxHashSet<&str> =
        host.everything().tokens().filter(is_free).map(|it| host.name(it)).collect();
    let is_taken = |token: &TokenId| {
        let name = spec.name(*token);
        defined.contains(name) || used.contains(name)
    };
    let clash = |token| {
        let name = spec.name(token);
        let message =
            format!("`{name}` is defined in {module}_SPEC, but {module} has that name too");
        Diagnostic::error(message, spec.span(token)).with_hint("keep one of the two")
    };
    let (attached, plain): (Vec<TokenId>, Vec<TokenId>) =
        declared(spec).filter(is_taken).partition(|&token| owner(spec.name(token)).is_some());
    let helpers: FxHashSet<&str> = plain.iter().map(|&token| spec.name(token)).collect();

    let operator = plain.iter().copied().find(|&token| names::is_operator(spec.name(token)));
    let second_contract = attached.into_iter().find(|&token| {
        let name = spec.name(token);
        defined.contains(name) && helper_name(name, &helpers).is_none()
    });
    match operator.or(second_contract).or_else(|| members(spec).find(is_taken)) {
        Some(token) => Err(clash(token)),
        None => Ok(helpers),
    }
}

/// The new name of one of `helpers`, or of a contract or default rule that belongs to one.
fn helper_name(name: &str, helpers: &FxHashSet<&str>) -> Option<String> {
    let helper = std::iter::successors(Some(name), |it| owner(it)).last()?;
    helpers
        .contains(helper)
        .then(|| format!("{}{}", names::helper_name(helper), &name[helper.len()..]))
}

/// `name` without the suffix of a contract or default rule.
fn owner(name: &str) -> Option<&str> {
    let suffix = match names::contract_of(name) {
        Some((_, role)) => role.suffix(),
        None => names::default_of(name).and(Some(names::DEFAULT))?,
    };
    name.strip_suffix(suffix)
}

/// The qualifier of an import, other than that of `module`, that takes `name` by name.
fn import_that_lists<'s>(spec: &'s Unit, name: &str, module: &str) -> Option<&'s str> {
    let is_listed = |entity: &Entity| matches!(entity, Entity::Name(it) if spec.name(*it) == name);
    let import = spec.tree.imports.iter().find(|import| {
        !import.qualified
            && !import.hiding
            && spec.text(import.module) != module
            && import.entities.iter().flatten().any(is_listed)
    })?;
    Some(spec.text(import.alias.unwrap_or(import.module)))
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

/// The field labels and the methods that `unit` declares.
fn members(unit: &Unit) -> impl Iterator<Item = TokenId> {
    let mut found = Vec::new();
    for decl in &unit.tree.decls {
        if let DeclKind::Data(data) = &decl.kind {
            let fields = data.constructors.iter().flat_map(|it| &it.fields);
            found.extend(fields.filter_map(|(label, _)| *label));
        }
        for member in decl.members() {
            if let DeclKind::Signature(signature) = &member.kind {
                found.extend(signature.names.iter().map(|name| name.token));
            }
        }
    }
    found.into_iter()
}
