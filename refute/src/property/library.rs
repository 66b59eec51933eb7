//! What is known here of `Test.Prop`.
//!
//! A Curry system's own `Test.Prop` only has the types: each combinator is an error, until
//! CurryCheck puts another module in its place. So do we.

use contracts_transform::names;
use flatcurry_parse::{Function, Module, QName, Rule, Type, Visibility};

use super::Property;
use crate::roots::{Roots, generated};
use crate::scope::is_written_by_user;

const PROP: &str = "Test.Prop";
const TYPES: &str = "Test.Prop.Types";
/// It has the same types and combinators, and implements them.
const EASYCHECK: &str = "Test.EasyCheck";

/// The modules of the embedded library that tests run on, each after its imports.
pub const MODULES: [&str; 3] = ["Control.Search.Internal", TYPES, PROP];

/// `None` unless `function` is a top-level operation whose result type is `Prop` or `PropIO`.
pub fn property_of(function: &Function) -> Option<Property> {
    let QName { module, name } = function.name;
    let is_part_of_another =
        names::default_of(&name).is_some() || names::contract_of(&name).is_some();
    if defines_combinators(&module) || !is_written_by_user(&name) || is_part_of_another {
        return None;
    }
    match function.ty.split_arrows(usize::MAX).1 {
        result if is_prop(result) => Some(Property::Pure(function.name)),
        Type::Cons(result, _) if *result == QName::new(TYPES, "PropIO") => {
            Some(Property::Action(function.name))
        }
        _ => None,
    }
}

pub(super) fn is_prop(ty: &Type) -> bool {
    matches!(ty, Type::Cons(name, _) if name.name == "Prop" && name.module == TYPES)
}

pub(super) fn defines_combinators(module: &str) -> bool {
    [PROP, TYPES, EASYCHECK].contains(&module)
}

pub(super) fn declares_prop(module: &Module) -> bool {
    module.name == TYPES
}

/// `reports :: Prop -> Report` has a value for each test.
pub(super) fn reports() -> QName {
    QName::new(PROP, "reports")
}

/// `perform :: PropIO -> IO (Maybe [String])`
pub(super) fn perform() -> QName {
    QName::new(PROP, "perform")
}

/// `matches pattern x` evaluates `x` just as far as `pattern` has constructors.
pub(super) fn matches() -> QName {
    generated("matches")
}

pub(super) fn seq() -> QName {
    QName::prelude("seq")
}

pub(super) fn add_roots(roots: &mut Roots, library: &[Module]) {
    roots.declare(Function {
        name: matches(),
        arity: 2,
        visibility: Visibility::Public,
        ty: Type::arrows([Type::Var(0), Type::Var(0)], Type::prelude("Bool")),
        rule_ty: None,
        rule: Rule::External("Prelude.nonstrictEq".into()),
    });
    roots.extend([matches(), seq()]);
    if !library.is_empty() {
        roots.extend([reports(), perform()]);
    }
}

/// The `embedded` modules, with whatever more the `replaced` ones of their names define.
pub(super) fn replacing(embedded: &[Module], replaced: &[&Module]) -> Vec<Module> {
    let mut modules = embedded.to_vec();
    for module in &mut modules {
        let Some(theirs) = replaced.iter().find(|it| it.name == module.name) else { continue };
        for function in &theirs.functions {
            match module.functions.iter().position(|it| it.name == function.name) {
                None => module.functions.push(function.clone()),
                Some(ours) if module.functions[ours].arity == function.arity => {}
                Some(ours) => adapt_arity(module, ours, function.arity),
            }
        }
        for declaration in &theirs.types {
            if module.types.iter().all(|it| it.name != declaration.name) {
                module.types.push(declaration.clone());
            }
        }
    }
    modules
}

/// FlatCurry's calls count on the arity that the callee was compiled with. So our function gets a
/// new name, and one with their arity passes its arguments on.
fn adapt_arity(module: &mut Module, position: usize, arity: usize) {
    let name = module.functions[position].name;
    let renamed = QName::new(&name.module, &format!("{}{name}", names::MARK));
    for body in module.functions.iter_mut().filter_map(Function::body_mut) {
        body.rewrite(|expr| crate::build::redirect(expr, name, renamed));
    }
    let ours = &mut module.functions[position];
    ours.name = renamed;
    let body = crate::build::call(ours, crate::build::variables(arity));
    let adapter = crate::build::function(name, arity, ours.ty.clone(), body);
    module.functions.push(adapter);
}
