//! Keeps visibility and imports in step with code that is copied between modules.
//!
//! Source code cannot reach what becomes public here: the front end goes by its own interface file.

use std::collections::BTreeSet;

use flatcurry_parse::{
    Expr, ExprKind, Function, Module, Pattern, QName, Symbol, Type, TypeBody, Visibility,
};
use rustc_hash::FxHashSet;

use crate::catalogue::Catalogue;

/// Makes public all that another module's copy of a wrapper, contract or generic operation names.
pub(super) fn publish_for_copies(module: &mut Module, source: &Module, catalogue: &Catalogue) {
    let mut copied: FxHashSet<QName> = FxHashSet::default();
    for function in &source.functions {
        if let Some(operation) = catalogue.operations.get(&function.name) {
            copied.insert(function.name);
            copied.extend(operation.pre.iter().chain(&operation.post).flat_map(|it| &it.contracts));
        }
        if let Some(unit) = catalogue.units.get(&function.name).filter(|unit| unit.is_generic) {
            copied.extend(unit.locals.iter().chain([&function.name]));
        }
    }
    let mut named = FxHashSet::default();
    for function in source.functions.iter().filter(|function| copied.contains(&function.name)) {
        for_each_name(function, &mut |name| _ = named.insert(name));
    }
    let publish = |name: QName, visibility: &mut Visibility| {
        if named.contains(&name) {
            *visibility = Visibility::Public;
        }
    };
    module
        .functions
        .iter_mut()
        .for_each(|function| publish(function.name, &mut function.visibility));
    for declaration in &mut module.types {
        publish(declaration.name, &mut declaration.visibility);
        match &mut declaration.body {
            TypeBody::Data(all) => {
                all.iter_mut().for_each(|it| publish(it.name, &mut it.visibility))
            }
            TypeBody::Newtype(only) => publish(only.name, &mut only.visibility),
            TypeBody::Synonym(_) => {}
        }
    }
}

pub(super) fn complete_imports(module: &mut Module) {
    let mut used: BTreeSet<Symbol> = BTreeSet::new();
    for function in &module.functions {
        for_each_name(function, &mut |name| {
            if name.module != module.name && !module.imports.contains(&name.module) {
                used.insert(name.module);
            }
        });
    }
    module.imports.extend(used);
}

/// The functions, constructors and types that a function mentions.
fn for_each_name(function: &Function, visit: &mut impl FnMut(QName)) {
    let mut types: Vec<&Type> = vec![&function.ty];
    for expr in function.body().into_iter().flat_map(Expr::descendants) {
        types.extend(&expr.ty);
        match &expr.kind {
            ExprKind::Comb { name, .. } => visit(*name),
            ExprKind::Case { branches, .. } => {
                for branch in branches {
                    if let Pattern::Cons { name, name_ty, .. } = &branch.pattern {
                        visit(*name);
                        types.extend(name_ty);
                    }
                }
            }
            _ => {}
        }
    }
    while let Some(ty) = types.pop() {
        match ty {
            Type::Var(_) => {}
            Type::Func(from, to) => types.extend([&**from, &**to]),
            Type::Forall(_, body) => types.push(body),
            Type::Cons(name, args) => {
                visit(*name);
                types.extend(args.iter());
            }
        }
    }
}
