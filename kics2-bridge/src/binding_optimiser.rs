//! Keeps PAKCS's binding optimiser from changing what was verified.
//!
//! On `:load` the optimiser turns an `==` that can only usefully be `True` into a unification, and
//! likewise a `/=` that must be `False`. It does so whatever the `Eq` instance says, while a proof
//! has used the instance. It asks nothing of a `let`'s bindings, so that is where such a call goes:
//!
//! ```text
//! joined a b | a == b = get a        joined a b | (let v = a == b in v) = get a
//! ```
//!
//! A comparison of the Prelude's own types stays, as does `===`. Those are `True` exactly where
//! unification succeeds, and programs rely on the optimiser to bind free variables in them.

use std::borrow::Cow;

use flatcurry_parse::{
    Binder, CombKind, Expr, ExprKind, Module, Pattern, QName, Rule, Type, mangling, with_stack,
};

/// The module with its comparisons out of the optimiser's reach. It must be annotated.
pub(crate) fn shielded(module: &Module) -> Cow<'_, Module> {
    if !has_exposed_comparison(module) {
        return Cow::Borrowed(module);
    }
    let mut module = module.clone();
    for function in &mut module.functions {
        if let Rule::Defined { parameters, body } = &mut function.rule {
            let bound = body.descendants().flat_map(binders).chain(&*parameters);
            let mut next_variable = bound.map(|it| it.index + 1).max().unwrap_or(1);
            shield(body, false, &mut next_variable);
        }
    }
    Cow::Owned(module)
}

/// Whether the optimiser may change the meaning of the module as it stands.
pub fn has_exposed_comparison(module: &Module) -> bool {
    let bodies = module.functions.iter().filter_map(|it| it.body());
    let mut pending: Vec<(&Expr, bool)> = bodies.map(|body| (body, false)).collect();
    while let Some((expr, is_required)) = pending.pop() {
        if is_required && is_user_comparison(expr) {
            return true;
        }
        pending.extend(expr.children().into_iter().zip(requirements(expr, is_required)));
    }
    false
}

/// `is_required` says that the optimiser may think that only one value of `expr` is of use.
fn shield(expr: &mut Expr, is_required: bool, next_variable: &mut u32) {
    let requirements = requirements(expr, is_required);
    for (child, is_required) in expr.children_mut().into_iter().zip(requirements) {
        with_stack(|| shield(child, is_required, next_variable));
    }
    if is_required && is_user_comparison(expr) {
        let (index, ty) = (*next_variable, expr.ty.clone());
        *next_variable += 1;
        let bindings = vec![(Binder { index, ty: ty.clone() }, expr.take())];
        let body = Expr::new(ExprKind::Var(index), ty.clone()).into();
        *expr = Expr::new(ExprKind::Let { bindings, body }, ty);
    }
}

/// `is_required` for each child. With its full analysis on, the optimiser may require a value of
/// the argument of any function.
fn requirements(expr: &Expr, is_required: bool) -> Vec<bool> {
    let all = |is_required| vec![is_required; expr.children().len()];
    match &expr.kind {
        ExprKind::Comb { kind: CombKind::ConsCall, .. } => all(false),
        ExprKind::Comb { name, .. } if ["&&", "||", "not"].iter().any(|it| name.is_prelude(it)) => {
            all(is_required)
        }
        ExprKind::Comb { .. } => all(true),
        ExprKind::Let { bindings, .. } => [vec![false; bindings.len()], vec![is_required]].concat(),
        ExprKind::Case { branches, .. } => {
            let fails = |body: &Expr| body.callee().is_some_and(|it| it.is_prelude("failed"));
            let useful = branches.iter().filter(|it| !fails(&it.body)).count();
            [vec![useful <= 1], vec![is_required; branches.len()]].concat()
        }
        _ => all(is_required),
    }
}

/// Whether `expr` is a complete call of `==` or `/=` that may run an instance of the user's.
fn is_user_comparison(expr: &Expr) -> bool {
    let mut head = expr;
    while let ExprKind::Comb { name, args, .. } = &head.kind
        && let (true, [function, _]) = (is_application(*name), args.as_slice())
    {
        head = function;
    }
    let (ExprKind::Comb { args, .. }, Some(name)) = (&expr.kind, head.callee()) else {
        return false;
    };
    let is_complete = expr.ty.as_ref().is_none_or(|ty| ty.as_func().is_none());
    let operand = args.last().and_then(|it| it.ty.as_ref());
    is_comparison(name) && is_complete && !operand.is_some_and(is_compared_by_structure)
}

fn is_application(name: QName) -> bool {
    name.is_prelude("apply") || name.is_prelude("$")
}

fn is_comparison(name: QName) -> bool {
    let method = mangling::implemented_method(&name.name).map_or(name, |(_, method)| method);
    method.is_prelude("==") || method.is_prelude("/=")
}

fn is_compared_by_structure(ty: &Type) -> bool {
    const TYPES: [&str; 8] = ["Int", "Char", "Bool", "Ordering", "()", "[]", "Maybe", "Either"];
    let Type::Cons(name, arguments) = ty else { return false };
    let is_known = TYPES.contains(&name.name.as_str()) || mangling::tuple_size(*name).is_some();
    name.module == "Prelude" && is_known && arguments.iter().all(is_compared_by_structure)
}

fn binders(expr: &Expr) -> Vec<&Binder> {
    match &expr.kind {
        ExprKind::Let { bindings, .. } => bindings.iter().map(|(binder, _)| binder).collect(),
        ExprKind::Free { variables, .. } => variables.iter().collect(),
        ExprKind::Case { branches, .. } => branches
            .iter()
            .flat_map(|branch| match &branch.pattern {
                Pattern::Cons { fields, .. } => fields.as_slice(),
                Pattern::Lit(_) => &[],
            })
            .collect(),
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TYPE: &str = "data V = V\ninstance Eq V where\n  _ == _ = False\n";

    fn module(rule: &str) -> Module {
        let source = format!("module M where\n{TYPE}{rule}\n");
        crate::flatcurry_of(&[&source]).unwrap().sources.remove(0)
    }

    #[test]
    fn each_form_that_the_optimiser_rewrites_is_shielded() {
        let rules = [
            "f1 :: V -> V -> Int\nf1 a b | a == b = 1",
            "f2 :: Eq a => a -> a -> Int\nf2 a b | not (a /= b) = 1",
            "f3 :: [V] -> Bool -> Bool\nf3 a c = solve (c && a == a)",
            "f4 :: V -> Int\nf4 a | (a ==) $ a = 1",
        ];
        let exposed = module(&rules.join("\n"));
        let safe = shielded(&exposed);
        assert!(!has_exposed_comparison(&safe));
        let pairs = exposed.functions.iter().zip(&safe.functions);
        let changed: Vec<_> = pairs.filter(|(a, b)| a != b).map(|(a, _)| a.name.name).collect();
        assert_eq!(changed, ["f1", "f2", "f3", "f4"]);

        let prelude = &crate::flatcurry_of(&["module E where"]).unwrap().libraries[0];
        assert!(flatcurry_parse::typecheck(&safe, &[prelude, &safe]).is_ok());
    }

    #[test]
    fn other_comparisons_stay() {
        let rules = [
            "f1 :: [Int] -> Int\nf1 xs | _ ++ [x] == xs = x where x free",
            "f2 :: V -> V -> Int\nf2 a b | a === b = 1",
            "f3 :: V -> V -> Int\nf3 a b = if a == b && b == a then 1 else 2",
        ];
        assert!(!has_exposed_comparison(&module(&rules.join("\n"))));
    }
}
